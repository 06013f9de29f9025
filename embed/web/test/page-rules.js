// The page on other boards and under other rules.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  analysed,
  labels,
  parameter,
  press,
  problem,
  stones,
  texts,
  values,
  visit,
} from "./support/browser.js";
import { BruteForce } from "./support/brute-force.js";
import { hostFor } from "./support/host.js";
import { builtTable } from "./support/program.js";
import { browser, openPage } from "./support/shared.js";

const BOARD = "4x4-connect3-cylinder-misere";
const truth = new BruteForce(4, 4, { lineLength: 3, cylinder: true, misere: true });
const outcome = (score) => ["loss", "draw", "win"][Math.sign(score) + 1];

test("a link names the board, which the page states and keeps", async (context) => {
  const page = await openPage(context, `?board=${BOARD}&pos=12`);
  assert.equal(
    await page.textContent("#rules"),
    "4x4, misère: whoever completes a line of 3 loses. Lines run on from column 4 into column 1.",
  );
  const shown = (await values(page)).map((label) => /win|draw|loss/.exec(label)[0]);
  assert.deepEqual(shown, truth.columnScores([0, 1]).map(outcome));
  await press(page, "121");
  await page.reload();
  await page.getByText("Game over: O won, as X completed a line on move 5.").waitFor();
  assert.equal(await page.locator(".four.first").count(), 3);
  await analysed(page);
  assert.equal((await texts(page, "#moves b")).join(""), "12121");
  await press(page, "n");
  assert.equal(new URL(page.url()).search, `?pos=&board=${BOARD}`);

  await page.click("summary");
  await page.locator("#board-name").clear();
  await page.locator("#board-name").pressSequentially("5x4-connect3\n");
  await page.getByText("5x4: whoever completes a line of 3 wins.").waitFor();
});

test("the machine plays misère perfectly, and the status says how it ends", async (context) => {
  const score = Math.max(...truth.columnScores([]));
  const [machine, winner, loser] = score > 0 ? ["first", "X", "O"] : ["second", "O", "X"];
  const page = await openPage(context, `?board=${BOARD}&machine=${machine}&values=on`);
  const moves = async () => [...(await parameter(page))].map((digit) => digit - 1);
  const foretold = new Set();
  for (let count = score > 0 ? 1 : 0; ; count += 2) {
    await stones(page, count);
    const best = (await values(page)).findIndex((label) => label.startsWith("★"));
    const status = await page.textContent("#status");
    foretold.add(
      new RegExp(`${winner} wins, as ${loser} completes a line on move (\\d+)`).exec(status)[1],
    );
    const next = [...(await moves()), best];
    await press(page, String(best + 1));
    if (truth.winner(next)) break;
  }
  const end = await moves();
  assert.deepEqual([truth.winner(end), [...foretold]], [machine, [String(end.length)]]);
});

test("with no table, only what is proven shows, and the machine owns up to a guess", async (context) => {
  const page = await openPage(context, "?board=7x7-connect5&pos=71717172");
  await page.getByRole("button", { name: /^Column 7.*win in 1/ }).waitFor();
  await press(page, "n");
  await page.getByRole("button", { name: "Search longer" }).waitFor({ timeout: 300_000 });
  const guessed = async () => (await labels(page)).sort();
  assert.deepEqual(await guessed(), [...Array(6).fill("?"), "☆?"]);
  assert.equal(await page.textContent("#status"), "X to move.");
  await page.click("#longer");
  assert.deepEqual(await guessed(), [...Array(6).fill("…"), "☆…"]);

  await page.selectOption("#machine", "first");
  await stones(page, 1);
  assert.match(await page.textContent("#status"), /^X played column \d, a guess\. O to move\.$/);
});

test("a board that is too large for a table is played, and its quick wins are proven", async (context) => {
  const page = await openPage(context, "?board=9x7&pos=7766&machine=first&values=on");
  await stones(page, 5);
  assert.match(await parameter(page), /^7766[58]$/);
  await page.getByText("With perfect play, X wins on move 7.").waitFor();
});

test("a table brings its rules, and one of another game is refused", async (context) => {
  const host = await hostFor(context, { "/t.c4t": builtTable(BOARD, "wdl") });
  const page = await visit(context, browser, `${host.origin}/?table=t.c4t`);
  assert.equal((await values(page)).length, 4);
  assert.equal(await parameter(page, "board"), BOARD);
  for (const [query, message] of [
    ["table=t.c4t&board=4x4", `t.c4t is a table of ${BOARD}, not of 4x4. Name the board`],
    ["board=11x11", /board is not valid: .*too large/],
    ["board=7x6-torus", /board is not valid/],
  ]) {
    await page.goto(`${host.origin}/?${query}`);
    await problem(page, message);
    assert.equal(await page.locator(".cell, #remedies button").count(), 0);
  }
});

test("a mistake is answered with every column that would have held", async (context) => {
  const page = await openPage(context, "?board=5x4&pos=212233");
  await analysed(page);
  assert.match(
    await page.textContent("#review"),
    /from a win to a draw\. Best was column 2 or 4\.$/,
  );
  await page.goto(new URL("?pos=44551", page.url()).href);
  await analysed(page);
  assert.match(
    await page.textContent("#review"),
    /Best was column 3 or 6\. Column 4 or 5 also keeps the win\.$/,
  );
});
