"""The examples of the manual, the README and the docstrings run, and print what they say."""

import doctest
import re

import c4_tablebase as c4
import plain
import pytest


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (plain.ROOT / page).read_text(), re.M | re.S)


MANUAL = examples("docs/python.md")


def test_the_manual_grades_an_agent_and_makes_a_training_set():
    assert any(".grade(" in example for example in MANUAL)
    assert any(".sample(" in example for example in MANUAL)


@pytest.mark.parametrize("example", MANUAL + examples("README.md"), ids=lambda _: "")
def test_example(example, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"# Prints: (.*)", example)


@pytest.mark.parametrize("owner", [c4, c4.Position])
def test_docstring(owner):
    test = doctest.DocTestParser().get_doctest(owner.__doc__, dict(vars(c4)), "", None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted > 0
    assert results.failed == 0
