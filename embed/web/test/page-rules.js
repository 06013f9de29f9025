// The page on other boards and under other rules.

import assert from "node:assert/strict";
import { test } from "node:test";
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
import { hostFor } from "./support/host.js";
import { builtTable } from "./support/program.js";
import { openPage, visitShared } from "./support/shared.js";

const BOARD = "4x4-connect3-cylinder-misere";

test("a link names the board, which the page states and keeps", async (context) => {
  const page = await openPage(context, `?board=${BOARD}&pos=12`);
  assert.equal(
    await page.textContent("#rules"),
    "4x4, misère: whoever completes a line of 3 loses. Lines run on from column 4 into column 1.",
  );
  const shown = (await values(page)).map((label) => /win|draw|loss/.exec(label)[0]);
  assert.deepEqual(shown, ["loss", "loss", "loss", "loss"]);
  assert.match(await page.textContent("#status"), /wins, as [XO] completes a line on move \d+/);
  await press(page, "121");
  await page.getByText("Game over: O won, as X completed a line on move 5.").waitFor();
  assert.equal(await page.locator(".four.first").count(), 3);
  await analysed(page);
  assert.equal((await texts(page, "#moves b")).join(""), "12121");
  await press(page, "n");
  assert.equal(new URL(page.url()).search, `?pos=&board=${BOARD}`);

  await page.selectOption("#size", "");
  await page.locator("#board-name").clear();
  await page.locator("#board-name").pressSequentially("5x4-connect3\n");
  await page.getByText("5x4: whoever completes a line of 3 wins.").waitFor();
});

test("with no table, only what is proven shows, and the machine owns up to a guess", async (context) => {
  const page = await openPage(context, "?board=7x7-connect5&pos=71717172");
  await page.getByRole("button", { name: /^Column 7.*win in 1/ }).waitFor();
  await press(page, "n");
  await page.getByText("The search has stopped.").waitFor({ timeout: 300_000 });
  const guessed = async () => (await labels(page)).sort();
  assert.deepEqual(await guessed(), [...Array(6).fill("?"), "☆?"]);
  assert.equal(await page.textContent("#status"), "X to move.");
  await page.click("#longer");
  assert.deepEqual(await guessed(), [...Array(6).fill("…"), "☆…"]);

  await page.selectOption("#machine", "first");
  await stones(page, 1);
  assert.match(await page.textContent("#status"), /^X played column \d, a guess\. O to move\.$/);
});

test("a table brings its rules, and one of another game is refused", async (context) => {
  const host = await hostFor(context, { "/t.c4t": builtTable(BOARD, "wdl") });
  const page = await visitShared(context, `${host.origin}/?table=t.c4t`);
  assert.equal((await values(page)).length, 4);
  assert.equal(await parameter(page, "board"), BOARD);
  for (const [query, message] of [
    ["table=t.c4t&board=4x4", `t.c4t is a table of ${BOARD}, not of 4x4. Name the board`],
    ["board=11x11", /board is not valid: .*too large/],
  ]) {
    await page.goto(`${host.origin}/?${query}`);
    await problem(page, message);
    assert.equal(await page.locator(".cell, #remedies button").count(), 0);
  }
});

test("a mistake is answered with every column that would have held", async (context) => {
  const page = await openPage(context, "?pos=44551");
  await analysed(page);
  assert.match(
    await page.textContent("#review"),
    /Best was column 3 or 6\. Column 4 or 5 also keeps the win\.$/,
  );
});

test("a large board has estimates from the first move, and only it fetches the weights", async (context) => {
  const host = await hostFor(context, {});
  const hasWeights = () => host.requests.some(({ path }) => path.endsWith("weights.c4n"));
  const page = await visitShared(context, `${host.origin}/?pos=44`);
  await analysed(page);
  assert.ok(!hasWeights());

  await page.goto(`${host.origin}/?board=9x7&pos=1559`);
  await page.getByText(/Not proven: X has about \d+% to win/).waitFor();
  await page.waitForFunction(() => document.querySelectorAll("#graph .estimate").length === 4);
  assert.ok(hasWeights());
  for (const label of await labels(page)) assert.match(label, /^☆?[…?] ~\d\d?%$/);
  assert.equal(await page.textContent("#line-title"), "Expected line, not proven");
  assert.equal((await texts(page, "#moves span"))[0], "(?)");
});

test("a partial review says so, names the deciding move, and can be stopped", async (context) => {
  const page = await openPage(context);
  await page.selectOption("#size", "8x8");
  await says(page, "#rules", "8x8");
  await paste(page, "41414121");
  await says(page, "#decided", "X lost the game on move 7, in column 2.");
  await says(page, "#coverage", /^Searching… Only [1-7] of 8 moves are judged\.$/);
  assert.match(await page.getAttribute("#moves button", "aria-label"), /not judged|doubtful/);
  await button(page, "Stop").click();
  await says(page, "#coverage", /^The search has stopped\. Only/);
});

test("a text for another board is refused, and opens there however long it is", async (context) => {
  const page = await openPage(context, "?pos=44");
  await paste(page, `Rules: misere\n${".......\n".repeat(5)}...X...`);
  await problem(page, /the text is for 7x6-misere/);
  await paste(page, JSON.stringify({ board: "9x7", moves: "559", remark: "x".repeat(20_000) }));
  await button(page, "Open 9x7").click();
  await says(page, "#rules", "9x7");
  await stones(page, 3);
  await page.goBack();
  await page.waitForFunction(() => document.querySelectorAll(".column").length === 7);
  await stones(page, 2);
  await page.goto(`${new URL(page.url()).origin}/?pos=445+3`);
  await problem(page, /the final 3 looks like a score/);
  await stones(page, 0);
});
