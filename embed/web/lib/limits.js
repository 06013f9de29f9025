// What limits a question, and how a long one shares its thread.

import { C4Error } from "./error.js";

/**
 * @typedef {object} Limits
 * @property {AbortSignal} [signal] Stops the question, which then fails with the signal's reason.
 * @property {number} [budget] The nodes that each search may take; no limit by default. Past it,
 *   a question that needs a proof fails with the code `budget`.
 * @property {number} [time] The seconds that the question may take; no limit by default. Past it, a
 *   question that needs a proof fails with the code `time`.
 * @property {number} [deadline] The same as a moment of `performance.now()`, which several questions
 *   may share.
 */

/**
 * @typedef {object} DistanceLimit
 * @property {number} [distanceBudget] The nodes to spend on the score of each position whose outcome
 *   is known; no limit by default. Past it, the value has an outcome and no score.
 */

/** @typedef {Limits & DistanceLimit} ValueLimits */

/** The milliseconds of work after which other work gets a turn. */
export const TURN = 10;
/** The milliseconds that the shortest timer may take. */
const TIMER = 5;

let turnStart = 0;

/**
 * @template {ValueLimits} T
 * @param {T} limits
 * @returns {T} The same, with a deadline in place of a time.
 */
export function checked(limits) {
  for (const nodes of [limits.budget, limits.distanceBudget]) {
    if (nodes !== undefined && !(typeof nodes === "number" && nodes >= 0)) {
      throw new C4Error("input", "A budget is a number of nodes, 0 or more.");
    }
  }
  const { time, deadline = Infinity } = limits;
  if (typeof deadline !== "number" || Number.isNaN(deadline)) {
    throw new C4Error("input", "A deadline is a moment of performance.now().");
  }
  if (time === undefined) return limits;
  if (!(typeof time === "number" && time >= 0)) {
    throw new C4Error("input", "A time is a number of seconds, 0 or more.");
  }
  const end = Math.min(deadline, performance.now() + 1000 * time);
  return { ...limits, time: undefined, deadline: end };
}

/**
 * @param {number | bigint} seed By default a random one.
 * @returns {bigint}
 */
export function checkedSeed(seed = Math.floor(Math.random() * 2 ** 53)) {
  const isWhole = typeof seed === "bigint" || Number.isSafeInteger(seed);
  if (isWhole && seed >= 0 && seed < 2 ** 64) return BigInt(seed);
  throw new C4Error("input", "A seed is a whole number below 2^53, or a BigInt below 2^64.");
}

/**
 * Lets other work run, if that is due and would not pass the deadline.
 * @param {number} deadline
 */
export async function giveTurn(deadline) {
  const now = performance.now();
  // A clock that a test has mocked may have gone back.
  if (Math.abs(now - turnStart) < TURN || deadline - now < TIMER) return;
  await new Promise((resume) => setTimeout(resume));
  turnStart = performance.now();
}

export function outOfTime() {
  return new C4Error("time", "The question ran out of time. Allow more, or use analyse.");
}
