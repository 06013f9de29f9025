// Sets puzzles, drills and retries, and checks each move. An exercise has moves of its own, so the game
// stays as it is.

/** @import { Goal, Task, Tasks } from "./exercises.js" */
/** @import { Explanation } from "./lib/solver.js" */
/** @import { Line } from "./lines.js" */
/** @import { Exercise, State } from "./state.js" */
/** @import { Cell } from "./view/board.js" */
import { linkTo } from "./history.js";
import { Position } from "./lib/position.js";
import { LETTERS, SIDES } from "./sides.js";
import { copy, element, offer, write } from "./view/dom.js";

/**
 * @typedef {object} Host What a trainer needs of its session.
 * @property {State} state
 * @property {(task: Task) => Promise<any>} ask It never settles if something else is asked first.
 * @property {(isOpen: boolean, hinted?: Cell) => void} draw Shows the state's exercise, and whether the
 *   user may move in it.
 * @property {(change?: (state: State) => void) => void} leave Back to the game.
 */

/** The plies of a puzzle of the opening. */
const OPENING = /** @type {const} */ ([2, 12]);
/** If a line is longer than this, the cell on which it ends is no help. */
const LONGEST_HINTED_LINE = 9;

export class Trainer {
  #host;
  /** @type {Goal | null} It is there while the user has to move. */
  #goal = null;
  /** The hints for this move; and the hints and the mistakes of this exercise. */
  #hints = 0;
  #aids = 0;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /** Finds a puzzle of the kind that the menu names. */
  async findPuzzle() {
    const chosen = /** @type {HTMLSelectElement} */ (element("puzzle-kind")).value;
    this.#show(this.#host.state.exercise, null, "Finding a puzzle…");
    const { start, difficulty } = await this.#ask("puzzle", {
      difficulty: Number(chosen) || undefined,
      plies: chosen === "opening" ? OPENING : undefined,
      from: chosen === "here" ? (this.#host.state.position.moves ?? []) : undefined,
    });
    await this.begin(
      { kind: "puzzle", start, moves: start },
      `Puzzle of difficulty ${difficulty}.`,
    );
  }

  /** Begins a drill in the game's position, or on the empty board if the game is over. */
  drill() {
    const { over, moves } = this.#host.state.position;
    const start = over ? [] : (moves ?? []);
    return this.begin({ kind: "drill", start, moves: start });
  }

  /** @param {Line[]} starts The game before each mistake. */
  retry([start, ...queue]) {
    return this.begin({ kind: "retry", start, moves: start, queue });
  }

  /**
   * Begins an exercise, or goes on with one.
   * @param {Exercise} exercise
   */
  async begin(exercise, title = titleOf(exercise)) {
    this.#hints = this.#aids = 0;
    this.#show(exercise, null, "Checking the position…");
    const goal = await this.#ask("goal", exercise);
    if (!goal)
      return this.#show(exercise, null, "Nothing is to be kept here: the game is lost or over.");
    const { side, outcome, moves } = goal;
    const now = { ...exercise, moves, side: exercise.kind === "drill" ? side : undefined };
    if (this.#isSolved(now, goal)) return this.#finish(now, goal);
    const letter = LETTERS[SIDES.indexOf(side)];
    const task =
      now.kind === "drill"
        ? `You are ${letter}: keep the ${outcome} to the end.`
        : `${letter} to move and ${outcome}.`;
    this.#show(now, goal, `${title} ${task}`);
    // The page was left between a move and its verdict, or after the last move.
    if (exercise.moves.length === moves.length + 1) await this.drop(exercise.moves[moves.length]);
  }

  /** @param {number} column */
  async drop(column) {
    const { board, exercise, store } = this.#host.state;
    const goal = this.#goal;
    if (!goal || !exercise || !board.position(goal.moves).canPlay(column)) return;
    const tried = { ...exercise, moves: [...goal.moves, column] };
    this.#show(tried, null, `Checking column ${column + 1}…`);
    const { mistake, reply } = await this.#ask("attempt", exercise.kind, goal, column);
    if (mistake) {
      this.#aids++;
      store.setMissed(board.name, goal.moves, true);
      const harm = mistake.outcome === "win" ? "loses" : "only draws";
      // Outside a drill, the reason for a draw would give the winning move away.
      const tells = exercise.kind === "drill" || mistake.outcome === "win";
      const lesson = tells ? reasonOf(mistake, tried.moves) : "";
      return this.#show(exercise, goal, `No, column ${column + 1} ${harm}. Try again.`, lesson);
    }
    const hasReply = reply !== undefined && !this.#isSolved(tried, goal);
    const now = hasReply ? { ...tried, moves: [...tried.moves, reply] } : tried;
    if (now.kind === "drill") this.#host.state.keepDrill(now, goal.moves);
    if (this.#isSolved(now, goal)) return this.#finish(now, goal);
    this.#hints = 0;
    const played = `${LETTERS[tried.moves.length % 2]} played column ${Number(reply) + 1}`;
    this.#show(now, { ...goal, moves: now.moves }, `Right. ${played}. Go on.`);
  }

  /** The worker has not answered, and the session says why. */
  fail() {
    if (!this.#goal) write(element("status"), "The exercise cannot go on.");
  }

  /** @type {(exercise: Exercise, goal: Goal) => boolean} */
  #isSolved({ kind, start, moves }, { outcome }) {
    const { board } = this.#host.state;
    const position = board.position(moves);
    if (kind === "drill") return position.over;
    if (kind === "retry") return moves.length > start.length;
    return board.wasm.call("isSolved", ...Position.stonesOf(position), start.length, outcome);
  }

  /** @type {(exercise: Exercise, goal: Goal) => Promise<void>} */
  async #finish(exercise, { outcome }) {
    const { board, store } = this.#host.state;
    const { kind, start } = exercise;
    if (kind === "drill") return this.#show(exercise, null, `Done! You kept the ${outcome}.`);
    if (kind === "retry" && this.#aids === 0) store.setMissed(board.name, start, false);
    this.#show(exercise, null, "Solved!");
    write(element("lesson"), reasonOf(await this.#ask("explain", start), start));
  }

  /** The first hint marks the cell on which the game is soon won, and the next the one to play. */
  async #hint() {
    if (!this.#goal) return;
    const { moves } = this.#goal;
    const { line, decidingCell } = await this.#ask("explain", moves);
    const isNear = line.length > 1 && line.length <= LONGEST_HINTED_LINE;
    const won = this.#hints++ === 0 && isNear ? decidingCell : null;
    const cell = won ?? { column: line[0], row: moves.filter((own) => own === line[0]).length };
    this.#aids++;
    this.#host.draw(true, cell);
    const place = `column ${cell.column + 1}`;
    write(
      element("lesson"),
      won ? `The game is won in ${place}, row ${cell.row + 1}.` : `Try ${place}.`,
    );
  }

  /**
   * @template {keyof Tasks} Name
   * @param {Name} name
   * @param {Parameters<Tasks[Name]> extends [unknown, unknown, ...infer Own] ? Own : never} args
   * @returns {ReturnType<Tasks[Name]>}
   */
  #ask(name, ...args) {
    return /** @type {any} */ (this.#host.ask({ name, args }));
  }

  /** @type {(exercise: Exercise | null, goal: Goal | null, status: string, lesson?: string) => void} */
  #show(exercise, goal, status, lesson = "") {
    this.#host.state.exercise = exercise;
    this.#goal = goal;
    this.#host.draw(goal !== null);
    write(element("status"), status);
    write(element("lesson"), lesson);
    offer(element("steps"), {
      ...(exercise && this.#stepsOf(exercise)),
      Close: () => this.#host.leave(),
    });
    // The hint comes first, and needs a move to be found.
    element("steps").children[0].ariaDisabled = String(exercise !== null && goal === null);
  }

  /** @type {(exercise: Exercise) => Record<string, () => unknown>} */
  #stepsOf(exercise) {
    const { state, leave } = this.#host;
    const { kind, start, moves, queue = [] } = exercise;
    const missed = state.store.missed(state.board.name);
    const analyse = () => {
      state.open(kind === "retry" ? start : moves, start.length);
      state.configure({ machine: "", values: null });
    };
    return {
      Hint: () => this.#hint(),
      ...(kind === "puzzle" && { "Next puzzle": () => this.findPuzzle() }),
      ...(kind === "drill" && { "Drill again": () => this.begin({ ...exercise, moves: start }) }),
      ...(queue.length > 0 && { "Next mistake": () => this.retry(queue) }),
      Share: () => {
        write(element("lesson"), `Link: ${linkTo(state)}`);
        copy(linkTo(state));
      },
      Analyse: () => leave(analyse),
      ...(missed.length > 0 &&
        queue.length === 0 && { [`Missed (${missed.length})`]: () => this.retry(missed) }),
    };
  }
}

/** @param {Exercise} exercise */
function titleOf({ kind, start }) {
  return { puzzle: "Puzzle.", drill: "Drill.", retry: `Move ${start.length + 1} was a mistake.` }[
    kind
  ];
}

/** @type {(why: Explanation, before: Line) => string} An explanation, with the line that it speaks of. */
function reasonOf({ text, line }, before) {
  const columns = line.map((column) => column + 1).join(" ");
  return line.length > 0 ? `${text} The line, from move ${before.length + 1}: ${columns}.` : text;
}
