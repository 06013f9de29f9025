// Says in words where the slider of the machine's level stands.

import { element, write } from "./dom.js";

/** @type {Record<string, string | undefined>} */
const NAMES = { 1: "1, easiest", 5: "5, perfect" };

export function drawLevel() {
  const slider = /** @type {HTMLInputElement} */ (element("level"));
  slider.ariaValueText = NAMES[slider.value] ?? slider.value;
  write(element("level-name"), slider.ariaValueText);
}
