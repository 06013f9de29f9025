"""The records of a file of positions."""

import json
import os
from dataclasses import dataclass
from typing import Any

from . import _native
from ._batch import Errors, masks_errors
from ._boards import BoardLike, board_of
from ._errors import PositionError
from ._form import Form, TextOptions, Unpack, refuse_unknown
from ._position import Position, position_of
from ._reading import HoldsPosition


@dataclass(frozen=True, kw_only=True, slots=True)
class Record(HoldsPosition):
    """One record of a file. Every call that takes a position takes a record too.

    Later releases may add fields, so take them by name.
    """

    line: int
    """The line on which it starts, from 1."""
    id: Any = None
    """Its `id`, if it has one."""
    position: Position | None = None
    """`None` if the record is bad."""
    game: list[int] | None = None
    """Its moves, as columns from 0; `None` if it was not written as a game."""
    text: str | None = None
    """One line that reads back: its game in columns from 1 or in letters, or else as `to_text`."""
    score: int | None = None
    """With `values=True`, the score that the file states. Nothing checks it."""
    outcome: int | None = None
    """Likewise the outcome, which is the sign of the score if it states only that."""
    column_values: list[int | None] | None = None
    """Likewise the score or the outcome of each column; `None` for a full one."""
    error: PositionError | None = None
    """With `errors="mask"`, why the record is bad."""

    def _native_position(self) -> _native.Position:
        if self.position is None:
            raise PositionError(str(self.error), kind=self.error.kind if self.error else "position")
        return self.position._native_position()


def read(
    path: str | os.PathLike[str],
    *,
    board: BoardLike = "7x6",
    values: bool = False,
    weak: bool = False,
    letters: bool = False,
    errors: Errors = "raise",
    **options: Unpack[TextOptions],
) -> list[Record]:
    """The records of any file that `c4-cli batch` reads: lines, CSV, JSON or grids, gzipped or not.

    Args:
        board: As for `Solver`.
        values: Whether each record states a value, as for `batch --check`.
        weak: The same, but only the signs count, so the scores may be on any scale.
        letters: Whether `Record.text` has letters, which pandas and spreadsheets leave alone.
        errors: With "mask", a bad record has an `error` in place of its position.
        options: What the file is, where it could be two things; see `Solver.score`.

    Raises:
        PositionError: A record is bad, and the error has its `line`. Or the file as a whole is no
            text or could be two things, whatever `errors` is.
        OSError: The file cannot be read.
    """
    refuse_unknown(options, TextOptions)
    form, masks = Form(board_of(board), options), masks_errors(errors)
    records: list[Record] = []

    def take(line: int, id_json: str | None, found: dict[str, Any] | PositionError) -> None:
        if isinstance(found, dict):
            text = found["position"].to_text(letters, found["game"])
            found |= {"position": position_of(found["position"]), "text": text}
        elif masks:
            found = {"error": found}
        else:
            raise found
        id_ = None if id_json is None else json.loads(id_json)
        records.append(Record(line=line, id=id_, **found))

    form.texts.file(path, bool(values), bool(weak), take)
    return records
