// Reviews, explanations and puzzles: the package against the command line and against brute force.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BruteForce, randomGame, seeded } from "./support/brute-force.js";
import { openSolver, solver } from "./support/package.js";
import { builtTable, json, output } from "./support/program.js";

/** A random game that is finished, or else one move short of it. */
function game(solver, random) {
  const last = randomGame(solver, random).at(-1);
  const open = [...Array(last.width).keys()].filter((column) => last.canPlay(column));
  return random() < 0.5 ? last : last.play(open[0]);
}

test("the package and the command line review a game alike", async () => {
  const random = seeded(6);
  const verdicts = new Set();
  for (const board of ["7x6", "5x4-misere"]) {
    const solver = await openSolver({ board });
    const games = Array.from({ length: 2 }, () => game(solver, random));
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
  const solver = await openSolver({ table: builtTable("4x4-connect3-cylinder-misere", "wdl") });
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
  assert.deepEqual(Object.keys(together[0][2]), [
    "column",
    "played",
    "best",
    "verdict",
    "deciding",
  ]);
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
  // Moves 3 and 4 are both mistakes.
  assert.equal(
    String((await solver.review("4455667")).map((move) => +move.deciding)),
    "0,0,0,1,0,0,0",
  );
  assert.equal((await solver.review("41"))[1].verdict, "slower");
  assert.deepEqual(await solver.review("4453", { from: 2 }), review.slice(2));
});

test("explanations and puzzles are those of the program", async () => {
  const rows = output(["puzzles", "-n2", "--seed=5", "--digits"]).trim().split("\n").slice(1);
  for (const game of ["44553", "4455", "1212121", ...rows.map((row) => row.split(",")[0])]) {
    const [why, truth] = [await solver.explain(game), json(["probe", "--explain", game])];
    assert.deepEqual(
      [why.text, why.line.map((column) => column + 1)],
      [truth.explanation, truth.line],
    );
    const threats = solver.position(game).threats.map(({ side, row, odd }) => [side, row + 1, odd]);
    assert.deepEqual(
      threats,
      truth.threats.map(({ player, row, parity }) => [player, row, parity === "odd"]),
    );
  }
  const { position, difficulty } = await solver.puzzle({ seed: 5 });
  assert.match(rows[0], new RegExp(`^${position},.*,${difficulty}$`));
  assert.equal((await solver.explain("12121", { column: 2 })).reason, "missed_block");
});

test("a board that has no puzzles says so", async (context) => {
  // The search for a first puzzle is bounded by time, which here passes quickly.
  let now = performance.now();
  context.mock.method(performance, "now", () => (now += 20));
  const drawn = await openSolver({ board: "6x7-connect7" });
  await assert.rejects(drawn.puzzle({ seed: 1 }), { code: "input", message: /No such puzzle/ });
});
