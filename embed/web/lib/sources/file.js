// A table in a file, for Node.js. It is read in place, whatever its size.

/** @import { LocalSource } from "./source.js" */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { C4Error } from "../error.js";

/**
 * @param {string | URL} path
 * @returns {LocalSource}
 */
export function fileSource(path) {
  const name = typeof path === "string" ? path : fileURLToPath(path);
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
  return {
    local: true,
    name,
    size,
    read(offset, into) {
      // Every question starts with the header, which is the time to notice a file written over.
      const rewritten = offset === 0 && fstatSync(file).mtimeMs !== mtimeMs;
      if (rewritten || attempt(() => readSync(file, into, 0, into.length, offset)) < into.length) {
        throw new C4Error("changed", `${name} has changed since it was opened. Open it again.`);
      }
      return true;
    },
    close: () => closeSync(file),
  };
}
