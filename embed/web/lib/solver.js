// The questions that users ask. Values are for the side to move, and columns count from 0.

/** @import { Analysis, Goal } from "./analysis.js" */
/** @import { Board, Rules } from "./board.js" */
/** @import { Limits, Oracle, ValueLimits } from "./oracle.js" */
/** @import { ParseOptions } from "./parser.js" */
/** @import { PositionLike } from "./position.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Explanation, Puzzle } from "./teach.js" */
/** @import { Known, Outcome, Value } from "./value.js" */
import { C4Error, isOutOfBudget } from "./error.js";
import { Position } from "./position.js";
import { judgeMoves } from "./review.js";
import { explain, findPuzzle } from "./teach.js";
import { bestColumns, merit, negated, putScores } from "./value.js";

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
 * @property {number | null} [bestColumn] With `advice`: a column with the best score, which is the
 *   move itself if that is one; `null` if `distanceBudget` did not prove any.
 * @property {number[]} [heldBy] With `advice`: after a mistake, every column that would have kept
 *   the outcome. Otherwise it is empty.
 */

/** Answers questions about one board. `openSolver` makes one. */
export class Solver {
  #board;
  #tables;
  #oracle;

  /**
   * @param {Board} board
   * @param {Tables} tables
   * @param {Oracle} oracle
   */
  constructor(board, tables, oracle) {
    this.#board = board;
    this.#tables = tables;
    this.#oracle = oracle;
  }

  /** The name of the board, with its rules: `7x6`, or `6x5-connect3-misere`. */
  get board() {
    return this.#board.name;
  }

  /** @returns {Readonly<Rules>} */
  get rules() {
    return this.#board.rules;
  }

  /**
   * Reads a position. Every question does this itself, but without the options.
   * @param {PositionLike} [position] The empty board by default.
   * @param {ParseOptions} [options]
   * @returns {Position}
   */
  position(position = [], options = {}) {
    return this.#board.position(position, options);
  }

  /**
   * @param {PositionLike} position It may be finished.
   * @param {Limits} [limits]
   * @returns {Promise<Outcome>}
   */
  async outcome(position, limits = {}) {
    return (await this.#oracle.outcome(this.#stones(position), checked(limits))).outcome;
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
    const read = this.#board.position(position);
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
   *   which nothing is known yet is `undefined`. If one column runs out of budget, the others are
   *   still tried and reported in updates, before the call fails.
   * @returns {Promise<(Value | null)[]>} For the side that drops there; `null` for a full column.
   */
  async columnValues(position, { onUpdate, ...options } = {}) {
    const limits = checked(options);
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
    let outOfBudget;
    for (const [column, child] of children.entries()) {
      if (!child || typeof values[column]?.score === "number") continue;
      onUpdate?.([...values]);
      try {
        values[column] = this.#measure(parent, negated(await this.#oracle.value(child, limits)));
      } catch (error) {
        if (!onUpdate || !isOutOfBudget(error)) throw error;
        outOfBudget = error;
      }
    }
    onUpdate?.([...values]);
    if (outOfBudget) throw outOfBudget;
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
   * What can be proven within a time, and a good move if that is not all. Running out of time is no
   * error here.
   * @param {PositionLike} position It may be finished.
   * @param {Omit<Limits, "budget"> & {goal?: Goal, weak?: boolean}} [options] `goal` is what to prove,
   *   by default the value of all `columns`. With `weak`, outcomes are enough.
   * @returns {Promise<Analysis>}
   */
  async analyse(position, { goal = "columns", weak = false, ...limits } = {}) {
    return (await this.#analyse(position, goal, Boolean(weak), limits)).analysis;
  }

  /**
   * The best move that the budget or the time finds. Running out of either is no error here. Even a
   * budget of 0 takes a win at once, and avoids a loss at once if it can.
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<{column: number, proven: boolean}>} `proven` says that no move is better.
   */
  async guessMove(position, limits = {}) {
    if (isTimed(limits)) {
      const { best, proven } = await this.analyse(this.#unfinished(position), {
        ...limits,
        goal: "bestMove",
      });
      return { column: /** @type {number} */ (best), proven };
    }
    return this.#oracle.guessMove(this.#stones(this.#unfinished(position)), checked(limits));
  }

  /**
   * @param {PositionLike} position
   * @param {Limits & Updates<number[]>} [options]
   * @returns {Promise<number[]>} The columns of a perfect game from here; none if it is over.
   */
  async bestLine(position, { onUpdate, ...options } = {}) {
    const limits = checked(options);
    const line = [];
    for (let now = this.#board.position(position); !now.over;) {
      const column = await this.bestMove(now, limits);
      line.push(column);
      onUpdate?.([...line]);
      now = now.play(column);
    }
    return line;
  }

  /**
   * The move of a player of some strength, which is random among equals. Level 5 never errs; lower
   * ones err more often, and most by small margins. Within a `time` the move may be a guess.
   * @param {PositionLike} position
   * @param {ValueLimits & {level?: number, random?: () => number}} [options] `level` is from 1 to 5,
   *   the default. `random` stands in for `Math.random`.
   * @returns {Promise<number>}
   */
  async chooseMove(position, { level = 5, random = Math.random, ...limits } = {}) {
    if (![1, 2, 3, 4, 5].includes(level)) throw new C4Error("input", "A level is from 1 to 5.");
    const parent = this.#unfinished(position);
    if (isTimed(limits)) {
      const goal = level === 5 ? "bestMoves" : "columns";
      return (await this.#analyse(parent, goal, false, limits)).moveAt(level, randomBits(random));
    }
    const values = await this.columnValues(parent, limits);
    const bits = randomBits(random);
    const { wasm } = this.#tables;
    const scores = putScores(wasm, values);
    return wasm.call(({ choose }) => choose(...this.#stones(parent), scores, level, bits));
  }

  /**
   * Judges each move of a game, which need not be finished.
   * @param {PositionLike} game Not a grid, which has no order of moves.
   * @param {ValueLimits & Updates<(ReviewedMove | undefined)[]> & {from?: number, advice?: boolean}}
   *   [options] `from` is the number of moves to pass over, and `advice` asks which columns were
   *   better. An update has each move at its ply, if it is judged yet: the last comes first.
   * @returns {Promise<ReviewedMove[]>} Within a `time`, these are the last moves of the game, as many
   *   as were judged by then.
   */
  async review(game, { onUpdate, from = 0, advice = false, ...limits } = {}) {
    const end = this.#board.position(game);
    const { moves } = end;
    if (!moves) throw new C4Error("input", "A review needs the moves of a game, and not a grid.");
    if (!Number.isInteger(from) || from < 0) {
      throw new C4Error("input", "from is a number of moves.");
    }
    /** @type {(ReviewedMove | undefined)[]} */
    const reviewed = moves.map(() => undefined);
    if (from >= moves.length) return [];

    const task = { board: this.#board.number, moves, from, advice: Boolean(advice) };
    const judgements = judgeMoves(this.#tables.wasm, this.#oracle, task, checked(limits));
    for await (const { ply, played, best, ...rest } of untilTimeIsUp(judgements)) {
      const before = this.#board.position(moves.slice(0, ply));
      reviewed[ply] = {
        column: moves[ply],
        played: this.#measure(before, played),
        best: this.#measure(before, best),
        ...rest,
      };
      onUpdate?.([...reviewed]);
    }
    return reviewed.flatMap((move) => move ?? []);
  }

  /**
   * Says why a position has its outcome, or with `column`, what is wrong with that move in it.
   * @param {PositionLike} position It may be finished.
   * @param {Limits & {column?: number}} [options]
   * @returns {Promise<Explanation>}
   */
  async explain(position, { column, ...limits } = {}) {
    const read = this.#board.position(position);
    if (column !== undefined) read.play(column);
    const solver = { wasm: this.#tables.wasm, oracle: this.#oracle, board: this.#board.number };
    return explain(solver, read, column ?? -1, checked(limits));
  }

  /**
   * A puzzle. With a `seed`, it is the first that `c4-cli puzzles` gives.
   * @param {Limits & {seed?: number, difficulty?: number}} [options] `difficulty` is from 1 to 5, and
   *   by default any.
   * @returns {Promise<Puzzle>}
   */
  async puzzle({ seed = Math.floor(Math.random() * 2 ** 53), difficulty, ...options } = {}) {
    if (!Number.isSafeInteger(seed) || seed < 0)
      throw new C4Error("input", "A seed is a whole number.");
    if (![undefined, 1, 2, 3, 4, 5].includes(difficulty)) {
      throw new C4Error("input", "A difficulty is from 1 to 5.");
    }
    const limits = checked(options);
    const found = await findPuzzle(
      { wasm: this.#tables.wasm, board: this.#board },
      { seed, difficulty },
      (position, exact) =>
        this.columnValues(position, { ...limits, distanceBudget: exact ? Infinity : 0 }),
    );
    const { outcome, line } = await this.explain(found.position, limits);
    return { ...found, outcome, solution: line };
  }

  /** Closes the files. Later questions fail, and so do those that are under way. */
  close() {
    this.#tables.close();
  }

  /**
   * @param {PositionLike} position
   * @param {Goal} goal
   * @param {boolean} weak
   * @param {ValueLimits} limits
   */
  #analyse(position, goal, weak, limits) {
    if (limits.budget !== undefined || limits.distanceBudget !== undefined) {
      throw new C4Error("input", "This question takes a time or a budget, but not both.");
    }
    return this.#oracle.analyse(this.#stones(position), { goal, weak }, checked(limits));
  }

  /** @param {PositionLike} position */
  #stones(position) {
    return Position.stonesOf(this.#board.position(position));
  }

  /** @param {PositionLike} position */
  #unfinished(position) {
    const read = this.#board.position(position);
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
}

/**
 * @template {ValueLimits} T
 * @param {T} limits
 * @returns {T} The same, with a deadline in place of a time.
 */
function checked(limits) {
  for (const nodes of [limits.budget, limits.distanceBudget]) {
    if (nodes !== undefined && !(typeof nodes === "number" && nodes >= 0)) {
      throw new C4Error("input", "A budget is a number of nodes, 0 or more.");
    }
  }
  const { time, deadline = Infinity } = limits;
  if (typeof deadline !== "number" || Number.isNaN(deadline)) {
    throw new C4Error("input", "A deadline is a moment of performance.now().");
  }
  if (time === undefined) return limits;
  if (!(typeof time === "number" && time >= 0)) {
    throw new C4Error("input", "A time is a number of seconds, 0 or more.");
  }
  const end = Math.min(deadline, performance.now() + 1000 * time);
  return { ...limits, time: undefined, deadline: end };
}

/** @param {Limits} limits */
function isTimed({ time, deadline }) {
  return time !== undefined || deadline !== undefined;
}

/** @param {() => number} random */
function randomBits(random) {
  const draw = random();
  if (!(draw >= 0 && draw <= 1)) throw new C4Error("input", "random gives numbers from 0 to 1.");
  return BigInt(Math.floor(draw * 2 ** 53));
}

/**
 * @template T
 * @param {AsyncGenerator<T>} items
 */
async function* untilTimeIsUp(items) {
  try {
    yield* items;
  } catch (error) {
    if (!(error instanceof C4Error && error.code === "time")) throw error;
  }
}
