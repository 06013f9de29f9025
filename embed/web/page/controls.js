// Connects the buttons and the keys to a session.

/** @import { Session } from "./session.js" */
import { element } from "./view/dom.js";

/** @param {Session} session */
export function connectControls(session) {
  const { game } = session;
  const actions = {
    start: () => session.goTo(0),
    back: () => session.goTo(game.at - 1),
    forward: () => session.goTo(game.at + 1),
    end: () => session.goTo(game.moves.length),
    undo: () => session.undo(),
    new: () => session.restart(),
    values: () => session.toggleValues(),
    longer: () => session.searchLonger(),
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);

  const machine = /** @type {HTMLSelectElement} */ (element("machine"));
  const level = /** @type {HTMLSelectElement} */ (element("level"));
  machine.addEventListener("change", () => session.configure({ machine: machine.value }));
  level.addEventListener("change", () => session.configure({ level: Number(level.value) }));

  /** @type {Record<string, (() => unknown) | undefined>} */
  const keys = {
    arrowleft: () => session.boardView.moveFocus(-1) || moveAlongLine(-1) || actions.back(),
    arrowright: () => session.boardView.moveFocus(1) || moveAlongLine(1) || actions.forward(),
    home: actions.start,
    end: actions.end,
    backspace: actions.undo,
    u: actions.undo,
    n: actions.new,
    v: actions.values,
  };
  for (let column = 0; column < 9; column++) keys[column + 1] = () => session.drop(column);
  addEventListener("keydown", (event) => {
    const action = keys[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || keepsKey(event)) return;
    event.preventDefault();
    action();
  });
}

/**
 * Whether the focused control needs a key itself. A menu keeps the focus after a choice with the
 * mouse, so digits still drop stones there.
 * @param {KeyboardEvent} event
 */
function keepsKey({ target, key }) {
  if (target instanceof HTMLSelectElement) return /^(Arrow|Home|End)/.test(key);
  return target instanceof HTMLTextAreaElement || target === element("board-name");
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
