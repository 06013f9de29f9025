// Sets a puzzle, or the mistakes of a game one after another, and checks each move. It has a position
// of its own, so the game stays as it is.

/** @import { Result, Task } from "./exercises.js" */
/** @import { Board } from "./lib/board.js" */
/** @import { Line } from "./lines.js" */
import { LETTERS } from "./game.js";
import { Position } from "./lib/position.js";
import { element, offer, write } from "./view/dom.js";

/**
 * @typedef {object} Host What a trainer needs of its session.
 * @property {Board} board
 * @property {(task: Task) => Promise<Result>} ask It never settles if something else is asked first.
 * @property {(position: Position, open: boolean) => void} draw
 * @property {(moves: Line) => void} onPuzzle
 * @property {(moves?: Line) => void} leave Back to the game, or else to these moves.
 */

export class Trainer {
  #host;
  /** @type {Line[] | null} The mistakes that are still to come; `null` for puzzles. */
  #mistakes = null;
  /** @type {Result | null} The explanation of the position in which the exercise began. */
  #start = null;
  /** @type {Position | null} The position, while the user has to move in it. */
  #open = null;
  #hints = 0;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /** @param {Line} [moves] By default a new puzzle is found. */
  async setPuzzle(moves) {
    this.#mistakes = this.#open = null;
    this.#say(moves ? "Checking the puzzle…" : "Finding a puzzle…");
    const chosen = /** @type {HTMLSelectElement} */ (element("difficulty")).value;
    const start = await this.#host.ask({ moves, difficulty: Number(chosen) || undefined });
    this.#host.onPuzzle(start.moves);
    this.#begin(start, start.difficulty ? `Puzzle of difficulty ${start.difficulty}.` : "Puzzle.");
  }

  /** @param {Line[]} mistakes The game before each of them. */
  async retry([moves, ...rest]) {
    this.#mistakes = rest;
    this.#open = null;
    this.#begin(await this.#host.ask({ moves }), `Move ${moves.length + 1} was a mistake.`);
  }

  /** @param {number} column */
  async drop(column) {
    const [before, start] = [this.#open, this.#start];
    if (!before?.canPlay(column) || !start) return;
    const after = before.play(column);
    this.#show(after, false);
    const why = await this.#host.ask({ moves: before.moves ?? [], column });
    if (why.outcome !== (start.outcome === "win" ? "loss" : "draw")) {
      this.#show(before, true);
      // The reason for a draw would give the winning move away.
      const harm = why.outcome === "win" ? "loses" : "only draws";
      const line = why.line.map((column) => column + 1).join(" ");
      const reason = why.outcome === "win" ? `${why.text} The line: ${line}.` : "";
      return this.#say(`No, column ${column + 1} ${harm}. Try again.`, reason);
    }
    const reply = this.#isSolved(after, start) ? null : after.play(why.line[0]);
    const isSolved = !reply || this.#isSolved(reply, start);
    this.#hints = 0;
    this.#show(reply ?? after, !isSolved);
    if (isSolved) this.#say("Solved!", start.text);
    else this.#say(`Right. ${LETTERS[after.ply % 2]} played column ${why.line[0] + 1}. Go on.`);
  }

  /**
   * @param {Result} start
   * @param {string} title
   */
  #begin(start, title) {
    const position = this.#host.board.position(start.moves);
    const isSound = !position.over && start.outcome !== "loss";
    this.#start = start;
    this.#hints = 0;
    this.#show(position, isSound);
    const task = `${LETTERS[position.ply % 2]} to move and ${start.outcome}.`;
    this.#say(isSound ? `${title} ${task}` : "This is no puzzle: the game is lost or over.");
  }

  /** @type {(position: Position, start: Result) => boolean} One move settles a mistake. */
  #isSolved(position, { moves, outcome }) {
    const call = ["isSolved", ...Position.stonesOf(position), moves.length, outcome];
    return this.#mistakes !== null || this.#host.board.wasm.call(...call);
  }

  /** The first hint names the cell on which the game is won, and the next the column to play. */
  async #hint() {
    if (!this.#open) return;
    const { line, decidingCell } = await this.#host.ask({ moves: this.#open.moves ?? [] });
    const hint =
      this.#hints++ === 0 && decidingCell && line.length > 1
        ? `The game is won in column ${decidingCell.column + 1}, row ${decidingCell.row + 1}.`
        : `Try column ${line[0] + 1}.`;
    write(element("lesson"), hint);
  }

  /** @type {(position: Position, open: boolean) => void} */
  #show(position, open) {
    this.#open = open ? position : null;
    this.#host.draw(position, open);
  }

  /** @param {string} status */
  #say(status, lesson = "") {
    write(element("status"), status);
    write(element("lesson"), lesson);
    const mistakes = this.#mistakes;
    offer(element("steps"), {
      ...(this.#open && { Hint: () => this.#hint() }),
      ...(!mistakes && { "Next puzzle": () => this.setPuzzle() }),
      ...(mistakes?.length && { "Next mistake": () => this.retry(mistakes) }),
      ...(!mistakes && this.#start && { Analyse: () => this.#host.leave(this.#start?.moves) }),
      Close: () => this.#host.leave(),
    });
  }
}
