// Finds what one position is worth: from the tables if they hold it, and else by search. A value is a
// number here, as value.js describes.
//
// A search probes a table thousands of times, so it uses only those whose bytes are at hand. A table
// on a host is asked about single positions.

/** @import { Limits, ValueLimits } from "./limits.js" */
/** @import { Facts } from "./position.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Stones } from "./wasm.js" */
import { C4Error } from "./error.js";
import { giveTurn, outOfTime } from "./limits.js";
import { isScore } from "./value.js";

/** The nodes between two chances for other work to run: about 20 ms. */
const SLICE_NODES = 200_000;
/** Before more bytes than this are fetched for one position, a short search is tried. */
const LARGE_BYTES = 32_768;
const SHORT_NODES = 50_000;
/** The answers that are remembered, of each kind. */
const REMEMBERED = 10_000;

export class Oracle {
  #tables;
  /** @type {Map<string, number>} */
  #known = new Map();
  /** @type {Map<string, number>} The largest budget that has not found the score. */
  #failed = new Map();
  /** @type {Map<string, number>} */
  #bestMoves = new Map();

  /** @param {Tables} tables */
  constructor(tables) {
    this.#tables = tables;
  }

  /**
   * What the rules and the tables say, without a long search. The reader decides how the tables
   * add up.
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<number | null>}
   */
  async lookUp(stones, limits) {
    const tables = this.#tables;
    tables.assertOpen();
    limits.signal?.throwIfAborted();
    const remembered = this.#known.get(stones[1]);
    if (remembered !== undefined) return remembered;

    let searched = false;
    /** @param {number} bytes */
    const searchInstead = (bytes) => {
      if (bytes <= LARGE_BYTES || searched) return null;
      searched = true;
      const slice = [tables.sets.local, SHORT_NODES, limits.deadline ?? Infinity];
      return tables.askNow(() => tables.wasm.call("search", "value", ...stones, ...slice));
    };
    const probe = () => tables.wasm.call("probe", ...stones, tables.sets.all);
    const value = await tables.ask(probe, limits, searchInstead);
    return value === null ? null : this.#learn(stones, value);
  }

  /**
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<number>} It is a score only if that cost nothing more.
   */
  async outcome(stones, limits) {
    const known = await this.lookUp(stones, limits);
    return known ?? this.#learn(stones, proven(await this.#search("outcome", stones, limits)));
  }

  /**
   * @param {Stones} stones
   * @param {ValueLimits} limits
   * @returns {Promise<number>} It is a score, unless `distanceBudget` has run out.
   */
  async value(stones, { distanceBudget = Infinity, ...limits }) {
    const isExact = distanceBudget === Infinity;
    const known = await (isExact ? this.lookUp(stones, limits) : this.outcome(stones, limits));
    if (known !== null && isScore(known)) return known;
    if (known === null || isExact) {
      return this.#learn(stones, proven(await this.#search("value", stones, limits)));
    }
    const budget = Math.min(distanceBudget, limits.budget ?? Infinity);
    if (budget > (this.#failed.get(stones[1]) ?? 0)) {
      const score = await this.#search("value", stones, { ...limits, budget });
      if (score !== null) return this.#learn(stones, score);
      remember(this.#failed, stones, budget);
    }
    return known;
  }

  /** @type {(stones: Stones, limits: ValueLimits) => Promise<number[]>} */
  valuesOfMoves(stones, limits) {
    return this.#ofMoves("value", stones, limits);
  }

  /** @type {(stones: Stones, limits: Limits) => Promise<number[]>} */
  outcomesOfMoves(stones, limits) {
    return this.#ofMoves("outcome", stones, limits);
  }

  /**
   * @param {"value" | "outcome"} question
   * @param {Stones} stones
   * @param {ValueLimits} limits
   * @returns {Promise<number[]>} The answer for the position after each column, and 0 for a full one.
   */
  async #ofMoves(question, stones, limits) {
    /** @type {(...columns: number[]) => Facts} */
    const after = (...columns) => this.#tables.wasm.call("play", ...stones, columns);
    const { open } = after();
    /** @type {Stones[]} */
    const children = open.map((column) => [stones[0], after(column).cells]);
    // All at once, so that their requests overlap.
    await Promise.all(children.map((child) => this.lookUp(child, limits)));
    // The second byte of a board's number is its width.
    const answers = Array((stones[0] >> 8) & 255).fill(0);
    for (const [at, child] of children.entries())
      answers[open[at]] = await this[question](child, limits);
    return answers;
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {Limits} limits
   */
  async bestMove(stones, limits) {
    return proven(await this.advice(stones, { ...limits, distanceBudget: Infinity }));
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {ValueLimits} limits
   * @returns {Promise<number | null>} A best column, unless either budget runs out.
   */
  async advice(stones, { budget = Infinity, distanceBudget = Infinity, ...rest }) {
    this.#tables.assertOpen();
    const limits = { ...rest, budget: Math.min(budget, distanceBudget) };
    const column = this.#bestMoves.get(stones[1]) ?? (await this.#search("move", stones, limits));
    if (column !== null) remember(this.#bestMoves, stones, column);
    return distanceBudget === Infinity ? proven(column) : column;
  }

  /**
   * @param {Stones} stones Those of an unfinished position.
   * @param {Limits} limits
   * @returns {Promise<number | null>} The outcome after a pass, if one slice proves it.
   */
  afterPass(stones, limits) {
    return this.#search("afterPass", stones, { ...limits, budget: SLICE_NODES });
  }

  /**
   * Searches in slices, between which other work may run.
   * @param {"outcome" | "value" | "move" | "afterPass"} question
   * @param {Stones} stones
   * @param {Limits} limits
   * @returns {Promise<number | null>} `null` if the budget runs out.
   */
  async #search(question, stones, limits) {
    const { deadline = Infinity, budget = Infinity } = limits;
    const tables = this.#tables;
    for (let spent = 0; ;) {
      await giveTurn(deadline);
      // A slice goes on from what the memory still holds. They grow, so that a small memory cannot
      // keep a search from ending.
      const nodes = Math.floor(Math.min(SLICE_NODES + spent / 16, budget - spent));
      const set = question === "move" ? tables.forMoves(spent === 0) : tables.sets.local;
      const call = () => tables.wasm.call("search", question, ...stones, set, nodes, deadline);
      const answer = await tables.ask(call, limits);
      spent += nodes;
      if (answer === null && performance.now() >= deadline) throw outOfTime();
      if (answer !== null || spent + 1 > budget) return answer;
    }
  }

  /**
   * Remembers a value, unless more is known already.
   * @param {Stones} stones
   * @param {number} value
   */
  #learn(stones, value) {
    const earlier = this.#known.get(stones[1]) ?? value;
    if (Math.sign(earlier) !== Math.sign(value)) {
      const reason = "a search or another table contradicts it";
      throw new C4Error("damaged", `The table is damaged: ${reason}.`);
    }
    return remember(this.#known, stones, isScore(value) ? value : earlier);
  }
}

/** @param {number | null} answer */
function proven(answer) {
  if (answer !== null) return answer;
  throw new C4Error("budget", "The search used up its budget. Raise it, or ask again to go on.");
}

/** @type {(answers: Map<string, number>, stones: Stones, answer: number) => number} */
function remember(answers, [, cells], answer) {
  if (answers.size >= REMEMBERED) answers.clear();
  answers.set(cells, answer);
  return answer;
}
