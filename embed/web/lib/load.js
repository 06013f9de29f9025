// Fetches the WebAssembly modules in a browser.

import { C4Error } from "./error.js";

/** A timer that is set for longer than this fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** The names of the modules that have failed to load. The browser may have cached the bad answer. */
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

/**
 * After a failure it may be called again, and then asks the host anew.
 * @param {string} name
 * @param {URL} address
 * @param {number} timeout The milliseconds that the host may stay silent.
 * @returns {Promise<object>} A `WebAssembly.Module`.
 */
export async function fetchWasm(name, address, timeout = 30_000) {
  const connection = new AbortController();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const restartTimer = () => {
    clearTimeout(timer);
    timer = setTimeout(() => connection.abort(), Math.min(timeout, LONGEST_TIMER));
  };
  let reason = "the connection failed";
  try {
    restartTimer();
    const cache = failed.has(name) ? "reload" : "default";
    const response = await fetch(address, { cache, signal: connection.signal });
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
    return await WebAssembly.compile(await new Blob(pieces).arrayBuffer());
  } catch (cause) {
    failed.add(name);
    if (connection.signal.aborted) reason = "the host stopped answering";
    throw new C4Error("read", `Could not load ${name}.wasm: ${reason}.`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
