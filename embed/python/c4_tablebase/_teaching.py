"""Explanations and puzzles. Later releases may add fields, so take them by name."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ._position import Position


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


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a position has its outcome. That of a move is about the position after it."""

    text: str
    """One or two sentences, in which columns and rows count from 1."""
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
