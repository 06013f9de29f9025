// The reasons in words: why the position has its value, and which move decided a finished game.

/** @import { Place } from "../state.js" */
/** @import { Position } from "../lib/position.js" */
/** @import { Analysis, Ending } from "../questions.js" */
import { LETTERS, SIDES } from "../sides.js";
import { element, offer, write } from "./dom.js";

/** @param {{column: number, row: number}} cell */
function nameOf({ column, row }) {
  return `column ${column + 1}, row ${row + 1}`;
}

/**
 * @param {Position} position
 * @param {Analysis} analysis
 */
export function drawWhy({ threats }, { why }) {
  const sides = SIDES.map((side, index) => {
    const own = threats.filter((threat) => threat.side === side);
    const cells = own.map((threat) => `${nameOf(threat)} (${threat.odd ? "odd" : "even"})`);
    return `${LETTERS[index]}'s threats: ${cells.join("; ") || "none"}.`;
  });
  const decided = why?.decidingCell ? ` ✦ The line is decided in ${nameOf(why.decidingCell)}.` : "";
  write(element("why"), why?.text ?? "");
  write(element("threats"), sides.join(" ") + decided);
}

/**
 * @typedef {object} Actions
 * @property {(ply: number) => void} goTo
 * @property {(ply: number) => void} explain Shows what is wrong with the move after so many.
 * @property {(column: number) => void} play
 * @property {(() => void) | null} retry
 */

/**
 * @param {Place} place
 * @param {Ending | null} ending `null` while it is not known.
 * @param {Actions} actions
 */
export function drawEnding({ moves, at }, ending, { goTo, explain, play, retry }) {
  element("ending").hidden = !ending;
  if (!ending) return;
  const { unjudged, setup, deciding } = ending;
  let text = "No move changed the result.";
  if (unjudged > 0)
    text = `No move after move ${setup + unjudged} changed the result. Those up to it are not judged.`;
  /** @type {Record<string, () => unknown>} */
  const steps = {};
  if (deciding) {
    const { ply, heldBy, kept, lost } = deciding;
    const harm = `${LETTERS[ply % 2]} ${lost ? "lost the game" : "gave up the win"}`;
    const better = heldBy.map((column) => column + 1).join(" or ");
    text = `${harm} on move ${ply + 1}, in column ${moves[ply] + 1}.`;
    if (better) text += ` Column ${better} keeps the ${kept}.`;
    steps["Why?"] = () => explain(ply);
    if (at === ply && better) steps[`Play column ${heldBy[0] + 1}`] = () => play(heldBy[0]);
    else steps[`Before move ${ply + 1}`] = () => goTo(ply);
  }
  if (retry) steps["Retry my mistakes"] = retry;
  write(element("decided"), text);
  offer(element("ways"), steps);
}
