"""What the longer calls return. Later releases may add fields, so take them by name."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ._position import Position


@dataclass(frozen=True, kw_only=True)
class ReviewedMove:
    """One move of a game. Its scores are for the side that made it."""

    position: Position = field(repr=False)
    """The position in which it was made."""
    column: int
    score: int
    """What the move is worth."""
    best_score: int
    """What the best move is worth."""
    verdict: Literal["best", "slower", "mistake"]
    """A slower move keeps the outcome, and a mistake gives a worse one."""
    best: int
    """A column that is worth `best_score`: the move itself, if it is."""
    held_by: list[int]
    """After a mistake, every column that would have kept the outcome."""


@dataclass(frozen=True, kw_only=True)
class Review:
    """Each move of a game against the best one."""

    moves: list[ReviewedMove]
    end: Position
    """The position after the last move."""
    end_score: int
    """Its score, for the side to move."""

    @property
    def deciding_move(self) -> ReviewedMove | None:
        """The last mistake, after which the result never changed hands again."""
        return _last_mistake(self.moves)


@dataclass(frozen=True, kw_only=True)
class PartialReview:
    """The last moves of a game against the best ones, as many as the time allowed."""

    moves: list[ReviewedMove]
    """The moves that were judged, in order."""
    unjudged: int
    """The number of moves before those."""
    end: Position
    """The position after the last move."""
    end_score: int | None
    """Its score for the side to move, if that is proven."""
    proven: bool
    """Whether nothing is missing. If not, the `held_by` of a mistake may lack columns too."""

    @property
    def deciding_move(self) -> ReviewedMove | None:
        """The last mistake of the game, if it is among the moves that were judged."""
        return _last_mistake(self.moves)


def _last_mistake(moves: list[ReviewedMove]) -> ReviewedMove | None:
    return next((move for move in reversed(moves) if move.verdict == "mistake"), None)


@dataclass(frozen=True, kw_only=True)
class Share:
    """How an agent does on some decisive positions. The shares are NaN if `count` is 0."""

    count: int
    keeps_outcome: float
    """The share of its moves that keep the outcome."""
    random: float
    """The share that is expected of a player who picks any legal move."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Grade:
    """How good an agent's moves are. The shares are from 0 to 1, and NaN if `count` is 0."""

    count: int
    """The moves that were graded: finished games and masked rows are left out."""
    keeps_outcome: float
    """The share of moves that keep a win a win and a draw a draw. In a lost position all do."""
    best_move: float
    """The share of moves with the best score: the fastest win or the slowest loss."""
    illegal: float
    """The share of moves into a full column. They count as neither of the above."""
    scores: NDArray[np.int8] = field(repr=False)
    """What each move is worth to the agent; `FULL` if it is illegal or was left out."""
    best_scores: NDArray[np.int8] = field(repr=False)
    """What the best move is worth; `FULL` if the row was left out."""
    decisive: Share | None = None
    """The figures on decisive positions alone: the quiet ones in which a move can spoil it."""
    by_ply: dict[int, Share] = field(default_factory=dict, repr=False)
    """The same for each number of stones."""
    by_difficulty: dict[int, Share] = field(default_factory=dict, repr=False)
    """The same for each difficulty, from 1 to 5, as puzzles have it."""

    def table(self) -> str:
        """The figures on decisive positions as text: all, by difficulty and by ply."""
        parts = {"decisive": self.decisive} if self.decisive else {}
        parts |= {f"difficulty {number}": part for number, part in self.by_difficulty.items()}
        parts |= {f"ply {ply}": part for ply, part in self.by_ply.items()}
        rows = (
            f"{name:12} {part.count:9} {part.keeps_outcome:6.0%} {part.random:6.0%}"
            for name, part in parts.items()
        )
        return "\n".join([f"{'':12} positions  agent random", *rows])
