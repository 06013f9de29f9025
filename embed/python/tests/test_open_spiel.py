"""OpenSpiel's states, games and tensors: with a present release, an old one, and none."""

import random
import sys

import c4_tablebase as c4
import numpy as np
import pyspiel
import pytest
from matches import Match, each_game

old_release = pytest.mark.old_open_spiel
both_releases = pytest.mark.parametrize("_", ["present", pytest.param("old", marks=old_release)])


def random_states(name, count, plies):
    """Unfinished states of the game with this name."""
    rng, game, states = random.Random(0), pyspiel.load_game(name), []
    while len(states) < count:
        state = game.new_initial_state()
        for _ in range(rng.choice(plies)):
            if not state.is_terminal():
                state.apply_action(rng.choice(state.legal_actions()))
        if not state.is_terminal():
            states.append(state)
    return states


def negamax(state, cells):
    """The score by OpenSpiel's own moves and rewards."""
    if state.is_terminal():
        ply = len(state.history())
        return int(state.returns()[ply % 2]) * ((cells + 2 - ply) // 2)
    return max(-negamax(state.child(action), cells) for action in state.legal_actions())


def play_from_tensors(match, game, keywords):
    """`keywords` has those of each observer."""
    state, seen = game.new_initial_state(), ([], [])
    while True:
        match.sees(state)
        for player, history in enumerate(seen):
            history.append(state.observation_tensor(player))
            match.sees(history[-1], **keywords[player])
        if state.is_terminal():
            break
        mover = state.current_player()
        state.apply_action(match.move(state.observation_tensor(), **keywords[mover]))
    match.was_won(state.returns()[match.seat])
    for player, history in enumerate(seen):
        match.was_seen(history, **keywords[player])
        match.was_seen(np.reshape(history, (-1, 3, 6, 7)), **keywords[player])


@each_game
@pytest.mark.parametrize("layout", ["open_spiel", "open_spiel_absolute", "open_spiel_egocentric"])
def test_whole_games(solver, seat, seed, layout):
    is_egocentric = layout == "open_spiel_egocentric"
    game = pyspiel.load_game("connect_four", {"egocentric_obs_tensor": is_egocentric})
    keywords = [{"layout": layout, "observer": p if is_egocentric else None} for p in (0, 1)]
    play_from_tensors(Match(solver, seat, seed), game, keywords)


@both_releases
@each_game
def test_with_an_observer_the_same_code_serves_every_release(solver, seat, seed, _):
    keywords = [{"layout": "open_spiel", "observer": player} for player in (0, 1)]
    play_from_tensors(Match(solver, seat, seed), pyspiel.load_game("connect_four"), keywords)


@both_releases
def test_states(solver, _):
    states = random_states("connect_four", 200, range(13))
    scores = solver.score_batch([state.history() for state in states])
    assert np.array_equal(solver.score_batch(states), scores)
    assert np.array_equal(solver.score_batch(states, layout="open_spiel"), scores)

    begun = pyspiel.load_game("start_at(game=connect_four(),history=3;3)").new_initial_state()
    assert c4.Position(begun.child(4)) == c4.Position("445")
    with pytest.raises(c4.PositionError, match="OpenSpiel's tic_tac_toe"):
        solver.score(pyspiel.load_game("tic_tac_toe").new_initial_state())
    with pytest.raises(c4.PositionError, match='use board="7x6-misere"'):
        solver.score(pyspiel.load_game("misere(game=connect_four())").new_initial_state())


@old_release
def test_an_old_tensor_is_never_misread(solver):
    states = random_states("connect_four", 200, range(1, 13))
    tensors = [state.observation_tensor() for state in states]
    for state, tensor in zip(states, tensors, strict=True):
        if state.current_player() == 1:
            assert solver.position(tensor, layout="open_spiel") == c4.Position(state.history())
        else:
            with pytest.raises(c4.PositionError, match=r"observer=.*open_spiel_egocentric"):
                solver.score(tensor, layout="open_spiel")
    with pytest.raises(c4.PositionError, match="pass observer="):
        solver.score_batch(tensors, layout="open_spiel", errors="mask")
    scores = solver.score_batch(tensors, layout="open_spiel_egocentric")
    assert np.array_equal(scores, solver.score_batch(states))


def test_egocentric_tensors_are_noticed_beside_a_present_release(solver):
    states = random_states("connect_four(egocentric_obs_tensor=True)", 50, range(2, 13))
    with pytest.raises(c4.PositionError, match="planes are swapped"):
        solver.score_batch([state.observation_tensor() for state in states], layout="open_spiel")


def test_without_open_spiel_only_the_boards_can_tell(solver, monkeypatch):
    states = random_states("connect_four", 50, range(2, 13))
    start = pyspiel.load_game("connect_four").new_initial_state()
    side_by_side = start.child(3).child(4).observation_tensor()
    monkeypatch.setitem(sys.modules, "pyspiel", None)

    tensors = [state.observation_tensor() for state in states]
    scores = solver.score_batch(tensors, layout="open_spiel")
    assert np.array_equal(scores, solver.score_batch([state.history() for state in states]))
    with pytest.raises(c4.PositionError, match="no OpenSpiel is installed"):
        solver.score(side_by_side, layout="open_spiel")
    assert solver.position(side_by_side, layout="open_spiel_absolute") == c4.Position("45")


@pytest.mark.parametrize("misere", [False, True])
@pytest.mark.parametrize(("columns", "line"), [(4, 3), (5, 4), (6, 5)])
def test_other_rules_have_the_values_of_open_spiels_own_game(solver, columns, line, misere):
    name = f"connect_four(columns={columns},rows=3,x_in_row={line})"
    name = f"misere(game={name})" if misere else name
    other = c4.Solver(board=pyspiel.load_game(name))
    cells = 3 * columns
    states = random_states(name, 30, range(cells - 7, cells - 3))
    scores = [negamax(state, cells) for state in states]
    assert any(scores)
    assert other.score_batch(states).tolist() == scores
    assert c4.Position(states[0]).board == other.board
    with pytest.raises(c4.PositionError, match=f'use board="{other.board}"'):
        solver.score(states[0])
