// Makes the buttons and the settings show the state.

/** @import { State } from "../state.js" */
import { element, write } from "./dom.js";

/** @type {Record<string, string | undefined>} */
const LEVEL_NAMES = { 1: "1, easiest", 5: "5, perfect" };

/** @param {State} state */
export function drawControls(state) {
  const { board, place, settings, lines } = state;
  const missed = state.store.missed(board.name).length;
  const enabled = {
    start: place.at > 0,
    back: place.at > 0,
    forward: !state.atEnd,
    end: !state.atEnd,
    undo: state.canUndo,
    redo: state.canRedo,
    new: place.game !== null,
    promote: lines.length > 1,
    remove: lines.length > 1,
    missed: missed > 0,
  };
  // A button that was really disabled would drop the keyboard's focus.
  for (const [id, on] of Object.entries(enabled)) element(id).ariaDisabled = String(!on);
  write(element("missed"), `Missed (${missed})`);
  for (const id of /** @type {const} */ (["machine", "level"])) {
    // A menu that has the focus may show a choice that is not made yet.
    if (element(id) !== document.activeElement) Object.assign(element(id), { value: settings[id] });
  }
  Object.assign(element("level"), { disabled: settings.tricky });
  Object.assign(element("tricky"), { checked: settings.tricky });
  Object.assign(element("values"), { checked: state.showsValues });
  drawLevel();
}

/** Says in words where the slider of the machine's level stands. */
export function drawLevel() {
  const slider = /** @type {HTMLInputElement} */ (element("level"));
  slider.ariaValueText = slider.disabled ? "tricky" : (LEVEL_NAMES[slider.value] ?? slider.value);
  write(element("level-name"), slider.ariaValueText);
}
