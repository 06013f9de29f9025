"""The keywords of files, lists of texts and dictionaries reach the reader of records."""

import json
import pickle

import c4_tablebase as c4
import plain
import pytest

# A file for each keyword: what its refusal names, the keywords that read it, and its scores.
FILES = {
    "misread/bitboards.csv": (
        'bitboards="mover,all"',
        {"bitboards": "mover,all", "field": "mover_bits,all_bits"},
        [-2, 2, 1],
    ),
    "misread/five-wide-bars.txt": ('board="5x6"', {"board": "5x6"}, [-6]),
    "misread/from-zero.txt": ("zero_based=True", {"zero_based": True}, [4, 4, 3, 3]),
    "misread/index-header.csv": ('field="game"', {"field": "game"}, [-2, 1]),
    "misread/index.txt": ("field=2", {"field": 2}, [-2, 1, 2]),
    "misread/other-mark-starts.tsv": ("first=2", {"first": 2}, [4, -2, -2, -4, -2]),
}


def text_of(name):
    return (plain.INPUTS / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", FILES)
def test_a_refusal_names_the_keyword_that_reads_the_file(name):
    remedy, keywords, scores = FILES[name]
    with pytest.raises(c4.PositionError, match=remedy) as caught:
        c4.read(plain.INPUTS / name)
    assert "--" not in str(caught.value)
    solver = c4.Solver(board=keywords.get("board"))
    records = c4.read(plain.INPUTS / name, **keywords)
    assert solver.score_batch(records).tolist() == scores
    assert solver.score_batch([record.text for record in records]).tolist() == scores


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
    assert solver.score_batch(records, errors="mask").tolist() == [-2, None, 1]
    copies = pickle.loads(pickle.dumps(records))
    assert (copies[0], copies[1].error.line) == (records[0], 3)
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


@pytest.mark.parametrize("name", ["misread/from-zero.txt", "misread/index.txt"])
def test_a_list_of_texts_is_one_input(solver, name):
    _, keywords, scores = FILES[name]
    lines = text_of(name).splitlines()
    assert solver.score_batch(lines, **keywords).tolist() == scores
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
