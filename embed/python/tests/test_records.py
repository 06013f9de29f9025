"""The keywords of files, lists of texts and dictionaries reach the reader of records."""

import json
import pickle

import c4_tablebase as c4
import plain
import pytest

ROWS = (plain.INPUTS / "cases.tsv").read_text(encoding="utf-8").splitlines()[1:]
CASES = [[*row.split("\t"), ""][:4] for row in ROWS]


def text_of(name):
    return (plain.INPUTS / name).read_text(encoding="utf-8")


def keywords_of(flags):
    pairs = (flag.strip().partition(" ") for flag in flags.split("--")[1:])
    return {name.replace("-", "_"): value or True for name, _, value in pairs}


@pytest.mark.parametrize(("name", "flags", "result", "doors"), CASES)
def test_the_table_of_cases(name, flags, result, doors):
    keywords = keywords_of(flags)
    board = keywords.pop("board", "7x6")
    solver = c4.Solver(board=board)

    def of_file(errors):
        records = c4.read(plain.INPUTS / name, board=board, errors=errors, **keywords)
        texts = [record.text or "?" for record in records]
        assert solver.score_batch(texts, errors="mask").tolist() == expected
        return solver.score_batch(records, errors="mask").tolist()

    def of_text(_):
        return [solver.score(text_of(name), **keywords)]

    for read in (of_file, of_text) if "text" in doors else (of_file,):
        if not result.startswith("refused"):
            expected = [None if word == "!" else int(word) for word in result.split()]
            assert read("mask") == expected
            continue
        with pytest.raises(c4.PositionError) as caught:
            read("raise")
        message = str(caught.value).replace('"', "")
        assert all(f"{key}={value}" in message for key, value in keywords_of(result).items())
        assert "--" not in message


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


@pytest.mark.parametrize(
    ("name", "keywords", "scores"),
    [
        ("misread/from-zero.txt", {"zero_based": True}, [4, 4, 3, 3]),
        ("misread/index.txt", {"field": 2}, [-2, 1, 2]),
    ],
)
def test_a_list_of_texts_is_one_input(solver, name, keywords, scores):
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
    assert caught.value.kind == "ambiguous"


def test_open_spiels_histories_count_from_zero(solver):
    for text in ("3, 3, 4, 2", "3\n3\n4\n2\n"):
        assert solver.position(text, layout="open_spiel") == c4.Position("4453")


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
