// Connects the controls, the address and the worker to a game.

/** @import { Answer, Question } from "./engine.js" */
import { WIDTH, loadEngine } from "./engine.js";
import { Game, bestColumns } from "./game.js";
import { SIDES, columns, draw, element } from "./view.js";

/** @param {string} text */
function complain(text) {
  element("problem").textContent = text;
}

const game = new Game(
  await loadEngine().catch((/** @type {Error} */ error) => {
    complain(error.message);
    throw error;
  }),
);
const worker = new Worker("worker.js", { type: "module" });
const machine = /** @type {HTMLSelectElement} */ (element("machine"));
let asked = 0;

/** @returns {boolean} */
function machineIsToMove() {
  return !game.over && machine.value === SIDES[game.toMove];
}

/** Shows the game as it now stands, and asks for its values. */
function update() {
  const query = new URLSearchParams({ pos: game.text });
  if (machine.value) query.set("machine", machine.value);
  history.replaceState(null, "", `?${query}`);
  draw(game, Array.from({ length: WIDTH }));
  /** @type {Question} */
  const question = { id: ++asked, stones: game.stones };
  worker.postMessage(question);
}

/** @param {() => unknown} change Something that the user does to the game. */
function act(change) {
  complain("");
  change();
  update();
}

/** @param {number} column */
function drop(column) {
  act(() => machineIsToMove() || game.play(column));
}

/** Takes back a move, and with it the machine's reply. */
function undo() {
  act(() => {
    game.moves.pop();
    if (machineIsToMove()) game.moves.pop();
  });
}

function restart() {
  act(() => (game.moves = []));
}

worker.addEventListener("error", () => complain("The solver failed to start. Reload the page."));
worker.addEventListener("message", (/** @type {MessageEvent<Answer>} */ { data }) => {
  if ("error" in data) return complain(data.error);
  if (data.id !== asked) return;
  draw(game, data.values);
  const best = bestColumns(data.values);
  if (machineIsToMove() && best.length > 0) {
    game.play(best[Math.floor(Math.random() * best.length)]);
    update();
  }
});

columns.forEach((button, column) => button.addEventListener("click", () => drop(column)));
element("undo").addEventListener("click", undo);
element("new").addEventListener("click", restart);
machine.addEventListener("change", update);
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  if (/^[1-7]$/.test(key)) {
    drop(Number(key) - 1);
  } else if (key === "u" || key === "backspace") {
    undo();
  } else if (key === "n") {
    restart();
  } else if (key === "arrowleft" || key === "arrowright") {
    const focused = columns.findIndex((button) => button === document.activeElement);
    const next = focused + (key === "arrowleft" ? WIDTH - 1 : 1);
    columns[focused < 0 ? WIDTH >> 1 : next % WIDTH].focus();
  } else {
    return;
  }
  event.preventDefault();
});

const query = new URLSearchParams(location.search);
machine.value = SIDES.find((side) => side === query.get("machine")) ?? "";
for (const move of (query.get("pos") ?? "").replace(/[\s,]/g, "")) {
  const column = /[a-g]/i.test(move) ? parseInt(move, 36) - 10 : Number(move) - 1;
  if (!game.play(column)) {
    const number = game.moves.length + 1;
    complain(
      `Move ${number} of the link, “${move}”, cannot be played, so the game stops before it. ` +
        "A move is an open column from 1 to 7, in a game that is not over.",
    );
    break;
  }
}
update();
