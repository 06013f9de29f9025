// Connects the buttons and the keys to a session.

/** @import { Session } from "./session.js" */
import { element } from "./view/dom.js";
import { drawLevel } from "./view/level.js";

/** @param {Session} session */
export function connectControls(session) {
  const actions = {
    start: () => session.goTo(0),
    back: () => session.goTo(session.game.at - 1),
    forward: () => session.goTo(session.game.at + 1),
    end: () => session.goTo(session.game.moves.length),
    undo: () => session.undo(),
    redo: () => session.redo(),
    promote: () => session.edit((game) => game.promote()),
    remove: () => session.edit((game) => game.removeLine()),
    puzzle: () => session.train((trainer) => trainer.setPuzzle()),
    new: () => session.restart(),
    values: () => session.toggleValues(),
    longer: () => session.searchLonger(),
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);

  connectMenu("machine", (machine) => session.configure({ machine }));
  connectMenu("level", (level) => session.configure({ level: Number(level) }));
  element("level").addEventListener("input", drawLevel);
  addEventListener("popstate", () => session.restore());

  /** @type {Record<string, (() => unknown) | undefined>} */
  const keys = {
    arrowleft: () => session.boardView.moveFocus(-1) || moveAlongLine(-1) || actions.back(),
    arrowright: () => session.boardView.moveFocus(1) || moveAlongLine(1) || actions.forward(),
    home: actions.start,
    end: actions.end,
    backspace: actions.undo,
    u: actions.undo,
    r: actions.redo,
    n: actions.new,
    v: actions.values,
  };
  for (let column = 0; column < 9; column++) keys[column + 1] = () => session.drop(column);
  addEventListener("keydown", (event) => {
    const action = keys[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || keepsKey(event)) return;
    if (session.isTraining && !/^(\d|Arrow(Left|Right))$/.test(event.key)) return;
    event.preventDefault();
    action();
  });
}

/**
 * An arrow key changes a closed menu or a slider at once, on the way to another choice. So a choice by
 * key counts only on Enter, or when the control is left.
 * @param {string} id
 * @param {(value: string) => void} choose
 */
function connectMenu(id, choose) {
  const menu = /** @type {HTMLSelectElement} */ (element(id));
  let [isKeyDown, isPending] = [false, false];
  const settle = () => {
    if (!isPending) return;
    isPending = false;
    choose(menu.value);
  };
  menu.addEventListener("keydown", ({ key, altKey }) => {
    isKeyDown = !altKey && key !== "Enter" && key !== " ";
    if (key === "Enter") settle();
  });
  for (const type of ["keyup", "pointerdown"])
    menu.addEventListener(type, () => (isKeyDown = false));
  menu.addEventListener("blur", settle);
  menu.addEventListener("change", () => {
    isPending = true;
    if (isKeyDown) return;
    settle();
    // After a choice from the list, the keys are the game's again.
    menu.blur();
  });
}

/**
 * Whether the focused control needs every key itself.
 * @param {KeyboardEvent} event
 */
function keepsKey({ target }) {
  const isField = target instanceof HTMLSelectElement || target instanceof HTMLTextAreaElement;
  return isField || target === element("board-name") || target === element("level");
}

/**
 * @param {number} step -1 or 1.
 * @returns {boolean} Whether the best line had the focus, which has then moved.
 */
function moveAlongLine(step) {
  const buttons = [...element("line").querySelectorAll("button")];
  const focused = buttons.findIndex((button) => button === document.activeElement);
  if (focused >= 0) buttons[focused + step]?.focus();
  return focused >= 0;
}
