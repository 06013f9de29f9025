// The questions that users ask. Values are for the side to move, and columns count from 0.

/** @import { Analysis, Doubt, Goal } from "./analysis.js" */
/** @import { Board, Rules } from "./board.js" */
/** @import { Limits, ValueLimits } from "./limits.js" */
/** @import { Strength } from "./opponent.js" */
/** @import { ParseOptions } from "./parser.js" */
/** @import { PositionLike, Side } from "./position.js" */
/** @import { PuzzleChoice } from "./puzzle.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Outcome, Value } from "./value.js" */
import { Thinker } from "./analysis.js";
import { Drill } from "./drill.js";
import { C4Error, orNull } from "./error.js";
import { checked, checkedSeed } from "./limits.js";
import { Opponent } from "./opponent.js";
import { Oracle } from "./oracle.js";
import { Position } from "./position.js";
import { findPuzzle } from "./puzzle.js";
import { replay } from "./replay.js";
import { bestColumns, merit } from "./value.js";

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
 * @property {boolean} deciding Whether it decided the game: it is the last mistake.
 * @property {number | null} [bestColumn] With `advice`: a column with the best score, which is the
 *   move itself if that is one; `null` if `distanceBudget` did not prove any.
 * @property {number[]} [heldBy] With `advice`: after a mistake, every column that would have kept
 *   the outcome. Otherwise it is empty.
 */

/**
 * Why a position has its outcome. That of a move is about the position after it.
 * @typedef {object} Explanation
 * @property {string} reason A word, such as `double_threat` or `zugzwang`.
 * @property {string} text Up to three sentences, in which columns count from 1.
 * @property {Outcome} outcome For the side to move.
 * @property {number[]} line The columns of a perfect game to the end.
 * @property {number[]} forced The places in `line` of the moves that are forced.
 * @property {{column: number, row: number} | null} decidingCell Where the line is won.
 */

/**
 * A position in which exactly one move wins, or holds the draw.
 * @typedef {object} Puzzle
 * @property {Position} position
 * @property {Outcome} outcome
 * @property {number} difficulty From 1 to 5.
 * @property {number[]} solution The columns of a perfect game from there.
 */

/**
 * The other side's moves after a column.
 * @typedef {object} Replies
 * @property {number} legal
 * @property {number} holding How many of them keep that side's outcome. All do if it has lost.
 */

/** Answers questions about one board. `openSolver` makes one. */
export class Solver {
  #board;
  #tables;
  #oracle;

  /**
   * @param {Board} board
   * @param {Tables} tables
   */
  constructor(board, tables) {
    this.#board = board;
    this.#tables = tables;
    this.#oracle = new Oracle(tables);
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
    return (await this.value(position, { ...limits, distanceBudget: 0 })).outcome;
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
    const parent = this.#board.unfinished(position);
    const children = Array.from({ length: parent.width }, (_, column) =>
      parent.canPlay(column) ? this.#stones(parent.play(column)) : null,
    );
    // All at once, so that their requests overlap.
    const values = await Promise.all(
      children.map(async (child) => {
        if (!child) return null;
        const known = await this.#oracle.lookUp(child, limits);
        return known === null ? undefined : this.#measure(parent, -known);
      }),
    );
    let outOfBudget;
    for (const [column, child] of children.entries()) {
      if (!child || typeof values[column]?.score === "number") continue;
      onUpdate?.([...values]);
      try {
        values[column] = this.#measure(parent, -(await this.#oracle.value(child, limits)));
      } catch (error) {
        if (!onUpdate || !(error instanceof C4Error && error.code === "budget")) throw error;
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
    return this.#oracle.bestMove(this.#stones(this.#board.unfinished(position)), checked(limits));
  }

  /**
   * What can be proven within the limits, and a good move if that is not all. Running out of time or
   * budget is no error here.
   * @param {PositionLike} position It may be finished.
   * @param {Limits & {goal?: Goal, weak?: boolean}} [options] `goal` is what to prove, by default the
   *   value of all `columns`. With `weak`, outcomes are enough.
   * @returns {Promise<Analysis>}
   */
  async analyse(position, { goal = "columns", weak = false, ...options } = {}) {
    const limits = checked(options);
    const wanted = [...this.#stones(position), String(goal), Boolean(weak)];
    const thinker = new Thinker(this.#tables, "analysis", ...wanted);
    await thinker.think(["analyse"], limits);
    const { proven, value, columns, ...rest } = thinker.call("findings");
    const column = (/** @type {any} */ own) => own && { ...own.value, doubt: own.doubt };
    return { proven, ...value, columns: columns.map(column), ...rest };
  }

  /**
   * The best move that the budget or the time finds. Running out of either is no error here. Even a
   * budget of 0 takes a win at once, and avoids a loss at once if it can.
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<{column: number, proven: boolean}>} `proven` says that no move is better.
   */
  async guessMove(position, limits = {}) {
    const { signal, budget, deadline } = checked(limits);
    const read = this.#board.unfinished(position);
    const { best, proven } = await this.analyse(read, {
      signal,
      budget,
      deadline,
      goal: "bestMove",
    });
    return { column: /** @type {number} */ (best), proven };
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
   * A player for a whole game, which can spread its thinking over frames.
   * @param {Strength} [strength]
   * @returns {Opponent}
   */
  opponent(strength = {}) {
    const columnValues = this.columnValues.bind(this);
    return new Opponent(this.#board, this.#tables, this.#oracle, columnValues, strength);
  }

  /**
   * The first move of an opponent. Running out of time or budget is no error here.
   * @param {PositionLike} position
   * @param {ValueLimits & Strength} [options]
   * @returns {Promise<number>}
   */
  async chooseMove(position, { level, tricky, seed, ...limits } = {}) {
    return this.opponent({ level, tricky, seed }).move(position, limits);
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
    const moves = this.#movesOf(game);
    if (!Number.isInteger(from) || from < 0) {
      throw new C4Error("input", "from is a number of moves.");
    }
    /** @type {(ReviewedMove | undefined)[]} */
    const reviewed = moves.map(() => undefined);
    const call = ["review", this.#board.number, moves, from, Boolean(advice)];
    const onFound = (/** @type {any} */ found) => {
      const { ply, advice, ...move } = found;
      reviewed[ply] = { ...move, ...advice };
      onUpdate?.([...reviewed]);
    };
    await orNull(replay(this.#board, this.#oracle, call, checked(limits), { onFound }), "time");
    return reviewed.flatMap((move) => move ?? []);
  }

  /**
   * The moves of a game that seem to be mistakes, the costliest first. It is for those that a review
   * could not judge.
   * @param {PositionLike} game Not a grid, which has no order of moves.
   * @param {Limits & {to?: number}} [options] `to` is the number of moves to look at, by default all.
   *   The time is for all of them, and the budget for each.
   * @returns {Promise<(Doubt & {number: number, column: number})[]>} A move's `number` is from 1.
   */
  async doubtful(game, { to = Infinity, ...options } = {}) {
    const { signal, budget, deadline } = checked(options);
    if (!(to >= 0)) throw new C4Error("input", "to is a number of moves.");
    const moves = this.#movesOf(game).slice(0, to);
    const doubts = [];
    for (const [ply, column] of moves.entries()) {
      const now = performance.now();
      const share = deadline && now + (deadline - now) / (moves.length - ply);
      const limits = { signal, budget, deadline: share, weak: true };
      const doubt = (await this.analyse(moves.slice(0, ply), limits)).columns[column]?.doubt;
      if (doubt) doubts.push({ number: ply + 1, column, ...doubt });
    }
    return doubts.sort((one, other) => other.fall - one.fall);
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
    const call = ["explain", ...this.#stones(read), column === undefined ? [] : [column]];
    return replay(this.#board, this.#oracle, call, checked(limits));
  }

  /**
   * @param {PositionLike} position
   * @param {Limits} [limits]
   * @returns {Promise<(Replies | null)[]>} How much choice each column leaves the other side; `null` if it
   *   cannot be played.
   */
  async replies(position, limits = {}) {
    const [read, within] = [this.#board.position(position), checked(limits)];
    const all = [];
    for (let column = 0; column < read.width; column++) {
      const call = read.canPlay(column) ? ["replies", ...this.#stones(read.play(column))] : null;
      all.push(call && (await replay(this.#board, this.#oracle, call, within)));
    }
    return all;
  }

  /**
   * Begins a drill. If the machine is to move, it does so at once.
   * @param {PositionLike} [position] The empty board by default.
   * @param {Limits & {side?: Side, seed?: number | bigint}} [options] `side` is the learner's: by default
   *   the one that wins, or in a draw the one to move. A `seed` gives the replies of `c4-cli play --drill`.
   * @returns {Promise<Drill>}
   */
  async drill(position = [], { side, seed, ...limits } = {}) {
    const [start, own] = [this.#board.unfinished(position), checkedSeed(seed)];
    /** @type {(from: Position, side: string, columns: number[], limits: Limits) => Promise<any>} */
    const step = (from, side, columns, limits) => {
      const call = ["drill", ...this.#stones(from), side, own, columns];
      return replay(this.#board, this.#oracle, call, checked(limits));
    };
    const first = await step(start, String(side ?? ""), [], limits);
    return new Drill(this, start, first, (from, column, limits) =>
      step(from, first.side, [column], limits),
    );
  }

  /**
   * @param {Limits & PuzzleChoice} [options]
   * @returns {Promise<Puzzle>}
   */
  async puzzle({ seed, difficulty, plies, from, ...options } = {}) {
    const limits = checked({ ...options, distanceBudget: Infinity });
    const choice = { seed, difficulty, plies, from };
    const found = await findPuzzle(this.#board, this.#oracle, choice, limits);
    const { outcome, line } = await this.explain(found.position, limits);
    return { ...found, outcome, solution: line };
  }

  /** Closes the files. Later questions fail, and so do those that are under way. */
  close() {
    this.#tables.close();
  }

  /** @param {PositionLike} game */
  #movesOf(game) {
    const { moves } = this.#board.position(game);
    if (!moves) throw new C4Error("input", "A review needs the moves of a game, and not a grid.");
    return moves;
  }

  /** @param {PositionLike} position */
  #stones(position) {
    return Position.stonesOf(this.#board.position(position));
  }

  /**
   * @param {Position} position
   * @param {number} value What the oracle says that it is worth, or that a move in it is.
   * @returns {Value}
   */
  #measure(position, value) {
    return this.#board.wasm.call("value", ...this.#stones(position), value);
  }
}
