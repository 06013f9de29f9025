// Texts that are easy to misread, in the package, a paste and a link. The parser has its own tests.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parameter, paste, problem, stones, storedLines, values } from "./support/browser.js";
import { WEB, openSolver, solver } from "./support/package.js";
import { openPage } from "./support/shared.js";

const INPUTS = join(WEB, "../../tests/inputs");
const input = (name) => readFileSync(join(INPUTS, name), "utf8");
const FIELDS = ["444447 3 1", "444447 3", "1 4453", "4453 -2", "1,4453", "44,3,1 17"];
/** `2` began here, and no game reaches it otherwise. */
const OTHER_FIRST = `${"0000000\n".repeat(4)}0001000\n0002000`;

/** The options that do what some flags of the program do. */
function optionsOf(flags) {
  const pairs = flags
    .split("--")
    .slice(1)
    .map((flag) => flag.trim().split(" "));
  return Object.fromEntries(
    pairs.map(([name, value]) => (value ? [name, value] : ["zeroBased", true])),
  );
}

test("the table of cases, in the package and as a paste", async (context) => {
  const rows = input("cases.tsv")
    .split("\n")
    .map((row) => row.split("\t"));
  const cases = rows.filter((row) => row[3]?.includes("text"));
  assert.ok(cases.length > 20);
  const page = await openPage(context);
  for (const [name, flags, result] of cases) {
    const { board, ...options } = optionsOf(flags);
    const own = board ? await openSolver({ board }) : solver;
    const read = () => own.position(input(name), options);
    const isRefused = result.startsWith("refused");
    if (isRefused) {
      const advice = Object.entries(optionsOf(result)).map(([key, value]) => `${key}: "${value}"`);
      assert.throws(read, ({ message }) => advice.every((part) => message.includes(part)), name);
    } else {
      assert.equal((await own.analyse(read(), { goal: "value" })).score, Number(result), name);
    }
    if (flags) continue;
    await paste(page, "4");
    await stones(page, 1);
    await paste(page, input(name));
    await (isRefused ? problem(page, /^The text was not loaded: /) : stones(page, read().ply));
  }
});

test("a refusal names the option that settles it", () => {
  for (const text of FIELDS) assert.throws(() => solver.position(text), { option: "field" }, text);
  assert.equal(String(solver.position("444447 3 1", { field: 1 })), "444447");
  assert.equal(String(solver.position("444447 3 1", { field: "all" })), "44444731");
  assert.equal(String(solver.position("1 3", { bitboards: "mover,all" }).findGame()), "0,0");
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

test("a doubtful link stays as it is, and offers each reading", async (context) => {
  for (const pos of ["1.d1,d3", "444447 3 99", "445 3"]) {
    const page = await openPage(context, `?${new URLSearchParams({ pos, machine: "first" })}`);
    await problem(page, /^The link has a fault/);
    assert.equal(await parameter(page), pos);
    await stones(page, 0);
    if (pos !== "445 3") continue;
    await page.getByRole("button", { name: "Read field 1" }).click();
    await stones(page, 3);
  }
});

test("a link is played up to a faulty move, which stays text", async (context) => {
  const page = await openPage(context, "?pos=44%3Cb%3E");
  await problem(page, /move 3.*The game stops before it/i);
  await stones(page, 2);
  assert.equal(await parameter(page), "44<b>");
});

test("the links and the stored games of release 0.1.1 open", async (context) => {
  const search = "?pos=4413&at=3&lines=4453_4413&setup=1&machine=second&level=3&values=on";
  const page = await openPage(context, search);
  await stones(page, 3);
  await page.click("#share");
  assert.equal(new URL(await page.inputValue("#text")).search, search);
  const state = (...moves) => ({ moves, at: moves.length, setup: 0, lines: [moves] });
  const entry = {
    saved: { state: state(3), earlier: [state(0), state(0, 1), state()], later: [state(6, 6)] },
    settings: { machine: "", level: 5, values: null },
    puzzle: null,
    search: "?pos=4",
  };
  await page.evaluate((entry) => history.replaceState(entry, "", entry.search), entry);
  await page.reload();
  await stones(page, 1);
  assert.deepEqual((await storedLines(page)).sort(), ["12", "4", "4413", "4453", "77"]);

  // The game behind a puzzle was only in the history.
  const puzzle = {
    ...entry,
    saved: { ...entry.saved, state: state(4, 4) },
    search: "?puzzle=4455",
  };
  await page.evaluate((entry) => history.replaceState(entry, "", entry.search), puzzle);
  await page.reload();
  await page.getByRole("button", { name: "Close" }).click();
  assert.equal(await parameter(page), "55");
});

test("a paste that could mean two things is settled with a button", async (context) => {
  const page = await openPage(context);
  for (const [text, name, count] of [
    ["3340", "Count columns from 0", 4],
    [`xo${".".repeat(40)}`, "Rows from the bottom", 2],
    ["444447 3 1", "Read all as one game", 8],
    [OTHER_FIRST, "2 began", 2],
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
