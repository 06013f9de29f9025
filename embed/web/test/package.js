// The npm package: its answers, its errors, its types, and its use in a browser.

import assert from "node:assert/strict";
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
import { randomGame, seeded } from "./support/random.js";
import { hostFor } from "./support/host.js";
import { C4Error, openSolver, project, searcher, solver } from "./support/package.js";
import { builtTable } from "./support/program.js";
import { visitShared } from "./support/shared.js";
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

test("every kind of table, and a search without memory, agree with a search", async () => {
  const random = seeded(1);
  for (const options of [
    { board: "4x4", memory: 0 },
    { table: tables.OUTCOMES_4X4 },
    { table: readFileSync(tables.EXACT_4X4) },
    { table: tables.hollowed(tables.EXACT_4X4, 5) },
    { table: tables.stretched(tables.EXACT_4X4, 5 * 2 ** 30) },
  ]) {
    const small = await openSolver(options);
    for (const position of randomGame(small, random)) {
      const scores = await searcher.columnScores(position);
      const best = Math.max(...scores.filter((score) => score !== null));
      assert.deepEqual(await small.columnScores(position), scores);
      assert.equal(scores[await small.bestMove(position)], best);
      assert.equal(scores[await small.chooseMove(position)], best);
      assert.equal((await small.bestLine(position)).length, (await small.value(position)).plies);
    }
    small.close();
  }
});

test("a board's rules reach the module, from its name or its table", async () => {
  const board = "4x4-connect3-cylinder-misere";
  for (const options of [{ board }, { table: builtTable(board, "wdl") }]) {
    const small = await openSolver(options);
    const rules = { lineLength: 3, cylinder: true, misere: true };
    assert.deepEqual([small.board, small.rules], [board, rules]);
    assert.deepEqual(await small.columnScores("12"), [-3, -3, -3, -3]);
    const { winner, four } = small.position("44113");
    assert.deepEqual([winner, four.map(({ column }) => column)], ["second", [0, 2, 3]]);
  }
});

test("nothing of one game serves another", async () => {
  const table = tables.MISERE_4X4;
  const misere = await openSolver({ table });
  const plain = await openSolver({ board: "4x4-connect4" });
  assert.equal(plain.board, "4x4");
  await assert.rejects(plain.score(misere.position("1")), { code: "input" });
  await assert.rejects(openSolver({ table, board: "4x4" }), /of 4x4-misere, not of 4x4\./);
  // The opening table would answer this at once.
  const standard = await openSolver({ board: "7x6-misere" });
  await assert.rejects(standard.score("", { budget: 1000 }), { code: "budget" });
});

test("every form of a position is read, and what is written reads back", async () => {
  const rows = GRID.split("\n").map((row) => [...row].map((cell) => ".XO".indexOf(cell)));
  for (const form of ["1. d1 d2 2. e1 c1", [3, 3, 4, 2], GRID, rows, rows.flat()]) {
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
  const random = seeded(3);
  let unmeasured = 0;
  for (const position of Array.from({ length: 10 }, () => randomGame(small, random)).flat()) {
    const values = await small.columnValues(position, { budget: 0, distanceBudget: 0 });
    const scores = await searcher.columnScores(position);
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
  for (const [ask, code, message] of [
    [() => solver.score("448"), "input", /move 3/],
    [() => solver.score([3, 259]), "input", /move 2: the board has no such column/],
    [() => solver.score([0.5]), "input", /no such column/],
    [() => solver.score(["3"]), "input", /no such column/],
    [() => solver.score(4453), "input", /a text/],
    [() => solver.score(undefined), "input", /a text/],
    [() => solver.score("4".repeat(1e6)), "input", /too long/],
    [() => solver.score(searcher.position()), "input", /7x6/],
    [() => solver.score("", { budget: -1 }), "input", /budget/],
    [() => solver.review(GRID), "input", /not a grid/],
    [() => solver.chooseMove("", { level: 6 }), "input", /1 to 5/],
    [() => solver.chooseMove("", { level: 2.55 }), "input", /in tenths/],
    [() => solver.chooseMove("", { level: "2" }), "input", /1 to 5/],
    [() => solver.chooseMove("", { seed: 0.5 }), "input", /whole number/],
    [() => solver.chooseMove("", { seed: 2n ** 64n }), "input", /below 2\^64/],
    [() => solver.puzzle({ seed: -1 }), "input", /whole number/],
    [() => solver.opponent().think("1212121"), "game-over", /over/],
    [() => solver.score(Array(1e6).fill(0)), "input", /too long/],
    [() => solver.bestMove("1212121"), "game-over", /over/],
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
  const page = await visitShared(context, host.origin);
  const scores = await page.evaluate(async () => {
    const solver = await (await import("c4-tablebase")).openSolver();
    return [await solver.score("4453"), await solver.score("2267445153374")];
  });
  assert.deepEqual(scores, [-2, -7]);
  assert.ok(host.sent < 1_000_000, `${host.sent} bytes`);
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
    [(response) => response.writeHead(503, { "retry-after": "0" }).end(), /status 503/],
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
  const page = await visitShared(context, origin);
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
