// The package under each rule and their combinations, against brute force.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BruteForce, randomGame, seeded } from "./support/brute-force.js";
import { openSolver } from "./support/package.js";
import { builtTable } from "./support/program.js";

const PLAIN = { lineLength: 4, cylinder: false, misere: false };

/** Boards that brute force solves in a second, with their sizes and rules written out. */
const BOARDS = [
  ["4x4-connect3", 4, 4, { lineLength: 3 }],
  ["6x2-connect5", 6, 2, { lineLength: 5 }],
  ["5x3-cylinder", 5, 3, { cylinder: true }],
  ["4x4-misere", 4, 4, { misere: true }],
  ["5x3-connect3-cylinder", 5, 3, { lineLength: 3, cylinder: true }],
  ["5x3-connect3-misere", 5, 3, { lineLength: 3, misere: true }],
  ["4x4-cylinder-misere", 4, 4, { cylinder: true, misere: true }],
  ["4x4-connect3-cylinder-misere", 4, 4, { lineLength: 3, cylinder: true, misere: true }],
];

for (const [board, width, height, rules] of BOARDS) {
  test(`${board} agrees with brute force, with each kind of table and none`, async () => {
    const truth = new BruteForce(width, height, rules);
    const random = seeded(4);
    const tables = ["exact", "wdl"].map((values) => ({ table: builtTable(board, values) }));
    for (const options of [{ board }, ...tables]) {
      const solver = await openSolver(options);
      assert.deepEqual([solver.board, solver.rules], [board, { ...PLAIN, ...rules }]);
      for (const position of Array.from({ length: 10 }, () => randomGame(solver, random)).flat()) {
        const scores = truth.columnScores(position.moves);
        const best = Math.max(...scores.filter((score) => score !== null));
        assert.deepEqual(await solver.columnScores(position), scores);
        assert.equal(scores[await solver.chooseMove(position, { random })], best);
        const line = await solver.bestLine(position);
        assert.equal(line.length, (await solver.value(position)).plies);
        const end = solver.position([...position.moves, ...line]);
        const winner = truth.winner(end.moves);
        assert.equal(end.winner, winner);
        assert.equal(winner === position.toMove, best > 0);
        assert.equal(end.four.length >= truth.lineLength, winner !== null);
        assert.equal(String(solver.position(String(end))), String(end));
      }
      solver.close();
    }
  });
}

test("in misère no level and no guess completes a line while it has another move", async () => {
  const solver = await openSolver({ board: "5x3-connect3-misere" });
  const truth = new BruteForce(5, 3, solver.rules);
  const random = seeded(5);
  let traps = 0;
  for (const position of Array.from({ length: 40 }, () => randomGame(solver, random)).flat()) {
    const open = [0, 1, 2, 3, 4].filter((column) => position.canPlay(column));
    const safe = open.filter((column) => !truth.winner([...position.moves, column]));
    if (safe.length === 0 || safe.length === open.length) continue;
    traps++;
    assert.ok(safe.includes((await solver.guessMove(position, { budget: 0 })).column));
    for (let tries = 0; tries < 10; tries++) {
      assert.ok(safe.includes(await solver.chooseMove(position, { level: 1, random })));
    }
  }
  assert.ok(traps > 20, String(traps));
});

test("a line of a cylinder is found across its seam", async () => {
  const position = (await openSolver({ board: "7x6-cylinder" })).position("6677112");
  assert.deepEqual(
    position.four.map(({ column }) => column),
    [0, 1, 5, 6],
  );
});

test("a guess says whether it is proven, and an unproven column has no value", async () => {
  const solver = await openSolver({ board: "7x6-connect5" });
  assert.equal((await solver.guessMove("", { budget: 1000 })).proven, false);
  assert.deepEqual(await solver.guessMove("71717171", { budget: 0 }), { column: 6, proven: true });
  let columns;
  const options = { budget: 0, onUpdate: (soFar) => (columns = soFar) };
  await assert.rejects(solver.columnValues("71717171", options), { code: "budget" });
  assert.deepEqual([columns[0], columns[6]], [undefined, { outcome: "win", score: 17, plies: 1 }]);
});

test("nothing of one game serves another", async () => {
  const table = builtTable("4x4-misere", "exact");
  const misere = await openSolver({ table });
  const plain = await openSolver({ board: "4x4-connect4" });
  assert.equal(plain.board, "4x4");
  await assert.rejects(plain.score(misere.position("1")), { code: "input" });
  await assert.rejects(openSolver({ table, board: "4x4" }), /of 4x4-misere, not of 4x4\./);
  for (const board of ["7x6-connect9", "7x6-torus", "3x6-cylinder"]) {
    await assert.rejects(openSolver({ board }), { code: "input" });
  }
  // The opening table would answer this at once.
  const standard = await openSolver({ board: "7x6-misere" });
  await assert.rejects(standard.score("", { budget: 1000 }), { code: "budget" });
});
