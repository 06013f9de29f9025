"""Checks of the options that several calls share. Each error names the option."""

import numbers
import operator
import random
from collections.abc import Sequence
from typing import SupportsIndex

Plies = int | range | tuple[int, int] | None


def whole(name: str, number: SupportsIndex, least: int, most: int = 2**63 - 1) -> int:
    """An integer from `least` to `most`."""
    try:
        value = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} is an integer; got {number!r}") from None
    if not least <= value <= most:
        raise ValueError(f"{name} is from {least} to {most}; got {value}")
    return value


def threads_of(threads: int | None) -> int | None:
    """A number of threads, or `None` for one on each core."""
    return None if threads is None else whole("threads", threads, 1, 1024)


def bytes_of(memory: int | None) -> int | None:
    """A size of memory, or `None` for the default."""
    return None if memory is None else whole("memory, in bytes,", memory, 0)


def seconds_of(time: float | None) -> float | None:
    """A time in seconds, or `None` for no limit."""
    if time is None:
        return None
    if not isinstance(time, numbers.Real):
        raise TypeError(f"time is a number of seconds; got {time!r}")
    if not float(time) >= 0:
        raise ValueError(f"time is a number of seconds, 0 or more; got {time}")
    return float(time)


def seed_of(seed: int | None) -> int:
    """A seed of 64 bits. With none, the `random` module gives one."""
    return random.getrandbits(64) if seed is None else whole("seed", seed, 0, 2**64 - 1)


def plies_of(plies: Plies, last: int) -> tuple[int, int] | None:
    """The ends of a choice of plies, on a board whose last unfinished ply is `last`."""
    if plies is None:
        return None
    if isinstance(plies, range):
        if plies.step != 1:
            raise ValueError(f"plies has no gaps; got {plies}")
        plies = (plies.start, plies.stop - 1)
    ends = plies if isinstance(plies, Sequence) else (plies,) * 2
    if len(ends) != 2:
        raise ValueError(f"plies is a number, a range, or the first and the last; got {plies}")
    first = whole("the first ply", ends[0], 0, last)
    return first, whole("the last ply", ends[1], first, last)


def one_of(name: str, word: str, *words: str) -> str:
    """One of the `words`."""
    if word not in words:
        raise ValueError(f"{name} is one of {', '.join(map(repr, words))}; got {word!r}")
    return word
