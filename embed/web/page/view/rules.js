// Says which board and rules are in force.

/** @import { Board } from "../lib/board.js" */
import { element, write } from "./dom.js";

/** @param {Board} board */
export function drawRules({ name, width, height, rules }) {
  Object.assign(element("board-name"), { value: name });
  const menu = /** @type {HTMLSelectElement} */ (element("size"));
  if (![...menu.options].some(({ value }) => value === name)) menu.add(new Option(name), 0);
  menu.value = name;
  // The title says all there is to say of the standard game.
  if (name === "7x6") return;
  document.title = `c4: ${name}`;
  const result = rules.misere ? "loses" : "wins";
  const sentences = [
    `${width}x${height}${rules.misere ? ", misère" : ""}:`,
    `whoever completes a line of ${rules.lineLength} ${result}.`,
  ];
  if (rules.cylinder) sentences.push(`Lines run on from column ${width} into column 1.`);
  write(element("rules"), sentences.join(" "));
}
