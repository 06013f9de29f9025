"""Large boards, and answers within a time. A question here is trivial or would take years."""

import pickle
import random

import c4_tablebase as c4
import numpy as np
import plain
import pytest


def can_win(state):
    return any(state.play(column).has_line for column in state.moves())


def endgame(width, height, free, seed):
    """A game that has `free` cells left, and no winner."""
    choose = random.Random(seed)
    game, state = [], plain.State.after([], width, height)
    while len(game) < width * height - free:
        columns = [c for c in state.moves() if not state.play(c).has_line]
        choose.shuffle(columns)
        safe = (c for c in columns if not can_win(state.play(c)))
        column = next(safe, columns[0] if columns else None)
        if column is None:
            game, state = [], plain.State.after([], width, height)
        else:
            game, state = [*game, column], state.play(column)
    return game, state


@pytest.mark.parametrize(("width", "height"), [(8, 8), (9, 7), (13, 4)])
def test_late_positions_of_large_boards_equal_brute_force(width, height):
    solver = c4.Solver(board=f"{width}x{height}")
    games, states = zip(*(endgame(width, height, 7, seed) for seed in range(4)), strict=True)
    scores = [plain.score(state) for state in states]
    assert solver.score_batch(games).tolist() == scores
    assert solver.score_batch(plain.boards(games, width, height)).tolist() == scores
    position = solver.position(games[0])
    assert solver.column_scores(position.to_text()) == plain.column_scores(states[0])
    assert pickle.loads(pickle.dumps(position)) == position
    assert np.array_equal(position.to_array(), plain.boards(games[:1], width, height)[0])
    analysis = solver.analyse(position)
    assert (analysis.proven, analysis.score) == (True, scores[0])
    assert analysis.best == solver.best_move(position)
    assert analysis.best_moves == solver.best_moves(position)


def test_an_analysis_that_ran_out_of_time_has_no_guessed_value():
    solver = c4.Solver(board="8x8")
    analysis = solver.analyse("44", time=0.05)
    assert (analysis.proven, analysis.score, analysis.outcome) == (False, None, None)
    assert analysis.bounds.low < 0 < analysis.bounds.high
    assert analysis.best_moves == []
    assert analysis.move(5) == analysis.best
    assert len({analysis.move(1, seed=seed) for seed in range(50)}) > 3
    forced = solver.analyse("12121", time=0)
    assert (forced.best, forced.best_moves) == (0, [0])
    assert forced.columns[1] == c4.Bounds(-29, -29, -1)
    over = solver.analyse("1212121", time=0)
    assert (over.proven, over.score, over.best) == (True, -29, None)


def test_a_solvers_time_limits_every_call():
    solver = pickle.loads(pickle.dumps(c4.Solver(board="9x7", time=0.02)))
    for call in (solver.score, solver.best_move, solver.review, lambda p: solver.score_batch([p])):
        with pytest.raises(TimeoutError, match="analyse"):
            call("5")
    assert not solver.analyse("5").proven
    assert solver.move("12121", level=5) == 0


def test_a_review_says_how_far_it_got():
    review = c4.Solver(board="8x7").review("4455667", time=1)
    assert (review.proven, review.unjudged, len(review.moves)) == (False, 4, 3)
    whole = c4.Solver().review("4455667", time=600)
    assert (whole.proven, whole.moves) == (True, c4.Solver().review("4455667").moves)


def test_progress_is_told_the_nodes_and_may_stop_the_search():
    seen = []

    def progress(nodes):
        seen.append(nodes)
        if len(seen) == 2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        c4.Solver(board="8x8", progress=progress).score("")
    assert 0 < seen[0] < seen[1]


def test_what_cannot_be_done_is_refused(tmp_path):
    solver = c4.Solver(board="8x8")
    for call, message in [
        (lambda: c4.build("8x8", tmp_path / "t.c4t"), "too large for a table"),
        (lambda: solver.sample(1), "too large for a sample"),
        (lambda: c4.Solver(board="11x11"), "at most 128"),
        (lambda: solver.analyse("", time=-1), "0 or more"),
        (lambda: solver.analyse("", time=float("nan")), "0 or more"),
        (lambda: solver.analyse("", goal="all"), "goal is one of"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
