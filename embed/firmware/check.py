#!/usr/bin/env python3
"""Builds the firmware, runs it under QEMU, and compares its answers with those of c4-cli.

It prints the bytes of code and of stack that each program takes, and fails past their budgets.
"""

import argparse
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

import emulator
import host
import matches
import serial_line
from emulator import ROOT, TARGETS

PIECE = 1 << 30
SMALL = ROOT / "tests/tables/v1-5x4-exact-small.c4t"
# The most bytes of code in the whole image, and of stack below the caller of the reader.
BUDGETS = {"flash": (8192, 1024), "card": (8192, 1024), "search": (24576, 12288)}
# Thumb-1 takes more instructions, and has none that divides or counts bits.
THUMB_1_EXTRA = 1024


def run(target: str, program: str, card: Path, case: str) -> list[str]:
    """The lines that a program prints, after its code and stack are held to their budgets."""
    image = emulator.image(target, program)
    semihosting = ["-serial", "none", "-semihosting-config", "enable=on,target=native"]
    command = [*emulator.qemu(image), *semihosting]
    ran = subprocess.run(command, cwd=card, capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        sys.exit(f"{program} failed on {target}: {ran.stderr}")
    *lines, reader, program_too = ran.stdout.splitlines()
    stack, whole = (int(line.removeprefix("stack ")) for line in (reader, program_too))
    code = emulator.code_bytes(image)
    print(f"| {target} | {program} | {case} | {len(lines)} | {code} | {stack} | {whole} |")
    most_code, most_stack = BUDGETS[program]
    most_code += THUMB_1_EXTRA if target.startswith("thumbv6m") else 0
    if code > most_code or stack > most_stack:
        sys.exit(f"{program} may take {most_code} bytes of code and {most_stack} of stack")
    return lines


def compare(found: list[str], expected: list[str]) -> None:
    """Ends the run at the first line that differs."""
    for ours, hosts in zip(found, expected, strict=True):
        if ours.split() != hosts.split():
            sys.exit(f"the firmware says {ours!r}, but the host says {hosts!r}")


def random_games(table: Path, plies: range, count: int) -> list[str]:
    """Seeded games on a table's board; many run past their end."""
    with table.open("rb") as source:
        width, height = source.read(14)[12:]
    rng, stones = random.Random(4), "123456789"[:width] * height
    return ["".join(rng.sample(stones, min(rng.choice(plies), len(stones)))) for _ in range(count)]


def write_card(table: Path, card: Path, gap: int) -> None:
    """Cuts a table into the card's pieces, with a hole of `gap` bytes after its header."""
    with table.open("rb") as source:
        width, height = source.read(14)[12:]
        plies = width * height + 1
        source.seek(0)
        header = bytearray(source.read((96 + (32 + 4 * width) * plies + 4 + 63) // 64 * 64))
        # The file's length, and the section and index of each stored ply: see docs/format.md.
        for at in [16, *(96 + 32 * ply + field for ply in range(plies) for field in (0, 8))]:
            (offset,) = struct.unpack_from("<Q", header, at)
            struct.pack_into("<Q", header, at, offset and offset + gap)
        struct.pack_into("<I", header, len(header) - 4, zlib.crc32(header[:-4]))

        body, end = len(header) + gap, table.stat().st_size + gap
        for letter, start in enumerate(range(0, end, PIECE), ord("a")):
            length = min(PIECE, end - start)
            with (card / f"table.{chr(letter)}").open("wb") as piece:
                piece.write(header if start == 0 else b"")
                piece.seek(min(length, max(0, body - start)))
                piece.write(source.read(length - piece.tell()))
                piece.truncate(length)


def check_flash(cli: Path, card: Path) -> None:
    """Every score is the host's, and every move keeps it to the end of the game."""
    for target in TARGETS:
        lines = run(target, "flash", card, "a game on 5x4")
        games, scores = zip(*(line.split(" ") for line in lines), strict=True)
        # The host answers all but the last position, which is finished.
        compare(lines[:-1], host.batch(cli, list(games), ["--table", str(SMALL)]))
        if any(int(score) != int(scores[0]) * (-1) ** ply for ply, score in enumerate(scores)):
            sys.exit(f"the game {games[-1]} is not perfect")


def check_card(cli: Path, card: Path, table: Path, last_ply: int, case: str) -> None:
    """Outcomes by probing, and scores by search, are the host's."""
    probed = random_games(table, range(last_ply + 1), 1000)
    searched = random_games(table, range(12), 50) if last_ply < 20 else []
    searched += random_games(table, range(20, 36), 1000)
    for program, games, flags in [("card", probed, ["-w"]), ("search", searched, [])]:
        expected = host.batch(cli, games, ["--table", str(table), *flags])
        (card / "positions.txt").write_text("".join(f"{x.rpartition(' ')[0]}\n" for x in expected))
        for target in TARGETS:
            compare(run(target, program, card, case), expected)


def main() -> None:
    """Runs every check."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", default="c4-cli", help="the c4-cli program")
    parser.add_argument("--table", type=Path, help="a full 7x6 table to check as well")
    parser.add_argument("--games", type=int, default=5, help="whole games for each side")
    args = parser.parse_args()
    if args.games < 1:
        parser.error("--games must be at least 1")
    cli = Path(shutil.which(args.cli) or sys.exit(f"{args.cli} not found; name it with --cli"))
    if args.table and not args.table.is_file():
        sys.exit(f"{args.table} not found; `c4-cli build --board 7x6` makes one")

    for target in TARGETS:
        for program in [*BUDGETS, "player"]:
            emulator.build(target, program)

    opening = ROOT / "engine/opening-7x6.c4t"
    cases = [
        ("7x6 opening", opening, 12, 0),
        ("7x6 opening across 4 GiB", opening, 12, (4 << 30) - 200_000),
        ("5x4, small layout", SMALL, 19, 0),
    ]
    if args.table:
        cases.append((args.table.name, args.table, 41, 0))
    print("| Target | Program | Case | Answers | Code | Stack, reader | Stack, all |")
    print("|---|---|---|---:|---:|---:|---:|")
    check_flash(cli, ROOT)
    for case, table, last_ply, gap in cases:
        with tempfile.TemporaryDirectory() as card:
            write_card(table, Path(card), gap)
            check_card(cli, Path(card), table, last_ply, case)
    print()
    matches.check(cli, args.games)
    for target in TARGETS:
        serial_line.check(target)


if __name__ == "__main__":
    main()
