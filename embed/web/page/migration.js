// Moves the games of release 0.1.1 into the store. That release kept them in the entries of the history.

/** @import { Entry } from "./address.js" */
/** @import { Line } from "./lines.js" */
/** @import { Settings, State } from "./state.js" */
import { startsWith } from "./lines.js";
import { DEFAULTS } from "./state.js";

/** @typedef {{moves: Line, at: number, setup: number, lines: Line[]}} Tree */
/**
 * @typedef {object} OldEntry
 * @property {{state: Tree, earlier: Tree[], later: Tree[]}} saved The game, and those of Undo and Redo.
 * @property {Partial<Settings>} settings
 */

/**
 * @param {State} state
 * @param {Entry | OldEntry | null} entry
 * @returns {Entry | null} An entry that only points into the store.
 */
export function migrated(state, entry) {
  if (!entry || !("saved" in entry)) return entry;
  const { saved } = entry;
  const settings = { ...DEFAULTS, ...entry.settings };
  /** @type {Line[]} */
  const kept = [];
  const isKept = (/** @type {Line} */ line) => kept.some((other) => startsWith(other, line));
  const keep = (/** @type {Tree} */ { lines, ...place }) => {
    state.show({ place: { ...place, game: null }, lines, settings, exercise: null });
    kept.push(...lines);
    return state.place;
  };
  const place = keep(saved.state);
  // There is a tree for each move, so most are only the start of a later one.
  for (const tree of [...saved.later, ...[...saved.earlier].reverse()]) {
    if (!tree.lines.every(isKept)) keep(tree);
  }
  return { place, settings };
}
