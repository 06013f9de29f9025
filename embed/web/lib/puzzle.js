// The search for a puzzle. The reader makes up the games and grades their ends.

/** @import { Board } from "./board.js" */
/** @import { Limits } from "./limits.js" */
/** @import { Oracle } from "./oracle.js" */
/** @import { PositionLike } from "./position.js" */
import { C4Error } from "./error.js";
import { checkedSeed, giveTurn, outOfTime } from "./limits.js";
import { Position } from "./position.js";
import { replay } from "./replay.js";

/**
 * @typedef {object} PuzzleChoice
 * @property {number} [difficulty] From 1 to 5; by default any.
 * @property {number | readonly [first: number, last: number]} [plies] Its number of stones. By
 *   default it has at most 26 free cells, or lies up to 8 plies past `from`.
 * @property {PositionLike} [from] The position that it arises from.
 * @property {number | bigint} [seed] With it, the puzzle is the first that `c4-cli puzzles` gives.
 */

/** The search gives up after this many games. */
const MOST_GAMES = 200_000;
/** And after so many milliseconds, if it has seen no puzzle of any difficulty. */
const FIRST_TIME = 10_000;

/**
 * @param {Board} board
 * @param {Oracle} oracle
 * @param {PuzzleChoice} choice
 * @param {Limits} limits
 * @returns {Promise<{position: Position, difficulty: number}>}
 */
export async function findPuzzle(board, oracle, { difficulty: wanted, plies, from, seed }, limits) {
  if (![undefined, 1, 2, 3, 4, 5].includes(wanted)) {
    throw new C4Error("input", "A difficulty is from 1 to 5.");
  }
  const start = from === undefined ? [] : board.position(from).findGame();
  if (!start) throw new C4Error("input", "No game reaches this grid, so no puzzle arises from it.");
  const scope = [board.number, from !== undefined, start, endsOf(plies), checkedSeed(seed)];
  const { deadline = Infinity, signal } = limits;
  let end = performance.now() + FIRST_TIME;
  for (let number = 1; number <= MOST_GAMES && performance.now() < end; number++) {
    await giveTurn(deadline);
    signal?.throwIfAborted();
    if (performance.now() >= deadline) throw outOfTime();
    const moves = board.wasm.call("candidate", ...scope, number);
    if (!moves) continue;
    const position = board.position(moves);
    const call = ["difficulty", ...Position.stonesOf(position)];
    const difficulty = await replay(board, oracle, call, limits);
    if (difficulty) end = Infinity;
    if (difficulty && difficulty === (wanted ?? difficulty)) return { position, difficulty };
  }
  throw new C4Error(
    "input",
    `No such puzzle was found on ${board.name}. Try another difficulty, or other positions.`,
  );
}

/**
 * @param {PuzzleChoice["plies"]} plies
 * @returns {number[]} The first and the last, or none.
 */
function endsOf(plies) {
  if (plies === undefined) return [];
  const ends = typeof plies === "number" ? [plies, plies] : Array.from(plies ?? []);
  if (ends.length !== 2 || !ends.every((ply) => Number.isInteger(ply) && ply >= 0 && ply < 256)) {
    throw new C4Error("input", "plies is a number of stones, or the first and the last.");
  }
  return ends;
}
