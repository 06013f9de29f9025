// The opponent: the moves that every language must play, and thinking within limits.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { WEB, openSolver, solver } from "./support/package.js";

const columns = (letters) => [...letters].map((letter) => parseInt(letter, 36) - 10);

test("a level and a seed play the moves of tests/opponent.csv", async () => {
  const [, ...rows] = readFileSync(join(WEB, "../../tests/opponent.csv"), "utf8")
    .trim()
    .split("\n");
  assert.ok(rows.length >= 30);
  const solvers = { "7x6": solver };
  for (const row of rows) {
    const [board, start, level, seed, moves] = row.split(",");
    const own = (solvers[board] ??= await openSolver({ board }));
    const strength = { level: Number(level), seed: Number(seed) };
    assert.equal(await own.chooseMove(start, strength), columns(moves)[0], row);
    // With a `distanceBudget` it goes by the columns' scores, as the page does on 7x6.
    for (const limits of [{}, { distanceBudget: Infinity }]) {
      const opponent = own.opponent({ ...strength, seed: BigInt(seed) });
      let position = own.position(start);
      for (const column of columns(moves)) {
        assert.deepEqual(
          [await opponent.move(position, limits), opponent.guessed],
          [column, false],
          row,
        );
        position = position.play(column);
      }
    }
  }
});

test("all 64 bits of a seed count, and by default it is random", async () => {
  const moves = (seed) =>
    Promise.all(
      Array.from({ length: 40 }, (_, n) => solver.chooseMove("", { level: 1, seed: seed(n) })),
    );
  assert.ok(new Set(await moves((n) => 2n ** 63n + BigInt(n))).size > 1);
  assert.ok(new Set(await moves((n) => BigInt(n) << 58n)).size > 1);
  assert.ok(new Set(await moves(() => undefined)).size > 1);
});

test("thinking goes on where it stopped, and a time of 0 answers from it", async () => {
  const [position, strength] = ["2267445153374", { level: 2.5, seed: 7 }];
  const fresh = await openSolver();
  const opponent = fresh.opponent(strength);
  let frames = 1;
  while (!(await opponent.think(position, { budget: 1000 }))) assert.ok(++frames < 10_000);
  assert.ok(frames > 1);
  assert.equal(await opponent.think(position, { time: 0 }), true);
  assert.equal(
    await opponent.move(position, { time: 0 }),
    await solver.chooseMove(position, strength),
  );
  assert.equal(opponent.guessed, false);
});

test("any limit gives a legal move, and a budget the same one in every run", async () => {
  const [large, twin] = [await openSolver({ board: "9x7" }), await openSolver({ board: "9x7" })];
  const position = large.position("5555555");
  const strength = { level: 3.5, seed: 1 };
  const budget = { ...strength, budget: 70_000 };
  assert.equal(await large.chooseMove(position, budget), await twin.chooseMove("5555555", budget));
  for (const limits of [
    { time: 0 },
    { time: 0.002 },
    { budget: 0 },
    { budget: 0.5 },
    { budget: 1e12, time: 0.02 },
    { budget: 100, distanceBudget: 0 },
  ]) {
    const opponent = large.opponent(strength);
    assert.ok(position.canPlay(await opponent.move(position, limits)) && opponent.guessed);
  }
});
