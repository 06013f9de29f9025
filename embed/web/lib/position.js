// Positions. The rules are those of the WebAssembly module.

/** @import { Parser } from "./parser.js" */
/** @import { Stones, Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { toStones } from "./wasm.js";

/** @typedef {"first" | "second"} Side */

/**
 * @typedef {object} Threat
 * @property {Side} side
 * @property {number} column
 * @property {number} row From 0 at the bottom.
 * @property {boolean} odd Whether the row is odd as players count, with the bottom one as the first.
 * @property {boolean} playable Whether a stone can be dropped there now.
 */

/** @type {readonly (Side | null)[]} By the number that the module gives. */
const WINNERS = [null, "first", "second"];

/**
 * A text in any notation, a grid as text, or a JSON object as text; a game as columns from 0; a grid as rows of cells, or as
 * all its cells; or a position that was read before.
 * @typedef {string | readonly number[] | readonly (readonly (number | string)[])[] | Position}
 *   PositionLike
 */

/**
 * What a position needs of the board that made it.
 * @typedef {object} Maker
 * @property {Wasm} wasm
 * @property {Parser} parser
 * @property {number} width
 * @property {number} height
 * @property {(moves: readonly number[]) => string} write
 */

/** Stones on a board. Columns and rows count from 0 at the bottom left. It never changes. */
export class Position {
  #board;
  #stones;
  #otherFirst;

  /**
   * @param {Maker} board
   * @param {Stones} stones
   * @param {readonly number[] | null} moves
   * @param {string | null} [otherFirst]
   */
  constructor(board, stones, moves, otherFirst = null) {
    this.#otherFirst = otherFirst;
    this.#board = board;
    this.#stones = stones;
    /** @readonly */
    this.width = board.width;
    /** @readonly */
    this.height = board.height;
    /**
     * The columns that were played; `null` if the position came from a grid.
     * @readonly
     */
    this.moves = moves && Object.freeze([...moves]);
    /**
     * The number of stones.
     * @readonly
     */
    this.ply = (stones[1] | stones[3]).toString(2).replaceAll("0", "").length;
    Object.freeze(this);
  }

  /**
   * @internal
   * @param {Position} position
   */
  static stonesOf(position) {
    return position.#stones;
  }

  /**
   * Set if this was read from a grid that no game reaches unless the other side began.
   * @returns {string | null} The mark of that side, for the option `first`.
   */
  get otherFirst() {
    return this.#otherFirst;
  }

  /** @returns {Side} The side whose turn it is, or would be if the game is over. */
  get toMove() {
    return this.ply % 2 === 0 ? "first" : "second";
  }

  /** Whether a side has completed a line, or the board is full. */
  get over() {
    return this.#board.wasm.exports.final_score(...this.#stones) > 0;
  }

  /** @returns {Side | null} In misère it is the side that did not complete the line. */
  get winner() {
    return WINNERS[this.#board.wasm.exports.winner(...this.#stones)];
  }

  /** @returns {{column: number, row: number}[]} The cells of a completed line, of any length. */
  get four() {
    const half = (/** @type {boolean} */ isHigh) =>
      BigInt.asUintN(64, this.#board.wasm.exports.line_cells(...this.#stones, isHigh));
    const lit = (half(true) << 64n) | half(false);
    const cells = Array.from({ length: this.width * this.height }, (_, cell) => ({
      column: Math.floor(cell / this.height),
      row: cell % this.height,
    }));
    return cells.filter(({ column, row }) => lit & this.#bit(column, row));
  }

  /** @returns {Threat[]} The free cells on which a side would complete a line. */
  get threats() {
    const { wasm } = this.#board;
    wasm.call(({ say_threats }) => say_threats(...this.#stones));
    /** @type {Threat[]} */
    const threats = [];
    for (const numbers = JSON.parse(wasm.text); numbers.length > 0;) {
      const [side, column, row, odd, playable] = numbers.splice(0, 5);
      threats.push({
        side: side ? "second" : "first",
        column,
        row,
        odd: odd > 0,
        playable: playable > 0,
      });
    }
    return threats;
  }

  /**
   * @param {number} column
   * @param {number} row
   * @returns {Side | null}
   */
  cell(column, row) {
    const [, first, , second] = this.#stones;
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
    if (row < 0) throw new C4Error("input", `move ${this.ply + 1}: ${this.#board.wasm.text}`);
    const [board, first, , second] = this.#stones;
    const bit = this.#bit(column, row);
    const stones =
      this.toMove === "first"
        ? toStones(board, first | bit, second)
        : toStones(board, first, second | bit);
    return new Position(this.#board, stones, this.moves && [...this.moves, column]);
  }

  /** @returns {readonly number[] | null} Its moves, or else some that reach it; `null` if none do. */
  findGame() {
    return this.moves ?? this.#board.parser.findGame(this.#stones);
  }

  /** The moves as columns from 1, or else the grid. Either reads back. */
  toString() {
    if (this.moves) return this.#board.write(this.moves);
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
    return this.#board.wasm.attempt(({ landing }) => landing(...this.#stones, byte));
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
