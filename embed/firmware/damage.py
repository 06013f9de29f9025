"""Damages tables on the card. Each probe must give the right value, or an error.

The same damage must fool a firmware that tests no checksum, or else it would prove nothing.
"""

import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

import cards
import emulator
import host
from cards import SECTOR
from emulator import OLD_5X4, TARGETS

# What `card` prints in place of a value.
NO_VALUE = "-128"
# The damaged copies of a table for each kind of damage, and the places in each copy.
COPIES, PLACES = 3, 16


def copy_sector(source: bytes, number: int, table: bytearray, place: int) -> None:
    """The sector's checksum goes with it, so that only what knows its place can tell."""
    table[place * SECTOR : (place + 1) * SECTOR] = source[number * SECTOR : (number + 1) * SECTOR]
    to, start = len(table) - 4 * (place + 1), len(source) - 4 * (number + 1)
    table[to : to + 4] = source[start : start + 4]


def damaged(table: Path, other: bytes, kind: str, seed: int) -> bytearray:
    """A copy with damage past its header, which opening would refuse."""
    sound, rng = table.read_bytes(), random.Random(seed)
    data, end = bytearray(sound), min(cards.sectors_of(sound), cards.sectors_of(other))
    for _ in range(PLACES):
        sector, second = rng.sample(range(cards.header_len(table) // SECTOR + 1, end), 2)
        if kind == "flipped":
            for offset in rng.sample(range(SECTOR), 128):
                data[sector * SECTOR + offset] ^= rng.randrange(1, 256)
        elif kind == "moved":
            copy_sector(sound, second, data, sector)
        else:
            copy_sector(other, sector, data, sector)
    return data


def probe(image: Path, card: Path, copies: list[bytearray], right: list[str]) -> Counter[str]:
    """How many probes of all the copies are right, wrong and errors."""
    counts: Counter[str] = Counter()
    for copy in copies:
        (card / "table.a").write_bytes(copy)
        lines = emulator.run(image, card).stdout.splitlines()[:-2]
        counts.update(
            "errors" if ours.endswith(NO_VALUE) else "right" if ours == hosts else "wrong"
            for ours, hosts in zip(lines, right, strict=True)
        )
    return counts


def check(cli: Path) -> None:
    """Tries each kind of damage on each target, and prints how the answers fall."""
    print("| Target | Checks | Table | Sectors | Right | Errors | Wrong |")
    print("|---|---|---|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as name:
        card = Path(name)
        new = host.build_5x4(cli, card / "5x4.c4t")
        other = host.build_5x4(cli, card / "other.c4t", "-misere").read_bytes()
        right = host.batch(
            cli, host.random_games(new, range(20), 1000), ["--table", str(new), "-w"]
        )
        cards.write_positions(card, right)
        cases = [(new, "flipped"), (new, "moved"), (new, "foreign"), (OLD_5X4, "flipped")]
        for target, checks in [(TARGETS[0], False), *((target, True) for target in TARGETS)]:
            emulator.build(target, ["card"], checks)
            for table, kind in cases:
                copies = [damaged(table, other, kind, seed) for seed in range(COPIES)]
                counts = probe(emulator.image(target, "card"), card, copies, right)
                good, errors, wrong = counts["right"], counts["errors"], counts["wrong"]
                print(
                    f"| {target} | {checks} | {table.name} | {kind} | {good} | {errors} | {wrong} |"
                )
                if checks and (wrong or not errors or not good):
                    sys.exit("card must give some values, some errors and no wrong value")
                if not checks and not wrong:
                    sys.exit("the damage does not fool card even unchecked, so it tests nothing")
