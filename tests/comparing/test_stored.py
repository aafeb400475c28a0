import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import mocut
from jobs import PROBLEM_1
from mocut import InputError, Objective
from mocut.io.latex import latex_text

# Written by `mocut compare --json` of release 1.0.0.
RELEASED = Path(__file__).with_name("comparison_of_1_0.json")


def test_a_comparison_comes_back_whole(tmp_path):
    objectives = ["trim", "open_items", Objective("runs_made", lambda plan: len(plan.runs), maximise=True)]
    settings = {"seeds": 2, "evaluations": 8, "objectives": objectives, "sweep": [(0.5, 0.5, 0)]}
    comparison = mocut.compare(PROBLEM_1, "paper:beta=0.05,shuffled,barren", **settings)
    mocut.write_comparison(comparison, tmp_path / "c.json")
    assert mocut.read_comparison(tmp_path / "c.json") == comparison


def test_a_comparison_of_the_first_release_opens_with_its_figures():
    comparison, stated = mocut.read_comparison(RELEASED), json.loads(RELEASED.read_text())
    for found, old in zip(comparison.summaries, stated["methods"], strict=True):
        assert {key: found.record()[key] for key in old} == pytest.approx(old)
    assert [each.on_front for each in comparison.sweep] == [each["on_front"] for each in stated["sweep"]]
    assert [(each.method, each.kind) for each in comparison.failures] == [("ffd", "refused")] * 2


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda data: data.pop("joint"), "has no 'joint'"),
        (lambda data: data.update(results=[]), "'results' is empty"),
        (lambda data: data["results"][1]["plans"][0].update(bars=1), r"results\[1\].*plans\[0\]"),
        (lambda data: data["sweep"][0].update(alpha="x"), "sweep.*'alpha'"),
        (lambda data: data["sweep"][0]["plan"]["runs"].pop(), "sweep.*pieces cut"),
        (lambda data: data["failures"][0].update(kind="odd"), "kind of failure"),
        (lambda data: data.update(methods=[3]), "must be an object"),
        (lambda data: data.update(format=2), "format"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(tmp_path, change, says):
    data = json.loads(RELEASED.read_text())
    change(data)
    (tmp_path / "c.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=says):
        mocut.read_comparison(tmp_path / "c.json")


def test_tables_keep_users_text_as_text(tmp_path):
    comparison = mocut.compare(replace(PROBLEM_1, name="=1&\n\\input{x}%"), "@a_b=ffd,barren", seeds=1)
    mocut.write_tables(comparison, tmp_path / "t.csv")
    first, failed = csv.DictReader((tmp_path / "t.csv").read_text().splitlines())
    assert (first["job"][:3], first["method"], first["bars"], failed["runs"]) == ("'=1", "'@a_b", "9", "0")
    mocut.write_tables(comparison, tmp_path / "t.tex")
    code = "".join(
        line.removesuffix("{%") for line in (tmp_path / "t.tex").read_text().splitlines() if not line.startswith("%")
    )
    assert r"\caption{=1\& \textbackslash{}input\{x\}\%: Median" in code
    assert r"@a\_b & 9 &" in code
    assert not re.search(r"\\input|[^\\]%", code)
    with pytest.raises(InputError, match=r"\.tex or \.csv"):
        mocut.write_tables(comparison, tmp_path / "t.txt")


def test_latex_makes_no_ligature_or_command_of_a_label():
    assert latex_text("a--b $x^2$ [1] ~#") == r"a-{}-b \$x\textasciicircum{}2\$ {[}1{]} \textasciitilde{}\#"
