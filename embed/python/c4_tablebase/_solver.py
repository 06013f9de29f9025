"""The solver, which is what a user holds."""

# With this, `help` shows the names of types and not all that they stand for.
from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, get_args, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _results, _samples
from ._batch import Batch, Errors
from ._boards import BoardLike, board_of
from ._drill import Drill
from ._errors import PositionError
from ._form import Form, ReadOptions, TextOptions, Unpack, refuse_unknown
from ._opponent import Opponent
from ._options import Plies, bytes_of, one_of, plies_of, seconds_of, seed_of, threads_of, whole
from ._position import Position, PositionLike, position_of
from ._reading import read, read_game
from ._records import Record
from ._results import Analysis, Explanation, Grade, Puzzle, Replies, Review
from ._samples import OutcomeSample, Sample, SampleOptions

Goal = Literal["value", "best_move", "best_moves", "columns"]
"""What `Solver.analyse` is to prove. Each takes more search than the one before."""
TablePath = str | os.PathLike[str]
GameLike = str | Sequence[int] | NDArray[np.integer[Any]] | Mapping[str, Any] | Record
Positions = ArrayLike | Iterable[PositionLike] | Mapping[str, Any]
"""An array with a board in each row, or any number of positions in any forms."""


class Solver:
    """Exact values of the positions of one board, from tables and by search.

    Values are for the side to move. An *outcome* is 1, 0 or -1. A *score* has the same sign, and
    is further from 0 the sooner the game is won: 1 is a win with the winner's last stone. A
    finished game has a value too, for the side that would be next to move.

    Threads may share a solver. A pickled one opens the same files again, so worker processes share
    their pages. Calls release the GIL, and stop on Ctrl-C.

    Args:
        table: The file of a table, or several, which add up. By default it is `$C4_TABLE`, or else
            `./BOARD.c4t` if there is one. On plain 7x6 the scores of the opening are built in.
        board: The size, width first, and any rules: "7x6", "8x8", "6x5-connect3-cylinder-misere".
            A Kaggle configuration or an OpenSpiel game will do too. By default it is the table's,
            or else "7x6".
        threads: The most that a batch or one hard position uses; by default one for each core.
        memory: The most bytes that a search uses; by default 128 MiB. A batch has one search for
            each thread.
        time: The most seconds for one search. Past it, `analyse`, `move` and an opponent give the
            best that they have, and the other calls raise `TimeoutError`.
        progress: Is called with the nodes so far, up to ten times a second while a search lasts.
            If it raises, so does the call. It is not pickled.

    Raises:
        TableError: Here or in any later call: a file is no table of this board, or is damaged.
    """

    def __init__(
        self,
        table: TablePath | Iterable[TablePath] | None = None,
        *,
        board: BoardLike | None = None,
        threads: int | None = None,
        memory: int | None = None,
        time: float | None = None,
        progress: Callable[[int], object] | None = None,
    ) -> None:
        if progress is not None and not callable(progress):
            raise TypeError(f"progress is a function of the nodes so far; got {progress!r}")
        tables = [table] if isinstance(table, (str, os.PathLike)) else table
        self._threads = threads_of(threads)
        self._memory = bytes_of(memory)
        self._time = seconds_of(time)
        self._engine = _native.Solver(
            None if tables is None else list(tables),
            None if board is None else board_of(board),
            self._threads,
            self._memory,
            self._time,
            progress,
        )
        self._board = self._engine.board
        self._default_form = Form(self._board, {})
        # Absolute, so that a pickle means the same files in another working directory.
        self._tables = tuple(path.absolute() for path in self._engine.files())

    @property
    def board(self) -> str:
        """The name of the board, with its rules, such as "7x6" or "7x6-connect5"."""
        return str(self._board)

    @property
    def width(self) -> int:
        """The number of columns."""
        return self._board.width

    @property
    def height(self) -> int:
        """The number of rows."""
        return self._board.height

    @property
    def tables(self) -> tuple[Path, ...]:
        """The files that are in use."""
        return self._tables

    def position(self, position: PositionLike = "", **options: Unpack[ReadOptions]) -> Position:
        """Reads a position as `score` does, to look at it or to play on from it."""
        return position_of(self._read(position, options))

    def score(self, position: PositionLike, **options: Unpack[ReadOptions]) -> int:
        """The exact score for the side to move.

        Args:
            position: Text, with columns from 1, such as "4453" or "d1 d2"; a list of columns from
                0; a `Position`; a dictionary as `c4-cli` reads JSON; a state of OpenSpiel or pgx;
                or an `(H, W)` array, top row first, of 0, 1, 2 or 0, 1, -1. In an array, the side
                with more stones moved first, and with equal counts it is 1.
            layout: The library whose observation `position` is, as an array or as its dictionary.
            observer: For a layout whose planes belong to one side: 0 if that side moved first,
                else 1. It matters when the sides have as many stones each. Without it, and without
                PettingZoo's `action_mask`, the observer is then taken to be the side to move.
            configuration: The one that came with a Kaggle observation. Its `rows`, `columns` and
                `inarow` must be those of the board.
            zero_based: Whether columns count from 0. By default integers do, and text does not.
            grid: Whether a text is a grid, even if it could be a game.
            cells: The order of a grid's cells: "rows", "rows-up", "columns" or "columns-down".
            first: The mark of the side that began, such as 2, "o" or "yellow".
            field: The key, or the field of a line (from 1), that holds the position; "all" takes
                a whole line as one game.
            bitboards: "mover,all" or "first,second", if the position is those two integers.

        Raises:
            PositionError: It is no position of this board.
        """
        return self._engine.value(self._read(position, options), True)

    def outcome(self, position: PositionLike, **options: Unpack[ReadOptions]) -> int:
        """1, 0 or -1: whether the side to move wins, draws or loses. It is quicker than `score`."""
        return self._engine.value(self._read(position, options), False)

    def column_scores(
        self, position: PositionLike, **options: Unpack[ReadOptions]
    ) -> list[int | None]:
        """Each column's score for the side that drops there; `None` if it cannot be played."""
        found = self._read(position, options)
        return [None] * self.width if found.is_over else self._engine.column_scores(found)

    def column_outcomes(
        self, position: PositionLike, **options: Unpack[ReadOptions]
    ) -> list[int | None]:
        """Each column's outcome for the side that drops there; `None` if it cannot be played."""
        found = self._read(position, options)
        return [None] * self.width if found.is_over else self._engine.column_outcomes(found)

    def best_move(self, position: PositionLike, **options: Unpack[ReadOptions]) -> int:
        """The column, from 0, of the fastest win or the slowest loss. A finished game raises."""
        return self._engine.best_move(self._read(position, options))

    def best_moves(self, position: PositionLike, **options: Unpack[ReadOptions]) -> list[int]:
        """Every column with the best score, from left to right; none in a finished game."""
        found = self._read(position, options)
        return [] if found.is_over else self._engine.best_moves(found)

    def best_line(self, position: PositionLike, **options: Unpack[ReadOptions]) -> list[int]:
        """The columns of a perfect game from here to its end."""
        found = self._read(position, options)
        return [] if found.is_over else self._engine.best_line(found)

    def opponent(
        self, *, level: float | None = None, tricky: bool = False, seed: int | None = None
    ) -> Opponent:
        """A player for a game, which thinks with this solver.

        Args:
            level: From 1 to 5, in tenths. Level 5, the default, picks among the best moves. Lower
                ones err more often, and first by the smallest margins.
            tricky: In place of a level: of the moves that keep the outcome, it plays one that makes
                an error of the other side likeliest.
            seed: With the same level, it gives the same moves here, in `c4-cli play` and in every
                other language, unless time runs out. By default the `random` module gives one.
        """
        player = _native.Opponent(level, tricky, seed_of(seed))
        return Opponent(player, self._engine, self._read)

    def move(
        self,
        position: PositionLike,
        *,
        level: float | None = None,
        tricky: bool = False,
        seed: int | None = None,
        time: float | None = None,
        **options: Unpack[ReadOptions],
    ) -> int:
        """The first move of an `opponent`. Within a `time`, or the solver's, it may be a guess."""
        opponent = self.opponent(level=level, tricky=tricky, seed=seed)
        return opponent.move(position, time=time, **options)

    def analyse(
        self,
        position: PositionLike,
        *,
        time: float | None = None,
        goal: Goal = "columns",
        weak: bool = False,
        **options: Unpack[ReadOptions],
    ) -> Analysis:
        """What can be proven within a time, and a good move if that is not all.

        Args:
            time: The most seconds to take; by default the solver's, or else no limit.
            goal: What to prove: the "value", the "best_move", all "best_moves", or the value of
                all "columns". The search ends as soon as that is proven.
            weak: Whether outcomes are enough, so that a best move is one that keeps the outcome.
        """
        one_of("goal", goal, *get_args(Goal))
        found = self._read(position, options)
        return _results.analysis_of(self._engine.analyse(found, goal, not weak, seconds_of(time)))

    def review(
        self, game: GameLike, *, time: float | None = None, **options: Unpack[TextOptions]
    ) -> Review:
        """Judges each move of a game, which need not be finished.

        It is text, a list of columns from 0, a `Record`, or a dictionary such as a Kaggle episode.
        With `time`, the review works back from the last move for at most so many seconds.
        """
        return _results.review_of(self._engine.review(self._game(game, options), seconds_of(time)))

    def explain(
        self, position: PositionLike, *, column: int | None = None, **options: Unpack[ReadOptions]
    ) -> Explanation:
        """Why a position has its outcome, or what is wrong with a `column`, from 0, in it."""
        if column is not None:
            column = whole("column", column, 0, self.width - 1)
        return _results.explanation_of(self._engine.explain(self._read(position, options), column))

    def replies(
        self, position: PositionLike, **options: Unpack[ReadOptions]
    ) -> list[Replies | None]:
        """For each column, how much choice it leaves the other side; `None` if it is full."""
        counts = self._engine.replies(self._read(position, options))
        return [own and Replies(*own) for own in counts]

    def drill(
        self,
        position: PositionLike = "",
        *,
        side: int | None = None,
        seed: int | None = None,
        **options: Unpack[ReadOptions],
    ) -> Drill:
        """A game in which a learner has to keep the outcome, against tricky and varied replies.

        Args:
            position: Where it begins. If the machine is to move there, it does so at once.
            side: The learner's: 0 for the first player, 1 for the second. By default it is the one
                that wins, or in a draw the one to move.
            seed: It gives the replies of `c4-cli play --drill`.
        """
        if side is not None:
            side = whole("side", side, 0, 1)
        drill = self._engine.drill(self._read(position, options), side, seed_of(seed))
        return Drill(drill, self._engine)

    def puzzles(
        self,
        count: int,
        *,
        difficulty: int | None = None,
        plies: Plies = None,
        start: GameLike | Position | None = None,
        seed: int | None = None,
    ) -> list[Puzzle]:
        """Positions in which exactly one move wins or holds the draw.

        Args:
            difficulty: From 1 to 5; by default any.
            plies: A number of stones, a range, or the first and the last. By default a puzzle has
                at most 26 free cells, or lies up to 8 plies past the `start`.
            start: The game or the `Position` that they arise from, as with `--from`.
            seed: It gives the puzzles of `c4-cli`.
        """
        if difficulty is not None:
            difficulty = whole("difficulty", difficulty, 1, 5)
        count, ends = whole("count", count, 0), plies_of(plies, self.width * self.height - 1)
        if isinstance(start, Position):
            start = self._read(start, {}).find_game()
            if start is None:
                raise ValueError("no game reaches start, so no puzzle arises from it")
        game = None if start is None else self._game(start, {})
        found = self._engine.puzzles(count, difficulty, ends, game, seed_of(seed))
        return list(map(_results.puzzle_of, found))

    def score_batch(
        self, positions: Positions, *, errors: Errors = "raise", **options: Unpack[ReadOptions]
    ) -> NDArray[np.int8]:
        """The score of each position, as an array of the shape `(N,)`, on all cores.

        Args:
            positions: An `(N, H, W)` array of any integer, Boolean or float type, an array of the
                observations of `layout`, or a list of whatever `score` takes. The texts of a list
                are one input, as the lines of a file are: evidence in one counts for all.
            errors: With "mask", the result is a masked array, in which bad rows are masked. A row
                of a masked array is bad if any of its cells is masked.
            options: As for `score`. `observer` is one for all rows, or an array with one for each.

        Raises:
            PositionError: A row is no position; the error's `row` is the first such.
        """
        return self._batch(positions, errors, options).values(exact=True)

    def outcome_batch(
        self, positions: Positions, *, errors: Errors = "raise", **options: Unpack[ReadOptions]
    ) -> NDArray[np.int8]:
        """The outcome of each position, `(N,)`; see `score_batch`."""
        return self._batch(positions, errors, options).values(exact=False)

    def column_scores_batch(
        self, positions: Positions, *, errors: Errors = "raise", **options: Unpack[ReadOptions]
    ) -> NDArray[np.int8]:
        """The score of each move, `(N, W)`, or `FULL` if it cannot be played; see `score_batch`."""
        return self._batch(positions, errors, options).values(self.width, exact=True)

    def column_outcomes_batch(
        self, positions: Positions, *, errors: Errors = "raise", **options: Unpack[ReadOptions]
    ) -> NDArray[np.int8]:
        """The outcome of each move, `(N, W)`; see `column_scores_batch`."""
        return self._batch(positions, errors, options).values(self.width, exact=False)

    def grade(
        self,
        positions: Positions,
        columns: ArrayLike,
        *,
        decisive: bool = True,
        errors: Errors = "raise",
        **options: Unpack[ReadOptions],
    ) -> Grade:
        """How often an agent keeps the outcome, and how often it plays a best move.

        `columns` has the agent's move in each position, from 0. The figures on `decisive`
        positions take the score of every move in each quiet one. The rest is as for `score_batch`.
        """
        return self._batch(positions, errors, options).grade(columns, decisive)

    @overload
    def sample(
        self, count: int, *, weak: Literal[False] = False, **options: Unpack[SampleOptions]
    ) -> Sample: ...

    @overload
    def sample(
        self, count: int, *, weak: Literal[True], **options: Unpack[SampleOptions]
    ) -> OutcomeSample: ...

    def sample(
        self, count: int, *, weak: bool = False, **options: Unpack[SampleOptions]
    ) -> Sample | OutcomeSample:
        """Draws `count` positions as `sample_boards` does, and finds the score of every move.

        With an exact table that takes microseconds for each. Without one it takes searches. With
        `weak` it finds only outcomes, which is quicker and needs only a table of those.
        """
        return self._label(weak, **_samples.draw(self._engine, count, options, with_games=True))

    def sample_boards(self, count: int, **options: Unpack[SampleOptions]) -> NDArray[np.int8]:
        """`count` distinct unfinished positions, without values, as `Sample.boards` has them.

        Args:
            plies: The number of stones: one number, a `range`, or the first and the last.
            source: "uniform", the default, draws evenly from a ply, and "play" from games.
            seed: The same seed gives the same positions, and those of `c4-cli sample`.
            decisive: Whether to keep only quiet positions in which a move changes the outcome.
            split: "test" draws from a fixed tenth of all positions, and "train" from the rest. A
                position and its mirror image are in the same part, whatever the seed.
        """
        return _samples.draw(self._engine, count, options, with_games=False)["boards"]

    @overload
    def label_games(
        self,
        games: Iterable[GameLike],
        *,
        weak: Literal[False] = False,
        **options: Unpack[TextOptions],
    ) -> Sample: ...

    @overload
    def label_games(
        self, games: Iterable[GameLike], *, weak: Literal[True], **options: Unpack[TextOptions]
    ) -> OutcomeSample: ...

    def label_games(
        self, games: Iterable[GameLike], *, weak: bool = False, **options: Unpack[TextOptions]
    ) -> Sample | OutcomeSample:
        """Every unfinished position of some games, in order, with the value of every move.

        Each game is as for `review`. The result's `game_index` and `played` say where a position
        is from, and which move followed. With `weak` it has only outcomes.
        """
        if isinstance(games, (str, bytes, Mapping)):
            raise TypeError("games is a list of games; put this one in a list")
        read_games: list[Sequence[int]] = []
        for row, game in enumerate(games):
            try:
                read_games.append(self._board.check_game(self._game(game, options), 0))
            except PositionError as error:
                raise PositionError(error.cause, row, kind=error.kind) from None
        return self._label(weak, **_samples.positions_of(self._board, read_games))

    def _label(self, weak: bool, **fields: Any) -> Sample | OutcomeSample:
        by_column = self.column_outcomes_batch if weak else self.column_scores_batch
        return _samples.labelled(by_column(fields["boards"]), weak, board=self.board, **fields)

    def _game(self, game: GameLike, options: Mapping[str, Any]) -> Sequence[int]:
        refuse_unknown(options, TextOptions)
        if isinstance(game, Record) and game.game is not None:
            self._board.require_own(game._native_position())
            game, options = game.game, {}
        return read_game(self._form(options), game)

    def _form(self, options: Mapping[str, Any]) -> Form:
        return Form(self._board, options) if options else self._default_form

    def _read(self, position: PositionLike, options: Mapping[str, Any]) -> _native.Position:
        return read(self._form(options), position)

    def _batch(self, positions: Positions, errors: Errors, options: Mapping[str, Any]) -> Batch:
        return Batch(self._engine, self._form(options), positions, errors)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "table": self._tables,
            "board": self.board,
            "threads": self._threads,
            "memory": self._memory,
            "time": self._time,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        Solver.__init__(self, **state)

    def __repr__(self) -> str:
        tables = f"{[str(path) for path in self._tables]}, " if self._tables else ""
        return f"Solver({tables}board={self.board!r})"
