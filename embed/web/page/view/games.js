// The list of the games on this device, and what is wrong with their storage.

/** @import { State } from "../state.js" */
/** @import { Store, StoredGame } from "../store.js" */
import { exported } from "../store.js";
import { create, element, offer, write } from "./dom.js";

const TROUBLES = {
  forbidden:
    "This browser does not let the page store games, so they last only until you leave it. To keep them, export them under “Your games”.",
  full: "This device's storage is full, so new moves last only until you leave the page. Export and delete some under “Your games”.",
};

/** The rows that the list grows by. */
const ROWS = 20;
let shown = ROWS;
/** @type {(() => void) | null} Puts back what was deleted last. */
let restore = null;

/** @param {Store} store */
export function drawStorage({ trouble }) {
  write(element("storage"), trouble ? TROUBLES[trouble] : "");
}

/**
 * @param {State} state
 * @param {(change: (state: State) => void) => void} change
 */
export function drawGames(state, change) {
  if (!element("games").hasAttribute("open")) return;
  const games = state.store.games();
  const remove = (/** @type {StoredGame[]} */ own) => () =>
    change(() => (restore = state.deleteGames(own)));
  const list = element("game-list");
  const rows = games.slice(0, shown);
  while (list.children.length > rows.length) list.lastElementChild?.remove();
  rows.forEach((game, index) => {
    const row = list.children[index] ?? list.appendChild(create("li", "row"));
    offer(/** @type {HTMLElement} */ (row), {
      [describe(game)]: () => open(state, game, change),
      Export: () => download([game]),
      Delete: remove([game]),
    });
    row.children[0].ariaCurrent = game.id === state.place.game ? "step" : null;
  });
  const showMore = () => {
    shown += ROWS;
    drawGames(state, change);
  };
  const putBack = () => {
    restore?.();
    restore = null;
  };
  offer(element("game-actions"), {
    ...(games.length > shown && { "Show more": showMore }),
    ...(games.length > 0 && { "Export all": () => download(games), "Delete all": remove(games) }),
    ...(restore && { "Undo delete": () => change(putBack) }),
  });
}

/** @param {StoredGame} game */
function describe({ lines, latest }) {
  const day = new Date(latest.time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  return `${day}, ${latest.board}${lines.length > 1 ? `, ${lines.length} lines` : ""}\n${latest.text}`;
}

/** @type {(state: State, game: StoredGame, change: Parameters<typeof drawGames>[1]) => void} */
function open(state, { id, latest: { board, table, moves, text, setup } }, change) {
  if (board === state.board.name) {
    change(() => {
      state.open(moves, setup, id);
      // A game is opened to be looked at, and the machine would move in it.
      state.configure({ machine: "" });
    });
    return element("status").scrollIntoView({ block: "nearest" });
  }
  const query = { pos: text, setup: String(setup), board, ...(table && { table }) };
  location.search = String(new URLSearchParams(query));
}

/** @param {StoredGame[]} games */
function download(games) {
  const href = URL.createObjectURL(new Blob([exported(games)], { type: "text/plain" }));
  Object.assign(create("a"), { href, download: "c4-games.txt" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
