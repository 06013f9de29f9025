// Random games that are the same in every run.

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
