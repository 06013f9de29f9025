"""What all the tests share."""

from collections.abc import Iterator

import c4_tablebase as c4
import plain
import pytest
from forms import Games


@pytest.fixture(scope="session", autouse=True)
def no_table_nearby(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """The state of a fresh install: no `$C4_TABLE`, and an empty working directory."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("C4_TABLE", raising=False)
        patch.chdir(tmp_path_factory.mktemp("empty"))
        yield


@pytest.fixture(scope="session")
def solver(no_table_nearby: None) -> c4.Solver:
    return c4.Solver()


@pytest.fixture(scope="session")
def endings() -> Games:
    """7x6 games that are close enough to their end for brute force."""
    return Games(plain.random_games(120, range(33, 42)))


@pytest.fixture(scope="session")
def ending_scores(endings: Games) -> list[int]:
    scores = [plain.score(plain.State.after(game)) for game in endings.games]
    assert min(scores) < 0 < max(scores)
    return scores
