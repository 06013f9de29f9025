// The package as a user gets it: packed, and installed in a project outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { scratch } from "./tables.js";

export const WEB = fileURLToPath(new URL("../..", import.meta.url));
export const project = join(scratch, "project");

const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--silent"], { cwd, stdio: "pipe", encoding: "utf8" });

mkdirSync(project);
npm(WEB, "pack", "--pack-destination", project);
const [tarball] = readdirSync(project);
writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }');
npm(project, "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
writeFileSync(join(project, "entry.js"), 'export * from "c4-tablebase";');

export const { C4Error, openSolver } = await import(pathToFileURL(join(project, "entry.js")));
export const solver = await openSolver();
/** It has no table, so it tells what any table of 4x4 must say. */
export const searcher = await openSolver({ board: "4x4" });
