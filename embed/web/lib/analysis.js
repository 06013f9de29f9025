// An answer within limits. The reader proves and guesses, and shares the limits between the two; this
// file only lets it work in slices. ../src/bin/c4/analysis.rs is the other side.

/** @import { ValueLimits } from "./limits.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Outcome } from "./value.js" */
/** @import { Argument } from "./wasm.js" */
import { C4Error, orNull } from "./error.js";
import { TURN, giveTurn } from "./limits.js";
import { within } from "./tables.js";

/** @typedef {"value" | "bestMove" | "bestMoves" | "columns"} Goal */

/**
 * The chances of how the game ends if c4 plays both sides. They are not proven.
 * @typedef {{win: number, draw: number, loss: number}} Estimate
 */

/**
 * Why a move seems to be a mistake.
 * @typedef {object} Doubt
 * @property {number} better The column that seems best.
 * @property {number} fall The points that the move seems to cost, where a win has 1 and a draw a half.
 */

/**
 * What is proven of a score. What is not is `null`.
 * @typedef {object} Proven
 * @property {[low: number, high: number]} bounds The least and the most that it can be.
 * @property {Outcome | null} outcome
 * @property {number | null} score
 * @property {Estimate | null} estimate `null` if the outcome is proven, and under other rules than
 *   the plain ones.
 */

/**
 * @typedef {object} Findings
 * @property {boolean} proven Whether the goal was reached.
 * @property {((Proven & {doubt: Doubt | null}) | null)[]} columns For the side that drops there;
 *   `null` if it cannot be played.
 * @property {number[]} bestMoves The columns that are proven to be best, which may be none.
 * @property {number | null} best The column to play, which is a guess unless it is among
 *   `bestMoves`; `null` if the game is over.
 * @property {number[] | null} expectedLine With an estimate, the columns that c4 expects from here.
 */

/** @typedef {Proven & Findings} Analysis */

/** The milliseconds of the longest slice of a question that has a deadline. */
const LONGEST_SLICE = 50;
/** The nodes of a first slice under a budget, which is not cut by the clock, so that runs agree. */
const SLICE_NODES = 1 << 15;
/** Ratings follow the slices of only so many nodes at the end of a budget. */
const LAST_NODES = 1 << 18;

/** An analysis or an opponent of the module. */
export class Thinker {
  #tables;
  #bytes;

  /**
   * @param {Tables} tables
   * @param {Argument[]} call The call that makes it.
   */
  constructor(tables, ...call) {
    tables.wasm.call(...call);
    this.#tables = tables;
    this.#bytes = tables.wasm.kept;
  }

  /** @type {(name: string, ...args: Argument[]) => any} Calls one of its functions. */
  call(name, ...args) {
    const { wasm } = this.#tables;
    wasm.kept = this.#bytes;
    const reply = wasm.call(name, this.#bytes, ...args);
    this.#bytes = wasm.kept;
    return reply;
  }

  /**
   * @param {[string, ...Argument[]]} call The call that works for one slice.
   * @param {ValueLimits} limits
   * @returns {Promise<boolean>} Whether its goal is reached.
   */
  async think(call, { signal, deadline = Infinity, budget = Infinity, distanceBudget }) {
    if (distanceBudget !== undefined) {
      throw new C4Error("input", "Here a budget takes the place of distanceBudget.");
    }
    const tables = this.#tables;
    const began = performance.now();
    const time = Math.max(0, deadline - began);
    const isTimed = time < Infinity;
    let end = 0;
    /** @type {(set: number, nodes: number, length: number, rates: boolean) => Promise<any>} */
    const slice = async (set, nodes, length, rates) => {
      const using = (/** @type {number} */ set) => () => {
        end = performance.now() + length;
        return this.call(...call, began, time, rates, set, nodes, end);
      };
      // A slow host gets half of the time, so that the rest still finds a move.
      const half = { signal, deadline: began + time / 2 };
      const answer = await orNull(tables.ask(using(set), half), "time");
      const reply = answer ?? (await tables.ask(using(tables.sets.local), { signal }));
      // Until the weights are there, playouts stand in. With no limit, nothing is left to guess.
      if (reply.lacksWeights && (isTimed || budget < Infinity)) {
        await orNull(within(tables.weights.load(), half), "time");
      }
      return reply;
    };

    // With no nodes, it only looks up the position and its moves, which any table may be asked.
    if ((await slice(tables.sets.all, 0, 0, false)).proven) return true;
    for (let spent = 0, isFirst = true; ; isFirst = false) {
      await giveTurn(deadline);
      // The slices grow, so that a small memory cannot keep a search from ending.
      const left = Math.floor(budget - spent);
      const most = left < Infinity ? Math.min(SLICE_NODES + Math.floor(spent / 16), left) : left;
      let length = TURN + (performance.now() - began) / 16;
      if (isTimed) length = Math.min(length, LONGEST_SLICE);
      else if (left < Infinity) length = Infinity;
      const rates = isTimed || left - most < LAST_NODES;
      const { proven, nodes } = await slice(tables.forMoves(isFirst), most, length, rates);
      spent += nodes;
      const wasCut = performance.now() >= end || (nodes >= most && nodes < left);
      if (proven || !wasCut || nodes >= left || performance.now() >= deadline) return proven;
    }
  }
}
