"""The far end of a program's console, and of the serial line of `player`."""

import re
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import emulator

# Seconds after which a silent firmware counts as hung.
PATIENCE = 120


@dataclass(frozen=True)
class Move:
    """What the firmware says of its move."""

    column: str
    proven: bool
    nodes: int
    instructions: int


class Console:
    """Presses keys, and reads the answers."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stdin and process.stdout
        self.process, self.keys, self.lines = process, process.stdin, process.stdout

    def press(self, keys: str) -> None:
        """Sends keys."""
        self.keys.write(keys)
        self.keys.flush()

    def expect(self, pattern: str) -> re.Match[str]:
        """Reads up to the next line that has the pattern."""
        watchdog = threading.Timer(PATIENCE, self.process.kill)
        watchdog.start()
        passed = []
        try:
            for line in self.lines:
                if found := re.search(pattern, line):
                    return found
                passed.append(line)
        finally:
            watchdog.cancel()
        sys.exit(f"the firmware never said {pattern!r}, but:\n{''.join(passed)}")


class Terminal(Console):
    """The console of `player`."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        super().__init__(process)
        self.expect("New game")
        self.press("s")
        self.ticks_per_million = int(self.expect(r"A million instructions: (\d+)")[1])

    def read_move(self) -> Move:
        """Waits for the firmware's next move."""
        said = self.expect(r"I play (\d) \((\w+), (\d+) nodes, (\d+) ticks\)")
        instructions = int(said[4]) * 1_000_000 // self.ticks_per_million
        return Move(said[1], said[2] == "proven", int(said[3]), instructions)

    def move_after(self, game: str) -> Move:
        """Enters the moves of both sides, and asks for the next."""
        self.press(f"p{game}g")
        return self.read_move()

    def stack(self) -> int:
        """The most bytes of stack that were in use so far."""
        self.press("s")
        return int(self.expect(r"Stack: (\d+)")[1])


@contextmanager
def running(command: list[str]) -> Iterator[subprocess.Popen[str]]:
    """Runs a program for as long as the context lasts."""
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def connect(target: str) -> Iterator[Terminal]:
    """Runs `player` for as long as the context lasts."""
    with running(emulator.player(target)) as process:
        yield Terminal(process)
