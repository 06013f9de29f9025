// The lines above the board: how the game stands, what went wrong, and how a download goes.

/** @import { Analysis } from "../analyst.js" */
/** @import { Position } from "../lib/position.js" */
/** @import { Progress } from "../lib/sources/http.js" */
import { LETTERS } from "../game.js";
import { bestValue } from "../lib/value.js";
import { create, element, write } from "./dom.js";

/**
 * @param {Position} position
 * @param {Analysis | null} analysis `null` if values are hidden.
 * @param {boolean} thinking Whether the machine is choosing its move.
 */
export function drawStatus(position, analysis, thinking) {
  write(element("status"), status(position, analysis, thinking));
}

/** @type {(...args: Parameters<typeof drawStatus>) => string} */
function status(position, analysis, thinking) {
  const { ply } = position;
  const mover = LETTERS[ply % 2];
  const other = LETTERS[1 - (ply % 2)];
  if (position.winner) return `Game over: ${other} won on move ${ply}.`;
  if (position.over) return "Game over: a draw.";

  const last = position.moves?.at(-1);
  const turn = `${last === undefined ? "" : `${other} played column ${last + 1}. `}${mover} to move.`;
  if (thinking) return `${turn} The machine is thinking…`;
  if (!analysis?.solved || !analysis.columns) return turn;
  const { outcome, plies } = bestValue(analysis.columns);
  if (outcome === "draw") return `${turn} Perfect play draws.`;
  const when = plies === null ? "" : ` on move ${ply + plies}`;
  return `${turn} With perfect play, ${outcome === "win" ? mover : other} wins${when}.`;
}

/**
 * @param {string} text Empty if all is well.
 * @param {Record<string, () => unknown>} remedies What may mend it, by the label of its button.
 */
export function complain(text, remedies = {}) {
  element("problem").textContent = text;
  const buttons = Object.entries(remedies).map(([label, onclick]) =>
    Object.assign(create("button", "", [label]), { onclick }),
  );
  element("remedies").replaceChildren(...buttons);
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
