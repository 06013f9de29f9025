// The reasons in words: why the position has its value, and which move decided a finished game.

/** @import { Game } from "../game.js" */
/** @import { Position } from "../lib/position.js" */
/** @import { Analysis, Ending } from "../questions.js" */
import { LETTERS, SIDES } from "../game.js";
import { element, offer, write } from "./dom.js";

/** @param {{column: number, row: number}} cell */
function place({ column, row }) {
  return `column ${column + 1}, row ${row + 1}`;
}

/**
 * @param {Position} position
 * @param {Analysis} analysis
 */
export function drawWhy({ threats }, { why }) {
  const sides = SIDES.map((side, index) => {
    const own = threats.filter((threat) => threat.side === side);
    const cells = own.map((threat) => `${place(threat)} (${threat.odd ? "odd" : "even"})`);
    return `${LETTERS[index]}'s threats: ${cells.join("; ") || "none"}.`;
  });
  const decided = why?.decidingCell ? ` ✦ The line is decided in ${place(why.decidingCell)}.` : "";
  write(element("why"), why?.text ?? "");
  write(element("threats"), sides.join(" ") + decided);
}

/**
 * @param {Game} game
 * @param {Ending | null} ending `null` while it is not known.
 * @param {{goTo: (ply: number) => void, play: (column: number) => void, retry: (() => void) | null}} actions
 */
export function drawEnding(game, ending, { goTo, play, retry }) {
  const last = ending?.deciding;
  const isBefore = game.at === last?.ply;
  element("ending").hidden = !ending || !(game.atEnd || isBefore);
  if (!ending) return;
  let text = "No move changed the result.";
  /** @type {Record<string, () => unknown>} */
  const steps = {};
  if (last) {
    const { ply, heldBy, kept, lost } = last;
    const harm = `${LETTERS[ply % 2]} ${lost ? "lost the game" : "gave up the win"}`;
    const better = heldBy.map((column) => column + 1).join(" or ");
    text = `${harm} on move ${ply + 1}, in column ${game.moves[ply] + 1}.`;
    if (better) text += ` Column ${better} keeps the ${kept}.`;
    if (!isBefore) steps[`Before move ${ply + 1}`] = () => goTo(ply);
    else if (better) steps[`Play column ${heldBy[0] + 1}`] = () => play(heldBy[0]);
  }
  if (retry) steps["Retry my mistakes"] = retry;
  write(element("decided"), text);
  offer(element("ways"), steps);
}
