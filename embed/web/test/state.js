// The page's state, its store and its address, with no browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { SITE } from "../serve.js";
import { json } from "./support/program.js";
import { seeded } from "./support/random.js";

// The page's modules find `lib` only in the built site.
const [{ readAddress, writeAddress }, { Board }, { Wasm }, { State }, { Store, exported }] =
  await Promise.all(
    ["address", "lib/board", "lib/wasm", "state", "store"].map(
      (name) => import(`${SITE}/${name}.js`),
    ),
  );
const module = await WebAssembly.compile(readFileSync(`${SITE}/lib/c4.wasm`));
const board = new Board(await Wasm.start(module), "7x6");

/** As a browser's `localStorage`, with room for so many keys. */
class Memory extends Map {
  room = Infinity;
  get length() {
    return this.size;
  }
  key(at) {
    return [...this.keys()][at];
  }
  getItem(key) {
    return this.get(key) ?? null;
  }
  setItem(key, value) {
    if (!this.has(key) && this.size >= this.room) throw new Error("QuotaExceededError");
    this.set(key, value);
  }
  removeItem(key) {
    this.delete(key);
  }
}

const columns = (game) => [...game].map((digit) => digit - 1);
const tab = (memory) => new State(board, new Store(() => memory));
const address = (state, isToShare) => String(writeAddress(state, new URLSearchParams(), isToShare));
const stored = (store) => store.games().map(({ lines }) => lines.map(({ text }) => text).join("_"));
const play = (state, game) => columns(game).forEach((column) => state.play([column]));

async function opened(query, memory = new Memory(), entry = null) {
  const state = tab(memory);
  state.show((await readAddress(board, new URLSearchParams(query), entry)).view);
  return state;
}

test("in random use by two tabs no line is lost, and each address gives its place back", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const [random, memory, seen, entries] = [seeded(seed), new Memory(), new Set(), []];
    const below = (count) => Math.floor(random() * count);
    const tabs = [tab(memory), tab(memory)];
    for (let step = 0; step < 200; step++) {
      const at = below(2);
      const state = tabs[at];
      const drop = () =>
        ((column) => state.position.canPlay(column) && state.play([column]))(below(7));
      const revisit = async ([query, place] = ["", undefined]) =>
        (tabs[at] = await opened(query, memory, { place }));
      const actions = [
        ...Array(6).fill(drop),
        () => state.undo(),
        () => state.redo(),
        () => state.goTo(below(9), state.lines[below(state.lines.length)]),
        () => state.open(columns(["", "4453", "1212121"][below(3)]), 0),
        () => state.promote(),
        () => state.configure({ machine: ["", "first", "second"][below(3)] }),
        () => revisit(entries[below(entries.length)]),
      ];
      await actions[below(actions.length)]();

      const now = tabs[at];
      entries.push([address(now), now.place]);
      assert.deepEqual((await opened(address(now), memory, { place: now.place })).place, now.place);
      if (now.place.moves.length > 0) seen.add(board.write(now.place.moves));
    }
    const lines = stored(new Store(() => memory)).flatMap((game) => game.split("_"));
    assert.ok(seen.size > 30);
    for (const game of seen)
      assert.ok(
        lines.some((line) => line.startsWith(game)),
        `${seed}: ${game}`,
      );
  }
});

test("undo and another move leave a finished game whole", async () => {
  const state = await opened("pos=1212121");
  state.undo();
  assert.equal(address(state), "pos=121212");
  play(state, "3");
  assert.deepEqual(stored(state.store), ["1212121_1212123"]);
  state.open([]);
  state.undo();
  assert.equal(address(state), "pos=1212123");
  state.redo();
  assert.equal(address(state), "pos=");
});

test("the game's own next move follows it, with the machine's reply", async () => {
  const game = "44745623644512333532";
  for (const [settings, at] of [
    ["", 4],
    ["&machine=first", 5],
  ]) {
    const state = await opened(`pos=${game}&at=3${settings}`);
    play(state, "4");
    assert.equal(address(state), `pos=${game}&at=${at}${settings}`);
  }
});

test("a link with variations opens whole and only once, and is shared as it came", async () => {
  const [link, memory] = [
    "pos=4412&at=3&lines=4453_4412_41&setup=2&machine=first&level=2.5",
    new Memory(),
  ];
  await opened(link, memory);
  const state = await opened(link, memory);
  assert.deepEqual([stored(state.store), address(state, true)], [["4453_4412_41"], link]);
});

test("the moves that set up a grid stay unjudged, whichever way leads back to them", async () => {
  const state = await opened("pos=4453&setup=4&at=0");
  play(state, "1");
  assert.equal(state.place.setup, 0);
  state.goTo(4, state.lines[0]);
  assert.equal(address(state), "pos=4453&setup=4");
});

test("what is deleted can be put back", async () => {
  const state = await opened("pos=441&lines=4453_441");
  state.deleteLine();
  assert.deepEqual([stored(state.store), address(state)], [["4453"], "pos=4453&at=2"]);
  state.undo();
  const restore = state.deleteGames(state.store.games());
  assert.deepEqual([stored(state.store), address(state)], [[], "pos="]);
  restore();
  assert.deepEqual(stored(state.store), ["4453_441"]);
});

test("full storage keeps what it has, and takes the rest once there is room", () => {
  const memory = new Memory();
  const state = tab(memory);
  play(state, "11");
  state.open(columns("44"));
  memory.room = 2;
  play(state, "53");
  assert.equal(state.store.trouble, "full");
  assert.deepEqual(stored(state.store).sort(), ["11", "4453"]);
  assert.deepEqual(stored(new Store(() => memory)).sort(), ["11", "44"]);
  state.deleteGames(state.store.games().filter(({ latest }) => latest.text === "11"));
  assert.deepEqual([state.store.trouble, stored(new Store(() => memory))], [null, ["4453"]]);
});

test("with no storage, games last as long as the page", () => {
  const state = new State(board, new Store(() => assert.fail("SecurityError")));
  play(state, "445");
  state.open([]);
  assert.deepEqual([state.store.trouble, stored(state.store)], ["forbidden", ["445"]]);
});

test("version 1 of the store opens, and the program reads its export", () => {
  // Never write these anew: every release has to open them.
  const memory = new Memory([
    ["c4/1/game/a/3,3,0", '{"setup":0,"text":"441","board":"7x6","rank":1,"time":1700000001000}'],
    [
      "c4/1/game/a/3,3,4,2",
      '{"setup":2,"text":"4453","board":"7x6","rank":0,"time":1700000000000}',
    ],
    [
      "c4/1/game/b/9",
      '{"setup":0,"text":"j","board":"10x4","table":"t.c4t","rank":0,"time":1600000000000}',
    ],
    ["c4/1/missed/7x6/3,3", '{"time":1700000000000}'],
    ["c4/1/missed/7x6/", '{"time":1600000000000}'],
    ["c4/1/game/c/1", "not of this page"],
  ]);
  const store = new Store(() => memory);
  assert.deepEqual(stored(store), ["4453_441", "j"]);
  assert.deepEqual([store.linesOf("a")[0].setup, store.linesOf("b")[0].table], [2, "t.c4t"]);
  assert.deepEqual(store.missed("7x6"), [[], [3, 3]]);
  const [first] = store.games();
  const text = exported([{ ...first, lines: first.lines.slice(0, 1) }]);
  assert.equal(json(["probe", "-"], text).moves, "4453");
});
