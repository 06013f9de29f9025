"""Grades each move by two values: those of the positions before and after it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._batch import Batch
from ._errors import PositionError
from ._results import Grade, Share

# The rows that are counted at a time, which bounds the temporary arrays.
_PIECE = 1 << 18


def grade(solver: _native.Solver, batch: Batch, columns: ArrayLike, decisive: bool) -> Grade:
    """See `Solver.grade`."""
    is_masked = np.ma.array(columns).mask if np.ma.is_masked(columns) else None
    if is_masked is not None:
        if not batch.masks_errors:
            raise PositionError(
                'the column is masked; pass errors="mask" to leave it out', int(is_masked.argmax())
            )
        columns = np.ma.filled(columns, 0)
    moves = _moves(columns, len(batch), batch.board.width)
    best_scores = batch.values(solver, (), exact=True)
    scores = batch.values(solver, (), exact=True, after=moves)
    if is_masked is not None:
        scores[is_masked] = _native.SKIPPED
    count = kept = best = illegal = 0
    for start in range(0, len(batch), _PIECE):
        own, most = scores[start : start + _PIECE], best_scores[start : start + _PIECE]
        is_graded = own != _native.SKIPPED
        is_legal = is_graded & (own != _native.FULL)
        own[~is_legal] = most[~is_graded] = _native.FULL
        count += int(np.count_nonzero(is_graded))
        illegal += int(np.count_nonzero(is_graded & ~is_legal))
        kept += int(np.count_nonzero(is_legal & (np.sign(own) == np.sign(most))))
        best += int(np.count_nonzero(is_legal & (own == most)))
    total = count or math.nan
    return Grade(
        count=count,
        keeps_outcome=kept / total,
        best_move=best / total,
        illegal=illegal / total,
        scores=scores,
        best_scores=best_scores,
        **(_on_decisive(batch.decisions(solver), scores, best_scores) if decisive else {}),
    )


def _on_decisive(
    decisions: NDArray[np.int8], scores: NDArray[np.int8], best_scores: NDArray[np.int8]
) -> dict[str, Any]:
    """The fields of a `Grade` that are about decisive positions."""
    rows = np.flatnonzero((decisions[:, 0] > 0) & (best_scores != _native.FULL))
    difficulties, plies, keeping, legal = decisions[rows].T
    own = scores[rows]
    kept = (own != _native.FULL) & (np.sign(own) == np.sign(best_scores[rows]))
    chances = keeping / legal

    def share(chosen: NDArray[np.bool_]) -> Share:
        count = int(np.count_nonzero(chosen))
        agent, random = (
            float(part[chosen].sum()) / (count or math.nan) for part in (kept, chances)
        )
        return Share(count=count, keeps_outcome=agent, random=random)

    return {
        "decisive": share(difficulties > 0),
        "by_ply": {int(ply): share(plies == ply) for ply in np.unique(plies)},
        "by_difficulty": {int(n): share(difficulties == n) for n in np.unique(difficulties)},
    }


def _moves(columns: ArrayLike, count: int, width: int) -> NDArray[np.int8]:
    """A column of the board for each of `count` positions."""
    moves = np.asarray(columns)
    if moves.shape != (count,):
        raise ValueError(
            f"there are {count} positions, but columns of the shape {moves.shape}; give one column "
            "for each, such as policy.argmax(axis=1)"
        )
    if count == 0:
        return moves.astype(np.int8)
    if moves.dtype.kind not in "iu":
        raise TypeError(f"columns are integers; got {moves.dtype}")
    if moves.min() < 0 or moves.max() >= width:
        row = int(np.argmax((moves < 0) | (moves >= width)))
        raise PositionError(f"there is no column {moves[row]}; they are 0 to {width - 1}", row)
    return moves.astype(np.int8, copy=False)
