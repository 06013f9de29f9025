// The questions that users ask. Values are for the side to move, and columns count from 0.

/** @import { Known, Limits, Oracle } from "./oracle.js" */
/** @import { ParseOptions } from "./parser.js" */
/** @import { PositionLike, Rules } from "./position.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Outcome, Value } from "./value.js" */
import { C4Error } from "./error.js";
import { Position } from "./position.js";
import { OUTCOMES, bestColumns, merit } from "./value.js";

/**
 * @typedef {object} DistanceLimit
 * @property {number} [distanceBudget] The nodes to spend on the score of each position whose outcome
 *   is known; no limit by default. Past it, the value has an outcome and no score.
 */

/** @typedef {Limits & DistanceLimit} ValueLimits */

/**
 * @template T
 * @typedef {object} Updates
 * @property {(soFar: T) => void} [onUpdate] Told whenever more of the answer is known.
 */

/**
 * One move of a review. Both values are for the side that made it.
 * @typedef {object} ReviewedMove
 * @property {number} column
 * @property {Value} played What the move is worth.
 * @property {Value} best What the best move is worth.
 * @property {"best" | "slower" | "mistake" | null} verdict `slower` has the best outcome and a lower
 *   score, and `mistake` a worse outcome. It is `null` if the outcome is kept and a score is unknown.
 */

/** In a list of scores that crosses to the module, a full column. */
const FULL = -128;
const MAX_WIDTH = 32;

/** Answers questions about one board. `openSolver` makes one. */
export class Solver {
  #rules;
  #tables;
  #oracle;

  /**
   * @param {Rules} rules
   * @param {Tables} tables
   * @param {Oracle} oracle
   */
  constructor(rules, tables, oracle) {
    this.#rules = rules;
    this.#tables = tables;
    this.#oracle = oracle;
  }

  /** The size of the board, such as `7x6`. */
  get board() {
    return this.#rules.board;
  }

  /**
   * Reads a position. Every question does this itself, but without the options.
   * @param {PositionLike} [position] The empty board by default.
   * @param {ParseOptions} [options]
   * @returns {Position}
   */
  position(position = [], options = {}) {
    return this.#rules.position(position, options);
  }

  /**
   * @param {PositionLike} position It may be finished.
   * @param {Limits} [limits]
   * @returns {Promise<Outcome>}
   */
  async outcome(position, limits = {}) {
    return this.#oracle.outcome(this.#stones(position), checked(limits));
  }

  /**
   * @param {PositionLike} position It may be finished.
   * @param {Limits} [limits]
   * @returns {Promise<number>} 0 for a draw; the sooner a win, the greater, and a loss is negative.
   */
  async score(position, limits = {}) {
    return merit(await this.value(position, { ...limits, distanceBudget: Infinity }));
  }

  /**
   * @param {PositionLike} position It may be finished.
   * @param {ValueLimits} [limits]
   * @returns {Promise<Value>}
   */
  async value(position, limits = {}) {
    const read = this.#rules.position(position);
    return this.#measure(read, await this.#oracle.value(this.#stones(read), checked(limits)));
  }

  /**
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<(Outcome | null)[]>} For the side that drops there; `null` for a full column.
   */
  async columnOutcomes(position, limits = {}) {
    const values = await this.columnValues(position, { ...limits, distanceBudget: 0 });
    return values.map((value) => value && value.outcome);
  }

  /**
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<(number | null)[]>} For the side that drops there; `null` for a full column.
   */
  async columnScores(position, limits = {}) {
    const values = await this.columnValues(position, { ...limits, distanceBudget: Infinity });
    return values.map((value) => value && value.score);
  }

  /**
   * @param {PositionLike} position
   * @param {ValueLimits & Updates<(Value | null | undefined)[]>} [options] In an update, a column of
   *   which nothing is known yet is `undefined`.
   * @returns {Promise<(Value | null)[]>} For the side that drops there; `null` for a full column.
   */
  async columnValues(position, { onUpdate, ...limits } = {}) {
    checked(limits);
    const parent = this.#unfinished(position);
    const children = Array.from({ length: parent.width }, (_, column) =>
      parent.canPlay(column) ? this.#stones(parent.play(column)) : null,
    );
    // All at once, so that their requests overlap.
    const values = await Promise.all(
      children.map(async (child) => {
        if (!child) return null;
        const known = await this.#oracle.lookUp(child, limits.signal);
        return known ? this.#measure(parent, negated(known)) : undefined;
      }),
    );
    for (const [column, child] of children.entries()) {
      if (!child || typeof values[column]?.score === "number") continue;
      onUpdate?.([...values]);
      values[column] = this.#measure(parent, negated(await this.#oracle.value(child, limits)));
    }
    onUpdate?.([...values]);
    return values.map((value) => value ?? null);
  }

  /**
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<number[]>} Every column with the best score, from the left.
   */
  async bestMoves(position, limits = {}) {
    return bestColumns(await this.columnValues(position, { ...limits, distanceBudget: Infinity }));
  }

  /**
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<number>} A column with the best score. The position alone decides which.
   */
  async bestMove(position, limits = {}) {
    return this.#oracle.bestMove(this.#stones(this.#unfinished(position)), checked(limits));
  }

  /**
   * @param {PositionLike} position
   * @param {Limits & Updates<number[]>} [options]
   * @returns {Promise<number[]>} The columns of a perfect game from here; none if it is over.
   */
  async bestLine(position, { onUpdate, ...limits } = {}) {
    const line = [];
    for (let now = this.#rules.position(position); !now.over;) {
      const column = await this.bestMove(now, limits);
      line.push(column);
      onUpdate?.([...line]);
      now = now.play(column);
    }
    return line;
  }

  /**
   * The move of a player of some strength, which is random among equals. Level 5 never errs; lower
   * ones err more often, and most by small margins.
   * @param {PositionLike} position
   * @param {ValueLimits & {level?: number, random?: () => number}} [options] `level` is from 1 to 5,
   *   the default. `random` stands in for `Math.random`.
   * @returns {Promise<number>}
   */
  async chooseMove(position, { level = 5, random = Math.random, ...limits } = {}) {
    if (![1, 2, 3, 4, 5].includes(level)) throw new C4Error("input", "A level is from 1 to 5.");
    const parent = this.#unfinished(position);
    const values = await this.columnValues(parent, limits);
    const draw = random();
    if (!(draw >= 0 && draw <= 1)) throw new C4Error("input", "random gives numbers from 0 to 1.");
    const bits = BigInt(Math.floor(draw * 2 ** 53));
    const { wasm } = this.#tables;
    const scores = wasm.bytes(wasm.scratch, MAX_WIDTH).fill(FULL);
    scores.set(values.map((value) => (value ? merit(value) : FULL)));
    return wasm.call(({ choose }) => choose(...this.#stones(parent), wasm.scratch, level, bits));
  }

  /**
   * Judges each move of a game, which need not be finished.
   * @param {PositionLike} game Not a grid, which has no order of moves.
   * @param {ValueLimits & Updates<(ReviewedMove | undefined)[]> & {from?: number}} [options] `from`
   *   is the number of moves to pass over. An update has each move at its ply, if it is judged yet.
   * @returns {Promise<ReviewedMove[]>}
   */
  async review(game, { onUpdate, from = 0, ...limits } = {}) {
    const end = this.#rules.position(game);
    const { moves } = end;
    if (!moves) throw new C4Error("input", "A review needs the moves of a game, and not a grid.");
    if (!Number.isInteger(from) || from < 0) {
      throw new C4Error("input", "from is a number of moves.");
    }
    /** @type {(ReviewedMove | undefined)[]} */
    const reviewed = moves.map(() => undefined);
    if (from >= moves.length) return [];

    // Backwards, so that each search finds the line that was played already solved.
    let reply = await this.value(end, limits);
    for (let ply = moves.length - 1; ply >= from; ply--) {
      const before = this.#rules.position(moves.slice(0, ply));
      const played = this.#measure(before, negated(reply));
      const best = await this.value(before, limits);
      reviewed[ply] = { column: moves[ply], played, best, verdict: this.#verdict(played, best) };
      onUpdate?.([...reviewed]);
      reply = best;
    }
    return reviewed.flatMap((move) => move ?? []);
  }

  /** Closes the files. Later questions fail, and so do those that are under way. */
  close() {
    this.#tables.close();
  }

  /** @param {PositionLike} position */
  #stones(position) {
    return Position.stonesOf(this.#rules.position(position));
  }

  /** @param {PositionLike} position */
  #unfinished(position) {
    const read = this.#rules.position(position);
    if (read.over) throw new C4Error("game-over", "The game is already over.");
    return read;
  }

  /**
   * @param {Position} position
   * @param {Known} known What it is worth, or what a move in it is.
   * @returns {Value}
   */
  #measure(position, { outcome, score }) {
    if (position.over) return { outcome, score, plies: 0 };
    if (score === null) return { outcome, score, plies: null };
    const plies = this.#tables.wasm.exports.plies_to_end(...this.#stones(position), score);
    return { outcome, score, plies };
  }

  /**
   * @param {Value} played
   * @param {Value} best
   */
  #verdict(played, best) {
    if (played.outcome === best.outcome && (played.score === null || best.score === null))
      return null;
    const { wasm } = this.#tables;
    wasm.call(({ verdict }) => verdict(merit(played), merit(best)));
    return /** @type {ReviewedMove["verdict"]} */ (wasm.text);
  }
}

/**
 * @param {Known} known
 * @returns {Known} The same for the other side.
 */
function negated({ outcome, score }) {
  // `-score` would make a draw -0.
  return {
    outcome: OUTCOMES[2 - OUTCOMES.indexOf(outcome)],
    score: score === null ? null : 0 - score,
  };
}

/**
 * @template {ValueLimits} T
 * @param {T} limits
 */
function checked(limits) {
  for (const nodes of [limits.budget, limits.distanceBudget]) {
    if (nodes !== undefined && !(typeof nodes === "number" && nodes >= 0)) {
      throw new C4Error("input", "A budget is a number of nodes, 0 or more.");
    }
  }
  return limits;
}
