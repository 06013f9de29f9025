// The npm package of a release under each bundler, and the site of a release. `release/try` runs this
// with the package's file in $C4_PACKAGE and the site's folder in $C4_SITE. It installs the bundlers, and
// so is not among the other tests.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch, values, visit } from "./support/browser.js";
import { hostFor } from "./support/host.js";

const { C4_PACKAGE, C4_SITE } = process.env;
assert.ok(C4_PACKAGE && C4_SITE, "set C4_PACKAGE and C4_SITE, or run release/try web");

const scratch = mkdtempSync(join(tmpdir(), "c4-artefacts-"));
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

// The first score needs the opening table and the parser, and the second a search.
const PROGRAM = `
  import { openSolver } from "c4-tablebase";
  globalThis.scores = openSolver().then(async (solver) => {
    const scores = [await solver.score("1. d1 d2 2. e1 c1"), await solver.score("2267445153374")];
    solver.close();
    console.log(scores.join(" "));
    return scores;
  });`;

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });

/** A user's project with the package and some tools, and no settings for either. */
function projectWith(name, ...tools) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(project, "main.js"), PROGRAM);
  writeFileSync(join(project, "index.html"), '<script type="module" src="/main.js"></script>');
  run(project, "npm", "install", "--silent", "--no-audit", "--no-fund", C4_PACKAGE, ...tools);
  return project;
}

async function scoresAt(context, address) {
  const page = await visit(context, browser, address);
  return (await page.waitForFunction(() => globalThis.scores)).jsonValue();
}

test("the package runs in Node.js, as it is and bundled by webpack", () => {
  const project = projectWith("webpack", "webpack@5", "webpack-cli@6");
  assert.equal(run(project, "node", "main.js"), "-2 -7\n");
  const options = "--mode production --target node --entry ./main.js --output-filename main.cjs";
  run(project, "node_modules/.bin/webpack", ...options.split(" "));
  // Out of the project, so that the bundle cannot fall back on the installed package.
  renameSync(join(project, "dist"), join(scratch, "bundle"));
  rmSync(project, { recursive: true });
  assert.equal(run(scratch, "node", "bundle/main.cjs"), "-2 -7\n");
});

for (const version of [7, 8]) {
  test(`the package runs under Vite ${version}, in its dev server and built`, async (context) => {
    const root = projectWith(`vite-${version}`, `vite@${version}`);
    const vite = await import(pathToFileURL(join(root, "node_modules/vite/dist/node/index.js")));
    const settings = { root, logLevel: "error", server: { host: "127.0.0.1" } };
    const server = await (await vite.createServer(settings)).listen();
    context.after(() => server.close());
    assert.deepEqual(await scoresAt(context, server.resolvedUrls.local[0]), [-2, -7]);

    run(root, "node_modules/.bin/vite", "build", "--logLevel", "error");
    const host = await hostFor(context, {}, join(root, "dist"));
    assert.deepEqual(await scoresAt(context, host.origin), [-2, -7]);
  });
}

test("the site gives the value of each first move", async (context) => {
  const host = await hostFor(context, {}, C4_SITE);
  const labels = await values(await visit(context, browser, host.origin));
  assert.equal(
    labels.map((label) => /win|draw|loss/.exec(label)).join(),
    "loss,loss,draw,win,draw,loss,loss",
  );
});
