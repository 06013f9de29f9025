#!/usr/bin/env python3
"""Builds the firmware, runs it under QEMU, and compares its answers with those of c4-cli.

It prints the bytes of code and of stack that each program takes, and fails past their budgets.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import cards
import damage
import emulator
import host
import matches
import serial_line
from emulator import OLD_5X4, OPENING, ROOT, TARGETS

# The most bytes of code in the whole image on each of the targets, and of stack below the caller of the
# reader. Thumb-1 takes more instructions, and has none that divides or counts bits.
BUDGETS = {
    "flash": ((8320, 9216), 896),
    "card": ((9120, 9888), 960),
    "search": ((19456, 20608), 1600),
}


def run(target: str, program: str, card: Path, case: str) -> list[str]:
    """The lines that a program prints, after its code and stack are held to their budgets."""
    image = emulator.image(target, program)
    ran = emulator.run(image, card)
    if ran.returncode != 0:
        sys.exit(f"{program} failed on {target}: {ran.stderr}")
    *lines, reader, program_too = ran.stdout.splitlines()
    stack, whole = (int(line.removeprefix("stack ")) for line in (reader, program_too))
    code = emulator.code_bytes(image)
    print(f"| {target} | {program} | {case} | {len(lines)} | {code} | {stack} | {whole} |")
    codes, most_stack = BUDGETS[program]
    most_code = codes[TARGETS.index(target)]
    if code > most_code or stack > most_stack:
        sys.exit(f"{program} may take {most_code} bytes of code and {most_stack} of stack")
    return lines


def compare(found: list[str], expected: list[str]) -> None:
    """Ends the run at the first line that differs."""
    for ours, hosts in zip(found, expected, strict=True):
        if ours.split() != hosts.split():
            sys.exit(f"the firmware says {ours!r}, but the host says {hosts!r}")


def check_flash(cli: Path) -> None:
    """Every score is the host's, and every move keeps it to the end of the game."""
    for target in TARGETS:
        lines = run(target, "flash", ROOT, "a game on 5x4")
        games, scores = zip(*(line.split(" ") for line in lines), strict=True)
        # The host answers all but the last position, which is finished.
        compare(lines[:-1], host.batch(cli, list(games), ["--table", str(OLD_5X4)]))
        if any(int(score) != int(scores[0]) * (-1) ** ply for ply, score in enumerate(scores)):
            sys.exit(f"the game {games[-1]} is not perfect")


def check_card(cli: Path, table: Path, last_ply: int, hole: int, case: str) -> None:
    """Outcomes by probing, and scores by search, are the host's."""
    runs = [("card", host.random_games(table, range(last_ply + 1), 1000), ["-w"])]
    with tempfile.TemporaryDirectory() as name:
        card = Path(name)
        if hole:
            cards.write_table_after_hole(table, card, hole)
        else:
            cards.write_table(table, card)
            early = host.random_games(table, range(12), 50) if last_ply < 20 else []
            runs.append(("search", early + host.random_games(table, range(20, 36), 1000), []))
        for program, games, flags in runs:
            expected = host.batch(cli, games, ["--table", str(table), *flags])
            cards.write_positions(card, expected)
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
    cli = host.find(args.cli)
    if args.table and not args.table.is_file():
        sys.exit(f"{args.table} not found; `c4-cli build --board 7x6` makes one")

    for target in TARGETS:
        emulator.build(target, [*BUDGETS])
        emulator.build(target, ["player"])

    cases = [
        ("7x6 opening", OPENING, 12, 0),
        ("7x6 opening across 4 GiB", OPENING, 12, ((4 << 30) - 200_000) // cards.SECTOR),
        ("5x4, small layout", OLD_5X4, 19, 0),
    ]
    if args.table:
        cases.append((args.table.name, args.table, 41, 0))
    print("| Target | Program | Case | Answers | Code | Stack, reader | Stack, all |")
    print("|---|---|---|---:|---:|---:|---:|")
    check_flash(cli)
    for case, table, last_ply, hole in cases:
        check_card(cli, table, last_ply, hole, case)
    print()
    matches.check(cli, args.games)
    for target in TARGETS:
        serial_line.check(target)
    print()
    damage.check(cli)


if __name__ == "__main__":
    main()
