"""Bad input gets an error that names the cause, and never a value."""

import pickle

import c4_tablebase as c4
import numpy as np
import plain
import pytest
from forms import FORMS

GOOD = plain.State.after([3, 3, 4, 2]).cells()


def grid(*rows):
    """An array that ends in these rows."""
    cells = np.zeros((6, 7), np.int8)
    cells[-len(rows) :] = [[{"-": -1}.get(mark) or int(mark) for mark in row] for row in rows]
    return cells


BAD_BOARDS = {
    "float": GOOD[::-1],
    "holds 3": grid("0003000"),
    "both 2 and -1": grid("112-000"),
    "3 stones": grid("1110000"),
    "four": grid("2222000", "1111000"),
}
BAD_ITEMS = [
    ("4458", "move 4"),
    ("4444444", "full"),
    ("12121212", "over"),
    ("\ud800", "move 1"),
    ([3, 7], "move 2: there is no column 7"),
    ([-1], "no column -1"),
    ([259], "no column 259"),
    ([2**70], "no column"),
    ([3] * 7, "move 7: column 3 is full"),
    ([3.0, 3.0], "columns are integers"),
    (GOOD.T, "transpose"),
    (np.zeros((6, 7, 2)), "would fit layout='pettingzoo' or 'pgx'"),
    (np.zeros((2, 6, 7)), "_batch"),
    ([[0] * 7] * 5 + [[0]], "different lengths"),
    (GOOD.astype(complex), "complex128"),
    ({}, "no position"),
    ({"observation": GOOD, "action_mask": [1] * 7}, "needs layout"),
    (c4.Position("1", board="5x4"), "5x4 board, not 7x6"),
    *((board, cause) for cause, board in BAD_BOARDS.items()),
]


@pytest.mark.parametrize(("item", "cause"), BAD_ITEMS, ids=[cause for _, cause in BAD_ITEMS])
def test_a_bad_item(solver, item, cause):
    with pytest.raises(c4.PositionError, match=cause) as caught:
        solver.score(item)
    assert caught.value.row is None
    with pytest.raises(c4.PositionError, match=f"^row 2: .*{cause}"):
        solver.score_batch(["4453", GOOD, item, "9", [9]])
    assert solver.score_batch([GOOD, item, ""], errors="mask").tolist() == [-2, None, 1]


@pytest.mark.parametrize("cause", BAD_BOARDS)
def test_the_first_bad_row_of_an_array_is_named(cause):
    boards = np.tile(GOOD, (5000, 1, 1))
    boards[[2400, 2500, 4999]] = BAD_BOARDS[cause]
    solver = c4.Solver(threads=2)
    with pytest.raises(c4.PositionError, match=f"^row 2400: .*{cause}") as caught:
        solver.score_batch(boards)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.row, str(copy)) == (2400, str(caught.value))

    scores = solver.score_batch(boards, errors="mask")
    assert np.flatnonzero(scores.mask).tolist() == [2400, 2500, 4999]
    assert set(scores.compressed()) == {-2}
    columns = solver.column_scores_batch(boards, errors="mask")
    assert np.array_equal(columns.mask, np.tile(scores.mask[:, None], 7))


def test_a_bad_text_comes_before_a_later_bad_game(solver):
    with pytest.raises(c4.PositionError, match=r"^row 1: "):
        solver.score_batch(["4", "48", [9]])


@pytest.mark.parametrize("item", [4453, None, b"4453", float("nan")])
def test_what_is_no_position_at_all(solver, item):
    with pytest.raises(TypeError, match="a position is text"):
        solver.score(item)
    assert solver.score_batch([item, ""], errors="mask").tolist() == [None, 1]


def test_one_position_is_no_batch(solver):
    with pytest.raises(TypeError, match="put this one in a list"):
        solver.score_batch("4453")
    with pytest.raises(c4.PositionError, match="that is one board"):
        solver.score_batch(GOOD)
    with pytest.raises(c4.PositionError, match=r"array\.tolist"):
        solver.score_batch(np.array([[3, 3, 4, 2]]))


def test_bad_planes(solver):
    both = np.zeros((6, 7, 2))
    both[5, 0] = 1
    with pytest.raises(c4.PositionError, match="both planes"):
        solver.score(both, layout="pgx")
    with pytest.raises(c4.PositionError, match="a plane holds 2"):
        solver.score(2 * both, layout="pgx")
    with pytest.raises(c4.PositionError, match="third plane"):
        solver.score(np.zeros(126), layout="open_spiel")
    both[5, 0, 1] = 0
    with pytest.raises(c4.PositionError, match="moved second has more stones"):
        solver.score(both, layout="pgx", observer=1)


def test_observations_of_the_waiting_side_are_not_guessed_at(solver, endings):
    planes, _ = FORMS["pettingzoo, waiting"](endings)
    for batch in (
        planes,
        list(planes),
        [{"observation": each} for each in planes],
        [*planes, None],
    ):
        with pytest.raises(c4.PositionError, match="pass observer="):
            solver.score_batch(batch, layout="pettingzoo", errors="mask")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.score(GOOD, layout="gym"), "layout is one of"),
        (lambda s: s.score("4", layout="kaggle"), "layout is for arrays"),
        (lambda s: s.score(GOOD, layout="kaggle", first=2), "a layout says all"),
        (lambda s: s.score(GOOD, layout="pgx", configuration={"rows": 6}), "configuration goes"),
        (lambda s: s.score(GOOD, cells="diagonals"), "write rows or rows-up"),
        (lambda s: s.score(GOOD, first="o"), "first is 1, 2, -1"),
        (lambda s: s.score(grid("0001000"), first=2), "check `first`"),
        (lambda s: s.score("4", first="purple elephant"), "first"),
        (lambda s: s.score((1, 1), bitboards="mine"), "write mover,all"),
        (lambda s: s.score((1.0, 1.0), bitboards="mover,all"), "two integers"),
        (lambda s: s.score("4", field="a,b"), 'bitboards="mover,all"'),
        (lambda _: c4.Solver(board={"inarow": 9}), "3 to 8"),
        (lambda s: s.score(GOOD, observer=0), "observer goes with"),
        (lambda s: s.score(np.zeros((6, 7, 2)), layout="pgx", observer=2), "observer is 0"),
        (lambda s: s.score_batch(np.zeros((3, 6, 7, 2)), layout="pgx", observer=[0]), "3 boards"),
        (lambda s: s.score_batch([], errors="skip"), "errors is one of"),
        (lambda s: s.move("", level=6), "level is from 1 to 5"),
        (lambda s: s.opponent(level=2.55), "in tenths.*got 2.55"),
        (lambda s: s.opponent(seed=-1), "seed is from 0"),
        (lambda s: s.opponent().think("", time=-1), "0 or more"),
        (lambda s: s.analyse("", time=float("nan")), "0 or more"),
        (lambda s: s.analyse("", goal="all"), "goal is one of"),
        (lambda s: s.sample(1, split="valid"), "split is one of"),
        (lambda _: c4.Solver(board="8x8").sample(1), "8x8 is too large"),
        (lambda _: c4.build("8x8"), "too large for a table"),
        (lambda s: s.grade(["", ""], [0]), "2 positions"),
        (lambda s: s.grade(["", ""], [0, 7]), "row 1: there is no column 7"),
        (lambda s: s.review(GOOD), "needs the moves"),
        (lambda s: s.review([3, 9]), "move 2"),
        (lambda s: s.sample(-1), "count is from 0"),
        (lambda s: s.sample(8, plies=1), "no more than 7"),
        (lambda s: s.sample(10**15), "no more than"),
        (lambda s: s.sample(1, plies=(5, 4)), "last ply"),
        (lambda s: s.sample(1, plies=42), "first ply"),
        (lambda s: s.sample(1, source="book"), "source is one of"),
        (lambda _: c4.Solver(board="11x11"), "too large"),
        (lambda _: c4.Solver(threads=0), "threads is from 1"),
        (lambda _: c4.build("4x4", values="all"), "values is one of"),
    ],
)
def test_a_bad_option(solver, call, message):
    with pytest.raises(ValueError, match=message):
        call(solver)


def test_an_unknown_keyword(solver):
    with pytest.raises(TypeError, match="unexpected keyword argument 'layuot'"):
        solver.score(GOOD, layuot="kaggle")


def test_an_array_in_which_the_other_side_began_is_not_guessed_at(solver):
    boards = solver.sample_boards(200, plies=8, seed=0)
    swapped = (3 - boards) % 3
    for batch in (swapped, list(swapped), swapped.tolist()):
        with pytest.raises(c4.PositionError, match="first=2"):
            solver.score_batch(batch, errors="mask")
        assert np.array_equal(solver.score_batch(batch, first=2), solver.score_batch(boards))
    with pytest.raises(c4.PositionError, match="first=2"):
        solver.score_batch([None, *swapped], errors="mask")


def test_a_board_whose_game_takes_long_to_find_shows_nothing_of_who_began():
    # Every column jams in its middle, so the search goes through all ways of getting there.
    rows = (
        "......./OOOOOOO/XXXXXXX/OOOOOOO/XXXXXXX/OOOOOOO/XOXOOOO/OOOOXOX/OXOXXOO/XXXOOXX/"
        "XXOXOXO/OOXXXXX/XXXXXXX/OOOOOOO/XXXXXXX/OOOOOOO/XXXXXXX"
    )
    jammed = np.array([[".XO".index(mark) for mark in row] for row in rows.split("/")], np.int8)
    solver = c4.Solver(board="7x17-connect8")
    # Only a column is long enough for eight in a row, and each has one free cell.
    assert solver.score_batch(np.stack([jammed])).tolist() == [0]

    two_began = np.zeros_like(jammed)
    two_began[-2:, 0] = [1, 2]
    with pytest.raises(c4.PositionError, match="first=2"):
        solver.score_batch(np.stack([jammed, two_began]))


def test_more_memory_than_there_is():
    with pytest.raises(MemoryError, match="ask for less"):
        c4.Solver(memory=2**62).score("4453")
