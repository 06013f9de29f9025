// Reads and writes the page's address, with no DOM. The address says what the board shows, and its entry
// in the history names the stored game that this is a part of. docs/web.md lists the parameters.

/** @import { Wasm } from "./lib/wasm.js" */
/** @import { Reading } from "./reading.js" */
/** @import { Exercise, Place, Settings, State, View } from "./state.js" */
import { Board } from "./lib/board.js";
import { isSame, startsWith } from "./lines.js";
import { readLink, readText } from "./reading.js";
import { SIDES } from "./sides.js";
import { DEFAULTS, NOWHERE } from "./state.js";

/**
 * What an entry of the history holds. It has no game of its own.
 * @typedef {object} Entry
 * @property {Place} [place]
 * @property {Settings} [settings]
 * @property {Exercise | null} [exercise]
 * @property {string} [paste] In place of those: a text that a page of another board has passed on.
 */

/**
 * @typedef {object} Link
 * @property {View} view Its game goes up to the first fault.
 * @property {string} text What the game or the exercise was read from.
 * @property {Reading} reading
 */

const KINDS = /** @type {const} */ (["puzzle", "drill", "retry"]);
/** What separates the lines of `lines`. */
const GAP = "_";
/** More would make a link too long for some hosts. */
const MOST_LINES = 64;

/**
 * @param {URL} address
 * @returns {string | undefined} The full address of the table that it names.
 */
export function readTable(address) {
  const name = address.searchParams.get("table");
  if (!name) return undefined;
  const url = URL.canParse(name, address) ? new URL(name, address) : null;
  if (url?.origin !== address.origin || url.protocol !== address.protocol) {
    throw new Error("The link names a table on another site. This page reads only its own tables.");
  }
  return url.href;
}

/**
 * @param {Wasm} wasm
 * @param {URLSearchParams} query
 * @returns {Board | undefined} The board that the link names.
 */
export function readBoard(wasm, query) {
  const name = query.get("board");
  try {
    return name ? new Board(wasm, name) : undefined;
  } catch (cause) {
    const { message } = /** @type {Error} */ (cause);
    throw new Error(`The link's board is not valid: ${message}.`, { cause });
  }
}

/**
 * @param {Board} board
 * @param {URLSearchParams} query
 * @param {Entry | null} entry
 * @returns {Promise<Link>}
 */
export async function readAddress(board, query, entry) {
  const kind = KINDS.find((own) => query.has(own));
  const text = entry?.paste ?? query.get(kind ?? "pos") ?? "";
  const reading = await (entry?.paste ? readText : readLink)(board, text);
  const { settings, fault } = readSettings(board, query);
  if (kind && !reading.problem) {
    const start = reading.moves;
    const { moves } = await readLink(board, query.get("pos") ?? "");
    const side = SIDES.find((own) => own === query.get("side"));
    const { queue } = entry?.exercise ?? {};
    const exercise = { kind, start, moves: startsWith(moves, start) ? moves : start, side, queue };
    const view = { place: entry?.place ?? NOWHERE, settings: entry?.settings ?? settings };
    return { view: { ...view, lines: [], exercise }, text, reading };
  }

  const others = query.get("lines")?.split(GAP) ?? [];
  const read = await Promise.all(others.map((line) => readLink(board, line)));
  const faulty = read.find(({ problem }) => problem);
  const problem = faulty ? `in a variation, ${faulty.problem}` : fault;
  if (problem && !reading.problem) Object.assign(reading, { problem, isWhole: true });
  const moves = kind ? [] : reading.moves;
  /** @type {(name: string) => number | null} The parameter, if it is a number of those moves. */
  const count = (name) => {
    const number = Number(query.get(name) || NaN);
    return Number.isInteger(number) && 0 <= number && number <= moves.length ? number : null;
  };
  const place = {
    game: entry?.place?.game ?? null,
    moves,
    at: count("at") ?? moves.length,
    setup: count("setup") ?? Math.min(reading.setup, moves.length),
  };
  const lines = read.flatMap((line) => (line.problem ? [] : [line.moves]));
  return { view: { place, lines, settings, exercise: null }, text, reading };
}

/**
 * @param {Board} board
 * @param {URLSearchParams} query
 * @returns {{settings: Settings, fault?: string}} A level that the reader refuses is a fault.
 */
function readSettings({ wasm }, query) {
  const [level, values] = [Number(query.get("level") || DEFAULTS.level), query.get("values")];
  /** @type {Settings} */
  const settings = {
    machine: SIDES.find((side) => side === query.get("machine")) ?? "",
    level: DEFAULTS.level,
    tricky: query.get("tricky") === "on",
    values: values === "on" || values === "off" ? values === "on" : null,
  };
  try {
    wasm.call("opponent", level, 0n);
    return { settings: { ...settings, level: Number(level.toFixed(1)) } };
  } catch (error) {
    return { settings, fault: /** @type {Error} */ (error).message };
  }
}

/**
 * @param {State} state
 * @param {URLSearchParams} opened The query that the page was opened with.
 * @param {boolean} isToShare Whether it is for another device, which lacks the store.
 * @returns {URLSearchParams}
 */
export function writeAddress(state, opened, isToShare = false) {
  const { board, exercise } = state;
  const query = exercise ? ofExercise(board, exercise, isToShare) : ofGame(state, isToShare);
  const table = opened.get("table");
  // Rules that came from a table are written too, so that no other reader takes the game for plain.
  if (opened.get("board") || board.name !== `${board.width}x${board.height}`)
    query.set("board", board.name);
  if (table) query.set("table", table);
  return query;
}

/** @type {(board: Board, exercise: Exercise, isToShare: boolean) => URLSearchParams} */
function ofExercise(board, { kind, start, moves, side }, isToShare) {
  const query = new URLSearchParams({ [kind]: board.write(start) });
  if (!isToShare && moves.length > start.length) query.set("pos", board.write(moves));
  if (side) query.set("side", side);
  return query;
}

/** @type {(state: State, isToShare: boolean) => URLSearchParams} */
function ofGame(state, isToShare) {
  const { board, place } = state;
  const { machine, level, tricky, values } = state.settings;
  const query = new URLSearchParams({ pos: board.write(place.moves) });
  if (!state.atEnd) query.set("at", String(place.at));
  // If the store cannot keep the variations, the address does.
  const lines = isToShare || state.store.trouble ? state.lines.slice(0, MOST_LINES) : [];
  if (lines.length > 1) query.set("lines", lines.map((line) => board.write(line)).join(GAP));
  if (place.setup > 0) query.set("setup", String(place.setup));
  if (machine) query.set("machine", machine);
  if (level !== DEFAULTS.level) query.set("level", String(level));
  if (tricky) query.set("tricky", "on");
  if (values !== null) query.set("values", values ? "on" : "off");
  return query;
}

/**
 * Whether Back should lead from a state to the entry `before` it. It does if the exercise, the game or
 * the variation is another.
 * @param {Entry} before
 * @param {State} state
 */
export function needsEntry({ place = NOWHERE, exercise: earlier }, { place: now, exercise }) {
  if (earlier && exercise)
    return earlier.kind !== exercise.kind || !isSame(earlier.start, exercise.start);
  if (earlier || exercise) return true;
  const isAlong = startsWith(now.moves, place.moves) || startsWith(place.moves, now.moves);
  return place.game !== null && (place.game !== now.game || !isAlong);
}

/**
 * @param {string} text
 * @param {URL | Location} page
 * @returns {string | null} The text, if it is a link to that very page.
 */
export function ownLink(text, page) {
  const file = (/** @type {{origin: string, pathname: string}} */ { origin, pathname }) =>
    origin + pathname.replace(/index\.html$/, "");
  const link = text.trim();
  return /^https?:\S+$/.test(link) && URL.canParse(link) && file(new URL(link)) === file(page)
    ? link
    : null;
}
