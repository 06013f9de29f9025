"""Turns many positions into rows that the native part reads: an array in place, or else a list."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _environments, _evidence, _layouts, _native
from ._environments import Observation
from ._errors import PositionError
from ._form import Form
from ._layouts import Layout
from ._options import one_of
from ._reading import (
    GAMES_AS_NUMBERS,
    HoldsPosition,
    decide_sides,
    to_text_or_position,
    without_objects,
)
from ._results import Grade, grade_of

Errors = Literal["raise", "mask"]
"""What becomes of a row that is no position."""

# The rows of a rare type of number that are converted at a time, which bounds the copy.
_CONVERTED_ROWS = 1 << 17
# The items of a list that are stacked at a time. NumPy does not hear Ctrl-C meanwhile.
_STACKED_ROWS = 1 << 13


@dataclass
class _Boards:
    """An array of a checked shape, with a board in each row."""

    form: Form
    cells: NDArray[Any]
    layout: Layout | None
    observers: NDArray[np.int8] | None

    def __len__(self) -> int:
        return len(self.cells)

    def pieces(self) -> Iterator[_native.Array]:
        """The rows, all at once if they can be read in place. Each must be read before the next."""
        board, order = self.form.board, self.form.order
        step = max(len(self), 1) if _layouts.is_read_in_place(self.cells) else _CONVERTED_ROWS
        has_assumed = has_waiting = False
        for start in range(0, len(self), step):
            span = slice(start, start + step)
            observers = None if self.observers is None else self.observers[span]
            rows = _layouts.wrap(board, self.layout, order, self.cells[span], observers)
            yield rows
            has_assumed |= rows.has_assumed
            has_waiting |= rows.has_waiting
        _evidence.check_observers(has_assumed, has_waiting)


class Batch:
    """Many positions, for one call. All that concerns them as a whole is checked as it is made."""

    def __init__(self, engine: _native.Solver, form: Form, positions: Any, errors: Errors) -> None:
        self._engine = engine
        self._width = form.board.width
        self._masks = masks_errors(errors)
        rows = _rows_of(form, positions, self._masks)
        self._count = len(rows)
        self._pieces = [rows] if isinstance(rows, _native.List) else rows.pieces()

    def values(self, *shape: int, exact: bool) -> NDArray[np.int8]:
        """An array with values of this `shape` for each row."""
        out = np.empty((self._count, *shape), np.int8)
        self._engine.fill(self._pieces, self._masks, out, exact)
        if self._masks:
            return np.ma.MaskedArray(out, out == _native.SKIPPED, fill_value=_native.SKIPPED)
        return out

    def grade(self, columns: ArrayLike, decisive: bool) -> Grade:
        """The grade of a column for each row."""
        moves, is_masked = np.asarray(np.ma.filled(columns, 0)), np.ma.getmask(columns)
        if moves.shape != (self._count,):
            raise ValueError(
                f"there are {self._count} positions, but columns of the shape {moves.shape}; give "
                "one column for each, such as policy.argmax(axis=1)"
            )
        if is_masked.any() and not self._masks:
            row = int(is_masked.argmax())
            raise PositionError('the column is masked; pass errors="mask" to leave it out', row)
        if self._count and moves.dtype.kind not in "iu":
            raise TypeError(f"columns are integers; got {moves.dtype}")
        if (is_outside := (moves < 0) | (moves >= self._width)).any():
            row, last = int(is_outside.argmax()), self._width - 1
            raise PositionError(f"there is no column {moves[row]}; they are 0 to {last}", row)
        moves = np.where(is_masked, np.int8(-1), moves.astype(np.int8))
        return grade_of(self._engine.grade(self._pieces, self._masks, moves, bool(decisive)))


def masks_errors(errors: Errors) -> bool:
    """Whether a bad row is masked, or raises."""
    return one_of("errors", errors, "raise", "mask") == "mask"


def _rows_of(form: Form, positions: Any, masks: bool) -> _Boards | _native.List:
    is_one = isinstance(positions, (str, bytes, HoldsPosition))
    if is_one or _environments.is_open_spiel_state(positions):
        raise TypeError("a batch is a list or an array of positions; put this one in a list")
    found = _environments.unwrap(form.board, positions, form.layout)
    items: Sequence[Any]
    if hasattr(found.cells, "__array__"):
        array = _array_of(form, found.cells)
        if array.dtype.kind in "OUT" or array.shape == (0,) or form.has_bitboards:
            items = _items_of(array)
        else:
            return _checked(form, found._replace(cells=_layouts.numbers(array)))
    else:
        items = found.cells if isinstance(found.cells, (list, tuple)) else list(found.cells)

    stacked = _stacked(form, items)
    if stacked is None:
        _check_boards_among(form, items)
        observers = found.observers if form.observers is None else form.observers
        return _each(form, items, observers, masks)
    if found.observers is not None:
        stacked = stacked._replace(observers=found.observers)
    return _checked(form, stacked)


def _array_of(form: Form, data: Any) -> NDArray[Any]:
    """Anything that NumPy takes as an array. A data frame is its one column, or else cells."""
    array = np.asanyarray(data) if np.ma.isMaskedArray(data) else np.asarray(data)
    if not hasattr(data, "columns") or array.ndim != 2:
        return array
    if array.shape[1] == 1:
        return array[:, 0]
    cells = form.board.width * form.board.height
    if array.shape[1] not in ((2,) if form.has_bitboards else (cells, 3 * cells)):
        raise PositionError(
            f"the frame has {array.shape[1]} columns; pass only what holds the positions, such as "
            'frame["moves"]'
        )
    return array


def _items_of(array: NDArray[Any]) -> list[Any]:
    """The rows of an array as lists, texts or objects. A row with a masked cell is `ma.masked`."""
    if not np.ma.is_masked(array):
        return list(array.tolist())
    masks = np.ma.getmaskarray(array).reshape(len(array), -1)
    rows = zip(array.tolist(), masks, strict=True)
    return [np.ma.masked if mask.any() else row for row, mask in rows]


def _checked(form: Form, found: Observation) -> _Boards:
    cells = found.cells
    if cells.ndim == 1 and cells.shape not in _layouts.shapes(form.board, found.layout, form.order):
        raise PositionError(
            f"these are {len(cells)} single numbers, not positions; {GAMES_AS_NUMBERS}; if they "
            "are the columns of one game, put it in a list"
        )
    _layouts.check_shape(form.board, found.layout, form.order, cells.shape, many=True)
    observers = found.observers if form.observers is None else form.observers
    layout, observers = decide_sides(form, found.layout, cells, observers)
    if layout is None and form.first is None:
        _evidence.check_that_one_began(form.board, form.order, cells)
    if layout == "kaggle" and not form.has_configuration:
        _evidence.check_kaggle_size(form.board, cells)
    return _Boards(form, cells, layout, observers)


def _check_boards_among(form: Form, items: Sequence[Any]) -> None:
    """Weighs the evidence of the boards in a mixed list, so that one odd item does not hide it."""
    if form.observers is not None:
        return
    first = (item for item in items[: _evidence.FIRST_BOARDS] if type(item) is not str)
    stacked = _stacked(form, [item for item in first if _stacked(form, [item]) is not None])
    if stacked is not None:
        for rows in _checked(form, stacked).pieces():
            rows.count_positions()


def _stacked(form: Form, items: Sequence[Any]) -> Observation | None:
    """A list of boards as one array, if they are all alike and of a right shape."""
    if not items or form.has_bitboards or not _is_board(form, items[0]):
        return None
    starts = range(0, len(items), _STACKED_ROWS)
    try:
        pieces = [_stack(form, items[start : start + _STACKED_ROWS]) for start in starts]
        for cells, layout, _ in pieces:
            _layouts.check_shape(form.board, layout, form.order, cells.shape, many=True)
        return _joined(pieces, _concatenate)
    except PositionError:
        return None


def _stack(form: Form, items: Sequence[Any]) -> Observation:
    if set(map(type, items)) == {np.ndarray}:
        return Observation(_layouts.numbers(items), form.layout)
    found = (_environments.unwrap(form.board, item, form.layout) for item in items)
    boards = [
        Observation(_layouts.numbers(without_objects(cells)), layout, observer)
        for cells, layout, observer in found
    ]
    return _joined(boards, _layouts.numbers)


def _joined(parts: list[Observation], join: Callable[[list[Any]], NDArray[Any]]) -> Observation:
    """Joins the cells of the `parts`, and their observers."""
    if len({(part.cells.ndim, part.layout, part.observers is None) for part in parts}) > 1:
        raise PositionError("the boards are not all alike")
    observers = None if parts[0].observers is None else join([part.observers for part in parts])
    return Observation(join([part.cells for part in parts]), parts[0].layout, observers)


def _concatenate(arrays: list[NDArray[Any]]) -> NDArray[Any]:
    has_mask = any(isinstance(array, np.ma.MaskedArray) for array in arrays)
    concatenate: Any = np.ma.concatenate if has_mask else np.concatenate
    joined: NDArray[Any] = concatenate(arrays)
    return joined


def _is_board(form: Form, item: Any) -> bool:
    """Whether it may be an observation or a grid, as opposed to a game or a record."""
    if form.layout is not None or _environments.is_open_spiel_state(item):
        return True
    item = without_objects(item)
    if isinstance(item, np.ndarray):
        return item.ndim == 2
    is_list = isinstance(item, (list, tuple)) and len(item) > 0
    return is_list and isinstance(item[0], (list, tuple, np.ndarray))


def _each(
    form: Form, items: Sequence[Any], observers: NDArray[np.int8] | None, masks: bool
) -> _native.List:
    """Reads a list one item at a time, and then its texts together, as one input."""
    if observers is not None:
        observers = _layouts.for_each_board(observers, len(items))
    takes_texts = form.layout is None
    rows: list[str | _native.Position | None] = []
    refusal = None
    for row, item in enumerate(items):
        if takes_texts and type(item) is str:
            rows.append(item)
            continue
        try:
            observer = None if observers is None else observers[row]
            rows.append(to_text_or_position(form, item, observer))
        except (PositionError, TypeError) as error:
            rows.append(None)
            kind = getattr(error, "kind", "position")
            refusal = refusal or PositionError(str(error), row, kind=kind)
    found, bad_text = form.texts.rows(rows, masks)
    refusals = [error for error in (refusal, bad_text) if error is not None]
    if refusals and not masks:
        raise min(refusals, key=lambda error: getattr(error, "row", 0))
    return found
