// The package in Node.js, where a table may also be a file.

/** @import { OpenOptions, Platform } from "./open.js" */
import { readFile } from "node:fs/promises";
import { C4Error } from "./error.js";
import { wasmAddress, weightsAddress } from "./load.js";
import { open } from "./open.js";
import { Parser } from "./parser.js";
import { fileSource } from "./sources/file.js";
import { httpSource } from "./sources/http.js";

export { C4Error } from "./error.js";
export * from "./types.js";

/** @type {Promise<WebAssembly.Module[]> | undefined} */
let compiled;

/** @param {"c4" | "notation"} name */
async function compile(name) {
  try {
    return await WebAssembly.compile(await readFile(wasmAddress(name)));
  } catch (cause) {
    // The next call tries again.
    compiled = undefined;
    throw missing(`${name}.wasm`, cause);
  }
}

/** @type {Platform["readWeights"]} */
function readWeights() {
  return readFile(weightsAddress()).catch((cause) => Promise.reject(missing("weights.c4n", cause)));
}

/** @type {(file: string, cause: unknown) => C4Error} */
function missing(file, cause) {
  const remedy = "A bundler must copy the package's files, or leave the package external.";
  return new C4Error("read", `Could not load ${file}. ${remedy}`, { cause });
}

/** @type {Platform["openSource"]} */
function openSource(place, options) {
  if (/^https?:/i.test(String(place))) return httpSource(place, options);
  return fileSource(/^file:/i.test(String(place)) ? new URL(place) : place);
}

/**
 * Opens a solver. With no options it answers for 7x6, from the opening table and by search.
 * @param {OpenOptions} [options]
 */
export async function openSolver(options = {}) {
  compiled ??= Promise.all([compile("c4"), compile("notation")]);
  const [wasm, notation] = await compiled;
  return open({ wasm, parser: await Parser.start(notation), openSource, readWeights }, options);
}
