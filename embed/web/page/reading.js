// Turns a link or a paste into a game. The parser is that of the command line; this file only
// offers its flags as buttons.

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
  "Columns from the bottom": { cells: "columns" },
  "Columns from the top": { cells: "columns-down" },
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
    return refusal("no order of moves reaches this grid");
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
    ways[button[0]] = button[1];
    return `“${button[0]}”`;
  });
  // Around a flag, the parser's words are those for the command line.
  return refusal(problem.replace(/(add|use) “/g, "press “"), ways);
}

/**
 * @param {Advice} advice
 * @returns {[label: string, way: Ways[string]] | undefined}
 */
function buttonFor({ flag, value }) {
  if (flag === "zero-based") return ["Count columns from 0", { zeroBased: true }];
  if (flag === "grid") return ["Read it as a grid", { grid: true }];
  if (flag === "cells") return Object.entries(CELL_ORDERS).find(([, way]) => way.cells === value);
  if (flag === "first" && value === "either") return ["Follow the caption", { first: value }];
  if (flag === "first" && value !== "MARK") return [`${value} began`, { first: value }];
  if (flag === "board") return [`Open ${value}`, { board: value }];
  if (flag === "field" && value === "all") return ["Read all as one game", { field: "all" }];
  if (flag === "field" && !value.includes(",")) return [`Read field ${value}`, { field: value }];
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
  /** @type {{moves: number[], isSound: boolean}} */
  const { moves, isSound } = board.wasm.call("readMoves", board.number, text);
  // The page's own links are one word, which can only be a game and needs no parser.
  const isOwn = (board.width <= 9 ? /^\d*$/ : /^[a-z]*$/).test(text);
  if (isOwn && isSound) return { moves, setup: 0, problem: "" };

  const read = await readText(board, text);
  if (!read.problem || read.isUnread || isSound) return read;
  // Fields beside a game must not pass for the moves before a fault.
  const words = text.trim().split(/[\s,;]+/);
  // Nor must a move's number or a square's letter, as in `1.d1` or `d1d9`.
  const isPlain = !/\d[.:)]|[a-z]\d/i.test(text);
  const isOneList = isPlain && (words.length === 1 || words.every((word) => word.length === 1));
  return isOneList ? { ...read, moves } : read;
}

/**
 * @param {string} problem
 * @param {Ways} [ways]
 * @returns {Reading}
 */
function refusal(problem, ways) {
  return { moves: [], setup: 0, problem, ways };
}
