// Turns a link or a paste into a game. The parser is that of the command line; this file only
// offers its flags as buttons, and keeps the older forms of links working.

/** @import { Board } from "./lib/board.js" */
/** @import { Advice, ParseOptions } from "./lib/parser.js" */
import { loadWasm } from "./lib/load.js";
import { Parser, Refusal, asFlag } from "./lib/parser.js";

/** @typedef {Record<string, ParseOptions & {board?: string}>} Ways Ways to read a text, by label. */

/**
 * @typedef {object} Reading
 * @property {readonly number[]} moves
 * @property {number} setup How many of them were found for a grid.
 * @property {string} problem Empty if there is none.
 * @property {boolean} [isWhole] Whether the moves are the whole text, in spite of the problem.
 * @property {boolean} [isUnread] Whether the parser could not be loaded, so that nothing is known.
 * @property {Ways} [ways] What may settle the problem.
 */

/** No plain list of moves has more characters. */
const LONGEST_LIST = 1000;

/** @type {Ways} */
const CELL_ORDERS = {
  "Rows from the top": { cells: "rows" },
  "Rows from the bottom": { cells: "rows-up" },
  Columns: { cells: "columns" },
};

/**
 * @param {Board} board
 * @param {string} text In any notation, a grid, or a JSON object.
 * @param {ParseOptions} [options]
 * @returns {Promise<Reading>}
 */
export async function readText(board, text, options) {
  try {
    board.parser ??= await Parser.start(await loadWasm("notation"));
  } catch (error) {
    return { ...refusal(reasonOf(error)), isUnread: true };
  }
  try {
    const position = board.position(text, options);
    const moves = position.findGame();
    if (moves) return { moves, setup: position.moves ? 0 : moves.length, problem: "" };
    const problem = "no order of moves reaches this grid";
    const first = position.otherFirst;
    if (!first) return refusal(problem);
    return refusal(`${problem}, unless ${first} began`, { [`${first} began`]: { first } });
  } catch (error) {
    if (error instanceof Refusal) return withButtons(error);
    return refusal(reasonOf(error));
  }
}

/** @param {unknown} error */
function reasonOf(error) {
  return /** @type {Error} */ (error).message.replace(/\.$/, "");
}

/**
 * Words a refusal with a button in place of each flag that the page can follow.
 * @param {Refusal} error
 */
function withButtons(error) {
  /** @type {Ways} */
  const ways = {};
  const problem = error.worded((advice) => {
    const button = buttonFor(advice);
    if (!button) return asFlag(advice);
    Object.assign(ways, advice.option === "cells" ? CELL_ORDERS : { [button[0]]: button[1] });
    return `“${button[0]}”`;
  });
  // Around a flag, the parser's words are those for the command line.
  const reworded = problem.replace(", rows-up or columns", " or another button");
  return refusal(reworded.replaceAll("add “", "press “"), ways);
}

/**
 * @param {Advice} advice
 * @returns {[label: string, way: Ways[string]] | undefined}
 */
function buttonFor({ flag, value }) {
  if (flag === "zero-based") return ["Count columns from 0", { zeroBased: true }];
  if (flag === "grid") return ["Read it as a grid", { grid: true }];
  if (flag === "cells") return Object.entries(CELL_ORDERS).find(([, way]) => way.cells === value);
  if (flag === "board") return [`Open ${value}`, { board: value }];
  if (flag === "field" && value === "all") return ["Read all as one game", { field: "all" }];
  if (flag === "field" && /^\d+$/.test(value)) return [`Read field ${value}`, { field: value }];
  return undefined;
}

/**
 * Reads the `pos` of a link. Of a faulty game, the moves before the fault are kept.
 * @param {Board} board
 * @param {string} text
 * @returns {Promise<Reading>}
 */
export async function readLink(board, text) {
  if (text.length > LONGEST_LIST) return readText(board, text);
  const list = board.name === "7x6" ? unmixed(text) : text;
  const plain = { ...board.readMoves(list), setup: 0 };
  // The page's own links are one word, which can only be a game and needs no parser.
  const isOwn = (board.width <= 9 ? /^\d*$/ : /^[a-z]*$/).test(list);
  if (isOwn && !plain.problem) return plain;

  const read = await readText(board, text);
  if (!read.problem || read.isUnread) return read;
  const unmixedRead = list === text ? read : await readText(board, list);
  if (!unmixedRead.problem) return unmixedRead;
  if (!plain.problem) return isShortGame(list) ? doubted(plain, list) : unmixedRead;
  // Fields beside a game must not pass for the moves before a fault.
  const words = list.trim().split(/[\s,;]+/);
  // Nor must a move's number or a square's letter, as in `1.d1` or `d1d9`.
  const isPlain = !/\d[.:)]|[a-z]\d/i.test(list);
  const isOneList = isPlain && (words.length === 1 || words.every((word) => word.length === 1));
  return isOneList && plain.moves.length > 0 ? { ...plain, ways: read.ways } : read;
}

/**
 * A link of the 7x6 board may mix digits and letters, unless a letter and a digit make a square.
 * @param {string} text
 */
function unmixed(text) {
  if (/[a-g]\d/i.test(text)) return text;
  return text.replace(/[a-g]/gi, (letter) => String(parseInt(letter, 36) - 9));
}

/**
 * Whether a text is a group of two or three moves and a shorter one, as in `445 3`. The parser refuses
 * that, since it could be a game and its score, but released links have it as one game.
 * @param {string} text
 */
function isShortGame(text) {
  const groups = /^(\d{2,3}) (\d+)$/.exec(text);
  return groups !== null && groups[2].length < groups[1].length;
}

/**
 * @param {Reading} reading
 * @param {string} text
 * @returns {Reading}
 */
function doubted(reading, text) {
  const problem = `“${text}” is shown as one game, but could be a game and another field`;
  return { ...reading, problem, ways: { "Read field 1": { field: 1 } }, isWhole: true };
}

/**
 * @param {string} problem
 * @param {Ways} [ways]
 * @returns {Reading}
 */
function refusal(problem, ways) {
  return { moves: [], setup: 0, problem, ways };
}
