// The page's main paths in WebKitGTK. Its WebDriver needs a display, which xvfb-run lends.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../serve.js";
import { site } from "./support/shared.js";

/** Asks until the answer is true, and gives it. */
async function until(ask, what) {
  for (let tries = 0; tries < 1200; tries++) {
    const answer = await ask().catch(() => null);
    if (answer) return answer;
    await sleep(100);
  }
  assert.fail(`never: ${what}`);
}

/** Starts a browser, and gives a function that sends it a WebDriver command. */
async function startWebKit(context) {
  const { server, origin } = await listen(() => {});
  await new Promise((resolve) => server.close(resolve));
  const args = ["--auto-servernum", "WebKitWebDriver", `--port=${new URL(origin).port}`];
  const driver = spawn("xvfb-run", args, { detached: true, stdio: "ignore" });
  await new Promise((resolve, reject) => driver.on("spawn", resolve).on("error", reject));
  context.after(() => process.kill(-driver.pid));
  const post = async (path, body) => {
    const response = await fetch(`${origin}${path}`, {
      method: "POST",
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  await until(() => fetch(`${origin}/status`), "WebKitWebDriver listens");
  const { sessionId } = await post("/session", { capabilities: {} });
  return (command, body = {}) => post(`/session/${sessionId}/${command}`, body);
}

test("WebKit shows values, keeps games, sets a drill and estimates a large board", async (context) => {
  const send = await startWebKit(context);
  const script = "return document.querySelector(arguments[0]).textContent.includes(arguments[1])";
  const says = (...args) => until(() => send("execute/sync", { script, args }), args);
  const click = async (value) => {
    const [id] = Object.values(await send("element", { using: "css selector", value }));
    await send(`element/${id}/click`);
  };
  const drop = (column) => click(`.column:nth-child(${column})`);

  await send("url", { url: `${site.origin}/?pos=1.+d1+d2+2.+e1+c1` });
  await says("#status", "O wins on move 40");
  await click("#undo");
  for (const column of [5, 6, 1, 7]) await drop(column);
  await says("#decided", "lost the game");
  await send("refresh");
  await says("#lines", "Move 4: 5 6 1 7");
  await click("#new");
  await send("back");
  await says("#status", "X won on move 7");

  await click("#start");
  await click("#drill");
  await says("#status", "keep the win");
  await drop(1);
  await says("#lesson", "O wins");
  await send("url", { url: `${site.origin}/?board=9x7&pos=55` });
  await says("#status", "Not proven: X has about");
});
