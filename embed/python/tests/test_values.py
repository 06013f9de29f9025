"""Every call that gives values or moves, against brute force where that can tell."""

import copy
import dataclasses
import pickle

import c4_tablebase as c4
import numpy as np
import plain
import pytest
from forms import FORMS, Games, score_singly

WON_BY_FIRST = plain.columns("1212121")
WON_BY_SECOND = plain.columns("12121232")
DRAWN = plain.columns("712557637731335257312613646221671244464545")


def sign(value):
    return None if value is None else (value > 0) - (value < 0)


def filled(rows):
    return [[c4.FULL if value is None else value for value in row] for row in rows]


def test_a_fresh_install_knows_the_opening(solver):
    assert solver.tables == ()
    assert solver.score("4453") == -2
    # Published by Allis and Allen in 1988: only the centre wins, and its neighbours draw.
    assert solver.column_outcomes("") == [-1, -1, 0, 1, 0, -1, -1]
    assert len(solver.best_line([])) == 41


@pytest.mark.parametrize("form", FORMS)
def test_each_form(solver, endings, ending_scores, form):
    batch, keywords = FORMS[form](endings)
    scores = solver.score_batch(batch, **keywords)
    assert (scores.dtype, scores.tolist()) == (np.int8, ending_scores)
    assert score_singly(solver, batch, keywords) == ending_scores


def test_single_calls(solver, endings):
    for game in endings.games:
        columns = plain.column_scores(plain.State.after(game))
        score = max(value for value in columns if value is not None)
        best = [column for column, value in enumerate(columns) if value == score]
        assert solver.outcome(game) == sign(score)
        assert solver.column_scores(game) == columns
        assert solver.column_outcomes(game) == list(map(sign, columns))
        assert solver.best_moves(game) == best
        assert solver.best_move(game) in best
        assert solver.move(game) in best
        analysis = solver.analyse(game)
        assert (analysis.proven, analysis.score, analysis.best_moves) == (True, score, best)
        assert [column and column.score for column in analysis.columns] == columns


def test_batch_calls(solver, endings, ending_scores):
    columns = [plain.column_scores(plain.State.after(game)) for game in endings.games]
    outcomes = [map(sign, row) for row in columns]
    assert solver.outcome_batch(endings.cells).tolist() == list(map(sign, ending_scores))
    assert solver.column_scores_batch(endings.cells).tolist() == filled(columns)
    assert solver.column_outcomes_batch(endings.cells).tolist() == filled(outcomes)


def test_a_batch_may_mix_forms_or_be_a_generator(solver):
    cells = plain.State.after([3, 3, 4, 2]).cells()
    mixed = [cells, "4453", (3, 3, 4, 2), c4.Position("4453"), cells.tolist(), ""]
    assert solver.score_batch(iter(mixed)).tolist() == [-2] * 5 + [1]


@pytest.mark.parametrize("nothing", [[], np.empty((0, 6, 7)), np.array([])])
def test_an_empty_batch(solver, nothing):
    assert solver.score_batch(nothing).shape == (0,)
    assert solver.column_scores_batch(nothing).shape == (0, 7)
    assert solver.grade(nothing, []).count == 0


@pytest.mark.parametrize("form", FORMS)
def test_finished_games_in_each_form(solver, form):
    batch, keywords = FORMS[form](Games([WON_BY_FIRST, WON_BY_SECOND, DRAWN]))
    assert solver.score_batch(batch, **keywords).tolist() == [-18, -18, 0]
    assert score_singly(solver, batch, keywords) == [-18, -18, 0]
    assert solver.outcome_batch(batch, **keywords).tolist() == [-1, -1, 0]
    assert (solver.column_scores_batch(batch, **keywords) == c4.FULL).all()


@pytest.mark.parametrize("game", [WON_BY_FIRST, WON_BY_SECOND, DRAWN])
def test_a_finished_game_has_no_move(solver, game):
    assert solver.column_scores(game) == [None] * 7
    assert solver.best_moves(game) == solver.best_line(game) == []
    assert solver.opponent().think(game)
    for call in (solver.best_move, solver.move):
        with pytest.raises(c4.PositionError, match="already over"):
            call(game)


def test_grade(solver, endings, ending_scores):
    boards = np.repeat(endings.cells, 7, axis=0)
    moves = list(range(7)) * len(endings.games)
    own = [s for game in endings.games for s in plain.column_scores(plain.State.after(game))]
    best = np.repeat(ending_scores, 7).tolist()
    pairs = list(zip(own, best, strict=True))

    grade = solver.grade([*boards, WON_BY_FIRST, "9"], [*moves, 0, 0], errors="mask")
    assert grade.count == len(pairs)
    assert grade.illegal == own.count(None) / len(pairs)
    assert grade.keeps_outcome == sum(sign(a) == sign(b) for a, b in pairs) / len(pairs)
    assert grade.best_move == sum(a == b for a, b in pairs) / len(pairs)
    assert 0 < grade.best_move < grade.keeps_outcome < 1 - grade.illegal
    assert grade.scores.tolist() == filled([[*own, None, None]])[0]
    assert grade.best_scores.tolist() == [*best, c4.FULL, c4.FULL]


def test_a_grade_on_decisive_positions():
    small = c4.Solver(plain.EXACT_5X4)
    sample = small.sample(400, plies=(11, 17), seed=3)
    grade = small.grade(sample.boards, [2] * 400)
    kept, chances, plies = [], [], []
    for game in map(plain.columns, sample.moves):
        state = plain.State.after(game, 5, 4)
        outcomes = list(map(sign, plain.column_scores(state)))
        legal = [outcome for outcome in outcomes if outcome is not None]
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


def test_a_review(solver):
    review = solver.review("445")
    assert (review.proven, review.unjudged) == (True, 0)
    assert (review.end, review.end_score) == (c4.Position("445"), 2)
    assert review.deciding_move is review.moves[2]
    assert review.moves[2] == c4.ReviewedMove(
        position=c4.Position("44"),
        column=4,
        score=-2,
        best_score=1,
        verdict="mistake",
        best=3,
        held_by=[3],
    )
    assert solver.review([3]).deciding_move is None


def test_explanations_and_puzzles(solver):
    why = solver.explain("44553")
    assert (why.reason, why.line, why.deciding_cell) == ("double_threat", [1, 5], (5, 0))
    assert why.threats[0] == c4.Threat(player=0, column=1, row=0, odd=True, playable=True)
    assert solver.explain("12121", column=2).reason == "missed_block"
    for puzzle in solver.puzzles(2, difficulty=1, seed=0):
        assert (puzzle.position, puzzle.difficulty) == (c4.Position(puzzle.game), 1)
        assert (puzzle.score, puzzle.outcome) == (solver.score(puzzle.game), sign(puzzle.score))
        assert solver.best_moves(puzzle.game) == puzzle.solution[:1]


@pytest.mark.parametrize(
    "call",
    [
        lambda solver: solver.analyse("444444"),
        lambda solver: solver.review("445"),
        lambda solver: solver.explain("44553"),
        lambda solver: solver.puzzles(1, seed=0)[0],
        lambda solver: solver.grade(["", "4"], [3, 3]),
        lambda solver: solver.sample(3, plies=4),
        lambda solver: solver.label_games(["44"], weak=True),
    ],
)
def test_a_result_is_frozen_data(solver, call):
    result = call(solver)
    for other in (pickle.loads(pickle.dumps(result)), copy.copy(result), copy.deepcopy(result)):
        assert type(other) is type(result)
        np.testing.assert_equal(vars(other), vars(result))
        # Those that hold arrays are equal only to themselves.
        assert other == result or isinstance(result, (c4.Grade, c4.Sample, c4.OutcomeSample))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.score = 0
