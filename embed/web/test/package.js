// The npm package: its answers, its errors, its types, and its use in a browser.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  cpSync,
  readFileSync,
  readdirSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { listen } from "../serve.js";
import { visit } from "./support/browser.js";
import { BruteForce, randomGame, seeded } from "./support/brute-force.js";
import { hostFor } from "./support/host.js";
import { C4Error, WEB, openSolver, project, solver } from "./support/package.js";
import { browser } from "./support/shared.js";
import * as tables from "./support/tables.js";

const installed = join(project, "node_modules/c4-tablebase");
const GRID = ".......\n.......\n.......\n.......\n...O...\n..OXX..";

test("values come from the opening table, and by search past it", async () => {
  assert.deepEqual(await solver.columnScores(""), [-2, -1, 0, 1, 0, -1, -2]);
  assert.deepEqual(await solver.value("4453"), { outcome: "loss", score: -2, plies: 36 });
  assert.deepEqual(await solver.columnScores("226744515337"), [-1, 0, -1, 7, 6, -2, 0]);
  assert.equal(String(await solver.columnOutcomes("4455")), "loss,loss,win,win,win,win,loss");
  assert.deepEqual(await solver.bestMoves("4455"), [2, 5]);
  assert.equal(await solver.bestMove("226744515337"), 3);
  assert.equal((await solver.columnScores("444444"))[3], null);
  assert.deepEqual(await solver.value("1212121"), { outcome: "loss", score: -18, plies: 0 });
});

test("the best line from the empty board wins on move 41", async () => {
  const end = solver.position(await solver.bestLine(""));
  assert.deepEqual([end.ply, end.winner], [41, "first"]);
  const verdicts = (await solver.review(end)).map(({ verdict }) => verdict);
  assert.deepEqual(verdicts, Array(41).fill("best"));
});

test("every kind of table, and none, agrees with brute force", async () => {
  const truth = new BruteForce(4, 4);
  const random = seeded(1);
  for (const options of [
    { board: "4x4" },
    { board: "4x4", memory: 0 },
    { table: tables.EXACT_4X4 },
    { table: tables.OUTCOMES_4X4 },
    { table: readFileSync(tables.EXACT_4X4) },
    { table: tables.hollowed(tables.EXACT_4X4, 5) },
    { table: tables.stretched(tables.EXACT_4X4, 5 * 2 ** 30) },
  ]) {
    const small = await openSolver(options);
    for (const position of Array.from({ length: 10 }, () => randomGame(small, random)).flat()) {
      const scores = truth.columnScores(position.moves);
      const best = Math.max(...scores.filter((score) => score !== null));
      assert.deepEqual(await small.columnScores(position), scores);
      assert.equal(scores[await small.bestMove(position)], best);
      assert.equal(scores[await small.chooseMove(position, { random })], best);
      assert.equal((await small.bestLine(position)).length, (await small.value(position)).plies);
    }
    small.close();
  }
});

test("every form of a position is read, and what is written reads back", async () => {
  const rows = GRID.split("\n").map((row) => [...row].map((cell) => ".XO".indexOf(cell)));
  const forms = ["ddec", "d1 d2 e1 c1", "1. d1 d2 2. e1 c1", "[4, 4, 5, 3]", [3, 3, 4, 2]];
  for (const form of [...forms, GRID, rows, rows.toReversed(), rows.flat()]) {
    assert.equal(await solver.score(form), -2);
    assert.equal(await solver.score(String(solver.position(form))), -2);
    assert.equal(await solver.score(solver.position(form).findGame()), -2);
  }
  assert.equal(String(solver.position("3342", { zeroBased: true })), "4453");
  assert.equal(solver.position(GRID).moves, null);
  assert.throws(() => solver.position("3340"), { code: "input", option: "zeroBased" });
  assert.throws(() => solver.position(`xo${".".repeat(40)}`), { option: "cells" });

  const corner = [1, 2, ...Array(40).fill(0)];
  assert.deepEqual(solver.position(corner, { cells: "columns" }).findGame(), [0, 0]);
  assert.deepEqual(solver.position(corner, { cells: "rows-up" }).findGame(), [0, 1]);

  const wide = await openSolver({ board: "12x4" });
  for (const moves of [[11], [9, 0], [0, 1, 10]]) {
    assert.deepEqual(wide.position(String(wide.position(moves))).moves, moves);
  }
});

test("the positions that the command line is tested on have the same scores here", async () => {
  const input = (name) => readFileSync(join(WEB, "../../tests/inputs", name), "utf8");
  for (const kind of ["bottom-first", "digits", "numpy", "text"]) {
    assert.equal(await solver.score(input(`grid-${kind}.txt`)), -2, kind);
  }
  const rows = input("typed.tsv")
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  assert.ok(rows.length > 5);
  for (const [text, score] of rows) {
    if (score.startsWith("refused")) await assert.rejects(solver.score(text), { code: "input" });
    else assert.equal(await solver.score(text), Number(score), text);
  }
});

test("a four is found in each direction, and so is a five", () => {
  const squares = (game) =>
    solver.position(game).four.map(({ column, row }) => `${"abcdefg"[column]}${row + 1}`);
  assert.deepEqual(squares("121212"), []);
  assert.deepEqual(squares("1212121"), ["a1", "a2", "a3", "a4"]);
  assert.deepEqual(squares("112244553"), ["a1", "b1", "c1", "d1", "e1"]);
  assert.deepEqual(squares("12233434474"), ["a1", "b2", "c3", "d4"]);
  assert.deepEqual(squares("76655454414"), ["d4", "e3", "f2", "g1"]);
});

test("a review names the slower moves and the mistakes", async () => {
  const review = await solver.review("4453");
  assert.deepEqual(
    review.map(({ verdict, played, best }) => [verdict, played.score, best.score]),
    [
      ["best", 1, 1],
      ["best", -1, -1],
      ["mistake", -2, 1],
      ["best", 2, 2],
    ],
  );
  assert.equal((await solver.review("41"))[1].verdict, "slower");
  assert.deepEqual(await solver.review("4453", { from: 2 }), review.slice(2));
});

test("lower levels err more often", async () => {
  const random = seeded(2);
  const errors = [];
  for (const level of [1, 3, 5]) {
    const moves = Array.from({ length: 200 }, () => solver.chooseMove("", { level, random }));
    errors.push((await Promise.all(moves)).filter((column) => column !== 3).length);
  }
  assert.ok(errors[0] > errors[1] && errors[1] > 0 && errors[2] === 0, String(errors));
});

test("a search stops at its budget or its signal, and lets other work run", async () => {
  const bare = await openSolver({ opening: false });
  await assert.rejects(bare.score("", { budget: 1000 }), { code: "budget" });
  await assert.rejects(bare.bestMove("", { budget: 0 }), { code: "budget" });
  await assert.rejects(bare.score("", { signal: AbortSignal.timeout(1) }), {
    name: "TimeoutError",
  });
  const running = bare.score("");
  setTimeout(() => bare.close());
  await assert.rejects(running, { code: "closed" });
});

test("without a budget for distances, a table of outcomes gives outcomes", async () => {
  const small = await openSolver({ table: tables.OUTCOMES_4X4 });
  const truth = new BruteForce(4, 4);
  const random = seeded(3);
  let unmeasured = 0;
  for (const position of Array.from({ length: 30 }, () => randomGame(small, random)).flat()) {
    const values = await small.columnValues(position, { budget: 0, distanceBudget: 0 });
    const scores = truth.columnScores(position.moves);
    for (const [column, value] of values.entries()) {
      if (value === null) continue;
      assert.equal(value.outcome, ["loss", "draw", "win"][Math.sign(scores[column]) + 1]);
      if (value.score === null) unmeasured++;
      else assert.equal(value.score, scores[column]);
    }
  }
  assert.ok(unmeasured > 0);
  small.close();
});

test("bad input is refused with its cause", async () => {
  const other = (await openSolver({ board: "4x4" })).position();
  for (const [ask, code, message] of [
    [() => solver.score("448"), "input", /move 3/],
    [() => solver.score([3, 259]), "input", /move 2: the board has no such column/],
    [() => solver.score([0.5]), "input", /no such column/],
    [() => solver.score(["3"]), "input", /no such column/],
    [() => solver.score(4453), "input", /a text/],
    [() => solver.score(undefined), "input", /a text/],
    [() => solver.score("4".repeat(1e6)), "input", /too long/],
    [() => solver.score(other), "input", /7x6/],
    [() => solver.score("", { budget: -1 }), "input", /budget/],
    [() => solver.review(GRID), "input", /not a grid/],
    [() => solver.chooseMove("", { level: 6 }), "input", /1 to 5/],
    [() => solver.bestMove("1212121"), "game-over", /over/],
    [() => solver.chooseMove("", { random: () => NaN }), "input", /0 to 1/],
    [() => openSolver({ table: "http://" }), "input", /no valid address/],
    [() => openSolver({ timeout: "soon" }), "input", /timeout/],
    [() => openSolver("7x6.c4t"), "input", /object of options/],
    [() => openSolver({ board: "11x11" }), "input", /too large/],
    [() => openSolver({ memory: 2 ** 32 }), "input", /1 GiB/],
    [() => openSolver({ table: tables.EXACT_4X4, board: "7x6" }), "input", /of 4x4, not of 7x6/],
    [() => openSolver({ table: join(project, "none.c4t") }), "read", /none\.c4t/],
    [() => openSolver({ table: project }), "read", /project/],
    [() => openSolver({ table: new Uint8Array(100) }), "damaged", /not a c4 table/],
    [() => openSolver({ table: tables.cutOff(tables.OPENING, 5000) }), "damaged", /cut off/],
  ]) {
    await assert.rejects(ask, C4Error);
    await assert.rejects(ask, { code, message });
  }
});

test("a file that is damaged or written over gives no value", async () => {
  const spoilt = await openSolver({ table: tables.damaged(tables.OPENING, 4) });
  await assert.rejects(spoilt.score("4453"), { code: "damaged", message: /ply 4/ });
  assert.equal(await spoilt.score("445"), 2);

  const path = join(tables.scratch, "live.c4t");
  copyFileSync(tables.EXACT_4X4, path);
  utimesSync(path, 0, 0);
  const live = await openSolver({ table: path });
  copyFileSync(tables.OUTCOMES_4X4, path);
  await assert.rejects(live.score("12"), { code: "changed" });
});

test("the examples of the README run, and the types accept them and refuse mistakes", () => {
  const readme = readFileSync(join(installed, "README.md"), "utf8");
  const [example, ...later] = [...readme.matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);
  const all = example + later.map((code) => `{\n${code}}\n`).join("");
  const run = (...args) => spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  writeFileSync(join(project, "example.js"), all);
  const printed = [...all.matchAll(/; \/\/ (.*)\n/g)].map((match) => `${match[1]}\n`);
  assert.equal(run("example.js").stdout, printed.join(""));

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

test("the package holds only what users need", () => {
  assert.deepEqual(readdirSync(installed).sort(), ["README.md", "dist", "package.json"]);
  assert.ok(readdirSync(join(installed, "dist")).includes("LICENSE-MIT"));
});

test("the package answers in a browser, without downloading its table", async (context) => {
  const { exports } = JSON.parse(readFileSync(join(installed, "package.json")));
  const imports = { "c4-tablebase": `./node_modules/c4-tablebase/${exports["."].default}` };
  writeFileSync(
    join(project, "index.html"),
    `<script type="importmap">${JSON.stringify({ imports })}</script>`,
  );
  const host = await hostFor(context, {}, project);
  const page = await visit(context, browser, host.origin);
  const scores = await page.evaluate(async () => {
    const solver = await (await import("c4-tablebase")).openSolver();
    return [await solver.score("4453"), await solver.score("2267445153374")];
  });
  assert.deepEqual(scores, [-2, -7]);
  assert.ok(host.sent < 700_000, `${host.sent} bytes`);
});

test("in Node.js, a module that fails to load is named, and the next call tries again", async () => {
  const copy = join(project, "copy");
  cpSync(installed, copy, { recursive: true });
  const [wasm, away] = [join(copy, "dist/notation.wasm"), join(copy, "away")];
  const { openSolver } = await import(pathToFileURL(join(copy, "dist/node.js")));
  renameSync(wasm, away);
  await assert.rejects(openSolver(), { code: "read", message: /notation\.wasm/ });
  renameSync(away, wasm);
  assert.equal(await (await openSolver()).score("4453"), -2);
});

test("in a browser, a module that fails to load gets its reason, and is fetched again", async (context) => {
  const wasm = readFileSync(join(installed, "dist/c4.wasm"));
  const answers = [
    [() => {}, /stopped answering/],
    [(response) => response.write(wasm.subarray(0, 100)), /stopped answering/],
    [(response) => response.writeHead(503).end(), /status 503/],
    // A page in its place, which the browser would keep for an hour.
    [
      (response) => response.setHeader("Cache-Control", "max-age=3600").end("<html>"),
      /not WebAssembly/,
    ],
    [(response) => response.end(wasm), /^loaded$/],
  ];
  let answer;
  const { server, origin } = await listen((request, response) => {
    if (request.url === "/c4.wasm") return answer(response);
    if (!request.url.endsWith(".js")) return response.setHeader("Content-Type", "text/html").end();
    response.setHeader("Content-Type", "text/javascript");
    response.end(readFileSync(join(installed, "dist", request.url)));
  });
  context.after(() => server.close().closeAllConnections());
  const page = await visit(context, browser, origin);
  for (const [next, expected] of answers) {
    answer = next;
    const timeout = expected.test("stopped answering") ? 200 : 60_000;
    const said = await page.evaluate(async (timeout) => {
      const { fetchWasm, wasmAddress } = await import("/load.js");
      const loading = fetchWasm("c4", wasmAddress("c4"), timeout);
      return loading.then(
        () => "loaded",
        (error) => `${error.code}: ${error.message}`,
      );
    }, timeout);
    assert.match(said, expected);
  }
});
