"""Many positions with their values, as arrays. Later releases may add fields."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._boards import board_of
from ._form import refuse_unknown
from ._options import Plies, one_of, plies_of, seed_of, whole


class SampleOptions(TypedDict, total=False):
    """Which positions to draw; see `Solver.sample_boards`."""

    plies: Plies
    source: Literal["uniform", "play"]
    seed: int | None
    decisive: bool
    split: Literal["train", "test"] | None


@dataclass(frozen=True, kw_only=True, eq=False)
class _Labelled:
    boards: NDArray[np.int8]
    """`(N, H, W)`, top row first: 0 if free, 1 for the first player, 2 for the second."""
    plies: NDArray[np.int8]
    """`(N,)`: the number of stones, which is even if the first player is to move."""
    outcomes: NDArray[np.int8]
    """`(N,)`: 1, 0 or -1 for the side to move."""
    board: str
    """The name of the board, with its rules."""
    games: NDArray[np.int8] = field(repr=False)
    """`(N, W * H)`: the columns of a game that reaches each position, and then -1."""
    game_index: NDArray[np.intp] | None = field(default=None, repr=False)
    """`(N,)`, from `label_games` alone: which of its games each position is from."""
    played: NDArray[np.int8] | None = field(default=None, repr=False)
    """`(N,)`, from `label_games` alone: the column that was played next, or -1."""

    def __len__(self) -> int:
        return len(self.boards)

    @property
    def moves(self) -> list[str]:
        """The game of each position as text, with columns from 1."""
        return self._moves(letters=False)

    def planes(self, channels: Literal["first", "last"] = "last") -> NDArray[np.bool_]:
        """The stones of the side to move, and the other's: `(N, H, W, 2)`, or `(N, 2, H, W)`."""
        mover = 1 + self.plies[:, None, None] % 2
        axis = 1 if one_of("channels", channels, "first", "last") == "first" else -1
        return np.stack([self.boards == mover, self.boards == 3 - mover], axis=axis)

    def _moves(self, *, letters: bool) -> list[str]:
        board = board_of(self.board)
        games = (game[:ply].tolist() for game, ply in zip(self.games, self.plies, strict=True))
        return [board.read_game(game, 0).to_text(letters, game) for game in games]

    def _columns(
        self, letters: bool, scores: dict[str, Any], by_column: NDArray[np.int8]
    ) -> dict[str, Any]:
        origin = {} if self.played is None else {"game": self.game_index, "played": self.played}
        each = np.where(by_column == _native.FULL, np.float32("nan"), by_column).T
        return {
            "moves": self._moves(letters=letters),
            "ply": self.plies,
            "outcome": self.outcomes,
            **scores,
            **{f"c{number}": values for number, values in enumerate(each, 1)},
            **origin,
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample(_Labelled):
    """Unfinished positions with their exact values."""

    scores: NDArray[np.int8]
    """`(N,)`: the score for the side to move."""
    column_scores: NDArray[np.int8]
    """`(N, W)`: the score of each move, or `FULL`."""

    @property
    def column_outcomes(self) -> NDArray[np.int8]:
        """`(N, W)`: the outcome of each move, or `FULL`."""
        scores = self.column_scores
        return np.where(scores == _native.FULL, scores, np.sign(scores))

    def to_columns(self, *, digits: bool = False, letters: bool = True) -> dict[str, Any]:
        """For `pandas.DataFrame`: `moves`, `ply`, `outcome`, `score`, and each move's in `c1` on.

        A full column is NaN. The games are letters, since pandas and spreadsheets take digits for a
        number and round it. `digits=True` gives digits, as does `letters=False`.
        """
        return self._columns(letters and not digits, {"score": self.scores}, self.column_scores)


@dataclass(frozen=True, kw_only=True, eq=False)
class OutcomeSample(_Labelled):
    """Unfinished positions with their outcomes alone."""

    column_outcomes: NDArray[np.int8]
    """`(N, W)`: the outcome of each move, or `FULL`."""

    def to_columns(self, *, digits: bool = False, letters: bool = True) -> dict[str, Any]:
        """As `Sample.to_columns`, without `score`, and with outcomes in `c1` on."""
        return self._columns(letters and not digits, {}, self.column_outcomes)


def labelled(by_column: NDArray[np.int8], weak: bool, **fields: Any) -> Sample | OutcomeSample:
    """The sample that has these values for its moves, and these other `fields`."""
    best = by_column.max(axis=1)
    # An unfinished game leaves room for a -1, and the first of them follows its last move.
    fields.update(plies=fields["games"].argmin(axis=1).astype(np.int8), outcomes=np.sign(best))
    if weak:
        return OutcomeSample(column_outcomes=by_column, **fields)
    return Sample(scores=best, column_scores=by_column, **fields)


def draw(
    engine: _native.Solver, count: int, options: SampleOptions, *, with_games: bool
) -> dict[str, NDArray[np.int8]]:
    """The `boards` of a sample and, if they are wanted, its `games`."""
    refuse_unknown(options, SampleOptions)
    height, width, split = engine.board.height, engine.board.width, options.get("split")
    source = one_of("source", options.get("source", "uniform"), "uniform", "play")
    settings = {
        "plies": plies_of(options.get("plies"), width * height - 1),
        "from_play": source == "play",
        "seed": seed_of(options.get("seed")),
        "decisive": bool(options.get("decisive")),
        "is_test": None if split is None else one_of("split", split, "train", "test") == "test",
        "with_games": with_games,
    }
    boards, games = engine.sample(whole("count", count, 0), settings)
    return {"boards": boards.reshape(-1, height, width), "games": games.reshape(-1, width * height)}


def positions_of(board: _native.Board, games: list[Sequence[int]]) -> dict[str, Any]:
    """The fields, without values, of a sample of every unfinished position of some legal games."""
    cells = board.width * board.height
    columns = np.full((len(games), cells), -1, np.int8)
    for row, game in zip(columns, games, strict=True):
        row[: len(game)] = game
    counts = np.array([len(g) + (not board.read_game(g, 0).is_over) for g in games], np.intp)
    starts = counts.cumsum() - counts
    index = np.repeat(np.arange(len(games)), counts)
    plies = np.arange(len(index)) - starts[index]
    boards = np.zeros((len(index), board.height, board.width), np.int8)
    # Each ply's boards are those of the ply before, with one more stone.
    for ply in range(1, counts.max(initial=0)):
        rows = starts[counts > ply] + ply
        dropped = columns[counts > ply, ply - 1]
        boards[rows] = boards[rows - 1]
        free = np.count_nonzero(boards[rows, :, dropped] == 0, axis=1)
        boards[rows, free - 1, dropped] = 2 - ply % 2
    return {
        "boards": boards,
        "games": np.where(np.arange(cells) < plies[:, None], columns[index], np.int8(-1)),
        "game_index": index,
        "played": columns[index, plies],
    }
