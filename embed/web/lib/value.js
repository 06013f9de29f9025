// Values, and how they compare when some distances are unknown.

/** @typedef {"loss" | "draw" | "win"} Outcome */

/**
 * What a position is worth to the side to move, or a move to the side that makes it.
 * @typedef {object} Value
 * @property {Outcome} outcome
 * @property {number | null} score Greater is better, and 0 is a draw; `null` if `distanceBudget`
 *   did not find it.
 * @property {number | null} plies The stones that perfect play still drops, a move's own included;
 *   `null` if the score is.
 */

/**
 * The module passes a value as one number: the score, or else this for a win and its negation for a
 * loss.
 */
const SOME_WIN = 100;

/** @param {number} value As the module passes it. */
export function isScore(value) {
  return Math.abs(value) !== SOME_WIN;
}

/**
 * The score, or for lack of one that of the slowest win or loss.
 * @param {Value} value
 */
export function merit({ outcome, score }) {
  return score ?? (outcome === "win" ? 1 : -1);
}

/**
 * @param {(Value | null | undefined)[]} columns With a value for every legal move.
 * @returns {Value[]} Those that have the best outcome.
 */
function contenders(columns) {
  const values = columns.flatMap((value) => value ?? []);
  const sign = Math.max(...values.map((value) => Math.sign(merit(value))));
  return values.filter((value) => Math.sign(merit(value)) === sign);
}

/**
 * @param {(Value | null | undefined)[]} columns With a value for every legal move.
 * @returns {Value} That of the position.
 */
export function bestValue(columns) {
  const values = contenders(columns);
  const unmeasured = values.find(({ score }) => score === null);
  return unmeasured ?? values.reduce((best, value) => (merit(value) > merit(best) ? value : best));
}

/**
 * @param {(Value | null | undefined)[]} columns With a value for every legal move.
 * @returns {number[]} Those that are known to be the fastest win or the slowest loss.
 */
export function bestColumns(columns) {
  const values = contenders(columns);
  if (values.length === 0) return [];
  const { outcome, score } = bestValue(columns);
  if (score === null && values.length > 1) return [];
  return columns.flatMap((value, column) =>
    value?.outcome === outcome && value.score === score ? [column] : [],
  );
}
