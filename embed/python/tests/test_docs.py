"""The examples of the manual, the README and the docstrings run, and print what they say.

`$C4_DOCS` may name a checkout, such as one of an earlier release, whose pages are run instead.
"""

import doctest
import os
import pydoc
import re
from pathlib import Path

import c4_tablebase as c4
import plain
import pytest

PAGES = Path(os.environ.get("C4_DOCS") or plain.ROOT)


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (PAGES / page).read_text(), re.M | re.S)


MANUAL = examples("docs/python.md")


def test_the_manual_grades_an_agent_and_makes_a_training_set():
    assert any(".grade(" in example for example in MANUAL)
    assert any(".sample(" in example for example in MANUAL)


@pytest.mark.parametrize("example", MANUAL + examples("README.md"), ids=lambda _: "")
def test_example(example, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"# Prints: (.*)", example)


@pytest.mark.parametrize("owner", [c4, c4.Position, c4.Opponent])
def test_docstring(owner):
    test = doctest.DocTestParser().get_doctest(owner.__doc__, dict(vars(c4)), "", None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted > 0
    assert results.failed == 0


def test_the_help_is_readable():
    text = pydoc.render_doc(c4.Solver, renderer=pydoc.plaintext)
    assert max(map(len, text.splitlines())) < 300
