"""The most stack that each function of the C library takes on a chip."""

import sys
from collections import defaultdict
from pathlib import Path

import host
from c_answers import LARGE_CHIP
from chips import C, Library
from emulator import OLD_5X4, ROOT

# Each group has the functions whose names end in these ways, and the first has all others. Then come
# the most bytes that they may take: on their own, and when they read tables.
GROUPS = {
    "Positions, probes and the strategy": ((), 2048, 2048),
    "Search": (("search_score", "search_moves", "search_choose_move", "best_line"), 2048, 2304),
    "Opponents, analyses, reviews, off the path": (
        ("think", "level", "analyse", "review", "with"),
        3072,
        3584,
    ),
    "Reading text, finding a game": (("read", "find_game"), 16384, 16384),
}
# What a search may take beyond that in the other settings of depth.c.
EXTRA = {"plain": 0, "tables": 0, "wide": 1024, "least-memory": 3584}


def measure(cli: Path, library: Library, folder: Path) -> dict[tuple[str, str], int]:
    """The most bytes, by setting and function."""
    host.build_5x4(cli, folder / "new-format.c4t")
    (folder / "old-format.c4t").symlink_to(OLD_5X4)
    (folder / "other.c4s").symlink_to(ROOT / "tests/strategies/v1-5x4.c4s")
    image = folder / "depth.elf"
    library.link(image, [C / "tests/depth.c"], LARGE_CHIP)
    most: dict[tuple[str, str], int] = defaultdict(int)
    for line in library.output(image, LARGE_CHIP):
        setting, function, used = line.split()
        most[setting, function] = max(most[setting, function], int(used))
    return most


def check(cli: Path, library: Library, folder: Path) -> str:
    """Gives the bytes of each group, without and with tables, as a row of a table."""
    most = measure(cli, library, folder)
    if missed := set(library.functions()) - {function for _, function in most}:
        sys.exit(f"depth.c must call {', '.join(sorted(missed))}")
    deepest: dict[tuple[str, str], int] = defaultdict(int)
    for (setting, function), used in most.items():
        named = (name for name, (ends, _, _) in GROUPS.items() if function.endswith(ends))
        group = next(named, next(iter(GROUPS)))
        _, alone, with_tables = GROUPS[group]
        allowed = EXTRA[setting] + (alone if setting in ("plain", "wide") else with_tables)
        if used > allowed:
            sys.exit(f"{function} takes {used} bytes of stack ({setting}), but may take {allowed}")
        deepest[group, setting] = max(deepest[group, setting], used)
    cells = ([deepest[group, setting] for setting in ("plain", "tables")] for group in GROUPS)
    return " | ".join(" / ".join(str(used) for used in cell if used) for cell in cells)
