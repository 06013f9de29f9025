"""What a search has proven when its time is up, and the move that it would play."""

from typing import Literal, NamedTuple

from . import _native
from ._errors import PositionError
from ._options import random_bits, whole

Goal = Literal["value", "best_move", "best_moves", "columns"]
"""What `Solver.analyse` is to prove. Each takes more search than the one before."""


class Bounds(NamedTuple):
    """What is proven of a score."""

    low: int
    """The least that it can be."""
    high: int
    """The most that it can be."""
    outcome: int | None
    """1, 0 or -1, if that is proven."""

    @property
    def score(self) -> int | None:
        """The score, if it is proven."""
        return self.low if self.low == self.high else None


class Analysis:
    """The answer of `Solver.analyse`. What is not proven is `None`, and never a guess."""

    def __init__(self, handle: _native.Analysis) -> None:
        self._handle = handle

    @property
    def proven(self) -> bool:
        """Whether the goal was reached in the time."""
        return self._handle.is_proven()

    @property
    def bounds(self) -> Bounds:
        """What is proven of the position, for the side to move."""
        return Bounds(*self._handle.bounds())

    @property
    def score(self) -> int | None:
        """The score of the position."""
        return self.bounds.score

    @property
    def outcome(self) -> int | None:
        """The outcome of the position."""
        return self.bounds.outcome

    @property
    def columns(self) -> list[Bounds | None]:
        """What is proven of each move, for the side that makes it; `None` for a full column."""
        return [None if column is None else Bounds(*column) for column in self._handle.columns()]

    @property
    def best_moves(self) -> list[int]:
        """The columns that are proven to be best, which may be none."""
        return self._handle.best_moves()

    @property
    def best(self) -> int | None:
        """The column to play; `None` if the game is over. It is a guess unless in `best_moves`."""
        return self._handle.choice()

    def move(self, level: int = 5, *, seed: int | None = None) -> int:
        """The move of an opponent of `level` 1 to 5, as for `Solver.move`."""
        column = self._handle.move_at(whole("level", level, 1, 5), random_bits(seed))
        if column is None:
            raise PositionError("the game is already over")
        return column

    def __repr__(self) -> str:
        low, high, _ = self.bounds
        return f"<Analysis: proven={self.proven}, score from {low} to {high}, best={self.best}>"
