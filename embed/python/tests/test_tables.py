"""Finding, opening and building tables."""

import os
import shutil
import time

import c4_tablebase as c4
import plain
import pytest


def test_a_table_is_named_or_found(tmp_path, monkeypatch):
    assert c4.Solver(plain.EXACT_4X4).board == "4x4"
    monkeypatch.chdir(tmp_path)
    shutil.copy(plain.EXACT_4X4, "4x4.c4t")
    assert c4.Solver(board="4x4").tables == (tmp_path / "4x4.c4t",)
    assert c4.Solver([], board="4x4").tables == ()
    monkeypatch.setenv("C4_TABLE", str(plain.EXACT_5X4))
    assert c4.Solver().tables == (plain.EXACT_5X4,)


def test_what_is_no_table(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"missing\.c4t"):
        c4.Solver(tmp_path / "missing.c4t")
    with pytest.raises(IsADirectoryError):
        c4.Solver(tmp_path)
    with pytest.raises(c4.TableError, match=r"test_tables\.py"):
        c4.Solver(__file__)
    with pytest.raises(c4.TableError, match="for 4x4, but the board is 7x6"):
        c4.Solver(plain.EXACT_4X4, board="7x6")


def test_damage_is_an_error_even_when_rows_are_masked(tmp_path):
    data = bytearray(plain.EXACT_4X4.read_bytes())
    for offset in range(len(data) // 3, len(data) // 2):
        data[offset] ^= 1
    (tmp_path / "bad.c4t").write_bytes(data)
    solver = c4.Solver(tmp_path / "bad.c4t")
    with pytest.raises(c4.TableError, match=r"bad\.c4t"):
        solver.score_batch(solver.sample_boards(2000, seed=0), errors="mask")


@pytest.mark.skipif(os.name == "nt", reason="Windows lets no one write to a table that is open")
def test_a_table_that_is_emptied_while_it_is_open_does_not_end_the_interpreter(tmp_path):
    path = shutil.copyfile(plain.EXACT_5X4, tmp_path / "t.c4t")
    solver = c4.Solver(path)
    os.truncate(path, 0)
    with pytest.raises(c4.TableError, match=r"t\.c4t: the table has changed"):
        solver.score("")


def test_each_kind_of_build(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    sizes = []
    for options in ({"layout": "small"}, {}, {"values": "exact", "threads": 1}):
        sizes.append(c4.build("4x4", progress=False, **options).stat().st_size)
        solver = c4.Solver(board="4x4")
        assert solver.tables == (tmp_path / "4x4.c4t",)
        assert solver.column_scores("") == [0, 0, 0, 0]
    assert sizes[0] < sizes[1] < sizes[2]
    assert capfd.readouterr() == ("", "")


def stop_halfway(done):
    if done > 0.5:
        raise KeyboardInterrupt


def test_only_replace_lets_a_build_lose_what_a_file_holds(tmp_path):
    path = tmp_path / "--yes.c4t"
    path.write_bytes(b"a letter")
    with pytest.raises(c4.BuildError, match=r"--yes.c4t is a file of 8.*lose.*replace=True"):
        c4.build("4x4", path, progress=pytest.fail, restart=True)
    assert c4.Solver(c4.build("4x4", path, progress=False, replace=True)).board == "4x4"


def test_only_restart_lets_a_build_discard_a_checkpoint(tmp_path):
    path = tmp_path / "t.c4t"
    with pytest.raises(KeyboardInterrupt):
        c4.build("4x4", path, values="exact", progress=stop_halfway)
    with pytest.raises(c4.BuildError, match=r'board="4x4", values="exact".*restart=True'):
        c4.build("4x4", path, progress=pytest.fail, replace=True)
    shares = []
    c4.build("4x4", path, progress=shares.append, restart=True)
    assert (shares[0], shares[-1]) == (0, 1)


def test_a_stopped_build_resumes_and_shows_its_progress(tmp_path, monkeypatch, capsys):
    path = tmp_path / "4x4.c4t"
    with pytest.raises(KeyboardInterrupt):
        c4.build("4x4", path, progress=stop_halfway)
    clock = iter(range(0, 10**6, 20))
    with monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: next(clock))
        c4.build("4x4", path)
    output = capsys.readouterr()
    lines = output.err.splitlines()
    assert output.out == ""
    assert lines[0].startswith("4x4: resuming from the checkpoint at ply ")
    assert any(line.endswith(" s left") for line in lines)
    assert lines[-1] == "4x4: 100%, ply 0"


def test_a_build_that_cannot_fit_is_refused(tmp_path):
    with pytest.raises(c4.BuildError, match="memory"):
        c4.build("7x6", tmp_path / "7x6.c4t", memory=1000)
    assert not list(tmp_path.iterdir())
