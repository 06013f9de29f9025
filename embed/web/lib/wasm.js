// One instance of a WebAssembly module. ../src/bin describes the functions.

import { C4Error } from "./error.js";

/**
 * A position as JavaScript passes it to WebAssembly: its board's number, and each side's bitboard.
 * WebAssembly takes only the low 64 bits of a number, so the bits above those follow each.
 * @typedef {[board: number, first: bigint, firstHigh: bigint, second: bigint, secondHigh: bigint]}
 *   Stones
 */

/**
 * The functions of `c4.wasm`.
 * @typedef {object} Exports
 * @property {(text: number, len: number) => number} parse_board
 * @property {(board: number) => number} write_board
 * @property {(board: number) => number} line_length
 * @property {(board: number) => number} is_cylinder
 * @property {(board: number) => number} is_misere
 * @property {(board: number, text: number, len: number, reading: number) => number} read_moves
 * @property {(board: number, moves: number, len: number) => number} write_game
 * @property {(...args: [...Stones, column: number]) => number} landing
 * @property {(...args: [...Stones, isHigh: boolean]) => bigint} line_cells
 * @property {(...args: Stones) => number} winner
 * @property {(...args: Stones) => number} final_score
 * @property {(...args: [...Stones, score: number]) => number} plies_to_end
 * @property {(board: number, numbers: number, len: number, moves: number, from: number,
 *   advice: boolean, reading: number) => number} review
 * @property {(...args: [...Stones, scores: number, level: number, random: bigint]) => number} choose
 * @property {(...args: Stones) => number} say_threats
 * @property {(...args: [...Stones, column: number, answers: number, len: number, reading: number])
 *   => number} explain
 * @property {(board: number, seed: bigint, number: number, reading: number) => number}
 *   puzzle_candidate
 * @property {(...args: [...Stones, scores: number]) => number} puzzle_difficulty
 * @property {(...args: [...Stones, start: number, isDraw: boolean]) => number} is_solved
 * @property {(table: number) => number} table_board
 * @property {(table: number) => number} is_exact
 * @property {(tables: number, ...args: Stones) => number} probe
 * @property {() => number} arena_len
 * @property {(arena: number, words: number) => void} start_search
 * @property {(arena: number, question: number, tables: number, nodes: number, ...args: Stones)
 *   => number} search
 * @property {() => number} analysis_len
 * @property {(analysis: number, goal: number, weak: boolean, ...args: Stones) => number}
 *   begin_analysis
 * @property {(analysis: number, arena: number, tables: number, time: number) => number} prove
 * @property {(time: number) => number} playout_time
 * @property {(analysis: number, arena: number, time: number) => number} play_out
 * @property {(analysis: number, level: number, random: bigint) => number} analysis_move
 * @property {(analysis: number) => number} say_analysis
 */

/**
 * The tables that the module reads, by number.
 * @typedef {object} Host
 * @property {(table: number) => number} size
 * @property {(table: number, offset: number, into: Uint8Array) => boolean} read It may not throw.
 */

export const Failure = { INPUT: -1, BUDGET: -2, TABLE: -3, NOT_STORED: -4 };
export const Question = { OUTCOME: 0, SCORE: 1, BEST_MOVE: 2, GUESS: 3, PASS: 4 };

const PAGE_BYTES = 65536;
/** The bytes for arguments: enough for the 64 KiB of text that `c4-cli probe` takes. */
const SCRATCH_BYTES = 2 * PAGE_BYTES;
/** The scratch memory starts with a `Reading`, and has a text or a list of numbers after it. */
const READING = { FIRST: 0, SECOND: 16, MOVES: 32, COUNT: 160, IS_GAME: 161, END: 256 };

/**
 * @param {number} board
 * @param {bigint} first
 * @param {bigint} second
 * @returns {Stones}
 */
export function toStones(board, first, second) {
  return [board, first, first >> 64n, second, second >> 64n];
}

/** @template [Functions=Exports] */
export class Wasm {
  /** @type {Functions & {memory: WebAssembly.Memory}} */
  exports = /** @type {never} */ (undefined);
  /** The address of the memory for arguments. */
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
      now: () => performance.now(),
      size: (table) => host.size(table),
      read: (table, offset, at, len) => host.read(table, offset, wasm.bytes(at, len)),
      write: (at, len) => (wasm.text += decoder.decode(wasm.bytes(at, len))),
    };
    const instance = await WebAssembly.instantiate(module, { host: imports });
    wasm.exports = /** @type {never} */ (instance.exports);
    wasm.scratch = wasm.lend(SCRATCH_BYTES);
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
    const room = this.bytes(at, SCRATCH_BYTES - READING.END);
    const { read, written } = new TextEncoder().encodeInto(text, room);
    if (read < text.length) throw new C4Error("input", "the text is too long to be one position");
    return [at, written];
  }

  /**
   * @param {number[]} numbers Each of 16 bits, with its sign.
   * @returns {[at: number, len: number]} Where they now are in the module's memory.
   */
  putNumbers(numbers) {
    const at = this.scratch + READING.END;
    new Int16Array(this.exports.memory.buffer, at, numbers.length).set(numbers);
    return [at, numbers.length];
  }

  /** What the last call has put in the `Reading` at `scratch`. A grid has no moves. */
  reading() {
    const view = new DataView(this.exports.memory.buffer, this.scratch);
    const moves = this.bytes(this.scratch + READING.MOVES, view.getUint8(READING.COUNT));
    const bitboard = (/** @type {number} */ at) =>
      view.getBigUint64(at, true) | (view.getBigUint64(at + 8, true) << 64n);
    return {
      first: bitboard(READING.FIRST),
      second: bitboard(READING.SECOND),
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
