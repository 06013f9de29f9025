// The package on large boards, and within a time. A question here is trivial or would take years.

import assert from "node:assert/strict";
import { test } from "node:test";
import { hostFor } from "./support/host.js";
import { openSolver } from "./support/package.js";
import { OPENING } from "./support/tables.js";

test("every question is answered on a board of more than 64 bits", async () => {
  const solver = await openSolver({ board: "9x7" });
  const game = "138796528337747569299277794266822528168983445446643553";
  // By plain minimax.
  const truth = [-4, null, -2, null, -2, null, null, 4, -2];
  assert.deepEqual(await solver.columnScores(game), truth);
  const analysis = await solver.analyse(game);
  assert.deepEqual([analysis.proven, analysis.columns.map((c) => c && c.score)], [true, truth]);
  assert.equal(analysis.best, await solver.bestMove(game));
  assert.deepEqual(analysis.bestMoves, await solver.bestMoves(game));
  assert.ok(analysis.bestMoves.includes(await solver.chooseMove(game)));
  assert.equal((await solver.review(game, { from: game.length - 2 })).length, 2);
});

test("a line is found in the high bits", async () => {
  const { four } = (await openSolver({ board: "16x7" })).position("papapap");
  assert.deepEqual(
    four,
    [0, 1, 2, 3].map((row) => ({ column: 15, row })),
  );
});

test("an answer that ran out of time has no guessed value", async () => {
  const solver = await openSolver({ board: "8x8" });
  const time = { time: 0.05 };
  const { proven, score, outcome, bounds, best, bestMoves } = await solver.analyse("44", time);
  assert.deepEqual([proven, score, outcome, bestMoves], [false, null, null, []]);
  assert.ok(bounds[0] < 0 && bounds[1] > 0 && best >= 0 && best < 8);
  assert.equal((await solver.guessMove("44", time)).proven, false);
  assert.deepEqual(await solver.guessMove("12121", { time: 0 }), { column: 0, proven: true });
  assert.equal(await solver.chooseMove("12121", time), 0);
  assert.equal((await solver.analyse("1212121")).best, null);
  for (const question of ["score", "outcome", "bestMove", "columnScores", "bestLine"]) {
    await assert.rejects(solver[question]("44", time), { code: "time" });
  }
  for (const options of [{ time: -1 }, { time: "1" }, { goal: "all" }, { distanceBudget: 5 }]) {
    await assert.rejects(solver.analyse("44", options), { code: "input" });
  }
  await assert.rejects(solver.analyse("44", { signal: AbortSignal.timeout(20) }), {
    name: "TimeoutError",
  });
});

test("what is not proven is estimated", async () => {
  const solver = await openSolver({ board: "9x7" });
  const { estimate, expectedLine, best, columns } = await solver.analyse("415", { budget: 20_000 });
  assert.equal(Math.round(100 * (estimate.win + estimate.draw + estimate.loss)), 100);
  assert.equal(expectedLine[0], best);
  assert.deepEqual(
    columns.flatMap((own, column) => (own.estimate ? column : [])),
    [2, 5],
  );
  const [doubt] = await solver.doubtful("14", { budget: 20_000, to: 1 });
  assert.deepEqual([doubt.number, doubt.column, doubt.fall > 0.1], [1, 0, true]);
  const misere = await openSolver({ board: "9x7-misere" });
  assert.equal((await misere.analyse("415", { budget: 20_000 })).estimate, null);
});

test("a review gives the moves that it has judged in its time", async () => {
  const review = await (await openSolver({ board: "8x7" })).review("4455667", { time: 0.3 });
  assert.deepEqual(
    review.map(({ column }) => column),
    [5, 5, 6],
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

test("a question with a time lets other work run, and does not wait for a silent host", async (context) => {
  const solver = await openSolver({ board: "8x8" });
  // Each look at the clock takes 0.05 ms, however busy the machine is.
  let [now, lastTurn, longest] = [performance.now(), 0, 0];
  context.mock.method(performance, "now", () => (now += 0.05));
  const note = () => ([longest, lastTurn] = [Math.max(longest, now - lastTurn), now]);
  const [began, timer] = [(lastTurn = now), setInterval(note)];
  await solver.analyse("44", { time: 1 }).finally(() => clearInterval(timer));
  note();
  assert.ok(longest < 120 && Math.abs(now - began - 1000) < 2, `${longest}, ${now - began}`);
  context.mock.restoreAll();

  const host = await hostFor(context, { "/t.c4t": OPENING });
  const hosted = await openSolver({
    table: `${host.origin}/t.c4t`,
    opening: false,
    timeout: Infinity,
  });
  host.onTable = () => {};
  await assert.rejects(hosted.score("226744515337", { time: 0.01 }), { code: "time" });
  for (const time of [0, 0.01]) assert.ok((await hosted.chooseMove("22674451533", { time })) >= 0);
});
