// Reviews, explanations and puzzles: the package against the command line.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openSolver, solver } from "./support/package.js";
import { builtTable, json, output } from "./support/program.js";

test("a review is that of the program, also beside another", async () => {
  const games = ["44531", "4455667"];
  const reviews = await Promise.all(games.map((game) => solver.review(game, { advice: true })));
  for (const [index, game] of games.entries()) {
    const found = reviews[index].map((move) => ({
      column: move.column + 1,
      score: move.played.score,
      best_score: move.best.score,
      verdict: move.verdict,
      best_column: move.bestColumn + 1,
      held_by: move.heldBy.map((column) => column + 1),
    }));
    const { moves } = json(["review", game]);
    assert.deepEqual(
      found.map((move, ply) => ({ ...moves[ply], ...move })),
      moves,
    );
  }
  // Moves 3 and 4 are both mistakes.
  assert.equal(String(reviews[1].map((move) => Number(move.deciding))), "0,0,0,1,0,0,0");
  const [last, ...others] = await solver.review(games[0], { from: 4 });
  assert.deepEqual([last.verdict, "heldBy" in last, others], ["slower", false, []]);
});

test("outcomes alone show each mistake and what would have held", async () => {
  const board = "4x4-connect3-cylinder-misere";
  const [game, options] = ["11133", { advice: true, distanceBudget: 0 }];
  const weak = await (await openSolver({ table: builtTable(board, "wdl") })).review(game, options);
  const exact = await (await openSolver({ board })).review(game, { advice: true });
  const mistakes = (review) => review.map(({ verdict, heldBy }) => [verdict === "mistake", heldBy]);
  assert.deepEqual(mistakes(weak), mistakes(exact));
  assert.ok(weak.some(({ verdict, bestColumn }) => verdict === null && bestColumn === null));
  assert.ok(weak.some(({ verdict }) => verdict === "mistake"));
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
