"""What c4-cli says on this machine, which is the judge of every chip."""

import functools
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Truth:
    """What the host knows of a position."""

    open_columns: list[str]
    # Those that keep the outcome, and those with the best score.
    sound: list[str]
    best: list[str]
    winner: str | None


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
