"""What c4-cli says on this machine, which is the judge of every chip."""

import functools
import json
import random
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

# How often the other side of each game picks among its best moves, and not among all.
SKILLS = [1.0, 0.9, 0.75, 0.5, 0.0]


@dataclass(frozen=True)
class Truth:
    """What the host knows of a position."""

    open_columns: list[str]
    # Those that keep the outcome, and those with the best score.
    sound: list[str]
    best: list[str]
    winner: str | None

    def reply(self, rng: random.Random, seed: int) -> str:
        """The move of a device's opponent in the game with this seed."""
        is_best = rng.random() < SKILLS[seed % len(SKILLS)]
        return rng.choice(self.best if is_best else self.open_columns)

    def ending(self, side: str) -> str:
        """What a device that has played this side must say at the end."""
        return {side: "I win", None: "A draw"}.get(self.winner, "You win")


def find(name: str) -> Path:
    """The program that the option --cli names."""
    return Path(shutil.which(name) or sys.exit(f"{name} not found; name it with --cli")).resolve()


def run(cli: Path, *arguments: str | Path) -> None:
    """Runs a command that writes a file."""
    subprocess.run([cli, *arguments], check=True, capture_output=True)


def build_5x4(cli: Path, path: Path, rules: str = "") -> Path:
    """A table of scores in the newest format. It holds about every other ply."""
    run(
        cli,
        "build",
        "--board",
        f"5x4{rules}",
        "--values",
        "exact",
        "--layout",
        "small",
        "--out",
        path,
    )
    return path


def board_of(table: Path) -> tuple[int, int]:
    """The width and the height."""
    with table.open("rb") as source:
        width, height = source.read(14)[12:]
    return width, height


def random_games(table: Path, plies: range, count: int) -> list[str]:
    """Seeded games on a table's board; many run past their end."""
    width, height = board_of(table)
    rng, stones = random.Random(4), "123456789"[:width] * height
    return ["".join(rng.sample(stones, min(rng.choice(plies), len(stones)))) for _ in range(count)]


@functools.cache
def probe(cli: Path, game: str) -> Truth:
    """Asks the host, which solves the position without the strategy or its search."""
    answer = json.loads(subprocess.check_output([cli, "probe", "--json", game]))
    values = {str(number): value for number, value in enumerate(answer["columns"], 1) if value}
    return Truth(
        open_columns=list(values),
        sound=[n for n, value in values.items() if value["outcome"] == answer["outcome"]],
        best=[str(number) for number in answer["best"]],
        winner=answer["winner"],
    )


def batch(cli: Path, games: list[str], flags: list[str]) -> list[str]:
    """The host's line for each of the games that is legal and unfinished."""
    text = "".join(f"{game}\n" for game in games)
    command = [str(cli), "batch", *flags]
    ran = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if not ran.stdout:
        sys.exit(f"c4-cli gave no answers: {ran.stderr}")
    return ran.stdout.splitlines()


def strategy_moves(cli: Path, games: list[str]) -> list[tuple[str, bool]]:
    """For each game, the column of `batch --best --strategy`, and whether it is proven."""
    flags = ["--best", "--json", "--strategy", str(Path(__file__).with_name("7x6.c4s"))]
    answers = map(json.loads, batch(cli, games, flags))
    return [(str(answer["column"]), answer["proven"]) for answer in answers]
