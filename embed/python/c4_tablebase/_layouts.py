"""The arrays in which libraries hold boards, and views of them in the one form that is read.

That form is `(boards, planes, H, W)`, top row first. One plane holds the numbers of the cells. Two
are the stones of the observer and of the other side, and a third is the free cells.
"""

from collections.abc import Mapping
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import PositionError
from ._options import one_of

Layout = Literal["kaggle", "pettingzoo", "pgx", "open_spiel", "open_spiel_egocentric"]
"""The library whose observations an array holds."""

Observer = int | str | ArrayLike
"""Whose observation it is: 0 or "player_0" for the side that moved first, else 1 or "player_1"."""

# What the native part is told of an observer, besides its seat.
_TO_MOVE, _WAITING = 2, 3
_SEEN_BY_ONE_SIDE = ("pettingzoo", "pgx", "open_spiel_egocentric")
_LAYOUTS = get_args(Layout)


def check(layout: Layout | None, observer: Observer | None) -> None:
    """Refuses an unknown layout, and an observer where the layout has none."""
    if layout is not None:
        one_of("layout", layout, *_LAYOUTS)
    if observer is not None and layout not in _SEEN_BY_ONE_SIDE:
        raise ValueError(f"observer goes with the layouts {', '.join(_SEEN_BY_ONE_SIDE)}")


def shapes(board: _native.Board, layout: Layout | None) -> list[tuple[int, ...]]:
    """The shapes that one board may have."""
    height, width = board.height, board.width
    if layout is None:
        return [(height, width)]
    if layout == "kaggle":
        return [(height * width,), (height, width)]
    if layout in ("pettingzoo", "pgx"):
        return [(height, width, 2)]
    return [(3 * height * width,), (3, height, width)]


def unwrap(observation: Mapping[str, Any], layout: Layout | None) -> tuple[Any, Any]:
    """The board in an environment's dictionary, and its mask of actions if it has one."""
    key = {"kaggle": "board", "pettingzoo": "observation"}.get(layout or "")
    if key is None:
        raise PositionError('a dictionary needs layout="kaggle" or layout="pettingzoo"')
    if key not in observation:
        raise PositionError(f"a {layout} observation has the key {key!r}, and this one has not")
    return observation[key], observation.get("action_mask") if layout == "pettingzoo" else None


def numbers(data: Any) -> NDArray[Any]:
    """`data` as an array of numbers, without a copy if it is one."""
    try:
        array = np.asarray(data)
    except ValueError:
        raise PositionError("the rows are of different lengths; give whole boards") from None
    if array.dtype.kind not in "biuf":
        raise PositionError(f"cells are integers, Booleans or floats; got {array.dtype}")
    return array


def check_shape(
    board: _native.Board, layout: Layout | None, shape: tuple[int, ...], *, many: bool
) -> None:
    """Refuses the shape of one board, or of `many`, and says what would fit."""
    own = shape[1:] if many else shape
    if own in shapes(board, layout):
        return
    wanted = " or ".join(
        f"(N, {', '.join(map(str, each))})" if many else str(each) for each in shapes(board, layout)
    )
    fitting = [repr(other) for other in (None, *_LAYOUTS) if own in shapes(board, other)]
    remedy = ""
    if fitting:
        remedy = f"; it would fit layout={' or '.join(fitting)}"
    elif many and shape in shapes(board, layout):
        remedy = "; that is one board, so put it in a list"
    elif not many and shape[1:] in shapes(board, layout):
        remedy = "; for many boards there are the calls that end in _batch"
    elif own == (board.width, board.height):
        remedy = "; rows come first, so transpose it, with the top row first"
    elif many and len(shape) == 2 and layout is None:
        remedy = "; if the rows are games, pass array.tolist()"
    raise PositionError(f"the shape is {shape}, but a {board} board needs {wanted}{remedy}")


def observers(
    layout: Layout | None, observer: Observer | None, action_mask: Any, count: int
) -> NDArray[np.int8] | None:
    """What is known of the observer of each of `count` boards."""
    if layout == "open_spiel":
        # Its first plane is always the first player's.
        observer = 0
    if observer is not None:
        given = np.asarray(observer)
        names = ("player_0", "player_1") if given.dtype.kind in "UO" else (0, 1)
        is_second = given == names[1]
        if not np.all(is_second | (given == names[0])):
            raise ValueError('observer is 0 or "player_0" if it moved first, else 1 or "player_1"')
        known = np.asarray(is_second).view(np.int8)
    elif action_mask is not None:
        # PettingZoo offers no action to the side that waits.
        may_move = np.any(action_mask, axis=-1)
        known = np.where(may_move, np.int8(_TO_MOVE), np.int8(_WAITING))
    else:
        return None
    if known.shape not in ((), (count,)):
        raise ValueError(f"there are {count} boards, but observers of the shape {known.shape}")
    return np.broadcast_to(known, (count,))


def is_read_in_place(array: NDArray[Any]) -> bool:
    """Whether the native part knows the array's type of number."""
    return array.dtype.isnative and array.dtype.char not in "eg"


def wrap(
    board: _native.Board,
    layout: Layout | None,
    boards: NDArray[Any],
    known: NDArray[np.int8] | None,
) -> _native.Array:
    """Boards of a checked shape, for the native part. Only a rare type of number is copied."""
    if not is_read_in_place(boards):
        boards = boards.astype(np.float64)
    size = (board.height, board.width)
    # Splitting an axis never copies.
    if layout is None or layout == "kaggle":
        planes = boards.reshape(len(boards), 1, *size)
    elif layout in ("pettingzoo", "pgx"):
        planes = boards.transpose(0, 3, 1, 2)
    else:
        planes = boards.reshape(len(boards), 3, *size)[:, :, ::-1]
    return _native.Array(board, planes, layout == "open_spiel_egocentric", known)
