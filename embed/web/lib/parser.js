// The parser of every notation and grid, which is that of the command line.

/** @import { Stones } from "./wasm.js" */
import { C4Error } from "./error.js";
import { Wasm } from "./wasm.js";

/**
 * What settles a text that could mean two things.
 * @typedef {object} ParseOptions
 * @property {boolean} [zeroBased] Its columns count from 0.
 * @property {boolean} [grid] It is a grid, and no game.
 * @property {"rows" | "rows-up" | "columns"} [cells] The order of its cells: by rows from the top or
 *   the bottom, or by columns from the bottom.
 */

/**
 * The functions of `notation.wasm`.
 * @typedef {object} Exports
 * @property {(board: number, text: number, len: number, flags: number, reading: number) => number} parse
 * @property {(...args: [...Stones, reading: number]) => number} find_game
 */

const CELL_ORDERS = [undefined, "rows", "rows-up", "columns"];
/** @type {Record<number, keyof ParseOptions | undefined>} What may settle each failure of `parse`. */
const SETTLED_BY = { [-2]: "zeroBased", [-3]: "grid", [-4]: "cells" };

export class Parser {
  #wasm;

  /** @param {Wasm<Exports>} wasm */
  constructor(wasm) {
    this.#wasm = wasm;
  }

  /** @param {object} module `notation.wasm`, compiled. */
  static async start(module) {
    return new Parser(await Wasm.start(module));
  }

  /**
   * @param {number} board The board's number.
   * @param {string} text
   * @param {ParseOptions} options
   */
  parse(board, text, { zeroBased = false, grid = false, cells }) {
    const order = CELL_ORDERS.indexOf(cells);
    if (order < 0) throw new C4Error("input", 'cells is "rows", "rows-up" or "columns"');
    const flags = (zeroBased ? 1 : 0) | (grid ? 2 : 0) | (order << 2);
    const wasm = this.#wasm;
    const where = wasm.putText(text);
    const result = wasm.attempt(({ parse }) => parse(board, ...where, flags, wasm.scratch));
    if (result < 0) throw new C4Error("input", wasm.text, { option: SETTLED_BY[result] });
    return wasm.reading();
  }

  /** @param {Stones} stones */
  findGame(stones) {
    const wasm = this.#wasm;
    wasm.call(({ find_game }) => find_game(...stones, wasm.scratch));
    return wasm.reading().moves;
  }
}
