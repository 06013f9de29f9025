"""Takes the boards out of the states and dictionaries of OpenSpiel, pgx, Kaggle and PettingZoo.

They are recognised by their attributes, so none of those packages is imported. Whatever one says
of its size and rules is checked against the board.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _boards, _layouts, _native
from ._errors import PositionError
from ._layouts import Layout


class OpenSpielState(Protocol):
    """A `pyspiel.State`."""

    def get_game(self) -> Any: ...


class PgxState(Protocol):
    """A `pgx.State`, of one game or of many."""

    @property
    def env_id(self) -> Any: ...


State = OpenSpielState | PgxState


class Observation(NamedTuple):
    """One board or many, as an environment holds them."""

    cells: Any
    layout: Layout | None
    observers: NDArray[np.int8] | None = None
    """What the environment says of each board's observer; see `_layouts.TO_MOVE`."""


def stated_board(item: Any) -> _native.Board | None:
    """The board of an OpenSpiel state, or of a dictionary that holds Kaggle's configuration."""
    if is_open_spiel_state(item):
        return _boards.board_of(item.get_game())
    if isinstance(item, Mapping):
        configuration = item.get("configuration", item)
        # In the output of `c4-cli probe --json`, `columns` is a list of values.
        if _boards.is_configuration(configuration) and not _has_lists(configuration):
            return _boards.of_configuration(configuration)
    return None


def unwrap(board: _native.Board, item: Any, layout: Layout | None) -> Observation:
    """The boards in a state or a dictionary. Anything else is taken to be the cells themselves."""
    if isinstance(item, (np.ndarray, list, tuple)):
        return Observation(item, layout)
    if (stated := stated_board(item)) is not None:
        source = "the configuration" if isinstance(item, Mapping) else "the state"
        _boards.require_same(board, source, stated)
    if isinstance(item, Mapping):
        return _of_dictionary(item, layout)
    if is_open_spiel_state(item):
        _require_layout(layout, "open_spiel")
        return _of_open_spiel(item)
    if _is_pgx_state(item):
        _require_layout(layout, "pgx")
        return _of_pgx(board, item)
    return Observation(item, layout)


def is_open_spiel_state(item: Any) -> bool:
    """Whether it is a `pyspiel.State`."""
    return hasattr(item, "get_game") and hasattr(item, "observation_tensor")


def _is_pgx_state(item: Any) -> bool:
    return hasattr(item, "env_id") and hasattr(item, "terminated")


def _has_lists(configuration: Any) -> bool:
    if not isinstance(configuration, Mapping):
        return False
    return any(isinstance(configuration.get(key), list) for key in ("columns", "rows"))


def _require_layout(layout: Layout | None, library: str) -> None:
    if layout is not None and not layout.startswith(library):
        raise PositionError(f"this is a state of {library}, which needs no layout; got {layout!r}")


def _of_dictionary(item: Mapping[str, Any], layout: Layout | None) -> Observation:
    key = {"kaggle": "board", "pettingzoo": "observation"}.get(layout or "")
    if key is None:
        raise PositionError(
            'this dictionary needs layout="kaggle" or layout="pettingzoo"; many records are a list '
            "of dictionaries"
        )
    if key not in item:
        raise PositionError(f"a {layout} observation has the key {key!r}, and this one has not")
    action_mask = item.get("action_mask") if layout == "pettingzoo" else None
    if action_mask is None:
        return Observation(item[key], layout)
    # PettingZoo offers no action to the side that waits.
    may_move = np.any(action_mask, axis=-1)
    return Observation(item[key], layout, np.where(may_move, _layouts.TO_MOVE, _layouts.WAITING))


def _of_open_spiel(state: Any) -> Observation:
    # The history would not do: a state may start from a given board. The second player's tensor has
    # the first player's stones first, in every release and with or without `egocentric_obs_tensor`.
    return Observation(state.observation_tensor(1), "open_spiel_absolute")


def _of_pgx(board: _native.Board, state: Any) -> Observation:
    if state.env_id != "connect_four":
        raise PositionError(f"this is a state of pgx's {state.env_id}; make connect_four")
    _boards.require_same(board, "the state", _native.Board("7x6"))
    # The observation is always that of the side to move, whichever id pgx has drawn for it.
    observers = np.where(state.terminated, _layouts.AFTER_THE_END, _layouts.TO_MOVE)
    return Observation(state.observation, "pgx", observers)
