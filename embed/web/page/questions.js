// What the worker asks the solver, and how long it lets each search take.
//
// On plain 7x6 nothing is limited, because the opening table leaves only searches of seconds. On any
// other board a search could take years. There the analysis goes in rounds with a growing budget, so
// that what is cheap to prove shows first. What no round has proven stays unknown.

/** @import { Analysis as Found } from "./lib/analysis.js" */
/** @import { ValueLimits } from "./lib/limits.js" */
/** @import { Strength } from "./lib/opponent.js" */
/** @import { Explanation, ReviewedMove, Solver } from "./lib/solver.js" */
/** @import { Value } from "./lib/value.js" */
import { estimate } from "./estimates.js";
import { orNull } from "./lib/error.js";
import { bestColumns } from "./lib/value.js";

/**
 * @typedef {object} Question
 * @property {number} id
 * @property {readonly number[]} moves
 * @property {number} at
 * @property {number} setup
 * @property {boolean} values Whether an analysis is wanted.
 * @property {boolean} longer Whether the user has asked to search on, where the analysis gave up.
 * @property {Strength | null} strength If set, the machine's move is wanted in its place.
 */

/**
 * What is known so far.
 * @typedef {object} Analysis
 * @property {(Value | null | undefined)[]} [columns] `null` if full, `undefined` if not proven yet.
 * @property {{column: number, proven: boolean}} [guess] A good move, for as long as it is not solved.
 * @property {Found} [outlook] What is estimated of the position.
 * @property {(EstimatedMove | undefined)[]} [estimated] By ply, for the moves that a review leaves.
 * @property {boolean} [solved] Whether the outcome of every column is proven.
 * @property {(ReviewedMove | undefined)[]} [review] By ply.
 * @property {number[]} [better] The best columns in place of the move shown, if it was none of them.
 * @property {number[]} [heldBy] The columns that keep the outcome, if the move shown was a mistake.
 * @property {number[] | null} [line] `null` if it is out of reach.
 * @property {Explanation | null} [why]
 * @property {boolean} [refutes] Whether that is about the move shown, which was a mistake.
 * @property {Ending} [ending] Only a finished game has one.
 * @property {boolean} [gaveUp] Whether the last round has ended with something still unknown.
 * @property {boolean} [done] Whether all of it is final.
 */

/** @typedef {NonNullable<Found["columns"][number]>} EstimatedMove */

/**
 * How a finished game was decided.
 * @typedef {object} Ending
 * @property {number} setup The moves at the start that were not played.
 * @property {number} unjudged The moves after those that no search has reached.
 * @property {number[]} mistakes The ply of each that is known.
 * @property {{ply: number, heldBy: number[], kept: string, lost: boolean}} [deciding]
 */

/**
 * @typedef {object} Context
 * @property {Solver} solver
 * @property {boolean} hasTable Whether the link names a table.
 * @property {AbortSignal} signal
 */

/** The nodes for each search in the first round. */
const FIRST_BUDGET = 1_000_000;
/** Each round has this many times the budget of the one before. */
const GROWTH = 5;
/** The rounds before the analysis gives up, unless the user asks for more. */
const ROUNDS = 2;
/** The seconds for a move on a board with no table. */
const GUESS_TIME = 1;

/**
 * @param {Context} context
 * @param {number} round From 0.
 * @returns {ValueLimits}
 */
export function limitsOf({ solver, hasTable, signal }, round) {
  if (solver.board === "7x6") return { signal };
  const budget = FIRST_BUDGET * GROWTH ** round;
  // A table of outcomes serves boards on which most distances are out of any search's reach.
  return { signal, budget, distanceBudget: hasTable ? FIRST_BUDGET : budget };
}

/** @type {<T>(answer: Promise<T>) => Promise<T | null>} `null` if a search has used up its budget. */
const ifProven = (answer) => orNull(answer, "budget");

/**
 * @param {Context} context
 * @param {readonly number[]} moves
 * @param {Strength} strength
 * @returns {Promise<{column: number, guessed: boolean}>} The machine's move.
 */
export async function machineMove(context, moves, strength) {
  const { solver, hasTable, signal } = context;
  const opponent = solver.opponent(strength);
  const isStored = solver.board === "7x6" || hasTable;
  const limits = isStored ? limitsOf(context, 0) : { signal, time: GUESS_TIME };
  return { column: await opponent.move(moves, limits), guessed: opponent.guessed };
}

/**
 * @param {Context} context
 * @param {Question} question
 * @param {(analysis: Analysis) => void} show Told each part as it becomes known.
 */
export async function analyse(context, question, show) {
  const [first, end] = question.longer ? [ROUNDS, Infinity] : [0, ROUNDS];
  if (context.solver.board !== "7x6" && !context.hasTable && !question.longer) {
    await analyseEnding(context.solver, question, limitsOf(context, 0), show);
    await estimate(context, question, show);
  }
  for (let round = first; round < end; round++) {
    const limits = limitsOf(context, round);
    const columns = await analyseColumns(context.solver, question, limits, show);
    const { review, judged } = await analyseMoves(context.solver, question, limits, show);
    await nameEnding(context.solver, question, limits, judged, show);
    const line = columns && (await analyseLine(context.solver, question, limits, show));
    const refutes = judged[question.at - 1]?.verdict === "mistake";
    if (line || refutes) await analyseReason(context.solver, question, limits, refutes, show);
    if (!columns || !review) continue;
    const values = [...columns, ...review.flatMap(({ played, best }) => [played, best])];
    const hasDistances = line && values.every((value) => value?.score !== null);
    if (hasDistances || context.hasTable) return show(line ? { done: true } : { line, done: true });
  }
  show({ gaveUp: true, done: true });
}

/**
 * One part of a round. It gives `null` if it has run out of budget.
 * @template T
 * @typedef {(solver: Solver, question: Question, limits: ValueLimits,
 *   show: (analysis: Analysis) => void) => Promise<T | null>} Part
 */

/** @type {Part<(Value | null)[]>} */
async function analyseColumns(solver, { moves, at }, limits, show) {
  const position = solver.position(moves.slice(0, at));
  const onUpdate = (/** @type {Analysis["columns"]} */ columns) => show({ columns });
  const columns = position.over
    ? []
    : await ifProven(solver.columnValues(position, { ...limits, onUpdate }));
  if (columns) show({ columns, solved: true });
  return columns;
}

/** @typedef {(ReviewedMove | undefined)[]} Judged Each move at its ply, if it is judged. */

/**
 * Gives the review if it is whole, and as much of it as there is.
 * @type {(...args: Parameters<Part<void>>) => Promise<{review: ReviewedMove[] | null, judged: Judged}>}
 */
async function reviewMoves(solver, { moves, setup }, limits, show) {
  /** @type {Judged} */
  let judged = [];
  const onUpdate = (/** @type {Judged} */ soFar) => {
    judged = soFar;
    show({ review: soFar });
  };
  const review = await ifProven(solver.review(moves, { ...limits, from: setup, onUpdate }));
  return { review, judged };
}

/** @type {typeof reviewMoves} The same, with advice on the move that is shown. */
async function analyseMoves(solver, question, limits, show) {
  const { moves, at } = question;
  const { review, judged } = await reviewMoves(solver, question, limits, show);
  const shown = judged[at - 1];
  if (shown?.verdict === "slower" || shown?.verdict === "mistake") {
    const columns = await ifProven(solver.columnValues(moves.slice(0, at - 1), limits));
    const options = { ...limits, from: at - 1, advice: true };
    const advised = await ifProven(solver.review(moves.slice(0, at), options));
    show({ better: columns ? bestColumns(columns) : [], heldBy: advised?.[0].heldBy });
  }
  return { review, judged };
}

/** @type {Part<number[]>} */
async function analyseLine(solver, { moves, at }, { signal, distanceBudget }, show) {
  const onUpdate = (/** @type {number[]} */ line) => show({ line });
  const options = { signal, budget: distanceBudget, onUpdate };
  const line = await ifProven(solver.bestLine(moves.slice(0, at), options));
  // The start of a line is not left standing as if it were the whole.
  if (!line) show({ line: [] });
  return line;
}

/**
 * @param {Solver} solver
 * @param {Question} question
 * @param {ValueLimits} limits
 * @param {boolean} refutes Whether to explain the move that is shown, and not its position.
 * @param {(analysis: Analysis) => void} show
 */
async function analyseReason(solver, { moves, at }, { signal, distanceBudget }, refutes, show) {
  const options = { signal, budget: distanceBudget, column: refutes ? moves[at - 1] : undefined };
  const why = await ifProven(solver.explain(moves.slice(0, refutes ? at - 1 : at), options));
  // The sentences speak of their own line, which may be another of equal length.
  if (why) show({ why, refutes, line: why.line });
}

/**
 * Reviews a game only to find the move that decided it, if it is finished.
 * @type {Part<void>}
 */
export async function analyseEnding(solver, question, limits, show) {
  if (!solver.position(question.moves).over) return;
  const { judged } = await reviewMoves(solver, question, limits, () => {});
  await nameEnding(solver, question, limits, judged, show);
}

/**
 * Names the move that decided a game, if that is finished. It is the last mistake, so a review of the last
 * moves alone may find it.
 * @param {Solver} solver
 * @param {Question} question
 * @param {ValueLimits} limits
 * @param {Judged} review
 * @param {(analysis: Analysis) => void} show
 */
async function nameEnding(solver, { moves, setup }, limits, review, show) {
  if (!solver.position(moves).over) return;
  const mistakes = review.flatMap((move, ply) => (move?.verdict === "mistake" ? ply : []));
  const ending = {
    setup,
    mistakes,
    unjudged: moves.length - setup - review.filter(Boolean).length,
  };
  const ply = review.findIndex((move) => move?.deciding);
  const move = review[ply];
  if (!move) return show({ ending });
  const options = { ...limits, from: ply, advice: true };
  const advised = await ifProven(solver.review(moves.slice(0, ply + 1), options));
  // If not every column is proven, the best one still may be.
  const heldBy = advised?.[0].heldBy ?? [
    await ifProven(solver.bestMove(moves.slice(0, ply), limits)),
  ];
  const deciding = {
    ply,
    heldBy: heldBy.filter((column) => column !== null),
    kept: move.best.outcome,
    lost: move.played.outcome === "loss",
  };
  show({ ending: { ...ending, deciding } });
}
