// Tables in pieces, and hosts that compress or limit their answers.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { values } from "./support/browser.js";
import { randomGame, seeded } from "./support/random.js";
import { hostFor, ignoreRanges } from "./support/host.js";
import { openSolver, solver as whole } from "./support/package.js";
import { inPieces } from "./support/program.js";
import { visitShared } from "./support/shared.js";
import * as tables from "./support/tables.js";

const NO_SEARCH = { budget: 0, distanceBudget: 0 };
const list = inPieces(tables.OPENING, "64KiB");
const names = readdirSync(dirname(list));
const files = Object.fromEntries(names.map((name) => [`/t/${name}`, join(dirname(list), name)]));

test("pieces answer as the whole table, from files and from hosts with or without ranges", async (context) => {
  const random = seeded(26);
  const games = Array.from({ length: 2 }, () => randomGame(whole, random).slice(0, 12)).flat();
  const hosts = [await hostFor(context, files), await hostFor(context, files)];
  hosts[1].onTable = ignoreRanges;
  for (const table of [list, ...hosts.map(({ origin }) => `${origin}/t/list.c4t`)]) {
    const solver = await openSolver({ table, opening: false });
    for (const game of games) {
      assert.equal(await solver.score(game, NO_SEARCH), await whole.score(game));
    }
    solver.close();
  }
  assert.ok(hosts[1].requests.length < names.length);
});

test("a piece that is short or missing is an error", async (context) => {
  const first = Object.keys(files).find((path) => path.includes(".00000."));
  for (const [file, message] of [
    [tables.cutOff(files[first], 9000), /has 9000 bytes/],
    ["/missing", /status 404/],
  ]) {
    const { origin } = await hostFor(context, { ...files, [first]: file });
    await assert.rejects(openSolver({ table: `${origin}/t/list.c4t` }), { message });
  }
});

test("status 429 is waited out, but not for ever", async (context) => {
  const host = await hostFor(context, { "/t.c4t": tables.EXACT_4X4 });
  const limit = (count, wait) => (request, response, serve) =>
    count-- > 0 ? response.writeHead(429, { "retry-after": wait }).end() : serve();
  const open = () => openSolver({ table: `${host.origin}/t.c4t` });
  host.onTable = limit(2, "0");
  assert.equal(await (await open()).score("", NO_SEARCH), 0);
  for (host.onTable of [limit(9, "0"), limit(1, "3600")]) {
    await assert.rejects(open(), { code: "read", message: /429/ });
  }
});

test("ranges of gzipped bytes are not taken for the table's", async (context) => {
  const zipped = gzipSync(readFileSync(tables.SMALL_5X4));
  const host = await hostFor(context);
  host.onTable = ({ headers: { range } }, response) => {
    const headers = { "content-encoding": "gzip" };
    if (!range) return response.writeHead(200, headers).end(zipped);
    const [first, last] = range.match(/\d+/g).map(Number);
    headers["content-range"] = `bytes ${first}-${last}/${zipped.length}`;
    return response.writeHead(206, headers).end(zipped.subarray(first, last + 1));
  };
  assert.equal(await (await openSolver({ table: `${host.origin}/t.c4t` })).score("", NO_SEARCH), 0);
  const page = await visitShared(context, `${host.origin}/?table=t.c4t`);
  assert.equal((await values(page))[2], "★draw");
});
