// The worker's part in puzzles, drills and retries.

/** @import { Line } from "./lines.js" */
/** @import { Limits } from "./lib/limits.js" */
/** @import { Side } from "./lib/position.js" */
/** @import { PuzzleChoice } from "./lib/puzzle.js" */
/** @import { Explanation, Solver } from "./lib/solver.js" */
/** @import { Context } from "./questions.js" */
/** @import { Exercise } from "./state.js" */
import { C4Error } from "./lib/error.js";
import { limitsOf } from "./questions.js";

/**
 * @typedef {object} Goal
 * @property {Side} side The user's.
 * @property {"win" | "draw"} outcome What the user has to keep.
 * @property {Line} moves The game up to the user's turn, as far as it has kept that.
 */

/** Each takes the solver, the limits and its arguments. */
const TASKS = {
  /** @type {(solver: Solver, limits: Limits, choice: PuzzleChoice) => Promise<{start: Line, difficulty: number}>} */
  async puzzle(solver, limits, choice) {
    const { position, difficulty } = await solver.puzzle({ ...limits, ...choice });
    return { start: position.moves ?? [], difficulty };
  },

  /** @type {(solver: Solver, limits: Limits, moves: Line) => Promise<Explanation>} */
  explain(solver, limits, moves) {
    return solver.explain(moves, limits);
  },

  /** @type {(solver: Solver, limits: Limits, exercise: Exercise) => Promise<Goal | null>} `null` if there is none. */
  async goal(solver, limits, { kind, start, moves, side }) {
    if (solver.position(start).over) return null;
    const first = await beginning(solver, limits, kind, start, side);
    if (!first) return null;
    // An address may have been written by hand, or between a move and its verdict.
    const isUsersTurn = solver.position(moves).toMove === first.side;
    const settled = isUsersTurn ? moves : moves.slice(0, -1);
    const holds =
      settled.length >= first.moves.length &&
      (await solver.outcome(settled, limits)) === first.outcome;
    return holds ? { ...first, moves: settled } : first;
  },

  /**
   * Judges the user's move, and finds the reply to a good one.
   * @type {(solver: Solver, limits: Limits, kind: Exercise["kind"], goal: Goal, column: number) =>
   *   Promise<{mistake: Explanation | null, reply?: number}>}
   */
  async attempt(solver, limits, kind, { side, outcome, moves }, column) {
    if (kind === "drill") {
      const drill = await solver.drill(moves, { ...limits, side });
      return { mistake: await drill.play(column, limits), reply: drill.moves[1] };
    }
    const why = await solver.explain(moves, { ...limits, column });
    const holds = why.outcome === (outcome === "win" ? "loss" : "draw");
    return holds ? { mistake: null, reply: why.line[0] } : { mistake: why };
  },
};

/** @typedef {typeof TASKS} Tasks */
/** @typedef {{name: keyof Tasks, args: unknown[]}} Task */

/** @type {(solver: Solver, limits: Limits, kind: Exercise["kind"], start: Line, side?: Side) => Promise<Goal | null>} */
async function beginning(solver, limits, kind, start, side) {
  if (kind === "drill") {
    const drill = await solver.drill(start, { ...limits, side });
    return { side: drill.side, outcome: drill.outcome, moves: [...start, ...drill.moves] };
  }
  const outcome = await solver.outcome(start, limits);
  return outcome === "loss" ? null : { side: solver.position(start).toMove, outcome, moves: start };
}

/**
 * @param {Context} context
 * @param {Task} task
 * @returns {Promise<unknown>}
 */
export async function work(context, { name, args }) {
  // The user is waiting for this one answer, so it gets the budget of a late round.
  const { signal, budget } = limitsOf(context, 2);
  try {
    return await Reflect.apply(TASKS[name], null, [context.solver, { signal, budget }, ...args]);
  } catch (cause) {
    if (!(cause instanceof C4Error && cause.code === "budget")) throw cause;
    const message =
      "An exercise needs proven values, and no search reaches so far. Begin later in the game.";
    throw new C4Error("budget", message, { cause });
  }
}
