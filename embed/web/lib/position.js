// Positions. The rules are those of the WebAssembly module.

/** @import { ParseOptions, Parser } from "./parser.js" */
/** @import { Stones, Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";

/** @typedef {"first" | "second"} Side */

/**
 * A text in any notation or a grid as text; a game as columns from 0; a grid as rows of cells, or as
 * all its cells; or a position that was read before.
 * @typedef {string | readonly number[] | readonly (readonly (number | string)[])[] | Position}
 *   PositionLike
 */

/** Stones on a board. Columns and rows count from 0 at the bottom left. It never changes. */
export class Position {
  #rules;
  #stones;

  /**
   * @param {Rules} rules
   * @param {Stones} stones
   * @param {readonly number[] | null} moves
   */
  constructor(rules, stones, moves) {
    this.#rules = rules;
    this.#stones = stones;
    /** @readonly */
    this.width = stones[0] >> 8;
    /** @readonly */
    this.height = stones[0] & 255;
    /**
     * The columns that were played; `null` if the position came from a grid.
     * @readonly
     */
    this.moves = moves && Object.freeze([...moves]);
    /**
     * The number of stones.
     * @readonly
     */
    this.ply = (stones[1] | stones[2]).toString(2).replaceAll("0", "").length;
    Object.freeze(this);
  }

  /**
   * @internal
   * @param {Position} position
   */
  static stonesOf(position) {
    return position.#stones;
  }

  /** @returns {Side} The side whose turn it is, or would be if the game is over. */
  get toMove() {
    return this.ply % 2 === 0 ? "first" : "second";
  }

  /** Whether a side has four in a row or the board is full. */
  get over() {
    return this.#rules.wasm.exports.final_score(...this.#stones) > 0;
  }

  /** @returns {Side | null} */
  get winner() {
    if (this.#rules.wasm.exports.four(...this.#stones) === 0n) return null;
    return this.toMove === "first" ? "second" : "first";
  }

  /** @returns {{column: number, row: number}[]} The cells that are in a four. */
  get four() {
    const lit = this.#rules.wasm.exports.four(...this.#stones);
    const cells = Array.from({ length: this.width * this.height }, (_, cell) => ({
      column: Math.floor(cell / this.height),
      row: cell % this.height,
    }));
    return cells.filter(({ column, row }) => lit & this.#bit(column, row));
  }

  /**
   * @param {number} column
   * @param {number} row
   * @returns {Side | null}
   */
  cell(column, row) {
    const [, first, second] = this.#stones;
    const bit = this.#bit(column, row);
    if (first & bit) return "first";
    return second & bit ? "second" : null;
  }

  /** @param {number} column */
  canPlay(column) {
    return this.#landing(column) >= 0;
  }

  /**
   * @param {number} column
   * @returns {Position} The position after the side to move drops a stone there.
   */
  play(column) {
    const row = this.#landing(column);
    if (row < 0) throw new C4Error("input", `move ${this.ply + 1}: ${this.#rules.wasm.text}`);
    /** @type {Stones} */
    const stones = [...this.#stones];
    stones[this.toMove === "first" ? 1 : 2] |= this.#bit(column, row);
    return new Position(this.#rules, stones, this.moves && [...this.moves, column]);
  }

  /** @returns {readonly number[] | null} Its moves, or else some that reach it; `null` if none do. */
  findGame() {
    return this.moves ?? this.#rules.parser.findGame(this.#stones);
  }

  /** The moves as columns from 1, or else the grid. Either reads back. */
  toString() {
    if (this.moves) return this.#rules.write(this.moves);
    const letters = { first: "X", second: "O", none: "." };
    const rows = Array.from({ length: this.height }, (_, row) =>
      Array.from({ length: this.width }, (_, column) => letters[this.cell(column, row) ?? "none"]),
    );
    return rows
      .reverse()
      .map((row) => row.join(" "))
      .join("\n");
  }

  /** @param {number} column */
  #landing(column) {
    // The module would cut any other number down to a byte.
    const byte = isIndex(column, this.width) ? column : this.width;
    return this.#rules.wasm.attempt(({ landing }) => landing(...this.#stones, byte));
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  #bit(column, row) {
    if (!isIndex(column, this.width) || !isIndex(row, this.height)) return 0n;
    return 1n << BigInt(column * (this.height + 1) + row);
  }
}

/**
 * @param {number} number
 * @param {number} count
 */
function isIndex(number, count) {
  return Number.isInteger(number) && number >= 0 && number < count;
}

/** Makes the positions of one board. */
export class Rules {
  #board;
  /** @type {Parser} Only texts and grids need it, so the page sets it late. */
  parser = /** @type {never} */ (undefined);

  /**
   * @param {Wasm} wasm
   * @param {number} board As it crosses.
   */
  constructor(wasm, board) {
    this.wasm = wasm;
    this.#board = board;
    this.board = `${board >> 8}x${board & 255}`;
  }

  /**
   * @param {Wasm} wasm
   * @param {string} board Such as `7x6`.
   */
  static of(wasm, board) {
    const text = wasm.putText(String(board));
    return new Rules(
      wasm,
      wasm.call(({ parse_board }) => parse_board(...text)),
    );
  }

  /**
   * @param {PositionLike} position
   * @param {ParseOptions} [options]
   * @returns {Position}
   */
  position(position, options = {}) {
    if (typeof position === "string") return this.#parse(position, options);
    if (position instanceof Position) {
      if (Position.stonesOf(position)[0] === this.#board) return position;
      throw new C4Error("input", `the position is not on a board of ${this.board}`);
    }
    if (!Array.isArray(position)) {
      throw new C4Error("input", "a position is a text, an array of columns or an array of rows");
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
    wasm.attempt(({ read_moves }) => read_moves(this.#board, ...where, wasm.scratch));
    return { moves: wasm.reading().moves ?? [], problem: wasm.text };
  }

  /** @param {readonly number[]} moves */
  write(moves) {
    const { wasm } = this;
    wasm.bytes(wasm.scratch, moves.length).set(moves);
    wasm.call(({ write_game }) => write_game(this.#board, wasm.scratch, moves.length));
    return wasm.text;
  }

  /**
   * Whether an array holds rows, or else a code for each cell. A game of that length would have to
   * use every column.
   * @param {readonly unknown[]} array
   */
  #isGrid(array) {
    const { width, height } = this.#empty;
    const coded = array.every((cell) => cell === -1 || cell === 0 || cell === 1 || cell === 2);
    return array.some(Array.isArray) || (width > 3 && array.length === width * height && coded);
  }

  get #empty() {
    return new Position(this, [this.#board, 0n, 0n], []);
  }

  /**
   * @param {string} text
   * @param {ParseOptions} options
   */
  #parse(text, options) {
    const { first, second, moves } = this.parser.parse(this.#board, text, options);
    return new Position(this, [this.#board, first, second], moves);
  }
}
