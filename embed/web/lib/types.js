// The types that users may name.

/** @typedef {import("./analysis.js").Analysis} Analysis */
/** @typedef {import("./analysis.js").Doubt} Doubt */
/** @typedef {import("./analysis.js").Estimate} Estimate */
/** @typedef {import("./analysis.js").Goal} Goal */
/** @typedef {import("./analysis.js").Proven} Proven */
/** @typedef {import("./board.js").Rules} Rules */
/** @typedef {import("./drill.js").Drill} Drill */
/** @typedef {import("./error.js").ErrorCode} ErrorCode */
/** @typedef {import("./open.js").OpenOptions} OpenOptions */
/** @typedef {import("./limits.js").Limits} Limits */
/** @typedef {import("./limits.js").ValueLimits} ValueLimits */
/** @typedef {import("./opponent.js").Opponent} Opponent */
/** @typedef {import("./opponent.js").Strength} Strength */
/** @typedef {import("./parser.js").ParseOptions} ParseOptions */
/** @typedef {import("./position.js").Position} Position */
/** @typedef {import("./position.js").PositionLike} PositionLike */
/** @typedef {import("./position.js").Side} Side */
/** @typedef {import("./puzzle.js").PuzzleChoice} PuzzleChoice */
/** @typedef {import("./solver.js").Replies} Replies */
/** @typedef {import("./solver.js").ReviewedMove} ReviewedMove */
/** @typedef {import("./solver.js").Solver} Solver */
/** @typedef {import("./sources/http.js").Progress} Progress */
/** @typedef {import("./position.js").Threat} Threat */
/** @typedef {import("./solver.js").Explanation} Explanation */
/** @typedef {import("./solver.js").Puzzle} Puzzle */
/** @typedef {import("./value.js").Outcome} Outcome */
/** @typedef {import("./value.js").Value} Value */

export {};
