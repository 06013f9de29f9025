// The examples of the package's README, against the packed package. $C4_DOCS may name the root of another
// checkout, such as the last release's, whose README is then taken. Alone: npm run examples

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { WEB, project } from "./support/package.js";

test("the examples of the README run, and the types accept them and refuse mistakes", () => {
  const readme = readFileSync(
    resolve(WEB, "../..", process.env.C4_DOCS ?? "", "embed/web/README.md"),
    "utf8",
  );
  const [example, ...later] = [...readme.matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);
  const all = example + later.map((code) => `{\n${code}}\n`).join("");
  const run = (...args) => spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  writeFileSync(join(project, "example.js"), all);
  const printed = [...all.matchAll(/; \/\/ (.*)\n/g)].map((match) => `${match[1]}\n`);
  const ran = run("example.js");
  assert.deepEqual([ran.stdout, ran.stderr, ran.status], [printed.join(""), "", 0]);

  const misuse = `
    import type { Value } from "c4-tablebase";
    export const value: Value = await solver.value([3, 3]);
    // @ts-expect-error
    await solver.score(4453);
    // @ts-expect-error
    export const sure: number[] = await solver.columnScores("");`;
  writeFileSync(join(project, "example.ts"), all + misuse);
  const tsc = join(WEB, "node_modules/typescript/bin/tsc");
  const flags = "--strict --noEmit --module nodenext --target es2022".split(" ");
  const { stdout, status } = run(tsc, ...flags, "example.ts");
  assert.deepEqual({ stdout, status }, { stdout: "", status: 0 });
});
