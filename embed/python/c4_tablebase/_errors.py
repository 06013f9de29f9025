"""The package's own exceptions. The native part raises them too."""


class PositionError(ValueError):
    """An input is no position, or a move cannot be made in it."""

    cause: str
    """What is wrong, and the remedy."""
    row: int | None
    """In a batch, the index of the first bad row."""

    def __init__(self, cause: str, row: int | None = None) -> None:
        super().__init__(cause, row)
        self.cause = cause
        self.row = row

    def __str__(self) -> str:
        return self.cause if self.row is None else f"row {self.row}: {self.cause}"


class TableError(Exception):
    """A file is no table, is for another board, or is damaged."""


class BuildError(Exception):
    """A table cannot be built with the memory or the disk at hand, or is being built already."""
