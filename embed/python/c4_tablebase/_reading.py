"""Tells the forms of one position apart, and hands each to the native part, which reads it.

Numbers in an array go in place. A dictionary, and cells that are not plainly an array, become the
JSON that `c4-cli` reads, so that both mean the same by them.
"""

import json
import operator
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _environments, _evidence, _layouts, _native
from ._errors import PositionError
from ._form import Form
from ._layouts import Layout

GAMES_AS_NUMBERS = (
    "a game that has become a number may have lost digits, so read it as text, with c4.read(path) "
    "or with dtype=str in pandas"
)


class HoldsPosition:
    """The base of `Position` and `Record`, which are defined in modules that use this one."""

    __slots__ = ()

    def _native_position(self) -> _native.Position:
        raise NotImplementedError


def read(form: Form, position: Any) -> _native.Position:
    """One position in any form."""
    if type(position) is str and form.layout is None:
        return form.texts.position(position)
    found = to_text_or_position(form, position, form.observers, is_alone=True)
    return form.texts.position(found) if isinstance(found, str) else found


def read_game(form: Form, game: Any) -> Sequence[int]:
    """The moves of one game in any form, as columns from 0."""
    if isinstance(game, Mapping):
        game = _record_as_json(form, game)
    if isinstance(game, str):
        return form.texts.game(_text(form, game))
    if np.ndim(game) != 1:
        raise PositionError("this needs the moves of a game, as text or a list of columns")
    return _columns_of(form, game)


def to_text_or_position(
    form: Form, item: Any, observers: NDArray[np.int8] | None, *, is_alone: bool = False
) -> str | _native.Position:
    """Reads `item`, or gives it as text. A batch weighs the evidence of all its items together."""
    if isinstance(item, str):
        return _text(form, item)
    if form.takes_games and type(item) is list and item and type(item[0]) is int:
        # A short cut for the usual game. Whatever it refuses gets its message below.
        try:
            return form.board.read_game(item, form.leftmost)
        except (PositionError, TypeError, OverflowError):
            pass
    if isinstance(item, HoldsPosition):
        return form.board.require_own(item._native_position())
    if isinstance(item, Mapping) and form.layout is None and "action_mask" not in item:
        return _record_as_json(form, item)

    cells, layout, stated = _environments.unwrap(form.board, item, form.layout)
    if np.ma.is_masked(cells):
        raise PositionError(_native.MASKED)
    cells = without_objects(cells)
    if not isinstance(cells, (list, tuple)) and np.ndim(cells) == 0:
        raise _no_position(cells)
    if layout is None:
        if form.has_bitboards:
            return _bitboards_as_text(cells)
        if _is_flat(cells):
            return _read_flat(form, cells)
        if _has_words(cells):
            return _to_json({"grid": cells})
    array = _layouts.numbers(cells)
    _layouts.check_shape(form.board, layout, form.order, array.shape, many=False)
    boards = array[np.newaxis]
    observers = stated if observers is None else observers
    layout, observers = decide_sides(form, layout, boards, observers)
    if is_alone and layout is None and form.first is None:
        _evidence.check_that_one_began(form.board, form.order, boards)
    try:
        return _layouts.wrap(form.board, layout, form.order, boards, observers).first()
    except PositionError:
        if layout == "kaggle" and not form.has_configuration:
            _evidence.check_kaggle_size(form.board, boards)
        raise


def _text(form: Form, text: str) -> str:
    """A text as the reader takes it. OpenSpiel's is its `history_str()` or `serialize()`."""
    if form.layout is None:
        return text
    if not form.layout.startswith("open_spiel"):
        raise PositionError("this layout is for arrays; text is read without one")
    return text if "[State]" in text else _to_json({"history_str": text})


def decide_sides(
    form: Form, layout: Layout | None, boards: NDArray[Any], observers: NDArray[np.int8] | None
) -> tuple[Layout | None, NDArray[np.int8] | None]:
    """The exact layout of an array of `boards`, and the observer of each, as `wrap` takes them."""
    if layout == "open_spiel":
        layout = _evidence.open_spiel_layout(form.board, boards, observers is not None)
    # With "either", the side with more stones began, or else 1. An array is read so anyway.
    if form.first not in (None, "either"):
        if form.first not in ("1", "2", "-1"):
            raise ValueError(f'for numbers, first is 1, 2, -1 or "either"; got {form.first!r}')
        observers = np.asarray(_layouts.FIRST if form.first == "1" else _layouts.SECOND)
    return layout, None if observers is None else _layouts.for_each_board(observers, len(boards))


def without_objects(data: Any) -> Any:
    """Makes nested lists of an array of objects or words, such as pandas has for nested lists."""
    if isinstance(data, (list, tuple, str)) or not hasattr(data, "__array__"):
        return data
    array = np.asanyarray(data)
    if array.ndim == 0:
        return data
    if array.dtype.kind not in "OUT":
        return array
    return [without_objects(part) for part in array.tolist()]


def _columns_of(form: Form, game: Any) -> Sequence[int]:
    """The moves of a list of integers, as columns from 0."""
    if np.ma.is_masked(game):
        raise PositionError(_native.MASKED)
    try:
        numbers = list(map(operator.index, game))
    except TypeError:
        raise PositionError(
            "a flat list is a game, and its columns are integers; for cells, name a layout=, and "
            "for many positions there are the calls that end in _batch"
        ) from None
    try:
        return form.board.check_game(numbers, form.leftmost)
    except OverflowError:
        raise PositionError(f"there is no column {max(numbers, key=abs)}") from None


def _no_position(item: Any) -> TypeError:
    remedy = ""
    if item is None or str(item) in ("nan", "<NA>"):
        remedy = ', a missing value; the empty board is "" or "[]"'
    elif isinstance(item, (int, float, np.number)):
        remedy = f"; {GAMES_AS_NUMBERS}"
    return TypeError(
        'a position is text such as "4453", a list of columns from 0, or an array of cells; '
        f"got {item!r}{remedy}"
    )


def _is_flat(cells: Any) -> bool:
    """Whether it is a sequence of single things."""
    if isinstance(cells, (list, tuple)):
        return not cells or type(cells[0]) is int or cells[0] is None or np.isscalar(cells[0])
    return np.ndim(cells) == 1


def _has_words(rows: Any) -> bool:
    """Whether nested lists have marks such as "x" or `None` for their cells."""
    if not isinstance(rows, (list, tuple)):
        return False
    lists = (row for row in rows if isinstance(row, (list, tuple)))
    return any(cell is None or isinstance(cell, str) for row in lists for cell in row)


def _could_be_cells(form: Form, items: Any) -> bool:
    """Whether a flat list has an item for each cell, and no number that only a column has."""
    return len(items) == form.board.width * form.board.height and not any(
        isinstance(item, (int, np.integer)) and item > 2 for item in items
    )


def _read_flat(form: Form, items: Any) -> str | _native.Position:
    """A game, or else all the cells in one list, or a text for each row of a grid."""
    board = form.board
    if len(items) == board.height and all(
        isinstance(row, str) and len(row) >= board.width for row in items
    ):
        return _to_json({"grid": items})
    could_be_cells = _could_be_cells(form, items)
    # Only on a board of three columns or fewer can it be both. There it is a game, without `cells`.
    if not (could_be_cells and form.order is not None):
        try:
            return board.read_game(_columns_of(form, items), 0)
        except PositionError:
            if not could_be_cells:
                raise
    return _to_json({"grid": items})


def _bitboards_as_text(pair: Any) -> str:
    try:
        one, other = map(operator.index, pair)
    except (TypeError, ValueError):
        raise PositionError(f"bitboards are two integers; got {pair!r}") from None
    return f"{one},{other}"


def _record_as_json(form: Form, record: Mapping[str, Any]) -> str:
    """Refuses a list of columns that does not say how it counts.

    Written in Python it would count from 0, and loaded from JSON it would count from 1.
    """
    if not record:
        raise PositionError("the dictionary is empty, and so holds no position")
    values = {str(key).strip().lower(): value for key, value in record.items()}
    if form.zero_based is None and values.get("zero_based") is None:
        for key in ("moves", "pos", "board") if form.field is None else (form.field.lower(),):
            game = without_objects(values.get(key))
            is_list = isinstance(game, (list, tuple, np.ndarray)) and len(game) > 0
            is_numbers = is_list and isinstance(game[0], (int, float, np.number))
            # Free cells show that `board` is a grid, even one of the wrong size.
            is_grid = is_numbers and (_could_be_cells(form, game) or (key == "board" and 0 in game))
            if is_numbers and not is_grid:
                raise PositionError(
                    f"{key!r} is a list, which counts from 0 in Python and from 1 in JSON; say "
                    'which with zero_based=True or False, or with the key "zero_based"',
                    kind="ambiguous",
                )
    return _to_json(record)


def _to_json(record: Mapping[str, Any]) -> str:
    def plain(value: Any) -> Any:
        if np.ma.is_masked(value):
            raise PositionError(_native.MASKED)
        if isinstance(value, Mapping):
            return dict(value)
        return value.tolist() if hasattr(value, "tolist") else str(value)

    return json.dumps(record, default=plain, ensure_ascii=False, skipkeys=True)
