// The worker that answers the page. It works on the newest question only, and reports as it goes:
// first the columns, then the review, and last the best line.

/** @import { Progress } from "./lib/sources/http.js" */
/** @import { Solver } from "./lib/solver.js" */
/** @import { Analysis, Question } from "./questions.js" */
import { C4Error } from "./lib/error.js";
import { open } from "./lib/open.js";
import { httpSource } from "./lib/sources/http.js";
import { analyse, machineMove } from "./questions.js";

/**
 * @typedef {object} Setup The first message.
 * @property {object} wasm `c4.wasm`, compiled.
 * @property {string | undefined} table
 * @property {string | undefined} board
 */

/**
 * @typedef {{kind: "opened", board: string}
 *   | {kind: "progress", progress: Progress}
 *   | {kind: "analysis", id: number, analysis: Analysis}
 *   | {kind: "move", id: number, column: number, guessed: boolean}
 *   | {kind: "error", id: number | null, message: string, remedy: Remedy}} Report
 */

/** @typedef {"ask-again" | "reload" | "none"} Remedy What may mend an error. */

/** @type {Promise<Solver>} */
let opened;
let hasTable = false;
let current = new AbortController();

/** @param {Report} report */
function tell(report) {
  postMessage(report);
}

/** @param {Setup} setup */
async function start({ wasm, table, board }) {
  hasTable = table !== undefined;
  const solver = await open(
    { wasm, openSource: httpSource },
    {
      table,
      board,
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
async function answer(question, signal) {
  // A table that does not open is reported once, as the answer to no question.
  const solver = await opened.catch(() => null);
  if (!solver) return;
  const { id, moves, at, values, level } = question;
  const context = { solver, hasTable, signal };
  if (level !== null) {
    tell({ kind: "move", id, ...(await machineMove(context, moves.slice(0, at), level)) });
  } else if (values) {
    await analyse(context, question, (analysis) => tell({ kind: "analysis", id, analysis }));
  }
}

/**
 * @param {number | null} id
 * @param {Error} error
 */
function fail(id, error) {
  const code = error instanceof C4Error ? error.code : null;
  /** @type {Remedy} */
  let remedy = "reload";
  if (id === null && code === "input") remedy = "none";
  if (id !== null && (code === "read" || code === "damaged")) remedy = "ask-again";
  tell({ kind: "error", id, message: error.message, remedy });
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
