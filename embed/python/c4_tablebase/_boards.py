"""Boards and their rules, from a name, a Kaggle configuration or an OpenSpiel game."""

import operator
from collections.abc import Mapping
from typing import Any, Protocol

from . import _native
from ._errors import PositionError


class KaggleConfiguration(Protocol):
    """The second argument of a Kaggle agent."""

    @property
    def rows(self) -> int: ...
    @property
    def columns(self) -> int: ...
    @property
    def inarow(self) -> int: ...


class OpenSpielGame(Protocol):
    """What `pyspiel.load_game` returns."""

    def get_type(self) -> Any: ...
    def get_parameters(self) -> Any: ...


Configuration = Mapping[str, Any] | KaggleConfiguration
BoardLike = str | Configuration | OpenSpielGame
"""A name such as "7x6" or "6x5-connect3-misere", a Kaggle configuration, or an OpenSpiel game."""

# Kaggle's settings, with its defaults.
_KAGGLE = {"columns": 7, "rows": 6, "inarow": 4}


def board_of(board: Any) -> _native.Board:
    """The board that a `BoardLike` stands for."""
    if isinstance(board, str):
        return _native.Board(board)
    if hasattr(board, "get_parameters"):
        return _of_open_spiel(board.get_type().short_name, board.get_parameters())
    if is_configuration(board):
        return of_configuration(board)
    raise TypeError(
        'board is text, width first, such as "7x6" or "7x6-connect5", or a Kaggle configuration '
        f"with rows, columns or inarow, or an OpenSpiel game; got {board!r}"
    )


def is_configuration(candidate: Any) -> bool:
    """Whether it has any of Kaggle's settings."""
    if isinstance(candidate, Mapping):
        return any(key in candidate for key in _KAGGLE)
    return all(hasattr(candidate, key) for key in _KAGGLE)


def of_configuration(configuration: Any) -> _native.Board:
    """The board of a Kaggle configuration. A dictionary may leave out what is the default."""
    if not is_configuration(configuration):
        raise TypeError(
            f"a Kaggle configuration has rows, columns or inarow; got {configuration!r}"
        )
    if isinstance(configuration, Mapping):
        settings = [configuration.get(key, default) for key, default in _KAGGLE.items()]
    else:
        settings = [getattr(configuration, key) for key in _KAGGLE]
    try:
        width, height, line = map(operator.index, settings)
    except TypeError:
        raise TypeError(f"columns, rows and inarow are integers; got {settings}") from None
    return _native.Board(f"{width}x{height}-connect{line}")


def _of_open_spiel(name: str, parameters: Mapping[str, Any]) -> _native.Board:
    is_misere = False
    # These two wrap another game. `start_at` only plays its first moves.
    while name in ("misere", "start_at"):
        is_misere ^= name == "misere"
        parameters = parameters["game"]
        name = parameters["name"]
    if name != "connect_four":
        raise PositionError(f"this is OpenSpiel's {name}; load connect_four, or misere around it")
    # Old releases have no parameters, and a wrapped game lists only those that were given.
    size = f"{parameters.get('columns', 7)}x{parameters.get('rows', 6)}"
    line = parameters.get("x_in_row", 4)
    return _native.Board(f"{size}-connect{line}{'-misere' if is_misere else ''}")


def require_same(board: _native.Board, source: str, stated: _native.Board) -> None:
    """Refuses a `source` of positions that states another size or other rules than `board` has."""
    if stated != board:
        raise PositionError(
            f'{source} is for {stated}, but the board is {board}; use board="{stated}"',
            kind="other_board",
        )
