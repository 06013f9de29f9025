// Headless Chromium, which is $CHROMIUM or else the one on the PATH, and ways to read the page.

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Opens an address in a page that goes when the test ends. An uncaught error fails the test. */
export async function visit(context, browser, address, options = {}) {
  const page = await browser.newPage({ reducedMotion: "reduce", ...options });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  context.after(async () => {
    await page.close();
    if (errors.length > 0) throw errors[0];
  });
  await page.goto(address);
  return page;
}

export function labels(page) {
  return page
    .locator(".value")
    .evaluateAll((all) => all.map((label) => label.textContent.replace("\n", " ")));
}

/** The texts above the columns, once all are known. */
export async function values(page) {
  await page.waitForSelector('#board[aria-busy="false"]');
  return labels(page);
}

/** Waits until the review and the best line are known too. */
export function analysed(page) {
  return page.waitForSelector('#line[aria-busy="false"]', { state: "attached" });
}

export function parameter(page, name = "pos") {
  return page.evaluate((name) => new URLSearchParams(location.search).get(name), name);
}

export function stones(page, count) {
  const has = (count) => document.querySelectorAll(".cell:is(.first, .second)").length === count;
  return page.waitForFunction(has, count);
}

export function problem(page, message) {
  return page.getByRole("alert").filter({ hasText: message }).waitFor();
}

export async function press(page, keys) {
  for (const key of keys) await page.keyboard.press(key);
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export function paste(page, text) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
    document.activeElement.dispatchEvent(event);
  }, text);
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

export function says(page, selector, hasText) {
  return page.locator(selector, { hasText }).waitFor();
}

/** Every line of every game in the page's storage. */
export function storedLines(page) {
  return page.evaluate(() =>
    Object.entries(localStorage).flatMap(([key, value]) =>
      key.includes("/game/") ? JSON.parse(value).text : [],
    ),
  );
}
