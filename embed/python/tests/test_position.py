"""Positions as values, and their pictures."""

import pickle
from xml.etree import ElementTree

import numpy as np
import plain
import pytest
from c4_tablebase import Position, PositionError


def test_it_follows_a_game(endings):
    for game in endings.games[:10]:
        position, state = Position(), plain.State.after([])
        for column in game:
            position, state = position.play(np.int64(column)), state.play(column)
            assert np.array_equal(position.to_array(), state.cells())
            assert position.legal_moves() == state.moves()
            assert (position.ply, position.to_move) == (state.ply, state.ply % 2)
        assert position.mirrored() == Position([6 - column for column in game])


def test_the_end_of_a_game():
    assert (Position("121212").is_over, Position("121212").winner) == (False, None)
    assert (Position("1212121").is_over, Position("1212121").winner) == (True, 0)
    assert Position("12121232").winner == 1
    with pytest.raises(PositionError, match="over"):
        Position("1212121").play(3)


@pytest.mark.parametrize(("width", "height"), [(7, 6), (5, 4)])
def test_every_output_reads_back(width, height):
    board = f"{width}x{height}"
    for game in plain.random_games(40, range(width * height), width, height):
        position = Position(game, board=board)
        for output in (
            str(position),
            position.to_array(),
            position.find_game(),
            position.to_text(),
            position.to_text(letters=True),
        ):
            assert Position(output, board=board) == position
        assert {eval(repr(position)), pickle.loads(pickle.dumps(position))} == {position}


def test_it_draws_itself():
    picture = ElementTree.fromstring(Position("445")._repr_svg_())
    assert picture.get("aria-label") == "O (yellow) to move"
    assert len(picture.findall("{*}circle")) == 42
    texts = picture.findall("{*}text")
    places = [(t.text, float(t.get("x")) // 36, float(t.get("y")) // 36) for t in texts]
    assert places[:3] == [("O", 3, 4), ("X", 3, 5), ("X", 4, 5)]
