// What the user can do, and what follows from it: the address, the drawing and a question for the
// worker.

/** @import { Settings } from "./address.js" */
/** @import { Report } from "./analyst.js" */
/** @import { State } from "./game.js" */
/** @import { Board } from "./lib/board.js" */
/** @import { ParseOptions } from "./lib/parser.js" */
/** @import { Analysis, Question } from "./questions.js" */
/** @import { Reading } from "./reading.js" */
import { readSettings, showsValues, writeAddress } from "./address.js";
import { Game } from "./game.js";
import { readText } from "./reading.js";
import { BoardView } from "./view/board.js";
import { element } from "./view/dom.js";
import { drawGraph } from "./view/graph.js";
import { drawLine, drawMoves } from "./view/moves.js";
import { complain, drawStatus } from "./view/status.js";

export class Session {
  settings = readSettings();
  #board;
  #worker;
  #asked = 0;
  /** @type {Analysis} */
  #analysis = {};
  /** @type {readonly number[]} The moves that the review in `#analysis` is of. */
  #reviewed = [];
  /** Why the worker answers no more; empty as long as it does. */
  #halted = "";
  /** Whether the last question has failed. */
  #failed = false;
  /** The game up to the machine's latest move, if that was a guess; else `null`. */
  #guessed = /** @type {string | null} */ (null);

  /**
   * @param {Board} board
   * @param {Worker} worker
   * @param {State} state
   */
  constructor(board, worker, state) {
    this.#board = board;
    this.#worker = worker;
    this.game = new Game(board.position([]), state);
    this.boardView = new BoardView(this.game.position, (column) => this.drop(column));
    this.#update();
  }

  /** @param {number} column */
  drop(column) {
    const { game } = this;
    if (this.#machineHasTurn || !game.position.canPlay(column)) return;
    // Playing the move that comes next anyway keeps the rest of the game, unless it is a new try
    // against the machine.
    if (game.moves[game.at] === column && !this.settings.machine) game.goTo(game.at + 1);
    else game.play([column]);
    this.#update();
  }

  /** @param {number} ply */
  goTo(ply) {
    this.game.goTo(ply);
    this.#update();
  }

  undo() {
    this.game.undo(this.settings.machine);
    this.#update();
  }

  restart() {
    this.game.replace([]);
    this.#update();
  }

  /** Goes on with an analysis that has given up, until it ends or the game changes. */
  searchLonger() {
    this.#analysis = { ...this.#analysis, gaveUp: false, done: false };
    this.#drawAnalysis();
    this.#ask(true);
  }

  /** @param {Partial<Settings>} changes */
  configure(changes) {
    Object.assign(this.settings, changes);
    this.#update();
  }

  /** Shows or hides the values. Going back to the default lets them follow the machine again. */
  toggleValues() {
    const values = !showsValues(this.settings);
    const isDefault = values === showsValues({ ...this.settings, values: null });
    this.configure({ values: isDefault ? null : values });
  }

  /**
   * @param {string} text A game or a grid.
   * @param {ParseOptions} options
   * @returns {Promise<Reading>} If it has a problem, the game stays as it is.
   */
  async load(text, options) {
    const reading = await readText(this.#board, text, options);
    if (!reading.problem) {
      this.game.replace(reading.moves, reading.setup);
      this.#update();
    }
    return reading;
  }

  /** @param {Report} report */
  receive(report) {
    if (!("id" in report) || report.id !== this.#asked) return;
    if (report.kind === "analysis") {
      Object.assign(this.#analysis, report.analysis);
      this.#drawAnalysis();
    } else if (report.kind === "move") {
      this.game.reply(report.column);
      this.#guessed = report.guessed ? String(this.game.moves) : null;
      this.#show();
    } else {
      this.#failed = true;
      this.#drawAnalysis();
      complain(report.message, { "Try again": () => this.#update() });
    }
  }

  /**
   * The worker answers no more. Moves can still be made, and the message stays.
   * @param {string} message
   */
  halt(message) {
    this.#halted = message;
    this.#failed = true;
    this.#drawAnalysis();
    complain(message, { "Try again": () => location.reload() });
  }

  get #machineHasTurn() {
    const { over, toMove } = this.game.position;
    return !over && toMove === this.settings.machine;
  }

  /** The machine leaves the game alone while the user looks back through it. */
  get #machineMoves() {
    return this.#machineHasTurn && this.game.atEnd;
  }

  /** Follows what the user has done, which makes the last message out of date. */
  #update() {
    if (this.#halted) this.halt(this.#halted);
    else complain("");
    this.#show();
  }

  /** Shows the game as it now stands, and asks about it. */
  #show() {
    const { moves, setup } = this.game;
    // The marks of the moves that have not changed still hold.
    const changed = this.#reviewed.findIndex((column, ply) => column !== moves[ply]);
    const kept = this.#analysis.review?.slice(0, changed < 0 ? undefined : changed);
    this.#analysis = { review: kept?.fill(undefined, 0, setup) };
    this.#reviewed = moves;
    this.#failed = this.#halted !== "";

    writeAddress(this.#board, this.game, this.settings);
    this.boardView.drawStones(this.game.position, !this.#machineHasTurn);
    this.#drawControls();
    this.#drawAnalysis();
    this.#ask(false);
  }

  /** @param {boolean} longer */
  #ask(longer) {
    if (this.#halted) return;
    const { moves, at, setup } = this.game;
    const values = showsValues(this.settings);
    const level = this.#machineMoves ? this.settings.level : null;
    /** @type {Question} */
    const question = { id: ++this.#asked, moves, at, setup, values, longer, level };
    this.#worker.postMessage(question);
  }

  #drawControls() {
    const { game, settings } = this;
    const enabled = {
      start: game.at > 0,
      back: game.at > 0,
      forward: !game.atEnd,
      end: !game.atEnd,
      undo: game.canUndo(settings.machine),
      new: game.moves.length > 0,
    };
    // A button that was really disabled would drop the keyboard's focus.
    for (const [id, on] of Object.entries(enabled)) element(id).ariaDisabled = String(!on);
    Object.assign(element("machine"), { value: settings.machine });
    Object.assign(element("level"), { value: settings.level });
    Object.assign(element("values"), { checked: showsValues(settings) });
  }

  #drawAnalysis() {
    const { game } = this;
    const { position } = game;
    const analysis = showsValues(this.settings) ? this.#analysis : null;
    const goTo = (/** @type {number} */ ply) => this.goTo(ply);
    document.body.classList.toggle("hide-values", analysis === null);
    element("best").hidden = position.over;
    drawStatus(position, analysis, {
      misere: this.#board.rules.misere,
      thinking: this.#machineMoves && !this.#failed,
      guessed: this.#guessed === String(position.moves),
    });
    this.boardView.drawValues(position, analysis);
    drawMoves(game, analysis ?? {}, goTo);
    drawGraph(game, analysis?.review, goTo);
    drawLine(game, analysis ?? {}, (columns) => {
      game.play(columns);
      this.#update();
    });
  }
}
