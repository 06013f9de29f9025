// A board with its rules. It makes positions, from moves or from text.

/** @import { ParseOptions, Parser } from "./parser.js" */
/** @import { PositionLike } from "./position.js" */
/** @import { Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { Position } from "./position.js";

/**
 * @typedef {object} Rules
 * @property {number} lineLength The stones in a line.
 * @property {boolean} cylinder Whether lines run on from the last column into the first.
 * @property {boolean} misere Whether the side that completes a line loses.
 */

export class Board {
  /** @type {Parser} Only texts and grids need it, so the page sets it late. */
  parser = /** @type {never} */ (undefined);

  #empty;

  /**
   * @param {Wasm} wasm
   * @param {string} text Such as `7x6` or `6x5-connect3-misere`.
   */
  constructor(wasm, text) {
    /** @type {{name: string, number: number, width: number, height: number, rules: Rules}} */
    const { name, number, width, height, rules } = wasm.call("board", String(text));
    this.wasm = wasm;
    this.name = name;
    /** What a module takes for it. */
    this.number = number;
    this.width = width;
    this.height = height;
    this.rules = Object.freeze(rules);
    this.#empty = new Position(this, wasm.call("play", number, "", []), []);
  }

  /**
   * @param {PositionLike} position
   * @param {ParseOptions} [options]
   * @returns {Position}
   */
  position(position, options = {}) {
    if (typeof position === "string") return this.#parse(position, options);
    if (position instanceof Position) {
      if (Position.stonesOf(position)[0] === this.number) return position;
      throw new C4Error("input", `the position is not on a board of ${this.name}`);
    }
    if (!Array.isArray(position)) {
      throw new C4Error(
        "input",
        "a position is a text, an array of columns or an array of rows; give an object as JSON text",
      );
    }
    if (options.grid || options.cells || this.#isGrid(position)) {
      return this.#parse(JSON.stringify(position), { ...options, grid: true });
    }
    return Position.after(this.#empty, position);
  }

  /** @param {PositionLike} position */
  unfinished(position) {
    const read = this.position(position);
    if (read.over) throw new C4Error("game-over", "The game is already over.");
    return read;
  }

  /**
   * @param {readonly number[]} moves
   * @returns {string}
   */
  write(moves) {
    return this.wasm.call("writeMoves", this.number, moves);
  }

  /**
   * Whether an array holds rows, or else a code for each cell. A game of that length would have to
   * use every column.
   * @param {readonly unknown[]} array
   */
  #isGrid(array) {
    const { width, height } = this;
    const coded = array.every((cell) => cell === -1 || cell === 0 || cell === 1 || cell === 2);
    return array.some(Array.isArray) || (width > 3 && array.length === width * height && coded);
  }

  /**
   * @param {string} text
   * @param {ParseOptions} options
   */
  #parse(text, options) {
    const { facts, moves } = this.parser.parse(this.number, text, options);
    return new Position(this, facts, moves);
  }
}
