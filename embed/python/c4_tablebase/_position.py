"""A position as a value of its own."""

from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _drawing, _environments, _native
from ._boards import BoardLike, board_of
from ._environments import State
from ._form import Form, ReadOptions, Unpack
from ._reading import HoldsPosition, read

PositionLike = str | HoldsPosition | Sequence[Any] | ArrayLike | Mapping[str, Any] | State
"""Text, a `Position`, a game in columns from 0, cells, a record, an observation or a state."""


class Position(HoldsPosition):
    """The stones on a board. It is immutable and hashable, and draws itself in a notebook.

        >>> position = Position("4453")
        >>> position == Position([3, 3, 4]).play(2)
        True

    `position` and the options are as for `Solver.score`, and `board` is as for `Solver`. By default
    it is the board of the position, the state or the configuration that is given, or else "7x6".
    """

    __slots__ = ("_handle",)
    _handle: _native.Position

    def __init__(
        self,
        position: PositionLike = "",
        *,
        board: BoardLike | None = None,
        **options: Unpack[ReadOptions],
    ) -> None:
        if board is None:
            board = options.get("configuration")
        found = _board_of_position(position) if board is None else board_of(board)
        self._handle = read(Form(found, options), position)

    def _native_position(self) -> _native.Position:
        return self._handle

    @property
    def board(self) -> str:
        """The name of the board, with its rules, such as "7x6" or "7x6-connect5"."""
        return str(self._handle.board)

    @property
    def ply(self) -> int:
        """The number of stones."""
        return self._handle.ply

    @property
    def to_move(self) -> int:
        """0 if it is the turn of the side that moved first, else 1."""
        return self.ply % 2

    @property
    def winner(self) -> int | None:
        """The side that has won: 0, 1 or `None`. In misère it did not complete the line."""
        return self._handle.winner

    @property
    def is_over(self) -> bool:
        """Whether a line is complete or the board is full."""
        return self._handle.is_over

    def legal_moves(self) -> list[int]:
        """The columns that can be played, from 0."""
        return self._handle.legal_moves()

    def play(self, column: SupportsIndex) -> "Position":
        """The position after the side to move drops a stone in `column`, which counts from 0."""
        return position_of(self._handle.play(column))

    def mirrored(self) -> "Position":
        """The position reflected left to right, which has the same value."""
        return position_of(self._handle.mirrored())

    def find_game(self) -> list[int] | None:
        """The columns of a game that reaches this position, or `None` if none does."""
        return self._handle.find_game()

    def to_array(self) -> NDArray[np.int8]:
        """The cells as `(H, W)`, top row first: 0 if free, 1 for the first player, else 2."""
        board = self._handle.board
        return np.array(self._handle.cells(), np.int8).reshape(board.height, board.width)

    def to_text(self, *, letters: bool = False) -> str:
        """One line that reads back: a game in columns from 1, or the rows if no game reaches it.

        With `letters` the game is as in "ddec", which pandas and spreadsheets leave alone, while
        they take digits for a number and round a long one. The empty board is "[]".
        """
        return self._handle.to_text(letters)

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Position) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle)

    def __getstate__(self) -> tuple[str, int, int]:
        return (self.board, *self._handle.bitboards())

    def __setstate__(self, state: tuple[str, int, int]) -> None:
        board, first, second = state
        self._handle = board_of(board).read_bitboards(first, second)

    def __repr__(self) -> str:
        game = self.find_game()
        shown = self.to_array().tolist() if game is None else game
        board = "" if self.board == "7x6" else f", board={self.board!r}"
        return f"Position({shown}{board})"

    def __str__(self) -> str:
        return _drawing.text(self.to_array())

    def _repr_svg_(self) -> str:
        return _drawing.svg(self._handle, self.to_array())


def _board_of_position(position: PositionLike) -> _native.Board:
    if isinstance(position, HoldsPosition):
        return position._native_position().board
    return _environments.stated_board(position) or board_of("7x6")


def position_of(handle: _native.Position) -> Position:
    """The position that the native part gave."""
    position = Position.__new__(Position)
    position._handle = handle
    return position
