// Loads the reader's WebAssembly module, whose functions are described in ../src/lib.rs.

/**
 * @typedef {object} Engine
 * @property {WebAssembly.Memory} memory
 * @property {(column: number, row: number) => bigint} bit
 * @property {(first: bigint, second: bigint, column: number) => number} landing
 * @property {(first: bigint, second: bigint) => number} winner
 * @property {() => number} arena_len
 * @property {(arena: number, len: number) => number} open_table
 * @property {(solver: number, first: bigint, second: bigint, column: number, nodes: number) => number} value
 */

/**
 * The value of a move for the side that makes it, with the stones until the end, its own included.
 * @typedef {{outcome: "loss" | "draw" | "win", plies: number}} Value
 */

/**
 * The worker's answer: a value for each column that is solved so far, `null` for a full one.
 * @typedef {{id: number, values: (Value | null | undefined)[]} | {error: string}} Answer
 */

/** @typedef {{id: number, stones: [bigint, bigint]}} Question */

export const WIDTH = 7;
export const HEIGHT = 6;
export const ILLEGAL = -1;
export const PENDING = -2;
export const DAMAGED = -3;

/**
 * @param {string} name A file of the site.
 * @returns {Promise<ArrayBuffer>}
 */
export async function download(name) {
  try {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await response.arrayBuffer();
  } catch (cause) {
    throw new Error(`Could not load ${name}. Reload the page to try again.`, { cause });
  }
}

/** @returns {Promise<Engine>} */
export async function loadEngine() {
  const { instance } = await WebAssembly.instantiate(await download("c4_web.wasm"));
  return /** @type {Engine} */ (instance.exports);
}
