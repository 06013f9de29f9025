// The page's main paths in Firefox, which is $FIREFOX or else the one on the PATH.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { site } from "./support/shared.js";

test("Firefox shows values, keeps variations, names the losing move and sets a puzzle", async (context) => {
  const which = () =>
    execSync("command -v firefox-esr || command -v firefox", { encoding: "utf8" });
  const executablePath = process.env.FIREFOX ?? which().trim();
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath });
  context.after(() => firefox.close());
  const page = await firefox.newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  const has = (selector, text) => document.querySelector(selector)?.textContent.includes(text);
  const says = (selector, text) => page.waitForFunction(has, {}, selector, text);

  await page.goto(`${site.origin}/?pos=1.+d1+d2+2.+e1+c1`);
  await says("#status", "O wins on move 40");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("5667");
  await says("#decided", "O lost the game on move 4");
  await page.reload();
  await says("#lines", "Move 4: 5 6 6 7");
  await page.click("#new");
  await page.evaluate(() => history.back());
  await says("#status", "X won on move 7");

  await page.focus("#machine");
  for (const key of ["ArrowDown", "ArrowDown", "Tab"]) await page.keyboard.press(key);
  await page.waitForFunction(() => /^\?pos=4455667.*machine=second/.test(location.search));
  await page.click("#puzzle");
  await says("#status", "Puzzle of difficulty");
  assert.deepEqual(errors, []);
});
