// A table on a static host: read by ranges, or downloaded whole if the host has none.

/** @import { Source } from "./source.js" */
import { C4Error } from "../error.js";
import { RemoteSource } from "./remote.js";
import { SECTOR, memorySource } from "./source.js";

/** No table's header is longer. */
const HEAD_BYTES = 4096;
/** In milliseconds. A longer timer would go off at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * @typedef {object} HttpOptions
 * @property {boolean} [sameOrigin] In a browser: refuse any other origin, also after a redirect.
 * @property {number} [timeout] The milliseconds that a host may stay silent; 30,000 by default.
 * @property {number} [maxDownload] The most bytes to download from a host without ranges; 64 MiB
 *   by default.
 * @property {(progress: Progress) => void} [onProgress] Told how such a download goes.
 */

/**
 * @typedef {object} Progress
 * @property {string} name The table.
 * @property {number} loaded Bytes so far.
 * @property {number | null} total Bytes in all, if the host says.
 */

/**
 * @param {string | URL} address In a browser it may be relative.
 * @param {HttpOptions} options
 * @returns {Promise<Source>}
 */
export async function httpSource(address, options) {
  if (!URL.canParse(address, globalThis.location?.href)) {
    throw new C4Error("input", `${address} is no valid address.`);
  }
  const file = new HttpFile(new URL(address, globalThis.location?.href), options);
  const head = await file.range(0, HEAD_BYTES);
  if (head === null) return memorySource(file.name, await file.whole());

  let { version } = head;
  return new RemoteSource(file.name, head.size, head.bytes, async (start, end) => {
    const part = await file.range(start, end);
    if (part === null) throw file.failure("the host no longer serves ranges");
    if (part.size !== head.size) throw file.changed();
    // A block of another table passes its own checksum. Mirrors may differ in their versions of one
    // file, so the first sector decides: it has the board, and where the plies are and what they hold.
    if (part.version === null || part.version !== version) {
      const now = await file.range(0, SECTOR);
      if (now?.size !== head.size || now.bytes.some((byte, at) => byte !== head.bytes[at])) {
        throw file.changed();
      }
      version = now.version;
    }
    return part.bytes;
  });
}

class HttpFile {
  #url;
  #options;

  /**
   * @param {URL} url
   * @param {HttpOptions} options
   */
  constructor(url, options) {
    this.#url = url;
    this.#options = options;
    this.name = url.pathname.split("/").pop() || url.href;
  }

  /**
   * @param {number} start
   * @param {number} end It may lie past the end of the file.
   * @returns {Promise<{bytes: Uint8Array, size: number, version: string | null} | null>} The bytes,
   *   with the size and version of the file; `null` if the host ignores the range.
   */
  range(start, end) {
    // Browsers queue the requests for one cached address, and may piece two versions together.
    /** @type {RequestInit} */
    const init = { headers: { range: `bytes=${start}-${end - 1}` }, cache: "no-store" };
    return this.#request(init, async ({ status, headers }, body) => {
      if (status === 200) return null;
      if (status === 416) return { bytes: new Uint8Array(), size: 0, version: null };
      if (status !== 206) throw this.failure(`the host answered with status ${status}`);
      const stated = /^bytes (\d+)-(\d+)\/(\d+)$/.exec(headers.get("content-range") ?? "");
      if (!stated) throw this.failure("the answer has no Content-Range that gives the file's size");
      const [first, last, size] = stated.slice(1).map(Number);
      if (first !== start || last + 1 !== Math.min(end, size)) {
        throw this.failure("the host sent another range than was asked for");
      }
      const length = last + 1 - first;
      const bytes = await body((loaded) => {
        if (loaded > length) throw this.failure("the host sent more than was asked for");
      });
      if (bytes.length < length) throw this.failure("the answer was cut short");
      return { bytes, size, version: headers.get("etag") ?? headers.get("last-modified") };
    });
  }

  /** @returns {Promise<Uint8Array>} */
  whole() {
    const { maxDownload = 64 << 20, onProgress } = this.#options;
    return this.#request({ cache: "no-cache" }, async ({ status, headers }, body) => {
      if (status !== 200) throw this.failure(`the host answered with status ${status}`);
      // The length of a compressed answer is not that of the file.
      const length = headers.has("content-encoding") ? null : headers.get("content-length");
      const total = length === null ? null : Number(length);
      /** @param {number} loaded */
      const report = (loaded) => {
        if (Math.max(loaded, total ?? 0) > maxDownload) throw this.#tooLarge(maxDownload);
        onProgress?.({ name: this.name, loaded, total });
      };
      report(0);
      return body(report);
    });
  }

  /**
   * @param {string} reason
   * @param {unknown} [cause]
   */
  failure(reason, cause) {
    return new C4Error("read", `Could not load ${this.name}: ${reason}.`, { cause });
  }

  changed() {
    return new C4Error("changed", `${this.name} was replaced on its host. Load it again.`);
  }

  /** @param {number} limit */
  #tooLarge(limit) {
    return new C4Error(
      "no-ranges",
      `The host of ${this.name} does not serve byte ranges, and the table is too large to ` +
        `download whole (over ${Math.floor(limit / 1e6)} MB). Use a host that serves ranges.`,
    );
  }

  /**
   * Makes one request, and drops whatever `receive` leaves unread.
   * @template T
   * @param {RequestInit} init
   * @param {(response: Response, body: (onLoaded: (loaded: number) => void) => Promise<Uint8Array>)
   *   => Promise<T>} receive
   * @returns {Promise<T>}
   */
  async #request(init, receive) {
    const { sameOrigin = false, timeout = 30_000 } = this.#options;
    const connection = new AbortController();
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let timer;
    const restartTimer = () => {
      clearTimeout(timer);
      timer = setTimeout(() => connection.abort(), Math.min(timeout, LONGEST_TIMER));
    };
    try {
      restartTimer();
      const mode = sameOrigin ? "same-origin" : "cors";
      const response = await fetch(this.#url, { ...init, mode, signal: connection.signal });
      return await receive(response, (onLoaded) =>
        readBody(response, (loaded) => {
          restartTimer();
          onLoaded(loaded);
        }),
      );
    } catch (error) {
      if (error instanceof C4Error) throw error;
      if (connection.signal.aborted) throw this.failure("the host stopped answering", error);
      // A browser does not tell a refused redirect from a broken connection.
      const redirect = sameOrigin ? ", or it redirects to another site" : "";
      throw this.failure(`the connection failed${redirect}`, error);
    } finally {
      clearTimeout(timer);
      connection.abort();
    }
  }
}

/**
 * @param {Response} response
 * @param {(loaded: number) => void} onLoaded Called after each piece; it may throw to stop.
 * @returns {Promise<Uint8Array>}
 */
async function readBody(response, onLoaded) {
  const reader = response.body?.getReader();
  const pieces = [];
  let loaded = 0;
  for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
    pieces.push({ at: loaded, bytes: piece.value });
    loaded += piece.value.length;
    onLoaded(loaded);
  }
  const whole = new Uint8Array(loaded);
  for (const { at, bytes } of pieces) whole.set(bytes, at);
  return whole;
}
