// Fetches the answers that a review, an explanation or the grading of a puzzle asks for. The module
// decides what to ask, and what follows from it. ../src/bin/c4/replay.rs is the other side.

/** @import { Board } from "./board.js" */
/** @import { ValueLimits } from "./limits.js" */
/** @import { Oracle } from "./oracle.js" */
/** @import { Argument } from "./wasm.js" */

/** The answer that stands for what is not proven. */
const UNPROVEN = -128;

/**
 * @param {Board} board
 * @param {Oracle} oracle
 * @param {Argument[]} call All of it but the answers.
 * @param {ValueLimits} limits
 * @param {(found: any) => void} [onFound] Told whatever a call finds.
 * @returns {Promise<any>} What the last call finds.
 */
export async function replay({ wasm, number }, oracle, call, limits, onFound) {
  /** @type {number[]} */
  const answers = [];
  for (;;) {
    const { found, next } = wasm.call(...call, answers);
    if (found) onFound?.(found);
    if (!next) return found;
    /** @type {{question: "value" | "outcome" | "advice" | "afterPass", cells: string}} */
    const { question, cells } = next;
    answers.push((await oracle[question]([number, cells], limits)) ?? UNPROVEN);
  }
}
