// The lines above the board: how the game stands, what went wrong, and how a download goes.

/** @import { Analysis } from "../questions.js" */
/** @import { Position } from "../lib/position.js" */
/** @import { Progress } from "../lib/sources/http.js" */
import { LETTERS } from "../sides.js";
import { bestValue } from "../lib/value.js";
import { chances } from "./board.js";
import { element, offer, write } from "./dom.js";

/**
 * @typedef {object} Circumstances
 * @property {boolean} misere Whether the side that completes a line loses.
 * @property {boolean} thinking Whether the machine is choosing its move.
 * @property {boolean} guessed Whether the last move was the machine's, and a guess.
 * @property {boolean} isSetUp Whether it only sets up the position.
 */

/**
 * @param {Position} position
 * @param {Analysis | null} analysis `null` if values are hidden.
 * @param {Circumstances} circumstances
 */
export function drawStatus(position, analysis, circumstances) {
  const text = position.over
    ? ending(position, circumstances)
    : `${turn(position, circumstances)} ${prospect(position, analysis, circumstances)}`;
  write(element("status"), text.trim());
}

/**
 * @param {Position} position That of a finished game.
 * @param {Circumstances} circumstances
 */
function ending({ winner, ply }, { misere }) {
  if (!winner) return "Game over: a draw.";
  const [won, lost] = winner === "first" ? LETTERS : [...LETTERS].reverse();
  if (misere) return `Game over: ${won} won, as ${lost} completed a line on move ${ply}.`;
  return `Game over: ${won} won on move ${ply}.`;
}

/**
 * @param {Position} position
 * @param {Circumstances} circumstances
 */
function turn({ ply, moves }, { guessed, isSetUp }) {
  const last = moves?.at(-1);
  const next = `${LETTERS[ply % 2]} to move.`;
  if (last === undefined || isSetUp) return next;
  const doubt = guessed ? ", a guess" : "";
  return `${LETTERS[1 - (ply % 2)]} played column ${last + 1}${doubt}. ${next}`;
}

/** @type {(...args: Parameters<typeof drawStatus>) => string} */
function prospect({ ply }, analysis, { misere, thinking }) {
  if (thinking) return "The machine is thinking…";
  if (!analysis?.solved || !analysis.columns) {
    const estimate = analysis?.outlook?.estimate;
    return estimate ? `Not proven: ${LETTERS[ply % 2]} has ${chances(estimate)}.` : "";
  }
  const { outcome, plies } = bestValue(analysis.columns);
  if (outcome === "draw") return "Perfect play draws.";
  const winner = (outcome === "win" ? ply : ply + 1) % 2;
  const wins = `With perfect play, ${LETTERS[winner]} wins`;
  if (plies === null) return `${wins}.`;
  const how = misere ? `, as ${LETTERS[1 - winner]} completes a line` : "";
  return `${wins}${how} on move ${ply + plies}.`;
}

/**
 * @param {string} text Empty if all is well.
 * @param {Record<string, () => unknown>} remedies What may mend it, by the label of its button.
 */
export function complain(text, remedies = {}) {
  element("problem").textContent = text;
  offer(element("remedies"), remedies);
}

/** @param {Progress | null} progress `null` once the download has ended. */
export function drawProgress(progress) {
  const download = element("download");
  download.hidden = progress === null;
  if (progress === null) return;
  const { name, loaded, total } = progress;
  const [text, bar] = download.children;
  const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed(1);
  const share = total ? `${megabytes(loaded)} of ${megabytes(total)}` : megabytes(loaded);
  write(text, `Downloading ${name}: ${share} MB`);
  if (total) bar.setAttribute("value", String(loaded / total));
  else bar.removeAttribute("value");
}
