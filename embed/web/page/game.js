// The game on the board: its variations, the place in them that is shown, and the edits that can be
// undone and redone. The reader decides what is legal and who has won.

/** @import { Position } from "./lib/position.js" */
/** @import { Line } from "./lines.js" */
import { shared, startsWith, withLine } from "./lines.js";

/**
 * @typedef {object} State
 * @property {Line} moves The line that is being followed. It is one of `lines`, or the start of one.
 * @property {number} at How many of its moves the board shows.
 * @property {number} setup How many at the start only build a pasted grid, and were never played.
 * @property {readonly Line[]} lines The tree.
 */

/**
 * @typedef {object} Saved All of a game, as the browser's history keeps it.
 * @property {State} state
 * @property {State[]} earlier The state before each edit of the user's.
 * @property {State[]} later The states that have been undone.
 */

export const SIDES = ["first", "second"];
export const LETTERS = ["X", "O"];

/** The most edits that can be undone. */
const MOST_EDITS = 200;

export class Game {
  #empty;
  /** Whether the user has gone to another move since the last edit. */
  #hasBrowsed = true;

  /**
   * @param {Position} empty The empty board.
   * @param {Saved} saved
   */
  constructor(empty, saved) {
    this.#empty = empty;
    this.saved = saved;
  }

  get moves() {
    return this.saved.state.moves;
  }

  get at() {
    return this.saved.state.at;
  }

  get setup() {
    return this.saved.state.setup;
  }

  get lines() {
    return this.saved.state.lines;
  }

  /** The first line of the tree that `moves` lead into. */
  get line() {
    return this.lines.find((line) => startsWith(line, this.moves)) ?? this.moves;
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

  /**
   * @param {number} ply Where to go; the nearest end of the line if it is outside.
   * @param {Line} moves The line to follow from now on.
   */
  goTo(ply, moves = this.moves) {
    const at = Math.max(0, Math.min(ply, moves.length));
    const setup = Math.min(this.setup, shared(moves, this.moves));
    this.saved.state = { moves, at, setup, lines: this.lines };
    this.#hasBrowsed = true;
  }

  /**
   * Steps into a line that has this move next, if the tree has one.
   * @param {number} column
   */
  follow(column) {
    const start = [...this.moves.slice(0, this.at), column];
    const line = [this.moves, ...this.lines].find((line) => startsWith(line, start));
    if (line) this.goTo(start.length, line);
    return line !== undefined;
  }

  /**
   * Plays legal moves from the position shown. Any that followed it stay as a variation.
   * @param {number[]} columns
   */
  play(columns) {
    this.#edit(this.#after(columns));
  }

  /**
   * Adds the machine's move, which is undone together with the edit that it answers.
   * @param {number} column
   */
  reply(column) {
    this.saved.state = this.#after([column]);
  }

  /**
   * Puts another game in the place of the whole tree.
   * @param {Line} moves
   * @param {number} setup
   */
  replace(moves, setup = 0) {
    this.#edit({ moves, at: moves.length, setup, lines: [moves] });
  }

  /** Makes the line that is followed the main one. */
  promote() {
    const { line, lines } = this;
    this.#edit({ ...this.saved.state, lines: [line, ...lines.filter((other) => other !== line)] });
  }

  /** Removes the line that is followed, and goes to where it left the main one. */
  removeLine() {
    const lines = this.lines.filter((other) => other !== this.line);
    const at = shared(this.moves, lines[0]);
    this.#edit({ moves: lines[0], at, setup: Math.min(this.setup, at), lines });
  }

  /** @param {string} machine The side that the machine plays. */
  canUndo(machine) {
    return (!this.#looksBack && this.saved.earlier.length > 0) || this.#lastTurn(machine) >= 0;
  }

  /**
   * Undoes the last edit. A game that came from a link has none, and loses the user's last move. While
   * the user looks back, it only steps further back.
   * @param {string} machine The side that the machine plays.
   */
  undo(machine) {
    if (!this.canUndo(machine)) return;
    const at = this.#lastTurn(machine);
    const { saved } = this;
    if (this.#looksBack || (!this.atEnd && saved.earlier.length === 0)) return this.goTo(at);
    const moves = this.moves.slice(0, at);
    const isUndone = (/** @type {Line} */ line) => String(line) === String(this.moves);
    const lines = this.lines.map((line) => (isUndone(line) ? moves : line)).reduce(withLine, []);
    saved.later.push(saved.state);
    saved.state = saved.earlier.pop() ?? { moves, at, setup: Math.min(this.setup, at), lines };
    this.#hasBrowsed = false;
  }

  get canRedo() {
    return this.saved.later.length > 0 || !this.atEnd;
  }

  /** Makes the last edit that was undone again, or else steps forward. */
  redo() {
    const { saved } = this;
    const state = saved.later.pop();
    if (!state) return this.goTo(this.at + 1);
    saved.earlier.push(saved.state);
    saved.state = state;
    this.#hasBrowsed = false;
  }

  get #looksBack() {
    return this.#hasBrowsed && !this.atEnd;
  }

  /**
   * @param {number[]} columns
   * @returns {State}
   */
  #after(columns) {
    const moves = [...this.moves.slice(0, this.at), ...columns];
    const setup = Math.min(this.setup, this.at);
    return { moves, at: moves.length, setup, lines: withLine(this.lines, moves) };
  }

  /** @param {State} state */
  #edit(state) {
    const { saved } = this;
    const contents = (/** @type {State} */ { moves, lines }) => JSON.stringify([moves, lines]);
    if (contents(state) !== contents(saved.state)) {
      saved.earlier = [...saved.earlier.slice(1 - MOST_EDITS), saved.state];
      saved.later = [];
    }
    saved.state = state;
    this.#hasBrowsed = false;
  }

  /**
   * @param {string} machine
   * @returns {number} The ply before the user's last move that is shown; negative if there is none.
   */
  #lastTurn(machine) {
    const last = this.at - 1;
    return SIDES[last % 2] === machine ? last - 1 : last;
  }
}
