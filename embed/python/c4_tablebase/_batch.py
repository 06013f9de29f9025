"""Cuts many positions into pieces that the native part reads, so that memory stays bounded."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _layouts, _native
from ._errors import PositionError
from ._layouts import Layout, Observer
from ._options import one_of
from ._reading import HoldsPosition, read

Errors = Literal["raise", "mask"]
"""What becomes of a row that is no position."""

# The rows that are converted at a time, where they cannot be read in place.
_PIECE = 1 << 17

Rows = _native.Array | list[str | _native.Position | None]


@dataclass
class Batch:
    """Many positions, in an array or a list."""

    board: _native.Board
    items: NDArray[Any] | Sequence[Any]
    layout: Layout | None
    observers: NDArray[np.int8] | None
    masks_errors: bool

    @classmethod
    def of(
        cls,
        board: _native.Board,
        positions: Any,
        layout: Layout | None,
        observer: Observer | None,
        errors: Errors,
    ) -> "Batch":
        """Checks all that concerns the whole batch."""
        _layouts.check(layout, observer)
        masks_errors = one_of("errors", errors, "raise", "mask") == "mask"
        if isinstance(positions, (str, bytes, HoldsPosition)):
            raise TypeError("a batch is a list or an array of positions; put this one in a list")
        action_mask = None
        if isinstance(positions, Mapping):
            positions, action_mask = _layouts.unwrap(positions, layout)
        if hasattr(positions, "__array__"):
            positions = np.asarray(positions)
        elif not isinstance(positions, (list, tuple)):
            positions = list(positions)
        if _holds_cells(positions):
            positions = _layouts.numbers(positions)
            if positions.shape == (0,):
                positions = []
            else:
                _layouts.check_shape(board, layout, positions.shape, many=True)
        observers = _layouts.observers(layout, observer, action_mask, len(positions))
        return cls(board, positions, layout, observers, masks_errors)

    def __len__(self) -> int:
        return len(self.items)

    def values(
        self,
        solver: _native.Solver,
        shape: tuple[int, ...],
        *,
        exact: bool,
        after: NDArray[np.int8] | None = None,
    ) -> NDArray[np.int8]:
        """An array with values of this `shape` for each row; see `_native.Solver.fill`."""
        out = np.empty((len(self), *shape), np.int8)
        has_assumed = has_waiting = False
        for span, rows in self._pieces():
            first_row = None if self.masks_errors else span.start
            solver.fill(rows, out[span], exact, None if after is None else after[span], first_row)
            if isinstance(rows, _native.Array):
                has_assumed |= rows.has_assumed
                has_waiting |= rows.has_waiting
        if has_assumed and has_waiting:
            raise PositionError(
                "some observations are those of the side that waits, and where the sides have as "
                "many stones each, the planes do not tell whose they are; pass observer="
            )
        return out

    def _pieces(self) -> Iterator[tuple[slice, Rows]]:
        items = self.items
        step = _PIECE
        if _holds_cells(items) and _layouts.is_read_in_place(np.asarray(items)):
            step = max(len(self), 1)
        for start in range(0, len(self), step):
            span = slice(start, start + step)
            known = None if self.observers is None else self.observers[span]
            if _holds_cells(items):
                yield span, _layouts.wrap(self.board, self.layout, np.asarray(items[span]), known)
            else:
                yield span, self._stacked(items[span], known) or self._each(items[span], start)

    def _stacked(self, items: Any, known: NDArray[np.int8] | None) -> _native.Array | None:
        """A list of boards as one array, if they are all alike."""
        first = items[0]
        if self.layout is None and not (isinstance(first, np.ndarray) and first.ndim == 2):
            return None
        try:
            if all(isinstance(item, Mapping) for item in items):
                items, masks = zip(*(_layouts.unwrap(i, self.layout) for i in items), strict=True)
                if known is None and any(mask is not None for mask in masks):
                    known = _layouts.observers(
                        self.layout, None, _layouts.numbers(masks), len(items)
                    )
            boards = _layouts.numbers(list(items))
            _layouts.check_shape(self.board, self.layout, boards.shape, many=True)
        except PositionError:
            return None
        return _layouts.wrap(self.board, self.layout, boards, known)

    def _each(self, items: Any, start: int) -> list[str | _native.Position | None]:
        """Reads a list one item at a time, but leaves texts to the native part's threads."""
        rows: list[str | _native.Position | None] = []
        for row, item in enumerate(items, start):
            if isinstance(item, str) and self.layout is None:
                rows.append(item)
                continue
            known = None if self.observers is None else self.observers[row : row + 1]
            try:
                rows.append(read(self.board, item, self.layout, known=known))
            except (PositionError, TypeError) as error:
                if not self.masks_errors:
                    self._refuse_texts(rows, start)
                    raise PositionError(str(error), row) from None
                rows.append(None)
        return rows

    def _refuse_texts(self, rows: Sequence[object], start: int) -> None:
        """Raises for the first bad text, if there is one, so that an error is the earliest."""
        for row, item in enumerate(rows, start):
            try:
                if isinstance(item, str):
                    self.board.read_text(item)
            except PositionError as error:
                raise PositionError(error.cause, row) from None


def _holds_cells(positions: object) -> bool:
    """Whether it is an array, and not just one with a text or an object for each position."""
    if not isinstance(positions, np.ndarray):
        return False
    return positions.ndim != 1 or positions.dtype.kind not in "OUT"


def masked(values: NDArray[np.int8]) -> NDArray[np.int8]:
    """The values, with those of rows that were no position masked."""
    return np.ma.MaskedArray(values, values == _native.SKIPPED, fill_value=_native.SKIPPED)
