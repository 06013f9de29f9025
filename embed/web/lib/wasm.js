// One instance of a WebAssembly module. ../src/bin describes the functions.

import { C4Error } from "./error.js";

/** @typedef {[board: number, first: bigint, second: bigint]} Stones A position as it crosses. */

/**
 * Those of `c4.wasm`.
 * @typedef {object} Exports
 * @property {(text: number, len: number) => number} parse_board
 * @property {(board: number, text: number, len: number, reading: number) => number} read_moves
 * @property {(board: number, moves: number, len: number) => number} write_game
 * @property {(...args: [...Stones, column: number]) => number} landing
 * @property {(...args: Stones) => bigint} four
 * @property {(...args: Stones) => number} final_score
 * @property {(...args: [...Stones, score: number]) => number} plies_to_end
 * @property {(score: number, best: number) => number} verdict
 * @property {(...args: [...Stones, scores: number, level: number, random: bigint]) => number} choose
 * @property {(table: number) => number} table_board
 * @property {(table: number) => number} is_exact
 * @property {(table: number, ...args: Stones) => number} probe
 * @property {() => number} arena_len
 * @property {(arena: number, words: number) => void} start_search
 * @property {(arena: number, question: number, tables: number, nodes: number, ...args: Stones)
 *   => number} search
 */

/**
 * The tables that the module reads, by number.
 * @typedef {object} Host
 * @property {(table: number) => number} size
 * @property {(table: number, offset: number, into: Uint8Array) => boolean} read It may not throw.
 */

export const Failure = { INPUT: -1, BUDGET: -2, TABLE: -3, NOT_STORED: -4 };
export const SCORE = 1000;
export const OUTCOME = 2000;

const PAGE_BYTES = 65536;
/** The scratch page starts with a `Reading`, and has text after it. */
const READING = { FIRST: 0, SECOND: 8, MOVES: 16, COUNT: 80, IS_GAME: 81, END: 128 };

/** @template [Functions=Exports] */
export class Wasm {
  /** @type {Functions & {memory: WebAssembly.Memory}} */
  exports = /** @type {never} */ (undefined);
  /** The address of a page for arguments. */
  scratch = 0;
  /** What the last call has said. */
  text = "";

  /**
   * @template [Functions=Exports]
   * @param {object} module A `WebAssembly.Module`.
   * @param {Host} [host]
   * @returns {Promise<Wasm<Functions>>}
   */
  static async start(module, host = { size: () => 0, read: () => false }) {
    /** @type {Wasm<Functions>} */
    const wasm = new Wasm();
    const decoder = new TextDecoder();
    /** @type {Record<string, (...args: number[]) => unknown>} */
    const imports = {
      size: (table) => host.size(table),
      read: (table, offset, at, len) => host.read(table, offset, wasm.bytes(at, len)),
      write: (at, len) => (wasm.text += decoder.decode(wasm.bytes(at, len))),
    };
    const instance = await WebAssembly.instantiate(module, { host: imports });
    wasm.exports = /** @type {never} */ (instance.exports);
    wasm.scratch = wasm.lend(PAGE_BYTES);
    return wasm;
  }

  /**
   * @param {number} len
   * @returns {number} The address of that many fresh, zeroed bytes.
   */
  lend(len) {
    return this.exports.memory.grow(Math.ceil(len / PAGE_BYTES)) * PAGE_BYTES;
  }

  /**
   * @param {number} at
   * @param {number} len
   */
  bytes(at, len) {
    return new Uint8Array(this.exports.memory.buffer, at, len);
  }

  /**
   * @param {string} text
   * @returns {[at: number, len: number]} Where it now is in the module's memory.
   */
  putText(text) {
    const at = this.scratch + READING.END;
    const room = this.bytes(at, PAGE_BYTES - READING.END);
    const { read, written } = new TextEncoder().encodeInto(text, room);
    if (read < text.length) throw new C4Error("input", "the text is too long to be one position");
    return [at, written];
  }

  /** What the last call has put in the `Reading` at `scratch`. A grid has no moves. */
  reading() {
    const view = new DataView(this.exports.memory.buffer, this.scratch);
    const moves = this.bytes(this.scratch + READING.MOVES, view.getUint8(READING.COUNT));
    return {
      first: view.getBigUint64(READING.FIRST, true),
      second: view.getBigUint64(READING.SECOND, true),
      moves: view.getUint8(READING.IS_GAME) ? [...moves] : null,
    };
  }

  /**
   * @param {(exports: Functions) => number} call
   * @returns {number} The result, which may be a `Failure`.
   */
  attempt(call) {
    this.text = "";
    return call(this.exports);
  }

  /**
   * @param {(exports: Functions) => number} call One that can fail only on its input.
   * @returns {number}
   */
  call(call) {
    const result = this.attempt(call);
    if (result < 0) throw new C4Error("input", this.text);
    return result;
  }
}
