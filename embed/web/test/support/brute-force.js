// Scores of small boards by plain minimax on arrays, which shares nothing with the reader.

export class BruteForce {
  #scores = new Map();

  constructor(width, height) {
    Object.assign(this, { width, height });
  }

  /** The score of each column after `moves`, for the side that drops there. */
  columnScores(moves) {
    const columns = Array.from({ length: this.width }, () => []);
    moves.forEach((column, ply) => columns[column].push(ply % 2));
    return this.#columnScores(columns, moves.length);
  }

  #columnScores(columns, ply) {
    const cells = this.width * this.height;
    return columns.map((stones, column) => {
      if (stones.length === this.height) return null;
      stones.push(ply % 2);
      let score = 0;
      if (madeFour(columns, column)) score = Math.floor((cells + 1 - ply) / 2);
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
}

function madeFour(columns, column) {
  const row = columns[column].length - 1;
  const run = (right, up) => {
    let length = 1;
    while (columns[column + length * right]?.[row + length * up] === columns[column][row]) length++;
    return length - 1;
  };
  return run(0, -1) >= 3 || [-1, 0, 1].some((up) => run(1, up) + run(-1, -up) >= 3);
}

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
