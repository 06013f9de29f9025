"""The arrays in which libraries hold boards, and views of them in the one form that is read.

That form is `(boards, planes, H, W)`, top row first. One plane holds the numbers of the cells. Two
are the stones of the observer and of the other side, and a third is the free cells.
"""

from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import PositionError

Layout = Literal[
    "kaggle", "pettingzoo", "pgx", "open_spiel", "open_spiel_absolute", "open_spiel_egocentric"
]
"""The library whose observations an array holds."""

CellOrder = Literal["rows", "rows-up", "columns", "columns-down"]
"""Row by row from the top, row by row from the bottom, or column by column from the bottom left."""

Observer = int | str | ArrayLike
"""Whose observation it is: 0 or "player_0" for the side that moved first, else 1 or "player_1"."""

LAYOUTS: tuple[Layout, ...] = get_args(Layout)
SEEN_BY_ONE_SIDE = ("pettingzoo", "pgx", "open_spiel", "open_spiel_egocentric")

# What the native part is told of an observer; see `Observer` in cells.rs.
FIRST, SECOND, TO_MOVE, WAITING, AFTER_THE_END = np.arange(5, dtype=np.int8)


def shapes(
    board: _native.Board, layout: Layout | None, order: CellOrder | None = None
) -> list[tuple[int, ...]]:
    """The shapes that one board may have."""
    height, width = board.height, board.width
    if order in ("columns", "columns-down"):
        return [(height * width,), (width, height)]
    if layout == "kaggle" or order is not None:
        return [(height * width,), (height, width)]
    if layout is None:
        return [(height, width)]
    if layout in ("pettingzoo", "pgx"):
        return [(height, width, 2)]
    return [(3 * height * width,), (3, height, width)]


def numbers(data: Any) -> NDArray[Any]:
    """`data` as an array of numbers, without a copy if it is one. A masked array keeps its mask."""
    try:
        if isinstance(data, np.ma.MaskedArray):
            array: NDArray[Any] = data
        elif isinstance(data, (list, tuple)) and np.ma.MaskedArray in set(map(type, data)):
            array = np.ma.array(data)
        else:
            array = np.asarray(data)
    except ValueError:
        raise PositionError(
            "the rows are of different lengths; give whole boards, or many games to a call that "
            "ends in _batch"
        ) from None
    if array.dtype.kind not in "biuf":
        raise PositionError(f"cells are integers, Booleans or floats; got {array.dtype}")
    return array


def check_shape(
    board: _native.Board,
    layout: Layout | None,
    order: CellOrder | None,
    shape: tuple[int, ...],
    *,
    many: bool,
) -> None:
    """Refuses the shape of one board, or of `many`, and says what would fit."""
    own, allowed = shape[1:] if many else shape, shapes(board, layout, order)
    if own in allowed:
        return
    wanted = " or ".join(
        f"(N, {', '.join(map(str, each))})" if many else str(each) for each in allowed
    )
    fitting = [repr(other) for other in (None, *LAYOUTS) if own in shapes(board, other)]
    remedy = ""
    if own == (board.width * board.height,) and layout is None:
        remedy = "; it would fit layout='kaggle', or name the order of the cells with cells="
    elif fitting and order is None:
        remedy = f"; it would fit layout={' or '.join(fitting)}"
    elif many and shape in allowed:
        remedy = "; that is one board, so put it in a list"
    elif not many and shape[1:] in [*allowed, (board.width * board.height,)]:
        remedy = "; for many boards there are the calls that end in _batch"
    elif own == (board.width, board.height):
        remedy = (
            '; rows come first, so transpose it or pass cells="columns", unless the board is '
            f"{board.height}x{board.width}"
        )
    elif many and len(shape) == 2 and layout is None:
        remedy = "; if the rows are games, pass array.tolist()"
    raise PositionError(f"the shape is {shape}, but a {board} board needs {wanted}{remedy}")


def observer_codes(observer: Observer) -> NDArray[np.int8]:
    """`FIRST` or `SECOND` for each observer that the caller has named."""
    given = np.asarray(observer)
    names = ("player_0", "player_1") if given.dtype.kind in "UO" else (0, 1)
    is_second = given == names[1]
    if np.ma.is_masked(observer) or not np.all(is_second | (given == names[0])):
        raise ValueError('observer is 0 or "player_0" if it moved first, else 1 or "player_1"')
    return np.asarray(is_second).view(np.int8)


def for_each_board(observers: Any, count: int) -> NDArray[np.int8]:
    """One code of an observer for each of `count` boards, from one for all or one for each."""
    codes = np.asarray(observers, np.int8)
    if codes.shape not in ((), (count,)):
        raise ValueError(f"there are {count} boards, but observers of the shape {codes.shape}")
    return np.broadcast_to(codes, (count,))


def is_read_in_place(array: NDArray[Any]) -> bool:
    """Whether the native part knows the array's type of number."""
    return array.dtype.isnative and array.dtype.char not in "eg"


def wrap(
    board: _native.Board,
    layout: Layout | None,
    order: CellOrder | None,
    boards: NDArray[Any],
    observers: NDArray[np.int8] | None,
) -> _native.Array:
    """Boards of a checked shape, for the native part. Only a rare type of number is copied."""
    masked = None
    if isinstance(boards, np.ma.MaskedArray):
        if boards.mask is not np.ma.nomask:
            masked = np.any(boards.mask, axis=tuple(range(1, boards.ndim))).view(np.int8)
        boards = boards.data
    if not is_read_in_place(boards):
        boards = boards.astype(np.float64)
    count, height, width = len(boards), board.height, board.width
    # Splitting an axis never copies.
    if order == "columns":
        planes = boards.reshape(count, 1, width, height).transpose(0, 1, 3, 2)[:, :, ::-1]
    elif order == "columns-down":
        planes = boards.reshape(count, 1, width, height).transpose(0, 1, 3, 2)
    elif order == "rows-up":
        planes = boards.reshape(count, 1, height, width)[:, :, ::-1]
    elif layout is None or layout == "kaggle":
        planes = boards.reshape(count, 1, height, width)
    elif layout in ("pettingzoo", "pgx"):
        planes = boards.transpose(0, 3, 1, 2)
    else:
        planes = boards.reshape(count, 3, height, width)[:, :, ::-1]
    if layout == "open_spiel_absolute":
        # Its first plane is the first player's, whoever observes.
        observers = for_each_board(FIRST, count)
    return _native.Array(board, planes, layout == "open_spiel_egocentric", observers, masked)
