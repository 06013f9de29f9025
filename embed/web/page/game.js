// The game on the board: its moves, the place in it that is shown, and the edits that can be undone.
// The reader decides what is legal and who has won.

/** @import { Position } from "./lib/position.js" */

/**
 * @typedef {object} State
 * @property {readonly number[]} moves Columns from 0.
 * @property {number} at How many of them the board shows.
 * @property {number} setup How many at the start only build a pasted grid, and were never played.
 */

export const SIDES = ["first", "second"];
export const LETTERS = ["X", "O"];

export class Game {
  #empty;
  #state;
  /** @type {State[]} The state before each edit of the user's. */
  #earlier = [];

  /**
   * @param {Position} empty The empty board.
   * @param {State} state
   */
  constructor(empty, state) {
    this.#empty = empty;
    this.#state = state;
  }

  get moves() {
    return this.#state.moves;
  }

  get at() {
    return this.#state.at;
  }

  get setup() {
    return this.#state.setup;
  }

  /** The position that the board shows. */
  get position() {
    return this.positionAt(this.at);
  }

  /** The position after the last move. */
  get end() {
    return this.positionAt(this.moves.length);
  }

  get atEnd() {
    return this.at === this.moves.length;
  }

  /** @param {number} ply */
  positionAt(ply) {
    return this.moves
      .slice(0, ply)
      .reduce((position, column) => position.play(column), this.#empty);
  }

  /** @param {number} ply Where to go; the nearest end of the game if it is outside. */
  goTo(ply) {
    this.#state = { ...this.#state, at: Math.max(0, Math.min(ply, this.moves.length)) };
  }

  /**
   * Plays legal moves from the position shown, in place of those that followed it.
   * @param {number[]} columns
   */
  play(columns) {
    const moves = [...this.moves.slice(0, this.at), ...columns];
    this.replace(moves, Math.min(this.setup, this.at));
  }

  /**
   * Adds the machine's move, which is undone together with the edit that it answers.
   * @param {number} column
   */
  reply(column) {
    this.#state = { moves: [...this.moves, column], at: this.at + 1, setup: this.setup };
  }

  /**
   * @param {readonly number[]} moves
   * @param {number} setup
   */
  replace(moves, setup = 0) {
    if (String(moves) !== String(this.moves)) this.#earlier.push(this.#state);
    this.#state = { moves, at: moves.length, setup };
  }

  /** @param {string} machine The side that the machine plays. */
  canUndo(machine) {
    return this.#earlier.length > 0 || this.#lastTurn(machine) >= 0;
  }

  /**
   * Undoes the last edit. A game that came from a link has none, and loses the user's last move.
   * @param {string} machine The side that the machine plays.
   */
  undo(machine) {
    if (!this.canUndo(machine)) return;
    const at = this.#lastTurn(machine);
    const setup = Math.min(this.setup, at);
    this.#state = this.#earlier.pop() ?? { moves: this.moves.slice(0, at), at, setup };
  }

  /**
   * @param {string} machine
   * @returns {number} The ply before the user's last move; negative if there is none.
   */
  #lastTurn(machine) {
    const last = this.moves.length - 1;
    return SIDES[last % 2] === machine ? last - 1 : last;
  }
}
