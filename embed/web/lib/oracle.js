// Finds what one position is worth: from the tables if they hold it, and else by search.
//
// A search probes a table thousands of times, so it uses only those whose bytes are at hand. A table
// on a host is asked about single positions.

/** @import { Goal } from "./analysis.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Known } from "./value.js" */
/** @import { Stones } from "./wasm.js" */
import { Analyser } from "./analysis.js";
import { C4Error } from "./error.js";
import { decode } from "./value.js";
import { Failure, Question } from "./wasm.js";

/**
 * @typedef {object} Limits
 * @property {AbortSignal} [signal] Stops the question, which then fails with the signal's reason.
 * @property {number} [budget] The nodes that each search may take; no limit by default. Past it,
 *   the question fails with the code `budget`.
 * @property {number} [time] The seconds that the question may take; no limit by default. Past it, a
 *   question that needs a proof fails with the code `time`.
 * @property {number} [deadline] The same as a moment of `performance.now()`, which several questions
 *   may share.
 */

/**
 * @typedef {object} DistanceLimit
 * @property {number} [distanceBudget] The nodes to spend on the score of each position whose outcome
 *   is known; no limit by default. Past it, the value has an outcome and no score.
 */

/** @typedef {Limits & DistanceLimit} ValueLimits */

/** The nodes between two chances for other work to run: about 20 ms. */
const SLICE_NODES = 200_000;
/** Before more bytes than this are fetched for one position, a short search is tried. */
const LARGE_BYTES = 32_768;
const SHORT_NODES = 50_000;
/** The milliseconds of work after which other work gets a turn. */
const TURN = 10;
/** The answers that are remembered, of each kind. */
const REMEMBERED = 10_000;

export class Oracle {
  #tables;
  #arena;
  #opening;
  /** @type {Map<string, Known>} */
  #known = new Map();
  /** @type {Map<string, number>} The largest budget that has not found the score. */
  #failed = new Map();
  /** @type {Map<string, number>} */
  #bestMoves = new Map();
  #turnStart = performance.now();

  /**
   * @param {Tables} tables
   * @param {number} opening The bit of the opening table, or 0.
   * @param {number} memory The bytes for the search.
   */
  constructor(tables, opening, memory) {
    const { wasm } = tables;
    const words = Math.floor(memory / 8);
    this.#tables = tables;
    this.#opening = opening;
    this.#arena = wasm.lend(wasm.exports.arena_len() + 8 * words);
    wasm.exports.start_search(this.#arena, words);
  }

  /**
   * What the rules and the tables say, without a long search. The reader decides how the tables
   * add up.
   * @param {Stones} stones
   * @param {AbortSignal} [signal]
   * @returns {Promise<Known | null>}
   */
  async lookUp(stones, signal) {
    this.#tables.assertOpen();
    signal?.throwIfAborted();
    const final = this.#tables.wasm.exports.final_score(...stones);
    if (final > 0) return decode(final);
    const remembered = this.#known.get(String(stones));
    if (remembered) return remembered;

    let searched = false;
    /** @param {number} bytes */
    const searchInstead = (bytes) => {
      if (bytes <= LARGE_BYTES || searched) return null;
      searched = true;
      const { local } = this.#tables.sets;
      const result = this.#tables.askNow(this.#call(Question.SCORE, local, SHORT_NODES, stones));
      return result === Failure.BUDGET ? null : result;
    };
    const result = await this.#tables.ask(
      ({ probe }) => probe(this.#tables.sets.all, ...stones),
      signal,
      searchInstead,
    );
    return result === Failure.NOT_STORED ? null : this.#learn(stones, result);
  }

  /**
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<Known>} It has a score only if that cost nothing more.
   */
  async outcome(stones, limits) {
    const known = await this.lookUp(stones, limits.signal);
    if (known) return known;
    const result = await this.#search(Question.OUTCOME, this.#tables.sets.local, stones, limits);
    return this.#learn(stones, withinBudget(result));
  }

  /**
   * @param {Stones} stones
   * @param {ValueLimits} limits
   * @returns {Promise<Known>} It has a score, unless `distanceBudget` has run out.
   */
  async value(stones, { distanceBudget = Infinity, ...limits }) {
    const { local } = this.#tables.sets;
    const known = await this.lookUp(stones, limits.signal);
    if (known && known.score !== null) return known;
    if (distanceBudget === Infinity) {
      return this.#learn(
        stones,
        withinBudget(await this.#search(Question.SCORE, local, stones, limits)),
      );
    }

    const outcome = await this.outcome(stones, limits);
    if (outcome.score !== null) return outcome;
    const budget = Math.min(distanceBudget, limits.budget ?? Infinity);
    if (budget > (this.#failed.get(String(stones)) ?? 0)) {
      const result = await this.#search(Question.SCORE, local, stones, { ...limits, budget });
      if (result !== Failure.BUDGET) return this.#learn(stones, result);
      remember(this.#failed, stones, budget);
    }
    return outcome;
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {Limits} limits
   * @returns {Promise<number>}
   */
  async bestMove(stones, limits) {
    return withinBudget(await this.#proveMove(stones, limits));
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {Limits} limits
   * @returns {Promise<{column: number, proven: boolean}>} The best move that the budget finds.
   */
  async guessMove(stones, { signal, deadline, budget = Infinity }) {
    // A guess must be made in one slice. It starts from what the proof has left in the memory.
    const last = { signal, budget: Math.min(budget, SLICE_NODES) };
    const column = await this.#proveMove(stones, {
      signal,
      deadline,
      budget: budget - last.budget,
    });
    if (column !== Failure.BUDGET) return { column, proven: true };
    const guess = await this.#search(Question.GUESS, this.#tables.sets.local, stones, last);
    return { column: guess >> 1, proven: guess % 2 === 1 };
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {Limits} limits
   * @returns {Promise<number | null>} The encoded outcome after a pass, if one slice proves it.
   */
  async afterPass(stones, { signal }) {
    const result = await this.#search(Question.PASS, 0, stones, { signal, budget: SLICE_NODES });
    return result === Failure.BUDGET ? null : result;
  }

  /**
   * @param {Stones} stones
   * @param {{goal: Goal, weak: boolean}} wanted
   * @param {Limits} limits
   * @returns {Promise<Analyser>} One that has reached the goal, or run out of time.
   */
  async analyse(stones, wanted, limits) {
    this.#tables.assertOpen();
    const analyser = new Analyser(this.#tables, this.#arena, stones, wanted);
    await analyser.run(this.#opening, limits);
    return analyser;
  }

  /**
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<number>} A best column, or `Failure.BUDGET`.
   */
  async #proveMove(stones, { signal, deadline, budget = Infinity }) {
    this.#tables.assertOpen();
    const remembered = this.#bestMoves.get(String(stones));
    if (remembered !== undefined) return remembered;
    // A score ends a search where it is found, so tables of scores are probed seldom even if they
    // are on a host. Still, only the opening table's blocks are small enough to fetch at once.
    const { local, exact } = this.#tables.sets;
    const first = { signal, deadline, budget: Math.min(budget, SLICE_NODES) };
    let column = await this.#search(Question.BEST_MOVE, local | this.#opening, stones, first);
    if (column === Failure.BUDGET) {
      const rest = { signal, deadline, budget: budget - first.budget };
      column = await this.#search(Question.BEST_MOVE, local | exact, stones, rest);
    }
    if (column !== Failure.BUDGET) remember(this.#bestMoves, stones, column);
    return column;
  }

  /**
   * Searches in slices, between which other work may run.
   * @param {number} question
   * @param {number} tables
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<number>} The result, or `Failure.BUDGET`.
   */
  async #search(question, tables, stones, { signal, deadline = Infinity, budget = Infinity }) {
    // The clock is read between slices, so a deadline needs short ones.
    const least = deadline === Infinity ? SLICE_NODES : SLICE_NODES / 10;
    for (let spent = 0; ;) {
      if (performance.now() - this.#turnStart > TURN) {
        await new Promise((resume) => setTimeout(resume));
        this.#turnStart = performance.now();
      }
      // A slice goes on from what the memory still holds. They grow, so that a small memory cannot
      // keep a search from ending.
      const nodes = Math.floor(Math.min(least + spent / 16, budget - spent, 2 ** 31));
      const result = await this.#tables.ask(this.#call(question, tables, nodes, stones), signal);
      spent += nodes;
      if (result !== Failure.BUDGET || spent + 1 > budget) return result;
      if (performance.now() >= deadline) {
        throw new C4Error("time", "The search ran out of time. Allow more, or use analyse.");
      }
    }
  }

  /**
   * @param {number} question
   * @param {number} tables
   * @param {number} nodes
   * @param {Stones} stones
   * @returns {Parameters<Tables["ask"]>[0]}
   */
  #call(question, tables, nodes, stones) {
    return (wasm) => wasm.search(this.#arena, question, tables, nodes, ...stones);
  }

  /**
   * Remembers a value, unless more is known already.
   * @param {Stones} stones
   * @param {number} result
   */
  #learn(stones, result) {
    const known = decode(result);
    const earlier = this.#known.get(String(stones));
    if (earlier && earlier.outcome !== known.outcome) {
      throw new C4Error(
        "damaged",
        "The table is damaged: a search or another table contradicts it.",
      );
    }
    if (earlier && known.score === null) return earlier;
    remember(this.#known, stones, known);
    return known;
  }
}

/** @param {number} result */
export function withinBudget(result) {
  if (result !== Failure.BUDGET) return result;
  throw new C4Error("budget", "The search used up its budget. Raise it, or ask again to go on.");
}

/**
 * @template T
 * @param {Map<string, T>} answers
 * @param {Stones} stones
 * @param {T} answer
 */
function remember(answers, stones, answer) {
  if (answers.size >= REMEMBERED) answers.clear();
  answers.set(String(stones), answer);
}
