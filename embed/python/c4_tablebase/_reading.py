"""Tells the forms of one position apart. The native part reads each."""

import operator
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _layouts, _native
from ._errors import PositionError
from ._layouts import Layout, Observer


class HoldsPosition:
    """The base of `Position`, so that it can be read here."""

    __slots__ = ("_handle",)
    _handle: _native.Position


def read(
    board: _native.Board,
    position: Any,
    layout: Layout | None,
    observer: Observer | None = None,
    known: NDArray[np.int8] | None = None,
) -> _native.Position:
    """One position in any form. A batch gives what is `known` of the observer ready-made."""
    if layout is not None or observer is not None:
        _layouts.check(layout, observer)
    if isinstance(position, str):
        if layout is not None:
            raise PositionError("a layout is for arrays; text is read without one")
        return board.read_text(position)
    if isinstance(position, HoldsPosition):
        return board.admit(position._handle)
    if layout is None and _is_flat(position):
        try:
            return board.read_game(columns_of(position))
        except OverflowError:
            raise PositionError(f"there is no column {max(position, key=abs)}") from None

    action_mask = None
    if isinstance(position, Mapping):
        position, action_mask = _layouts.unwrap(position, layout)
    elif not isinstance(position, (list, tuple)) and np.ndim(position) == 0:
        raise TypeError(
            'a position is text such as "4453", a list of columns from 0, or an array of cells; '
            f"got {position!r}"
        )
    array = _layouts.numbers(position)
    _layouts.check_shape(board, layout, array.shape, many=False)
    if known is None:
        known = _layouts.observers(layout, observer, action_mask, 1)
    return _layouts.wrap(board, layout, array[np.newaxis], known).first()


def _is_flat(position: Any) -> bool:
    """Whether it is a sequence of single things, and so a game."""
    if isinstance(position, (list, tuple)):
        return not position or type(position[0]) is int or np.isscalar(position[0])
    return not isinstance(position, Mapping) and np.ndim(position) == 1


def columns_of(game: Any) -> Sequence[int]:
    """The moves of a game, as integers."""
    try:
        return list(map(operator.index, game))
    except TypeError:
        raise PositionError(
            'a flat list is a game, and its columns are integers; for cells, name a layout="..."'
        ) from None
