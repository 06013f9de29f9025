// Draws the stones and the value of each column. Words and letters carry everything; colour only
// repeats them.

/** @import { Analysis } from "../questions.js" */
/** @import { Estimate } from "../lib/analysis.js" */
/** @import { Position } from "../lib/position.js" */
/** @import { Value } from "../lib/value.js" */
import { LETTERS, SIDES } from "../sides.js";
import { bestColumns } from "../lib/value.js";
import { create, element, focusBoard, tabStop, write } from "./dom.js";

/** @typedef {{column: number, row: number}} Cell */

/** @type {Record<string, string | undefined>} The signs for a value that is not proven, in words. */
const SPOKEN = { "…": "solving", "?": "unknown" };

/** The milliseconds within which two taps on a column are one double tap. */
const DOUBLE_TAP = 350;

export class BoardView {
  #columns;
  #ply = Infinity;
  #isTouch = false;
  #lastTouch = { column: -1, time: 0 };

  /**
   * @param {Position} empty
   * @param {(column: number) => void} onDrop
   */
  constructor({ width, height }, onDrop) {
    document.documentElement.style.setProperty("--columns", String(width));
    document.documentElement.style.setProperty("--rows", String(height));
    this.#columns = Array.from({ length: width }, (_, column) => {
      const label = create("span", "value");
      const cells = Array.from({ length: height }, () => create("span", "cell"));
      const number = create("span", "number", [String(column + 1)]);
      const button = create("button", "column", [label, create("span", "cells", cells), number]);
      button.addEventListener("click", (event) => this.#isRepeat(event, column) || onDrop(column));
      button.addEventListener(
        "pointerdown",
        ({ pointerType }) => (this.#isTouch = pointerType === "touch"),
      );
      button.addEventListener("focus", () => tabStop(this.#buttons, column));
      // After a click the arrow keys should go through the game, so the column takes no focus from it.
      button.addEventListener("mousedown", (event) => {
        event.preventDefault();
        focusBoard();
      });
      return { button, label, cells };
    });
    element("board").append(...this.#buttons);
    tabStop(this.#buttons, width >> 1);
  }

  /**
   * Whether a click is the second of a double one. Not every browser counts taps in `detail`.
   * @param {MouseEvent} event
   * @param {number} column
   */
  #isRepeat({ detail, timeStamp }, column) {
    const last = this.#lastTouch;
    if (!this.#isTouch || detail === 0) return detail === 2;
    this.#lastTouch = { column, time: timeStamp };
    return last.column === column && timeStamp - last.time < DOUBLE_TAP;
  }

  get #buttons() {
    return this.#columns.map(({ button }) => button);
  }

  /**
   * @param {number} step -1 or 1.
   * @returns {boolean} Whether the board had the focus, which has then moved.
   */
  moveFocus(step) {
    const buttons = this.#buttons;
    const focused = buttons.findIndex((button) => button === document.activeElement);
    if (focused >= 0) buttons.at((focused + step) % buttons.length)?.focus();
    return focused >= 0;
  }

  /**
   * @param {Position} position
   * @param {boolean} open Whether the user may move.
   * @param {boolean} wasPlayed Whether the last move was, and does not only set up the position.
   */
  drawStones(position, open, wasPlayed = true) {
    const board = element("board");
    board.classList.toggle("won", position.winner !== null);
    board.style.setProperty("--mover", `var(--${position.toMove === "first" ? "red" : "yellow"})`);
    const { four } = position;
    const dropped = position.ply === this.#ply + 1;
    this.#ply = position.ply;
    this.#columns.forEach(({ button, cells }, column) => {
      const height = stones(position, column).length;
      cells.forEach((cell, row) => {
        const side = position.cell(column, row) ?? "";
        const last = wasPlayed && column === position.moves?.at(-1) && row === height - 1;
        cell.textContent = side ? LETTERS[SIDES.indexOf(side)] : "";
        cell.className = `cell ${side}`;
        cell.classList.toggle("next", row === height);
        cell.classList.toggle("last", last);
        cell.classList.toggle("dropped", last && dropped);
        cell.classList.toggle(
          "four",
          four.some((lit) => lit.column === column && lit.row === row),
        );
      });
      button.ariaDisabled = String(!open || !position.canPlay(column));
    });
  }

  /**
   * @param {Position} position
   * @param {Analysis | null} analysis `null` if values are hidden.
   * @param {{advised?: number[], hinted?: Cell}} marks The columns that would have kept the result of the
   *   game, and the cell of a hint.
   */
  drawValues(position, analysis, { advised = [], hinted }) {
    const threats = analysis ? position.threats : [];
    const values = analysis?.columns ?? [];
    const best = analysis?.solved ? bestColumns(values) : [];
    const guess = analysis?.solved ? undefined : analysis?.guess;
    const isFinal = analysis === null || position.over || analysis.solved || analysis.gaveUp;
    element("board").ariaBusy = String(!isFinal);
    const unknown = analysis?.gaveUp ? "?" : "…";
    this.#columns.forEach(({ button, label, cells }, column) => {
      cells.forEach((cell, row) => {
        const isHere = (/** @type {Cell | null | undefined} */ other) =>
          other?.column === column && other.row === row;
        const letters = threats.filter(isHere).map(({ side }) => LETTERS[SIDES.indexOf(side)]);
        const isMarked = isHere(hinted ?? analysis?.why?.decidingCell);
        cell.dataset.marks = letters.join("") + (isMarked ? "✦" : "");
        cell.classList.toggle("hinted", isHere(hinted));
      });
      button.classList.toggle("advised", advised.includes(column));
      const value = values[column];
      const isGuess = guess?.column === column && !guess.proven;
      const isBest = best.includes(column) || (guess?.column === column && guess.proven);
      let text = "";
      if (!position.over && !position.canPlay(column)) text = "full";
      else if (!position.over && analysis) text = value ? words(value) : unknown;
      const known = value ? null : analysis?.outlook?.columns[column];
      const estimate = known?.estimate;
      if (known?.outcome) text = known.outcome;
      const chance = estimate ? `\n~${Math.round(100 * estimate.win)}%` : "";
      write(label, `${isBest ? "★" : ""}${isGuess ? "☆" : ""}${text}${chance}`);
      const kind = estimate ? "estimate" : ((value ?? known)?.outcome ?? "");
      label.className = `value ${kind} ${isBest ? "best" : ""}`;
      const held = stones(position, column).join(" ") || "empty";
      const rank = (isBest ? ", best" : "") + (isGuess ? ", a guess at the best" : "");
      const said =
        (SPOKEN[text] ?? text.replace("\n", " ")) +
        rank +
        (estimate ? `, with ${chances(estimate)}` : "");
      button.ariaLabel = `Column ${column + 1}, ${held}${said ? `: ${said}` : ""}`;
    });
  }
}

/**
 * @param {Position} position
 * @param {number} column
 * @returns {string[]} The letters of a column's stones, from the bottom.
 */
function stones(position, column) {
  const sides = Array.from({ length: position.height }, (_, row) => position.cell(column, row));
  return sides.flatMap((side) => (side ? [LETTERS[SIDES.indexOf(side)]] : []));
}

/** @param {Value} value */
function words(value) {
  if (value.outcome === "draw" || value.plies === null) return value.outcome;
  return `${value.outcome}\nin ${value.plies}`;
}

/** @param {Estimate} estimate */
export function chances({ win, draw }) {
  return `about ${Math.round(100 * win)}% to win and ${Math.round(100 * draw)}% to draw`;
}
