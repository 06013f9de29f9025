// Puts a solver together. Node.js and browsers differ only in how they reach files.

/** @import { Parser } from "./parser.js" */
/** @import { HttpOptions } from "./sources/http.js" */
/** @import { Source } from "./sources/source.js" */
import { Board } from "./board.js";
import { C4Error } from "./error.js";
import { Solver } from "./solver.js";
import { memorySource } from "./sources/source.js";
import { Tables } from "./tables.js";

/**
 * A table: its address, in Node.js also its path, or its bytes.
 * @typedef {string | URL | Uint8Array | ArrayBuffer} TableLike
 */

/**
 * @typedef {object} SolverOptions
 * @property {TableLike} [table] It answers whatever it stores.
 * @property {string} [board] Its size and rules, such as `6x5` or `7x6-connect5-misere`. By default
 *   it is the table's, or else `7x6`.
 * @property {TableLike | false} [opening] On plain 7x6, what fills in for `table`: by default the
 *   package's opening table, and nothing if `false`.
 * @property {number} [memory] The bytes for the search, up to 1 GiB; 32 MiB by default.
 */

/** @typedef {SolverOptions & HttpOptions} OpenOptions */

/**
 * @typedef {object} Platform
 * @property {object} wasm `c4.wasm`, compiled.
 * @property {Parser} [parser] Without it, positions must be arrays of columns.
 * @property {(place: string | URL, options: HttpOptions) => Source | Promise<Source>} openSource
 * @property {(isRetry: boolean) => Promise<Uint8Array>} readWeights
 */

/**
 * @param {Platform} platform
 * @param {OpenOptions} options
 * @returns {Promise<Solver>}
 */
export async function open({ wasm, parser, openSource, readWeights }, options) {
  if (Object.getPrototypeOf(options ?? 0) !== Object.prototype) {
    throw new C4Error(
      "input",
      'openSolver takes an object of options, such as { table: "7x6.c4t" }.',
    );
  }
  // Bundlers look for this form of address, and copy the file.
  const {
    table,
    opening = new URL("./opening-7x6.c4t", import.meta.url),
    memory = 32 << 20,
  } = options;
  if (!(memory >= 0 && memory <= 1 << 30)) {
    throw new C4Error("input", "memory is a number of bytes, up to 1 GiB.");
  }
  for (const name of /** @type {const} */ (["timeout", "maxDownload"])) {
    if (!((options[name] ?? 0) >= 0)) throw new C4Error("input", `${name} is a number, 0 or more.`);
  }
  const tables = await Tables.start(wasm, readWeights);

  /**
   * @param {TableLike} place
   * @param {Board | undefined} wanted What it has to be for.
   * @param {boolean} isOpening
   * @returns {Promise<Board>} What it is for.
   */
  async function add(place, wanted, isOpening = false) {
    const source = isAddress(place) ? await openSource(place, options) : inMemory(place);
    const found = new Board(tables.wasm, await tables.add(source, isOpening));
    if (wanted && wanted.name !== found.name) {
      const conflict = `${source.name} is a table of ${found.name}, not of ${wanted.name}.`;
      const remedy = `Name the board ${found.name}, or a table of ${wanted.name}.`;
      throw new C4Error("input", `${conflict} ${remedy}`);
    }
    return found;
  }

  try {
    let board = new Board(tables.wasm, options.board ?? "7x6");
    if (table !== undefined) board = await add(table, options.board ? board : undefined);
    if (board.name === "7x6" && opening !== false) await add(opening, board, true);
    if (parser) board.parser = parser;
    tables.wasm.startSearch(memory);
    return new Solver(board, tables);
  } catch (error) {
    tables.close();
    throw error;
  }
}

/** @param {TableLike} place */
function isAddress(place) {
  return typeof place === "string" || place instanceof URL;
}

/** @param {Uint8Array | ArrayBuffer} bytes */
function inMemory(bytes) {
  if (bytes instanceof Uint8Array) return memorySource("The table", bytes);
  if (bytes instanceof ArrayBuffer) return memorySource("The table", new Uint8Array(bytes));
  throw new C4Error("input", "A table is an address, a path, a Uint8Array or an ArrayBuffer.");
}
