// Starts the page: the WebAssembly module, the worker that opens the table, and then the controls.

/** @import { Report, Setup } from "./analyst.js" */
import { namesBoard, readBoard, readGame, readTable } from "./address.js";
import { connectControls } from "./controls.js";
import { Board } from "./lib/board.js";
import { C4Error } from "./lib/error.js";
import { fetchWasm, loadWasm } from "./lib/load.js";
import { Wasm } from "./lib/wasm.js";
import { Session } from "./session.js";
import { connectText } from "./text.js";
import { element } from "./view/dom.js";
import { drawRules } from "./view/rules.js";
import { complain, drawProgress } from "./view/status.js";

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
  if (session) return session.halt(message);
  element("status").textContent = "The page could not start.";
  complain(message, hopeless ? {} : { "Try again": () => location.reload() });
}

/**
 * Passes on what the worker reports.
 * @param {Worker} worker
 * @returns {Promise<string>} The board, once its table is open.
 */
function listen(worker) {
  return new Promise((opened) => {
    worker.addEventListener("error", () => stop("The solver failed to start."));
    worker.addEventListener("message", (/** @type {MessageEvent<Report>} */ { data }) => {
      if (data.kind === "progress") {
        drawProgress(data.progress);
      } else if (data.kind === "opened") {
        drawProgress(null);
        opened(data.board);
      } else if (data.kind === "error" && data.remedy !== "ask-again") {
        stop(data.message, data.remedy === "none");
      } else {
        session?.receive(data);
      }
    });
  });
}

async function start() {
  element("status").textContent = "Loading…";
  element("paste").addEventListener("submit", () => (isLoadWanted = true));
  const table = readTable();
  const worker = new Worker("analyst.js", { type: "module" });
  const opened = listen(worker);
  const module = await (table || namesBoard()
    ? loadWasm("c4")
    : fetchWasm("c4-7x6", new URL("c4-7x6.wasm", location.href)));
  const wasm = await Wasm.start(module);
  const linked = readBoard(wasm);
  worker.postMessage(/** @satisfies {Setup} */ ({ wasm: module, table, board: linked?.name }));
  // A named table says what the board is, or refuses the link's. Without one there is no need to wait.
  const board = new Board(wasm, table ? await opened : (linked?.name ?? "7x6"));
  drawRules(board);
  const link = await readGame(board);
  session = new Session(board, worker, link);
  connectControls(session);
  connectText(session, link, isLoadWanted);
  if (stopped) session.halt(stopped);
}

start().catch((/** @type {Error} */ error) => stop(error.message, !(error instanceof C4Error)));
