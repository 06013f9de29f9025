// Draws a game and its values. Words and letters carry everything; colour only repeats them.

/** @import { Value } from "./engine.js" */
/** @import { Game } from "./game.js" */
import { HEIGHT, WIDTH } from "./engine.js";
import { bestColumns } from "./game.js";

const LETTERS = ["X", "O"];
export const SIDES = ["first", "second"];

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** A button for each column, which holds its value and then its cells from the top. */
export const columns = Array.from({ length: WIDTH }, () => {
  const button = Object.assign(document.createElement("button"), { className: "column" });
  button.append(...Array.from({ length: 1 + HEIGHT }, () => document.createElement("span")));
  return element("board").appendChild(button);
});

/**
 * @param {Game} game
 * @param {Value | null | undefined} value That of a best move.
 * @returns {string}
 */
function status(game, value) {
  const [mover, other] = [LETTERS[game.toMove], LETTERS[1 - game.toMove]];
  if (game.won) return `Game over: ${other} won on move ${game.moves.length}.`;
  if (game.over) return "Game over: a draw.";
  if (!value) return `${mover} to move. Solving…`;
  if (value.outcome === "draw") return `${mover} to move. Perfect play draws.`;
  const [winner, end] = [value.outcome === "win" ? mover : other, game.moves.length + value.plies];
  return `${mover} to move. With perfect play, ${winner} wins on move ${end}.`;
}

/**
 * @param {Value | null | undefined} value
 * @returns {string}
 */
function words(value) {
  if (!value) return value === null ? "full" : "…";
  return value.outcome === "draw" ? "draw" : `${value.outcome}\nin ${value.plies}`;
}

/**
 * @param {Game} game
 * @param {(Value | null | undefined)[]} values
 */
export function draw(game, values) {
  const best = bestColumns(values);
  element("status").textContent = status(game, values[best[0]]);
  element("board").ariaBusy = String(values.includes(undefined));
  columns.forEach((button, column) => {
    const [label, ...cells] = button.children;
    const [value, isBest] = [values[column], best.includes(column)];
    const text = game.over ? "" : words(value);
    label.textContent = isBest ? `★${text}` : text;
    label.className = `value ${value?.outcome ?? ""} ${isBest ? "best" : ""}`;
    const plies = game.moves.flatMap((move, ply) => (move.column === column ? [ply] : []));
    cells.reverse().forEach((cell, row) => {
      const last = plies[row] === game.moves.length - 1 ? "last" : "";
      cell.textContent = LETTERS[plies[row] % 2] ?? "";
      cell.className = `cell ${SIDES[plies[row] % 2] ?? ""} ${last}`;
    });
    const stones = plies.map((ply) => LETTERS[ply % 2]).join(" ") || "empty";
    button.ariaLabel = `Column ${column + 1}, ${stones}: ${text}${isBest ? ", best" : ""}`;
    button.ariaDisabled = String(game.over || value === null);
  });
}
