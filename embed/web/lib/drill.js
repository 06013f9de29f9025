// The reader's drill, which alone judges the learner's moves and picks the replies.

/** @import { Limits } from "./limits.js" */
/** @import { Side } from "./position.js" */
/** @import { Explanation, Solver } from "./solver.js" */
import { Position } from "./position.js";

/**
 * What the module says of a drill.
 * @typedef {object} Step
 * @property {Side} side
 * @property {"win" | "draw"} outcome
 * @property {number[]} moves Those that the call has played.
 */

/** A game in which a learner has to keep a win or a draw, against tricky and varied replies. */
export class Drill {
  #solver;
  #step;
  #position;

  /**
   * @param {Solver} solver
   * @param {Position} start
   * @param {Step} first
   * @param {(position: Position, column: number, limits: Limits) => Promise<Step>} step
   */
  constructor(solver, start, { side, outcome, moves }, step) {
    this.#solver = solver;
    this.#step = step;
    this.#position = Position.after(start, moves);
    /**
     * The learner's side.
     * @readonly
     */
    this.side = side;
    /**
     * What the learner has to keep.
     * @readonly
     */
    this.outcome = outcome;
    /** @type {readonly number[]} The columns that both sides have played since the drill began. */
    this.moves = moves;
  }

  /** The learner is to move in it, unless the game is over. */
  get position() {
    return this.#position;
  }

  /**
   * Plays the learner's move and the machine's reply. After an error, the drill is as it was.
   * @param {number} column
   * @param {Limits} [limits]
   * @returns {Promise<Explanation | null>} What is wrong with a mistake, which is not played.
   */
  async play(column, limits = {}) {
    const [before, earlier] = [this.#position, this.moves];
    // This refuses a move that cannot be played.
    before.play(column);
    const { moves } = await this.#step(before, column, limits);
    if (moves.length === 0) return this.#solver.explain(before, { ...limits, column });
    this.#position = Position.after(before, moves);
    this.moves = [...earlier, ...moves];
    return null;
  }
}
