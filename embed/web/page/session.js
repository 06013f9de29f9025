// What the user can do, and what follows from it: the address, the drawing and a question for the
// worker.

/** @import { Link, Settings } from "./address.js" */
/** @import { Report } from "./analyst.js" */
/** @import { Result } from "./exercises.js" */
/** @import { Line } from "./lines.js" */
/** @import { Board } from "./lib/board.js" */
/** @import { ParseOptions } from "./lib/parser.js" */
/** @import { Analysis, Ending, Question } from "./questions.js" */
/** @import { Reading } from "./reading.js" */
import { readEntry, readSettings, showsValues, writeAddress } from "./address.js";
import { Game, SIDES } from "./game.js";
import { startsWith } from "./lines.js";
import { readText } from "./reading.js";
import { Trainer } from "./trainer.js";
import { BoardView } from "./view/board.js";
import { element } from "./view/dom.js";
import { drawGraph } from "./view/graph.js";
import { drawLevel } from "./view/level.js";
import { drawLines } from "./view/lines.js";
import { drawLine, drawMoves } from "./view/moves.js";
import { complain, drawStatus } from "./view/status.js";
import { drawEnding, drawWhy } from "./view/why.js";

export class Session {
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
  /** @type {Ending | null} That of the moves in `#reviewed`, once it is known. */
  #ending = null;
  /** @type {Trainer | null} It has the board, for as long as it is there. */
  #trainer = null;
  /** @type {(result: Result) => void} */
  #onResult = () => {};
  /** Makes the last request to the worker again. */
  #askAgain = () => this.#update();

  /**
   * @param {Board} board
   * @param {Worker} worker
   * @param {Link} link
   */
  constructor(board, worker, { saved, puzzle, reading }) {
    this.#board = board;
    this.#worker = worker;
    this.settings = readSettings(board);
    this.game = new Game(board.position([]), saved);
    this.boardView = new BoardView(this.game.position, (column) => this.drop(column));
    // A link that was not understood stays as it is, to be mended or tried again. Nor does the machine
    // play in its place.
    const isRefused = reading.problem !== "" && reading.moves.length === 0;
    if (puzzle) this.train((trainer) => trainer.setPuzzle(puzzle));
    else this.#update(isRefused ? "keep" : "replace");
  }

  get isTraining() {
    return this.#trainer !== null;
  }

  /** @param {number} column */
  drop(column) {
    if (this.#trainer) return void this.#trainer.drop(column);
    if (!this.game.position.canPlay(column)) return;
    if (this.#machineHasTurn && !this.#advised.includes(column)) return;
    // A move that the tree has is followed, unless it is a new try against the machine.
    if (!this.settings.machine && this.game.follow(column)) this.#update();
    else this.edit((game) => game.play([column]));
  }

  /**
   * @param {number} ply
   * @param {Line} [line]
   */
  goTo(ply, line) {
    if (this.#trainer) return;
    this.game.goTo(ply, line);
    this.#update();
  }

  /**
   * Changes the game. If that leaves the moves that were there, Back leads to them.
   * @param {(game: Game) => void} change
   */
  edit(change) {
    const { moves } = this.game;
    change(this.game);
    this.#update(startsWith(this.game.moves, moves) && !this.#trainer ? "replace" : "push");
  }

  undo() {
    this.game.undo(this.settings.machine);
    this.#update();
  }

  redo() {
    this.game.redo();
    this.#update();
  }

  restart() {
    this.edit((game) => game.replace([]));
  }

  /** Shows the entry of the history that the browser has gone to. */
  restore() {
    const entry = readEntry();
    if (!entry) return location.reload();
    const { saved, settings, puzzle } = entry;
    this.game = new Game(this.#board.position([]), structuredClone(saved));
    this.settings = { ...settings };
    if (puzzle) this.train((trainer) => trainer.setPuzzle(puzzle));
    else this.#update();
  }

  /**
   * Hands the board to a trainer.
   * @param {(trainer: Trainer) => unknown} begin
   */
  train(begin) {
    if (this.#halted) return;
    document.body.className = "training hide-values";
    complain("");
    this.#trainer = new Trainer({
      board: this.#board,
      ask: (task) =>
        new Promise((resolve) => {
          this.#onResult = resolve;
          this.#askAgain = () => {
            complain("");
            this.#worker.postMessage({ id: ++this.#asked, task });
          };
          this.#askAgain();
        }),
      draw: (position, open) => {
        this.boardView.drawStones(position, open);
        this.boardView.drawValues(position, null);
      },
      onPuzzle: (puzzle) =>
        writeAddress(this.#board, this.game, { settings: this.settings, puzzle }, true),
      leave: (moves) => this.edit((game) => moves && game.replace(moves)),
    });
    begin(this.#trainer);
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
    if (!reading.problem) this.edit((game) => game.replace(reading.moves, reading.setup));
    return reading;
  }

  /** @param {Report} report */
  receive(report) {
    if (!("id" in report) || report.id !== this.#asked) return;
    if (report.kind === "analysis") {
      Object.assign(this.#analysis, report.analysis);
      this.#ending = report.analysis.ending ?? this.#ending;
      this.#drawAnalysis();
    } else if (report.kind === "move") {
      this.game.reply(report.column);
      this.#guessed = report.guessed ? String(this.game.moves) : null;
      this.#show("replace");
    } else if (report.kind === "result") {
      this.#onResult(report.result);
    } else {
      this.#failed = true;
      this.#drawAnalysis();
      complain(report.message, { "Try again": this.#askAgain });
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

  /** The columns that would have held, if the board shows the position before the deciding move. */
  get #advised() {
    const deciding = this.#ending?.deciding;
    return deciding?.ply === this.game.at ? deciding.heldBy : [];
  }

  /** @typedef {"keep" | "replace" | "push"} AddressChange */

  /**
   * Follows what the user has done, which makes the last message out of date.
   * @param {AddressChange} change
   */
  #update(change = "replace") {
    this.#trainer = null;
    document.body.classList.remove("training");
    this.#askAgain = () => this.#update();
    if (this.#halted) this.halt(this.#halted);
    else complain("");
    this.#show(change);
  }

  /**
   * Shows the game as it now stands, and asks about it.
   * @param {AddressChange} change
   */
  #show(change) {
    const { moves, setup } = this.game;
    // The marks of the moves that have not changed still hold.
    const changed = this.#reviewed.findIndex((column, ply) => column !== moves[ply]);
    /** @type {<T>(byPly: (T | undefined)[] | undefined) => typeof byPly} */
    const kept = (byPly) =>
      byPly?.slice(0, changed < 0 ? undefined : changed).fill(undefined, 0, setup);
    this.#analysis = {
      review: kept(this.#analysis.review),
      estimated: kept(this.#analysis.estimated),
    };
    if (String(moves) !== String(this.#reviewed)) this.#ending = null;
    this.#reviewed = moves;
    this.#failed = this.#halted !== "";

    const rest = { settings: this.settings, puzzle: null };
    if (change !== "keep") writeAddress(this.#board, this.game, rest, change === "push");
    this.boardView.drawStones(this.game.position, !this.#machineHasTurn);
    this.#drawControls();
    this.#drawAnalysis();
    if (change !== "keep" || !this.#machineMoves) this.#ask(false);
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
      redo: game.canRedo,
      new: game.line.length > 0,
    };
    // A button that was really disabled would drop the keyboard's focus.
    for (const [id, on] of Object.entries(enabled)) element(id).ariaDisabled = String(!on);
    for (const id of /** @type {const} */ (["machine", "level"])) {
      // A menu that has the focus may show a choice that is not made yet.
      if (element(id) !== document.activeElement)
        Object.assign(element(id), { value: settings[id] });
    }
    drawLevel();
    drawLines(game, (ply, line) => this.goTo(ply, line));
    Object.assign(element("values"), { checked: showsValues(settings) });
  }

  #drawAnalysis() {
    if (this.#trainer) return;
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
    this.boardView.drawValues(position, analysis, this.#advised);
    drawWhy(position, analysis ?? {});
    this.#drawEnding();
    drawMoves(game, analysis ?? {}, goTo);
    drawGraph(game, analysis ?? {}, goTo);
    drawLine(game, analysis ?? {}, (columns) => this.edit((game) => game.play(columns)));
  }

  #drawEnding() {
    const { moves } = this.game;
    const own =
      this.#ending?.mistakes.filter((ply) => SIDES[ply % 2] !== this.settings.machine) ?? [];
    const retry = () =>
      this.train((trainer) => trainer.retry(own.map((ply) => moves.slice(0, ply))));
    drawEnding(this.game, this.#ending, {
      goTo: (ply) => this.goTo(ply),
      play: (column) => this.drop(column),
      retry: own.length > 0 ? retry : null,
    });
  }
}
