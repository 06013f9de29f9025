"""Each kind of input, made from games without the package's help."""

from collections.abc import Callable
from typing import Any

import c4_tablebase as c4
import numpy as np
import plain
from numpy.typing import NDArray


class Games:
    """Some games, and the cells and the stones of each side after them."""

    def __init__(self, games: list[list[int]], board: str = "7x6") -> None:
        self.board = board
        self.games = games
        self.cells = plain.boards(games, *map(int, board.split("-")[0].split("x")))
        self.seats = np.array([len(game) % 2 for game in games])
        self.mover = self.cells == (1 + self.seats)[:, None, None]
        self.waiter = self.cells == (2 - self.seats)[:, None, None]


def _squares(game: list[int]) -> str:
    return " ".join(f"{'abcdefg'[x]}{game[:n].count(x) + 1}" for n, x in enumerate(game))


def _drawing(cells: NDArray[np.int8]) -> str:
    return "\n".join("".join(".xo"[cell] for cell in row) for row in cells)


def _channels_last(own: NDArray[np.bool_], other: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return np.stack([own, other], axis=-1)


def _tensor(one: NDArray[np.bool_], other: NDArray[np.bool_]) -> NDArray[np.float32]:
    return np.stack([one, other, ~(one | other)], axis=1)[:, :, ::-1].astype(np.float32)


def _bits(stones: NDArray[np.bool_]) -> NDArray[np.int64]:
    _, height, width = stones.shape
    bits = np.arange(width) * (height + 1) + np.arange(height)[::-1, None]
    return (stones * (1 << bits)).sum(axis=(1, 2))


def _dictionaries(planes: NDArray[np.bool_], may_move: bool) -> list[dict[str, Any]]:
    masks = ~planes[:, 0].any(axis=-1) & may_move
    return [{"observation": p, "action_mask": m} for p, m in zip(planes, masks, strict=True)]


FORMS: dict[str, Callable[[Games], tuple[Any, dict[str, Any]]]] = {
    "digits": lambda g: (["".join(str(x + 1) for x in game) for game in g.games], {}),
    "array of texts": lambda g: (np.array(FORMS["digits"](g)[0]), {}),
    "squares": lambda g: (list(map(_squares, g.games)), {}),
    "drawings": lambda g: (list(map(_drawing, g.cells)), {}),
    "lists of columns": lambda g: (g.games, {}),
    "arrays of columns": lambda g: ([np.array(game, np.uint8) for game in g.games], {}),
    "positions": lambda g: ([c4.Position(game, board=g.board) for game in g.games], {}),
    "cells": lambda g: (g.cells, {}),
    "list of arrays": lambda g: (list(g.cells), {}),
    "nested lists": lambda g: (g.cells.tolist(), {}),
    "signed": lambda g: (np.where(g.cells == 2, -1.0, g.cells), {}),
    "signed for the mover": lambda g: (g.mover.astype(np.int64) - g.waiter, {}),
    "2 began": lambda g: ((3 - g.cells) % 3, {"first": 2}),
    "o began": lambda g: (list(map(_drawing, (3 - g.cells) % 3)), {"first": "o"}),
    "rows from the bottom": lambda g: (g.cells[:, ::-1], {"cells": "rows-up"}),
    "columns": lambda g: (g.cells[:, ::-1].transpose(0, 2, 1), {"cells": "columns"}),
    "letter cells": lambda g: (np.array([".", "x", "o"])[g.cells], {}),
    "digits from 0": lambda g: (
        ["".join(map(str, game)) for game in g.games],
        {"zero_based": True},
    ),
    "lists from 1": lambda g: ([[x + 1 for x in game] for game in g.games], {"zero_based": False}),
    "records": lambda g: ([{"moves": game} for game in g.games], {"zero_based": True}),
    "bitboards": lambda g: (
        np.stack([_bits(g.mover), _bits(g.cells > 0)], axis=1),
        {"bitboards": "mover,all"},
    ),
    "kaggle": lambda g: (g.cells.reshape(len(g.cells), -1), {"layout": "kaggle"}),
    "kaggle dictionaries": lambda g: (
        [{"board": cells.ravel().tolist()} for cells in g.cells],
        {"layout": "kaggle"},
    ),
    "pettingzoo": lambda g: (
        _channels_last(g.mover, g.waiter).astype(np.int8),
        {"layout": "pettingzoo"},
    ),
    "pettingzoo, waiting": lambda g: (
        _channels_last(g.waiter, g.mover).astype(np.int8),
        {"layout": "pettingzoo", "observer": 1 - g.seats},
    ),
    "pettingzoo dictionaries, waiting": lambda g: (
        _dictionaries(_channels_last(g.waiter, g.mover), may_move=False),
        {"layout": "pettingzoo"},
    ),
    "pgx": lambda g: (_channels_last(g.mover, g.waiter), {"layout": "pgx"}),
    "open_spiel": lambda g: (
        _tensor(g.cells == 1, g.cells == 2).reshape(len(g.cells), -1),
        {"layout": "open_spiel"},
    ),
    "open_spiel_absolute": lambda g: (
        _tensor(g.cells == 1, g.cells == 2),
        {"layout": "open_spiel_absolute"},
    ),
    "open_spiel_egocentric": lambda g: (
        _tensor(g.waiter, g.mover),
        {"layout": "open_spiel_egocentric"},
    ),
}
"""For each kind, the batch and the keywords that go with it."""


def score_singly(solver: c4.Solver, batch: Any, keywords: dict[str, Any]) -> list[int]:
    """What `score` says of each row of a batch."""
    observers = keywords.get("observer", [None] * len(batch))
    rows = zip(batch, observers, strict=True)
    return [solver.score(row, **{**keywords, "observer": observer}) for row, observer in rows]
