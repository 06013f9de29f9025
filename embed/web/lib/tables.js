// The tables of a solver, as the WebAssembly module reads them.
//
// The module cannot wait for the network. A sector that is not here reads as zeros and is noted as
// missing, and the result of that call is thrown away. Since a probe starts by testing a whole
// block, one call notes all of the block's sectors and their checksums, which are fetched together.

/** @import { Source } from "./sources/source.js" */
/** @import { Exports, Host } from "./wasm.js" */
import { C4Error } from "./error.js";
import { SECTOR } from "./sources/source.js";
import { Failure, Wasm } from "./wasm.js";

export class Tables {
  /** @type {Wasm} */
  wasm = /** @type {never} */ (undefined);
  /** @type {Source[]} */
  #sources = [];
  /** @type {Set<number>[]} For each source, the sectors that the current call has missed. */
  #missing = [];
  /** The table that was read last, and so the one at fault if a call fails. */
  #last = 0;
  /** @type {unknown} What a read has thrown. It must not unwind through the module. */
  #thrown;
  #closed = false;
  /** Sets of tables, with a bit for each: all, those at hand, and those with nothing but scores. */
  sets = { all: 0, local: 0, exact: 0 };

  /** @param {object} module `c4.wasm`, compiled. */
  static async start(module) {
    const tables = new Tables();
    tables.wasm = await Wasm.start(module, tables);
    return tables;
  }

  get count() {
    return this.#sources.length;
  }

  /**
   * @param {Source} source
   * @returns {Promise<number>} Its board's number.
   */
  async add(source) {
    const table = this.#sources.push(source) - 1;
    this.#last = table;
    const board = await this.ask((wasm) => wasm.table_board(table));
    this.sets.exact |= (await this.ask((wasm) => wasm.is_exact(table))) << table;
    this.sets.local |= Number(source.local) << table;
    this.sets.all |= 1 << table;
    return board;
  }

  /**
   * Makes a call again and again, fetching what it misses, until it has all that it needs.
   * @param {(exports: Exports) => number} call
   * @param {AbortSignal} [signal]
   * @param {(bytes: number) => number | null} [instead] May give the result without those bytes.
   * @returns {Promise<number>} The result, `Failure.BUDGET` or `Failure.NOT_STORED`.
   */
  async ask(call, signal, instead) {
    for (const source of this.#sources) if (!source.local) source.trim();
    for (;;) {
      signal?.throwIfAborted();
      const result = this.askNow(call);
      if (result !== null) return result;
      const missing = this.#missing;
      const shortcut = instead?.(SECTOR * missing.reduce((sum, { size }) => sum + size, 0));
      if (typeof shortcut === "number") return shortcut;
      const loads = this.#sources.map((source, n) => source.local || source.load(missing[n]));
      await unlessAborted(Promise.all(loads), signal);
    }
  }

  /**
   * @param {(exports: Exports) => number} call
   * @returns {number | null} As `ask`, but `null` if bytes are missing.
   */
  askNow(call) {
    this.assertOpen();
    this.#missing = this.#sources.map(() => new Set());
    this.#thrown = undefined;
    const result = this.wasm.attempt(call);
    if (this.#thrown) throw this.#thrown;
    for (const source of this.#sources) if (source.local) source.confirm();
    if (this.#missing.some(({ size }) => size > 0)) return null;
    if (result === Failure.INPUT) throw new C4Error("input", this.wasm.text);
    if (result !== Failure.TABLE) return result;
    const source = this.#sources[this.#last];
    if (!source.local) source.forget();
    throw new C4Error("damaged", `${source.name}: ${this.wasm.text}.`);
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
 * Waits for a promise, but no longer than `signal` allows. Other questions may share the work.
 * @param {Promise<unknown>} promise
 * @param {AbortSignal} [signal]
 */
function unlessAborted(promise, signal) {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
