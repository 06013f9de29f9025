// Connects the buttons and the keys to a session.

/** @import { Session } from "./session.js" */
import { SIDES } from "./sides.js";
import { drawLevel } from "./view/controls.js";
import { element, focusBoard } from "./view/dom.js";

/** @param {Session} session */
export function connectControls(session) {
  const { state } = session;
  const actions = {
    start: () => session.goTo(0),
    back: () => session.goTo(state.place.at - 1),
    forward: () => session.goTo(state.place.at + 1),
    end: () => session.goTo(state.place.moves.length),
    undo: () => session.change(() => state.undo()),
    redo: () => session.change(() => state.redo()),
    new: () => session.change(() => state.open([])),
    promote: () => session.change(() => state.promote()),
    remove: () => session.change(() => state.deleteLine()),
    values: () => session.change(() => state.toggleValues()),
    tricky: () => session.change(() => state.configure({ tricky: !state.settings.tricky })),
    longer: () => session.toggleSearch(),
    puzzle: () => session.train((trainer) => trainer.findPuzzle()),
    drill: () => session.train((trainer) => trainer.drill()),
    missed: () => {
      const starts = state.store.missed(state.board.name);
      if (starts.length > 0) session.train((trainer) => trainer.retry(starts));
    },
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);

  connectMenu("machine", (side) => {
    const machine = SIDES.find((own) => own === side) ?? "";
    session.change(() => state.configure({ machine }));
  });
  connectMenu("level", (level) => session.change(() => state.configure({ level: Number(level) })));
  element("level").addEventListener("input", drawLevel);
  connectMenu("size", (board) => chooseBoard(board, state.board.name));
  element("games").addEventListener("toggle", () => session.drawStored());
  addEventListener("storage", () => session.drawStored());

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
 * @param {string} board Empty for one that the menu lacks.
 * @param {string} own The page's board, which the menu goes on showing if the user comes back.
 */
function chooseBoard(board, own) {
  Object.assign(element("size"), { value: own });
  if (board) return void (location.search = board === "7x6" ? "pos=" : `board=${board}`);
  element("help").setAttribute("open", "");
  // After the menu has let go of the focus.
  setTimeout(() => element("board-name").focus());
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
    focusBoard();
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
