// A table in pieces, as `c4-cli split` writes it. docs/format.md describes their list.

import { C4Error } from "../error.js";

const MAGIC = "c4 table in pieces ";
const FIELDS = /^1\r?\nstem ([\w.-]+)\r?\nbytes (\d+)\r?\npiece (\d+)\s*$/;
/** The length of a piece is a multiple of this. */
const UNIT = 65536;
/** No list is longer. */
export const LIST_BYTES = 512;

/**
 * @typedef {object} Piece
 * @property {string} name That of its file, which lies beside the list.
 * @property {number} start Its offset in the table.
 * @property {number} size
 */

/**
 * @param {string} name What messages call the file.
 * @param {Uint8Array} head Its first bytes.
 * @returns {{size: number, pieceAt: (offset: number) => Piece} | null} `null` if it is no list.
 */
export function readList(name, head) {
  const text = new TextDecoder().decode(head.subarray(0, LIST_BYTES));
  if (!text.startsWith(MAGIC)) return null;
  const [, stem, ...numbers] = FIELDS.exec(text.slice(MAGIC.length)) ?? [];
  const [size, step] = numbers.map(Number);
  if (!(step > 0 && step % UNIT === 0)) {
    throw new C4Error("damaged", `${name}: the list of pieces is damaged, or of a later release.`);
  }
  return {
    size,
    pieceAt(offset) {
      const number = Math.floor(offset / step);
      const start = number * step;
      const name = `${stem}.${String(number).padStart(5, "0")}.c4p`;
      return { name, start, size: Math.min(step, size - start) };
    },
  };
}

/**
 * @param {Piece} piece
 * @param {number} size That of its file.
 */
export function checkSize(piece, size) {
  if (size === piece.size) return;
  const fault = `${piece.name} has ${size} bytes, and should have ${piece.size}.`;
  throw new C4Error("damaged", `${fault} Copy the list and all its pieces again.`);
}
