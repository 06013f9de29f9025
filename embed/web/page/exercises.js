// The worker's part in puzzles, and in trying the mistakes of a game again.

/** @import { Line } from "./lines.js" */
/** @import { Explanation } from "./lib/solver.js" */
/** @import { Context } from "./questions.js" */
import { limitsOf } from "./questions.js";

/**
 * @typedef {object} Task With no `moves`, it is to find a puzzle.
 * @property {number} [difficulty]
 * @property {Line} [moves] A position to explain.
 * @property {number} [column] A move in it, which is explained in its place.
 */

/** @typedef {Explanation & {moves: Line, difficulty?: number}} Result */

/**
 * @param {Context} context
 * @param {Task} task
 * @returns {Promise<Result>}
 */
export async function work(context, { difficulty, moves, column }) {
  const { solver, signal } = context;
  if (moves) {
    // The user is waiting for this one answer, so it gets the budget of a late round.
    const { budget } = limitsOf(context, 2);
    return { ...(await solver.explain(moves, { signal, budget, column })), moves };
  }
  const puzzle = await solver.puzzle({ signal, difficulty });
  const result = await work(context, { moves: puzzle.position.moves ?? [] });
  return { ...result, difficulty: puzzle.difficulty };
}
