"""Whole games through PettingZoo, OpenSpiel and Kaggle, from both seats.

The solver plays from the environment's observations alone, against random moves. At every ply, what
each side observes must read as the moves so far, and the environment itself says who has won.
"""

import random

import c4_tablebase as c4
import kaggle_environments
import numpy as np
import pettingzoo
import pyspiel
import pytest

each_game = pytest.mark.parametrize(("seat", "seed"), [(s, n) for s in (0, 1) for n in range(3)])


class Match:
    """The moves of a game between the solver, in `seat`, and chance."""

    def __init__(self, solver, seat, seed):
        self.solver = solver
        self.seat = seat
        self.random = random.Random(seed)
        self.moves = []
        self.positions = [c4.Position()]
        self.promised = -99

    def sees(self, observation, **keywords):
        assert self.solver.position(observation, **keywords) == self.positions[-1]

    def move(self, observation, **keywords):
        self.sees(observation, **keywords)
        if len(self.moves) % 2 == self.seat:
            score = self.solver.score(observation, **keywords)
            assert score >= self.promised
            self.promised = score
            column = self.solver.best_move(observation, **keywords)
        else:
            column = self.random.choice(self.positions[-1].legal_moves())
        self.moves.append(column)
        self.positions.append(self.positions[-1].play(column))
        return column

    def was_won(self, reward):
        assert reward == 1
        assert self.positions[-1].winner == self.seat
        assert self.solver.score(self.moves) == -self.promised

    def was_seen(self, observations, **keywords):
        scores = self.solver.score_batch(observations, **keywords)
        assert scores.tolist() == [self.solver.score(position) for position in self.positions]


@each_game
def test_pettingzoo(solver, seat, seed):
    match = Match(solver, seat, seed)
    env = pettingzoo.make("aec", "classic/connect_four-v3")
    env.reset()
    seen = {agent: [] for agent in env.agents}
    while True:
        for agent, history in seen.items():
            history.append(env.observe(agent))
            match.sees(history[-1], layout="pettingzoo")
            match.sees(history[-1]["observation"], layout="pettingzoo", observer=agent)
        observation, _, is_over, _, _ = env.last()
        if is_over:
            break
        env.step(match.move(observation["observation"], layout="pettingzoo"))
    match.was_won(env.rewards[f"player_{seat}"])
    for agent, history in seen.items():
        stacked = {key: np.stack([each[key] for each in history]) for key in history[0]}
        match.was_seen(history, layout="pettingzoo")
        match.was_seen(stacked, layout="pettingzoo")
        match.was_seen(stacked["observation"], layout="pettingzoo", observer=agent)


@each_game
@pytest.mark.parametrize("layout", ["open_spiel", "open_spiel_egocentric"])
def test_open_spiel(solver, seat, seed, layout):
    match = Match(solver, seat, seed)
    is_egocentric = layout == "open_spiel_egocentric"
    game = pyspiel.load_game("connect_four", {"egocentric_obs_tensor": is_egocentric})
    state = game.new_initial_state()
    keywords = [{"layout": layout, "observer": p if is_egocentric else None} for p in (0, 1)]
    seen = ([], [])
    while True:
        for player, history in enumerate(seen):
            history.append(state.observation_tensor(player))
            match.sees(history[-1], **keywords[player])
        if state.is_terminal():
            break
        state.apply_action(match.move(state.observation_tensor(), layout=layout))
    match.was_won(state.returns()[seat])
    for player, history in enumerate(seen):
        match.was_seen(history, **keywords[player])
        match.was_seen(np.reshape(history, (-1, 3, 6, 7)), **keywords[player])


@each_game
def test_kaggle(solver, seat, seed):
    match = Match(solver, seat, seed)

    def agent(observation, _configuration):
        return match.move(observation, layout="kaggle")

    steps = kaggle_environments.make("connectx", debug=True).run([agent, agent])
    match.was_won(steps[-1][seat].reward)
    match.was_seen([step[0].observation for step in steps], layout="kaggle")
    match.was_seen(np.array([step[0].observation.board for step in steps]), layout="kaggle")
