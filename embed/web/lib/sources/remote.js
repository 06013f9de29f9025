// The sectors of a table that have been fetched so far.

import { SECTOR } from "./source.js";

/** The sectors that are kept from one question to the next: 32 MiB. */
const KEPT_SECTORS = 65536;

export class RemoteSource {
  local = /** @type {const} */ (false);
  /** @type {Map<number, Uint8Array>} By offset. */
  #sectors = new Map();
  /** @type {Map<number, Promise<void>>} The request that will bring the sector at each offset. */
  #coming = new Map();
  #fetchRange;
  #onForget;

  /**
   * @param {string} name What messages call it.
   * @param {number} size
   * @param {Uint8Array} head The first sectors.
   * @param {(start: number, end: number) => Promise<Uint8Array>} fetchRange
   * @param {() => void} [onForget] Drops whatever `fetchRange` keeps.
   */
  constructor(name, size, head, fetchRange, onForget) {
    this.#onForget = onForget;
    this.name = name;
    this.size = size;
    this.#fetchRange = fetchRange;
    this.#keep(0, head);
  }

  /**
   * @param {number} offset That of a sector.
   * @param {Uint8Array} into
   * @returns {boolean} Whether the sector is here.
   */
  read(offset, into) {
    const sector = this.#sectors.get(offset);
    if (sector) into.set(sector);
    return sector !== undefined;
  }

  /**
   * Fetches sectors, with one request for each run of them that is not on its way already.
   * @param {Iterable<number>} offsets
   */
  async load(offsets) {
    const wanted = [...offsets].filter((offset) => !this.#sectors.has(offset));
    const fresh = wanted.filter((offset) => !this.#coming.has(offset)).sort((a, b) => a - b);
    let first = 0;
    for (let next = 1; next <= fresh.length; next++) {
      if (fresh[next] !== fresh[next - 1] + SECTOR) {
        this.#request(fresh.slice(first, next));
        first = next;
      }
    }
    const requests = new Set(wanted.map((offset) => this.#coming.get(offset)));
    // If one fails, so may the others, and the next try must not share those.
    await Promise.allSettled(requests);
    await Promise.all(requests);
  }

  /** Forgets everything if too much is kept. */
  trim() {
    if (this.#sectors.size > KEPT_SECTORS) this.forget();
  }

  /** Forgets everything, so that bytes which were spoilt on the way are fetched again. */
  forget() {
    this.#sectors.clear();
    this.#onForget?.();
  }

  close() {
    this.forget();
  }

  /** @param {number[]} run The offsets of neighbouring sectors. */
  #request(run) {
    const start = run[0];
    const end = Math.min(start + run.length * SECTOR, this.size);
    const request = this.#fetchRange(start, end)
      .then((bytes) => this.#keep(start, bytes))
      .finally(() => run.forEach((offset) => this.#coming.delete(offset)));
    run.forEach((offset) => this.#coming.set(offset, request));
  }

  /**
   * @param {number} start
   * @param {Uint8Array} bytes
   */
  #keep(start, bytes) {
    for (let at = 0; at < bytes.length; at += SECTOR) {
      this.#sectors.set(start + at, bytes.subarray(at, at + SECTOR));
    }
  }
}
