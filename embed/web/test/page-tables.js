// The page and its tables: what it fetches, from where, and what it says when that fails.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analysed, labels, press, problem, values, visit } from "./support/browser.js";
import { hostFor, ignoreRanges } from "./support/host.js";
import { asOutcomes } from "./support/program.js";
import { browser } from "./support/shared.js";
import * as tables from "./support/tables.js";

const UNKNOWN = Array(7).fill("…");
/** The blocks of its children are far from the first bytes of the opening table. */
const DEEP = "22674451533";

async function open(context, query, files = {}, onTable = null) {
  const host = Object.assign(await hostFor(context, files), { onTable });
  return { host, page: await visit(context, browser, `${host.origin}/${query}`) };
}

test("the first answer takes at most 200 kB", async (context) => {
  // The worker goes on to the best line at once, so this host falls silent at the limit.
  const host = await hostFor(context);
  let promised;
  host.onTable = (request, response, serve) => {
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    // A reply's headers take under 300 bytes.
    promised = (promised ?? host.sent) + last - first + 300;
    return promised <= 200_000 && serve();
  };
  await values(await visit(context, browser, host.origin));
  assert.ok(host.sent <= 200_000, `${host.sent} bytes`);
});

test("a table brings its own board, and may reach past 4 GiB", async (context) => {
  const files = { "/tables/far.c4t": tables.stretched(tables.SMALL_5X4, 5 * 2 ** 30) };
  const { host, page } = await open(context, "?table=tables/far.c4t", files);
  assert.deepEqual(await values(page), ["loss in 20", "★draw", "★draw", "★draw", "loss in 20"]);
  await press(page, "61212121");
  await page.reload();
  await page.getByText("Game over: X won on move 7.").waitFor();
  assert.equal(await page.locator(".cell").count(), 20);
  assert.ok(host.requests.some(({ range }) => /^bytes=5\d{9}-/.test(range)));
  assert.ok(host.requests.every(({ path }) => !path.includes("opening")));
});

test("the table that holds the score is asked first, whichever was named", async (context) => {
  // Every position after a first move is damaged in the named table, which has only outcomes.
  const files = { "/t.c4t": tables.damaged(asOutcomes(tables.OPENING, 2), 1) };
  const { page } = await open(context, "?table=t.c4t", files);
  assert.equal((await values(page))[3], "★win in 41");
});

test("another origin is never asked, by a link or by a redirect", async (context) => {
  const other = await hostFor(context, { "/t.c4t": tables.EXACT_4X4 });
  const { host, page } = await open(context, "", { "/moved.c4t": tables.EXACT_4X4 });
  const link = (table) => page.goto(`${host.origin}/?${new URLSearchParams({ table })}`);
  const away = `${other.origin}/t.c4t`;
  const bare = away.slice("http:".length);
  for (const table of [away, bare, bare.replaceAll("/", "\\"), "data:,", `blob:${host.origin}/t`]) {
    await link(table);
    await problem(page, /another site/);
  }

  let location = away;
  host.onTable = (request, response, serve) =>
    request.url === "/t.c4t" ? response.writeHead(302, { location }).end() : serve();
  await link("t.c4t");
  await problem(page, /redirects to another site/);
  assert.deepEqual(other.requests, []);

  location = "/moved.c4t";
  await page.getByRole("button", { name: "Try again" }).click();
  assert.equal((await values(page)).length, 4);
});

test("without ranges the download shows its progress, and moves can be made", async (context) => {
  const table = readFileSync(tables.OPENING);
  let finish;
  const { page } = await open(context, "", {}, (request, response) => {
    response.writeHead(200, { "content-length": table.length }).write(table.subarray(0, 3e6));
    finish = () => response.end(table.subarray(3e6));
  });
  await page.getByRole("progressbar", { name: /opening-7x6\.c4t: 3\.0 of 7\.3 MB/ }).waitFor();
  await press(page, "4453");
  assert.deepEqual(await labels(page), UNKNOWN);
  finish();
  assert.match(String(await values(page)), /★loss in 36/);
  assert.ok(await page.isHidden("#download"));
});

test("a table that cannot be opened gives a message and no values", async (context) => {
  const huge = tables.stretched(tables.OPENING, 2 ** 30);
  for (const [query, files, onTable, message] of [
    ["?table=t.c4t", { "/t.c4t": huge }, ignoreRanges, /does not serve byte ranges/],
    ["?table=t.c4t", {}, null, /Could not load t\.c4t: the host answered with status 404/],
    ["?table=index.html", {}, null, /not a c4 table/],
    ["", { "/opening-7x6.c4t": tables.cutOff(tables.OPENING, 100_000) }, null, /cut off/],
    ["", { "/opening-7x6.c4t": tables.EXACT_4X4 }, null, /of 4x4, not of 7x6/],
    ["", { "/c4-7x6.wasm": tables.EXACT_4X4 }, null, /Could not load c4-7x6\.wasm/],
  ]) {
    const { page } = await open(context, query, files, onTable);
    await problem(page, message);
    await press(page, "4");
    await problem(page, message);
    assert.doesNotMatch(String(await labels(page)), /win|draw|loss/);
  }
});

test("after a failed request, a damaged block or a new table, the game goes on", async (context) => {
  const path = "/opening-7x6.c4t";
  const refuse = (request, response) => response.writeHead(500).end();
  for (const [fault, message] of [
    [{ onTable: refuse }, /status 500/],
    [{ files: { [path]: tables.damaged(tables.OPENING, 12) } }, /damaged in ply 12/],
    [{ files: { [path]: tables.stretched(tables.OPENING, 512) } }, /was replaced/],
  ]) {
    const { host, page } = await open(context, `?pos=${DEEP.slice(0, -1)}`);
    await analysed(page);
    Object.assign(host, fault);
    await press(page, DEEP.at(-1));
    await problem(page, message);
    assert.doesNotMatch((await labels(page))[6], /win|draw|loss/);

    Object.assign(host, { onTable: null, files: {} });
    await page.getByRole("button", { name: "Try again" }).click();
    await page.getByText("O to move. With perfect play").waitFor();
    await analysed(page);
    assert.equal((await values(page))[6], "loss in 18");
    assert.ok(await page.isHidden("#problem"));
  }
});
