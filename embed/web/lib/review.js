// Runs the reader's review of a game. The module decides what to ask and judges each move; this file
// only fetches the answers. ../src/bin/c4/review.rs is the other side.

/** @import { Oracle, ValueLimits } from "./oracle.js" */
/** @import { Known } from "./value.js" */
/** @import { Stones, Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { decode, encode } from "./value.js";
import { Question, toStones } from "./wasm.js";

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

/** The module's result when it has no question left. */
const DONE = 100;
/** The answer that stands for a best move that is not proven. */
const NO_MOVE = -1;

/**
 * Judges the moves of a game, from the last one back to the one at ply `from`.
 * @param {Wasm} wasm
 * @param {Oracle} oracle
 * @param {{board: number, moves: readonly number[], from: number, advice: boolean}} game
 * @param {ValueLimits} limits
 * @returns {AsyncGenerator<Judgement>}
 */
export async function* judgeMoves(wasm, oracle, { board, moves, from, advice }, limits) {
  /** @type {number[]} */
  const answers = [];
  for (;;) {
    const numbers = wasm.putNumbers([...moves, ...answers]);
    const question = wasm.attempt(({ review }) =>
      review(board, ...numbers, moves.length, from, advice, wasm.scratch),
    );
    // The moves are legal, so only values that contradict each other can make it fail.
    if (question < 0) throw new C4Error("damaged", `The review failed: ${wasm.text}.`);
    // Other calls may use the scratch memory while this one waits.
    const { first, second } = wasm.reading();
    if (wasm.text) {
      const { played, best, ...rest } = JSON.parse(wasm.text);
      const unproven = advice ? { verdict: null, bestColumn: null } : { verdict: null };
      yield { played: decode(played), best: decode(best), ...unproven, ...rest };
    }
    if (question === DONE) return;
    answers.push(await answer(oracle, question, toStones(board, first, second), limits));
  }
}

/**
 * @param {Oracle} oracle
 * @param {number} question
 * @param {Stones} stones
 * @param {ValueLimits} limits
 * @returns {Promise<number>}
 */
async function answer(oracle, question, stones, limits) {
  if (question === Question.SCORE) return encode(await oracle.value(stones, limits));
  if (question === Question.OUTCOME) return encode(await oracle.outcome(stones, limits));
  const { signal, deadline, budget = Infinity, distanceBudget = Infinity } = limits;
  if (distanceBudget === Infinity) return oracle.bestMove(stones, limits);
  const limited = { signal, deadline, budget: Math.min(budget, distanceBudget) };
  const { column, proven } = await oracle.guessMove(stones, limited);
  return proven ? column : NO_MOVE;
}
