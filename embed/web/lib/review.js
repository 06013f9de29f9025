// Runs the reader's review of a game. The module decides what to ask and judges each move.
// ../src/bin/c4/review.rs is the other side.

/** @import { Oracle, ValueLimits } from "./oracle.js" */
/** @import { Known } from "./value.js" */
/** @import { Wasm } from "./wasm.js" */
import { replay } from "./replay.js";
import { decode } from "./value.js";

/** @typedef {"best" | "slower" | "mistake"} Verdict */

/**
 * @typedef {object} Judgement
 * @property {number} ply The stones on the board before the move.
 * @property {Known} played
 * @property {Known} best
 * @property {Verdict | null} verdict
 * @property {number | null} [bestColumn]
 * @property {number[]} [heldBy]
 */

/**
 * Judges the moves of a game, from the last one back to the one at ply `from`.
 * @param {Wasm} wasm
 * @param {Oracle} oracle
 * @param {{board: number, moves: readonly number[], from: number, advice: boolean}} game
 * @param {ValueLimits} limits
 * @returns {AsyncGenerator<Judgement>}
 */
export async function* judgeMoves(wasm, oracle, { board, moves, from, advice }, limits) {
  const call = (/** @type {number[]} */ answers) => {
    const numbers = wasm.putNumbers([...moves, ...answers]);
    return wasm.exports.review(board, ...numbers, moves.length, from, advice, wasm.scratch);
  };
  for await (const text of replay({ wasm, oracle, board }, call, limits)) {
    const { played, best, ...rest } = JSON.parse(text);
    const unproven = advice ? { verdict: null, bestColumn: null } : { verdict: null };
    yield { played: decode(played), best: decode(best), ...unproven, ...rest };
  }
}
