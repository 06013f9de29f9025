"""An opponent that a game can ship."""

import threading
from collections.abc import Callable, Mapping
from typing import Any

from . import _native
from ._form import ReadOptions, Unpack
from ._options import seconds_of
from ._position import PositionLike


class Opponent:
    """A player from `Solver.opponent`. It can spread its thinking over frames.

        >>> opponent = Solver().opponent(level=2.5, seed=7)
        >>> while not opponent.think("4", time=0.002):
        ...     pass  # Draw a frame.
        >>> opponent.move("4", time=0)
        5

    Positions are as for `Solver.score`. A `time` is in seconds, and by default the solver's. Calls
    from several threads take turns.
    """

    def __init__(
        self,
        player: _native.Opponent,
        engine: _native.Solver,
        read: Callable[[PositionLike, Mapping[str, Any]], _native.Position],
    ) -> None:
        self._player = player
        self._engine = engine
        self._read = read
        self._lock = threading.Lock()

    def think(
        self, position: PositionLike, *, time: float | None = None, **options: Unpack[ReadOptions]
    ) -> bool:
        """Thinks about a position, from where it stopped, and tells whether it has thought enough.

        It keeps what it knows until it is asked about another position.
        """
        with self._lock:
            return self._engine.think(self._player, self._read(position, options), seconds_of(time))

    def move(
        self, position: PositionLike, *, time: float | None = None, **options: Unpack[ReadOptions]
    ) -> int:
        """Thinks as `think` does, and gives a legal column, from 0. A finished game raises.

        With `time=0` it answers at once. If it has not thought enough, the move may be a guess.
        """
        with self._lock:
            return self._engine.play(self._player, self._read(position, options), seconds_of(time))
