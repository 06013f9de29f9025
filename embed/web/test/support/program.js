// The command line, which the package has to agree with. It is $C4_CLI, or else Cargo builds it.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { scratch } from "./tables.js";

const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));

function build() {
  const args = ["build", "--locked", "--quiet", "-p", "c4-cli", "--message-format=json"];
  const output = execFileSync("cargo", args, { cwd: ROOT, encoding: "utf8", maxBuffer: 1 << 26 });
  const messages = output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  return messages.findLast(({ executable }) => executable).executable;
}

const program = process.env.C4_CLI ? resolve(ROOT, process.env.C4_CLI) : build();

/** What a command prints with `--json`, or `null` if it refuses its input. */
export function json(args, input = "") {
  const options = { cwd: scratch, input, encoding: "utf8" };
  const { status, stdout, stderr, error } = spawnSync(program, [...args, "--json"], options);
  if (status !== 0 && status !== 1) throw error ?? new Error(stderr);
  return status === 0 ? JSON.parse(stdout) : null;
}

/** The path of a table, with `values` either `exact` or `wdl`. */
export function builtTable(board, values) {
  const path = join(scratch, `${board}-${values}.c4t`);
  const args = ["build", "--board", board, "--values", values, "--out", path];
  if (!existsSync(path)) execFileSync(program, args, { stdio: "pipe" });
  return path;
}

/** The path of a copy of a table that has only outcomes, up to `lastPly`. */
export function asOutcomes(table, lastPly) {
  const path = join(scratch, `outcomes-${lastPly}.c4t`);
  const args = ["trim", table, "--values", "wdl", "--max-ply", String(lastPly), "--out", path];
  execFileSync(program, args, { stdio: "pipe" });
  return path;
}

/** What a command prints. */
export function output(args, input = "") {
  return execFileSync(program, args, { cwd: scratch, input, encoding: "utf8", stdio: "pipe" });
}

/** The path of the list of a table's pieces, which have a folder to themselves. */
export function inPieces(table, size) {
  const path = join(mkdtempSync(join(scratch, "pieces-")), "list.c4t");
  output(["split", table, "--size", size, "--out", path]);
  return path;
}
