"""Connect Four in plain Python, which shares nothing with the package that it checks."""

import random
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[3]
INPUTS = ROOT / "tests/inputs"
EXACT_4X4 = ROOT / "tests/tables/v1-4x4-exact.c4t"
EXACT_5X4 = ROOT / "tests/tables/v1-5x4-exact-small.c4t"


@dataclass(frozen=True)
class State:
    """A position. Each column is a string of "1" and "2", from the bottom."""

    columns: tuple[str, ...]
    height: int
    has_line: bool = False

    @classmethod
    def after(cls, game: list[int], width: int = 7, height: int = 6) -> "State":
        state = cls(("",) * width, height)
        for column in game:
            state = state.play(column)
        return state

    @property
    def ply(self) -> int:
        return sum(map(len, self.columns))

    def moves(self) -> list[int]:
        if self.has_line:
            return []
        return [x for x, stones in enumerate(self.columns) if len(stones) < self.height]

    def play(self, x: int) -> "State":
        side, y = "12"[self.ply % 2], len(self.columns[x])
        columns = (*self.columns[:x], self.columns[x] + side, *self.columns[x + 1 :])

        def is_own(a: int, b: int) -> bool:
            return 0 <= a < len(columns) and 0 <= b < len(columns[a]) and columns[a][b] == side

        def run(dx: int, dy: int) -> int:
            length = 0
            while is_own(x + (length + 1) * dx, y + (length + 1) * dy):
                length += 1
            return length

        ways = ((0, 1), (1, 0), (1, 1), (1, -1))
        has_line = any(run(dx, dy) + 1 + run(-dx, -dy) >= 4 for dx, dy in ways)
        return State(columns, self.height, has_line)

    def cells(self) -> NDArray[np.int8]:
        """`(H, W)`, top row first."""
        columns = [list(map(int, stones.ljust(self.height, "0"))) for stones in self.columns]
        return np.array(columns, np.int8).T[::-1].copy()


@cache
def score(state: State) -> int:
    """By negamax over the whole rest of the game."""
    if state.has_line:
        free = len(state.columns) * state.height - state.ply
        return -(free // 2 + 1)
    return max((-score(state.play(x)) for x in state.moves()), default=0)


def column_scores(state: State) -> list[int | None]:
    moves = state.moves()
    return [-score(state.play(x)) if x in moves else None for x in range(len(state.columns))]


def random_games(count: int, plies: range, width: int = 7, height: int = 6) -> list[list[int]]:
    """Unfinished games, the same on every run."""
    rng = random.Random(0)
    games: list[list[int]] = []
    while len(games) < count:
        game: list[int] = []
        state, length = State.after([], width, height), rng.choice(plies)
        while len(game) < length and (safe := [x for x in state.moves() if state.play(x).moves()]):
            game.append(rng.choice(safe))
            state = state.play(game[-1])
        if len(game) == length:
            games.append(game)
    return games


def columns(text: str) -> list[int]:
    """A game in digits from 1, as columns from 0."""
    return [int(digit) - 1 for digit in text]


def boards(games: list[list[int]], width: int = 7, height: int = 6) -> NDArray[np.int8]:
    """`(N, H, W)`, coded 0, 1, 2."""
    return np.stack([State.after(game, width, height).cells() for game in games])
