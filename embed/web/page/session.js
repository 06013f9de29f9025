// What follows from each change of the state: the address, the drawing and a question for the worker.

/** @import { Link } from "./address.js" */
/** @import { Message, Report } from "./analyst.js" */
/** @import { Line } from "./lines.js" */
/** @import { Analysis, Ending } from "./questions.js" */
/** @import { State } from "./state.js" */
import { record } from "./history.js";
import { isSame, shared } from "./lines.js";
import { SIDES } from "./sides.js";
import { Trainer } from "./trainer.js";
import { BoardView } from "./view/board.js";
import { drawControls } from "./view/controls.js";
import { element } from "./view/dom.js";
import { drawGames, drawStorage } from "./view/games.js";
import { drawGraph } from "./view/graph.js";
import { drawLines } from "./view/lines.js";
import { drawCoverage, drawLine, drawMoves } from "./view/moves.js";
import { complain, drawStatus } from "./view/status.js";
import { awaitSearch } from "./view/wait.js";
import { drawEnding, drawWhy } from "./view/why.js";

export class Session {
  #send;
  #asked = 0;
  /** @type {Analysis} */
  #analysis = {};
  /** @type {Line} The moves that the review in `#analysis` is of. */
  #reviewed = [];
  /** @type {Ending | null} That of those moves, once it is known. */
  #ending = null;
  /** Why the worker answers no more; empty as long as it does. */
  #halted = "";
  /** Whether the last question has failed. */
  #failed = false;
  /** Whether the address is a link with a fault. It then stays as it is, and the machine waits. */
  #isPaused = false;
  /** @type {Line | null} The game up to the machine's latest move, if that was a guess. */
  #guessed = null;
  /** @type {Trainer | null} It has the board, for as long as it is there. */
  #trainer = null;
  /** @type {(result: any) => void} */
  #onResult = () => {};
  /** Makes the last request to the worker again. */
  #askAgain = () => this.change();

  /**
   * @param {State} state
   * @param {(message: Message) => void} send To the worker.
   */
  constructor(state, send) {
    this.state = state;
    this.#send = send;
    this.boardView = new BoardView(state.position, (column) => this.drop(column));
  }

  get isTraining() {
    return this.#trainer !== null;
  }

  /** @param {Link} link What the address says, when the page opens or the user goes through the history. */
  show({ view, reading }) {
    this.state.show(view);
    this.#isPaused = reading.problem !== "";
    const { exercise } = view;
    if (exercise) this.train((trainer) => trainer.begin(exercise));
    else if (this.#isPaused) this.#showGame();
    else this.change();
  }

  /**
   * Makes a change that the user has asked for, which ends any exercise.
   * @param {(state: State) => unknown} [change]
   */
  change(change) {
    this.state.exercise = null;
    change?.(this.state);
    this.#record();
    this.#showGame();
    this.#clearMessage();
  }

  /** @param {number} column */
  drop(column) {
    if (this.#trainer) return void this.#trainer.drop(column);
    if (!this.state.position.canPlay(column)) return;
    if (this.state.machineHasTurn && !this.#advised.includes(column)) return;
    this.change((state) => state.play([column]));
  }

  /** @type {(ply: number, line?: Line) => void} */
  goTo(ply, line) {
    this.change((state) => state.goTo(ply, line));
  }

  /**
   * Hands the board to a trainer.
   * @param {(trainer: Trainer) => unknown} begin
   */
  train(begin) {
    document.body.className = "training hide-values";
    this.#clearMessage();
    this.#trainer = new Trainer({
      state: this.state,
      ask: (task) =>
        new Promise((resolve) => {
          this.#onResult = resolve;
          this.#askAgain = () => {
            this.#clearMessage();
            awaitSearch(!this.#halted);
            this.#send({ id: ++this.#asked, task });
          };
          this.#askAgain();
        }),
      draw: (isOpen, hinted) => {
        const { board, exercise, position } = this.state;
        const shown = exercise ? board.position(exercise.moves) : position;
        if (exercise) this.#record();
        this.boardView.drawStones(shown, isOpen);
        this.boardView.drawValues(shown, null, { hinted });
        drawStorage(this.state.store);
      },
      leave: (change) => this.change(change),
    });
    begin(this.#trainer);
  }

  /** Stops an analysis that is under way, or else goes on with it until it ends or the game changes. */
  toggleSearch() {
    const isUnderWay = !this.#analysis.done;
    if (!isUnderWay && !this.#analysis.gaveUp) return;
    this.#analysis = { ...this.#analysis, gaveUp: isUnderWay, done: isUnderWay };
    this.#drawAnalysis();
    if (isUnderWay) this.#send({ id: ++this.#asked });
    else this.#ask(true);
  }

  /** Draws what is stored, which another tab may have changed. */
  drawStored() {
    drawControls(this.state);
    drawLines(this.state, (ply, line) => this.goTo(ply, line));
    drawGames(this.state, (change) => this.change(change));
    drawStorage(this.state.store);
  }

  /** @param {Report} report */
  receive(report) {
    if (!("id" in report) || report.id !== this.#asked) return;
    if (report.kind === "analysis") {
      Object.assign(this.#analysis, report.analysis);
      this.#ending = report.analysis.ending ?? this.#ending;
      this.#drawAnalysis();
    } else if (report.kind === "move") {
      this.#guessed = report.guessed ? [...this.state.place.moves, report.column] : null;
      this.state.play([report.column]);
      this.#record();
      this.#showGame();
    } else if (report.kind === "result") {
      awaitSearch(false);
      this.#onResult(report.result);
    } else {
      this.#fail(report.message, this.#askAgain);
    }
  }

  /**
   * The worker answers no more. Moves can still be made, and the message stays.
   * @param {string} message
   */
  halt(message) {
    this.#halted = message;
    this.#fail(message, () => location.reload());
  }

  /** @type {(message: string, retry: () => void) => void} */
  #fail(message, retry) {
    this.#failed = true;
    awaitSearch(false);
    this.#drawAnalysis();
    this.#trainer?.fail();
    complain(message, { "Try again": retry });
  }

  /** What the user does makes the last message out of date. */
  #clearMessage() {
    if (this.#halted) this.halt(this.#halted);
    else complain("");
  }

  #record() {
    record(this.state, this.#isPaused);
    this.#isPaused = false;
  }

  /** The machine leaves the game alone while the user looks back through it. */
  get #machineMoves() {
    return this.state.machineHasTurn && this.state.atEnd && !this.#isPaused;
  }

  /** The columns that would have held, if the board shows the position before the deciding move. */
  get #advised() {
    const deciding = this.#ending?.deciding;
    return deciding?.ply === this.state.place.at ? deciding.heldBy : [];
  }

  /** Shows the game as it now stands, and asks about it. */
  #showGame() {
    const { state } = this;
    const { moves, at, setup } = state.place;
    this.#trainer = null;
    document.body.classList.remove("training");
    this.#askAgain = () => this.change();
    // The marks of the moves that have not changed still hold.
    /** @type {<T>(byPly: (T | undefined)[] | undefined) => typeof byPly} */
    const kept = (byPly) =>
      byPly?.slice(0, shared(this.#reviewed, moves)).fill(undefined, 0, setup);
    const { review, estimated } = this.#analysis;
    this.#analysis = { review: kept(review), estimated: kept(estimated) };
    if (!isSame(moves, this.#reviewed) || this.#ending?.setup !== setup) this.#ending = null;
    this.#reviewed = moves;
    this.#failed = this.#halted !== "";

    this.boardView.drawStones(state.position, !state.machineHasTurn, at > setup);
    this.drawStored();
    awaitSearch(false);
    this.#drawAnalysis();
    this.#ask(false);
  }

  /** @param {boolean} longer */
  #ask(longer) {
    const { place, settings, showsValues } = this.state;
    const { moves, at, setup } = place;
    const { level, tricky } = settings;
    const strength = this.#machineMoves ? (tricky ? { tricky } : { level }) : null;
    const question = { id: ++this.#asked, moves, at, setup, values: showsValues, longer, strength };
    if (!this.#halted) this.#send(question);
  }

  #drawAnalysis() {
    if (this.#trainer) return;
    const { state } = this;
    const { board, place, position } = state;
    const analysis = state.showsValues ? this.#analysis : null;
    const goTo = (/** @type {number} */ ply) => this.goTo(ply);
    const thinking = this.#machineMoves && !this.#failed;
    document.body.classList.toggle("hide-values", analysis === null);
    drawStatus(position, analysis, {
      misere: board.rules.misere,
      thinking,
      guessed: this.#guessed !== null && isSame(this.#guessed, position.moves ?? []),
      isSetUp: place.at <= place.setup,
    });
    // On other boards a search may go on for long, and a row of its own tells of that.
    const isSolving = board.name === "7x6" && analysis !== null && !analysis.done && !this.#failed;
    awaitSearch(thinking || isSolving);
    element("best").hidden = position.over;
    element("search").hidden = board.name === "7x6";
    this.boardView.drawValues(position, analysis, { advised: this.#advised });
    drawWhy(position, analysis ?? {});
    this.#drawEnding();
    drawMoves(place, analysis, goTo);
    drawCoverage(place, this.#failed ? { ...analysis, done: true } : (analysis ?? {}));
    drawGraph(state, analysis ?? {}, goTo);
    drawLine(place, analysis ?? {}, (columns) => this.change(() => state.play(columns)));
  }

  #drawEnding() {
    const { place, settings } = this.state;
    const own = this.#ending?.mistakes.filter((ply) => SIDES[ply % 2] !== settings.machine) ?? [];
    const starts = own.map((ply) => place.moves.slice(0, ply));
    drawEnding(place, this.#ending, {
      goTo: (ply) => this.goTo(ply),
      explain: (ply) => this.change((state) => state.reveal(ply + 1)),
      play: (column) => this.drop(column),
      retry: starts.length > 0 ? () => this.train((trainer) => trainer.retry(starts)) : null,
    });
  }
}
