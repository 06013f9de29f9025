// Solves the newest position that the page has asked about, away from the main thread. It works in
// slices, so that a later question never waits for an earlier one.

/** @import { Answer, Question, Value } from "./engine.js" */
import { DAMAGED, ILLEGAL, PENDING, WIDTH, download, loadEngine } from "./engine.js";

const TABLE = "opening-7x6.c4t";
const PAGE_BYTES = 65536;
const SLICE_NODES = 200_000;
/** @type {Value["outcome"][]} */
const OUTCOMES = ["loss", "draw", "win"];
const DAMAGE = `${TABLE} is cut off or damaged. Reload the page to fetch it again.`;

async function open() {
  const [engine, table] = await Promise.all([loadEngine(), download(TABLE)]);
  const pages = Math.ceil((engine.arena_len() + table.byteLength) / PAGE_BYTES);
  const arena = engine.memory.grow(pages) * PAGE_BYTES;
  new Uint8Array(engine.memory.buffer).set(new Uint8Array(table), arena + engine.arena_len());
  const solver = engine.open_table(arena, table.byteLength);
  if (solver === 0) throw new Error(DAMAGE);
  return { engine, solver };
}

const opened = open();
let newest = 0;

/** @param {Answer} answer */
function reply(answer) {
  postMessage(answer);
}

/** @param {Question} question */
async function solve({ id, stones }) {
  const { engine, solver } = await opened;
  /** @type {(Value | null | undefined)[]} */
  const values = Array.from({ length: WIDTH });
  for (let column = 0; column < WIDTH && id === newest; ) {
    const code = engine.value(solver, ...stones, column, SLICE_NODES);
    if (code === DAMAGED) throw new Error(DAMAGE);
    if (code === PENDING) {
      reply({ id, values });
      await new Promise((resume) => setTimeout(resume));
    } else {
      values[column++] = code === ILLEGAL ? null : { outcome: OUTCOMES[code % 4], plies: code >> 2 };
    }
  }
  reply({ id, values });
}

addEventListener("message", (/** @type {MessageEvent<Question>} */ { data }) => {
  newest = data.id;
  solve(data).catch((/** @type {Error} */ error) => reply({ error: error.message }));
});
