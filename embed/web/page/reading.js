// Turns a link or a paste into a game.

/** @import { C4Error } from "./lib/error.js" */
/** @import { ParseOptions } from "./lib/parser.js" */
/** @import { Board } from "./lib/board.js" */
import { loadWasm } from "./lib/load.js";
import { Parser } from "./lib/parser.js";

/**
 * @typedef {object} Reading
 * @property {readonly number[]} moves
 * @property {number} setup How many of them were found for a grid.
 * @property {string} problem Empty if there is none.
 * @property {Record<string, ParseOptions>} [ways] Other ways to read a refused text, by their labels.
 */

/** @type {Record<string, Reading["ways"]>} For each option that may settle a text. */
const WAYS = {
  zeroBased: { "Count columns from 0": { zeroBased: true } },
  grid: { "Read it as a grid": { grid: true } },
  cells: {
    "Rows from the top": { cells: "rows" },
    "Rows from the bottom": { cells: "rows-up" },
    Columns: { cells: "columns" },
  },
};

/** No plain list of moves has more characters. */
const LONGEST_LIST = 1000;

/**
 * @param {Board} board
 * @param {string} text In any notation, or a grid.
 * @param {ParseOptions} [options]
 * @returns {Promise<Reading>}
 */
export async function readText(board, text, options) {
  try {
    board.parser ??= await Parser.start(await loadWasm("notation"));
    const position = board.position(text, options);
    const moves = position.findGame();
    if (!moves) return refusal("no order of moves reaches this grid");
    return { moves, setup: position.moves ? 0 : moves.length, problem: "" };
  } catch (error) {
    const { message, option = "" } = /** @type {C4Error} */ (error);
    return { ...refusal(message.replace(/\.$/, "")), ways: WAYS[option] };
  }
}

/**
 * Most links are plain moves, and are read without fetching the parser. Of a faulty one, the moves
 * before the fault are kept.
 * @param {Board} board
 * @param {string} text
 * @returns {Promise<Reading>}
 */
export async function readLink(board, text) {
  if (text.length > LONGEST_LIST) return readText(board, text);
  const plain = { ...board.readMoves(board.name === "7x6" ? unmixed(text) : text), setup: 0 };
  if (!plain.problem) return plain;
  const other = await readText(board, text);
  return other.problem && plain.moves.length > 0 ? plain : other;
}

/**
 * A link of the 7x6 board may mix digits and letters, unless a letter and a digit make a square.
 * @param {string} text
 */
function unmixed(text) {
  if (/[a-g]\d/i.test(text)) return text;
  return text.replace(/[a-g]/gi, (letter) => String(parseInt(letter, 36) - 9));
}

/** @param {string} problem */
function refusal(problem) {
  return { moves: [], setup: 0, problem };
}
