// The package's tricky play, drills, replies and puzzles, against the program's.

import assert from "node:assert/strict";
import { test } from "node:test";
import { solver } from "./support/package.js";
import { json, output } from "./support/program.js";

test("tricky moves are the program's, also when they are found in slices", async () => {
  for (const [seed, game] of [
    "4",
    "44444",
    "44444156666",
    "2267445153374455",
    "444441566662222263733",
    "33",
  ].entries()) {
    const { column } = json(["batch", "--best", "--tricky", "--seed", `${seed}`], `${game}\n`);
    assert.equal(await solver.chooseMove(game, { tricky: true, seed }), column - 1, game);
    const opponent = solver.opponent({ tricky: true, seed });
    while (!(await opponent.think(game, { time: 0.001 })));
    assert.equal(await opponent.move(game, { time: 0 }), column - 1, game);
  }
  assert.throws(() => solver.opponent({ tricky: true, level: 3 }), { code: "input" });
});

test("a drill has the program's replies, and takes a mistake back", async () => {
  const drill = await solver.drill("4", { seed: 2 });
  assert.deepEqual([drill.side, drill.outcome], ["first", "win"]);
  let typed = "";
  for (let turn = 0; turn < 4; turn++) {
    const [{ position }, outcomes] = [drill, await solver.columnOutcomes(drill.position)];
    const wrong = outcomes.findIndex((outcome) => outcome && outcome !== "win");
    assert.notEqual((await drill.play(wrong)).outcome, "loss");
    assert.equal(drill.position, position);
    assert.equal(await drill.play(outcomes.indexOf("win")), null);
    typed += `${outcomes.indexOf("win") + 1}\n`;
  }
  assert.match(
    output(["play", "--drill", "4", "--seed", "2"], typed),
    RegExp(`Moves: ${drill.position}\n`),
  );
  assert.equal(drill.moves.length, 9);
  for (const refused of [
    solver.drill("4", { side: "second" }),
    solver.drill("4", { side: 1 }),
    drill.play(9),
  ]) {
    await assert.rejects(refused, { code: "input" });
  }
});

test("replies, reasons and puzzles of the opening are the program's", async () => {
  const { columns, explanation } = json(["probe", "--explain", "4444441"]);
  assert.deepEqual(
    await solver.replies("4444441"),
    columns.map((own) => own?.replies ?? null),
  );
  assert.equal((await solver.explain("4444441")).text.split(".")[0], explanation.split(".")[0]);
  for (const [options, flags] of [
    [{ plies: [2, 6] }, ["--plies", "2-6"]],
    [{ from: "4453" }, ["--from", "4453"]],
  ]) {
    const { position } = await solver.puzzle({ seed: 3, ...options });
    const csv = output(["puzzles", "-n", "1", "--seed", "3", "--digits", ...flags]);
    assert.equal(String(position), csv.split("\n")[1].split(",")[0]);
  }
  for (const plies of [[9, 3], 42, "4", -1])
    await assert.rejects(solver.puzzle({ plies }), { code: "input" });
});
