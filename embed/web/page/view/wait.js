// Says what a long wait is for. The note floats over the page, so that nothing moves when it comes.

import { element, write } from "./dom.js";

/** The milliseconds after which a wait is long. */
const LONG = 2000;

/** @type {string | null} What the host has yet to send. */
let awaited = null;
let isSearching = false;
let isLong = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @param {string | null} name `null` once it has come. */
export function awaitHost(name) {
  awaited = name;
  update();
}

/** @param {boolean} isUnderWay Whether the user is waiting for an answer. */
export function awaitSearch(isUnderWay) {
  isSearching = isUnderWay;
  update();
}

function update() {
  if (awaited === null && !isSearching) {
    clearTimeout(timer);
    [timer, isLong] = [undefined, false];
  } else {
    timer ??= setTimeout(() => {
      isLong = true;
      update();
    }, LONG);
  }
  const text = awaited
    ? `Waiting for the host to send ${awaited}…`
    : "Still searching. What the table lacks is solved on this device, which can take a while…";
  // A download has a bar of its own.
  write(element("wait"), isLong && element("download").hidden ? text : "");
}
