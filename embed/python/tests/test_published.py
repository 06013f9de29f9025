"""All 6,000 scores of Pascal Pons's benchmark sets, as an array and one text at a time.

The sets are not part of the repository; tests/src/truth.rs says what `$C4_TRUTH` must hold.
"""

import os
from pathlib import Path

import plain
import pytest

SETS = ("L1_R1", "L1_R2", "L1_R3", "L2_R1", "L2_R2", "L3_R1")


@pytest.mark.published
def test_every_score(solver):
    if "C4_TRUTH" not in os.environ:
        pytest.fail("C4_TRUTH must name the folder of published sets; see tests/src/truth.rs")
    files = [Path(os.environ["C4_TRUTH"], f"scores/7x6-{name}.txt") for name in SETS]
    lines = [line.split() for file in files for line in file.read_text().splitlines()]
    assert len(lines) == 6000
    games, scores = [moves for moves, _ in lines], [int(score) for _, score in lines]
    assert solver.score_batch(plain.boards(list(map(plain.columns, games)))).tolist() == scores
    assert list(map(solver.score, games)) == scores
