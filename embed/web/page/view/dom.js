// Small helpers for the document. Text goes in through `textContent` alone, never as markup.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function create(tag, className = "", children = []) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Sets a text unless it stands there already, so that a screen reader does not repeat it.
 * @param {Element} target
 * @param {string} text
 */
export function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Gives a list `count` buttons. Those that stay are not made anew, so they keep the focus.
 * @param {HTMLElement} list
 * @param {number} count
 * @param {() => Node[]} contents Those of a new button.
 * @returns {HTMLButtonElement[]}
 */
export function buttons(list, count, contents) {
  while (list.children.length > count) list.lastElementChild?.remove();
  while (list.children.length < count) {
    list.append(create("li", "", [create("button", "", contents())]));
  }
  return [...list.querySelectorAll("button")];
}

/**
 * Gives a container a button for each action, by its label. Those that stay keep the focus.
 * @param {HTMLElement} container
 * @param {Record<string, () => unknown>} actions
 */
export function offer(container, actions) {
  const entries = Object.entries(actions);
  while (container.children.length > entries.length) container.lastElementChild?.remove();
  entries.forEach(([label, onclick], index) => {
    const button = container.children[index] ?? container.appendChild(create("button"));
    write(Object.assign(button, { onclick }), label);
  });
}

/**
 * Makes a group of buttons one stop for the Tab key.
 * @param {HTMLElement[]} group
 * @param {number} stop
 */
export function tabStop(group, stop) {
  group.forEach((button, index) => (button.tabIndex = index === stop ? 0 : -1));
}

/** Gives the focus to the board as a whole, where the keys are the game's. */
export function focusBoard() {
  element("board").focus({ preventScroll: true });
}

/** From now on the board gets the focus, whenever the element that has it is removed or hidden. */
export function watchFocus() {
  /** @type {Element | null} */
  let focused = null;
  addEventListener("focusin", () => (focused = document.activeElement));
  const rescue = () => focused?.getClientRects().length === 0 && focusBoard();
  const changes = { subtree: true, childList: true, attributeFilter: ["class", "hidden"] };
  new MutationObserver(rescue).observe(document.body, changes);
}

/**
 * Without a clipboard, as on plain HTTP, it does nothing. So the text should be shown too.
 * @param {string} text
 */
export function copy(text) {
  navigator.clipboard?.writeText(text).catch(() => {});
}
