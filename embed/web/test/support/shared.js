// The browser and the host of the site that the tests share.

import { after } from "node:test";
import { launch, visit } from "./browser.js";
import { Host } from "./host.js";

export const browser = await launch();
export const site = await Host.start();
after(async () => {
  await browser.close();
  site.close();
});

/** Opens the page, and waits for its board. */
export async function openPage(context, query = "", options = {}) {
  const page = await visit(context, browser, `${site.origin}/${query}`, options);
  await page.waitForSelector(".cell");
  return page;
}
