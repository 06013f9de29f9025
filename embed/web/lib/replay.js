// Fetches the answers that a review, an explanation, a drill or another work of the reader asks for. The
// module decides what to ask, and what follows from it. ../src/bin/c4/replay.rs is the other side.

/** @import { ValueLimits } from "./limits.js" */
/** @import { Oracle } from "./oracle.js" */
/** @import { Argument } from "./wasm.js" */
import { outOfTime } from "./limits.js";

/** @typedef {"value" | "outcome" | "valuesOfMoves" | "outcomesOfMoves" | "advice" | "afterPass"} Question */

/** The answer that stands for what is not proven. */
const UNPROVEN = -128;

/**
 * @param {{wasm: {call: (...args: any[]) => any}, number: number}} board
 * @param {Oracle} oracle
 * @param {Argument[]} call All of it but the answers.
 * @param {ValueLimits} limits
 * @param {{onFound?: (found: any) => void, kept?: number[]}} [more] `onFound` is told whatever a call
 *   finds. The answers are added to `kept`, so that work which reaches its deadline can go on later.
 * @returns {Promise<any>} What the last call finds.
 */
export async function replay({ wasm, number }, oracle, call, limits, { onFound, kept } = {}) {
  const answers = kept ?? [];
  for (let isFirst = true; ; isFirst = false) {
    const began = performance.now();
    const { found, next } = wasm.call(...call, answers);
    // Going through kept answers does not count as time, or a short frame would never get past them.
    if (kept && isFirst && limits.deadline !== undefined) {
      limits = { ...limits, deadline: limits.deadline + performance.now() - began };
    }
    if (found) onFound?.(found);
    if (!next) return found;
    if (kept && !isFirst && performance.now() >= (limits.deadline ?? Infinity)) throw outOfTime();
    /** @type {{question: Question, cells: string}} */
    const { question, cells } = next;
    // Two replays may be adding to `kept` at once.
    const place = answers.length;
    const own = [(await oracle[question]([number, cells], limits)) ?? UNPROVEN].flat();
    answers.splice(place, own.length, ...own);
  }
}
