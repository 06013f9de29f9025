// What the page says while it waits, and when a host fails it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, problem, says, values, visit } from "./support/browser.js";
import { browser, site } from "./support/shared.js";

/** A page of its own, in which `answer` stands in for the host of the files that match. */
async function openWith(context, files, answer) {
  const page = await visit(context, browser, "about:blank");
  await page.context().route(files, answer);
  await page.goto(site.origin, { waitUntil: "commit" });
  return page;
}

test("a script that does not load is named, with the cause", async (context) => {
  for (const [name, answer, cause] of [
    ["app.js", (route) => route.fulfill({ status: 404 }), "the host answered with status 404"],
    [
      "app.js",
      (route) => route.fulfill({ contentType: "text/html" }),
      "the host sends it as text/html",
    ],
    ["analyst.js", (route) => route.abort(), "the connection failed"],
  ]) {
    const page = await openWith(context, `**/${name}*`, answer);
    await problem(page, `Could not load ${name}: ${cause}`);
    await page.context().unrouteAll();
    await button(page, "Try again").click();
    await says(page, "#status", "X wins on move 41");
  }
});

test("status 503 is waited out, for every kind of file", async (context) => {
  const refusals = new Map();
  const page = await openWith(context, /(app|analyst)\.js|\.wasm|\.c4t/, (route) => {
    const { pathname } = new URL(route.request().url());
    refusals.set(pathname, (refusals.get(pathname) ?? 0) + 1);
    if (refusals.get(pathname) > 2) return route.continue();
    return route.fulfill({ status: 503, headers: { "retry-after": "0" } });
  });
  assert.equal((await values(page))[3], "★win in 41");
  assert.equal(refusals.size, 4);
});

test("a long wait says what it is for", async (context) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const page = await openWith(context, "**/*.c4t", (route) => held.then(() => route.continue()));
  await says(page, "#wait", "Waiting for the host to send the table");
  release();
  await page.waitForSelector("#wait", { state: "hidden" });
});
