// The tables of a solver, as the WebAssembly module reads them.
//
// The module cannot wait for the network. A sector that is not here reads as zeros and is noted as
// missing, and the result of that call is thrown away. Since a probe starts by testing a whole
// block, one call notes all of the block's sectors and their checksums, which are fetched together.

/** @import { Limits } from "./limits.js" */
/** @import { Source } from "./sources/source.js" */
/** @import { Host } from "./wasm.js" */
import { C4Error } from "./error.js";
import { outOfTime } from "./limits.js";
import { LONGEST_TIMER } from "./load.js";
import { SECTOR } from "./sources/source.js";
import { Wasm } from "./wasm.js";
import { Weights } from "./weights.js";

export class Tables {
  /** @type {Wasm} */
  wasm = /** @type {never} */ (undefined);
  /** @type {Weights} */
  weights = /** @type {never} */ (undefined);
  /** @type {Source[]} */
  #sources = [];
  /** @type {Set<number>[]} For each source, the sectors that the current call has missed. */
  #missing = [];
  /** The table that was read last, and so the one at fault if a call fails. */
  #last = 0;
  /** @type {unknown} What a read has thrown. It must not unwind through the module. */
  #thrown;
  #closed = false;
  /** Sets of tables, with a bit for each. Those that are `exact` have nothing but scores. */
  sets = { all: 0, local: 0, exact: 0, opening: 0 };

  /**
   * @param {object} module `c4.wasm`, compiled.
   * @param {(isRetry: boolean) => Promise<Uint8Array>} readWeights
   */
  static async start(module, readWeights) {
    const tables = new Tables();
    tables.wasm = await Wasm.start(module, tables);
    tables.weights = new Weights(tables.wasm, readWeights);
    return tables;
  }

  /**
   * @param {Source} source
   * @param {boolean} isOpening
   * @returns {Promise<string>} The name of its board.
   */
  async add(source, isOpening) {
    const table = this.#sources.push(source) - 1;
    this.#last = table;
    const { board, exact } = await this.ask(() => this.wasm.call("table", table), {});
    this.sets.all |= 1 << table;
    this.sets.local |= Number(source.local) << table;
    this.sets.exact |= Number(exact) << table;
    this.sets.opening |= Number(isOpening) << table;
    return board;
  }

  /**
   * The set that the search for a move may use. A score ends a search where it is found, so tables of
   * scores are probed seldom even if they are on a host. Still, only the opening table's blocks are
   * small enough to fetch at once.
   * @param {boolean} isFirstSlice
   */
  forMoves(isFirstSlice) {
    const { local, opening, exact } = this.sets;
    return local | opening | (isFirstSlice ? 0 : exact);
  }

  /**
   * Makes a call again and again, fetching what it misses, until it has all that it needs.
   * @param {() => any} call
   * @param {Limits} limits They end the wait, but not the fetch.
   * @param {(bytes: number) => number | null | undefined} [instead] May give the reply without those
   *   bytes.
   */
  async ask(call, limits, instead) {
    for (const source of this.#sources) if (!source.local) source.trim();
    for (;;) {
      limits.signal?.throwIfAborted();
      const reply = this.askNow(call);
      if (reply !== undefined) return reply;
      const missing = this.#missing;
      const shortcut = instead?.(SECTOR * missing.reduce((sum, { size }) => sum + size, 0));
      if (typeof shortcut === "number") return shortcut;
      const loads = this.#sources.map((source, n) => source.local || source.load(missing[n]));
      await within(Promise.all(loads), limits);
    }
  }

  /**
   * @param {() => any} call
   * @returns {any} Its reply, or `undefined` if bytes are missing.
   */
  askNow(call) {
    this.assertOpen();
    this.#missing = this.#sources.map(() => new Set());
    this.#thrown = undefined;
    let reply, failure;
    try {
      reply = call();
    } catch (error) {
      failure = error;
    }
    if (this.#thrown) throw this.#thrown;
    for (const source of this.#sources) if (source.local) source.confirm();
    if (this.#missing.some(({ size }) => size > 0)) return undefined;
    if (!failure) return reply;
    if (!(failure instanceof C4Error && failure.code === "damaged")) throw failure;
    const source = this.#sources[this.#last];
    if (!source.local) source.forget();
    throw new C4Error("damaged", `${source.name}: ${failure.message}.`);
  }

  assertOpen() {
    if (this.#closed) throw new C4Error("closed", "The solver is closed. Open another.");
  }

  close() {
    this.#closed = true;
    for (const source of this.#sources.splice(0)) source.close();
  }

  /** @param {number} table */
  size(table) {
    this.#last = table;
    return this.#sources[table].size;
  }

  /** @type {Host["read"]} */
  read(table, offset, into) {
    this.#last = table;
    try {
      if (!this.#sources[table].read(offset, into)) {
        this.#missing[table].add(offset);
        into.fill(0);
      }
      return true;
    } catch (error) {
      this.#thrown = error;
      return false;
    }
  }
}

/**
 * Waits for a promise, but no longer than the limits allow. Other questions may share the work.
 * @param {Promise<unknown>} promise
 * @param {Limits} limits
 */
export function within(promise, { signal, deadline = Infinity }) {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    const left = deadline - performance.now();
    const timer = left < LONGEST_TIMER ? setTimeout(() => reject(outOfTime()), left) : undefined;
    if (left <= 0) reject(outOfTime());
    signal?.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    });
  });
}
