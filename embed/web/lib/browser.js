// The package in a browser or a worker.

/** @import { OpenOptions, Platform } from "./open.js" */
import { fetchWasm, fetchWeights, wasmAddress, weightsAddress } from "./load.js";
import { open } from "./open.js";
import { Parser } from "./parser.js";
import { httpSource } from "./sources/http.js";

export { C4Error } from "./error.js";
export * from "./types.js";

/**
 * Where one of the package's own files is served. The dev server of Vite 7 moves a package's scripts
 * into its cache and leaves the other files behind, in the package's folder beside that cache.
 * @param {URL} address Beside the script.
 */
function served(address) {
  const inCache = "/node_modules/.vite/deps/";
  if (!import.meta.url.includes(inCache)) return address;
  return new URL(address.href.replace(inCache, "/node_modules/c4-tablebase/dist/"));
}

/**
 * Opens a solver. With no options it answers for 7x6, from the opening table and by search.
 * @param {OpenOptions} [options]
 */
export async function openSolver(options = {}) {
  // `open` refuses a time-out that is no number, once the modules are there.
  const timeout = Number(options?.timeout) >= 0 ? options.timeout : undefined;
  const load = (/** @type {"c4" | "notation"} */ name) =>
    fetchWasm(name, served(wasmAddress(name)), timeout);
  const [wasm, parser] = await Promise.all([load("c4"), load("notation").then(Parser.start)]);
  /** @type {Platform["openSource"]} */
  const openSource = (place, how) => httpSource(place instanceof URL ? served(place) : place, how);
  /** @type {Platform["readWeights"]} */
  const readWeights = (isRetry) => fetchWeights(isRetry, served(weightsAddress()), timeout);
  return open({ wasm, parser, openSource, readWeights }, options);
}
