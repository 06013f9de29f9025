// Explanations and puzzles. ../src/bin/c4/teach.rs is the other side.

/** @import { Board } from "./board.js" */
/** @import { Limits, Oracle } from "./oracle.js" */
/** @import { Outcome, Value } from "./value.js" */
/** @import { Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";
import { Position } from "./position.js";
import { replay } from "./replay.js";
import { putScores } from "./value.js";

/**
 * Why a position has its outcome. That of a move is about the position after it.
 * @typedef {object} Explanation
 * @property {string} reason A word, such as `double_threat` or `zugzwang`.
 * @property {string} text One or two sentences, in which columns count from 1.
 * @property {Outcome} outcome For the side to move.
 * @property {number[]} line The columns of a perfect game to the end.
 * @property {number[]} forced The places in `line` of the moves that are forced.
 * @property {{column: number, row: number} | null} decidingCell Where the line is won.
 */

/**
 * A position in which exactly one move wins, or holds the draw.
 * @typedef {object} Puzzle
 * @property {Position} position
 * @property {Outcome} outcome
 * @property {number} difficulty From 1 to 5.
 * @property {number[]} solution The columns of a perfect game from there.
 */

/** The search for a puzzle gives up after this many games. */
const MOST_GAMES = 200_000;
/** And after so many milliseconds, on a board that has shown no puzzle of any difficulty. */
const FIRST_TIME = 10_000;

/**
 * @param {{wasm: Wasm, oracle: Oracle, board: number}} solver
 * @param {Position} position
 * @param {number} column Negative to explain the position itself.
 * @param {Limits} limits
 * @returns {Promise<Explanation>}
 */
export async function explain(solver, position, column, limits) {
  const { wasm } = solver;
  const stones = Position.stonesOf(position);
  const call = (/** @type {number[]} */ answers) =>
    wasm.exports.explain(...stones, column, ...wasm.putNumbers(answers), wasm.scratch);
  const { value } = await replay(solver, call, limits).next();
  const { cell, ...rest } = JSON.parse(value);
  return { ...rest, decidingCell: cell.length > 0 ? { column: cell[0], row: cell[1] } : null };
}

/**
 * The first puzzle of a seed.
 * @param {{wasm: Wasm, board: Board}} solver
 * @param {{seed: number, difficulty?: number}} wanted
 * @param {(position: Position, exact: boolean) => Promise<(Value | null)[]>} columnValues
 * @returns {Promise<{position: Position, difficulty: number}>}
 */
export async function findPuzzle({ wasm, board }, wanted, columnValues) {
  const grade = async (/** @type {Position} */ position, /** @type {boolean} */ exact) => {
    const scores = putScores(wasm, await columnValues(position, exact));
    return wasm.exports.puzzle_difficulty(...Position.stonesOf(position), scores);
  };
  let end = performance.now() + FIRST_TIME;
  for (let number = 1; number <= MOST_GAMES && performance.now() < end; number++) {
    if (!wasm.exports.puzzle_candidate(board.number, BigInt(wanted.seed), number, wasm.scratch))
      continue;
    const position = board.position(wasm.reading().moves ?? []);
    // Outcomes take less search, and tell most positions from puzzles.
    const difficulty = (await grade(position, false)) && (await grade(position, true));
    if (difficulty > 0) end = Infinity;
    if (difficulty > 0 && difficulty === (wanted.difficulty ?? difficulty))
      return { position, difficulty };
  }
  throw new C4Error("input", `No such puzzle was found on ${board.name}. Try another difficulty.`);
}
