"""Has a chip probe, search and play in C, and compares its answers with those of a desktop."""

import csv
import sys
from pathlib import Path

import host
from chips import C, Library, Memory
from emulator import OPENING, ROOT

# Room for the whole library and a table.
LARGE_CHIP = Memory(flash=512 << 10, ram=96 << 10)
# The last ply of the table in flash.
FLASH_PLY = 8
# The lengths of the games for each question. Forced moves may not lead a probe past a table's last ply.
PLIES = {"flash": range(FLASH_PLY - 1), "card": range(9), "search": range(22, 30)}


def check(cli: Path, library: Library, positions: int, folder: Path) -> str:
    """Gives the number of answers, as a row of a table."""
    host.run(cli, "trim", OPENING, "--max-ply", str(FLASH_PLY), "--out", folder / "flash.c4t")
    (folder / "card.c4t").symlink_to(OPENING)
    image = folder / "device.elf"
    library.link(image, [C / "tests/device.c"], LARGE_CHIP)

    right = {}
    for question, plies in PLIES.items():
        games = host.random_games(OPENING, plies, 10 * positions)
        for line in host.batch(cli, games, [])[:positions]:
            game, _, score = line.rpartition(" ")
            right[f"{question} {game}"] = score
    # The other rows need other rules, or a long search.
    for board, start, level, seed, moves in csv.reader((ROOT / "tests/opponent.csv").open()):
        if (board, start) == ("7x6", "d"):
            right[f"opponent {start} {level} {seed} {len(moves)}"] = moves
    if not any(question.startswith("opponent") for question in right):
        sys.exit("tests/opponent.csv has no row for a chip")

    (folder / "questions.txt").write_text("".join(f"{question}\n" for question in right))
    for (question, answer), said in zip(
        right.items(), library.output(image, LARGE_CHIP), strict=True
    ):
        if said != answer:
            sys.exit(f"to {question!r} the chip answers {said!r}, not {answer!r}")
    return str(len(right))
