#!/usr/bin/env python3
"""Builds the C library for chips, runs C programs on it under QEMU, and has c4-cli judge them.

It prints the flash, RAM and stack that they take, and fails past their budgets.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import c_answers
import c_sizes
import c_stack
import host
import robot_games
from chips import CHIPS, Library


def print_table(heads: list[str], rows: dict[str, str]) -> None:
    """Prints a table with a row for each target."""
    print("| Target |", " | ".join(heads), "|")
    print("|---|" + "---:|" * len(heads))
    for target, row in rows.items():
        print(f"| {target} | {row} |")
    print()


def main() -> None:
    """Runs every check."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", default="c4-cli", help="the c4-cli program")
    parser.add_argument("--target", choices=CHIPS, action="append", help="by default, each")
    parser.add_argument("--prefix", type=Path, help="an installed library of the one --target")
    parser.add_argument("--games", type=int, default=3, help="the robot's games on each side")
    parser.add_argument("--positions", type=int, default=60, help="for each other question")
    args = parser.parse_args()
    if args.games < 1 or args.positions < 10:
        parser.error("--games must be at least 1, and --positions at least 10")
    if args.prefix and len(args.target or []) != 1:
        parser.error("--prefix needs exactly one --target")
    cli = host.find(args.cli)

    robots, answers, stacks, sizes = {}, {}, {}, {}
    for target in args.target or CHIPS:
        chip = CHIPS[target]
        if not shutil.which(compiler := chip.compiler.split()[0]):
            sys.exit(f"{compiler} not found; install it and picolibc, as .ci/run does")
        if args.prefix:
            prefix = args.prefix.resolve()
            library = Library(chip, prefix / "include", prefix / "lib/libc4.a")
        else:
            library = Library.build(chip)
        with tempfile.TemporaryDirectory() as folder:
            robots[target] = robot_games.check(cli, library, args.games, Path(folder))
            answers[target] = c_answers.check(cli, library, args.positions, Path(folder))
            stacks[target] = c_stack.check(cli, library, Path(folder))
            sizes[target] = c_sizes.check(library, Path(folder))
    print_table(["Robot's games", "Positions", "Flash", "RAM", "Stack"], robots)
    print_table(["Other answers"], answers)
    print("Stack, without tables / with them:")
    print_table([*c_stack.GROUPS], stacks)
    print_table([*c_sizes.PROGRAMS, "All"], sizes)


if __name__ == "__main__":
    main()
