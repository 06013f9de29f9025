"""A whole game in an environment, between the solver and random moves.

The solver plays from the environment's observations alone. At every ply, what each side observes
must read as the moves so far, and the environment itself says who has won.
"""

import random

import pytest

each_game = pytest.mark.parametrize(("seat", "seed"), [(s, n) for s in (0, 1) for n in range(3)])


class Match:
    """The moves of a game between the solver, in `seat`, and chance."""

    def __init__(self, solver, seat, seed):
        self.solver = solver
        self.seat = seat
        self.random = random.Random(seed)
        self.moves = []
        self.positions = [solver.position()]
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
