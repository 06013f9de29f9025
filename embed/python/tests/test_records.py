"""Files, lists of texts and dictionaries are read as the program reads them."""

import json
import pickle

import c4_tablebase as c4
import plain
import pytest

GZIPPED = [4, -2, -2, 0, -2, -1, 18, -2, 0, 0, 2, 2, 2, -2, -2]
GZIPPED += [4, -2, 0, -2, 4, 2, 3, -2, 0, 0, 1, -4, 4, 2, -1]
# For each file, the keywords that read it and its scores. `None` is a bad record.
FILES = {
    "misread/bitboards.csv": (
        {"bitboards": "mover,all", "field": "mover_bits,all_bits"},
        [-2, 2, 1],
    ),
    "misread/book-best-columns.txt": ({"field": 1}, [-5, -2]),
    "misread/book-three-fields.txt": ({"field": 1}, [2, 2, 4]),
    "misread/five-wide-bars.txt": ({"board": "5x6"}, [-6]),
    "misread/from-zero.txt": ({"zero_based": True}, [4, 4, 3, 3]),
    "misread/index-header.csv": ({"field": "game"}, [-2, 1]),
    "misread/index.txt": ({"field": 2}, [-2, 1, 2]),
    "misread/joined.csv": ({}, [-2, 1, 2]),
    "misread/na.csv": ({}, [-2, None, None, 1]),
    "misread/one-bad-grid.txt": ({}, [-2, 1, -1, 18, None, 1]),
    "misread/other-mark-starts.tsv": ({"first": 2}, [4, -2, -2, -4, -2]),
    "misread/printed-frame.txt": ({"zero_based": True, "field": 2}, [-2, 1, 2]),
    "misread/score-nodes-time.txt": ({"field": 1}, [2, 5]),
    "misread/stray-quote.csv": ({}, [-2, 1, 2, -1]),
    "misread/stray-quote.tsv": ({}, [-2, 1, 2, 2, -1]),
    "misread/vacant.csv": ({}, [-2, None, 1]),
    "refused/cells-by-column.json": ({}, [1, 4]),
    "refused/cells-then-outcome.txt": ({}, [2, -2]),
    "refused/drops.txt": ({}, [4]),
    "refused/episode.json": ({}, [0]),
    "refused/escaped-rows.csv": ({}, [3, 2]),
    "refused/fen.txt": ({}, [0]),
    "refused/five-wide-digits.txt": ({"board": "5x4"}, [0]),
    "refused/games.txt.gz": ({}, GZIPPED),
    "refused/letter-cells.json": ({}, [-2]),
    "refused/other-free-emoji.txt": ({}, [-3]),
    "refused/other-names.csv": ({"field": "Snapshot"}, [3, 2]),
    "refused/other-scale.txt": ({"weak": True}, [17, 12, -3]),
    "refused/reply.json": ({"values": True}, [3]),
    "refused/shortcodes.txt": ({}, [3]),
    "refused/state.json": ({}, [2]),
    "refused/two-columns.txt": ({"board": "2x2", "values": True}, [0, 0]),
}
# The files that are refused whatever the keywords, with the true cause.
REFUSED = {
    "refused/assignment.txt": "a name stands before the moves",
    "refused/side-and-column.txt": "the marks of the sides before them",
    "refused/transcript.txt": "several grids with other text",
}
# The files that hold one position, with its score.
SINGLE = {
    "refused/drops.txt": 4,
    "refused/fen.txt": 0,
    "refused/full-stop.txt": -2,
    "refused/letter-cells.json": -2,
    "refused/other-free-emoji.txt": -3,
    "refused/shortcodes.txt": 3,
    "refused/state.json": 2,
}


def text_of(name):
    return (plain.INPUTS / name).read_text(encoding="utf-8")


def test_no_file_is_left_out():
    names = {path.relative_to(plain.INPUTS).as_posix() for path in plain.INPUTS.glob("*/*")}
    assert names == {*FILES, *REFUSED, *SINGLE}


@pytest.mark.parametrize("name", FILES)
def test_each_file(solver, name):
    keywords, scores = FILES[name]
    solver = c4.Solver(board=keywords["board"]) if "board" in keywords else solver
    records = c4.read(plain.INPUTS / name, errors="mask", **keywords)
    assert solver.score_batch(records, errors="mask").tolist() == scores
    assert [record.error is None for record in records] == [score is not None for score in scores]
    texts = [record.text for record in records if record.error is None]
    assert solver.score_batch(texts).tolist() == [score for score in scores if score is not None]


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("misread/bitboards.csv", 'bitboards="mover,all"'),
        ("misread/book-best-columns.txt", "field=1"),
        ("misread/book-three-fields.txt", "field=1"),
        ("misread/five-wide-bars.txt", 'board="5x6"'),
        ("misread/from-zero.txt", "zero_based=True"),
        ("misread/index-header.csv", 'field="game"'),
        ("misread/index.txt", "field=2"),
        ("misread/other-mark-starts.tsv", "first=2"),
        ("misread/score-nodes-time.txt", "field=1"),
        ("refused/five-wide-digits.txt", 'board="5x4"'),
        ("refused/other-names.csv", 'field="Snapshot"'),
        ("refused/two-columns.txt", "field="),
        *REFUSED.items(),
    ],
)
def test_a_refusal_names_the_keyword_or_the_cause(name, remedy):
    with pytest.raises(c4.PositionError, match=remedy) as caught:
        c4.read(plain.INPUTS / name)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize("name", SINGLE)
def test_a_file_as_one_text(solver, name):
    assert solver.score(text_of(name)) == SINGLE[name]


def test_loaded_json(solver):
    assert solver.score(json.loads(text_of("refused/letter-cells.json"))) == -2
    assert solver.score(json.loads(text_of("refused/state.json"))) == 2
    lists = json.loads(text_of("refused/cells-by-column.json"))
    for batch in (lists, list(map(json.dumps, lists))):
        assert solver.score_batch(batch).tolist() == [1, 4]
        assert [solver.score(cells) for cells in batch] == [1, 4]
    episode = json.loads(text_of("refused/episode.json"))
    for game in (episode, *c4.read(plain.INPUTS / "refused/episode.json")):
        assert [move.column for move in solver.review(game).moves] == plain.columns("1427")


def test_stated_values(solver):
    records = c4.read(plain.INPUTS / "misread/stray-quote.tsv", values=True)
    assert [(record.line, record.score) for record in records] == list(
        enumerate([-2, 9, 9, -2, -1], 2)
    )
    (reply,) = c4.read(plain.INPUTS / "refused/reply.json", values=True)
    assert reply.game == plain.columns("73721")
    assert reply.column_values == solver.column_scores(reply)
    records = c4.read(plain.INPUTS / "refused/other-scale.txt", weak=True)
    assert [(record.score, record.outcome) for record in records] == [(34, 1), (24, 1), (-6, -1)]


def test_bad_records_and_bad_files(solver, tmp_path):
    with pytest.raises(c4.PositionError, match=r"^line 3: ") as caught:
        c4.read(plain.INPUTS / "misread/vacant.csv")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.line, copy.kind, str(copy)) == (3, "malformed", str(caught.value))
    records = c4.read(plain.INPUTS / "misread/vacant.csv", errors="mask")
    assert pickle.loads(pickle.dumps(records[0])) == records[0]
    with pytest.raises(c4.PositionError, match=r"^row 1: line 3: "):
        solver.score_batch(records)
    with pytest.raises(FileNotFoundError, match="missing"):
        c4.read(tmp_path / "missing.csv")
    with pytest.raises(c4.PositionError) as caught:
        c4.read(plain.EXACT_4X4, errors="mask")
    assert caught.value.kind == "not_text"


def test_a_file_under_other_rules(tmp_path):
    (tmp_path / "games.jsonl").write_text('{"id": 7, "moves": "12121"}\n')
    (record,) = c4.read(tmp_path / "games.jsonl", board="7x6-connect3", letters=True)
    assert (record.id, record.text, record.position.winner) == (7, "ababa", 0)


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("misread/from-zero.txt", {"zero_based": True}),
        ("misread/book-three-fields.txt", {"field": 1}),
        ("misread/index.txt", {"field": 2}),
    ],
)
def test_a_list_of_texts_is_one_input(solver, name, keywords):
    lines = text_of(name).splitlines()
    assert solver.score_batch(lines, **keywords).tolist() == FILES[name][1]
    # Alone, this line is a game. It must not be scored as one among the others.
    doubtful = "44" if "zero_based" in keywords else "3,5"
    with pytest.raises(c4.PositionError, match=f"{next(iter(keywords))}=") as caught:
        solver.score_batch([doubtful, c4.Position(), *lines], errors="mask")
    assert (caught.value.kind, caught.value.row) == ("ambiguous", None)


def test_late_evidence_refuses_the_whole_list(solver):
    with pytest.raises(c4.PositionError, match="zero_based=True") as caught:
        solver.score_batch(["33"] * 1000 + ["30"], errors="mask")
    assert caught.value.kind == "contradicted"


def test_a_record_says_how_its_list_counts(solver):
    position = c4.Position("4453")
    assert solver.position({"moves": [3, 3, 4, 2], "zero_based": True}) == position
    assert solver.position({"moves": [4, 4, 5, 3], "zero_based": False}) == position
    assert solver.position({"moves": [3, 3, 4, 2]}, zero_based=True) == position
    assert solver.position({"line": [4, 4, 5, 3]}, field="line", zero_based=False) == position
    assert solver.position({"moves": "4453"}) == position
    assert solver.position('{"moves": [4, 4, 5, 3]}') == position
    assert solver.position('{"moves": [3, 3, 4, 2], "zero_based": true}') == position
    for record, keywords in (({"moves": [3, 3]}, {}), ({"line": [3, 3]}, {"field": "line"})):
        with pytest.raises(c4.PositionError, match="from 0 in Python and from 1 in JSON"):
            solver.score(record, **keywords)
