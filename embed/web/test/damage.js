// Seeded damage to tables: the package gives the right value or an error.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { randomGame, seeded } from "./support/random.js";
import { hostFor } from "./support/host.js";
import { C4Error, openSolver, searcher, solver as whole } from "./support/package.js";
import { inPieces } from "./support/program.js";
import * as tables from "./support/tables.js";

const NO_SEARCH = { budget: 0, distanceBudget: 0 };
const KINDS = ["flip", "swap", "repeat", "mix"];

/** Seeded whole numbers below a limit. */
const below = (random, limit) => Math.floor(random() * limit);
const sound = readFileSync(tables.EXACT_4X4_FORMAT_4);
const other = readFileSync(tables.MISERE_4X4);

/** The path of a copy of the sound table in which one run of `length` bytes is damaged. */
function spoilt(kind, length, random) {
  const bytes = Buffer.from(sound);
  const runs = Math.floor(Math.min(sound.length, other.length) / length);
  const [here, there] = [below(random, runs) * length, below(random, runs) * length];
  if (kind === "flip") bytes[here + below(random, length)] ^= 1 << below(random, 8);
  else if (kind === "mix") other.copy(bytes, here, here, here + length);
  else sound.copy(bytes, here, there, there + length);
  if (kind === "swap") sound.copy(bytes, there, here, here + length);
  return tables.write([0, bytes]);
}

/** What the promise gives, or `null` if it finds a table damaged. */
function unlessDamaged(promise) {
  return promise.catch((error) => {
    assert.ok(error instanceof C4Error && error.code === "damaged", error);
    return null;
  });
}

const casesOf = (solver, games) =>
  Promise.all(games.map(async (game) => [game, await solver.columnScores(game)]));

/** Asks a table for `[game, score]` cases. No answer may be wrong. Gives the number of answers. */
async function countAnswers(table, cases) {
  const solver = await unlessDamaged(openSolver({ table, opening: false }));
  let answers = 0;
  for (const [game, score] of solver ? cases : []) {
    const found = await unlessDamaged(solver.columnScores(game, NO_SEARCH));
    if (found !== null) assert.deepEqual(found, score);
    answers += Number(found !== null);
  }
  solver?.close();
  return answers;
}

test("damaged bytes and sectors give no wrong value, in a file or on a host", async (context) => {
  const random = seeded(1);
  const games = Array.from({ length: 2 }, () => randomGame(searcher, random)).flat();
  const cases = await casesOf(searcher, games);
  const host = await hostFor(context);
  for (const kind of KINDS) {
    let [answers, asked] = [0, 0];
    for (const length of [1, 512, 4096]) {
      host.files["/t.c4t"] = spoilt(kind, length, random);
      for (const table of [host.files["/t.c4t"], `${host.origin}/t.c4t`]) {
        answers += await countAnswers(table, cases);
        asked += cases.length;
      }
    }
    assert.ok(answers > 0 && answers < asked, kind);
  }
});

test("pieces that have changed places give no wrong value", async (context) => {
  const folder = dirname(inPieces(tables.OPENING, "1MiB"));
  const names = readdirSync(folder).sort();
  const files = Object.fromEntries(names.map((name) => [`/${name}`, join(folder, name)]));
  const [one, another] = [`/${names[3]}`, `/${names[4]}`];
  [files[one], files[another]] = [files[another], files[one]];
  const { origin } = await hostFor(context, files);

  const random = seeded(2);
  const games = Array.from({ length: 6 }, () => randomGame(whole, random).slice(9, 12)).flat();
  const cases = await casesOf(whole, games);
  const answers = await countAnswers(`${origin}/list.c4t`, cases);
  assert.ok(answers > 0 && answers < cases.length);
});
