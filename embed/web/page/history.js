// Keeps the browser's address and history in step with the state.

/** @import { Entry } from "./address.js" */
/** @import { State } from "./state.js" */
import { needsEntry, writeAddress } from "./address.js";

/** Browsers refuse to change the address many times in a row. It is tried again after so many milliseconds. */
const PAUSE = 250;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let retry;

/** The query that the page was opened with. Its board and its table hold for as long as the page lasts. */
export const opened = new URLSearchParams(location.search);

/**
 * @param {State} state
 * @param {boolean} isNew Whether Back must lead to the address as it is, such as a link with a fault.
 */
export function record(state, isNew) {
  clearTimeout(retry);
  const search = `?${writeAddress(state, opened)}`;
  const { place, settings, exercise } = state;
  const pushes = isNew || (history.state?.place && needsEntry(history.state, state));
  try {
    /** @type {Entry} */
    const entry = { place, settings, exercise };
    history[pushes && search !== location.search ? "pushState" : "replaceState"](entry, "", search);
  } catch {
    // One browser throws, where another only ignores the call.
  }
  if (search !== location.search) retry = setTimeout(record, PAUSE, state, isNew);
}

/**
 * @param {string} board The name of the page's board.
 * @param {() => void} restore Called when the user has gone to another entry of this board and table.
 */
export function followHistory(board, restore) {
  addEventListener("popstate", () => {
    clearTimeout(retry);
    const query = new URLSearchParams(location.search);
    const isSameTable = query.get("table") === opened.get("table");
    const isSameBoard = [board, opened.get("board")].includes(query.get("board"));
    if (isSameTable && isSameBoard) restore();
    else location.reload();
  });
}

/**
 * Leaves this page for one of another board.
 * @param {string} board
 * @param {string} paste What that page is to read. It may be too long for an address.
 */
export function openBoard(board, paste) {
  clearTimeout(retry);
  history.pushState({ paste }, "", `?${new URLSearchParams({ board })}`);
  location.reload();
}

/** @type {(state: State) => string} A link that shows the same on any device. */
export function linkTo(state) {
  return new URL(`?${writeAddress(state, opened, true)}`, location.href).href;
}
