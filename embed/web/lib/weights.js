// The weights of the network, which are loaded only when a question needs them.

/** @import { Wasm } from "./wasm.js" */
import { C4Error } from "./error.js";

export class Weights {
  #wasm;
  #read;
  /** @type {Promise<void> | undefined} */
  #loading;

  /**
   * @param {Wasm} wasm
   * @param {(isRetry: boolean) => Promise<Uint8Array>} read Gives the bytes of `weights.c4n`.
   */
  constructor(wasm, read) {
    let tries = 0;
    this.#wasm = wasm;
    this.#read = () => read(tries++ > 0);
  }

  /** Gives them to the module. After a failure it may be called again. */
  load() {
    return (this.#loading ??= this.#start().catch((error) => {
      this.#loading = undefined;
      throw error;
    }));
  }

  async #start() {
    if (this.#wasm.startNetwork(await this.#read())) return;
    throw new C4Error(
      "damaged",
      "weights.c4n is cut off, or is of another release. Copy it again.",
    );
  }
}
