// An answer within a time. The module proves and guesses; this file only gives it the time in slices.
// ../src/bin/c4/analysis.rs is the other side.

/** @import { Tables } from "./tables.js" */
/** @import { Outcome } from "./value.js" */
/** @import { Exports, Stones } from "./wasm.js" */
import { C4Error } from "./error.js";

/** @typedef {"value" | "bestMove" | "bestMoves" | "columns"} Goal */

/**
 * What is proven of a score. What is not is `null`.
 * @typedef {object} Proven
 * @property {[low: number, high: number]} bounds The least and the most that it can be.
 * @property {Outcome | null} outcome
 * @property {number | null} score
 */

/**
 * @typedef {object} Findings
 * @property {boolean} proven Whether the goal was reached.
 * @property {(Proven | null)[]} columns For the side that drops there; `null` if it cannot be played.
 * @property {number[]} bestMoves The columns that are proven to be best, which may be none.
 * @property {number | null} best The column to play, which is a guess unless it is among
 *   `bestMoves`; `null` if the game is over.
 */

/** @typedef {Proven & Findings} Analysis */

/** @type {Goal[]} By the numbers that the module takes. */
const GOALS = ["value", "bestMove", "bestMoves", "columns"];

/** The milliseconds of a first slice of search. */
const SLICE = 15;
/** The playouts cannot be cut into slices, so they get at most these milliseconds. */
const LONGEST_PLAYOUTS = 250;

export class Analyser {
  #tables;
  #arena;
  /** The bytes of the module's `Analysis`. */
  #state;

  /**
   * @param {Tables} tables
   * @param {number} arena
   * @param {Stones} stones
   * @param {{goal: Goal, weak: boolean}} wanted
   */
  constructor(tables, arena, stones, { goal, weak }) {
    if (!GOALS.includes(goal)) throw new C4Error("input", `A goal is one of ${GOALS.join(", ")}.`);
    const { wasm } = tables;
    this.#tables = tables;
    this.#arena = arena;
    this.#state = new Uint8Array(wasm.exports.analysis_len());
    const number = GOALS.indexOf(goal);
    wasm.call(this.#step((calls, at) => calls.begin_analysis(at, number, weak, ...stones)));
  }

  /**
   * @param {number} opening The bit of the opening table, or 0.
   * @param {{signal?: AbortSignal, deadline?: number}} limits
   */
  async run(opening, { signal, deadline = Infinity }) {
    const tables = this.#tables;
    const began = performance.now();
    const time = Math.max(0, Math.min(deadline - began, 2 ** 31));
    const playouts = Math.min(tables.wasm.exports.playout_time(time), LONGEST_PLAYOUTS);
    const left = () => deadline - performance.now();
    const prove = (/** @type {number} */ set, /** @type {number} */ slice) =>
      tables.ask(
        this.#step((calls, at) => calls.prove(at, this.#arena, set, slice)),
        signal,
      );
    // With no time, it only looks up the position and its moves, which any table may be asked.
    if (await prove(tables.sets.all, 0)) return;
    while (left() > playouts) {
      // The slices grow, so that a small memory cannot keep a search from ending.
      const slice = Math.min(SLICE + (performance.now() - began) / 16, left() - playouts);
      if (await prove(tables.sets.local | opening, slice)) return;
      await new Promise((resume) => setTimeout(resume));
    }
    tables.wasm.call(this.#step((calls, at) => calls.play_out(at, this.#arena, left())));
  }

  /** @returns {Analysis} */
  get analysis() {
    const { wasm } = this.#tables;
    wasm.call(this.#step((calls, at) => calls.say_analysis(at)));
    /** @typedef {Pick<Proven, "bounds"> & {outcome?: Outcome, isBest?: boolean}} Said */
    /** @type {Said & {proven: boolean, best?: number, columns: (Said | null)[]}} */
    const said = JSON.parse(wasm.text);
    const proven = (/** @type {Said} */ { bounds, outcome }) => ({
      bounds,
      outcome: outcome ?? null,
      score: bounds[0] === bounds[1] ? bounds[0] : null,
    });
    return {
      proven: said.proven,
      ...proven(said),
      columns: said.columns.map((column) => column && proven(column)),
      bestMoves: said.columns.flatMap((column, number) => (column?.isBest ? [number] : [])),
      best: said.best ?? null,
    };
  }

  /**
   * @param {number} level
   * @param {bigint} random
   */
  moveAt(level, random) {
    return this.#tables.wasm.call(
      this.#step((calls, at) => calls.analysis_move(at, level, random)),
    );
  }

  /**
   * A call that has the state in the module's memory while it lasts, and keeps it unless it fails.
   * @param {(calls: Exports, at: number) => number} call
   */
  #step(call) {
    const { wasm } = this.#tables;
    const place = () => wasm.bytes(wasm.scratch, this.#state.length);
    return (/** @type {Exports} */ calls) => {
      place().set(this.#state);
      const result = call(calls, wasm.scratch);
      if (result >= 0) this.#state.set(place());
      return result;
    };
  }
}
