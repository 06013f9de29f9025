// The games and the missed positions on this device. It knows no DOM, and is given its storage.
//
// Each line of a game has a key of its own, and a line is removed only once a longer one has been
// written. So two tabs never write over each other's moves, and a write that fails loses nothing.
// What the storage refuses is kept in memory. docs/format.md describes the keys and their values.

/** @import { Line } from "./lines.js" */
import { isSame, startsWith } from "./lines.js";

/**
 * @typedef {object} StoredLine
 * @property {Line} moves
 * @property {string} text The moves as the board writes them.
 * @property {number} setup How many at the start only build a position, and were never played.
 * @property {string} board
 * @property {string} [table] The address of the table that it was played with.
 * @property {number} rank The main line has the lowest.
 * @property {number} time That of its last move, as `Date.now` gives it.
 */

/** @typedef {{id: string, lines: StoredLine[], latest: StoredLine}} StoredGame */
/** @typedef {Pick<Storage, "length" | "key" | "getItem" | "setItem" | "removeItem">} Keeper */

const GAMES = "c4/1/game/";
const MISSED = "c4/1/missed/";

export class Store {
  /** @type {Keeper | null} */
  #storage = null;
  /** @type {Map<string, string>} What the storage has refused. */
  #unsaved = new Map();

  /** @param {() => Keeper | null} open Gives the storage. It may throw, as browsers do that forbid one. */
  constructor(open) {
    try {
      this.#storage = open();
    } catch {
      // `trouble` tells of it.
    }
  }

  /** @returns {"forbidden" | "full" | null} Why some games last only as long as the page. */
  get trouble() {
    if (!this.#storage) return "forbidden";
    if (this.#unsaved.size === 0) return null;
    // Some browsers forbid it by giving it no room.
    return this.#storage.length === 0 ? "forbidden" : "full";
  }

  /** @returns {StoredGame[]} The one that was played last comes first. */
  games() {
    const ids = new Map();
    for (const [key, line] of this.#lines("")) {
      const id = key.slice(GAMES.length, key.lastIndexOf("/"));
      ids.set(id, [...(ids.get(id) ?? []), line]);
    }
    const games = [...ids].map(([id, all]) => {
      const lines = leaves(all);
      return { id, lines, latest: lines.reduce((a, b) => (b.time >= a.time ? b : a)) };
    });
    return games.sort((a, b) => b.latest.time - a.latest.time);
  }

  /**
   * @param {string} id
   * @returns {StoredLine[]} The main line is first, and none is the start of another.
   */
  linesOf(id) {
    return leaves([...this.#lines(`${id}/`).values()]);
  }

  /**
   * Adds a line to a game, unless that has it already.
   * @param {string} id
   * @param {Omit<StoredLine, "rank" | "time">} line
   */
  keep(id, line) {
    const known = [...this.#lines(`${id}/`).values()];
    if (known.some(({ moves }) => startsWith(moves, line.moves))) return;
    const shorter = known.filter(({ moves }) => startsWith(line.moves, moves));
    const ranks = (/** @type {StoredLine[]} */ lines) => lines.map(({ rank }) => rank);
    const rank = Math.min(...ranks(shorter), Math.max(-1, ...ranks(known)) + 1);
    const isSaved = this.#putLine(id, { ...line, rank, time: Date.now() });
    for (const { moves } of shorter) {
      if (isSaved) this.#remove(keyOf(id, moves));
      else this.#unsaved.delete(keyOf(id, moves));
    }
  }

  /** @type {(id: string, moves: Line) => void} Makes a line the main one. */
  promote(id, moves) {
    const lines = this.linesOf(id);
    const line = lines.find((own) => isSame(own.moves, moves));
    if (line) this.#putLine(id, { ...line, rank: lines[0].rank - 1 });
  }

  /**
   * @param {string} id
   * @param {Line} [moves] One of its lines; by default the whole game goes.
   * @returns {() => void} Puts back what has been deleted.
   */
  delete(id, moves) {
    const gone = [...this.#lines(`${id}/`)].filter(
      ([, line]) => !moves || startsWith(moves, line.moves),
    );
    for (const [key] of gone) this.#remove(key);
    // There may be room now.
    for (const [key, value] of [...this.#unsaved]) this.#put(key, value);
    return () => gone.forEach(([, line]) => this.#putLine(id, line));
  }

  /**
   * @param {string} board
   * @returns {Line[]} The games that lead to the missed positions. The oldest miss is first.
   */
  missed(board) {
    const all = [...this.#read(`${MISSED}${board}/`).values()];
    return all.sort((a, b) => a.time - b.time).map(({ moves }) => moves);
  }

  /** @type {(board: string, moves: Line, isMissed: boolean) => void} */
  setMissed(board, moves, isMissed) {
    const key = `${MISSED}${board}/${moves}`;
    if (isMissed) this.#put(key, JSON.stringify({ time: Date.now() }));
    else this.#remove(key);
  }

  /** @type {(start: string) => Map<string, StoredLine>} */
  #lines(start) {
    return this.#read(GAMES + start);
  }

  /** @type {(start: string) => Map<string, any>} The values of the keys that begin so, with their moves. */
  #read(start) {
    const storage = this.#storage;
    const keys = Array.from({ length: storage?.length ?? 0 }, (_, at) => storage?.key(at) ?? "");
    const found = new Map();
    for (const key of [...keys, ...this.#unsaved.keys()].filter((own) => own.startsWith(start))) {
      const moves = key.slice(key.lastIndexOf("/") + 1).match(/\d+/g) ?? [];
      try {
        const value = JSON.parse(this.#unsaved.get(key) ?? storage?.getItem(key) ?? "");
        if (Number.isFinite(value.time)) found.set(key, { ...value, moves: moves.map(Number) });
      } catch {
        // Another tab has just removed it, or it is not of this page. It is left alone.
      }
    }
    return found;
  }

  /** @type {(id: string, line: StoredLine) => boolean} */
  #putLine(id, { moves, ...value }) {
    return this.#put(keyOf(id, moves), JSON.stringify(value));
  }

  /** @type {(key: string, value: string) => boolean} Whether the storage took it. */
  #put(key, value) {
    this.#unsaved.set(key, value);
    try {
      this.#storage?.setItem(key, value);
    } catch {
      return false;
    }
    return this.#storage !== null && this.#unsaved.delete(key);
  }

  /** @param {string} key */
  #remove(key) {
    this.#unsaved.delete(key);
    this.#storage?.removeItem(key);
  }
}

/** @type {(id: string, moves: Line) => string} */
function keyOf(id, moves) {
  return `${GAMES}${id}/${moves}`;
}

/** @type {(lines: StoredLine[]) => StoredLine[]} Those that no other goes on from, by rank. */
function leaves(lines) {
  const isLeaf = (/** @type {StoredLine} */ line) =>
    !lines.some((other) => other !== line && startsWith(other.moves, line.moves));
  return lines.filter(isLeaf).sort((a, b) => a.rank - b.rank || a.time - b.time);
}

/**
 * @param {StoredGame[]} games
 * @returns {string} Each line as a game with tags, which `c4-cli review` reads.
 */
export function exported(games) {
  const records = games.flatMap(({ lines }, game) =>
    lines.map(({ board, time, setup, text }, line) => {
      const tags = {
        Board: board,
        Date: new Date(time).toISOString().slice(0, 10).replaceAll("-", "."),
        Round: `${game + 1}.${line + 1}`,
        ...(setup > 0 && { Remark: `The first ${setup} moves only set up the position` }),
      };
      const head = Object.entries(tags).map(([name, value]) => `[${name} "${value}"]\n`);
      return `${head.join("")}\n${text}\n`;
    }),
  );
  return records.join("\n");
}
