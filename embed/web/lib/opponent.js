// The reader's opponent, which alone decides the move of a level.

/** @import { Board } from "./board.js" */
/** @import { Limits, ValueLimits } from "./limits.js" */
/** @import { Oracle } from "./oracle.js" */
/** @import { PositionLike } from "./position.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Value } from "./value.js" */
/** @import { Stones } from "./wasm.js" */
import { Thinker } from "./analysis.js";
import { C4Error, orNull } from "./error.js";
import { checked, checkedSeed } from "./limits.js";
import { Position } from "./position.js";
import { replay } from "./replay.js";
import { merit } from "./value.js";

/**
 * @typedef {object} Strength
 * @property {number} [level] From 1 to 5, in tenths. The default is 5, which never errs; lower ones
 *   err more often, and most by small margins.
 * @property {boolean} [tricky] In place of a level: of the moves that keep the outcome, it plays one
 *   that makes an error of the other side likeliest.
 * @property {number | bigint} [seed] Picks among the moves that the level might play. By default it
 *   is random.
 */

/** A player that a game can ship. It gives a legal move however little it has thought. */
export class Opponent {
  #board;
  #tables;
  #columnValues;
  #thinker;
  #guessed = false;
  #oracle;
  /** A tricky player's answers so far, and the cells of the position that they are for. */
  #trap;

  /**
   * @param {Board} board
   * @param {Tables} tables
   * @param {Oracle} oracle
   * @param {(position: Position, limits: ValueLimits) => Promise<(Value | null)[]>} columnValues
   * @param {Strength} strength
   */
  constructor(board, tables, oracle, columnValues, { level, tricky = false, seed }) {
    if (tricky && level !== undefined) {
      throw new C4Error(
        "input",
        "Tricky play never errs, so it has no level. Drop one of the two.",
      );
    }
    this.#oracle = oracle;
    this.#trap = tricky ? { cells: "", kept: /** @type {number[]} */ ([]) } : null;
    this.#board = board;
    this.#tables = tables;
    this.#columnValues = columnValues;
    const number = typeof level === "number" ? level : level === undefined ? 5 : NaN;
    this.#thinker = new Thinker(tables, "opponent", number, checkedSeed(seed), Boolean(tricky));
  }

  /** Whether it made its last move by values that were not proven. */
  get guessed() {
    return this.#guessed;
  }

  /**
   * Thinks within the limits. It goes on where it stopped, as long as the position is the same.
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<boolean>} Whether it has thought enough.
   */
  async think(position, limits = {}) {
    const within = checked(limits);
    const stones = Position.stonesOf(this.#board.unfinished(position));
    const isProven = await this.#thinker.think(["think", ...stones], within);
    return isProven && this.#seekTrap(stones, within);
  }

  /**
   * Thinks within the limits, and moves. With a `time` of 0 it answers from what it knows.
   * @param {PositionLike} position
   * @param {ValueLimits} [limits]
   * @returns {Promise<number>} The column.
   */
  async move(position, limits = {}) {
    let within = checked(limits);
    const read = this.#board.unfinished(position);
    const stones = Position.stonesOf(read);
    // An analysis knows no `distanceBudget`, and the page's small module has no analysis.
    const isLimited = within.distanceBudget !== undefined && within.deadline === undefined;
    if (isLimited || !this.#tables.wasm.call("canThink")) {
      const values = await orNull(this.#columnValues(read, within), "budget");
      if (values) {
        await this.#seekTrap(stones, within);
        this.#guessed = false;
        const scores = values.map((value) => (value ? merit(value) : 0));
        return this.#thinker.call("moveByScores", ...stones, scores);
      }
      within = { ...within, distanceBudget: undefined };
    }
    await this.think(read, within);
    const { column, proven } = this.#thinker.call("move", ...stones);
    this.#guessed = !proven;
    return column;
  }

  /**
   * @param {Stones} stones
   * @param {ValueLimits} limits
   * @returns {Promise<boolean>} Whether nothing is left to do. Without a trap, it plays as level 5.
   */
  async #seekTrap([number, cells], limits) {
    if (!this.#trap) return true;
    if (this.#trap.cells !== cells) this.#trap = { cells, kept: [] };
    const [module, call] = [{ wasm: this.#thinker, number }, ["seekTrap", number, cells]];
    const sought = replay(module, this.#oracle, call, limits, this.#trap).then(() => true);
    return (await orNull(orNull(sought, "time"), "budget")) ?? false;
  }
}
