"""What a masked array hides is never scored."""

import c4_tablebase as c4
import numpy as np
import pytest
from forms import FORMS


def hide(array, rows):
    """Masks one cell of each of these rows."""
    masked = np.ma.array(array, mask=False)
    for row in rows:
        masked[(row,) + (0,) * (array.ndim - 1)] = np.ma.masked
    return masked


@pytest.mark.parametrize(
    "form", ["cells", "kaggle", "pettingzoo", "open_spiel", "array of texts", "bitboards"]
)
@pytest.mark.parametrize("container", [lambda array: array, list])
def test_masked_rows(solver, endings, ending_scores, form, container):
    array, keywords = FORMS[form](endings)
    batch = container(hide(array, [3, 7]))
    expected = [None if row in (3, 7) else score for row, score in enumerate(ending_scores)]
    assert solver.score_batch(batch, errors="mask", **keywords).tolist() == expected
    with pytest.raises(c4.PositionError, match=r'^row 3: .*masked.*errors="mask"'):
        solver.score_batch(batch, **keywords)
    with pytest.raises(c4.PositionError, match="masked"):
        solver.score(batch[3], **keywords)
    assert solver.score(batch[4], **keywords) == ending_scores[4]


def test_a_mask_that_hides_nothing(solver, endings, ending_scores):
    for mask in (np.ma.nomask, False):
        assert solver.score_batch(np.ma.array(endings.cells, mask=mask)).tolist() == ending_scores


def test_masks_within_other_things(solver, endings):
    cells = hide(endings.cells[0], [5])
    for call in (
        lambda: solver.score(list(cells)),
        lambda: solver.score_batch([list(cells)]),
        lambda: solver.score({"board": cells}),
        lambda: solver.score({"board": cells.ravel()}, layout="kaggle"),
        lambda: solver.score(hide(np.array([3, 3, 0]), [2])),
        lambda: solver.review(hide(np.array([3, 3, 0]), [2])),
    ):
        with pytest.raises(c4.PositionError, match="masked"):
            call()


def test_a_grade_leaves_out_masked_boards_and_moves(solver, endings):
    boards = endings.cells[:10]
    moves = hide(solver.column_scores_batch(boards).argmax(axis=1), [1])
    grade = solver.grade(hide(boards, [0]), moves, errors="mask")
    assert (grade.count, grade.best_move) == (8, 1)
    assert grade.scores[:2].tolist() == grade.best_scores[:2].tolist() == [c4.FULL] * 2
    with pytest.raises(c4.PositionError, match="row 1: the column is masked"):
        solver.grade(boards, moves)
