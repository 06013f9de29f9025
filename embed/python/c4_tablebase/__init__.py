"""Perfect Connect Four: exact values of positions, one at a time or millions a second.

    >>> import c4_tablebase as c4
    >>> solver = c4.Solver()
    >>> solver.score("4453")
    -2
    >>> solver.score_batch([[3, 3, 4, 2], []]).tolist()
    [-2, 1]

Values are for the side to move. Text counts columns from 1, and integers count them from 0.
"""

from . import _native
from ._build import build
from ._drill import Drill
from ._errors import BuildError, PositionError, TableError
from ._form import ReadOptions, TextOptions
from ._layouts import Layout
from ._opponent import Opponent
from ._position import Position
from ._records import Record, read
from ._results import (
    Analysis,
    Bounds,
    Doubt,
    Estimate,
    Explanation,
    Grade,
    Puzzle,
    Replies,
    Review,
    ReviewedMove,
    Share,
    Threat,
)
from ._samples import OutcomeSample, Sample, SampleOptions
from ._solver import Goal, Solver

__version__: str = _native.VERSION

FULL: int = _native.FULL
"""The value of a column that cannot be played, in an array: -128, which is below every other."""

__all__ = [
    "FULL",
    "Analysis",
    "Bounds",
    "BuildError",
    "Doubt",
    "Drill",
    "Estimate",
    "Explanation",
    "Goal",
    "Grade",
    "Layout",
    "Opponent",
    "OutcomeSample",
    "Position",
    "PositionError",
    "Puzzle",
    "ReadOptions",
    "Record",
    "Replies",
    "Review",
    "ReviewedMove",
    "Sample",
    "SampleOptions",
    "Share",
    "Solver",
    "TableError",
    "TextOptions",
    "Threat",
    "build",
    "read",
]

# Tracebacks and pickles then give the public names, whichever file defines them.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
