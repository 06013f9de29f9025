// A table on a static host: read by ranges, or downloaded whole if the host has none.

/** @import { Piece } from "./pieces.js" */
/** @import { Source } from "./source.js" */
import { C4Error } from "../error.js";
import { HttpFile } from "./http-file.js";
import { checkSize, readList } from "./pieces.js";
import { RemoteSource } from "./remote.js";
import { SECTOR, memorySource } from "./source.js";

/** No table's header is longer. */
const HEAD_BYTES = 4096;
/** About the most bytes of whole pieces that are kept. */
const KEPT_BYTES = 128 << 20;

/**
 * @typedef {object} HttpOptions
 * @property {boolean} [sameOrigin] In a browser: refuse any other origin, also after a redirect.
 * @property {number} [timeout] The milliseconds that a host may stay silent; 30,000 by default.
 * @property {number} [maxDownload] The most bytes to download from a host without ranges; 64 MiB
 *   by default.
 * @property {boolean} [reload] Whether such a download passes by the browser's cache.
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
  const head = await file.rangeOrWhole(0, HEAD_BYTES, true);
  const bytes = head instanceof Uint8Array ? head : head.bytes;
  const list = readList(file.name, bytes);
  if (list) return piecesSource(file, list);
  if (head instanceof Uint8Array) return memorySource(file.name, bytes);

  let { version } = head;
  return new RemoteSource(file.name, head.size, head.bytes, async (start, end) => {
    const part = await file.range(start, end);
    if (part === null) throw file.failure("the host no longer serves ranges");
    if (part.size !== head.size) throw file.changed();
    // Before format 4, a block of another table passes its checksum. Mirrors may differ in their
    // versions of one file, so the first sector decides: it has the board, the identity and the plies.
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

/**
 * The names of pieces depend on their contents, so none is ever replaced.
 * @param {HttpFile} file The list.
 * @param {NonNullable<ReturnType<typeof readList>>} list
 * @returns {Promise<Source>}
 */
async function piecesSource(file, { size, pieceAt }) {
  /** @type {Map<string, Promise<Uint8Array>>} Whole pieces, if the host has no ranges. */
  const downloads = new Map();

  /** @type {(piece: Piece, start: number, end: number) => Promise<Uint8Array>} */
  async function within(piece, start, end) {
    const own = file.beside(piece.name);
    const found = downloads.size === 0 ? await own.rangeOrWhole(start, end, false) : null;
    if (found && !(found instanceof Uint8Array)) {
      checkSize(piece, found.size);
      return found.bytes;
    }
    const download = Promise.resolve(found ?? downloads.get(piece.name) ?? own.whole(false));
    // The piece that was used longest ago makes room.
    downloads.delete(piece.name);
    if (downloads.size * piece.size >= KEPT_BYTES) downloads.delete([...downloads.keys()][0]);
    downloads.set(piece.name, download);
    try {
      checkSize(piece, (await download).length);
    } catch (error) {
      downloads.delete(piece.name);
      throw error;
    }
    return (await download).subarray(start, end);
  }

  /** @type {(start: number, end: number) => Promise<Uint8Array>} */
  async function fetchRange(start, end) {
    const bytes = new Uint8Array(end - start);
    for (let at = start; at < end;) {
      const piece = pieceAt(at);
      const part = await within(piece, at - piece.start, Math.min(end - piece.start, piece.size));
      bytes.set(part, at - start);
      at += part.length;
    }
    return bytes;
  }

  const head = await fetchRange(0, Math.min(HEAD_BYTES, size));
  return new RemoteSource(file.name, size, head, fetchRange, () => downloads.clear());
}
