"""A game in which a learner has to keep the outcome."""

import threading

from . import _native, _results
from ._options import whole
from ._position import Position, position_of
from ._results import Explanation


class Drill:
    """A game in which a learner has to keep a win or a draw, from `Solver.drill`.

        >>> drill = Solver().drill(seed=7)
        >>> drill.play(0).outcome  # A mistake: the other side would win.
        1
        >>> drill.play(3) is None
        True
        >>> len(drill.moves)
        2

    The machine's replies are tricky, and vary with the seed. Calls from several threads take turns.
    """

    def __init__(self, drill: _native.Drill, engine: _native.Solver) -> None:
        self._drill = drill
        self._engine = engine
        self._lock = threading.Lock()

    @property
    def position(self) -> Position:
        """The learner is to move in it, unless the game is over."""
        with self._lock:
            return position_of(self._drill.position)

    @property
    def side(self) -> int:
        """The learner's: 0 for the first player, 1 for the second."""
        with self._lock:
            return int(self._drill.side)

    @property
    def outcome(self) -> int:
        """What the learner has to keep: 1 for a win, 0 for a draw."""
        with self._lock:
            return int(self._drill.outcome)

    @property
    def moves(self) -> list[int]:
        """The columns that both sides have played since the drill began."""
        with self._lock:
            return list(self._drill.moves)

    def play(self, column: int) -> Explanation | None:
        """Plays a column, from 0, and the machine's reply. A mistake is only explained."""
        column = whole("column", column, 0, self._engine.board.width - 1)
        with self._lock:
            why = self._engine.play_drill(self._drill, column)
        return None if why is None else _results.explanation_of(why)
