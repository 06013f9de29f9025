// All that the page knows, with no DOM: a place in a stored game, the settings, and any exercise.
//
// One rule keeps games from being lost: a line is in the store before the board shows it. Undo, Back
// and a new game only point somewhere else, and nothing but a deletion takes a line away.

/** @import { Board } from "./lib/board.js" */
/** @import { Side } from "./lib/position.js" */
/** @import { Line } from "./lines.js" */
/** @import { Store, StoredGame } from "./store.js" */
import { isSame, shared, startsWith } from "./lines.js";
import { SIDES } from "./sides.js";

/**
 * @typedef {object} Place
 * @property {string | null} game Its name in the store; `null` until it has a move.
 * @property {Line} moves The line that is followed. It is one of the game's, or the start of one.
 * @property {number} at How many of those moves the board shows.
 * @property {number} setup How many at the start only build a position, and were never played.
 */

/**
 * @typedef {object} Settings
 * @property {Side | ""} machine The side that it plays.
 * @property {number} level
 * @property {boolean} tricky Whether it plays that way, in place of its level.
 * @property {boolean | null} values Whether they are shown; with `null`, unless the machine plays.
 */

/**
 * @typedef {object} Exercise
 * @property {"puzzle" | "drill" | "retry"} kind A retry asks for one move, in place of a mistake.
 * @property {Line} start The game up to where it begins.
 * @property {Line} moves The game that the board shows.
 * @property {Side} [side] The user's, in a drill.
 * @property {Line[]} [queue] The starts of the retries that are still to come.
 */

/**
 * What a link, with its entry in the history, says.
 * @typedef {object} View
 * @property {Place} place
 * @property {Line[]} lines The variations that it brings. The main line is first.
 * @property {Settings} settings
 * @property {Exercise | null} exercise
 */

/** @typedef {{from: Place, to: Place}} Switch A change to another game, or a deletion. */

/** @type {Place} */
export const NOWHERE = { game: null, moves: [], at: 0, setup: 0 };
/** @type {Settings} */
export const DEFAULTS = { machine: "", level: 5, tricky: false, values: null };

export class State {
  place = NOWHERE;
  settings = DEFAULTS;
  /** @type {Exercise | null} It has the board, for as long as it is there. */
  exercise = null;
  #table;
  /** @type {Line | null} The line whose values the user has asked to see, though they are hidden. */
  #revealed = null;
  /** @type {Switch[]} */
  #switches = [];
  /** @type {{place: Place, undone?: Switch}[]} Where each undo began. */
  #later = [];

  /**
   * @param {Board} board
   * @param {Store} store
   * @param {string} [table] The address of the table, as the link has it.
   */
  constructor(board, store, table) {
    this.board = board;
    this.store = store;
    this.#table = table;
  }

  /** The game's lines. The main one is first. */
  get lines() {
    const stored = this.#stored.map(({ moves }) => moves);
    // Another tab may have deleted the game.
    return stored.some((line) => startsWith(line, this.place.moves))
      ? stored
      : [...stored, this.place.moves];
  }

  /** The first of those that the place leads into. */
  get line() {
    return this.lines.find((line) => startsWith(line, this.place.moves)) ?? [];
  }

  /** The game's position at the place. */
  get position() {
    return this.board.position(this.place.moves.slice(0, this.place.at));
  }

  get atEnd() {
    return this.place.at === this.place.moves.length;
  }

  get showsValues() {
    const isRevealed = this.#revealed !== null && isSame(this.#revealed, this.place.moves);
    return isRevealed || (this.settings.values ?? this.settings.machine === "");
  }

  get machineHasTurn() {
    const { over, toMove } = this.position;
    return !over && toMove === this.settings.machine;
  }

  /**
   * Goes to what a link says. If that names no game, a stored one that ends as it does is taken.
   * @param {View} view
   */
  show({ place, lines, settings, exercise }) {
    const setupOf = (/** @type {Line} */ line) => Math.min(place.setup, shared(line, place.moves));
    const all = [...lines, place.moves].filter((line) => line.length > 0);
    const game = place.game ?? (all.length > 0 ? this.#gameOf(all[0], setupOf(all[0])) : null);
    // Behind an exercise the game is not shown, and stays deleted if it has been.
    if (game && !exercise) all.forEach((line) => this.#keep(game, line, setupOf(line)));
    Object.assign(this, { place: { ...place, game }, settings, exercise });
    [this.#switches, this.#later] = [[], []];
  }

  /**
   * @param {number} ply Where to go; the nearest end of the line if it is outside.
   * @param {Line} moves The line of this game to follow from now on.
   */
  goTo(ply, moves = this.place.moves) {
    const stored = this.#stored.find((line) => isSame(line.moves, moves));
    const setup = stored?.setup ?? this.place.setup;
    this.#go({ ...this.place, moves, at: Math.max(0, Math.min(ply, moves.length)), setup });
  }

  /**
   * Plays legal moves from the position shown. If the game has them, it is followed. Otherwise they
   * begin a variation.
   * @param {number[]} columns
   */
  play(columns) {
    const { moves, at, setup } = this.place;
    const played = [...moves.slice(0, at), ...columns];
    // Against the machine, a line that was left or taken back is played anew.
    const known = this.settings.machine ? [moves] : [moves, ...this.lines];
    const line = known.find((own) => startsWith(own, played));
    this.#later = [];
    if (!line) {
      this.#go({ ...this.place, moves: played, at: played.length, setup: Math.min(setup, at) });
    } else {
      const hasReply = SIDES[played.length % 2] === this.settings.machine;
      this.goTo(played.length + Number(hasReply), line);
    }
  }

  /**
   * Leaves this game for another: a new one, or a stored one that ends in these moves.
   * @param {Line} moves
   * @param {number} setup
   * @param {string | null} game
   */
  open(moves, setup = 0, game = moves.length > 0 ? this.#gameOf(moves, setup) : null) {
    this.#switchTo({ game, moves, at: moves.length, setup });
  }

  /** @param {Partial<Settings>} changes */
  configure(changes) {
    this.settings = { ...this.settings, ...changes };
    // A machine that is given the move makes it, even in the middle of a line.
    if (changes.machine && this.machineHasTurn) this.#go(this.#cutTo(this.place.at));
  }

  /** Shows or hides the values. Going back to the default lets them follow the machine again. */
  toggleValues() {
    const values = !this.showsValues;
    this.#revealed = null;
    this.configure({ values: values === (this.settings.machine === "") ? null : values });
  }

  /**
   * Goes to a move, and shows the values of this line. Those of the next game stay hidden.
   * @param {number} ply
   */
  reveal(ply) {
    this.goTo(ply);
    this.#revealed = this.place.moves;
  }

  /** Makes the line that is followed the main one. */
  promote() {
    if (this.place.game) this.store.promote(this.place.game, this.line);
  }

  /** Deletes the line that is followed if the game has another, and goes to where it left that. */
  deleteLine() {
    const { line, place } = this;
    const other = this.#stored.find(({ moves }) => !isSame(moves, line));
    if (!place.game || !other) return;
    this.store.delete(place.game, line);
    const { moves, setup } = other;
    // Undo puts the whole line back by showing it.
    this.place = { ...place, moves: line };
    this.#switchTo({ game: place.game, moves, at: shared(line, moves), setup });
  }

  /**
   * @param {StoredGame[]} games
   * @returns {() => void} Puts them back.
   */
  deleteGames(games) {
    const restores = games.map(({ id }) => this.store.delete(id));
    if (games.some(({ id }) => id === this.place.game)) this.place = NOWHERE;
    [this.#switches, this.#later] = [[], []];
    return () => restores.forEach((restore) => restore());
  }

  get canUndo() {
    return this.#switches.length > 0 || this.#lastTurn >= 0;
  }

  /**
   * Takes back the user's last move. If none has been made since a switch of games, it undoes that.
   * While the user looks back, it only steps further back.
   */
  undo() {
    const { place } = this;
    const [last, turn] = [this.#switches.at(-1), this.#lastTurn];
    const isAsLeft = last && (this.atEnd ? turn < last.to.at : place.at === last.to.at);
    if (last && (isAsLeft || turn < 0)) {
      this.#later.push({ place, undone: this.#switches.pop() });
      this.#go(last.from);
    } else if (turn >= 0 && this.atEnd) {
      this.#later.push({ place });
      this.#go(this.#cutTo(turn));
    } else if (turn >= 0) {
      this.goTo(turn);
    }
  }

  get canRedo() {
    return this.#later.length > 0 || !this.atEnd;
  }

  /** Goes to where the last undo began, or else steps forward. */
  redo() {
    const step = this.#later.pop();
    if (!step) return this.goTo(this.place.at + 1);
    if (step.undone) this.#switches.push(step.undone);
    this.#go(step.place);
  }

  /**
   * Stores the moves of a drill as a game.
   * @param {Exercise} drill
   * @param {Line} before Its moves when this was last done.
   */
  keepDrill({ start, moves }, before) {
    this.#keep(this.#gameOf(before, start.length), moves, start.length);
  }

  get #stored() {
    return this.place.game ? this.store.linesOf(this.place.game) : [];
  }

  /** The ply before the user's last move that is shown; negative if there is none. */
  get #lastTurn() {
    const last = this.place.at - 1;
    return SIDES[last % 2] === this.settings.machine ? last - 1 : last;
  }

  /** @type {(at: number) => Place} The place, with its line cut off there. */
  #cutTo(at) {
    const { game, moves, setup } = this.place;
    return { game, moves: moves.slice(0, at), at, setup: Math.min(setup, at) };
  }

  /** @param {Place} to */
  #switchTo(to) {
    const from = this.place;
    if (JSON.stringify(from) !== JSON.stringify(to)) this.#switches.push({ from, to });
    this.#later = [];
    this.#go(to);
  }

  /** @param {Place} place */
  #go(place) {
    const { moves, setup } = place;
    const game = place.game ?? (moves.length > 0 ? this.#gameOf(moves, setup, true) : null);
    if (game && moves.length > 0) this.#keep(game, moves, setup);
    this.place = { ...place, game };
    this.exercise = null;
  }

  /** @type {(game: string, moves: Line, setup: number) => void} */
  #keep(game, moves, setup) {
    const { board } = this;
    const text = board.write(moves);
    this.store.keep(game, { moves, setup, text, board: board.name, table: this.#table });
  }

  /**
   * @param {Line} moves
   * @param {number} setup
   * @param {boolean} isPlain Whether to pass over games that have variations.
   * @returns {string} The name of a stored game that has just this line, or else a new name.
   */
  #gameOf(moves, setup, isPlain = false) {
    const fits = (/** @type {StoredGame} */ { lines }) =>
      (!isPlain || lines.length === 1) &&
      lines.some(
        (line) =>
          line.board === this.board.name && line.setup === setup && isSame(line.moves, moves),
      );
    return this.store.games().find(fits)?.id ?? Math.random().toString(36).slice(2);
  }
}
