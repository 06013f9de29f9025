// The browser and the host of the site that the tests share.

import { after } from "node:test";
import { launch, visit } from "./browser.js";
import { Host } from "./host.js";

export const browser = await launch();
export const site = await Host.start();

// A new page costs more than most tests, so they take turns in this one.
const shared = await browser.newPage({ reducedMotion: "reduce" });
const errors = [];
shared.on("pageerror", (error) => errors.push(error));
after(async () => {
  await browser.close();
  site.close();
});

/** Goes to an address. An uncaught error there fails the test. */
export async function visitShared(context, address) {
  context.after(async () => {
    // The next visit to the same address must not find this game.
    await shared.evaluate(() => {
      history.replaceState(null, "");
      localStorage.clear();
    });
    if (errors.length > 0) throw errors.splice(0)[0];
  });
  await shared.goto(address);
  return shared;
}

/** Opens the page, and waits for its board. With Playwright's `options` it gets a window of its own. */
export async function openPage(context, query = "", options = undefined) {
  const address = `${site.origin}/${query}`;
  const page = await (options
    ? visit(context, browser, address, options)
    : visitShared(context, address));
  await page.waitForSelector(".cell");
  return page;
}
