// Puts a solver together. Node.js and browsers differ only in how they reach files.

/** @import { Parser } from "./parser.js" */
/** @import { HttpOptions } from "./sources/http.js" */
/** @import { Source } from "./sources/source.js" */
import { C4Error } from "./error.js";
import { Oracle } from "./oracle.js";
import { Rules } from "./position.js";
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
 * @property {string} [board] Such as `6x5`. By default it is the table's, or else `7x6`.
 * @property {TableLike | false} [opening] On 7x6, what fills in for `table`: by default the
 *   package's opening table, and nothing if `false`.
 * @property {number} [memory] The bytes for the search, up to 1 GiB; 32 MiB by default.
 */

/** @typedef {SolverOptions & HttpOptions} OpenOptions */

/**
 * @typedef {object} Platform
 * @property {object} wasm `c4.wasm`, compiled.
 * @property {Parser} [parser] Without it, positions must be arrays of columns.
 * @property {(place: string | URL, options: HttpOptions) => Source | Promise<Source>} openSource
 */

/**
 * @param {Platform} platform
 * @param {OpenOptions} options
 * @returns {Promise<Solver>}
 */
export async function open({ wasm, parser, openSource }, options) {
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
  const tables = await Tables.start(wasm);

  /**
   * @param {TableLike} place
   * @param {string | undefined} board What it has to be for.
   */
  async function add(place, board) {
    const source = isAddress(place) ? await openSource(place, options) : inMemory(place);
    const rules = new Rules(tables.wasm, await tables.add(source));
    if (board !== undefined && board !== rules.board) {
      throw new C4Error("input", `${source.name} is a table of ${rules.board}, not of ${board}.`);
    }
    return rules;
  }

  try {
    let rules = Rules.of(tables.wasm, options.board ?? "7x6");
    if (table !== undefined) rules = await add(table, options.board && rules.board);
    let openingBit = 0;
    if (rules.board === "7x6" && opening !== false) {
      openingBit = 1 << tables.count;
      await add(opening, rules.board);
    }
    if (parser) rules.parser = parser;
    return new Solver(rules, tables, new Oracle(tables, openingBit, memory));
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
