// Tables on a host, as the package reads them, and hosts that misbehave.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { randomGame, seeded } from "./support/random.js";
import { editHeaders, hostFor, ignoreRanges } from "./support/host.js";
import { openSolver, searcher } from "./support/package.js";
import { asOutcomes } from "./support/program.js";
import * as tables from "./support/tables.js";

const GIB = 2 ** 30;
const OPENING_BYTES = statSync(tables.OPENING).size;
const NO_SEARCH = { budget: 0, distanceBudget: 0 };
/** Its block is far from the first bytes of the opening table, which opening it fetches. */
const DEEP = "226744515337";

async function hosted(context, path, onTable = null, options = {}) {
  const host = Object.assign(await hostFor(context, { "/t.c4t": path }), { onTable });
  const open = () => openSolver({ table: `${host.origin}/t.c4t`, opening: false, ...options });
  return { host, open };
}

test("look-ups through ranges agree with a search, also across and past 4 GiB", async (context) => {
  const random = seeded(4);
  for (const [table, gap] of [
    [tables.EXACT_4X4, 9 * GIB + 64],
    [tables.EXACT_4X4_FORMAT_4, 4 * GIB - 8192],
  ]) {
    const { host, open } = await hosted(context, tables.stretched(table, gap));
    const solver = await open();
    for (const position of Array.from({ length: 3 }, () => randomGame(solver, random)).flat()) {
      const scores = await solver.columnScores(position, NO_SEARCH);
      assert.deepEqual(scores, await searcher.columnScores(position));
    }
    const starts = host.requests.map(({ range }) => parseInt(range.slice("bytes=".length)));
    assert.ok(Math.max(...starts) > gap + 8192);
  }
});

test("a table of the small layout is bridged without a search", async (context) => {
  const solver = await (await hosted(context, tables.SMALL_5X4)).open();
  const bare = await openSolver({ board: "5x4" });
  const random = seeded(5);
  for (const position of Array.from({ length: 3 }, () => randomGame(solver, random)).flat()) {
    const scores = await solver.columnScores(position, NO_SEARCH);
    assert.deepEqual(scores, await bare.columnScores(position));
    assert.equal(scores[await solver.chooseMove(position)], await bare.score(position));
  }
});

test("the opening table fills in what a named table lacks", async (context) => {
  const path = tables.hollowed(tables.OPENING, 2);
  const alone = await (await hosted(context, path)).open();
  await assert.rejects(alone.score("4453", NO_SEARCH), { code: "budget" });
  const both = await (await hosted(context, path, null, { opening: undefined })).open();
  assert.equal(await both.score("4453", NO_SEARCH), -2);
});

test("no range is fetched twice, even for questions that overlap", async (context) => {
  const { host, open } = await hosted(context, tables.OPENING);
  const solver = await open();
  await Promise.all([solver.columnScores("2267445153"), solver.columnScores("2267445153")]);
  const ranges = host.requests.map(({ range }) => range);
  assert.ok(ranges.length > 2);
  assert.equal(new Set(ranges).size, ranges.length);
});

test("without ranges a small table is downloaded, and a large one refused", async (context) => {
  const reports = [];
  const onProgress = (progress) => reports.push(progress);
  const small = await hosted(context, tables.OPENING, ignoreRanges, { onProgress });
  assert.equal(await (await small.open()).score("4453"), -2);
  assert.equal(reports[0].loaded, 0);
  assert.deepEqual(reports.at(-1), { name: "t.c4t", loaded: OPENING_BYTES, total: OPENING_BYTES });

  const huge = tables.stretched(tables.EXACT_4X4, 5 * GIB);
  const large = await hosted(context, huge, ignoreRanges);
  await assert.rejects(large.open(), { code: "no-ranges", message: /does not serve byte ranges/ });
  assert.ok(large.host.sent < 64 << 20);

  const unsized = editHeaders(() => ({}));
  const onTable = (request, response, serve) =>
    ignoreRanges(request, response, () => unsized(request, response, serve));
  const endless = await hosted(context, huge, onTable, { maxDownload: 1e6 });
  await assert.rejects(endless.open(), { code: "no-ranges" });
});

test("a request that fails is explained, and asking again succeeds", async (context) => {
  const partial = (length) => (request, response) => {
    const range = request.headers.range.slice("bytes=".length);
    response
      .writeHead(206, { "content-range": `bytes ${range}/${OPENING_BYTES}` })
      .end(Buffer.alloc(length));
  };
  const shifted = (request, response, serve) => {
    request.headers.range = "bytes=0-511";
    return serve();
  };
  for (const [onTable, message] of [
    [(request, response) => response.writeHead(503, { "retry-after": "0" }).end(), /status 503/],
    [(request, response) => response.destroy(), /connection failed/],
    [ignoreRanges, /no longer serves ranges/],
    [partial(100), /cut short/],
    [partial(100_000), /more than was asked/],
    [shifted, /another range/],
    [editHeaders(() => ({})), /no Content-Range/],
  ]) {
    const { host, open } = await hosted(context, tables.OPENING);
    const solver = await open();
    host.onTable = onTable;
    await assert.rejects(solver.score(DEEP), { code: "read", message });
    host.onTable = null;
    assert.equal(await solver.score(DEEP), 7);
  }
});

test("a host that falls silent is given up, and a signal need not wait for it", async (context) => {
  const silent = await hosted(context, tables.OPENING, () => {}, { timeout: 50 });
  await assert.rejects(silent.open(), { code: "read", message: /stopped answering/ });

  const { host, open } = await hosted(context, tables.OPENING, null, { timeout: Infinity });
  const solver = await open();
  const stop = new AbortController();
  host.onTable = () => stop.abort();
  await assert.rejects(solver.score(DEEP, { signal: stop.signal }), { name: "AbortError" });
});

test("a damaged block or index gives no value, and is fetched again", async (context) => {
  for (const [ply, part, game, score] of [
    [12, "blocks", DEEP, 7],
    [1, "index", "4", -1],
  ]) {
    const { host, open } = await hosted(context, tables.damaged(tables.OPENING, ply, part));
    const solver = await open();
    await assert.rejects(solver.score(game), { code: "damaged", message: RegExp(`ply ${ply};`) });
    host.files["/t.c4t"] = tables.OPENING;
    assert.equal(await solver.score(game), score);
  }
});

test("a table that is replaced is noticed, whatever the host says of versions", async (context) => {
  const unversioned = editHeaders((headers) => {
    delete headers.etag;
    return headers;
  });
  const sameSize = tables.hollowed(tables.OPENING, 2);
  for (const [replacement, onTable] of [
    [tables.EXACT_4X4, null],
    [tables.stretched(tables.OPENING, 512), unversioned],
    [sameSize, null],
    [sameSize, unversioned],
  ]) {
    const { host, open } = await hosted(context, tables.OPENING, onTable);
    const solver = await open();
    host.files["/t.c4t"] = replacement;
    await assert.rejects(solver.score(DEEP), { code: "changed" });
  }
});

test("mirrors that differ only in their versions are one table", async (context) => {
  let mirror = 0;
  const onTable = editHeaders((headers) => ({ ...headers, etag: `"${mirror++}"` }));
  const solver = await (await hosted(context, tables.OPENING, onTable)).open();
  assert.equal(await solver.score(DEEP), 7);
});

test("the table that holds the score is asked first, whichever was named", async (context) => {
  // Every position after a first move is damaged in the named table, which has only outcomes.
  const path = tables.damaged(asOutcomes(tables.OPENING, 2), 1);
  const solver = await (await hosted(context, path, null, { opening: undefined })).open();
  assert.equal(await solver.score("4"), -1);
});
