"""Columns of pandas are read, or refused for the true reason; games in letters survive it."""

import c4_tablebase as c4
import numpy as np
import pandas as pd
import pytest
from forms import FORMS


def as_from_parquet(rows):
    """Nested lists come back from Parquet as an array of objects, which are arrays."""
    objects = np.empty(len(rows), object)
    for index, row in enumerate(rows):
        objects[index] = row
    return objects


COLUMNS = {
    "texts": lambda g: FORMS["digits"](g)[0],
    "games": lambda g: g.games,
    "arrays": lambda g: list(g.cells),
    "nested lists": lambda g: g.cells.tolist(),
    "nested lists as text": lambda g: list(map(str, g.cells.tolist())),
    "nested lists from Parquet": lambda g: list(map(as_from_parquet, g.cells)),
    "flat lists": lambda g: g.cells.reshape(len(g.cells), -1).tolist(),
}


@pytest.mark.parametrize("kind", COLUMNS)
def test_a_column(solver, endings, ending_scores, kind):
    items = COLUMNS[kind](endings)
    column = pd.Series(items, index=range(len(items), 0, -1))
    assert solver.score_batch(column).tolist() == ending_scores
    assert solver.score_batch(column.to_frame()).tolist() == ending_scores
    assert solver.score(column.iloc[2]) == ending_scores[2]
    with pytest.raises(c4.PositionError, match="_batch"):
        solver.score(column)


def test_a_column_of_moves(solver):
    assert solver.grade(["", ""], pd.Series([3, 0], index=[9, 5])).scores.tolist() == [1, -2]


def test_a_frame_of_cells(solver, endings, ending_scores):
    frame = pd.DataFrame(endings.cells.reshape(len(endings.cells), -1))
    assert solver.score_batch(frame, cells="rows").tolist() == ending_scores
    letters = frame.map("bxo".__getitem__)
    assert solver.score_batch(letters, cells="rows").tolist() == ending_scores


@pytest.mark.parametrize("dtype", ["int64", "Int64", "float64", "object"])
def test_games_that_have_become_numbers(solver, dtype):
    column = pd.Series([4453, 44] * 50, dtype=dtype)
    for batch in (column, column.to_frame(), column.tolist()):
        with pytest.raises(c4.PositionError, match=r"may have lost digits.*dtype=str"):
            solver.score_batch(batch)


def test_what_else_is_refused(solver):
    with pytest.raises(c4.PositionError, match=r'2 columns.*frame\["moves"\]'):
        solver.score_batch(pd.DataFrame({"moves": ["4453"], "score": [-2]}))
    with pytest.raises(c4.PositionError, match=r"row 1: .*a missing value"):
        solver.score_batch(pd.Series(["4453", None]))


def test_letters_survive_a_round_trip(solver, tmp_path):
    sample = solver.sample(300, plies=(0, 11), seed=0)
    assert 0 in sample.plies
    path = tmp_path / "games.csv"
    pd.DataFrame(sample.to_columns(letters=True)).to_csv(path)
    pd.read_csv(path).to_csv(path, index=False)
    assert np.array_equal(solver.score_batch(pd.read_csv(path)["moves"]), sample.scores)
    assert np.array_equal(solver.score_batch(c4.read(path)), sample.scores)
    assert c4.Position("4453").to_text(letters=True) == "ddec"
