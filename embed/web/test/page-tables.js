// The page and its tables: what it fetches, from where, and what it says when that fails.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analysed, labels, press, problem, values } from "./support/browser.js";
import { hostFor } from "./support/host.js";
import { visitShared } from "./support/shared.js";
import * as tables from "./support/tables.js";

const UNKNOWN = Array(7).fill("…");
/** The blocks of its children are far from the first bytes of the opening table. */
const DEEP = "226744515337";

async function open(context, query, files = {}, onTable = null) {
  const host = Object.assign(await hostFor(context, files), { onTable });
  return { host, page: await visitShared(context, `${host.origin}/${query}`) };
}

test("the first answer takes at most 245 kB", async (context) => {
  // The worker goes on to the best line at once, so this host falls silent at the limit.
  const host = await hostFor(context);
  let promised;
  host.onTable = (request, response, serve) => {
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    // A reply's headers take under 300 bytes.
    promised = (promised ?? host.sent) + last - first + 300;
    return promised <= 245_000 && serve();
  };
  await values(await visitShared(context, host.origin));
  assert.ok(host.sent <= 245_000, `${host.sent} bytes`);
});

test("a table brings its own board, and may reach past 4 GiB", async (context) => {
  const files = { "/tables/far.c4t": tables.stretched(tables.SMALL_5X4, 5 * 2 ** 30) };
  const { host, page } = await open(context, "?table=tables/far.c4t", files);
  assert.deepEqual(await values(page), ["loss in 20", "★draw", "★draw", "★draw", "loss in 20"]);
  await press(page, "61212121");
  await page.getByText("Game over: X won on move 7.").waitFor();
  assert.equal(await page.locator(".cell").count(), 20);
  assert.ok(host.requests.some(({ range }) => /^bytes=5\d{9}-/.test(range)));
  assert.ok(host.requests.every(({ path }) => !path.includes("opening")));
});

test("another origin is never asked, by a link or by a redirect", async (context) => {
  const other = await hostFor(context, { "/t.c4t": tables.EXACT_4X4 });
  const host = await hostFor(context, { "/moved.c4t": tables.EXACT_4X4 });
  const link = (table) => visitShared(context, `${host.origin}/?${new URLSearchParams({ table })}`);
  const away = `${other.origin}/t.c4t`;
  const bare = away.slice("http:".length);
  for (const table of [away, bare.replaceAll("/", "\\"), `blob:${host.origin}/t`]) {
    await problem(await link(table), /another site/);
  }

  let location = away;
  host.onTable = (request, response, serve) =>
    request.url === "/t.c4t" ? response.writeHead(302, { location }).end() : serve();
  const page = await link("t.c4t");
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
  await page.getByRole("progressbar", { name: /opening-7x6\.c4t: 3\.0 of 11\.1 MB/ }).waitFor();
  await press(page, "4453");
  assert.deepEqual(await labels(page), UNKNOWN);
  finish();
  assert.match(String(await values(page)), /★loss in 36/);
  assert.ok(await page.isHidden("#download"));
});

test("a table that cannot be opened gives a message and no values", async (context) => {
  for (const [query, files, message] of [
    ["?table=t.c4t", {}, /Could not load t\.c4t: the host answered with status 404/],
    ["", { "/opening-7x6.c4t": tables.EXACT_4X4 }, /of 4x4, not of 7x6/],
    ["", { "/c4-7x6.wasm": tables.EXACT_4X4 }, /Could not load c4-7x6\.wasm/],
  ]) {
    const { page } = await open(context, query, files);
    await problem(page, message);
    await press(page, "4");
    await problem(page, message);
    assert.doesNotMatch(String(await labels(page)), /win|draw|loss/);
  }
});

test("after a damaged block or a new table, the game goes on", async (context) => {
  const path = "/opening-7x6.c4t";
  for (const [fault, message] of [
    [{ files: { [path]: tables.damaged(tables.OPENING, 13) } }, /damaged in ply 13/],
    [{ files: { [path]: tables.stretched(tables.OPENING, 512) } }, /was replaced/],
  ]) {
    const { host, page } = await open(context, `?pos=${DEEP.slice(0, -1)}`);
    await analysed(page);
    Object.assign(host, fault);
    await press(page, DEEP.at(-1));
    await problem(page, message);
    assert.doesNotMatch((await labels(page))[6], /win|draw|loss/);

    Object.assign(host, { files: {} });
    await page.getByRole("button", { name: "Try again" }).click();
    await page.getByText("X to move. With perfect play").waitFor();
    assert.equal((await values(page))[6], "draw");
    assert.ok(await page.isHidden("#problem"));
  }
});
