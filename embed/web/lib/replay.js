// Fetches the answers that a review or an explanation asks for. The module decides what to ask, and
// what follows from it. ../src/bin/c4/replay.rs is the other side.

/** @import { Oracle, ValueLimits } from "./oracle.js" */
/** @import { Stones, Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { withinBudget } from "./oracle.js";
import { encode } from "./value.js";
import { Question, toStones } from "./wasm.js";

/** The module's result when it has no question left. */
const DONE = 100;
/** The answer that stands for what is not proven. */
const UNPROVEN = -1;

/**
 * @param {{wasm: Wasm, oracle: Oracle, board: number}} solver
 * @param {(answers: number[]) => number} call Runs the module on the answers so far.
 * @param {ValueLimits} limits
 * @returns {AsyncGenerator<string>} Whatever a call says.
 */
export async function* replay({ wasm, oracle, board }, call, limits) {
  /** @type {number[]} */
  const answers = [];
  for (;;) {
    const question = withinBudget(wasm.attempt(() => call(answers)));
    // The moves are legal, so only values that contradict each other can make it fail.
    if (question < 0) throw new C4Error("damaged", `The values do not add up: ${wasm.text}.`);
    // Other calls may use the scratch memory while this one waits.
    const { first, second } = wasm.reading();
    if (wasm.text) yield wasm.text;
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
  if (question === Question.PASS) return (await oracle.afterPass(stones, limits)) ?? UNPROVEN;
  const { signal, deadline, budget = Infinity, distanceBudget = Infinity } = limits;
  if (distanceBudget === Infinity) return oracle.bestMove(stones, limits);
  const limited = { signal, deadline, budget: Math.min(budget, distanceBudget) };
  const { column, proven } = await oracle.guessMove(stones, limited);
  return proven ? column : UNPROVEN;
}
