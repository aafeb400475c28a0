"""The README, the manual and the examples run as written."""

import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from mocut.cli import main
from mocut.cli.parser import parse

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))
FEW_SEEDS = {"reproduce_paper.py": ["1"]}


@pytest.fixture(autouse=True)
def in_a_copy_of_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def snippets(page):
    """In order: each block of Python, and the arguments of each `mocut` line in a shell block."""
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        if language == "python":
            yield code
        elif language == "sh":
            lines = code.replace("\\\n", " ").splitlines()
            yield from (shlex.split(line, comments=True)[1:] for line in lines if line.startswith("mocut "))


@pytest.mark.parametrize("page", [page for page in PAGES if any(snippets(page))], ids=lambda page: page.name)
def test_snippets_run(page):
    names = {"__name__": "__main__"}
    for snippet in snippets(page):
        if isinstance(snippet, str):
            exec(compile(snippet, page.name, "exec"), names)
        elif snippet[0] == "explore":
            # It would serve until Ctrl-C. tests/explorer runs it.
            assert parse(snippet).command == "explore"
        else:
            assert main(snippet) == 0, snippet


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("script", EXAMPLES, ids=lambda script: script.name)
def test_example_runs(script, monkeypatch, capsys):
    copy = str(Path("examples", script.name))
    monkeypatch.setattr(sys, "argv", [copy, *FEW_SEEDS.get(script.name, [])])
    runpy.run_path(copy, run_name="__main__")
    assert capsys.readouterr().out
