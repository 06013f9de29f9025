"""Puts tables on the emulated card, and edits their sectors. docs/format.md has the layout."""

import struct
import zlib
from pathlib import Path

import xxhash
from host import board_of

SECTOR = 512
PIECE = 1 << 30


def header_len(table: Path) -> int:
    """The bytes of the header, with its checksum."""
    width, height = board_of(table)
    return (96 + (32 + 4 * width) * (width * height + 1) + 4 + 63) // 64 * 64


def sectors_of(table: bytes | bytearray) -> int:
    """The sectors before the checksums. Each has four bytes of those, and less than one is padding."""
    return len(table) // (SECTOR + 4)


def write_positions(card: Path, lines: list[str]) -> None:
    """Asks for the games of these lines of `c4-cli batch`."""
    (card / "positions.txt").write_text("".join(f"{x.rpartition(' ')[0]}\n" for x in lines))


def write_table(table: Path, card: Path) -> None:
    """Cuts a table into the card's pieces."""
    with table.open("rb") as source:
        for letter in range(ord("a"), ord("a") - (-table.stat().st_size // PIECE)):
            (card / f"table.{chr(letter)}").write_bytes(source.read(PIECE))


def write_table_after_hole(table: Path, card: Path, hole: int) -> None:
    """The same, but all that follows the header moves on by a `hole` of so many sectors."""
    data, (width, height) = table.read_bytes(), board_of(table)
    sectors, header_end = sectors_of(data), header_len(table)
    size = (hole + sectors) * SECTOR + (4 * (hole + sectors) + 63) // 64 * 64
    front = bytearray(data[: -(-header_end // SECTOR) * SECTOR])
    struct.pack_into("<Q", front, 16, size)
    # The section and the index of each stored ply.
    for at in (96 + 32 * ply + field for ply in range(width * height + 1) for field in (0, 8)):
        (offset,) = struct.unpack_from("<Q", front, at)
        struct.pack_into("<Q", front, at, offset and offset + hole * SECTOR)
    struct.pack_into("<I", front, header_end - 4, zlib.crc32(front[: header_end - 4]))

    # No probe reads a sector of the hole, so those need no checksums.
    (identity,) = struct.unpack_from("<I", front, 24)
    parts = {}
    for first, content in [(0, bytes(front)), (hole, data[: sectors * SECTOR])]:
        starts = range(0, len(content), SECTOR)
        sums = [
            xxhash.xxh32_intdigest(content[at : at + SECTOR], number) ^ identity
            for number, at in enumerate(starts, first)
        ]
        parts[first * SECTOR] = content
        parts[size - 4 * (first + len(sums))] = struct.pack(f"<{len(sums)}I", *reversed(sums))

    for letter, start in enumerate(range(0, size, PIECE), ord("a")):
        with (card / f"table.{chr(letter)}").open("wb") as piece:
            for offset, part in parts.items():
                piece.seek(max(0, offset - start))
                piece.write(part[max(0, start - offset) : max(0, start + PIECE - offset)])
            piece.truncate(min(PIECE, size - start))
