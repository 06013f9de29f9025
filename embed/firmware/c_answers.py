"""Has a chip answer each kind of question in C, and compares the answers with those of c4-cli."""

import json
import random
import subprocess
import sys
from pathlib import Path

import host
from chips import C, Library, Memory
from emulator import ROOT

# Room for the whole library and a table.
LARGE_CHIP = Memory(flash=512 << 10, ram=96 << 10)
OPENING = ROOT / "engine/opening-7x6.c4t"
# The last plies of the table in flash and of that on the card.
FLASH_PLY, CARD_PLY = 8, 12
# A game whose positions are all quick to solve with those tables.
REVIEWED = "4455667"


def unfinished_games(cli: Path, plies: range, count: int) -> list[str]:
    """Seeded random games of these lengths."""
    rng, stones = random.Random(plies.start), "1234567" * 6
    games = ["".join(rng.sample(stones, rng.choice(plies))) for _ in range(20 * count)]
    return [line.rpartition(" ")[0] for line in host.batch(cli, games, ["-w"])[:count]]


def score(cli: Path, game: str) -> int:
    """The host's score of a position, which may be finished."""
    return int(json.loads(subprocess.check_output([cli, "probe", "--json", game]))["score"])


def is_right(cli: Path, question: str, game: str, words: list[str]) -> bool:
    """Whether the chip's answer is one of the right ones."""
    match question, words:
        case "off-path", [column, proven]:
            if len(game) < FLASH_PLY:
                return proven == "1" and column in host.probe(cli, game).sound
            truth = host.probe(cli, game)
            return column in (truth.sound if proven == "1" else truth.open_columns)
        case "levels", [perfect, easy]:
            truth = host.probe(cli, game)
            return perfect in truth.best and easy in truth.open_columns
        case "line", [line]:
            truths = [host.probe(cli, game + line[:ply]) for ply in range(len(line) + 1)]
            is_perfect = all(line[ply] in truths[ply].best for ply in range(len(line)))
            return is_perfect and not truths[-1].open_columns
        case "review", _:
            moves = "".join(words[::2])
            scores = [str(-score(cli, moves[: ply + 1])) for ply in range(len(moves))]
            return sorted(moves) == sorted(game) and words[1::2] == scores
        case "analysis", [needs_a_clock, low, high]:
            return needs_a_clock == "1" and int(low) <= score(cli, game) <= int(high)
    return False


def check(cli: Path, library: Library, positions: int, folder: Path) -> str:
    """Gives the number of answers, as a row of a table."""
    trim = [str(cli), "trim", str(OPENING), "--max-ply", str(FLASH_PLY), "--out", "flash.c4t"]
    subprocess.run(trim, cwd=folder, check=True, capture_output=True)
    (folder / "card.c4t").symlink_to(OPENING)
    image = folder / "device.elf"
    library.link(image, [C / "tests/device.c"], LARGE_CHIP)

    # The questions that have one right answer, with that answer.
    games = unfinished_games(cli, range(30), positions)
    moves = zip(games, host.strategy_moves(cli, games), strict=True)
    exact = {("strategy", game): f"{column} {proven:d}" for game, (column, proven) in moves}
    late = range(22, 30)
    for question, plies in [
        ("flash", range(FLASH_PLY - 1)),
        ("card", range(CARD_PLY - 3)),
        ("search", late),
    ]:
        for line in host.batch(cli, unfinished_games(cli, plies, positions // 2), []):
            game, _, value = line.rpartition(" ")
            exact[question, game] = value
    questions = [*exact, ("review", REVIEWED), ("analysis", "226744515337")]
    for question, plies in [("off-path", range(2, 14)), ("levels", late), ("line", late)]:
        questions += [(question, game) for game in unfinished_games(cli, plies, positions // 10)]
    questions += [("levels", "445"), ("off-path", "1177")]

    (folder / "questions.txt").write_text("".join(f"{name} {game}\n" for name, game in questions))
    answers = library.output(image, LARGE_CHIP)
    for (question, game), said in zip(questions, answers, strict=True):
        if said != exact.get((question, game)) and not is_right(cli, question, game, said.split()):
            sys.exit(f"to {question!r} after {game!r} the chip answers {said!r}, which is wrong")
    return str(len(answers))
