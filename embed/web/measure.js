// Counts the bytes that the built site takes from its host in Chromium, headers included, with no
// compression and no cache. Every position is analysed in full: columns, review and best line.
// usage: node measure.js [TABLE [GAMES]]

import { resolve } from "node:path";
import { analysed, launch, values } from "./test/support/browser.js";
import { seeded } from "./test/support/random.js";
import { Host } from "./test/support/host.js";

const [table, games = 5] = process.argv.slice(2);
/** The share of the moves that are random and not best, in each kind of game. */
const ERRORS = [0, 0.2, 1];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const browser = await launch();

/** Plays a game in a fresh page. */
async function play(errors, random) {
  const host = await Host.start(table ? { "/named.c4t": resolve(table) } : {});
  const page = await browser.newPage();
  await page.goto(`${host.origin}/${table ? "?table=named.c4t" : ""}`);
  await values(page);
  const first = host.sent;
  const moves = [];
  for (let sent = first; ; sent = host.sent) {
    const wanted = random() < errors ? /win|draw|loss/ : /★/;
    const open = (await values(page)).flatMap((text, column) =>
      wanted.test(text) ? [column] : [],
    );
    if (open.length === 0) break;
    // The first move also pays for the best line of the empty board.
    await analysed(page);
    await page
      .locator(".column")
      .nth(open[Math.floor(random() * open.length)])
      .click();
    await analysed(page);
    moves.push(host.sent - sent);
  }
  await page.close();
  host.close();
  return { first, moves };
}

for (const errors of ERRORS) {
  const random = seeded(2024);
  const results = [];
  for (let game = 0; game < games; game++) results.push(await play(errors, random));
  const mean = (bytes) => bytes.reduce((sum, each) => sum + each) / bytes.length;
  const all = results.flatMap(({ moves }) => moves);
  console.log(
    `${errors * 100}% random moves, ${all.length} moves in ${games} games:`,
    `first answer ${kilobytes(Math.max(...results.map(({ first }) => first)))},`,
    `mean ${kilobytes(mean(all))} a move,`,
    `worst game ${kilobytes(Math.max(...results.map(({ moves }) => mean(moves))))} a move,`,
    `worst move ${kilobytes(Math.max(...all))}`,
  );
}
await browser.close();
