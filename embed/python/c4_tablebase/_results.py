"""What the longer calls return. Later releases may add fields, so take them by name."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._position import Position, position_of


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


class Estimate(NamedTuple):
    """The chances of how the game ends if c4 plays both sides. They are not proven."""

    win: float
    draw: float
    loss: float


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """The answer of `Solver.analyse`. A value that is not proven is `None`, and never a guess."""

    proven: bool
    """Whether the goal was reached in the time."""
    bounds: Bounds
    """What is proven of the position, for the side to move."""
    columns: list[Bounds | None] = field(repr=False)
    """What is proven of each move, for the side that makes it; `None` for a full column."""
    best_moves: list[int]
    """The columns that are proven to be best, which may be none."""
    best: int | None
    """The column to play; `None` if the game is over. It is a guess unless in `best_moves`."""
    estimate: Estimate | None
    """For the side to move; `None` if the outcome is proven, and under other rules."""
    column_estimates: list[Estimate | None] = field(repr=False)
    """The same for the side that makes each move."""
    expected_line: list[int] | None
    """With an estimate, the columns that c4 expects both sides to play."""

    @property
    def score(self) -> int | None:
        """The score of the position."""
        return self.bounds.score

    @property
    def outcome(self) -> int | None:
        """The outcome of the position."""
        return self.bounds.outcome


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


class Doubt(NamedTuple):
    """A move that seems to be a mistake, but is too early to judge."""

    number: int
    """Its number in the game, from 1."""
    column: int
    better: int
    """The column that seems best."""
    fall: float
    """The points that it seems to have cost its side, where a win has 1 and a draw a half."""


@dataclass(frozen=True, kw_only=True)
class Review:
    """The moves of a game against the best ones: all, or the last that a time allowed."""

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
    deciding_move: ReviewedMove | None = field(repr=False)
    """The last mistake among `moves`, after which the result never changed hands again."""
    doubtful: list[Doubt]
    """Those of the unjudged moves that seem to be mistakes, the costliest first."""


class Threat(NamedTuple):
    """A free cell on which a side would complete a line."""

    player: int
    """0 for the first player, 1 for the second."""
    column: int
    row: int
    """From 0 at the bottom."""
    odd: bool
    """Whether the row is odd as players count, with the bottom one as the first."""
    playable: bool
    """Whether a stone can be dropped there now."""


class Replies(NamedTuple):
    """The other side's moves after a column."""

    legal: int
    holding: int
    """How many of them keep that side's outcome. All do if it has lost."""


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a position has its outcome. That of a move is about the position after it."""

    text: str
    """Up to three sentences, in which columns and rows count from 1."""
    reason: str
    """A word, such as "double_threat" or "zugzwang"."""
    outcome: int
    """1, 0 or -1 for the side to move."""
    line: list[int]
    """The columns of a perfect game to the end."""
    forced: list[int]
    """The places in `line` of the moves that are forced."""
    deciding_cell: tuple[int, int] | None
    """The column and the row, from the bottom, where the line is won."""
    threats: list[Threat]

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True)
class Puzzle:
    """A position from plausible play in which exactly one move wins, or holds the draw."""

    position: Position = field(repr=False)
    game: list[int]
    """The columns that led to it."""
    outcome: int
    score: int
    solution: list[int]
    """The columns of a perfect game from there. The first is the one move."""
    difficulty: int
    """From 1 to 5."""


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
    decisive: Share | None
    """The figures on decisive positions alone: the quiet ones in which a move can spoil it."""
    by_ply: dict[int, Share] = field(repr=False)
    """The same for each number of stones."""
    by_difficulty: dict[int, Share] = field(repr=False)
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


# These make the results of the dictionaries that the native part gives; see results.rs.


def analysis_of(fields: dict[str, Any]) -> Analysis:
    columns = [own and Bounds(*own) for own in fields.pop("columns")]
    fields["estimate"] = fields["estimate"] and Estimate(*fields["estimate"])
    fields["column_estimates"] = [own and Estimate(*own) for own in fields["column_estimates"]]
    return Analysis(bounds=Bounds(*fields.pop("bounds")), columns=columns, **fields)


def review_of(fields: dict[str, Any]) -> Review:
    moves = [
        ReviewedMove(position=position_of(own.pop("position")), **own)
        for own in fields.pop("moves")
    ]
    fields["doubtful"] = [Doubt(*own) for own in fields["doubtful"]]
    index = fields.pop("deciding_move")
    deciding = None if index is None else moves[index]
    return Review(moves=moves, end=position_of(fields.pop("end")), deciding_move=deciding, **fields)


def explanation_of(fields: dict[str, Any]) -> Explanation:
    return Explanation(threats=[Threat(*own) for own in fields.pop("threats")], **fields)


def puzzle_of(fields: dict[str, Any]) -> Puzzle:
    return Puzzle(position=position_of(fields.pop("position")), **fields)


def grade_of(fields: dict[str, Any]) -> Grade:
    for name in ("by_ply", "by_difficulty"):
        fields[name] = {key: Share(**part) for key, part in fields[name].items()}
    decisive = fields.pop("decisive")
    return Grade(decisive=decisive and Share(**decisive), **fields)
