"""Arrays of every type and order in memory are read alike."""

import subprocess
import sys

import c4_tablebase as c4
import numpy as np
import pytest
from forms import FORMS

TYPES = [*"bBhHiIlLqQefdg", ">i2", ">u8", ">f4"]
ARRAY_FORMS = ["cells", "kaggle", "pettingzoo", "open_spiel", "open_spiel_egocentric"]


def spread(array):
    """With gaps along every axis, which hold a number that no cell may."""
    room = np.full([3 * length for length in array.shape], 9, array.dtype)
    view = room[(slice(1, None, 3),) * array.ndim]
    view[...] = array
    return view


def unaligned(array):
    room = np.zeros(array.nbytes + 1, np.uint8)
    view = room[1:].view(array.dtype).reshape(array.shape)
    view[...] = array
    return view


def read_only(array):
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


def backwards(array):
    return np.flip(np.flip(array).copy())


ORDERS = [np.ascontiguousarray, np.asfortranarray, spread, unaligned, read_only, backwards]


@pytest.mark.parametrize("form", ARRAY_FORMS)
@pytest.mark.parametrize("dtype", TYPES)
def test_types_and_strides(solver, endings, ending_scores, form, dtype):
    batch, keywords = FORMS[form](endings)
    for order in ORDERS:
        array = order(batch.astype(dtype))
        assert solver.score_batch(array, **keywords).tolist() == ending_scores, order
        assert solver.score(array[5], **keywords) == ending_scores[5], order


@pytest.mark.parametrize("order", ORDERS)
def test_booleans(solver, endings, ending_scores, order):
    planes, keywords = FORMS["pgx"](endings)
    assert planes.dtype == bool
    assert solver.score_batch(order(planes), **keywords).tolist() == ending_scores


@pytest.mark.parametrize("dtype", [dtype for dtype in TYPES if np.dtype(dtype).kind != "u"])
def test_minus_one(solver, endings, ending_scores, dtype):
    signed, _ = FORMS["signed"](endings)
    assert solver.score_batch(signed.astype(dtype)).tolist() == ending_scores


@pytest.mark.parametrize(
    ("dtype", "number"),
    [
        ("i1", 3),
        ("i1", -2),
        ("i1", 127),
        ("i1", -128),
        ("u1", 255),
        ("i2", 257),
        ("u2", 65535),
        ("i4", 2**16 + 1),
        ("i8", 2**32 + 1),
        ("u8", 2**64 - 1),
        *((dtype, x) for dtype in "efd" for x in (0.5, 1.001, 257, 1e-7, np.nan, np.inf)),
    ],
)
def test_no_other_number_passes_for_a_stone(solver, dtype, number):
    for row, column in np.ndindex(6, 7):
        cells = np.zeros((6, 7), dtype)
        cells[row, column] = number
        with pytest.raises(c4.PositionError, match="a cell holds"):
            solver.score(cells)


def test_rows_keep_their_order_across_threads_and_pieces(solver):
    boards = solver.sample_boards(997, plies=(4, 10), seed=0)
    scores = np.array([solver.score(board) for board in boards])
    rows = np.arange(600_000) % len(boards)
    assert np.array_equal(c4.Solver(threads=2).score_batch(boards[rows]), scores[rows])
    # This type is converted, a piece at a time.
    halves = boards.astype(np.float16)[rows[:140_000]]
    assert np.array_equal(solver.score_batch(halves), scores[rows[:140_000]])
    best = solver.column_scores_batch(boards).argmax(axis=1)
    grade = solver.grade(halves, best[rows[:140_000]], decisive=False)
    assert np.array_equal(grade.scores, scores[rows[:140_000]])
    halves[135_000, 0, 0] = 7
    with pytest.raises(c4.PositionError, match="row 135000: a cell holds 7"):
        solver.score_batch(halves)


PEAKS = """
import re
import c4_tablebase as c4
import numpy as np

def peak():
    with open("/proc/self/status") as status:
        return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read())[1])

solver = c4.Solver(threads=2)
board = c4.Position("4453").to_array()
boards = np.broadcast_to(board, (5_000_000, 6, 7))
for count in (1_000_000, 5_000_000):
    scores = solver.score_batch(boards[:count])
    print(peak() - scores.nbytes)
    assert scores.min() == scores.max() == -2
    del scores
"""


def test_memory_does_not_grow_from_one_to_five_million_boards():
    """Linux only: it reads the peak from /proc."""
    output = subprocess.check_output([sys.executable, "-c", PEAKS], text=True)
    one, five = map(int, output.split())
    # Half of what a single byte for each further board would take.
    assert five - one < 2_000_000
