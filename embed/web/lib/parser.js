// The parser of every notation, grid and JSON object, which is that of `c4-cli probe`.

/** @import { Facts } from "./position.js" */
/** @import { Stones } from "./wasm.js" */
import { C4Error } from "./error.js";
import { Wasm } from "./wasm.js";

/**
 * What settles a text that could mean two things.
 * @typedef {object} ParseOptions
 * @property {boolean} [zeroBased] Its columns count from 0.
 * @property {boolean} [grid] It is a grid, and no game.
 * @property {"rows" | "rows-up" | "columns" | "columns-down"} [cells] The order of its cells: by rows
 *   from the top or the bottom, or by columns from the bottom or the top.
 * @property {string | number} [field] The key, or the field from 1, that holds the position; `all`
 *   takes the whole line as one game.
 * @property {string | number} [first] The mark of the side that began, such as `2`, `o` or `yellow`;
 *   or `either`.
 * @property {"mover,all" | "first,second"} [bitboards] The position is two integers.
 */

/**
 * A flag of the command line that a refusal advises.
 * @typedef {object} Advice
 * @property {string} flag Without its dashes.
 * @property {string} value Empty if it takes none. `ORDER` and `MARK` are for the user to fill in.
 * @property {keyof ParseOptions | undefined} option What the flag is here, if anything.
 */

/** @type {[keyof ParseOptions, string][]} Each option with its flag. */
const FLAGS = [
  ["zeroBased", "zero-based"],
  ["grid", "grid"],
  ["cells", "cells"],
  ["field", "field"],
  ["first", "first"],
  ["bitboards", "bitboards"],
];

/** A text that is no position. Its message can be worded anew for other users than programmers. */
export class Refusal extends C4Error {
  #pieces;

  /** @param {string} said By the module, which puts each flag between two zero bytes. */
  constructor(said) {
    const pieces = said
      .replaceAll("`batch`", "`c4-cli batch`")
      .split("\0")
      .map((piece, index) => (index % 2 === 0 ? piece : toAdvice(piece)));
    const advice = pieces.filter((piece) => typeof piece !== "string");
    const option = advice.find(({ option }) => option)?.option;
    super("input", worded(pieces, asCode), { option });
    this.#pieces = pieces;
  }

  /**
   * @param {(advice: Advice) => string} spell
   * @returns {string} The message, with each flag as `spell` writes it.
   */
  worded(spell) {
    return worded(this.#pieces, spell);
  }
}

/**
 * @param {(string | Advice)[]} pieces
 * @param {(advice: Advice) => string} spell
 */
function worded(pieces, spell) {
  return pieces.map((piece) => (typeof piece === "string" ? piece : spell(piece))).join("");
}

/**
 * @param {string} text A flag's name, a space and its value.
 * @returns {Advice}
 */
function toAdvice(text) {
  const [flag, ...words] = text.split(" ");
  return { flag, value: words.join(" "), option: FLAGS.find((pair) => pair[1] === flag)?.[0] };
}

/** @param {Advice} advice */
function asCode(advice) {
  const { flag, value, option } = advice;
  if (flag === "board") return `openSolver({ board: ${JSON.stringify(value)} })`;
  return option ? `{ ${option}: ${JSON.stringify(value || true)} }` : asFlag(advice);
}

/** @param {Advice} advice One that only the command line can follow. */
export function asFlag({ flag, value }) {
  return `the command line's --${flag} ${value}`.trimEnd();
}

export class Parser {
  #wasm;

  /** @param {Wasm} wasm */
  constructor(wasm) {
    this.#wasm = wasm;
  }

  /** @param {object} module `notation.wasm`, compiled. */
  static async start(module) {
    return new Parser(await Wasm.start(module));
  }

  /**
   * @param {number} board The board's number.
   * @param {string} text
   * @param {ParseOptions} options
   * @returns {{facts: Facts, moves: number[] | null}}
   */
  parse(board, text, options) {
    const lines = FLAGS.flatMap(([option, flag]) => {
      const value = options[option];
      const isSwitch = option === "zeroBased" || option === "grid";
      if (isSwitch ? !value : value === undefined) return [];
      return `${flag} ${String(value).replace(/[\n\0]/g, " ")}\n`;
    });
    try {
      return this.#wasm.call("parse", board, lines.join(""), text);
    } catch (error) {
      throw error instanceof C4Error ? new Refusal(error.message) : error;
    }
  }

  /**
   * @param {Stones} stones
   * @returns {number[] | null}
   */
  findGame(stones) {
    return this.#wasm.call("findGame", ...stones);
  }
}
