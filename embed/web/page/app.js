// Starts the page: the WebAssembly module, the worker that opens the table, and then the controls.

/** @import { Link } from "./address.js" */
/** @import { Message, Report } from "./analyst.js" */
import { readAddress, readBoard, readTable } from "./address.js";
import { connectControls } from "./controls.js";
import { followHistory, opened } from "./history.js";
import { Board } from "./lib/board.js";
import { C4Error } from "./lib/error.js";
import { fetchWasm, loadWasm } from "./lib/load.js";
import { Wasm } from "./lib/wasm.js";
import { migrated } from "./migration.js";
import { startScript } from "./scripts.js";
import { Session } from "./session.js";
import { State } from "./state.js";
import { Store } from "./store.js";
import { connectText, reportLink } from "./text.js";
import { element, watchFocus } from "./view/dom.js";
import { drawRules } from "./view/rules.js";
import { complain, drawProgress } from "./view/status.js";
import { awaitHost } from "./view/wait.js";

/** @type {Session | undefined} */
let session;
/** What has stopped the page, if anything has. */
let stopped = "";
/** Whether Load was pressed before the page could do it. */
let isLoadWanted = false;

/**
 * Reports what only a fresh start can mend.
 * @param {string} message
 * @param {boolean} hopeless Whether the same link will fail again.
 */
function stop(message, hopeless = false) {
  stopped = message;
  drawProgress(null);
  awaitHost(null);
  if (session) return session.halt(message);
  element("status").textContent = "The page could not start.";
  complain(message, hopeless ? {} : { "Try again": () => location.reload() });
}

/**
 * @param {string} address
 * @returns {Promise<Worker>} The worker, once it has said that it runs.
 */
function startWorker(address) {
  const worker = new Worker(address, { type: "module" });
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve(worker);
    worker.onerror = ({ message }) =>
      reject(new Error(message ?? "a script that it needs is missing."));
  });
}

/**
 * Passes on what the worker reports.
 * @param {Worker} worker
 * @returns {Promise<string>} The board, once its table is open.
 */
function listen(worker) {
  return new Promise((isOpen) => {
    worker.onerror = ({ message }) => stop(`The solver has failed: ${message}`);
    worker.onmessage = (/** @type {MessageEvent<Report>} */ { data }) => {
      if (data.kind === "progress") {
        drawProgress(data.progress);
      } else if (data.kind === "fetching") {
        awaitHost(data.name);
      } else if (data.kind === "opened") {
        drawProgress(null);
        isOpen(data.board);
      } else if (data.kind === "error" && data.remedy !== "ask-again") {
        stop(data.message, data.remedy === "none");
      } else {
        session?.receive(data);
      }
    };
  });
}

async function start() {
  element("paste").addEventListener("submit", () => (isLoadWanted = true));
  const table = readTable(new URL(location.href));
  const worker = startScript("analyst.js", startWorker);
  const tableBoard = worker.then(listen);
  tableBoard.catch((error) => stop(error.message));
  // `tableBoard` reports a worker that does not start.
  const send = (/** @type {Message} */ message) =>
    void worker.then(
      (own) => own.postMessage(message),
      () => {},
    );

  // On plain 7x6 with the opening table, a smaller module will do.
  const isPlain = !table && !opened.get("board");
  awaitHost("the solver");
  const module = await (isPlain
    ? fetchWasm("c4-7x6", new URL("c4-7x6.wasm", location.href))
    : loadWasm("c4"));
  awaitHost(null);
  const wasm = await Wasm.start(module);
  const linked = readBoard(wasm, opened);
  send({ wasm: module, table, board: linked?.name });
  // A named table says what the board is, or refuses the link's. Without one there is no need to wait.
  const board = new Board(wasm, table ? await tableBoard : (linked?.name ?? "7x6"));
  drawRules(board);

  const state = new State(board, new Store(() => localStorage), opened.get("table") ?? undefined);
  const read = () =>
    readAddress(board, new URLSearchParams(location.search), migrated(state, history.state));
  const link = await read();
  const own = (session = new Session(state, send));
  const show = (/** @type {Link} */ link) => {
    own.show(link);
    reportLink(own, link);
  };
  show(link);
  followHistory(board.name, () => read().then(show));
  connectControls(own);
  connectText(own, isLoadWanted);
  watchFocus();
  if (stopped) own.halt(stopped);
}

start().catch((/** @type {Error} */ error) =>
  stop(stopped || error.message, !stopped && !(error instanceof C4Error)),
);
