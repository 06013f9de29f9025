// The tree of variations. Each row shows a line from the move at which it branches.

/** @import { Game } from "../game.js" */
/** @import { Line } from "../lines.js" */
import { outline } from "../lines.js";
import { buttons, element, write } from "./dom.js";

/**
 * @param {Game} game
 * @param {(ply: number, line: Line) => void} goTo
 */
export function drawLines(game, goTo) {
  element("variations").hidden = game.lines.length < 2;
  const rows = outline(game.lines);
  buttons(element("lines"), rows.length, () => []).forEach((button, index) => {
    const { line, from, depth } = rows[index];
    const moves = line.slice(from).map((column) => column + 1);
    write(button, `${depth === 0 ? "Main line" : `Move ${from + 1}`}: ${moves.join(" ")}`);
    button.style.setProperty("--depth", String(depth));
    button.ariaCurrent = line === game.line ? "step" : null;
    button.onclick = () => goTo(depth === 0 ? game.at : from + 1, line);
  });
}
