"""Times a fresh install of `c4_tablebase` beside `bitbully`, for `bench/run python`.

The argument is a folder of files of `moves score` lines. Every way starts from the texts of a set's
games, ends with their scores, and has one thread. Its transposition table is empty at the start of
a pass: `bitbully`'s is reset, and c4 gets a new solver. Loading `bitbully`'s book is not timed.
"""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from time import perf_counter

import c4_tablebase as c4
from bitbully.bitbully_core import BitBullyCore, BoardCore
from bitbully_databases import BitBullyDatabases

# A set is repeated until this many seconds have passed, and its fastest pass counts.
REPEAT_FOR = 0.5

Pass = Callable[[], Sequence[int]]
Way = Callable[[list[str]], Pass]
"""Gets ready for a pass over some games, which is not timed."""

CORE = BitBullyCore(Path(BitBullyDatabases.get_database_path("12-ply-dist")))


def bitbully_loop(solve: Callable[..., int], *arguments: int) -> Way:
    """A loop over one of the drivers of its core, which is the quickest way into it."""

    def prepare(games: list[str]) -> Pass:
        from_zero = [game.translate(str.maketrans("1234567", "0123456")) for game in games]
        CORE.resetTranspositionTable()
        board = BoardCore()
        return lambda: [solve(board, *arguments) for game in from_zero if board.setBoard(game)]

    return prepare


def c4_loop(games: list[str]) -> Pass:
    """A call for each game."""
    solver = c4.Solver([])
    return lambda: [solver.score(game) for game in games]


def c4_batch(games: list[str]) -> Pass:
    """One call for all."""
    solver = c4.Solver([], threads=1)
    return lambda: solver.score_batch(games).tolist()


PEERS = {
    "`bitbully`, MTD(f)": bitbully_loop(CORE.mtdf, 0),
    "`bitbully`, null window": bitbully_loop(CORE.nullWindow),
}
OURS = {"`score` in a loop": c4_loop, "`score_batch`": c4_batch}


def mean_seconds(way: Way, path: Path) -> float:
    """The time for a position of a set. Every answer must be right."""
    lines = [line.split() for line in path.read_text().splitlines()]
    times: list[float] = []
    began = perf_counter()
    while perf_counter() - began < REPEAT_FOR:
        run = way([moves for moves, _ in lines])
        start = perf_counter()
        scores = run()
        times.append(perf_counter() - start)
        if scores != [int(score) for _, score in lines]:
            sys.exit(f"wrong scores for {path}")
    return min(times) / len(lines)


def show_time(seconds: float) -> str:
    """Three significant digits."""
    return f"{seconds * 1e3:.3g} ms" if seconds >= 0.9995e-3 else f"{seconds * 1e6:.3g} µs"


def print_row(name: str, cells: list[str]) -> None:
    """A row of a Markdown table."""
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    """Prints the times, and the ratios to the faster of `bitbully`'s drivers."""
    sets = sorted(Path(sys.argv[1]).iterdir())
    print_row("Mean time", [path.stem.removeprefix("7x6-") for path in sets])
    print("|---|" + "---:|" * len(sets))
    fastest = [float("inf")] * len(sets)
    for name, way in (PEERS | OURS).items():
        means = [mean_seconds(way, path) for path in sets]
        print_row(name, [show_time(mean) for mean in means])
        pairs = list(zip(fastest, means, strict=True))
        if name in PEERS:
            fastest = [min(pair) for pair in pairs]
        else:
            print_row("*against the faster driver*", [f"*{a / b:.1f}x*" for a, b in pairs])


if __name__ == "__main__":
    main()
