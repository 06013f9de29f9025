"""All 6,000 scores of Pascal Pons's benchmark sets, through each kind of input.

The sets are not part of the repository; tests/src/truth.rs says what `$C4_TRUTH` must hold.
"""

import os
from pathlib import Path

import c4_tablebase as c4
import plain
import pytest
from forms import FORMS, Games, score_singly

pytestmark = pytest.mark.published

SETS = ("L1_R1", "L1_R2", "L1_R3", "L2_R1", "L2_R2", "L3_R1")


@pytest.fixture(scope="module")
def published() -> tuple[Games, list[int]]:
    if "C4_TRUTH" not in os.environ:
        pytest.fail("C4_TRUTH must name the folder of published sets; see tests/src/truth.rs")
    files = [Path(os.environ["C4_TRUTH"], f"scores/7x6-{name}.txt") for name in SETS]
    lines = [line.split() for file in files for line in file.read_text().splitlines()]
    assert len(lines) == 6000
    return Games([plain.columns(moves) for moves, _ in lines]), [int(score) for _, score in lines]


@pytest.mark.parametrize("form", FORMS)
def test_every_score_in_a_batch(solver, published, form):
    games, scores = published
    batch, keywords = FORMS[form](games)
    assert solver.score_batch(batch, **keywords).tolist() == scores


@pytest.mark.parametrize("form", FORMS)
def test_every_score_singly(solver, published, form):
    games, scores = published
    assert score_singly(solver, *FORMS[form](games)) == scores


def test_every_outcome(solver: c4.Solver, published):
    games, scores = published
    assert solver.outcome_batch(games.cells).tolist() == [(s > 0) - (s < 0) for s in scores]
