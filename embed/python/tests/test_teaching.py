"""Decisive positions, splits, labelled games, explanations and puzzles, against brute force."""

import pydoc

import c4_tablebase as c4
import numpy as np
import pandas as pd
import plain
import pytest


@pytest.fixture(scope="module")
def small():
    return c4.Solver(plain.EXACT_5X4)


def outcomes_of(game):
    scores = plain.column_scores(plain.State.after(game, 5, 4))
    return [c4.FULL if score is None else np.sign(score) for score in scores]


def games_of(sample):
    return [game[:ply].tolist() for game, ply in zip(sample.games, sample.plies, strict=True)]


def test_a_decisive_sample_of_outcomes(small):
    sample = small.sample(60, plies=(11, 17), decisive=True, weak=True, seed=1)
    assert sample.column_outcomes.tolist() == [outcomes_of(game) for game in games_of(sample)]
    assert all(len(set(row) - {c4.FULL}) > 1 for row in sample.column_outcomes)
    assert [small.position(text) for text in sample.moves] == list(
        map(small.position, sample.boards)
    )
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
    mirrored = {board.tobytes() for board in (*test, *test[:, :, ::-1])}
    assert not mirrored & {board.tobytes() for board in train}
    with pytest.raises(ValueError, match="split is one of"):
        solver.sample_boards(1, split="valid")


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


def test_a_grade_on_decisive_positions(small):
    sample = small.sample(400, plies=(11, 17), seed=3)
    grade = small.grade(sample.boards, [2] * 400)
    kept, chances, plies = [], [], []
    for game in games_of(sample):
        state, outcomes = plain.State.after(game, 5, 4), outcomes_of(game)
        legal = [outcome for outcome in outcomes if outcome != c4.FULL]
        # The other side's threats are the wins that it has after a move in another column.
        moves = state.moves()
        wins = any(state.play(x).has_line for x in moves)
        blocks = any(
            state.play(x).play(y).has_line for x in moves for y in moves if x != y and not wins
        )
        if len(set(legal)) > 1 and not wins and not blocks:
            kept.append(outcomes[2] == max(legal))
            chances.append(legal.count(max(legal)) / len(legal))
            plies.append(len(game))
    assert (grade.decisive.count, grade.decisive.keeps_outcome) == (len(kept), np.mean(kept))
    assert grade.decisive.random == pytest.approx(np.mean(chances))
    assert {ply: part.count for ply, part in grade.by_ply.items()} == {
        p: plies.count(p) for p in plies
    }
    assert sum(part.count for part in grade.by_difficulty.values()) == len(kept) > 20
    assert "random" in grade.table()
    assert small.grade(sample.boards, [2] * 400, decisive=False).decisive is None


def test_explanations_and_puzzles(solver, small):
    why = solver.explain("44553")
    assert (why.reason, why.line, why.deciding_cell) == ("double_threat", [1, 5], (5, 0))
    assert why.threats[0] == c4.Threat(player=0, column=1, row=0, odd=True, playable=True)
    assert solver.explain("12121", column=2).reason == "missed_block"
    for puzzle in small.puzzles(5, difficulty=1, seed=0):
        outcomes = outcomes_of(puzzle.game)
        assert [x for x in range(5) if outcomes[x] == puzzle.outcome] == puzzle.solution[:1]


def test_the_help_is_readable():
    text = pydoc.render_doc(c4.Solver, renderer=pydoc.plaintext)
    assert max(map(len, text.splitlines())) < 300
