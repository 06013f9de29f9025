"""A board's size and rules reach every kind of input, and stay with what is made on it."""

import pickle
from xml.etree import ElementTree

import c4_tablebase as c4
import numpy as np
import plain
import pytest
from forms import FORMS, Games

ALL_RULES = "5x3-connect3-cylinder-misere"


def test_each_form_under_other_rules():
    solver = c4.Solver(board=ALL_RULES)
    sample = solver.sample(25, plies=(7, 11), seed=0)
    games = Games(list(map(plain.columns, sample.moves)), ALL_RULES)
    for name, form in FORMS.items():
        batch, keywords = form(games)
        assert np.array_equal(solver.score_batch(batch, **keywords), sample.scores), name


@pytest.mark.parametrize(("width", "height"), [(8, 8), (9, 7), (13, 4)])
def test_the_arrays_of_boards_past_64_bits(width, height):
    solver = c4.Solver(board=f"{width}x{height}")
    games = plain.random_games(5, range(30, 45), width, height)
    for game, cells in zip(games, plain.boards(games, width, height), strict=True):
        position = solver.position(game)
        assert solver.position(cells) == pickle.loads(pickle.dumps(position)) == position
        assert np.array_equal(position.to_array(), cells)


def test_the_rules_stay_with_a_table_a_solver_a_sample_and_a_position(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    board = ALL_RULES
    assert c4.build(board, progress=False).name == f"{board}.c4t"
    solver = pickle.loads(pickle.dumps(c4.Solver(board=board)))
    assert (solver.board, solver.tables) == (board, (tmp_path / f"{board}.c4t",))
    assert eval(repr(solver), vars(c4).copy()).board == solver.sample(1).board == board
    position = c4.Position("122", board=board)
    copies = [eval(repr(position), vars(c4).copy()), pickle.loads(pickle.dumps(position))]
    assert {*copies, c4.Position(position)} == {position} != {c4.Position("122", board="5x3")}


def test_one_game_never_serves_another(solver):
    misere = c4.Solver(board="7x6-misere")
    assert c4.Solver(board="7x6-connect4").board == "7x6"
    assert (solver.score("1212121"), misere.score("1212121")) == (-18, 18)
    with pytest.raises(c4.PositionError, match="on a 7x6 board, not 7x6-misere"):
        misere.score(c4.Position("4"))


def test_a_picture_names_the_rules_and_the_winner():
    picture = c4.Position("12121", board="7x6-connect3-misere")._repr_svg_()
    label = ElementTree.fromstring(picture).get("aria-label")
    assert label == "O (yellow) has won; connect3, misere"
