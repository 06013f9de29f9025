"""Whole games through PettingZoo, Kaggle and pgx, from both seats."""

import c4_tablebase as c4
import kaggle_environments
import numpy as np
import pettingzoo
import plain
import pytest
from matches import Match, each_game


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
def test_kaggle(solver, seat, seed):
    match = Match(solver, seat, seed)

    def agent(observation, configuration):
        match.sees(observation, configuration=configuration)
        return match.move(observation, layout="kaggle")

    steps = kaggle_environments.make("connectx", debug=True).run([agent, agent])
    match.was_won(steps[-1][seat].reward)
    match.was_seen([step[0].observation for step in steps], layout="kaggle")
    match.was_seen(np.array([step[0].observation.board for step in steps]), layout="kaggle")


@pytest.mark.parametrize(
    ("settings", "board"),
    [
        ({"rows": 7, "columns": 6}, "6x7"),
        ({"inarow": 3}, "7x6-connect3"),
        ({"rows": 5, "inarow": 5}, "7x5-connect5"),
    ],
)
def test_kaggle_with_another_configuration(solver, settings, board):
    env = kaggle_environments.make("connectx", settings, debug=True)
    other = c4.Solver(board=env.configuration)
    assert other.board == c4.Solver(board=settings).board == board
    rng = np.random.default_rng(0)
    for _ in range(3):
        env.reset()
        position = other.position()
        while not env.done:
            column = int(rng.choice(position.legal_moves()))
            position = position.play(column)
            observation = env.step([column, column])[0].observation
            assert c4.Position(observation, configuration=env.configuration) == position
            assert position.is_over == env.done
        rewards = [agent.reward for agent in env.state]
        assert position.winner == (rewards.index(1) if 1 in rewards else None)

    both = {**observation, "configuration": env.configuration}
    assert c4.Position(both, layout="kaggle") == c4.Position(both) == position
    for call in (
        lambda: solver.score(observation, configuration=env.configuration),
        lambda: solver.score_batch([observation], configuration=settings, errors="mask"),
        lambda: solver.score(both, layout="kaggle"),
        lambda: solver.score_batch([both]),
        lambda: solver.score({**observation, **settings}),
    ):
        with pytest.raises(c4.PositionError, match=f'use board="{board}"'):
            call()


def test_kaggle_boards_of_seven_rows_are_noticed_without_their_configuration(solver):
    boards = plain.boards(plain.random_games(30, range(1, 20), 6, 7), 6, 7).reshape(30, 42)
    for batch in (boards, [{"board": cells} for cells in boards.tolist()]):
        with pytest.raises(c4.PositionError, match=r"7 rows of 6.*configuration="):
            solver.score_batch(batch, layout="kaggle", errors="mask")


@pytest.fixture(scope="module")
def pgx_game():
    """The first state for a seed, the next for a column, and what a player observes."""
    import jax
    import pgx

    env = pgx.make("connect_four")
    init = jax.jit(env.init)
    return lambda seed: init(jax.random.PRNGKey(seed)), jax.jit(env.step), jax.jit(env.observe)


def test_pgx_lets_either_id_begin_in_these_games(pgx_game):
    start, _, _ = pgx_game
    assert {int(start(seed).current_player) for seed in range(3)} == {0, 1}


@each_game
@pytest.mark.filterwarnings("ignore:.*`player_id` in `observe` is deprecated")
def test_pgx(solver, pgx_game, seat, seed):
    import jax

    start, step, observe = pgx_game
    match = Match(solver, seat, seed)
    states = [start(seed)]
    ids = [int(states[0].current_player), 1 - int(states[0].current_player)]
    while True:
        state = states[-1]
        match.sees(state)
        for observer in (0, 1):
            match.sees(observe(state, ids[observer]), layout="pgx", observer=observer)
        if state.terminated:
            break
        states.append(step(state, match.move(state.observation, layout="pgx")))
    match.was_won(state.rewards[ids[seat]])
    match.was_seen(states)
    match.was_seen(jax.tree.map(lambda *parts: np.stack(parts), *states))


def test_a_pgx_state_that_is_no_position_of_the_board(solver, pgx_game):
    start, step, _ = pgx_game
    state = start(0)
    with pytest.raises(c4.PositionError, match="the state is for 7x6, but the board is 7x6-misere"):
        c4.Solver(board="7x6-misere").score(state)
    for _ in range(7):
        state = step(state, 0)
    with pytest.raises(c4.PositionError, match="illegal move"):
        solver.score(state)
