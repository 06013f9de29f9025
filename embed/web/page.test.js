// Drives the built site in headless Chromium: the one on the PATH, or else $CHROMIUM.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const SITE = new URL("../../target/site/", import.meta.url);
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const server = createServer(async (request, response) => {
  const name = new URL(request.url, SITE).pathname.split("/").pop() || "index.html";
  const body = await readFile(new URL(name, SITE)).catch(() => null);
  const type = TYPES[extname(name)] ?? "application/octet-stream";
  response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.close();
});

/** Opens the page; `table` answers the request for the table in the server's place. */
async function visit(query, { viewport, table } = {}) {
  const context = await browser.newContext({ viewport });
  if (table) await context.route("**/*.c4t", (route) => route.fulfill(table));
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/${query}`);
  await page.waitForSelector(".cell");
  return page;
}

/** The texts above the columns, once all are known. */
async function values(page) {
  await page.waitForSelector('#board[aria-busy="false"]');
  return (await page.locator(".value").allTextContents()).map((text) => text.replace("\n", " "));
}

const moves = (page) => page.evaluate(() => new URLSearchParams(location.search).get("pos"));

test("the empty board is won in the centre on move 41", async () => {
  const page = await visit("");
  const left = ["loss in 40", "loss in 42", "draw"];
  assert.deepEqual(await values(page), [...left, "★win in 41", ...left.toReversed()]);
  assert.match(await page.textContent("#status"), /X wins on move 41/);
});

test("a position past the table is searched, in a worker", async () => {
  // The scores -1 0 -1 7 6 -2 0, on which two independent solvers agree.
  const page = await visit("?pos=226744515337");
  const truth = ["loss in 30", "draw", "loss in 30", "★win in 17", "win in 19", "loss in 28", "draw"];
  assert.deepEqual(await values(page), truth);
  assert.equal(page.workers().length, 1);
});

test("clicks, keys and undo change the game and its address", async () => {
  const page = await visit("");
  await page.locator(".column").nth(3).click();
  for (const key of ["4", "ArrowRight", "Enter", "3", "1", "u", "8"]) await page.keyboard.press(key);
  assert.equal(await moves(page), "4453");
  await page.reload();
  await values(page);
  assert.match(await page.locator(".column").nth(3).getAttribute("aria-label"), /^Column 4, X O:/);
  await page.click("#undo");
  assert.equal(await moves(page), "445");
  await page.keyboard.press("n");
  assert.equal(await moves(page), "");
});

test("a full column and a finished game take no stone", async () => {
  const page = await visit("?pos=444444");
  assert.equal((await values(page))[3], "full");
  for (const key of "412121213") await page.keyboard.press(key);
  assert.equal(await moves(page), "4444441212121");
  assert.equal(await page.textContent("#status"), "Game over: X won on move 13.");
});

test("the machine beats the best defence on move 41", async () => {
  const page = await visit("");
  await page.selectOption("#machine", "first");
  for (let stones = 1; stones < 41; stones += 2) {
    await page.waitForFunction((n) => document.querySelectorAll(".cell.first").length * 2 > n, stones);
    const best = (await values(page)).findIndex((text) => text.startsWith("★"));
    await page.keyboard.press(String(best + 1));
  }
  await page.getByText("Game over: X won on move 41.").waitFor();
  await page.click("#undo");
  assert.equal((await moves(page)).length, 39);
});

test("a bad link is explained, and played up to its fault", async () => {
  for (const link of ["4,D,0", "448", "44%3Cb%3E"]) {
    const page = await visit(`?pos=${link}`);
    assert.match(await page.textContent("#problem"), /^Move 3 of the link/);
    assert.equal(await moves(page), "44");
  }
});

test("a missing, cut-off or damaged table gives a message and no values", async () => {
  const whole = await readFile(new URL("opening-7x6.c4t", SITE));
  const flipped = Buffer.from(whole);
  // The header's entry for ply 1 points at a block that the empty board needs.
  flipped[Number(whole.readBigUInt64LE(96 + 32))] ^= 1;
  for (const [table, message] of [
    [{ status: 404 }, /Could not load opening-7x6/],
    [{ body: whole.subarray(0, 100_000) }, /cut off or damaged/],
    [{ body: flipped }, /cut off or damaged/],
  ]) {
    const page = await visit("", { table });
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
    assert.deepEqual(await page.locator(".value").allTextContents(), Array(7).fill("…"));
  }
});

test("the board and the controls fit a small phone", async () => {
  const page = await visit("?pos=4453", { viewport: { width: 320, height: 568 } });
  await values(page);
  const overflowing = (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length;
  assert.equal(await page.locator("html, .value").evaluateAll(overflowing), 0);
  const { y, height } = await page.locator("#undo").boundingBox();
  assert.ok(y + height <= 568);
});
