"""Tricky play, drills, replies and puzzles of the opening."""

import c4_tablebase as c4
import pytest


def test_a_tricky_move_is_the_same_at_once_and_in_frames(solver):
    # Level 5 picks any of three columns here.
    assert {solver.move("44444156666", tricky=True, seed=seed) for seed in range(6)} == {1}
    position = solver.position("4")
    at_once, in_frames = (c4.Solver().opponent(tricky=True, seed=1) for _ in range(2))
    while not position.is_over:
        assert any(in_frames.think(position, time=0.0005) for _ in range(100_000))
        column = in_frames.move(position, time=0)
        assert column == at_once.move(position)
        position = position.play(column)
    with pytest.raises(ValueError, match="no level"):
        solver.opponent(tricky=True, level=3)


def test_a_drill_takes_a_mistake_back(solver):
    drill = solver.drill("445", seed=1)
    assert (drill.side, drill.outcome, drill.moves) == (1, 1, [])
    assert drill.play(0).reason == "double_threat"
    assert drill.position == solver.position("445")
    while not drill.position.is_over:
        assert drill.play(solver.best_move(drill.position)) is None
    assert drill.position.winner == drill.side
    with pytest.raises(c4.PositionError):
        drill.play(0)
    with pytest.raises(ValueError, match="other side"):
        solver.drill("445", side=0)


def test_replies_count_the_moves_that_hold(solver):
    position = solver.position("4444441")
    for column, replies in enumerate(solver.replies(position)):
        if column == 3:
            assert replies is None
        else:
            outcomes = [o for o in solver.column_outcomes(position.play(column)) if o is not None]
            assert replies == c4.Replies(len(outcomes), outcomes.count(max(outcomes)))


def test_puzzles_may_be_of_the_opening_or_from_a_game(solver):
    assert all(2 <= len(puzzle.game) <= 4 for puzzle in solver.puzzles(3, plies=(2, 4), seed=0))
    assert solver.puzzles(1, start="4453", seed=0)[0].game[:4] == [3, 3, 4, 2]
    starts = ("4453", solver.position("4453"))
    assert len({solver.puzzles(1, start=start, seed=0)[0].position for start in starts}) == 1
    with pytest.raises(ValueError, match="from 4 to 41"):
        solver.puzzles(1, start="4453", plies=2)
