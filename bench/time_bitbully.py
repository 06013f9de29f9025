"""Times the bitbully solver, with its 12-ply book of distances, for `bench/run peers`.

Each line of stdin, `RESET LIMIT PATH`, asks for one pass over a file of positions. The transposition
table is emptied for each `set` or `position`, and the pass ends early after LIMIT nanoseconds.
The answer is a line `NANOSECONDS ANSWERED CORRECT`.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter_ns

from bitbully.bitbully_core import BitBullyCore, BoardCore
from bitbully_databases import BitBullyDatabases

Solve = Callable[[BoardCore], int]


def board_after(moves: str) -> BoardCore:
    """The position after `moves`, which are columns from 1."""
    board = BoardCore()
    if not board.setBoard([int(move) - 1 for move in moves]):
        raise ValueError(f"not a game: {moves}")
    return board


def timed(solve: Solve, board: BoardCore) -> tuple[int, int]:
    """The nanoseconds that one call takes, and its score."""
    start = perf_counter_ns()
    score = solve(board)
    return perf_counter_ns() - start, score


def call_overhead(solve: Solve) -> int:
    """The median time for a position with one free cell: Python's share of every call."""
    board = board_after("71255763773133525731261364622167124446454")
    times = sorted(timed(solve, board)[0] for _ in range(1001))
    return times[len(times) // 2]


def run_pass(
    core: BitBullyCore, solve: Solve, reset: str, limit: int, path: Path
) -> tuple[int, int, int]:
    """The nanoseconds spent in the solver for a file, its answers, and its right ones."""
    lines = [line.split() for line in path.read_text().splitlines()]
    cases = [(board_after(moves), int(score)) for moves, score in lines]
    overhead = call_overhead(solve)
    total = answered = correct = 0
    for board, expected in cases:
        if answered == 0 or reset == "position":
            core.resetTranspositionTable()
            # Emptying the table also empties the processor's caches; this brings Python back in.
            call_overhead(solve)
        time, score = timed(solve, board)
        total += max(time - overhead, 0)
        correct += score == expected
        answered += 1
        if total > limit:
            break
    return total, answered, correct


def main() -> None:
    """Answers requests until stdin ends."""
    core = BitBullyCore(Path(BitBullyDatabases.get_database_path("12-ply-dist")))
    drivers: dict[str, Solve] = {
        "mtdf": lambda board: core.mtdf(board, 0),
        "null-window": core.nullWindow,
    }
    solve = drivers[sys.argv[1]]
    for request in sys.stdin:
        reset, limit, path = request.rstrip("\n").split(" ", 2)
        print(*run_pass(core, solve, reset, int(limit), Path(path)), flush=True)


if __name__ == "__main__":
    main()
