// Fetches the WebAssembly modules in a browser.

import { C4Error } from "./error.js";

/**
 * @param {"c4" | "notation"} name
 * @returns {Promise<object>} A `WebAssembly.Module`.
 */
export async function loadWasm(name) {
  // Bundlers look for this form of address, and copy the file.
  const addresses = {
    c4: new URL("./c4.wasm", import.meta.url),
    notation: new URL("./notation.wasm", import.meta.url),
  };
  return fetchWasm(name, addresses[name]);
}

/**
 * @param {string} name
 * @param {URL} address
 * @returns {Promise<object>} A `WebAssembly.Module`.
 */
export async function fetchWasm(name, address) {
  try {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    throw new C4Error("read", `Could not load ${name}.wasm.`, { cause });
  }
}
