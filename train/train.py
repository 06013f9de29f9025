"""Trains the network. Run it again to go on from its checkpoint. train/run installs what it needs.

It first learns from exact tables of small boards. Then it goes in rounds: the network's search plays
itself on large boards, and the network learns from the newer half of all those games, and from
fresh positions of the tables.
"""

import argparse
import os
import random
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import batches
import torch
from learner import Learner

# 9x4 and 8x5 are in neither list, so that their tables can judge the result.
TABLE_BOARDS = ["7x6", "6x7", "7x5", "8x4"]
MAIN_BOARDS = ["9x7", "8x8"]
OTHER_BOARDS = ["10x7", "8x7", "9x6", "10x8", "7x7", "9x9", "10x6", "9x5", "8x6", "12x7", "7x9"]

# The rounds that come before any self-play, and the labels that each takes from each table.
FIRST_ROUNDS, FIRST_LABELS = 4, 150_000
# In a later round: the labels from one table, and the seconds of self-play on each of three boards.
LABELS, SECONDS_OF_PLAY = 100_000, 25
VISITS = 160
# How often a sample of self-play is learnt from, and one of a table.
USES, USES_OF_LABELS = 10, 2
# The rate falls over this last part of the time.
COOLING = 0.25


@dataclass
class Run:
    program: Path
    folder: Path
    tables: list[Path]
    threads: int
    seconds_of_play: float
    # Multiplies the numbers of labels.
    scale: float

    def make(self, jobs: list[list[str]], number: int) -> int:
        """Runs the jobs of `c4-train` that make a round's samples, and gives their bytes."""

        def one(index: int, job: list[str]) -> int:
            weights = ["--weights", str(self.folder / "weights.c4n")] if number else []
            seed = ["--seed", str(number * 1000 + index)]
            made = subprocess.check_output([self.program, *seed, *weights, *job])
            return replace(self.folder / f"{job[0]}-{number:05}-{index}.samples", made)

        with ThreadPoolExecutor(self.threads) as pool:
            return sum(pool.map(one, range(len(jobs)), jobs))

    def newest(self, kind: str, first_round: int) -> list[Path]:
        """The files of samples from that round on. The older ones are deleted."""
        for file in self.folder.glob(f"{kind}-*.samples"):
            if int(file.name.split("-")[1]) < first_round:
                file.unlink()
        return sorted(self.folder.glob(f"{kind}-*.samples"))

    def round(self, learner: Learner, pace: float) -> list[float]:
        number = learner.rounds
        if number < FIRST_ROUNDS:
            tables, count, boards = self.tables, FIRST_LABELS, []
        else:
            tables, count = [self.tables[number % len(self.tables)]], LABELS
            other = OTHER_BOARDS[number % len(OTHER_BOARDS)]
            boards = [*MAIN_BOARDS, other] * self.threads
        labels = [["label", str(table), str(round(count * self.scale))] for table in tables]
        games = [["play", board, str(self.seconds_of_play), str(VISITS)] for board in boards]
        sources = [
            (self.make(labels, number) * USES_OF_LABELS, self.newest("label", number - 11)),
            (self.make(games, number) * USES, self.newest("play", number // 2)),
        ]
        with ExitStack() as stack:
            turns = []
            for size, files in sources:
                steps = size // batches.BYTES_OF_A_SAMPLE // batches.SIZE
                if steps:
                    job = ["--seed", str(number), "batches", str(steps), str(batches.SIZE)]
                    maker = subprocess.Popen([self.program, *job, *files], stdout=subprocess.PIPE)
                    stream = stack.enter_context(maker).stdout
                    assert stream
                    turns += [batches.read(stream)] * steps
            random.Random(number).shuffle(turns)
            return learner.learn((next(turn) for turn in turns), pace)


def replace(path: Path, contents: bytes) -> int:
    """Writes a file whole or not at all, and gives its size."""
    draft = path.with_suffix(".draft")
    draft.write_bytes(contents)
    draft.replace(path)
    return len(contents)


def main() -> None:
    parser = argparse.ArgumentParser("train/run", description=__doc__)
    parser.add_argument("folder", type=Path, help="for tables, samples, checkpoint and weights.c4n")
    parser.add_argument("--hours", type=float, default=2, help="in all, with earlier runs")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--tables", nargs="+", default=TABLE_BOARDS, metavar="BOARD")
    parser.add_argument("--scale", type=float, default=1, help="of a round; 0.01 for a quick try")
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    folder = options.folder
    folder.mkdir(parents=True, exist_ok=True)
    # A batch is too small for more threads to help.
    torch.set_num_threads(1)

    tables = [folder / f"{board}.c4t" for board in options.tables]
    for table in (table for table in tables if not table.exists()):
        build = ["build", "--board", table.stem, "--out", table]
        subprocess.run([options.programs / "c4-cli", *build], check=True)

    program, seconds_of_play = options.programs / "c4-train", SECONDS_OF_PLAY * options.scale
    run = Run(program, folder, tables, options.threads, seconds_of_play, options.scale)
    learner, seconds = Learner(folder / "checkpoint.pt"), options.hours * 3600
    while learner.seconds < seconds:
        began = time.monotonic()
        outcomes, moves = run.round(learner, min(1, (1 - learner.seconds / seconds) / COOLING))
        learner.rounds += 1
        learner.seconds += time.monotonic() - began
        replace(folder / "weights.c4n", learner.weights())
        learner.save(folder / "checkpoint.pt")
        print(
            f"round {learner.rounds}, {learner.seconds / 60:.1f} of {seconds / 60:.1f} minutes:",
            f"loss {outcomes:.4f} on outcomes and {moves:.4f} on moves",
            flush=True,
        )
    print(f"To play with the weights, copy {folder / 'weights.c4n'} to reader/ and build again.")


if __name__ == "__main__":
    main()
