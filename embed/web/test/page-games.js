// The page keeps games: through Back, a reload and a second tab, and when its storage fails.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  button,
  parameter,
  press,
  problem,
  says,
  stones,
  storedLines,
  texts,
} from "./support/browser.js";
import { output } from "./support/program.js";
import { seeded } from "./support/random.js";
import { browser, openPage, site } from "./support/shared.js";

/** Runs in the page: the game that the address shows, if the board has just its stones. */
function gameOnBoard() {
  const query = new URLSearchParams(location.search);
  const start = query.get("puzzle") ?? query.get("drill") ?? query.get("retry");
  const game = query.get("pos") ?? start ?? "";
  const shown = [...game.slice(0, Number(query.get("at") ?? Infinity))];
  const columns = [...document.querySelectorAll(".cells")];
  const agrees = (cells, column) =>
    cells.textContent ===
    shown.flatMap((own, ply) => (own - 1 === column ? "XO"[ply % 2] : [])).join("");
  // The next step must not race with a move of the machine's.
  const isSettled = !document.querySelector("#status")?.textContent.includes("…");
  return (
    isSettled && columns.length > 0 && columns.every(agrees) && { game: start === null ? game : "" }
  );
}

test("in random use no game is lost, and the board always equals the address", async (context) => {
  const profile = await browser.newContext({ reducedMotion: "reduce" });
  context.after(() => profile.close());
  const [random, seen, done, errors] = [seeded(39), new Set(), new Set(), []];
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  profile.on("weberror", (error) => errors.push(error.error()));
  const tabs = [await profile.newPage(), await profile.newPage()];
  for (const tab of tabs) await tab.goto(`${site.origin}/?values=off`);

  const click = (page, selector) =>
    page.evaluate((own) => document.querySelector(own)?.click(), selector);
  const travel = async (page, step) => {
    const can = await page.evaluate(
      (step) => navigation[step < 0 ? "canGoBack" : "canGoForward"],
      step,
    );
    if (can) await (step < 0 ? page.goBack() : page.goForward());
  };
  const links = [
    "pos=1212121",
    "pos=44745623644512333532&at=3",
    "pos=441&lines=4453_441",
    "puzzle=4455",
  ];
  const actions = {
    key: (page) =>
      press(page, [pick(["u", "r", "n", "ArrowLeft", "ArrowLeft", "ArrowRight", "Home", "End"])]),
    back: (page) => travel(page, -1),
    forward: (page) => travel(page, 1),
    reload: (page) => page.reload(),
    link: (page) => page.goto(`${site.origin}/?${pick(links)}`),
    sameInOtherTab: (page) => page.goto(tabs.find((tab) => tab !== page).url()),
    machine: (page) =>
      page.selectOption("#machine", pick(["", "", "first", "second"]), { force: true }),
    variation: (page) =>
      click(
        page,
        pick(["#lines li:first-child button", "#lines li:last-child button", "#promote"]),
      ),
    exercise: (page) => click(page, pick(["#drill", "#ways button:last-child"])),
    close: (page) => click(page, ".training #steps button:last-child"),
  };
  const names = [
    ...Object.keys(actions),
    "key",
    "key",
    "key",
    "back",
    "close",
    ...Array(12).fill("drop"),
  ];
  actions.drop = (page) => press(page, pick([..."1234567"]));
  for (let step = 0; step < 200; step++) {
    const [page, name] = [pick(tabs), pick(names)];
    await actions[name](page);
    done.add(name);
    const shown = await page.waitForFunction(gameOnBoard, null, { polling: 10 }).catch((cause) => {
      throw new Error(`After step ${step}, ${name}, the board is not ${page.url()}`, { cause });
    });
    seen.add((await shown.jsonValue()).game);
  }
  assert.deepEqual([done.size, errors], [Object.keys(actions).length, []]);
  assert.ok(seen.size > 25, `${seen.size} games`);
  // What one tab has written reaches the other a moment later.
  const lines = (await Promise.all(tabs.map(storedLines))).flat();
  for (const game of seen)
    assert.ok(
      lines.some((line) => line.startsWith(game)),
      game,
    );
});

test("a variation outlasts Back and another move", async (context) => {
  const page = await openPage(context, "?pos=4453");
  await press(page, ["ArrowLeft", "1"]);
  await page.goBack();
  await stones(page, 3);
  await press(page, "2");
  assert.deepEqual(await texts(page, "#lines button"), [
    "Main line: 4 4 5 3",
    "Move 4: 1",
    "Move 4: 2",
  ]);
});

test("a link with a fault stays, and the machine waits to be told", async (context) => {
  const page = await openPage(context, "?pos=4483&machine=first");
  await problem(page, /The link has a fault/);
  assert.equal(await page.textContent("#status"), "O played column 4. X to move.");
  await button(page, "Play on from here").click();
  await stones(page, 3);
  await page.goBack();
  await problem(page, /The link has a fault/);
  assert.equal(await parameter(page), "4483");
});

test("the game is still there after a reload in a puzzle, and after Back in a retry", async (context) => {
  const page = await openPage(context, "?pos=4455667&machine=first");
  await button(page, "Retry my mistakes").click();
  await says(page, "#status", "Move 4 was a mistake.");
  await page.goBack();
  await stones(page, 7);
  await page.selectOption("#puzzle-kind", "1");
  await page.click("#puzzle");
  await says(page, "#status", "Puzzle of difficulty 1.");
  const puzzle = await parameter(page, "puzzle");
  await page.reload();
  await stones(page, puzzle.length);
  await button(page, "Close").click();
  assert.equal(new URL(page.url()).search, "?pos=4455667&machine=first");
});

test("games are listed, opened, exported and deleted", async (context) => {
  const page = await openPage(context, "?board=5x4&pos=33");
  await page.goto(`${site.origin}/?pos=4453`);
  await stones(page, 4);
  await press(page, "n121");
  await page.click("#games summary");
  const rows = page.locator("#game-list li");
  await rows.nth(1).getByRole("button", { name: /4453/ }).click();
  await stones(page, 4);
  await rows.nth(2).getByRole("button", { name: /5x4/ }).click();
  await says(page, "#rules", "5x4");
  await page.click("#games summary");
  await rows.nth(2).getByRole("button", { name: "Delete" }).click();
  assert.deepEqual((await storedLines(page)).sort(), ["121", "4453"]);

  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Export all").click(),
  ]);
  assert.match(readFileSync(await file.path(), "utf8"), /^\[Board "7x6"\]/);
  assert.match(output(["review", await file.path()]), /121.*4453.*2 games/s);
  await button(page, "Delete all").click();
  assert.deepEqual(await storedLines(page), []);
  await button(page, "Undo delete").click();
  assert.equal(await rows.count(), 2);
});

test("storage that is full or forbidden is told, and play goes on", async (context) => {
  const fill = () => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(`filler ${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  };
  const forbid = () => {
    const get = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  };
  for (const [spoil, message] of [
    [fill, "storage is full"],
    [forbid, "does not let the page store games"],
  ]) {
    const page = await openPage(context, "", {});
    await page.addInitScript(spoil);
    await page.reload();
    await page.waitForSelector(".cell");
    await press(page, [..."4453", "u", "1"]);
    await says(page, "#storage", message);
    await page.reload();
    await stones(page, 4);
    assert.deepEqual(await texts(page, "#lines button"), ["Main line: 4 4 5 3", "Move 4: 1"]);
  }
});
