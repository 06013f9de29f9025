"""Connect-K, the cylinder, misère and their combinations, against brute force."""

import pickle
import random
from itertools import product
from xml.etree import ElementTree

import c4_tablebase as c4
import numpy as np
import plain
import pytest
from forms import FORMS, Games

WIDTH, HEIGHT = 5, 3
LATE = range(7, 14)
each_rule = pytest.mark.parametrize(
    "rules",
    [plain.Rules(*choice) for choice in product((3, 4, 5), (False, True), (False, True))],
    ids=lambda rules: rules.name(WIDTH, HEIGHT),
)


def late_states(rules, count=25):
    games = plain.random_games(count, LATE, WIDTH, HEIGHT, rules)
    return games, [plain.State.after(game, WIDTH, HEIGHT, rules) for game in games]


def filled(values):
    return [c4.FULL if value is None else value for value in values]


@each_rule
def test_search_in_each_form(rules):
    solver = c4.Solver(board=rules.name(WIDTH, HEIGHT), memory=1 << 20)
    games, states = late_states(rules)
    for name, form in FORMS.items():
        batch, keywords = form(Games(games, WIDTH, HEIGHT, rules))
        assert solver.score_batch(batch, **keywords).tolist() == list(map(plain.score, states)), (
            name
        )
    for game, state in zip(games, states, strict=True):
        columns = plain.column_scores(state)
        assert solver.column_scores(game) == columns
        assert columns[solver.best_move(game)] == columns[solver.move(game)] == plain.score(state)
        line = solver.best_line(game)
        end = plain.State.after(game + line, WIDTH, HEIGHT, rules)
        assert not end.moves()
        assert plain.score(end) * (-1) ** len(line) == plain.score(state)


@each_rule
def test_whole_games_end_as_the_rules_say(rules):
    solver, rng = c4.Solver(board=rules.name(WIDTH, HEIGHT), memory=1 << 20), random.Random(0)
    for number in range(40):
        game, state = [], plain.State.after([], WIDTH, HEIGHT, rules)
        while state.moves():
            assert solver.position(game).legal_moves() == state.moves()
            game.append(rng.choice(state.moves()))
            state = state.play(game[-1])
        end = solver.position(game)
        assert (end.is_over, end.winner) == (True, state.winner())
        assert solver.score(end) == solver.score_batch([state.cells()])[0] == plain.score(state)
        assert solver.outcome(end) == np.sign(plain.score(state))
        if number < 3:
            review = solver.review(game)
            assert review.end_score == plain.score(state) == -review.moves[-1].score


@each_rule
def test_a_built_table_a_sample_and_a_grade(rules, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    board = rules.name(WIDTH, HEIGHT)
    assert c4.build(board, values="exact", threads=1, progress=False).name == f"{board}.c4t"
    solver = pickle.loads(pickle.dumps(c4.Solver(board=board)))
    assert (solver.board, solver.tables) == (board, (tmp_path / f"{board}.c4t",))
    assert c4.Solver(f"{board}.c4t").board == eval(repr(solver), vars(c4).copy()).board == board

    for source in ("uniform", "play"):
        sample = solver.sample(12, plies=range(6, 11), source=source, seed=0)
        games = [solver.position(text).find_game() for text in sample.to_texts(letters=True)]
        states = [plain.State.after(game, WIDTH, HEIGHT, rules) for game in games]
        assert all(state.moves() for state in states)
        assert np.array_equal(sample.boards, [state.cells() for state in states])
        columns = [filled(plain.column_scores(state)) for state in states]
        assert sample.column_scores.tolist() == columns
        for column in range(WIDTH):
            grade = solver.grade(sample.boards, [column] * len(sample))
            assert grade.scores.tolist() == [row[column] for row in columns]
            assert grade.best_move == np.mean([row[column] == max(row) for row in columns])


@each_rule
def test_a_position_keeps_its_rules(rules):
    board = rules.name(WIDTH, HEIGHT)
    position = c4.Position("122", board=board)
    copies = [eval(repr(position), vars(c4).copy()), pickle.loads(pickle.dumps(position))]
    assert {*copies, c4.Position(position), position.mirrored().mirrored()} == {position}
    assert position.board == board
    assert (position == c4.Position("122", board="5x3")) == (rules == plain.PLAIN)


def test_one_game_never_serves_another(solver, tmp_path):
    misere = c4.Solver(board="7x6-misere")
    assert c4.Solver(board="7x6-connect4").board == "7x6"
    assert (solver.score("1212121"), misere.score("1212121")) == (-18, 18)
    with pytest.raises(c4.PositionError, match="on a 7x6 board, not 7x6-misere"):
        misere.score(c4.Position("4"))
    with pytest.raises(c4.TableError, match="for 4x4, but the board is 4x4-cylinder"):
        c4.Solver(plain.EXACT_4X4, board="4x4-cylinder")
    path = c4.build("4x4-misere", tmp_path / "misere.c4t", progress=False)
    with pytest.raises(c4.TableError, match="4x4-misere"):
        c4.Solver([plain.EXACT_4X4, path])


def test_a_picture_names_the_rules_and_the_winner():
    picture = c4.Position("12121", board="7x6-connect3-misere")._repr_svg_()
    label = ElementTree.fromstring(picture).get("aria-label")
    assert label == "O (yellow) has won; connect3, misere"
