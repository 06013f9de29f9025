// The analysis board, as a user works it.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import {
  analysed,
  button,
  labels,
  parameter,
  paste,
  press,
  problem,
  says,
  stones,
  texts,
  values,
} from "./support/browser.js";
import { openPage } from "./support/shared.js";

test("the empty board is won in the centre on move 41", async (context) => {
  const page = await openPage(context);
  const left = ["loss in 40", "loss in 42", "draw"];
  assert.deepEqual(await values(page), [...left, "★win in 41", ...left.toReversed()]);
  assert.match(await page.textContent("#status"), /X wins on move 41/);
  assert.deepEqual(await texts(page, ".number"), [..."1234567"]);
});

test("the best line is searched past the table, and can be played", async (context) => {
  // The scores -1 0 -1 7 6 -2 0, on which two independent solvers agree.
  const page = await openPage(context, "?pos=226744515337");
  const truth = "loss in 30,draw,loss in 30,★win in 17,win in 19,loss in 28,draw";
  assert.equal(String(await values(page)), truth);
  assert.equal(page.workers().length, 1);
  await analysed(page);
  assert.equal(await page.locator("#line button").count(), 17);
  await page.locator("#line button").last().click();
  assert.equal(await page.textContent("#status"), "Game over: X won on move 29.");
  assert.ok((await page.locator(".four.first").count()) >= 4);
});

test("back and forward keep the game, and another move branches from it", async (context) => {
  const page = await openPage(context);
  await page.locator(".column").nth(3).click();
  await press(page, ["4", "5", "3", "8", "ArrowLeft", "ArrowLeft"]);
  await page.reload();
  await stones(page, 2);
  assert.deepEqual(await texts(page, "#moves b"), [..."4453"]);
  for (const [control, count] of [
    ["#forward", 3],
    ["#start", 0],
    ["#back", 0],
    ["#end", 4],
    ["#moves li:nth-child(2) button", 2],
  ]) {
    await page.click(control, { force: true });
    await stones(page, count);
  }
  await press(page, "5");
  assert.deepEqual([await parameter(page), await parameter(page, "at")], ["4453", "3"]);
  await press(page, "1");
  assert.deepEqual([await parameter(page), await parameter(page, "at")], ["4451", null]);
  await page.click("#undo");
  await press(page, "3");
  assert.equal(await parameter(page), "4453");
  await press(page, "nn");
  assert.equal(await parameter(page), "");
  await press(page, "u");
  assert.equal(await parameter(page), "4453");
});

test("the review marks the moves and draws their scores", async (context) => {
  // X's scores after each move: 1, 1, -2, -2, -5.
  const page = await openPage(context, "?pos=44531");
  await analysed(page);
  assert.deepEqual(await texts(page, "#moves span"), ["", "", "??", "", "?!"]);
  const bars = await page
    .locator("#graph .bar")
    .evaluateAll((all) => all.map((bar) => bar.getBBox()).map(({ y, height }) => y || height));
  assert.deepEqual(bars.map(Math.sign), [-1, -1, 1, 1, 1]);
  assert.ok(bars[4] > bars[3] && bars[3] > -bars[0]);
  await page.locator("#graph .bar").nth(2).click();
  await analysed(page);
  assert.equal(
    await page.textContent("#review"),
    "Move 3, by X: a mistake, from a win to a loss. Best was column 4.",
  );

  await press(page, ["ArrowLeft", "4"]);
  await analysed(page);
  assert.deepEqual(await texts(page, "#moves span"), ["", "", ""]);
});

test("a full column and a finished game take no stone", async (context) => {
  const page = await openPage(context, "?pos=444444");
  assert.equal((await values(page))[3], "full");
  await press(page, "412121213");
  assert.equal(await parameter(page), "4444441212121");
  assert.equal(await page.textContent("#status"), "Game over: X won on move 13.");
  assert.equal(await page.locator(".column:first-child .four").count(), 4);
  assert.equal(await page.locator(".four").count(), 4);
});

test("the machine wins as soon as it can, and is undone with the user's move", async (context) => {
  const page = await openPage(context, "?pos=4455&machine=first");
  await stones(page, 5);
  await press(page, "1");
  await page.getByText("Game over: X won on move 7.").waitFor();
  await page.click("#undo");
  assert.equal((await parameter(page)).length, 5);
  // The moves of a link are undone too.
  await press(page, ["Backspace"]);
  assert.equal(await parameter(page), "445");
});

test("the level goes in tenths, and a low one errs", async (context) => {
  const page = await openPage(context, "?machine=first&level=2.55");
  await problem(page, /a level is from 1 to 5, in tenths/);
  await stones(page, 0);
  await page.focus("#level");
  await press(page, ["Home", "ArrowRight", "ArrowRight", "Tab"]);
  assert.deepEqual([await parameter(page, "level"), await parameter(page, "at")], ["1.2", null]);
  await page.reload();
  await page.getByText("Level 1.2").waitFor();
  await stones(page, 1);
  // It takes the centre about one time in five.
  for (let tries = 0; (await parameter(page)) === "4"; tries++) {
    assert.ok(tries < 30);
    await press(page, "n");
    await stones(page, 1);
  }
});

test("against the machine nothing gives the values away, until they are asked for", async (context) => {
  const page = await openPage(context, "?pos=445");
  await analysed(page);
  await page.selectOption("#machine", "second");
  await stones(page, 4);
  assert.deepEqual(await labels(page), Array(7).fill(""));
  assert.doesNotMatch(await page.locator("main").ariaSnapshot(), /\b(wins?|loss|best|mistake)\b/i);
  await page.check("#values");
  assert.match(String(await values(page)), /★loss in 36/);
  assert.equal(await parameter(page, "values"), "on");

  // It waits while the user looks back.
  await press(page, ["ArrowLeft", "1"]);
  await values(page);
  await stones(page, 3);
});

test("any notation or grid can be pasted, and a paste undone", async (context) => {
  const page = await openPage(context, "?pos=7");
  for (const text of ["４４５３", '{"moves": "d1 d2 e1 c1"}']) {
    await paste(page, text);
    await stones(page, 4);
    assert.equal(await parameter(page), "4453");
    await press(page, "u");
    assert.equal(await parameter(page), "7");
  }
  await page.fill("#text", `${". . . . . . .\n".repeat(4)}. . . O . . .\n. . O X X . .`);
  await page.keyboard.press("Enter");
  await stones(page, 4);
  assert.match(await page.getAttribute(".column:nth-child(4)", "aria-label"), /^Column 4, X O/);
  await page.reload();
  await analysed(page);
  assert.match(await page.textContent("#status"), /O wins on move 40/);
  // Nobody played these moves, so they are not judged.
  assert.deepEqual(await texts(page, "#moves .setup span"), ["", "", "", ""]);
  await page.click("#copy");
  assert.match(await page.inputValue("#text"), /\n\. \. O X X \. \.$/);
  assert.doesNotMatch(await page.textContent("#status"), /played/);
});

test("a bad paste changes nothing, and stays text", async (context) => {
  const page = await openPage(context, "?pos=7");
  const elements = () => page.locator(":not(#remedies > button)").count();
  await analysed(page);
  const before = await elements();
  const unreachable = `${".......\n".repeat(4)}...X...\n...O...`;
  for (const text of ["44<b>5</b>", "4".repeat(100_000), unreachable]) {
    await paste(page, text);
    await problem(page, /^The text was not loaded: /);
    assert.equal(await page.inputValue("#text"), text);
    assert.equal(await parameter(page), "7");
    assert.equal(await elements(), before);
    await page.fill("#text", "");
  }
  // Keys that are typed into the field are no commands.
  await press(page, "n4");
  assert.equal(await parameter(page), "7");
});

test("the keyboard reaches the board and the moves, each as one stop", async (context) => {
  const page = await openPage(context, "?pos=44");
  const focus = () => page.evaluate(() => document.activeElement.ariaLabel);
  await press(page, ["Tab", "ArrowRight", "Enter", "ArrowLeft", "ArrowLeft", "Space"]);
  assert.equal(await parameter(page), "4453");
  await analysed(page);
  assert.equal(await focus(), "Column 3, O: loss in 36, best");
  assert.match(await page.textContent("#status"), /^O played column 3\. X to move\./);
  await press(page, ["Tab"]);
  assert.equal(await focus(), "To the start");
  await page.focus('#moves [aria-current="step"]');
  await press(page, ["ArrowLeft"]);
  assert.equal(await focus(), "Move 3, X, column 5: a mistake, from a win to a loss");
});

test("axe finds nothing to hinder a screen reader or weak eyes", async (context) => {
  // A column is named in a sentence, which cannot repeat its stones and its number as they are drawn.
  const rules = { "label-content-name-mismatch": { enabled: false } };
  const page = await openPage(context, "?pos=44551x", {});
  await analysed(page);
  await page.click("#help summary");
  await page.click("#games summary");
  await page.evaluate(axe.source);
  for (const [colorScheme, options] of [
    ["light", { rules }],
    ["dark", { runOnly: "color-contrast" }],
  ]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate((options) => window.axe.run(options), options);
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`);
    assert.deepEqual(found, []);
  }
});

test("the board and the controls fit small screens, upright and on their side", async (context) => {
  const page = await openPage(context, "?pos=2267445153374455", {});
  await analysed(page);
  for (const size of ["320x568", "375x667", "568x320", "667x375", "768x1024", "1280x720"]) {
    const [width, height] = size.split("x").map(Number);
    await page.setViewportSize({ width, height });
    const overflowing = (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth);
    const clipped = page.locator("html, .value, #controls, #moves button");
    assert.deepEqual(await clipped.evaluateAll(overflowing), [], size);
    for (const part of ["#status", "#board", "#controls", "#review"]) {
      const box = await page.locator(part).boundingBox();
      assert.ok(box.y >= 0 && box.y + box.height <= height, `${part} at ${size}`);
    }
  }
});

test("nothing moves on undo and redo, and every target has room for a finger", async (context) => {
  const phone = { viewport: { width: 375, height: 667 }, hasTouch: true };
  const page = await openPage(context, "?pos=4455667&lines=4455667_441", phone);
  await page.click("#games summary");
  await page.click("#help summary");
  const tops = async () => {
    await analysed(page);
    const parts = page.locator("#board, #controls, #settings, #game, #paste");
    return parts.evaluateAll((all) => all.map((part) => part.offsetTop));
  };
  const before = await tops();
  for (const key of "uuuuuuurrrrrrr") {
    await press(page, key);
    assert.deepEqual(await tops(), before);
  }
  const isSmall = (target) => {
    const { width, height } = (target.closest("label") ?? target).getBoundingClientRect();
    return width > 0 && Math.min(width, height) < 43.5;
  };
  for (const target of await page.locator("button, select, input, textarea, summary").all()) {
    assert.ok(!(await target.evaluate(isSmall)), await target.evaluate((own) => own.outerHTML));
  }
  await button(page, "Before move 4").tap();
  await stones(page, 3);
});

test("the focus is never left on nothing", async (context) => {
  const page = await openPage(context, "?pos=4455667&lines=4455667_441");
  const isHeld = () =>
    document.activeElement !== document.body && document.activeElement.checkVisibility();
  for (const name of ["Retry my mistakes", "Close", "Why?", "Delete", "Drill", "Analyse"]) {
    await button(page, name).press("Enter");
    await page.waitForFunction(isHeld);
  }
  await page.fill("#text", "44");
  await page.keyboard.press("Enter");
  await says(page, "#status", "O played column 4");
  await page.waitForFunction(isHeld);
});
