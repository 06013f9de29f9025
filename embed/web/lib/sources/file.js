// A table in a file, for Node.js. It is read in place, whatever its size.

/** @import { LocalSource } from "./source.js" */
import { closeSync, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { C4Error } from "../error.js";
import { LIST_BYTES, checkSize, readList } from "./pieces.js";

/** The most pieces of a table that are open at a time. */
const MOST_OPEN = 64;

/**
 * @param {string | URL} path
 * @returns {LocalSource}
 */
export function fileSource(path) {
  const name = typeof path === "string" ? path : fileURLToPath(path);
  const file = oneFile(name);
  const head = new Uint8Array(Math.min(LIST_BYTES, file.size));
  let list;
  try {
    file.read(0, head);
    list = readList(name, head);
  } catch (error) {
    file.close();
    throw error;
  }
  if (!list) return file;
  file.close();

  const { size, pieceAt } = list;
  const folder = dirname(realpathSync(name));
  /** @type {Map<string, LocalSource>} */
  const open = new Map();
  const confirm = () => open.forEach((piece) => piece.confirm());
  const close = () => {
    open.forEach((piece) => piece.close());
    open.clear();
  };
  /** @type {LocalSource["read"]} No sector lies in two pieces. */
  const read = (offset, into) => {
    const piece = pieceAt(offset);
    if (!open.has(piece.name) && open.size === MOST_OPEN) {
      confirm();
      close();
    }
    const own = open.get(piece.name) ?? oneFile(join(folder, piece.name));
    open.set(piece.name, own);
    checkSize(piece, own.size);
    return own.read(offset - piece.start, into);
  };
  return { local: true, name, size, read, confirm, close };
}

/**
 * @param {string} name
 * @returns {LocalSource}
 */
function oneFile(name) {
  /**
   * @template T
   * @param {() => T} action
   */
  function attempt(action) {
    try {
      return action();
    } catch (cause) {
      const reason = /** @type {Error} */ (cause).message;
      throw new C4Error("read", `Could not read ${name}: ${reason}.`, { cause });
    }
  }

  const file = attempt(() => openSync(name, "r"));
  const { size, mtimeMs } = fstatSync(file);
  const changed = () =>
    new C4Error("changed", `${name} has changed since it was opened. Open it again.`);
  let unconfirmed = false;
  return {
    local: true,
    name,
    size,
    read(offset, into) {
      unconfirmed = true;
      const count = attempt(() => readSync(file, into, 0, into.length, offset));
      if (count < into.length) throw changed();
      return true;
    },
    confirm() {
      if (unconfirmed && fstatSync(file).mtimeMs !== mtimeMs) throw changed();
      unconfirmed = false;
    },
    close: () => closeSync(file),
  };
}
