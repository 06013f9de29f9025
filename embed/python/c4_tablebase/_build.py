"""Solves a board and writes its table."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from . import _native
from ._boards import BoardLike, board_of
from ._options import bytes_of, one_of, threads_of


def build(
    board: BoardLike,
    path: str | os.PathLike[str] | None = None,
    *,
    values: Literal["wdl", "exact"] = "wdl",
    layout: Literal["full", "small"] = "full",
    threads: int | None = None,
    memory: int | None = None,
    progress: bool | Callable[[float], object] = True,
    replace: bool = False,
    restart: bool = False,
) -> Path:
    """Solves `board`, such as "6x5-misere", writes its table to `path`, and returns that path.

    Ctrl-C stops the build at a checkpoint, as does an exception from `progress`. The same call then
    goes on from there, as it does after a crash. `path` changes only once the table is whole.

    Args:
        board: As for `Solver`.
        path: By default the board's name and `.c4t`, where a `Solver` looks for it.
        values: "wdl" stores outcomes, and "exact" scores.
        layout: "small" leaves out every other ply, for half the bytes and slower answers.
        threads: By default one for each core.
        memory: The bytes beyond which work spills to disk; by default 3/4 of what is available.
        progress: Whether a build that lasts shows its progress on stderr, or a function to call
            with the share that is done, from 0 to 1.
        replace: Whether to replace a file that holds anything which the new table will not.
        restart: Whether to discard a checkpoint that these settings cannot resume.

    Raises:
        BuildError: The memory or the disk is too small, another process writes `path`, or the
            build would lose a file or a checkpoint.
    """
    named = board_of(board)
    out = Path(f"{named}.c4t" if path is None else path)
    settings = {
        "exact": one_of("values", values, "wdl", "exact") == "exact",
        "small": one_of("layout", layout, "full", "small") == "small",
        "threads": threads_of(threads),
        "memory": bytes_of(memory),
        "replace": replace,
        "restart": restart,
    }
    meter = _Meter(str(named))

    def report(stage: str, ply: int | None, done: float | None) -> None:
        if callable(progress):
            if done is not None:
                progress(done)
        elif progress:
            meter.report(stage, ply, done)

    try:
        _native.build(named, out, settings, report)
        report("working", 0, 1.0)
    finally:
        meter.close()
    return out


class _Meter:
    """Progress on stderr: a line that rewrites itself on a screen, and a new one anywhere else."""

    def __init__(self, board: str) -> None:
        self._board = board
        is_notebook = "ipykernel" in sys.modules
        self._rewrites = is_notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._is_line_open = False
        self._has_shown = False
        # The time and the share of the first report: a resumed build does not start from nothing.
        self._first: tuple[float, float] | None = None
        self._next_line = 1.0

    def report(self, stage: str, ply: int | None, done: float | None) -> None:
        """Shows news from the builder, if it is time."""
        if stage == "resumed":
            self._write(f"{self._board}: resuming from the checkpoint at ply {ply}\n")
        elif stage == "restarted":
            self._write(f"{self._board}: starting afresh, since the checkpoint does not fit\n")
        elif done is not None:
            self._advance(ply, done)

    def _advance(self, ply: int | None, done: float) -> None:
        self._first = self._first or (time.monotonic(), done)
        elapsed, gained = time.monotonic() - self._first[0], done - self._first[1]
        if elapsed < self._next_line and not (done == 1 and self._has_shown):
            return
        self._next_line = elapsed + (0.2 if self._rewrites else min(elapsed, 30))
        line = f"{self._board}: {int(done * 100):3}%, ply {ply}"
        if gained >= 0.005 and done < 1:
            minutes, seconds = divmod(round(elapsed * (1 - done) / gained), 60)
            line += f", about {minutes} min {seconds} s left"
        self._write(f"\r{line:60}" if self._rewrites else f"{line}\n")
        self._has_shown = True

    def close(self) -> None:
        """Ends the line that rewrites itself."""
        if self._is_line_open:
            self._write("\n")

    def _write(self, text: str) -> None:
        if sys.stderr is not None:
            print(text, end="", file=sys.stderr, flush=True)
        self._is_line_open = not text.endswith("\n")
