"""Every call that gives values or moves, against brute force."""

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


@pytest.mark.parametrize("table", [[], plain.EXACT_5X4], ids=["search", "table"])
def test_each_form_on_another_board(table):
    solver = c4.Solver(table, board="5x4")
    games = Games(plain.random_games(40, range(11, 20), 5, 4), 5, 4)
    scores = [plain.score(plain.State.after(game, 5, 4)) for game in games.games]
    for name, form in FORMS.items():
        batch, keywords = form(games)
        assert solver.score_batch(batch, **keywords).tolist() == scores, name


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
        line = solver.best_line(game)
        end = plain.State.after(game + line)
        assert not end.moves()
        assert plain.score(end) * (-1) ** len(line) == score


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
    for call in (solver.best_move, solver.move):
        with pytest.raises(c4.PositionError, match="already over"):
            call(game)


def test_a_low_level_errs_and_a_seed_repeats_it(solver):
    moves = [solver.move("", level=1, seed=seed) for seed in range(40)]
    assert len(set(moves)) > 1
    assert moves == [solver.move("", level=1, seed=seed) for seed in range(40)]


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


def test_review():
    solver = c4.Solver(board="4x4")
    verdicts = set()
    for game in plain.random_games(4, range(12, 16), 4, 4):
        review = solver.review(game)
        assert review == solver.review("".join(str(column + 1) for column in game))
        assert [move.column for move in review.moves] == game
        assert review.end == solver.position(game)
        assert review.end_score == plain.score(plain.State.after(game, 4, 4))
        # Brute force from earlier plies would take seconds.
        for ply, move in list(enumerate(review.moves))[5:]:
            state = plain.State.after(game[:ply], 4, 4)
            columns, best = plain.column_scores(state), plain.score(state)
            assert move.position == solver.position(game[:ply])
            assert move.score == columns[move.column]
            assert move.best_score == columns[move.best] == best
            assert (move.verdict == "best") == (move.score == best)
            assert (move.verdict == "mistake") == (sign(move.score) != sign(best))
            verdicts.add(move.verdict)
    assert {"best", "mistake"} <= verdicts


def test_a_review_finds_where_the_game_was_decided(solver):
    move = solver.review("1").deciding_move
    assert (move.column, move.verdict, move.best, move.held_by) == (0, "mistake", 3, [3])
    assert solver.review("4").deciding_move is None
