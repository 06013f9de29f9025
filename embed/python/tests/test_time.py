"""Opponents, and answers within a time. A question here is trivial or would take years."""

import csv
import pickle
import random

import c4_tablebase as c4
import plain
import pytest


def test_an_opponent_plays_as_in_every_language():
    rows = list(csv.DictReader((plain.ROOT / "tests/opponent.csv").read_text().splitlines()))
    solvers = {board: c4.Solver(board=board) for board in {row["board"] for row in rows}}
    assert rows
    for row in rows:
        solver, level, seed = solvers[row["board"]], float(row["level"]), int(row["seed"])
        moves = [ord(letter) - ord("a") for letter in row["moves"]]
        assert solver.move(row["start"], level=level, seed=seed) == moves[0], row
        at_once, in_frames = (solver.opponent(level=level, seed=seed) for _ in range(2))
        position = solver.position(row["start"])
        for column in moves:
            while not in_frames.think(position, time=0.002):
                pass
            assert in_frames.move(position, time=0) == at_once.move(position) == column, row
            position = position.play(column)


def test_without_a_seed_the_random_module_decides(solver):
    def draw(seed):
        random.seed(seed)
        return [solver.move("", level=1) for _ in range(20)], solver.sample_boards(5).tolist()

    assert draw(0) == draw(0)
    assert all(one != other for one, other in zip(draw(0), draw(1), strict=True))


def test_an_opponent_with_no_time_plays_a_whole_game():
    solver = c4.Solver(board="9x7")
    opponent, position = solver.opponent(level=2.5, seed=7), solver.position()
    assert not opponent.think(position, time=0.002)
    while not position.is_over:
        position = position.play(opponent.move(position, time=0))


def test_an_opponent_keeps_what_it_knows_while_its_solver_does_other_work():
    solver = c4.Solver(board="9x7", threads=1)
    opponent = solver.opponent()
    opponent.think("2299", time=0.1)
    known = opponent.move("2299", time=0)
    solver.analyse("3", time=0.01)
    assert opponent.move("2299", time=0) == known


def test_an_analysis_that_ran_out_of_time_has_no_guessed_value():
    solver = c4.Solver(board="8x8")
    analysis = solver.analyse("44", time=0.05)
    assert (analysis.proven, analysis.score, analysis.outcome) == (False, None, None)
    assert analysis.bounds.low < 0 < analysis.bounds.high
    assert analysis.best_moves == []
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
    assert not solver.opponent().think("5")
    assert solver.move("12121", level=5) == 0


def test_a_review_says_how_far_it_got():
    review = c4.Solver(board="8x7").review("4455667", time=1)
    assert (review.proven, review.unjudged, len(review.moves)) == (False, 4, 3)
    assert c4.Solver().review("4455667", time=600) == c4.Solver().review("4455667")


def test_progress_is_told_the_nodes_and_may_stop_the_search():
    seen = []

    def progress(nodes):
        seen.append(nodes)
        if len(seen) == 2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        c4.Solver(board="8x8", progress=progress).score("")
    assert 0 < seen[0] < seen[1]


def test_what_is_not_proven_is_estimated():
    solver = c4.Solver(board="9x7")
    analysis = solver.analyse("415", time=0.5)
    assert sum(analysis.estimate) == pytest.approx(1)
    assert analysis.expected_line[0] == analysis.best
    assert [column for column, own in enumerate(analysis.column_estimates) if own] == [2, 5]
    assert pickle.loads(pickle.dumps(analysis)) == analysis
    assert solver.analyse("12121", goal="best_move", time=0).estimate is None
    doubt = solver.review("1", time=1).doubtful[0]
    assert (doubt.number, doubt.column) == (1, 0) and doubt.better > 1 and doubt.fall > 0.1
