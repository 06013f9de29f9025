// One file on a static host: its ranges, or all of it.

/** @import { HttpOptions } from "./http.js" */
import { C4Error } from "../error.js";
import { LONGEST_TIMER } from "../load.js";
import { patiently } from "../patience.js";

export class HttpFile {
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

  /** @param {string} name That of a file in the same folder. */
  beside(name) {
    return new HttpFile(new URL(name, this.#url), this.#options);
  }

  /**
   * @param {number} start
   * @param {number} end It may lie past the end of the file.
   * @returns {Promise<{bytes: Uint8Array, size: number, version: string | null} | null>} The bytes,
   *   with the size and version of the file; `null` if the host ignores the range, or cuts it from
   *   the compressed file.
   */
  range(start, end) {
    // Browsers queue the requests for one cached address, and may piece two versions together.
    /** @type {RequestInit} */
    const init = { headers: { range: `bytes=${start}-${end - 1}` }, cache: "no-store" };
    return this.#request(init, async ({ status, headers }, body) => {
      const isCompressed = (headers.get("content-encoding") ?? "identity") !== "identity";
      if (status === 200 || (status === 206 && isCompressed)) return null;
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

  /**
   * A range, or the whole file if the host has no ranges that can be used.
   * @param {number} start
   * @param {number} end
   * @param {boolean} reports Whether `onProgress` is told of such a download.
   */
  async rangeOrWhole(start, end, reports) {
    let part;
    try {
      part = await this.range(start, end);
    } catch (error) {
      // To a script, a range that the browser cannot unzip looks like a broken connection.
      const isBroken = /** @type {Error} */ (error).cause instanceof TypeError;
      const whole = isBroken && (await this.whole(reports, true).catch(() => null));
      if (!whole) throw error;
      return whole;
    }
    return part ?? this.whole(reports);
  }

  /**
   * @param {boolean} reports Whether `onProgress` is told.
   * @param {boolean} onlyCompressed Whether to refuse a file that the host does not compress.
   * @returns {Promise<Uint8Array>}
   */
  whole(reports, onlyCompressed = false) {
    const { maxDownload = 64 << 20, onProgress, reload } = this.#options;
    return this.#request(
      { cache: reload ? "reload" : "no-cache" },
      async ({ status, headers }, body) => {
        if (status !== 200) throw this.failure(`the host answered with status ${status}`);
        if (onlyCompressed && !headers.has("content-encoding"))
          throw this.failure("it is not compressed");
        // The length of a compressed answer is not that of the file.
        const length = headers.has("content-encoding") ? null : headers.get("content-length");
        const total = length === null ? null : Number(length);
        /** @param {number} loaded */
        const report = (loaded) => {
          if (Math.max(loaded, total ?? 0) > maxDownload) throw this.#tooLarge(maxDownload);
          if (reports) onProgress?.({ name: this.name, loaded, total });
        };
        report(0);
        return body(report);
      },
    );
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
        `download whole (over ${Math.floor(limit / 1e6)} MB). Use a host that serves ranges, or split it.`,
    );
  }

  /**
   * Makes one request, again if the host asks for patience, and drops whatever `receive` leaves unread.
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
      const mode = sameOrigin ? "same-origin" : "cors";
      const ask = () => {
        restartTimer();
        return fetch(this.#url, { ...init, mode, signal: connection.signal });
      };
      const response = await patiently(ask, timeout, () => clearTimeout(timer));
      if (response.status === 429) {
        throw this.failure("the host limits requests (status 429); wait a little");
      }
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
