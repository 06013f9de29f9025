"""Threads, worker processes and Ctrl-C."""

import multiprocessing
import os
import pickle
import shutil
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import c4_tablebase as c4
import numpy as np
import plain
import pytest


def test_threads_share_a_solver(endings, ending_scores):
    solver = c4.Solver(memory=1 << 20)

    def work(turn):
        if turn % 2:
            return solver.score_batch(endings.cells).tolist()
        return [solver.score(game) for game in endings.games]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(32))) == [ending_scores] * 32


def test_a_pickle_names_the_files_and_holds_no_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(plain.EXACT_5X4, "near.c4t")
    pickles = [pickle.dumps(c4.Solver("near.c4t")), pickle.dumps(c4.Solver())]
    assert max(map(len, pickles)) < 1000
    monkeypatch.chdir(tmp_path.parent)
    monkeypatch.setenv("C4_TABLE", str(plain.EXACT_4X4))
    with_file, without = map(pickle.loads, pickles)
    assert (with_file.board, with_file.tables) == ("5x4", (tmp_path / "near.c4t",))
    assert (without.board, without.tables) == ("7x6", ())


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_worker_processes(method):
    solver = c4.Solver(plain.EXACT_5X4)
    # The parent has used its threads before it forks.
    boards = solver.sample_boards(8000, seed=0)
    scores = solver.score_batch(boards)
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        parts = pool.map(solver.score_batch, np.split(boards, 2))
        assert np.array_equal(np.concatenate(list(parts)), scores)
        with pytest.raises(c4.PositionError, match=r"^row 1: "):
            pool.submit(solver.score_batch, ["1", "6"]).result()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_while_another_thread_searches():
    searches, may_end = threading.Event(), threading.Event()

    def progress(_):
        searches.set()
        if may_end.is_set():
            raise InterruptedError

    solver = c4.Solver(board="8x8", threads=1, memory=1 << 20, progress=progress)
    with ThreadPoolExecutor(1) as pool:
        endless = pool.submit(solver.score, "")
        searches.wait()
        child = multiprocessing.get_context("fork").Process(
            target=lambda: os._exit(solver.score("121212") + solver.score_batch(["4455"])[0])
        )
        child.start()
        child.join()
        may_end.set()
    assert isinstance(endless.exception(), InterruptedError)
    assert child.exitcode == 29 + 29


@contextmanager
def ctrl_c():
    """Expects the block to end in Ctrl-C.

    Another thread sends it again and again, which needs the GIL. Only the third that is handled
    raises, so a call that looks for signals no sooner than it returns is not interrupted.
    """
    handled = []
    has_ended = threading.Event()

    def handle(*_):
        handled.append(None)
        if len(handled) == 3:
            raise KeyboardInterrupt

    def send():
        while not has_ended.wait(0.02):
            signal.raise_signal(signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, handle)
    sender = threading.Thread(target=send)
    sender.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        has_ended.set()
        sender.join()
        signal.signal(signal.SIGINT, earlier)


@pytest.mark.parametrize(
    "call",
    [
        lambda solver: solver.score(""),
        lambda solver: solver.opponent().think(""),
        lambda solver: solver.grade([""], [0]),
        lambda solver: solver.column_scores_batch(["", "1"]),
        lambda solver: solver.sample_boards(10, source="play"),
    ],
)
def test_ctrl_c_stops_a_search(call):
    solver = c4.Solver(board="8x7", memory=1 << 20)
    with ctrl_c():
        call(solver)
    assert solver.score("121212") == solver.score_batch(["121212"])[0] == 25


def test_ctrl_c_stops_look_ups(solver):
    boards = np.broadcast_to(np.zeros((6, 7), np.int8), (200_000_000, 6, 7))
    with ctrl_c():
        solver.score_batch(boards)
    assert solver.score_batch(boards[:5000]).tolist() == [1] * 5000


def test_ctrl_c_stops_the_reading_of_texts(solver):
    """The texts are few and long, so that all the time goes in the native part's reading."""
    with ctrl_c():
        solver.score_batch(["4" + " " * 60_000] * 50_000)


def test_ctrl_c_stops_the_reading_of_a_file(tmp_path):
    (tmp_path / "long.txt").write_text("4\n" * 2_000_000)
    with ctrl_c():
        c4.read(tmp_path / "long.txt")


def test_ctrl_c_stops_a_sample(solver):
    with ctrl_c():
        solver.sample_boards(10_000_000)


def test_ctrl_c_stops_a_build_at_a_checkpoint(tmp_path):
    with ctrl_c():
        c4.build("6x6", tmp_path / "6x6.c4t", progress=False)
    assert [file.name for file in tmp_path.iterdir()] == ["6x6.c4t.build"]
