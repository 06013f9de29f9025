// A tree of variations, as the list of its leaves: each a whole game from the empty board. The first is
// the main line, and none is the start of another.

/** @typedef {readonly number[]} Line Columns from 0. */

/** More would make the address too long for some hosts. */
const MOST_LINES = 64;

/** @type {(a: Line, b: Line) => number} The number of moves with which both begin. */
export function shared(a, b) {
  const differs = a.findIndex((column, ply) => column !== b[ply]);
  return differs < 0 ? a.length : differs;
}

/** @type {(line: Line, start: Line) => boolean} */
export function startsWith(line, start) {
  return shared(start, line) === start.length;
}

/**
 * Adds a line, in the place of any that it continues. Past the limit, the oldest variation goes.
 * @type {(lines: readonly Line[], line: Line) => readonly Line[]}
 */
export function withLine(lines, line) {
  if (lines.some((other) => startsWith(other, line))) return lines;
  const grown = lines.map((other) => (startsWith(line, other) ? line : other));
  if (grown.includes(line)) return grown;
  return [...lines.filter((_, index) => index !== 1 || lines.length < MOST_LINES), line];
}

/**
 * The lines in the order of the tree, each after the one that it branches from.
 * @param {readonly Line[]} lines
 * @returns {{line: Line, from: number, depth: number}[]} `from` is the ply at which a line branches.
 */
export function outline(lines) {
  const branches = lines.map((line, index) => {
    const lengths = lines.slice(0, index).map((other) => shared(line, other));
    const from = Math.max(0, ...lengths);
    return { line, from, parent: lengths.indexOf(from), index };
  });
  /** @type {(parent: number, depth: number) => ReturnType<typeof outline>} */
  const under = (parent, depth) =>
    branches
      .filter((branch) => branch.parent === parent)
      .sort((a, b) => a.from - b.from)
      .flatMap(({ line, from, index }) => [{ line, from, depth }, ...under(index, depth + 1)]);
  return under(-1, 0);
}
