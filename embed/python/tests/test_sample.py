"""Samples hold distinct unfinished positions with the right labels."""

import random

import c4_tablebase as c4
import numpy as np
import plain
import pytest


@pytest.mark.parametrize("source", ["uniform", "play"])
def test_labels_against_brute_force(source):
    solver = c4.Solver(plain.EXACT_5X4)
    sample = solver.sample(150, plies=range(12, 20), source=source, seed=1)
    assert len(sample) == len(np.unique(sample.boards, axis=0)) == 150
    assert set(sample.plies) == set(range(12, 20))
    for row, board in enumerate(sample.boards):
        state = plain.State.after(solver.position(board).find_game(), 5, 4)
        assert state.moves()
        assert np.array_equal(state.cells(), board)
        assert sample.plies[row] == state.ply
        assert sample.scores[row] == plain.score(state)
        assert sample.outcomes[row] == np.sign(plain.score(state))
        columns = [None if value == c4.FULL else value for value in sample.column_scores[row]]
        assert columns == plain.column_scores(state)


def test_a_whole_ply(solver):
    # The published number of positions of ply 4.
    boards = solver.sample_boards(1120, plies=4)
    assert len(np.unique(boards, axis=0)) == 1120
    with pytest.raises(ValueError, match="no more than 1120"):
        solver.sample_boards(1121, plies=4)


def test_the_seed_alone_decides(solver):
    boards = solver.sample_boards(300, seed=5)
    assert np.array_equal(c4.Solver(threads=1).sample_boards(100, seed=5), boards[:100])
    assert not np.array_equal(solver.sample_boards(300, seed=6), boards)


def test_without_a_seed_the_random_module_decides(solver):
    random.seed(0)
    first, second = solver.sample_boards(20), solver.sample_boards(20)
    assert not np.array_equal(first, second)
    random.seed(0)
    assert np.array_equal(solver.sample_boards(20), first)


def test_an_empty_sample(solver):
    sample = solver.sample(0)
    assert (sample.boards.shape, sample.column_scores.shape) == ((0, 6, 7), (0, 7))
