// Lines of play, and a tree of variations as the list of its leaves: each a whole game from the empty
// board. The first is the main line, and none is the start of another.

/** @typedef {readonly number[]} Line Columns from 0. */

/** @type {(a: Line, b: Line) => number} The number of moves with which both begin. */
export function shared(a, b) {
  const differs = a.findIndex((column, ply) => column !== b[ply]);
  return differs < 0 ? a.length : differs;
}

/** @type {(line: Line, start: Line) => boolean} */
export function startsWith(line, start) {
  return shared(start, line) === start.length;
}

/** @type {(a: Line, b: Line) => boolean} */
export function isSame(a, b) {
  return a.length === b.length && startsWith(a, b);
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
