// A board with its rules. It makes positions, from moves or from text.

/** @import { ParseOptions, Parser } from "./parser.js" */
/** @import { PositionLike } from "./position.js" */
/** @import { Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { Position } from "./position.js";
import { toStones } from "./wasm.js";

/**
 * @typedef {object} Rules
 * @property {number} lineLength The stones in a line.
 * @property {boolean} cylinder Whether lines run on from the last column into the first.
 * @property {boolean} misere Whether the side that completes a line loses.
 */

export class Board {
  /** @type {Parser} Only texts and grids need it, so the page sets it late. */
  parser = /** @type {never} */ (undefined);

  /**
   * @param {Wasm} wasm
   * @param {number} number The board as JavaScript passes it to WebAssembly, which is
   *   `rules * 65536 + width * 256 + height`.
   */
  constructor(wasm, number) {
    this.wasm = wasm;
    this.number = number;
    this.width = (number >> 8) & 255;
    this.height = number & 255;
    wasm.call(({ write_board }) => write_board(number));
    /** Such as `7x6` or `6x5-connect3-misere`. */
    this.name = wasm.text;
    /** @type {Readonly<Rules>} */
    this.rules = Object.freeze({
      lineLength: wasm.exports.line_length(number),
      cylinder: wasm.exports.is_cylinder(number) !== 0,
      misere: wasm.exports.is_misere(number) !== 0,
    });
  }

  /**
   * @param {Wasm} wasm
   * @param {string} name
   */
  static named(wasm, name) {
    const text = wasm.putText(String(name));
    const number = wasm.call(({ parse_board }) => parse_board(...text));
    return new Board(wasm, number);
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
    let played = this.#empty;
    for (const column of position) played = played.play(column);
    return played;
  }

  /**
   * Reads a plain list of moves, without the parser.
   * @param {string} text
   * @returns {{moves: number[], problem: string}} The moves before the first fault, if there is one.
   */
  readMoves(text) {
    const { wasm } = this;
    const where = wasm.putText(text);
    wasm.attempt(({ read_moves }) => read_moves(this.number, ...where, wasm.scratch));
    return { moves: wasm.reading().moves ?? [], problem: wasm.text };
  }

  /** @param {readonly number[]} moves */
  write(moves) {
    const { wasm } = this;
    wasm.bytes(wasm.scratch, moves.length).set(moves);
    wasm.call(({ write_game }) => write_game(this.number, wasm.scratch, moves.length));
    return wasm.text;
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

  get #empty() {
    return new Position(this, toStones(this.number, 0n, 0n), []);
  }

  /**
   * @param {string} text
   * @param {ParseOptions} options
   */
  #parse(text, options) {
    const { first, second, moves, otherFirst } = this.parser.parse(this.number, text, options);
    return new Position(this, toStones(this.number, first, second), moves, otherFirst);
  }
}
