// Texts that are easy to misread: the package, a paste and a link against `c4-cli probe`.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parameter, paste, problem, stones, values } from "./support/browser.js";
import { WEB, openSolver, solver } from "./support/package.js";
import { json } from "./support/program.js";
import { openPage, site } from "./support/shared.js";

const INPUTS = join(WEB, "../../tests/inputs");
const input = (name) => readFileSync(join(INPUTS, name), "utf8");
const FIELDS = ["444447 3 1", "444447 3", "1 4453", "4453 -2", "1,4453", "44,3,1 17"];
/** `2` began here, and no game reaches it otherwise. */
const OTHER_FIRST = `${"0000000\n".repeat(4)}0001000\n0002000`;

/** The moves that the package reads, or `null` if it refuses the text. */
function read(text) {
  try {
    return (
      solver
        .position(text)
        .findGame()
        ?.map((column) => column + 1)
        .join("") ?? "no game"
    );
  } catch (error) {
    assert.equal(error.code, "input", error.stack);
    assert.doesNotMatch(error.message, /\0/);
    return null;
  }
}

test("the package reads and refuses what `probe` does", () => {
  const files = ["misread", "refused"].flatMap((folder) =>
    readdirSync(join(INPUTS, folder))
      .filter((name) => !name.endsWith(".gz"))
      .map((name) => input(`${folder}/${name}`)),
  );
  const firstLines = files
    .flatMap((file) => file.split("\n").slice(0, 2))
    .filter((line) => line.trim());
  const readings = [...new Set([...files, ...firstLines, ...FIELDS])].map((text) => {
    // The outcome alone is quick to find.
    const probed = json(["probe", "--weak", "-"], text);
    assert.equal(read(text), probed && (probed.moves ?? "no game"), text);
    return probed;
  });
  assert.ok(readings.filter(Boolean).length > 20 && readings.includes(null));
});

test("the forms of other programs have the scores that other solvers give", async () => {
  for (const [name, score] of [
    ["fen.txt", 0],
    ["drops.txt", 4],
    ["full-stop.txt", -2],
    ["shortcodes.txt", 3],
    ["other-free-emoji.txt", -3],
    ["letter-cells.json", -2],
    ["state.json", 2],
    ["reply.json", 3],
  ]) {
    assert.equal(await solver.score(input(`refused/${name}`)), score, name);
  }
  assert.equal(String(solver.position(input("refused/episode.json"))), "1427");
  assert.equal(await solver.score(JSON.stringify(json(["probe", "4453"]))), -2);
  const bars = input("misread/five-wide-bars.txt");
  assert.throws(() => solver.position(bars), /openSolver\({ board: "5x6" }\)/);
  assert.equal(await (await openSolver({ board: "5x6" })).score(bars), -6);
});

test("a refusal names the option that settles it", () => {
  for (const text of FIELDS) assert.throws(() => solver.position(text), { option: "field" }, text);
  assert.equal(String(solver.position("444447 3 1", { field: 1 })), "444447");
  assert.equal(String(solver.position("444447 3 1", { field: "all" })), "44444731");
  assert.equal(String(solver.position("1 3", { bitboards: "mover,all" }).findGame()), "0,0");
  assert.equal(solver.position(OTHER_FIRST).otherFirst, "2");
  assert.deepEqual(solver.position(OTHER_FIRST, { first: 2 }).findGame(), [3, 3]);
  for (const options of [{ first: "?" }, { cells: "up" }, { field: "" }, { bitboards: "all" }]) {
    assert.throws(() => solver.position("44", options), { code: "input" });
  }
  for (const text of [
    "https://example.org/?pos=44&board=7x6-misere",
    '{"moves":"44","board":"7x6-misere"}',
  ]) {
    assert.throws(() => solver.position(text), /is for 7x6-misere/);
  }
});

test("JSON can be pasted and linked", async (context) => {
  const page = await openPage(
    context,
    `?${new URLSearchParams({ pos: input("refused/reply.json") })}`,
  );
  assert.equal(await parameter(page), "73721");
  await paste(page, input("refused/episode.json"));
  await stones(page, 4);
  assert.equal(await parameter(page), "1427");
});

test("a link never takes fields for moves, and offers each reading", async (context) => {
  const page = await openPage(context);
  const open = (pos) => page.goto(`${site.origin}/?${new URLSearchParams({ pos })}`);
  for (const text of [...FIELDS.slice(1), "444447 3 99", FIELDS[0]]) {
    await open(text);
    await problem(page, /^The link has a fault/);
    assert.equal(await parameter(page), text);
    await stones(page, 0);
  }
  await page.getByRole("button", { name: "Read field 1" }).click();
  await stones(page, 6);

  // Released links have this form as one game.
  await open("445 3");
  await problem(page, /is shown as one game, but could be/);
  await page.getByRole("button", { name: "Read field 1" }).click();
  await stones(page, 3);
});

test("a refused paste offers the field, the first side or the board", async (context) => {
  const page = await openPage(context);
  for (const [text, name, count] of [
    ["444447 3 1", "Read all as one game", 8],
    [OTHER_FIRST, "2 began", 2],
    [input("misread/five-wide-bars.txt"), "Open 5x6", 18],
    ["https://example.org/?pos=123&board=5x4-misere", "Open 5x4-misere", 3],
  ]) {
    await paste(page, text);
    await problem(page, /^The text was not loaded: /);
    await page.getByRole("button", { name, exact: true }).click();
    await stones(page, count);
  }
  assert.equal((await values(page)).length, 5);
  assert.equal(await parameter(page, "board"), "5x4-misere");
});
