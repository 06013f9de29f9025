// The page as a teacher: variations, reasons, the deciding move and puzzles; and input that misfires.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  analysed,
  button,
  parameter,
  paste,
  press,
  problem,
  says,
  stones,
  texts,
  values,
  visit,
} from "./support/browser.js";
import { hostFor, ignoreRanges } from "./support/host.js";
import { json } from "./support/program.js";
import { browser, openPage, site, visitShared } from "./support/shared.js";
import * as tables from "./support/tables.js";

test("variations outlast a reload, New and Back, and an undo can be redone", async (context) => {
  const page = await openPage(context, "?pos=4453");
  await press(page, ["ArrowLeft", "ArrowLeft", "1", "2", "ArrowLeft", "3"]);
  await page.reload();
  await stones(page, 4);
  const tree = ["Main line: 4 4 5 3", "Move 3: 1 2", "Move 4: 3"];
  assert.deepEqual(await texts(page, "#lines button"), tree);
  await press(page, "n");
  await page.goBack();
  await stones(page, 4);
  assert.deepEqual(await texts(page, "#lines button"), tree);
  await press(page, "uu");
  assert.equal(await parameter(page), "44");
  assert.deepEqual(await texts(page, "#lines button"), tree);
  await press(page, "rr");
  assert.equal(await parameter(page), "4413");
  await page.click("#promote");
  await page.locator("#lines button", { hasText: "5 3" }).click();
  await page.click("#remove");
  await page.click("#share");
  assert.match(await page.inputValue("#text"), /&lines=4413_4412$/);
  // An undo while looking back cuts nothing off.
  await page.focus("#board");
  await press(page, ["End", "ArrowLeft", "u", "ArrowLeft"]);
  assert.deepEqual([await parameter(page), await parameter(page, "at")], ["4413", "1"]);
});

test("threats and the reason are shown", async (context) => {
  const page = await openPage(context, "?pos=44553");
  await analysed(page);
  assert.match(await page.textContent("#why"), /^X has a double threat/);
  assert.match(await page.textContent("#threats"), /X's threats: column 2, row 1 \(odd\)/);
  const marks = await page
    .locator(".cell")
    .evaluateAll((all) => all.map((cell) => cell.dataset.marks));
  assert.deepEqual([marks[6], marks[30], marks.join("")], ["X", "X✦", "XX✦"]);
});

test("a finished game names the move that lost it, which can be mended and tried again", async (context) => {
  const query = "?pos=4455667&machine=first";
  let page = await openPage(context, query);
  await says(
    page,
    "#decided",
    "O lost the game on move 4, in column 5. Column 3 or 6 keeps the win.",
  );
  await button(page, "Before move 4").click();
  await page.locator(".column.advised").first().click();
  await stones(page, 5);
  assert.match(
    String(await texts(page, "#lines button")),
    /^Main line: 4 4 5 5 6 6 7,Move 4: 3 \d$/,
  );

  page = await openPage(context, query);
  await button(page, "Retry my mistakes").click();
  await says(page, "#status", "Move 4 was a mistake. O to move and win.");
  await press(page, "1");
  await says(page, "#status", "No, column 1 loses.");
  await press(page, "6");
  await says(page, "#status", "Solved!");
  await button(page, "Close").click();
  await stones(page, 7);
});

test("a puzzle has a link and a hint, and takes any move that keeps the outcome", async (context) => {
  const page = await openPage(context, "?pos=44");
  await page.selectOption("#puzzle-kind", "1");
  await page.click("#puzzle");
  await says(page, "#status", "Puzzle of difficulty 1.");
  const game = await parameter(page, "puzzle");
  await stones(page, game.length);
  await page.goBack();
  await stones(page, 2);

  // Column 3 is the other way to win here, and column 6 is not the fastest end.
  await page.goto(`${site.origin}/?puzzle=4455`);
  await button(page, "Hint").click();
  await says(page, "#lesson", "The game is won in column");
  assert.equal(await page.locator(".cell.hinted").count(), 1);
  await button(page, "Share").click();
  await says(page, "#lesson", `${site.origin}/?puzzle=4455`);
  await button(page, "Hint").click();
  await says(page, "#lesson", /Try column [36]/);
  await press(page, "6");
  await says(page, "#status", "Right. O played column 3.");
  await page.reload();
  await says(page, "#status", "X to move and win.");
  await press(page, "7");
  await says(page, "#status", "Solved!");
  await says(page, "#lesson", "The line, from move 5: ");
});

test("every mistake has its reason, and Why? gives that of a loss", async (context) => {
  const page = await openPage(context, "?pos=451172576575651451216444274326&at=28");
  await page.getByText("O did not block X's threat in column 6").waitFor();
  await page.goto(`${site.origin}/?pos=4455667&machine=first`);
  await button(page, "Why?").click();
  await page.getByText("Column 3 gives X a double threat").waitFor();
  assert.ok(await page.isVisible("#line button"));
  await press(page, "n");
  assert.ok(await page.isHidden("#verdict"));
});

test("a drill explains a mistake, and its position comes back until it is solved", async (context) => {
  const page = await openPage(context, "?pos=44&machine=second&tricky=on");
  await page.click("#drill");
  await says(page, "#status", "You are X: keep the win to the end.");
  await press(page, "1");
  await says(page, "#status", "No, column 1 loses.");
  await says(page, "#lesson", /^O wins with .* The line, from move 4: /);
  await press(page, "4");
  await says(page, "#status", "Right. O played column");
  await button(page, "Analyse").click();
  assert.deepEqual([(await parameter(page)).length, await parameter(page, "machine")], [4, null]);

  await page.goto(`${site.origin}/`);
  await button(page, "Missed (1)").click();
  await says(page, "#status", "Move 3 was a mistake. X to move and win.");
  await press(page, "4");
  await says(page, "#status", "Solved!");
  await button(page, "Close").click();
  await button(page, "Missed (0)").waitFor();
});

test("the machine can be tricky, and puzzles can be of the opening or from here", async (context) => {
  const page = await openPage(context, "?pos=44444156666&values=off");
  await page.check("#tricky");
  await page.selectOption("#machine", "second");
  await stones(page, 12);
  const game = await parameter(page);
  const { column } = json(["batch", "--best", "--tricky"], "44444156666\n");
  assert.equal(game.at(-1), String(column));
  for (const [kind, fits] of [
    ["opening", (puzzle) => puzzle.length <= 12],
    ["here", (puzzle) => puzzle.startsWith(game)],
  ]) {
    await page.selectOption("#puzzle-kind", kind);
    await page.click("#puzzle");
    await says(page, "#status", "Puzzle of difficulty");
    assert.ok(fits(await parameter(page, "puzzle")), page.url());
    await button(page, "Close").click();
  }
});

test("keys in a menu make no move, and a double tap makes one", async (context) => {
  const page = await openPage(context, "", { hasTouch: true });
  await page.focus("#machine");
  await press(page, ["ArrowDown", "4", "ArrowDown", "Enter"]);
  assert.deepEqual([await parameter(page), await parameter(page, "machine")], ["", "second"]);
  await page.selectOption("#machine", "");
  await page.locator(".column").nth(3).dblclick();
  const { x, y } = await page.locator(".cells").nth(1).boundingBox();
  await Promise.all([1, 2].map(() => page.touchscreen.tap(x + 9, y + 9)));
  assert.equal(await parameter(page), "42");
});

test("a link that cannot be read stays as it is", async (context) => {
  const host = await hostFor(context, { "/lib/notation.wasm": "/missing" });
  const record = "1. d1 d2 2. e1 c1";
  const page = await visitShared(
    context,
    `${host.origin}/?${new URLSearchParams({ pos: record })}`,
  );
  await problem(page, /The link was not read: Could not load notation/);
  assert.equal(await parameter(page), record);
  host.files = {};
  await button(page, "Try again").click();
  await stones(page, 4);
});

test("a pasted link to the page keeps its table and its place", async (context) => {
  const host = await hostFor(context, { "/t.c4t": tables.EXACT_4X4 });
  const page = await visitShared(context, `${host.origin}/`);
  await values(page);
  await paste(page, `${host.origin}/?pos=1234&at=2&table=t.c4t`);
  await stones(page, 2);
  assert.deepEqual([(await values(page)).length, await parameter(page)], [4, "1234"]);
});

test("Load while the page loads stays on the page", async (context) => {
  const page = await visit(context, browser, "about:blank");
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/c4-7x6.wasm", (route) => held.then(() => route.continue()));
  await page.goto(`${site.origin}/?pos=44`);
  await page.fill("#text", "123");
  await page.click("#load");
  assert.equal(await parameter(page), "44");
  release();
  await stones(page, 3);
  await press(page, "u");
  assert.equal(await parameter(page), "44");
});

test("a damaged download is fetched again", async (context) => {
  const host = await hostFor(context, { "/t.c4t": tables.damaged(tables.EXACT_4X4, 1) });
  host.onTable = ignoreRanges;
  const page = await visitShared(context, `${host.origin}/?table=t.c4t`);
  await problem(page, /damaged/);
  host.files = { "/t.c4t": tables.EXACT_4X4 };
  await button(page, "Try again").click();
  assert.deepEqual(await values(page), Array(4).fill("★draw"));
});
