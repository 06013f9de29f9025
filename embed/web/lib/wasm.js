// One instance of a WebAssembly module. ../src/bin/shared is the other side, and the `call` of each
// module lists its functions.

/** @import { ErrorCode } from "./error.js" */
import { C4Error } from "./error.js";

/**
 * A position as a module takes it: its board's number, and a character for each cell.
 * @typedef {[board: number, cells: string]} Stones
 */

/**
 * A list holds numbers of one byte.
 * @typedef {number | boolean | bigint | string | ArrayLike<number>} Argument
 */

/**
 * The tables that the module reads, by number.
 * @typedef {object} Host
 * @property {(table: number) => number} size
 * @property {(table: number, offset: number, into: Uint8Array) => boolean} read It may not throw.
 */

const PAGE_BYTES = 65536;
/** The bytes for arguments: enough for the 64 KiB of text that `c4-cli probe` takes. */
const SCRATCH_BYTES = 2 * PAGE_BYTES;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export class Wasm {
  /** @type {Uint8Array} The bytes of the opponent or the analysis that the last call worked on. */
  kept = new Uint8Array();
  /** @type {any} Those of the instance. */
  #exports;
  /** The addresses of the memory for arguments, and of the search. */
  #scratch = 0;
  #arena = 0;
  #reply = "";

  /**
   * @param {object} module A `WebAssembly.Module`.
   * @param {Host} [host]
   */
  static async start(module, host) {
    const wasm = new Wasm();
    /** @type {Record<string, (...args: number[]) => unknown>} */
    const imports = {
      now: () => performance.now(),
      size: (table) => host?.size(table),
      read: (table, offset, at, len) => host?.read(table, offset, wasm.#bytes(at, len)),
      write: (at, len) => (wasm.#reply = decoder.decode(wasm.#bytes(at, len))),
      store: (at, len) => (wasm.kept = wasm.#bytes(at, len).slice()),
    };
    wasm.#exports = (await WebAssembly.instantiate(module, { host: imports })).exports;
    wasm.#scratch = wasm.#lend(SCRATCH_BYTES);
    return wasm;
  }

  /** @param {number} memory The bytes for the search. */
  startSearch(memory) {
    const words = Math.floor(memory / 8);
    this.#arena = this.#lend(this.#exports.arena_len() + 8 * words);
    this.#exports.start_search(this.#arena, words);
  }

  /**
   * @param {Uint8Array} weights
   * @returns {boolean} Whether they are those of the network.
   */
  startNetwork(weights) {
    const at = this.#lend(weights.length);
    this.#bytes(at, weights.length).set(weights);
    return Boolean(this.#exports.start_network(this.#arena, at, weights.length));
  }

  /**
   * @param {Argument[]} args The name of a function, and its arguments.
   * @returns {any} Its reply.
   */
  call(...args) {
    const room = new DataView(this.#exports.memory.buffer, this.#scratch, SCRATCH_BYTES);
    let end = 0;
    for (const arg of args) {
      const len = this.#put(arg, room, end + 4);
      room.setUint32(end, len, true);
      end += 4 + len;
    }
    if (this.#exports.call(this.#scratch, end, this.#arena)) return JSON.parse(this.#reply);
    const [code] = /** @type {ErrorCode[]} */ (this.#reply.split(" ", 1));
    throw new C4Error(code, this.#reply.slice(code.length + 1));
  }

  /**
   * @param {Argument} arg
   * @param {DataView} room
   * @param {number} at
   * @returns {number} The bytes that it takes there.
   */
  #put(arg, room, at) {
    if (typeof arg === "string" || typeof arg === "object") {
      // What is kept free is enough for the numbers that may follow.
      const free = this.#bytes(this.#scratch + at, Math.max(0, SCRATCH_BYTES - 256 - at));
      if (typeof arg === "object" && arg.length <= free.length) return (free.set(arg), arg.length);
      const { read, written } = encoder.encodeInto(typeof arg === "string" ? arg : "", free);
      if (read < arg.length) throw new C4Error("input", "the text is too long to be one position");
      return written;
    }
    if (typeof arg === "bigint") room.setBigUint64(at, arg, true);
    else room.setFloat64(at, Number(arg), true);
    return 8;
  }

  /** @type {(len: number) => number} The address of that many fresh, zeroed bytes. */
  #lend(len) {
    return this.#exports.memory.grow(Math.ceil(len / PAGE_BYTES)) * PAGE_BYTES;
  }

  /** @type {(at: number, len: number) => Uint8Array} */
  #bytes(at, len) {
    return new Uint8Array(this.#exports.memory.buffer, at, len);
  }
}
