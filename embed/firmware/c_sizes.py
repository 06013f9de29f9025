"""The flash that each part of the C library adds to a program that calls it."""

import sys
from pathlib import Path

from chips import Library, Memory

ROOMY = Memory(flash=1 << 20, ram=64 << 10)
FLASH_TABLE = ["c4_table_open", "c4_probe", "c4_probe_moves"]
STRATEGY = ["c4_strategy_open_7x6", "c4_strategy_choose_move"]
OPPONENT = ["c4_opponent_new", "c4_opponent_think", "c4_opponent_move"]
# The functions that a program calls, and the most KiB that they may take on any chip.
PROGRAMS = {
    "Grids": (["c4_position_find_move", "c4_position_play"], 4),
    "Table in flash": (FLASH_TABLE, 13),
    "Table on a card": (["c4_table_open_card", "c4_probe", "c4_probe_moves"], 19),
    "Strategy": (STRATEGY, 40),
    "Search": ([*FLASH_TABLE, "c4_search_new", "c4_search_choose_move"], 28),
    "Levels": (["c4_table_empty", "c4_search_new", "c4_search_move_at_level"], 40),
    "Opponent": (["c4_table_empty", "c4_search_new", *OPPONENT], 44),
    "Off the path": (["c4_table_open", STRATEGY[0], "c4_strategy_choose_move_with"], 76),
}


def link(library: Library, functions: list[str], folder: Path) -> int:
    """The flash of a program that does nothing, but holds these functions."""
    source = folder / "empty.c"
    source.write_text("int main(void) { return 0; }\n")
    required = [f"-Wl,--require-defined={name}" for name in functions]
    return library.link(folder / "size.elf", [source, *required], ROOMY).flash


def check(library: Library, folder: Path) -> str:
    """Gives the bytes of each program and of the whole library, as a row of a table."""
    empty = link(library, [], folder)
    sizes = []
    for name, (functions, most) in PROGRAMS.items():
        sizes.append(link(library, functions, folder) - empty)
        if sizes[-1] > most << 10:
            sys.exit(f"{name!r} takes {sizes[-1]} bytes, but may take {most} KiB")

    # This links only if the chip has every function of the header.
    sizes.append(link(library, library.functions(), folder) - empty)
    return " | ".join(map(str, sizes))
