// The moves of a game. The reader decides what is legal and who has won.

/** @import { Engine, Value } from "./engine.js" */
import { HEIGHT, ILLEGAL, WIDTH } from "./engine.js";

export class Game {
  /** @type {{column: number, row: number}[]} */
  moves = [];
  #engine;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /** @returns {[bigint, bigint]} The bitboards of the first and the second player. */
  get stones() {
    /** @type {[bigint, bigint]} */
    const stones = [0n, 0n];
    this.moves.forEach(({ column, row }, ply) => (stones[ply % 2] |= this.#engine.bit(column, row)));
    return stones;
  }

  /** @returns {number} 0 for the first player, 1 for the second. */
  get toMove() {
    return this.moves.length % 2;
  }

  /** @returns {boolean} Whether the last move made four. */
  get won() {
    return this.#engine.winner(...this.stones) !== 0;
  }

  /** @returns {boolean} */
  get over() {
    return this.won || this.moves.length === WIDTH * HEIGHT;
  }

  /** @returns {string} The columns from 1, as `c4-cli` reads them. */
  get text() {
    return this.moves.map(({ column }) => column + 1).join("");
  }

  /**
   * @param {number} column
   * @returns {boolean} Whether the move was legal.
   */
  play(column) {
    const onBoard = column >= 0 && column < WIDTH;
    const row = onBoard ? this.#engine.landing(...this.stones, column) : ILLEGAL;
    if (row !== ILLEGAL) this.moves.push({ column, row });
    return row !== ILLEGAL;
  }
}

/**
 * @param {(Value | null | undefined)[]} values
 * @returns {number[]} The columns of the fastest win or the slowest loss; none until all are known.
 */
export function bestColumns(values) {
  if (values.includes(undefined)) return [];
  const signs = { loss: -1, draw: 0, win: 1 };
  const merits = values.map((value) => (value ? signs[value.outcome] / value.plies : -Infinity));
  const best = Math.max(...merits);
  return merits.flatMap((merit, column) => (values[column] && merit === best ? [column] : []));
}
