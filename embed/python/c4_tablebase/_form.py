"""The keyword arguments that say what an input is. Every call that takes positions has them."""

import sys
from collections.abc import Mapping
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _boards, _layouts, _native
from ._boards import Configuration
from ._layouts import CellOrder, Layout, Observer
from ._options import one_of

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    from typing_extensions import Unpack as Unpack


class TextOptions(TypedDict, total=False):
    """What a text, a record or a file is. Each is the `c4-cli` flag of the same name."""

    zero_based: bool | None
    """Whether columns count from 0. By default integers do, and text does not."""
    grid: bool | None
    """Whether a text is a grid, even if it could be a game."""
    cells: CellOrder | None
    """The order of a grid's cells."""
    first: str | int | None
    """The mark of the side that began, such as 2, "o" or "yellow"; or "either"."""
    field: str | int | None
    """The column, key or field (from 1) that holds the position; "all" for a whole line."""
    bitboards: Literal["mover,all", "first,second"] | None
    """The position is two integers, in which a cell is bit `column * (height + 1) + row`."""


class ReadOptions(TextOptions, total=False):
    """`TextOptions`, and what an observation is."""

    layout: Layout | None
    """The library whose observation it is, as an array or as its dictionary."""
    observer: Observer | None
    """For a layout whose planes belong to one side: 0 if that side moved first, else 1."""
    configuration: Configuration | None
    """The configuration that came with a Kaggle observation, which must be the board's."""


class Form:
    """A board and the `ReadOptions` of one call, once they are checked."""

    def __init__(self, board: _native.Board, options: Mapping[str, Any]) -> None:
        refuse_unknown(options, ReadOptions)
        given = {name: value for name, value in options.items() if value is not None}
        self.board = board
        self.layout: Layout | None = given.get("layout")
        self.order: CellOrder | None = given.get("cells")
        self.zero_based: bool | None = given.get("zero_based")
        # The number of the leftmost column, in a list of integers.
        self.leftmost = 0 if self.zero_based in (None, True) else 1
        self.first = None if "first" not in given else str(given["first"])
        self.has_configuration = "configuration" in given
        self.has_bitboards = "bitboards" in given
        self.field = None if "field" not in given else str(given["field"])
        self.observers: NDArray[np.int8] | None = None

        if "configuration" in given:
            if self.layout not in (None, "kaggle"):
                raise ValueError('configuration goes with layout="kaggle"')
            self.layout = "kaggle"
            stated = _boards.of_configuration(given["configuration"])
            _boards.require_same(board, "the configuration", stated)
        if self.layout is not None:
            one_of("layout", self.layout, *_layouts.LAYOUTS)
            if clashing := sorted(given.keys() & TextOptions.__annotations__.keys()):
                raise ValueError(f"a layout says all that {clashing[0]}= would; pass only one")
        if "observer" in given:
            if self.layout not in _layouts.SEEN_BY_ONE_SIDE:
                raise ValueError(
                    f"observer goes with the layouts {', '.join(_layouts.SEEN_BY_ONE_SIDE)}"
                )
            self.observers = _layouts.observer_codes(given["observer"])
        # Whether nothing says that a flat list is other than a game.
        self.takes_games = self.layout is None and self.order is None and not self.has_bitboards
        if self.zero_based not in (None, False, True):
            raise TypeError(f"zero_based is True or False; got {self.zero_based!r}")
        switches = [name for name in ("zero_based", "grid") if given.get(name)]
        values = [name for name in ("cells", "first", "field", "bitboards") if name in given]
        settings = [(name.replace("_", "-"), str(given[name])) for name in switches + values]
        self.texts = _native.TextReader(board, settings)


def refuse_unknown(options: Mapping[str, Any], known: type) -> None:
    """Raises as Python does for a keyword that a function lacks."""
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(
                f"got an unexpected keyword argument {name!r}; the options are "
                f"{', '.join(known.__annotations__)}"
            )
