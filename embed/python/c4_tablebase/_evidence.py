"""Tests an array of boards for what its shape does not say, and refuses it where there is doubt.

With unequal counts, the side with more stones moved first. With equal counts, swapping the sides
gives another position that looks just as good. But often no game reaches that one, as when only the
second player has a stone in the bottom row. Such a board is evidence about the whole array.
"""

import importlib
from functools import cache
from typing import Any

from numpy.typing import NDArray

from . import _layouts, _native
from ._errors import PositionError
from ._layouts import CellOrder, Layout

# The boards in which evidence is looked for, where there is no reason for doubt.
FIRST_BOARDS = 4096
# The same for Kaggle's size. With the wrong one, stones float within a few moves.
_FIRST_KAGGLE_BOARDS = 256
# The boards that are looked at in one step, where all must be.
_PIECE = 1 << 17

_NAME_THE_TENSOR = (
    'pass the states themselves, or name the tensor: layout="open_spiel_egocentric" for OpenSpiel '
    'before 1.6.11 and for egocentric_obs_tensor, else layout="open_spiel_absolute"'
)


def check_that_one_began(
    board: _native.Board, order: CellOrder | None, boards: NDArray[Any]
) -> None:
    """Refuses an array of cells whose evidence is all against 1 having moved first."""
    array = _layouts.wrap(board, None, order, boards[:FIRST_BOARDS], None)
    _, only_as_read, only_swapped = array.survey()
    if only_swapped and not only_as_read:
        raise PositionError(
            "no game reaches some of these boards if 1 moved first, and one does if the other side "
            "did; say which began, with first=2, first=-1 or first=1",
            kind="ambiguous",
        )


def check_kaggle_size(board: _native.Board, boards: NDArray[Any]) -> None:
    """Refuses flat boards that are all positions only if the width and the height are swapped."""
    first = boards[:_FIRST_KAGGLE_BOARDS]
    if first.ndim != 2 or _fit(board, first):
        return
    try:
        other = _native.Board(f"{board.height}x{board.width}")
    except ValueError:
        return
    if _fit(other, first):
        raise PositionError(
            f"these cells fit {other.height} rows of {other.width}, and do not fit {board}; pass "
            "Kaggle's configuration, as board= to Solver and as configuration= here",
            kind="ambiguous",
        )


def _fit(board: _native.Board, boards: NDArray[Any]) -> bool:
    return _layouts.wrap(board, "kaggle", None, boards, None).count_positions() == len(boards)


def check_observers(has_assumed: bool, has_waiting: bool) -> None:
    """Refuses to take observers for the side to move, once others were seen to be waiting."""
    if has_assumed and has_waiting:
        raise PositionError(
            "some observations are those of the side that waits, and where the sides have as "
            "many stones each, the planes do not tell whose they are; pass observer=",
            kind="ambiguous",
        )


def open_spiel_layout(board: _native.Board, tensors: NDArray[Any], has_observer: bool) -> Layout:
    """What `layout="open_spiel"` means for these tensors.

    OpenSpiel's default tensor was egocentric before 1.6.11, and is absolute since. So the installed
    release is asked. If there is none, only the boards themselves can tell.
    """
    is_egocentric = _is_installed_egocentric()
    if is_egocentric and has_observer:
        return "open_spiel_egocentric"
    has_no_doubt = is_egocentric is False
    tested, only_as_read, only_swapped = _survey(
        board, tensors[:FIRST_BOARDS] if has_no_doubt else tensors
    )
    if tested and is_egocentric:
        raise PositionError(
            "the installed OpenSpiel orders a tensor's planes by its observer, so with as many "
            "stones on each side it could be two positions; pass observer=, the player that "
            f"observation_tensor was given, or {_NAME_THE_TENSOR}",
            kind="ambiguous",
        )
    if only_swapped:
        raise PositionError(
            "no game reaches some of these boards unless their planes are swapped, as an "
            f"egocentric tensor has them; {_NAME_THE_TENSOR}",
            kind="ambiguous",
        )
    if tested and not has_no_doubt and not only_as_read:
        raise PositionError(
            "with as many stones on each side, a tensor could be two positions, and no OpenSpiel "
            f"is installed to tell which; {_NAME_THE_TENSOR}",
            kind="ambiguous",
        )
    return "open_spiel_absolute"


def _survey(board: _native.Board, tensors: NDArray[Any]) -> tuple[int, int, int]:
    """`Array.survey` of the first piece that has a board with equal counts."""
    for start in range(0, len(tensors), _PIECE):
        piece = tensors[start : start + _PIECE]
        found = _layouts.wrap(board, "open_spiel_absolute", None, piece, None).survey()
        if found[0]:
            return found
    return (0, 0, 0)


def _is_installed_egocentric() -> bool | None:
    """Whether the installed OpenSpiel's default tensor is egocentric; `None` if there is none."""
    try:
        return _is_egocentric(importlib.import_module("pyspiel"))
    except ImportError:
        return None


@cache
def _is_egocentric(pyspiel: Any) -> bool:
    """Tries it, since a build from source has no release number to go by."""
    state = pyspiel.load_game("connect_four").new_initial_state()
    state.apply_action(0)
    return bool(state.observation_tensor(0) != state.observation_tensor(1))
