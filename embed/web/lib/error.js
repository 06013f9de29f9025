// The error that every call of the package fails with.

/**
 * What went wrong:
 * - `input`: a position, a column or an option is not valid;
 * - `game-over`: the question needs a game that goes on;
 * - `budget`: the search used up its nodes;
 * - `time`: the search ran out of time;
 * - `read`: a request or a read failed, and asking again may succeed;
 * - `no-ranges`: the host sends only whole files, and the table is too large for that;
 * - `changed`: the table was replaced after it was opened;
 * - `damaged`: the table is cut off, fails a checksum, or is none that this release reads;
 * - `closed`: the solver was closed.
 *
 * Later releases may add codes.
 * @typedef {"input" | "game-over" | "budget" | "time" | "read" | "no-ranges" | "changed" | "damaged"
 *   | "closed"} ErrorCode
 */

/** The error of every call. The message is for people, and the code for programs. */
export class C4Error extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {{cause?: unknown, option?: string}} [options]
   */
  constructor(code, message, options) {
    super(message, options);
    this.name = "C4Error";
    this.code = code;
    /** For a text that is refused: the option of `position` under which it may be right. */
    this.option = options?.option;
  }
}

/**
 * @template T
 * @param {Promise<T>} answer
 * @param {ErrorCode} code
 * @returns {Promise<T | null>} `null` if it fails with that code.
 */
export function orNull(answer, code) {
  return answer.catch((error) => {
    if (error instanceof C4Error && error.code === code) return null;
    throw error;
  });
}
