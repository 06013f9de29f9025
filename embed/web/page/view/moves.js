// The list of moves with their marks, and the best line.

/** @import { Analysis } from "../questions.js" */
/** @import { Place } from "../state.js" */
/** @import { ReviewedMove } from "../lib/solver.js" */
import { LETTERS, SIDES } from "../sides.js";
import { buttons, create, element, tabStop, write } from "./dom.js";

const DOUBTFUL = "doubtful, by estimate";
/** The move that the list was last scrolled to. */
let scrolledTo = -1;
const MARKS = { best: "", slower: "?!", mistake: "??" };

/**
 * @param {Place} place
 * @param {Analysis | null} analysis `null` if values are hidden.
 * @param {(ply: number) => void} goTo
 */
export function drawMoves(place, analysis, goTo) {
  const { review, estimated } = analysis ?? {};
  const list = element("moves");
  const hadFocus = list.contains(document.activeElement);
  const parts = () => [create("small"), create("b"), create("span")];
  const all = buttons(list, place.moves.length, parts);
  all.forEach((button, ply) => {
    const [number, stone, mark] = button.children;
    const verdict = review?.[ply]?.verdict;
    const column = place.moves[ply] + 1;
    write(number, String(ply + 1));
    write(stone, String(column));
    const doubt = review?.[ply] ? null : estimated?.[ply]?.doubt;
    write(mark, verdict ? MARKS[verdict] : doubt ? "(?)" : "");
    const setup = ply < place.setup;
    const isUnjudged = analysis !== null && !review?.[ply];
    let [kind, remark] = [verdict ?? "", judgement(review?.[ply])];
    if (isUnjudged) [kind, remark] = ["unjudged", doubt ? DOUBTFUL : "not judged"];
    if (setup) [kind, remark] = ["setup", "sets up the position"];
    button.className = `${SIDES[ply % 2]} ${kind}`;
    button.title = `Move ${ply + 1}, ${LETTERS[ply % 2]}, column ${column}${remark && `: ${remark}`}`;
    button.ariaLabel = button.title;
    button.ariaCurrent = ply + 1 === place.at ? "step" : null;
    button.onclick = () => goTo(ply + 1);
  });
  const current = Math.max(place.at - 1, 0);
  tabStop(all, current);
  if (hadFocus) all[current]?.focus();
  if (current !== scrolledTo && all[current]) {
    // Unlike `scrollIntoView`, this leaves the page where it is.
    list.scrollTop = all[current].offsetTop - (list.clientHeight - all[current].clientHeight) / 2;
  }
  scrolledTo = current;
  write(element("review"), summary(place, analysis ?? {}));
}

/**
 * Says how much of the game a search has judged, and offers to stop it or to go on.
 * @param {Place} place
 * @param {Analysis} analysis
 */
export function drawCoverage({ moves, setup }, { review = [], done, gaveUp }) {
  const [judged, played] = [review.filter(Boolean).length, moves.length - setup];
  const state = done
    ? gaveUp
      ? "The search has stopped."
      : "The search has ended."
    : "Searching…";
  const share =
    judged < played ? `Only ${judged} of ${played} moves are judged.` : "Every move is judged.";
  write(element("coverage"), played > 0 ? `${state} ${share}` : state);
  write(element("longer"), done ? "Search longer" : "Stop");
  element("longer").ariaDisabled = String(Boolean(done && !gaveUp));
}

/** @param {ReviewedMove | undefined} move */
function judgement(move) {
  switch (move?.verdict) {
    case "best":
      return "best";
    case "slower":
      return move.played.outcome === "win"
        ? "wins later than the best"
        : "loses sooner than the best";
    case "mistake":
      return `a mistake, from a ${move.best.outcome} to a ${move.played.outcome}`;
    default:
      return move ? `keeps the ${move.played.outcome}` : "";
  }
}

/**
 * @param {Place} place
 * @param {Analysis} analysis
 * @returns {string} The verdict on the move that is shown.
 */
function summary({ at, setup }, { review, estimated, better = [], heldBy = [] }) {
  if (at > 0 && at <= setup) return "The grey moves only set up the position, and are not judged.";
  const move = review?.[at - 1];
  const [name, doubt] = [`Move ${at}, by ${LETTERS[(at - 1) % 2]}`, estimated?.[at - 1]?.doubt];
  if (!move) return doubt ? `${name}: ${DOUBTFUL}. Column ${doubt.better + 1} seems better.` : "";
  const sentences = [`${name}: ${judgement(move)}.`];
  if (better.length > 0) sentences.push(`Best was column ${listed(better)}.`);
  const others = heldBy.filter((column) => !better.includes(column));
  if (others.length > 0) {
    const also = better.length > 0 ? " also" : "";
    sentences.push(`Column ${listed(others)}${also} keeps the ${move.best.outcome}.`);
  }
  return sentences.join(" ");
}

/** @param {number[]} columns */
function listed(columns) {
  return columns.map((column) => column + 1).join(" or ");
}

/**
 * @param {Place} place
 * @param {Analysis} analysis
 * @param {(columns: number[]) => void} play
 */
export function drawLine(place, { line, outlook, why, refutes, done, gaveUp }, play) {
  const list = element("line");
  const expected = line?.length ? null : outlook?.expectedLine;
  const columns = expected ?? line ?? [];
  list.ariaBusy = String(!done);
  const all = buttons(list, columns.length, () => [create("b")]);
  all.forEach((button, step) => {
    const ply = place.at + step;
    write(button.children[0], String(columns[step] + 1));
    const forced = why?.forced.includes(step) ? "forced" : "";
    button.className = `${SIDES[ply % 2]} ${forced}`;
    button.title = `Play up to move ${ply + 1}, ${LETTERS[ply % 2]}, column ${columns[step] + 1}`;
    if (forced) button.title += ", which is forced";
    button.ariaLabel = button.title;
    button.onclick = () => play(columns.slice(0, step + 1));
  });
  tabStop(all, 0);
  const title = refutes ? "The line that refutes it" : "Best line";
  write(element("line-title"), expected ? "Expected line, not proven" : title);
  let note = why?.forced.length ? "Square moves are forced." : "";
  if (line === null) note = "It is too far to search.";
  if (gaveUp && columns.length === 0) note = "The search has not proven one.";
  write(element("line-note"), note);
}
