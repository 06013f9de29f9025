// Positions. The rules are those of the WebAssembly module.

/** @import { Parser } from "./parser.js" */
/** @import { Stones, Wasm } from "./wasm.js" */

/** @typedef {"first" | "second"} Side */

/**
 * @typedef {object} Threat
 * @property {Side} side
 * @property {number} column
 * @property {number} row From 0 at the bottom.
 * @property {boolean} odd Whether the row is odd as players count, with the bottom one as the first.
 * @property {boolean} playable Whether a stone can be dropped there now.
 */

/**
 * What the module says of a position.
 * @typedef {object} Facts
 * @property {string} cells `X`, `O` or `.` for each: column by column, each from the bottom.
 * @property {boolean} over
 * @property {Side | null} winner
 * @property {number[]} open The columns that can be played.
 */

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
 * @property {number} number
 * @property {number} width
 * @property {number} height
 * @property {(moves: readonly number[]) => string} write
 */

/** Stones on a board. Columns and rows count from 0 at the bottom left. It never changes. */
export class Position {
  #board;
  #facts;

  /**
   * @param {Maker} board
   * @param {Facts} facts
   * @param {readonly number[] | null} moves
   */
  constructor(board, facts, moves) {
    this.#board = board;
    this.#facts = facts;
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
    this.ply = facts.cells.replaceAll(".", "").length;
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
   * @internal
   * @param {Position} position
   * @param {readonly number[]} columns
   */
  static after(position, columns) {
    const { moves, width } = position;
    // The module would cut any other number down to a byte.
    const bytes = Array.from(columns, (column) => (isIndex(column, width) ? column : width));
    const facts = position.#board.wasm.call("play", ...position.#stones, bytes);
    return new Position(position.#board, facts, moves && [...moves, ...bytes]);
  }

  /**
   * @internal
   * @param {Position} position
   */
  static gridOf(position) {
    const { width, height } = position;
    const row = (/** @type {number} */ row) =>
      Array.from({ length: width }, (_, column) => position.#facts.cells[column * height + row]);
    return Array.from({ length: height }, (_, down) => row(height - 1 - down).join(" ")).join("\n");
  }

  /** @returns {Side} The side whose turn it is, or would be if the game is over. */
  get toMove() {
    return this.ply % 2 === 0 ? "first" : "second";
  }

  /** Whether a side has completed a line, or the board is full. */
  get over() {
    return this.#facts.over;
  }

  /** @returns {Side | null} In misère it is the side that did not complete the line. */
  get winner() {
    return this.#facts.winner;
  }

  /** @returns {{column: number, row: number}[]} The cells of a completed line, of any length. */
  get four() {
    return this.#board.wasm.call("line", ...this.#stones);
  }

  /** @returns {Threat[]} The free cells on which a side would complete a line. */
  get threats() {
    return this.#board.wasm.call("threats", ...this.#stones);
  }

  /**
   * @param {number} column
   * @param {number} row
   * @returns {Side | null}
   */
  cell(column, row) {
    if (!isIndex(column, this.width) || !isIndex(row, this.height)) return null;
    const letter = this.#facts.cells[column * this.height + row];
    if (letter === ".") return null;
    return letter === "X" ? "first" : "second";
  }

  /** @param {number} column */
  canPlay(column) {
    return this.#facts.open.includes(column);
  }

  /**
   * @param {number} column
   * @returns {Position} The position after the side to move drops a stone there.
   */
  play(column) {
    return Position.after(this, [column]);
  }

  /** @returns {readonly number[] | null} Its moves, or else some that reach it; `null` if none do. */
  findGame() {
    return this.moves ?? this.#board.parser.findGame(this.#stones);
  }

  /** The moves as columns from 1, or else the grid. Either reads back. */
  toString() {
    return this.moves ? this.#board.write(this.moves) : Position.gridOf(this);
  }

  /** @returns {Stones} */
  get #stones() {
    return [this.#board.number, this.#facts.cells];
  }
}

/**
 * @param {number} number
 * @param {number} count
 */
function isIndex(number, count) {
  return Number.isInteger(number) && number >= 0 && number < count;
}
