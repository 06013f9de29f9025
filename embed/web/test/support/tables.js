// Tables for the tests, sound and spoilt, in a folder that goes when the process ends.

import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { xxHash32 } from "js-xxhash";

const inRepository = (path) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

export const OPENING = inRepository("engine/opening-7x6.c4t");
export const EXACT_4X4_FORMAT_4 = inRepository("tests/tables/v4-4x4-exact.c4t");
export const MISERE_4X4 = inRepository("tests/tables/v4-4x4-misere-exact.c4t");
export const EXACT_4X4 = inRepository("tests/tables/v1-4x4-exact.c4t");
export const OUTCOMES_4X4 = inRepository("tests/tables/v1-4x4-wdl.c4t");
export const SMALL_5X4 = inRepository("tests/tables/v1-5x4-exact-small.c4t");

export const scratch = mkdtempSync(join(tmpdir(), "c4-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

let made = 0;

/** Writes `[offset, bytes]` pieces to a new file, with holes between them. */
export function write(...pieces) {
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

const SECTOR = 512;
const roundUp = (number, unit) => Math.ceil(number / unit) * unit;

/**
 * A copy whose header `change` has edited, with a hole of `gap` bytes after that, and with the
 * checksums made right. In format 4 the gap is of whole sectors.
 */
function rewritten(path, gap, change) {
  const table = readFileSync(path);
  const end = headerLength(table);
  const hasSectors = table.readUInt32LE(8) >= 4;
  const content = hasSectors ? Math.floor(table.length / (SECTOR + 4)) * SECTOR : table.length;
  const checksums = hasSectors ? roundUp((4 * (content + gap)) / SECTOR, 64) : 0;
  const size = content + gap + checksums;
  change(table);
  table.writeBigUInt64LE(BigInt(size), 16);
  table.writeUInt32LE(crc32(table.subarray(0, end - 4)), end - 4);
  const parts = [
    [0, table.subarray(0, end)],
    [end + gap, table.subarray(end, content)],
  ];
  if (!hasSectors) return write(...parts);

  const sums = [];
  for (const [start, bytes] of parts) {
    for (let at = start - (start % SECTOR); at < start + bytes.length; at += SECTOR) {
      const sector = Buffer.alloc(SECTOR);
      for (const [from, part] of parts) {
        if (from >= at + SECTOR || from + part.length <= at) continue;
        part.copy(sector, Math.max(from - at, 0), Math.max(at - from, 0));
      }
      const sum = Buffer.alloc(4);
      sum.writeInt32LE(xxHash32(sector, at / SECTOR) ^ table.readInt32LE(24));
      sums.push([size - 4 * (at / SECTOR + 1), sum]);
    }
  }
  return write(...parts, ...sums);
}

/** The same table with a hole of `gap` bytes after its header. */
export function stretched(path, gap) {
  return rewritten(path, gap, (table) => {
    for (let ply = 0; ply <= table[12] * table[13]; ply++) {
      if (table[entry(ply) + 24] === 0) continue;
      for (const at of [entry(ply), entry(ply) + 8]) {
        table.writeBigUInt64LE(table.readBigUInt64LE(at) + BigInt(gap), at);
      }
    }
  });
}

/** Another sound table of the same size: it stores nothing past `lastPly`. */
export function hollowed(path, lastPly) {
  const end = (table) => entry(table[12] * table[13] + 1);
  return rewritten(path, 0, (table) => table.fill(0, entry(lastPly + 1), end(table)));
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
