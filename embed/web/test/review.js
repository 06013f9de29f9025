// Reviews: the package against the command line and against brute force.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BruteForce, randomGame, seeded } from "./support/brute-force.js";
import { openSolver, solver } from "./support/package.js";
import { builtTable, json } from "./support/program.js";

/** A random game that is finished, or else one move short of it. */
function game(solver, random) {
  const last = randomGame(solver, random).at(-1);
  const open = [...Array(last.width).keys()].filter((column) => last.canPlay(column));
  return random() < 0.5 ? last : last.play(open[0]);
}

test("the package and the command line review a game alike", async () => {
  const random = seeded(6);
  const verdicts = new Set();
  for (const board of ["7x6", "5x4", "5x4-misere", "5x4-connect3-cylinder"]) {
    const solver = await openSolver({ board });
    const games = Array.from({ length: 6 }, () => game(solver, random));
    for (const end of board === "7x6" ? ["44531", "4455667"] : games) {
      const expected = json(["review", "--board", board, String(end)]).moves.map((move) => [
        move.column - 1,
        move.score,
        move.best_score,
        move.verdict,
        move.best_column - 1,
        move.held_by.map((column) => column - 1),
      ]);
      const found = (await solver.review(end, { advice: true })).map((move) => [
        move.column,
        move.played.score,
        move.best.score,
        move.verdict,
        move.bestColumn,
        move.heldBy,
      ]);
      assert.deepEqual(found, expected, `${board} ${end}`);
      for (const move of found) verdicts.add(move[3]);
    }
  }
  assert.equal(verdicts.size, 3);
});

test("outcomes alone show each mistake and what would have held", async () => {
  const solver = await openSolver({ table: builtTable("4x4-connect3-misere", "wdl") });
  const truth = new BruteForce(4, 4, solver.rules);
  const random = seeded(7);
  const verdicts = new Set();
  for (const { moves } of Array.from({ length: 20 }, () => game(solver, random))) {
    const review = await solver.review(moves, { advice: true, distanceBudget: 0 });
    for (const [ply, { column, verdict, heldBy, bestColumn }] of review.entries()) {
      const scores = truth.columnScores(moves.slice(0, ply));
      const best = Math.max(...scores.filter((score) => score !== null));
      const keeps = (column) =>
        scores[column] !== null && Math.sign(scores[column]) === Math.sign(best);
      assert.equal(verdict === "mistake", !keeps(column));
      assert.deepEqual(heldBy, keeps(column) ? [] : [0, 1, 2, 3].filter(keeps));
      if (verdict !== null) assert.equal(verdict === "best", scores[column] === best);
      if (bestColumn !== null) assert.equal(scores[bestColumn], best);
      verdicts.add(verdict);
    }
  }
  assert.ok(verdicts.has(null) && verdicts.has("mistake"));
});

test("reviews under way together keep apart, and have advice only if asked", async () => {
  const games = ["44531", "4455667"];
  const together = await Promise.all(games.map((game) => solver.review(game)));
  assert.deepEqual(together, [await solver.review(games[0]), await solver.review(games[1])]);
  assert.deepEqual(Object.keys(together[0][2]), ["column", "played", "best", "verdict"]);
});
