// The worker that answers the page. It works on the newest question only, and reports as it goes:
// first the columns, then the review, and last the best line.

/** @import { Progress } from "./lib/sources/http.js" */
/** @import { ReviewedMove, Solver } from "./lib/solver.js" */
/** @import { Value } from "./lib/value.js" */
import { C4Error } from "./lib/error.js";
import { open } from "./lib/open.js";
import { httpSource } from "./lib/sources/http.js";
import { bestColumns } from "./lib/value.js";

/**
 * @typedef {object} Setup The first message.
 * @property {object} wasm `c4.wasm`, compiled.
 * @property {string | undefined} table
 */

/**
 * @typedef {object} Question
 * @property {number} id
 * @property {readonly number[]} moves
 * @property {number} at
 * @property {number} setup
 * @property {boolean} values Whether an analysis is wanted.
 * @property {number | null} level If set, the machine's move is wanted in its place.
 */

/**
 * What is known so far.
 * @typedef {object} Analysis
 * @property {(Value | null | undefined)[]} [columns] `null` if full, `undefined` if not solved yet.
 * @property {boolean} [solved] Whether the columns are final.
 * @property {(ReviewedMove | undefined)[]} [review] By ply.
 * @property {number[]} [better] The best columns in place of the move shown, if it was none of them.
 * @property {number[] | null} [line] `null` if it is out of reach.
 * @property {boolean} [done] Whether all of it is final.
 */

/**
 * @typedef {{kind: "opened", board: string}
 *   | {kind: "progress", progress: Progress}
 *   | {kind: "analysis", id: number, analysis: Analysis}
 *   | {kind: "move", id: number, column: number}
 *   | {kind: "error", id: number | null, message: string, reload: boolean}} Report
 */

/**
 * The nodes spent on how soon a win comes, once the table has said that it does. On 7x6 there is no
 * limit, because the opening table leaves only searches of seconds at most.
 */
const DISTANCE_NODES = 1_000_000;

/** @type {Promise<Solver>} */
let opened;
let current = new AbortController();

/** @param {Report} report */
function tell(report) {
  postMessage(report);
}

/** @param {Setup} setup */
async function start({ wasm, table }) {
  const solver = await open(
    { wasm, openSource: httpSource },
    {
      table,
      opening: "opening-7x6.c4t",
      sameOrigin: true,
      onProgress: (progress) => tell({ kind: "progress", progress }),
    },
  );
  tell({ kind: "opened", board: solver.board });
  return solver;
}

/**
 * @param {Question} question
 * @param {AbortSignal} signal
 */
async function answer({ id, moves, at, setup, values, level }, signal) {
  // A table that does not open is reported once, as the answer to no question.
  const solver = await opened.catch(() => null);
  if (!solver) return;
  const position = solver.position(moves.slice(0, at));
  const limits = { signal, distanceBudget: solver.board === "7x6" ? Infinity : DISTANCE_NODES };
  if (level !== null) {
    return tell({
      kind: "move",
      id,
      column: await solver.chooseMove(position, { ...limits, level }),
    });
  }
  if (!values) return;

  /** @param {Analysis} analysis */
  const show = (analysis) => tell({ kind: "analysis", id, analysis });
  const columns = position.over
    ? []
    : await solver.columnValues(position, { ...limits, onUpdate: (columns) => show({ columns }) });
  show({ columns, solved: true });
  const reviewed = await solver.review(moves, {
    ...limits,
    from: setup,
    onUpdate: (review) => show({ review }),
  });
  const verdict = reviewed[at - 1 - setup]?.verdict;
  if (verdict && verdict !== "best") {
    show({ better: bestColumns(await solver.columnValues(moves.slice(0, at - 1), limits)) });
  }
  try {
    const onUpdate = (/** @type {number[]} */ line) => show({ line });
    await solver.bestLine(position, { signal, budget: limits.distanceBudget, onUpdate });
  } catch (error) {
    if (!(error instanceof C4Error && error.code === "budget")) throw error;
    show({ line: null });
  }
  show({ done: true });
}

/**
 * @param {number | null} id
 * @param {Error} error
 */
function fail(id, error) {
  const passing = error instanceof C4Error && (error.code === "read" || error.code === "damaged");
  tell({ kind: "error", id, message: error.message, reload: id === null || !passing });
}

addEventListener("message", (/** @type {MessageEvent<Setup | Question>} */ { data }) => {
  if ("wasm" in data) {
    opened = start(data);
    opened.catch((error) => fail(null, error));
    return;
  }
  current.abort();
  current = new AbortController();
  const { signal } = current;
  answer(data, signal).catch((error) => signal.aborted || fail(data.id, error));
});
