"""Tables that are damaged, or that change while they are open, give an error and no wrong value."""

import os
import random
import shutil

import c4_tablebase as c4
import plain
import pytest

SOUND = plain.ROOT / "tests/tables/v4-4x4-exact.c4t"
OTHER = plain.ROOT / "tests/tables/v4-4x4-misere-exact.c4t"


@pytest.fixture(scope="module")
def scores():
    games = plain.random_games(150, range(5, 16), 4, 4)
    return {tuple(game): plain.score(plain.State.after(game, 4, 4)) for game in games}


def count_errors(solver, scores):
    """Asks for each score alone, and for all in a batch. No answer may be wrong."""
    errors = 0
    for game, score in scores.items():
        try:
            assert solver.score(list(game)) == score
        except c4.TableError:
            errors += 1
    try:
        assert solver.score_batch([list(game) for game in scores]).tolist() == list(scores.values())
    except c4.TableError:
        errors += 1
    return errors


def write_old(path, data):
    """With an old date, since a solver waits for a moment before it opens a new file."""
    path.write_bytes(data)
    os.utime(path, (1e9, 1e9))


@pytest.mark.parametrize("length", [1, 64, 512, 4096])
@pytest.mark.parametrize("damage", ["flip", "swap", "repeat", "mix"])
def test_damaged_bytes_and_sectors(tmp_path, scores, damage, length):
    sound, other = SOUND.read_bytes(), OTHER.read_bytes()
    rng = random.Random(1)
    errors = asked = 0
    for number in range(20):
        runs = range(min(len(sound), len(other)) // length)
        here, there = (slice(n * length, (n + 1) * length) for n in rng.sample(runs, 2))
        data = bytearray(sound)
        if damage == "flip":
            data[rng.randrange(here.start, here.stop)] ^= 1 << rng.randrange(8)
        else:
            data[here] = other[here] if damage == "mix" else sound[there]
        if damage == "swap":
            data[there] = sound[here]
        write_old(tmp_path / f"{number}.c4t", data)
        try:
            solver = c4.Solver(tmp_path / f"{number}.c4t", board="4x4")
        except c4.TableError:
            continue
        errors += count_errors(solver, scores)
        asked += len(scores) + 1
    assert 0 < errors < asked


def test_pieces_that_have_changed_places(tmp_path):
    data = (plain.ROOT / "engine/opening-7x6.c4t").read_bytes()
    size = 1 << 20
    pieces = [data[start : start + size] for start in range(0, len(data), size)]
    pieces[3], pieces[4] = pieces[4], pieces[3]
    for number, piece in enumerate(pieces):
        write_old(tmp_path / f"t.{number:05}.c4p", piece)
    text = f"c4 table in pieces 1\nstem t\nbytes {len(data)}\npiece {size}\n"
    (tmp_path / "t.c4t").write_bytes(text.encode())
    built_in = c4.Solver()
    scores = {tuple(game): built_in.score(game) for game in plain.random_games(200, range(9, 13))}
    assert 0 < count_errors(c4.Solver(tmp_path / "t.c4t"), scores) < len(scores)


@pytest.mark.skipif(os.name == "nt", reason="Windows lets no one write to a table that is open")
@pytest.mark.parametrize(
    "change",
    [
        lambda path: shutil.copyfile(OTHER, path),
        lambda path: os.truncate(path, 0),
        lambda path: os.truncate(path, 5000),
    ],
    ids=["copied over", "emptied", "cut short"],
)
def test_a_table_that_changes_while_it_is_open(tmp_path, scores, change):
    path = shutil.copyfile(SOUND, tmp_path / "t.c4t")
    solver = c4.Solver(path)
    assert count_errors(solver, scores) == 0
    change(path)
    assert count_errors(solver, scores) > 0
    with pytest.raises(c4.TableError, match=r"t\.c4t: the table has changed"):
        solver.score("")
