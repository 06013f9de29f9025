// Scores of small boards by plain minimax on arrays, which shares nothing with the reader.

export class BruteForce {
  #scores = new Map();

  constructor(width, height, { lineLength = 4, cylinder = false, misere = false } = {}) {
    Object.assign(this, { width, height, lineLength, cylinder, misere });
  }

  /** The score of each column after `moves`, for the side that drops there. */
  columnScores(moves) {
    return this.#columnScores(this.#columns(moves), moves.length);
  }

  /** `first` or `second` if the last of `moves` has completed a line, else `null`. */
  winner(moves) {
    if (!this.#madeLine(this.#columns(moves), moves.at(-1))) return null;
    return (moves.length % 2 === 1) !== this.misere ? "first" : "second";
  }

  #columns(moves) {
    const columns = Array.from({ length: this.width }, () => []);
    moves.forEach((column, ply) => columns[column].push(ply % 2));
    return columns;
  }

  #columnScores(columns, ply) {
    const cells = this.width * this.height;
    return columns.map((stones, column) => {
      if (stones.length === this.height) return null;
      stones.push(ply % 2);
      let score = 0;
      const points = Math.floor((cells + 1 - ply) / 2);
      if (this.#madeLine(columns, column)) score = this.misere ? -points : points;
      else if (ply + 1 < cells) score = 0 - this.#score(columns, ply + 1);
      stones.pop();
      return score;
    });
  }

  #score(columns, ply) {
    const key = columns.join("|");
    if (!this.#scores.has(key)) {
      const scores = this.#columnScores(columns, ply).filter((score) => score !== null);
      this.#scores.set(key, Math.max(...scores));
    }
    return this.#scores.get(key);
  }

  #madeLine(columns, column) {
    const row = columns[column].length - 1;
    const at = (x) => columns[this.cylinder ? (x + this.width) % this.width : x];
    const run = (right, up) => {
      const same = (steps) =>
        at(column + steps * right)?.[row + steps * up] === columns[column][row];
      let length = 1;
      while (length < this.lineLength && same(length)) length++;
      return length - 1;
    };
    const others = this.lineLength - 1;
    return run(0, -1) >= others || [-1, 0, 1].some((up) => run(1, up) + run(-1, -up) >= others);
  }
}

/** The tests share it, since it takes a second to fill. */
export const TRUTH_4X4 = new BruteForce(4, 4);

/** A seeded stand-in for `Math.random`. */
export function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** The unfinished positions of a random game. */
export function randomGame(solver, random) {
  const positions = [];
  for (let now = solver.position(); !now.over;) {
    const column = Math.floor(random() * now.width);
    if (!now.canPlay(column)) continue;
    positions.push(now);
    now = now.play(column);
  }
  return positions;
}
