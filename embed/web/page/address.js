// The page's address, which holds all of its state. docs/web.md lists the parameters.

/** @import { Game, State } from "./game.js" */
/** @import { Wasm } from "./lib/wasm.js" */
/** @import { Reading } from "./reading.js" */
import { SIDES } from "./game.js";
import { Board } from "./lib/board.js";
import { readLink } from "./reading.js";

/**
 * @typedef {object} Settings
 * @property {string} machine One of `SIDES`, or empty.
 * @property {number} level
 * @property {boolean | null} values Whether they are shown; `null` leaves it to `showsValues`.
 */

const PERFECT = 5;
/** The most characters of a paste that are put in an address. */
const LONGEST_TEXT = 1000;
const query = new URLSearchParams(location.search);

/** @param {Settings} settings */
export function showsValues({ values, machine }) {
  return values ?? machine === "";
}

/** @returns {string | undefined} The full address of the table that the link names. */
export function readTable() {
  const name = query.get("table");
  if (!name) return undefined;
  const url = URL.canParse(name, location.href) ? new URL(name, location.href) : null;
  if (url?.origin !== location.origin || url.protocol !== location.protocol) {
    throw new Error("The link names a table on another site. This page reads only its own tables.");
  }
  return url.href;
}

/**
 * @param {Wasm} wasm
 * @returns {Board | undefined} The board that the link names.
 */
export function readBoard(wasm) {
  const name = query.get("board");
  try {
    return name ? Board.named(wasm, name) : undefined;
  } catch (cause) {
    const { message } = /** @type {Error} */ (cause);
    throw new Error(`The link's board is not valid: ${message}.`, { cause });
  }
}

/** Whether the link names a board. If not, and with no table, a smaller module will do. */
export function namesBoard() {
  return Boolean(query.get("board"));
}

/** @returns {Settings} */
export function readSettings() {
  const values = query.get("values");
  return {
    machine: SIDES.find((side) => side === query.get("machine")) ?? "",
    level: whole("level", 1, PERFECT) ?? PERFECT,
    values: values === "on" || values === "off" ? values === "on" : null,
  };
}

/**
 * @param {Board} board
 * @returns {Promise<{state: State, text: string, reading: Reading}>} The game of the link, up to its
 *   first fault, and what it was read from.
 */
export async function readGame(board) {
  const text = query.get("pos") ?? "";
  const reading = await readLink(board, text);
  const { moves, setup } = reading;
  const state = {
    moves,
    at: whole("at", 0, moves.length) ?? moves.length,
    setup: whole("setup", 0, moves.length) ?? setup,
  };
  return { state, text, reading };
}

/**
 * Leaves this page for one of another board.
 * @param {string} board
 * @param {string} text What that page is to read. A host may refuse an address with a long one.
 */
export function openBoard(board, text) {
  const pos = text.length <= LONGEST_TEXT ? text : "";
  location.search = String(new URLSearchParams({ pos, board }));
}

/**
 * @param {Board} board
 * @param {Game} game
 * @param {Settings} settings
 */
export function writeAddress(board, game, { machine, level, values }) {
  const next = new URLSearchParams({ pos: String(game.end) });
  const table = query.get("table");
  if (!game.atEnd) next.set("at", String(game.at));
  if (game.setup > 0) next.set("setup", String(game.setup));
  if (machine) next.set("machine", machine);
  if (level !== PERFECT) next.set("level", String(level));
  if (values !== null) next.set("values", values ? "on" : "off");
  // Rules that came from a table are written too, so that no other reader takes the game for plain.
  if (query.get("board") || board.name !== `${board.width}x${board.height}`)
    next.set("board", board.name);
  if (table) next.set("table", table);
  try {
    history.replaceState(null, "", `?${next}`);
  } catch {
    // Some browsers refuse while a key is held down. The next change brings the address up to date.
  }
}

/**
 * @param {string} name
 * @param {number} least
 * @param {number} most
 * @returns {number | null} The parameter, if it is a whole number in that range.
 */
function whole(name, least, most) {
  const number = Number(query.get(name) || NaN);
  return Number.isInteger(number) && least <= number && number <= most ? number : null;
}
