#!/usr/bin/env python3
"""Measures what a table and a larger budget buy a strategy that is off its path.

Each line of stdin starts with a game on 7x6, such as those of Pascal Pons's test sets. Of the positions
that are won or drawn, it prints the share in which the C library's move throws that result away.
"""

import argparse
import ctypes
import subprocess
import sys
import tempfile
from pathlib import Path

import host
from emulator import ROOT

# The flash that is left to the program: the library with its strategy, and the device's own code.
PROGRAM_BYTES = 128 << 10
FLASH_SIZES = {"256 KiB": 256 << 10, "2 MiB": 2 << 20}
# The memory of a move: C4_STRATEGY_7X6_WORDS, as on the smallest chip.
WORDS = 4096


class Player:
    """The built-in strategy, through the shared library."""

    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library))
        # Room for each of the library's structs.
        self.strategy, self.table, self.position = ((ctypes.c_uint64 * 32)() for _ in range(3))
        self.memory = (ctypes.c_uint64 * WORDS)()
        self.bytes = b""
        self.call("c4_strategy_open_7x6", self.strategy)
        self.call("c4_table_empty", 7, 6, self.table)

    def call(self, function: str, *arguments: object) -> None:
        """Ends the run if the call fails."""
        if status := self.library[function](*arguments):
            sys.exit(f"{function} gave the status {status}; see c4.h")

    def use(self, table: Path) -> None:
        """Later moves use this table."""
        self.bytes = table.read_bytes()
        self.call("c4_table_open", self.bytes, ctypes.c_size_t(len(self.bytes)), 0, self.table)

    def move(self, game: str, nodes: int | None) -> tuple[int, bool]:
        """The column from 0 and whether it is proven. Without `nodes`, the strategy is alone."""
        column, proven = ctypes.c_uint8(), ctypes.c_bool()
        self.call("c4_position_from_moves", 7, 6, game.encode(), self.position)
        results = [ctypes.byref(column), ctypes.byref(proven)]
        rest = [self.memory, ctypes.c_size_t(WORDS), self.position, *results]
        if nodes is None:
            self.call("c4_strategy_choose_move", self.strategy, *rest)
        else:
            self.call("c4_strategy_choose_move_with", self.strategy, self.table, nodes, *rest)
        return column.value, proven.value


def sound_columns(cli: Path, table: Path, games: list[str]) -> dict[str, set[int]]:
    """For each position that is not lost, the columns that keep its outcome."""
    sound = {}
    for line in host.batch(cli, games, ["--table", str(table), "-w", "-a"]):
        game, *words = line.split(" ")
        # A full column has a number that is no outcome.
        outcomes = {x: int(word) for x, word in enumerate(words) if word in ("-1", "0", "1")}
        if (best := max(outcomes.values())) >= 0:
            sound[game] = {x for x, outcome in outcomes.items() if outcome == best}
    return sound


def measure(player: Player, sound: dict[str, set[int]], nodes: int | None) -> str:
    """The share of the results that are thrown away, and that of the moves that are proven."""
    thrown = proven = 0
    for game, columns in sound.items():
        column, is_proven = player.move(game, nodes)
        if is_proven and column not in columns:
            sys.exit(f"after {game}, column {column + 1} is called proven but loses the outcome")
        thrown += column not in columns
        proven += is_proven
    return f"{thrown / len(sound):.1%} ({proven / len(sound):.0%} proven)"


def main() -> None:
    """Prints a row for each size of flash, and a column for each budget."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", type=Path, default="c4-cli", help="the c4-cli program")
    parser.add_argument("--table", type=Path, required=True, help="a full 7x6 table")
    parser.add_argument("--library", type=Path, default=ROOT / "target/release/libc4.so")
    parser.add_argument("--nodes", type=int, nargs="+", default=[10_000, 100_000])
    args = parser.parse_args()
    if not args.library.is_file():
        sys.exit(f"{args.library} not found; `cargo build --release -p c4-c` makes it")
    games = [line.split()[0] for line in sys.stdin if line.strip()]
    sound = sound_columns(args.cli, args.table, games)
    if not sound:
        sys.exit("no won or drawn position on stdin; see --help")

    player = Player(args.library)
    print(
        f"Of {len(sound)} wins and draws, the strategy alone loses {measure(player, sound, None)}."
    )
    print("| Flash | Table |", " | ".join(f"{nodes:,} nodes" for nodes in args.nodes), "|")
    print("|---|---:|" + "---:|" * len(args.nodes))
    with tempfile.TemporaryDirectory() as folder:
        for name, flash in {"No table": 0, **FLASH_SIZES}.items():
            if flash:
                small = Path(folder) / f"{flash}.c4t"
                limits = ["--values", "wdl", "--max-size", str(flash - PROGRAM_BYTES)]
                subprocess.run([args.cli, "trim", args.table, *limits, "--out", small], check=True)
                player.use(small)
            cells = [measure(player, sound, nodes) for nodes in args.nodes]
            print(f"| {name} | {len(player.bytes):,} B |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
