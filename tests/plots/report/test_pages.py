import re
from dataclasses import replace

import pytest

import mocut
from fronts import APART, FRONT, MIXED, own_front, result_of, stepped_front
from mocut import InputError, Plan
from mocut.model.comparison import PairedTest
from mocut.model.reading import Reading


@pytest.fixture
def written(tmp_path):
    def write(source):
        mocut.write_report(source, tmp_path / "report.html")
        return (tmp_path / "report.html").read_text(encoding="utf-8").split("</main>")[0]

    return write


def test_the_same_result_gives_the_same_file(written):
    assert written(FRONT) == written([FRONT])


def test_the_recommended_plan_can_be_read_without_scripts(written):
    assert "<b>2 × 100</b>: 50 post + 30 rail + 20" in written(FRONT)


def test_an_own_objective_has_a_column(written):
    assert '<th scope="col">smooth cuts</th>' in written(own_front())


def test_an_interrupted_search_says_so(written):
    assert "was interrupted" in written(replace(FRONT, stopped="interrupted"))
    assert "was interrupted" not in written(FRONT)


def test_only_a_proven_plan_is_called_proven(written):
    assert "Proven:" in written(FRONT)
    on_its_floor = written(result_of([MIXED]))
    assert "Fewest bars for 3 open: proven" in on_its_floor
    assert not any(mark in on_its_floor for mark in ("Proven:", "✓"))
    assert "roven" not in written(result_of([APART])).split("<main")[1]


def test_the_balanced_plan_is_marked_and_each_plan_has_both_gaps(written):
    html = written(stepped_front())
    assert "Balanced: plan 1" in html
    assert "it buys 0 open items instead of 3" in html
    (row,) = re.findall(r'<tr data-plan="1">(.*?)</tr>', html, re.S)
    assert re.sub("<.*?>", " ", row).split() == ["1", "balanced", "204", "100", "0", "60", "0.74%", "0.00%"]


def test_the_jobs_of_a_list_tell_once_how_it_was_read_and_each_sheet_repeats_a_doubt(written):
    job = replace(FRONT.job, reading=Reading(notes=("a <note>",), doubts=("a doubt",)))
    html = written([result_of([Plan(job, MIXED.runs)])] * 2)
    assert [html.count(text) for text in ("a &lt;note&gt;", "<li>a doubt", "</b> a doubt")] == [1, 1, 2]


def test_a_comparison_states_budgets_scale_and_sweep(written, comparison):
    html = written(comparison)
    for words in ("at most 100 evaluations", "The reference point is", "runs with different weights", 'id="overlay"'):
        assert words in html
    assert "weights can reach" not in written(replace(comparison, sweep=()))


def test_a_joint_front_names_the_methods_that_found_each_plan(written, comparison):
    rivals = (replace(FRONT, method="one"), result_of([MIXED], method="two"), result_of([MIXED], method="two"))
    html = written(replace(comparison, objectives=FRONT.objectives, joint=FRONT, results=rivals, sweep=()))
    assert (html.count('"words">one, two<'), html.count('"words">one<')) == (1, 2)


def test_a_study_names_its_failures_and_its_winners(written, study):
    assert "too long" in written(study).split("Runs that gave no plan")[1].split("</section>")[0]
    assert "No method is shown to be better" in written(study)
    won = PairedTest("hypervolume", "nsga2", "ffd", 0, 0, 9, 0.004, 0.004, "ffd")
    assert "In hypervolume, ffd is better than nsga2." in written(replace(study, tests=(won,)))


def test_a_study_in_which_every_run_failed_still_has_a_report(written, study):
    assert "Runs that gave no plan" in written(replace(study, standings=(), tests=(), summaries=(), scores=()))


@pytest.mark.parametrize("source", [[], MIXED, "result.json", [FRONT, None]])
def test_anything_else_is_refused(written, source):
    with pytest.raises(InputError, match="a report needs"):
        written(source)


def test_a_path_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        mocut.write_report(FRONT, tmp_path / "missing" / "report.html")
