// Tables for the tests, sound and spoilt, in a folder that goes when the process ends.

import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";

const inRepository = (path) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

export const OPENING = inRepository("engine/opening-7x6.c4t");
export const EXACT_4X4 = inRepository("tests/tables/v1-4x4-exact.c4t");
export const OUTCOMES_4X4 = inRepository("tests/tables/v1-4x4-wdl.c4t");
export const SMALL_5X4 = inRepository("tests/tables/v1-5x4-exact-small.c4t");

export const scratch = mkdtempSync(join(tmpdir(), "c4-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

let made = 0;

/** Writes `[offset, bytes]` pieces to a new file, with holes between them. */
function write(...pieces) {
  const path = join(scratch, `${made++}.c4t`);
  const file = openSync(path, "w");
  for (const [offset, bytes] of pieces) writeSync(file, bytes, 0, bytes.length, offset);
  closeSync(file);
  return path;
}

// The layout is that of docs/format.md.
const entry = (ply) => 96 + 32 * ply;

function headerLength(table) {
  const plies = table[12] * table[13] + 1;
  return Math.ceil((entry(plies) + 4 * table[12] * plies + 4) / 64) * 64;
}

/** A copy whose header `change` has edited, with the checksum made right. */
function withHeader(path, change) {
  const table = readFileSync(path);
  const end = headerLength(table);
  change(table);
  table.writeUInt32LE(crc32(table.subarray(0, end - 4)), end - 4);
  return { header: table.subarray(0, end), rest: table.subarray(end) };
}

/** The same table with a hole of `gap` bytes after its header. */
export function stretched(path, gap) {
  const { header, rest } = withHeader(path, (table) => {
    const offsets = [16];
    for (let ply = 0; ply <= table[12] * table[13]; ply++) {
      if (table[entry(ply) + 24] !== 0) offsets.push(entry(ply), entry(ply) + 8);
    }
    for (const at of offsets) table.writeBigUInt64LE(table.readBigUInt64LE(at) + BigInt(gap), at);
  });
  return write([0, header], [header.length + gap, rest]);
}

/** Another sound table of the same size: it stores nothing past `lastPly`. */
export function hollowed(path, lastPly) {
  const { header, rest } = withHeader(path, (table) =>
    table.fill(0, entry(lastPly + 1), entry(table[12] * table[13] + 1)),
  );
  return write([0, header], [header.length, rest]);
}

/** A copy with a bit flipped in every byte of a ply's blocks, or else of its index. */
export function damaged(path, ply, part = "blocks") {
  const table = readFileSync(path);
  const section = Number(table.readBigUInt64LE(entry(ply)));
  const index = Number(table.readBigUInt64LE(entry(ply) + 8));
  const [start, end] = part === "blocks" ? [section, index] : [index, index + 64];
  for (let at = start; at < end; at++) table[at] ^= 1;
  return write([0, table]);
}

export function cutOff(path, length) {
  return write([0, readFileSync(path).subarray(0, length)]);
}
