// The graph of the score: a bar for each move, up if X then wins and down if O does. A move
// that is only estimated has a hollow bar, by how much likelier one side is to win than the other.

/** @import { Analysis } from "../questions.js" */
/** @import { State } from "../state.js" */
import { element } from "./dom.js";

/** Each half of the graph is 1 high. Even the slowest win must stand out from a draw. */
const LEAST_BAR = 0.2;
const DRAW_BAR = 0.06;
/** The bar of a win whose distance is unknown. */
const PLAIN_BAR = 0.5;

/**
 * @param {State} state
 * @param {Analysis} analysis
 * @param {(ply: number) => void} goTo
 */
export function drawGraph({ board, place }, { review, estimated }, goTo) {
  const graph = element("graph");
  const { width, height } = board;
  const cells = width * height;
  const shapes = place.at > 0 ? [rectangle("cursor", place.at - 1, -1, 1, 2)] : [];
  const changes = [];
  for (const ply of place.moves.keys()) {
    const [move, guess] = [review?.[ply], estimated?.[ply]];
    if (!move && guess?.estimate) {
      const lead = (guess.estimate.win - guess.estimate.loss) * (ply % 2 === 0 ? 1 : -1);
      const size = Math.max(Math.abs(lead), DRAW_BAR);
      const className = `bar estimate ${lead > 0 ? "first" : "second"}`;
      shapes.push(rectangle(className, ply + 0.15, lead > 0 ? -size : 0, 0.7, size));
    }
    const { outcome, score } = move?.played ?? { outcome: guess?.outcome, score: null };
    if (!outcome) continue;
    if (move?.verdict === "mistake") changes.push(ply + 1);
    if (outcome === "draw") {
      shapes.push(rectangle("bar", ply + 0.1, -DRAW_BAR / 2, 0.8, DRAW_BAR));
      continue;
    }
    const firstWins = (outcome === "win") === (ply % 2 === 0);
    const size =
      score === null ? PLAIN_BAR : LEAST_BAR + ((1 - LEAST_BAR) * Math.abs(score)) / (cells / 2);
    const className = `bar ${firstWins ? "first" : "second"} ${score === null ? "unmeasured" : ""}`;
    shapes.push(rectangle(className, ply + 0.1, firstWins ? -size : 0, 0.8, size));
  }
  graph.setAttribute("viewBox", `0 -1 ${cells} 2`);
  graph.replaceChildren(...shapes);
  const turns = changes.length > 0 ? ` The result changes on move ${changes.join(", ")}.` : "";
  graph.ariaLabel = `The score after each move.${turns}`;
  graph.onclick = ({ clientX }) => {
    const box = graph.getBoundingClientRect();
    goTo(Math.ceil(((clientX - box.left) / box.width) * cells));
  };
}

/**
 * @param {string} className
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {number} height
 */
function rectangle(className, x, y, width, height) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  for (const [name, value] of Object.entries({ class: className, x, y, width, height })) {
    shape.setAttribute(name, String(value));
  }
  return shape;
}
