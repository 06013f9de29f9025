// Fetches the WebAssembly modules and the weights in a browser.

import { C4Error } from "./error.js";
import { patiently } from "./patience.js";

/** A timer that is set for longer than this fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** The names of the files that have failed to load. The browser may have cached the bad answer. */
const failed = new Set();

/**
 * @param {"c4" | "notation"} name
 * @returns {URL}
 */
export function wasmAddress(name) {
  // Bundlers look for this form of address, and copy the file.
  const addresses = {
    c4: new URL("./c4.wasm", import.meta.url),
    notation: new URL("./notation.wasm", import.meta.url),
  };
  return addresses[name];
}

/**
 * @param {"c4" | "notation"} name
 * @returns {Promise<object>} A `WebAssembly.Module`.
 */
export function loadWasm(name) {
  return fetchWasm(name, wasmAddress(name));
}

/** @returns {URL} */
export function weightsAddress() {
  return new URL("./weights.c4n", import.meta.url);
}

/**
 * @param {boolean} isRetry Whether the last answer was bad.
 * @param {URL} [address]
 * @param {number} [timeout]
 * @returns {Promise<Uint8Array>}
 */
export function fetchWeights(isRetry, address = weightsAddress(), timeout = undefined) {
  if (isRetry) failed.add("weights.c4n");
  return fetchFile("weights.c4n", address, timeout, (bytes) => new Uint8Array(bytes));
}

/**
 * @param {string} name
 * @param {URL} address
 * @param {number} [timeout]
 * @returns {Promise<object>} A `WebAssembly.Module`.
 */
export function fetchWasm(name, address, timeout) {
  return fetchFile(`${name}.wasm`, address, timeout, WebAssembly.compile);
}

/**
 * After a failure it may be called again, and then asks the host anew.
 * @template T
 * @param {string} name
 * @param {URL} address
 * @param {number | undefined} timeout The milliseconds that the host may stay silent.
 * @param {(bytes: ArrayBuffer) => T | Promise<T>} take
 * @returns {Promise<T>}
 */
async function fetchFile(name, address, timeout = 30_000, take) {
  const connection = new AbortController();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const restartTimer = () => {
    clearTimeout(timer);
    timer = setTimeout(() => connection.abort(), Math.min(timeout, LONGEST_TIMER));
  };
  let reason = "the connection failed";
  try {
    const cache = failed.has(name) ? "reload" : "default";
    const ask = () => {
      restartTimer();
      return fetch(address, { cache, signal: connection.signal });
    };
    const response = await patiently(ask, timeout, () => clearTimeout(timer));
    if (!response.ok || !response.body) {
      throw new Error((reason = `the host answered with status ${response.status}`));
    }
    const pieces = [];
    for (const reader = response.body.getReader(); ; restartTimer()) {
      const { value } = await reader.read();
      if (!value) break;
      pieces.push(value);
    }
    clearTimeout(timer);
    reason = "it is not WebAssembly that may run here";
    return await take(await new Blob(pieces).arrayBuffer());
  } catch (cause) {
    failed.add(name);
    if (connection.signal.aborted) reason = "the host stopped answering";
    throw new C4Error("read", `Could not load ${name}: ${reason}.`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
