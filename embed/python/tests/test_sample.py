"""The arrays of samples and of labelled games, against brute force."""

import c4_tablebase as c4
import numpy as np
import pandas as pd
import plain
import pytest


@pytest.fixture(scope="module")
def small():
    return c4.Solver(plain.EXACT_5X4)


@pytest.mark.parametrize("source", ["uniform", "play"])
def test_labels(small, source):
    sample = small.sample(60, plies=range(13, 20), source=source, seed=1)
    assert len(sample) == len(np.unique(sample.boards, axis=0)) == 60
    assert set(sample.plies) == set(range(13, 20))
    for row, text in enumerate(sample.moves):
        game = sample.games[row, : sample.plies[row]].tolist()
        state = plain.State.after(game, 5, 4)
        assert game == plain.columns(text)
        assert np.array_equal(state.cells(), sample.boards[row])
        assert sample.scores[row] == plain.score(state)
        assert sample.outcomes[row] == np.sign(plain.score(state))
        columns = [None if value == c4.FULL else value for value in sample.column_scores[row]]
        assert columns == plain.column_scores(state)


def test_a_decisive_sample_of_outcomes(small):
    sample = small.sample(60, plies=(11, 17), decisive=True, weak=True, seed=1)
    assert all(len(set(row) - {c4.FULL}) > 1 for row in sample.column_outcomes)
    exact = small.sample(60, plies=(11, 17), decisive=True, seed=1)
    assert np.array_equal(exact.column_outcomes, sample.column_outcomes)


def test_planes_and_columns(small):
    sample = small.sample(50, plies=(12, 18), seed=2)
    assert np.array_equal(small.score_batch(sample.planes(), layout="pettingzoo"), sample.scores)
    assert np.array_equal(sample.planes("first"), sample.planes().transpose(0, 3, 1, 2))
    frame = pd.DataFrame(sample.to_columns())
    assert list(frame) == ["moves", "ply", "outcome", "score", "c1", "c2", "c3", "c4", "c5"]
    assert np.array_equal(frame.iloc[:, 4:].max(axis=1), small.score_batch(frame["moves"]))
    assert frame["c3"].isna().tolist() == (sample.boards[:, 0, 2] != 0).tolist()


def test_the_parts_share_no_position(solver):
    train = solver.sample_boards(3000, plies=5, split="train", seed=1)
    test = solver.sample_boards(300, plies=5, split="test", seed=2)
    assert not {board.tobytes() for board in test} & {board.tobytes() for board in train}


def test_every_position_of_many_games(small):
    sample = small.label_games(["1212121", [2, 2], ""])
    assert sample.game_index.tolist() == [0] * 7 + [1] * 3 + [2]
    assert sample.played.tolist() == [0, 1, 0, 1, 0, 1, 0, 2, 2, -1, -1]
    assert sample.moves[6:10] == ["121212", "[]", "3", "33"]
    assert np.array_equal(sample.boards, [small.position(text).to_array() for text in sample.moves])
    assert sample.column_scores[6, 0] == sample.scores[6] == 7
    assert len(small.label_games([], weak=True)) == 0
    with pytest.raises(c4.PositionError, match="row 1"):
        small.label_games(["33", "39"])


def test_an_empty_sample(solver):
    sample = solver.sample(0)
    assert (sample.boards.shape, sample.column_scores.shape) == ((0, 6, 7), (0, 7))
