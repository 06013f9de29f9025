// The tree of variations. Each row shows a line from the move at which it branches.

/** @import { State } from "../state.js" */
/** @import { Line } from "../lines.js" */
import { isSame, outline } from "../lines.js";
import { buttons, element, write } from "./dom.js";

/**
 * @param {State} state
 * @param {(ply: number, line: Line) => void} goTo
 */
export function drawLines({ lines, line: followed, place }, goTo) {
  // After an undo, the only line is longer than what is followed.
  element("variations").hidden = lines.length < 2 && isSame(followed, place.moves);
  const rows = outline(lines);
  buttons(element("lines"), rows.length, () => []).forEach((button, index) => {
    const { line, from, depth } = rows[index];
    const moves = line.slice(from).map((column) => column + 1);
    write(button, `${depth === 0 ? "Main line" : `Move ${from + 1}`}: ${moves.join(" ")}`);
    button.style.setProperty("--depth", String(depth));
    button.ariaCurrent = isSame(line, followed) ? "step" : null;
    button.onclick = () => goTo(depth === 0 ? place.at : from + 1, line);
  });
}
