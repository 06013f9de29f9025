// What the worker estimates on a board that has no table: the position on the board, and each move of the game.

/** @import { Analysis as Found } from "./lib/analysis.js" */
/** @import { Analysis, Context, EstimatedMove, Question } from "./questions.js" */

/** The seconds for a first look at the position, for a second one, and for each move of the game. */
const [GLANCE, LOOK, EACH_MOVE] = [0.25, 1, 0.15];
/** The nodes of a look that waits for the network's weights, however long they take to load. */
const NODES = 200_000;

/** @type {Map<string, Found>} What is found of the positions of games, by their moves. */
const found = new Map();
const MOST_FOUND = 2000;

/**
 * @param {Context} context
 * @param {Question} question
 * @param {(analysis: Analysis) => void} show Told each part as it becomes known.
 */
export async function estimate(context, question, show) {
  const { solver, signal } = context;
  const position = solver.position(question.moves.slice(0, question.at));
  /** @param {{time: number} | {budget: number}} limit */
  const look = async (limit) => {
    const own = await solver.analyse(position, { signal, ...limit });
    if (own.best !== null) {
      show({ outlook: own, guess: { column: own.best, proven: own.bestMoves.includes(own.best) } });
    }
    return own;
  };
  const first = await look({ time: GLANCE });
  if (first.outcome === null && !first.estimate) await look({ budget: NODES });
  await estimateMoves(context, question, show);
  if (!first.proven) await look({ time: LOOK });
}

/** @type {typeof estimate} */
async function estimateMoves({ solver, signal }, { moves, setup }, show) {
  /** @type {(EstimatedMove | undefined)[]} */
  const estimated = moves.map(() => undefined);
  for (let ply = setup; ply < moves.length; ply++) {
    const before = moves.slice(0, ply);
    let own = found.get(String(before));
    if (!own) {
      show({ estimated });
      own = await solver.analyse(before, { signal, weak: true, time: EACH_MOVE });
      // Under other rules there are no estimates.
      if (own.outcome === null && !own.estimate) {
        own = await solver.analyse(before, { signal, weak: true, budget: NODES });
        if (own.outcome === null && !own.estimate) break;
      }
      if (found.size >= MOST_FOUND) found.clear();
      found.set(String(before), own);
    }
    estimated[ply] = own.columns[moves[ply]] ?? undefined;
  }
  show({ estimated });
}
