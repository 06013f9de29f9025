// The worker that answers the page. It works on the newest question only, and reports as it goes:
// first the columns, then the review, and last the best line and its reason.

/** @import { Task } from "./exercises.js" */
/** @import { Progress } from "./lib/sources/http.js" */
/** @import { Solver } from "./lib/solver.js" */
/** @import { Analysis, Question } from "./questions.js" */
import { work } from "./exercises.js";
import { C4Error } from "./lib/error.js";
import { fetchWeights } from "./lib/load.js";
import { open } from "./lib/open.js";
import { httpSource } from "./lib/sources/http.js";
import { analyse, analyseEnding, limitsOf, machineMove } from "./questions.js";

/**
 * @typedef {object} Setup The first message.
 * @property {object} wasm `c4.wasm`, compiled.
 * @property {string | undefined} table
 * @property {string | undefined} board
 */

/**
 * @typedef {{kind: "ready"}
 *   | {kind: "opened", board: string}
 *   | {kind: "fetching", name: string | null}
 *   | {kind: "progress", progress: Progress}
 *   | {kind: "analysis", id: number, analysis: Analysis}
 *   | {kind: "move", id: number, column: number, guessed: boolean}
 *   | {kind: "result", id: number, result: unknown}
 *   | {kind: "error", id: number | null, message: string, remedy: Remedy}} Report
 */

/** @typedef {"ask-again" | "reload" | "none"} Remedy What may mend an error. */

/** @typedef {Question | {id: number, task?: Task}} Request With no task, it only stops the work. */
/** @typedef {Setup | Request} Message */

/** @type {Promise<Solver>} */
let opened;
/** @type {Setup} */
let setup;
/** Whether a table has turned out damaged. If it was downloaded whole, it must be fetched anew. */
let isDamaged = false;
let current = new AbortController();

/** @param {Report} report */
function tell(report) {
  postMessage(report);
}

/** @type {string[]} The file of each request that is under way. */
const fetching = [];

/** @type {<T>(name: string, request: Promise<T>) => Promise<T>} Tells the page while it lasts. */
function watched(name, request) {
  fetching.push(name);
  tell({ kind: "fetching", name });
  return request.finally(() => {
    fetching.splice(fetching.indexOf(name), 1);
    tell({ kind: "fetching", name: fetching[0] ?? null });
  });
}

/** @type {typeof httpSource} */
async function openSource(address, options) {
  const source = await watched("the table", httpSource(address, options));
  if (!source.local) {
    const load = source.load.bind(source);
    source.load = (offsets) => watched(`a part of ${source.name}`, load(offsets));
  }
  return source;
}

/** @param {boolean} reload */
async function start(reload) {
  const { wasm, table, board } = setup;
  /** @type {typeof fetchWeights} */
  const readWeights = (...args) => watched("the network's weights", fetchWeights(...args));
  const solver = await open(
    { wasm, openSource, readWeights },
    {
      table,
      board,
      opening: "opening-7x6.c4t",
      sameOrigin: true,
      reload,
      onProgress: (progress) => tell({ kind: "progress", progress }),
    },
  );
  tell({ kind: "opened", board: solver.board });
  return solver;
}

/**
 * @param {Request} question
 * @param {AbortSignal} signal
 */
async function answer(question, signal) {
  // A table that does not open is reported once, as the answer to no question.
  const solver = await opened.catch(() => null);
  if (!solver) return;
  const { id } = question;
  const context = { solver, hasTable: setup.table !== undefined, signal };
  if (!("moves" in question)) {
    if (question.task) tell({ kind: "result", id, result: await work(context, question.task) });
    return;
  }
  const { moves, at, values, strength } = question;
  const show = (/** @type {Analysis} */ analysis) => tell({ kind: "analysis", id, analysis });
  if (strength) {
    tell({ kind: "move", id, ...(await machineMove(context, moves.slice(0, at), strength)) });
  } else if (values) {
    await analyse(context, question, show);
  } else {
    await analyseEnding(solver, question, limitsOf(context, 0), show);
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
  if (id !== null && code !== null && code !== "changed") remedy = "ask-again";
  isDamaged ||= id !== null && code === "damaged";
  tell({ kind: "error", id, message: error.message, remedy });
}

addEventListener("message", (/** @type {MessageEvent<Message>} */ { data }) => {
  if ("wasm" in data) setup = data;
  if ("wasm" in data || isDamaged) {
    opened = start(isDamaged);
    opened.catch((error) => fail(null, error));
    isDamaged = false;
  }
  if ("wasm" in data) return;
  current.abort();
  current = new AbortController();
  const { signal } = current;
  answer(data, signal).catch((error) => signal.aborted || fail(data.id, error));
});
tell({ kind: "ready" });
