// Connects the text field and the clipboard to a session, and says what is wrong with a text.

/** @import { ParseOptions } from "./lib/parser.js" */
/** @import { Link } from "./address.js" */
/** @import { Ways } from "./reading.js" */
/** @import { Session } from "./session.js" */
import { ownLink } from "./address.js";
import { linkTo, openBoard } from "./history.js";
import { Position } from "./lib/position.js";
import { readText } from "./reading.js";
import { copy, element, focusBoard } from "./view/dom.js";
import { complain } from "./view/status.js";

/**
 * @param {Session} session
 * @param {string} text
 * @param {ParseOptions} options
 */
async function loadText(session, text, options) {
  const field = /** @type {HTMLTextAreaElement} */ (element("text"));
  // A link to this page has more than its game: a table, a place, variations or a puzzle.
  const link = ownLink(text, location);
  if (link) return location.assign(link);
  const { moves, setup, problem, ways, isUnread } = await readText(
    session.state.board,
    text,
    options,
  );
  if (problem) {
    const tried = isUnread ? { "Try again": {} } : ways;
    complain(`The text was not loaded: ${problem}.`, remedies(session, text, options, tried));
  } else {
    session.change((state) => state.open(moves, setup));
    field.value = "";
    focusBoard();
  }
  // On a phone the field is far below the board and the message.
  element(problem ? "trouble" : "status").scrollIntoView({ block: "nearest" });
}

/**
 * @param {Session} session
 * @param {string} text
 * @param {ParseOptions} options Those that it was read with.
 * @param {Ways} ways
 * @returns {Record<string, () => unknown>} What the button of each way does.
 */
function remedies(session, text, options, ways = {}) {
  const actions = Object.entries(ways).map(([label, { board, ...way }]) => [
    label,
    () => (board ? openBoard(board, text) : loadText(session, text, { ...options, ...way })),
  ]);
  return Object.fromEntries(actions);
}

/**
 * Says what is wrong with a link, if anything is.
 * @param {Session} session
 * @param {Link} link
 */
export function reportLink(session, { text, reading }) {
  const { moves, problem, isWhole, isUnread, ways } = reading;
  if (isUnread) {
    complain(`The link was not read: ${problem}.`, { "Try again": () => location.reload() });
  } else if (problem) {
    const rest = moves.length > 0 && !isWhole ? " The game stops before it." : "";
    complain(`The link has a fault: ${problem}.${rest}`, {
      ...remedies(session, text, {}, ways),
      ...(session.state.machineHasTurn && { "Play on from here": () => session.change() }),
    });
  }
}

/**
 * @param {Session} session
 * @param {boolean} isLoadWanted Whether to load what is in the field at once.
 */
export function connectText(session, isLoadWanted) {
  const text = /** @type {HTMLTextAreaElement} */ (element("text"));
  const load = () => (text.value.trim() === "" ? text.focus() : loadText(session, text.value, {}));
  if (isLoadWanted) load();
  element("paste").addEventListener("submit", (event) => {
    event.preventDefault();
    load();
  });
  text.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    load();
  });
  // A paste into an empty field, or anywhere else, loads at once. A text that is refused stays in
  // the field to be mended.
  addEventListener("paste", (event) => {
    if (event.target === element("board-name")) return;
    const pasted = event.clipboardData?.getData("text/plain");
    if (!pasted?.trim() || (event.target === text && text.value !== "")) return;
    event.preventDefault();
    text.value = pasted;
    load();
  });
  const give = (/** @type {string} */ value) => {
    text.value = value;
    text.select();
    copy(value);
  };
  element("copy").addEventListener("click", () => {
    const { board, place } = session.state;
    const end = board.position(place.moves);
    // Moves that only reach a grid would pass for a game.
    give(place.setup > 0 && place.setup === end.ply ? Position.gridOf(end) : String(end));
  });
  element("share").addEventListener("click", () => give(linkTo(session.state)));
}
