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

/** @typedef {Pick<Value, "outcome" | "score">} Known What is proven of a value. */

/** @type {readonly Outcome[]} From worst to best. */
const OUTCOMES = ["loss", "draw", "win"];

// WebAssembly passes a value as `SCORE` plus its score, or else as `OUTCOME` plus 1 or -1.
const SCORE = 1000;
const OUTCOME = 2000;
/** In a list of scores that is passed to the module, a full column. */
const FULL = -128;
const MAX_WIDTH = 64;

/**
 * @param {number} code A value as WebAssembly passes it.
 * @returns {Known}
 */
export function decode(code) {
  const isScore = code < (SCORE + OUTCOME) / 2;
  const number = code - (isScore ? SCORE : OUTCOME);
  return { outcome: OUTCOMES[Math.sign(number) + 1], score: isScore ? number : null };
}

/** @param {Known} known */
export function encode(known) {
  return (known.score === null ? OUTCOME : SCORE) + merit(known);
}

/**
 * @param {Known} known
 * @returns {Known} The same for the other side.
 */
export function negated({ outcome, score }) {
  // `-score` would make a draw -0.
  return {
    outcome: OUTCOMES[2 - OUTCOMES.indexOf(outcome)],
    score: score === null ? null : 0 - score,
  };
}

/**
 * The score, or for lack of one that of the slowest win or loss.
 * @param {Known} value
 */
export function merit({ outcome, score }) {
  return score ?? OUTCOMES.indexOf(outcome) - 1;
}

/**
 * @param {import("./wasm.js").Wasm} wasm
 * @param {(Value | null)[]} columns
 * @returns {number} Where their scores now are in the module's memory.
 */
export function putScores(wasm, columns) {
  const scores = wasm.bytes(wasm.scratch, MAX_WIDTH).fill(FULL);
  scores.set(columns.map((value) => (value ? merit(value) : FULL)));
  return wasm.scratch;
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
