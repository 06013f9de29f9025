"""The package's own exceptions. The native part raises them too."""


class PositionError(ValueError):
    """An input is no position, or a move cannot be made in it."""

    cause: str
    """What is wrong, and the remedy."""
    row: int | None
    """In a batch, the index of the first bad row."""

    line: int | None
    """In a file, the line of the first bad record, from 1."""
    kind: str
    """The cause in one word, for a program. Later releases may add words.

    "position": a position or a move is bad. "ambiguous": the input could be two things.
    "contradicted": the same, but only a late record showed it. "other_board": it is for another
    size or other rules. Texts and files also have "malformed", "too_long", "not_text" and
    "unreadable".
    """

    def __init__(
        self, cause: str, row: int | None = None, line: int | None = None, kind: str = "position"
    ) -> None:
        super().__init__(cause, row)
        self.cause = cause
        self.row = row
        self.line = line
        self.kind = kind

    def __str__(self) -> str:
        if self.row is not None:
            return f"row {self.row}: {self.cause}"
        return self.cause if self.line is None else f"line {self.line}: {self.cause}"


class TableError(Exception):
    """A file is no table, is for another board, or is damaged."""


class BuildError(Exception):
    """A build lacks memory or disk, is running already, or would lose a file or a checkpoint."""
