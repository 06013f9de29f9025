// What was released keeps working: engine.js with its module and worker, and the page's addresses.
// These tests stand for other people's programs, so a change must not need to edit them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { parameter, problem, stones, values, visit } from "./support/browser.js";
import { hostFor, ignoreRanges } from "./support/host.js";
import { browser, openPage } from "./support/shared.js";

test("a program on engine.js gets the same answers", async (context) => {
  const page = await openPage(context);
  const answers = await page.evaluate(async () => {
    const { download, loadEngine, ...constants } = await import("./engine.js");
    const engine = await loadEngine();
    const open = (table) => {
      const pages = Math.ceil((engine.arena_len() + table.byteLength) / 65536);
      const arena = engine.memory.grow(pages) * 65536;
      new Uint8Array(engine.memory.buffer).set(new Uint8Array(table), arena + engine.arena_len());
      return engine.open_table(arena, table.byteLength);
    };
    const play = (game) => {
      const sides = [0n, 0n];
      [...game].forEach((column, ply) => {
        sides[ply % 2] |= engine.bit(column - 1, engine.landing(...sides, column - 1));
      });
      return sides;
    };
    const table = await download("opening-7x6.c4t");
    const solver = open(table);
    const spoilt = new DataView(table.slice(0));
    const block = Number(spoilt.getBigUint64(96 + 32, true));
    spoilt.setUint8(block, spoilt.getUint8(block) ^ 1);
    const damaged = open(spoilt.buffer);
    const columns = [0, 1, 2, 3, 4, 5, 6];
    return {
      constants,
      bit: engine.bit(2, 3),
      landings: [3, 0, 7].map((column) => engine.landing(...play("444444"), column)),
      winners: ["121212", "1212121", "71212121"].map((game) => engine.winner(...play(game))),
      pending: engine.value(solver, ...play("226744515337"), 0, 1),
      illegal: engine.value(solver, ...play("444444"), 3, 1),
      values: columns.map((column) => engine.value(solver, ...play("226744515337"), column, 1e9)),
      cutOff: open(table.slice(0, 1000)),
      damaged: Math.min(...columns.map((column) => engine.value(damaged, 0n, 0n, column, 1))),
      missing: await download("none").catch((error) => error.message),
    };
  });
  assert.deepEqual(answers, {
    constants: { WIDTH: 7, HEIGHT: 6, ILLEGAL: -1, PENDING: -2, DAMAGED: -3 },
    bit: 1n << 17n,
    landings: [-1, 0, -1],
    winners: [0, 1, 2],
    pending: -2,
    illegal: -1,
    values: [120, 121, 120, 70, 78, 112, 121],
    cutOff: 0,
    damaged: -3,
    missing: "Could not load none. Reload the page to try again.",
  });
});

test("worker.js answers a question", async (context) => {
  const page = await openPage(context);
  const answer = await page.evaluate(() => {
    const worker = new Worker("worker.js", { type: "module" });
    worker.postMessage({ id: 7, stones: [0n, 0n] });
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  });
  assert.equal(answer.id, 7);
  assert.deepEqual(answer.values.slice(2, 4), [
    { outcome: "draw", plies: 42 },
    { outcome: "win", plies: 41 },
  ]);
});

test("links open the same game, on a host without ranges", async (context) => {
  const host = Object.assign(await hostFor(context), { onTable: ignoreRanges });
  const page = await visit(context, browser, `${host.origin}/index.html?pos=4453`);
  assert.match(String(await values(page)), /★loss in 36/);
  for (const link of ["4,4,5,3", "4+4+5+3", "445+3", "ddEC", "4,D,5,c"]) {
    await page.goto(`${host.origin}/?pos=${link}`);
    await stones(page, 4);
    assert.equal(await parameter(page), "4453");
  }
  await page.goto(`${host.origin}/?pos=44&machine=first`);
  await stones(page, 3);
  assert.equal(new URL(page.url()).search, "?pos=444&machine=first");
});

test("a bad link is explained, and played up to its fault", async (context) => {
  for (const link of ["4,D,0", "448", "44%3Cb%3E"]) {
    const page = await openPage(context, `?pos=${link}`);
    await problem(page, /move 3/i);
    assert.equal(await parameter(page), "44");
  }
});
