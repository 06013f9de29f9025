// The page's address, which holds all of its state, and its entries in the browser's history, which
// also hold what can be undone. docs/web.md lists the parameters.

/** @import { Game, Saved } from "./game.js" */
/** @import { Line } from "./lines.js" */
/** @import { Wasm } from "./lib/wasm.js" */
/** @import { Reading } from "./reading.js" */
import { SIDES } from "./game.js";
import { Board } from "./lib/board.js";
import { withLine } from "./lines.js";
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
/** What separates the lines of `lines`. */
const GAP = "_";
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
    return name ? new Board(wasm, name) : undefined;
  } catch (cause) {
    const { message } = /** @type {Error} */ (cause);
    throw new Error(`The link's board is not valid: ${message}.`, { cause });
  }
}

/** Whether the link names a board. If not, and with no table, a smaller module will do. */
export function namesBoard() {
  return Boolean(query.get("board"));
}

/**
 * @param {Wasm} wasm
 * @returns {{level: number, fault?: string}} The link's level, or the default if the reader refuses it.
 */
function readLevel(wasm) {
  const level = Number(query.get("level") || PERFECT);
  try {
    wasm.call("opponent", level, 0n);
    return { level: Number(level.toFixed(1)) };
  } catch (error) {
    return { level: PERFECT, fault: /** @type {Error} */ (error).message };
  }
}

/**
 * @param {Board} board
 * @returns {Settings}
 */
export function readSettings({ wasm }) {
  const values = query.get("values");
  return {
    machine: SIDES.find((side) => side === query.get("machine")) ?? "",
    level: readLevel(wasm).level,
    values: values === "on" || values === "off" ? values === "on" : null,
  };
}

/**
 * @typedef {object} Link
 * @property {Saved} saved Its game, up to the first fault.
 * @property {Line | null} puzzle
 * @property {string} text What the game or the puzzle was read from.
 * @property {Reading} reading
 */

/**
 * @param {Board} board
 * @returns {Promise<Link>}
 */
export async function readGame(board) {
  const isPuzzle = query.has("puzzle");
  const text = query.get(isPuzzle ? "puzzle" : "pos") ?? "";
  const reading = await readLink(board, text);
  const moves = isPuzzle ? [] : reading.moves;
  const others = query.get("lines")?.split(GAP) ?? [];
  const read = await Promise.all(others.map((line) => readLink(board, line)));
  const faulty = read.find(({ problem }) => problem);
  const problem = faulty ? `in a variation, ${faulty.problem}` : readLevel(board.wasm).fault;
  if (problem && !reading.problem) Object.assign(reading, { problem, isWhole: true });
  const sound = read.flatMap(({ moves, problem }) => (problem ? [] : [moves]));
  const state = {
    moves,
    at: whole("at", 0, moves.length) ?? moves.length,
    setup: whole("setup", 0, moves.length) ?? Math.min(reading.setup, moves.length),
    lines: [...sound, moves].reduce(withLine, []),
  };
  const saved = readEntry()?.saved ?? { state, earlier: [], later: [] };
  return { saved, puzzle: isPuzzle && !reading.problem ? reading.moves : null, text, reading };
}

/** @typedef {{saved: Saved, settings: Settings, puzzle: Line | null}} Entry */

/** @returns {Entry | null} What this page has left in the present entry of the history. */
export function readEntry() {
  return history.state?.search === location.search ? history.state : null;
}

/**
 * @param {string} text
 * @returns {string | null} The text, if it is a link to this very page.
 */
export function ownLink(text) {
  const page = (/** @type {{origin: string, pathname: string}} */ { origin, pathname }) =>
    origin + pathname.replace(/index\.html$/, "");
  const link = text.trim();
  return /^https?:\S+$/.test(link) && URL.canParse(link) && page(new URL(link)) === page(location)
    ? link
    : null;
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
 * @param {{settings: Settings, puzzle: Line | null}} rest
 * @param {boolean} isNew Whether Back should lead to the address as it was.
 */
export function writeAddress(board, game, { settings, puzzle }, isNew) {
  const next = puzzle
    ? new URLSearchParams({ puzzle: board.write(puzzle) })
    : ofGame(board, game, settings);
  const table = query.get("table");
  // Rules that came from a table are written too, so that no other reader takes the game for plain.
  if (query.get("board") || board.name !== `${board.width}x${board.height}`)
    next.set("board", board.name);
  if (table) next.set("table", table);
  const search = `?${next}`;
  try {
    const method = isNew && search !== location.search ? "pushState" : "replaceState";
    history[method]({ saved: game.saved, settings, puzzle, search }, "", search);
  } catch {
    // Some browsers refuse while a key is held down. The next change brings the address up to date.
  }
}

/** @type {(board: Board, game: Game, settings: Settings) => URLSearchParams} */
function ofGame(board, game, { machine, level, values }) {
  const next = new URLSearchParams({ pos: board.write(game.moves) });
  const lines = game.lines.map((line) => board.write(line)).join(GAP);
  if (!game.atEnd) next.set("at", String(game.at));
  if (lines !== next.get("pos")) next.set("lines", lines);
  if (game.setup > 0) next.set("setup", String(game.setup));
  if (machine) next.set("machine", machine);
  if (level !== PERFECT) next.set("level", String(level));
  if (values !== null) next.set("values", values ? "on" : "off");
  return next;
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
