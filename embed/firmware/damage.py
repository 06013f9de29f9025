"""Damages tables on the card and in flash. Each probe must give the right value, or an error.

The same damage must fool a firmware that tests no checksum, or else it would prove nothing.
"""

import itertools
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import cards
import emulator
import host
from cards import SECTOR
from emulator import ROOT, TARGETS

OLD_FORMAT = ROOT / "tests/tables/v1-5x4-exact-small.c4t"
# What `card` prints in place of a value.
NO_VALUE = "-128"
# The damaged copies of a table for each kind of damage. `flash` plays one game, and so reads less.
COPIES = {"card": 12, "flash": 24}
# The places in each copy.
PLACES = 6
# Every other copy has one of them among so many first sectors, which every game reads.
EARLY = 5

# It changes a table at two of its sectors, with the help of another table.
Damage = Callable[[bytearray, int, int, bytes, random.Random], None]


def copy_sector(source: bytes, number: int, table: bytearray, place: int) -> None:
    """The sector's checksum goes with it, so that only what knows its place can tell."""
    table[place * SECTOR : (place + 1) * SECTOR] = source[number * SECTOR : (number + 1) * SECTOR]
    to, start = len(table) - 4 * (place + 1), len(source) - 4 * (number + 1)
    table[to : to + 4] = source[start : start + 4]


def flip(table: bytearray, sector: int, _: int, __: bytes, rng: random.Random) -> None:
    """Changes some bytes of a sector."""
    for offset in rng.sample(range(SECTOR), 128):
        table[sector * SECTOR + offset] ^= rng.randrange(1, 256)


def swap(table: bytearray, sector: int, second: int, _: bytes, __: random.Random) -> None:
    """Lets two sectors change places."""
    before = bytes(table)
    copy_sector(before, sector, table, second)
    copy_sector(before, second, table, sector)


def repeat(table: bytearray, sector: int, second: int, _: bytes, __: random.Random) -> None:
    """Writes one sector over another."""
    copy_sector(bytes(table), second, table, sector)


def mix(table: bytearray, sector: int, _: int, other: bytes, __: random.Random) -> None:
    """Takes a sector from the same place of the other table."""
    copy_sector(other, sector, table, sector)


def damaged(table: Path, other: Path, damage: Damage, seed: int) -> bytes:
    """A copy with damage past its header, which opening would refuse."""
    data, others, rng = bytearray(table.read_bytes()), other.read_bytes(), random.Random(seed)
    end = min(cards.sectors_of(data), cards.sectors_of(others if damage is mix else data))
    sectors = range(cards.header_len(table) // SECTOR + 1, end)
    for place in range(PLACES):
        sector, second = rng.sample(sectors if place or seed % 2 else sectors[:EARLY], 2)
        damage(data, sector, second, others, rng)
    return bytes(data)


def probe_card(image: bytes, table: bytes, folder: Path, right: list[str]) -> Counter[str]:
    """How many probes of `card` are right, wrong and errors."""
    (folder / "image").write_bytes(image)
    (folder / "table.a").write_bytes(table)
    lines = emulator.run(folder / "image", folder).stdout.splitlines()[:-2]
    return Counter(
        "error" if ours.endswith(NO_VALUE) else "right" if ours == hosts else "wrong"
        for ours, hosts in zip(lines, right, strict=True)
    )


def play_flash(image: bytes, folder: Path) -> list[str]:
    """The lines of the game of `flash`. It ends at the first error, whose line is empty."""
    (folder / "image").write_bytes(image)
    ran = emulator.run(folder / "image", folder)
    if ran.returncode != 0 and "a probe failed" not in ran.stderr:
        sys.exit(f"flash failed: {ran.stderr}")
    return [*ran.stdout.splitlines(), ""] if ran.returncode else ran.stdout.splitlines()[:-2]


def try_copies(
    program: str, image: bytes, table: Path, copies: list[bytes], folder: Path, right: list[str]
) -> Counter[str]:
    """How many of a program's answers from all the copies are right, wrong and errors."""
    counts: Counter[str] = Counter()
    if program == "card":
        return sum((probe_card(image, copy, folder, right) for copy in copies), counts)
    game = play_flash(image, folder)
    if not game[-1]:
        sys.exit(f"flash fails on {table.name} with no damage")
    for copy in copies:
        lines = play_flash(image.replace(table.read_bytes(), copy), folder)
        counts.update(
            "error" if not ours else "right" if ours == intact else "wrong"
            for ours, intact in zip(lines, game, strict=False)
        )
    return counts


def check(cli: Path) -> None:
    """Tries each kind of damage on each program and target, and prints how the answers fall."""
    print("| Target | Program | Checks | Table | Damage | Right | Errors | Wrong |")
    print("|---|---|---|---|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table, other = folder / "5x4.c4t", folder / "5x4-misere.c4t"
        for path in table, other:
            options = ["--board", path.stem, "--values", "exact", "--layout", "small"]
            subprocess.run([cli, "build", *options, "--out", path], check=True, capture_output=True)
        games = cards.random_games(table, range(20), 1000)
        right = host.batch(cli, games, ["--table", str(table), "-w"])
        cards.write_positions(folder, right)

        kinds: dict[Path, list[Damage]] = {table: [flip, swap, repeat, mix], OLD_FORMAT: [flip]}
        builds = [(TARGETS[0], False), *((target, True) for target in TARGETS)]
        for (target, checks), program, source in itertools.product(builds, COPIES, kinds):
            emulator.build(target, program, checks=checks, flash_table=source)
            image = emulator.image(target, program).read_bytes()
            wrong = 0
            for damage in kinds[source]:
                copies = [damaged(source, other, damage, seed) for seed in range(COPIES[program])]
                counts = try_copies(program, image, source, copies, folder, right)
                cells = [target, program, "on" if checks else "off", source.name, damage.__name__]
                cells += [str(counts[kind]) for kind in ("right", "error", "wrong")]
                print("|", " | ".join(cells), "|")
                if checks and (counts["wrong"] or not counts["error"] or not counts["right"]):
                    sys.exit(f"{program} must give some values, some errors and no wrong value")
                wrong += counts["wrong"]
            if not checks and not wrong:
                sys.exit(f"the damage does not fool {program} even unchecked, so it tests nothing")
