// Where a table's bytes come from. The WebAssembly module cannot wait, so it reads a sector at a
// time from a source that either has the sector at hand or can be asked to load it.

/** The unit in which the module reads. */
export const SECTOR = 512;

/**
 * A table whose every byte is at hand, so that a search may probe it freely.
 * @typedef {object} LocalSource
 * @property {true} local
 * @property {string} name What messages call it.
 * @property {number} size
 * @property {(offset: number, into: Uint8Array) => boolean} read
 * @property {() => void} confirm Throws if what was read may not be the table that was opened.
 * @property {() => void} close
 */

/** @typedef {LocalSource | import("./remote.js").RemoteSource} Source */

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 * @returns {LocalSource}
 */
export function memorySource(name, bytes) {
  return {
    local: true,
    name,
    size: bytes.length,
    read(offset, into) {
      into.set(bytes.subarray(offset, offset + into.length));
      return true;
    },
    confirm() {},
    close() {},
  };
}
