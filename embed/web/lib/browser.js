// The package in a browser or a worker.

/** @import { OpenOptions } from "./open.js" */
import { loadWasm } from "./load.js";
import { open } from "./open.js";
import { Parser } from "./parser.js";
import { httpSource } from "./sources/http.js";

export { C4Error } from "./error.js";
export * from "./types.js";

/**
 * Opens a solver. With no options it answers for 7x6, from the opening table and by search.
 * @param {OpenOptions} [options]
 */
export async function openSolver(options = {}) {
  const [wasm, parser] = await Promise.all([
    loadWasm("c4"),
    loadWasm("notation").then(Parser.start),
  ]);
  return open({ wasm, parser, openSource: httpSource }, options);
}
