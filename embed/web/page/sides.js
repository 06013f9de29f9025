// The two sides, in the order of play.

export const SIDES = /** @type {const} */ (["first", "second"]);
export const LETTERS = ["X", "O"];
