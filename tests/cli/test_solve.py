import json
import signal
from pathlib import Path

import pytest

import mocut as api
from jobs import PROBLEM_1
from mocut.io import read_results


def test_the_tables_show_the_result_that_is_written(mocut):
    ended = mocut("solve job.json --method shuffled --seed 3 --objectives open_items,patterns,trim --json r.json")
    result = api.read_result("r.json")
    assert ended.status == 0
    assert result.plans == api.solve(PROBLEM_1, "shuffled", seed=3, objectives="open_items,patterns,trim").plans
    assert [row[:6] for row in ended.rows("plan")] == [
        [*map(str, (n, plan.bars, plan.open_items, plan.patterns, plan.trim)), f"{100 * (plan.bars / 9 - 1):.2f}%"]
        for n, plan in enumerate(result.plans)
    ]
    assert [row[6] for row in ended.rows("plan")] == [f"{result.floor_gap(plan):.2f}%" for plan in result.plans]
    plan = result.plans[0]
    assert [(int(row[1]), int(row[-2]), int(row[-1])) for row in ended.rows("run")] == [
        (run.count, plan.offcut(run), still_open)
        for run, still_open in zip(plan.runs, plan.open_after_runs(), strict=True)
    ]


def test_a_job_needs_no_file_and_ends_in_what_to_buy_and_keep(mocut):
    stock = "--stock 6m@41.5 --stock 2350x1@0 --unit mm --kerf 3 --min-offcut 500"
    ended = mocut(f"solve {stock} --item 2500x2 --item 2300x1 --method exact --objectives cost")
    assert sorted(row[1:-1] for row in ended.rows("run")) == [
        ["1", "2350", "2300", "50", "47"],
        ["1", "6000", "2", "×", "2500", "1000", "994"],
    ]
    assert ended.out.endswith(
        "Buy: 1 × 6000 mm for 41.50.\nTake from store: 1 × 2350 mm.\nOffcuts to keep: 1 × 994 mm.\n"
    )


def test_plans_off_the_shortlist_keep_their_numbers_and_show_with_all(mocut):
    short, whole = mocut("solve job.json --method exact --json r.json"), mocut("report r.json --all")
    result = api.read_result("r.json")
    assert [row[0] for row in short.rows("plan")] == [str(result.plans.index(plan)) for plan in result.shortlist]
    assert f"Not shown: {len(result.plans) - len(result.shortlist)} plan" in short.out
    assert [row[4] for row in whole.rows("plan")] == [str(plan.last_trim) for plan in result.plans]


def test_plan_picks_what_is_printed_and_listed(mocut):
    ended = mocut("solve job.json --method exact --plan 1 --json r.json --cut-list saw.csv")
    plan = api.read_result("r.json").plans[1]
    api.write_cut_list(plan, "expected.csv")
    mocut("report r.json --plan 1 --cut-list later.csv")
    assert Path("saw.csv").read_text() == Path("later.csv").read_text() == Path("expected.csv").read_text()
    assert f"Plan 1: {plan.bars} bars" in ended.out


def test_a_plan_that_is_not_there_loses_only_the_cut_list(mocut):
    ended = mocut("solve job.json --method ffd --plan 1 --json r.json --cut-list saw.csv")
    assert (ended.status, Path("r.json").exists(), Path("saw.csv").exists()) == (2, True, False)
    assert ended.err.count("there is no plan 1") == 1


def test_json_on_standard_output_is_one_line_per_job_and_nothing_else(mocut):
    ended = mocut("solve two.csv --stock 100 --method ffd --json -")
    assert [json.loads(line)["job"]["name"] for line in ended.out.splitlines()] == ["oak", "ash"]
    assert ended.err.startswith("Reading two.csv:\n")
    assert "4 pieces" in ended.err


def test_quiet_prints_nothing(mocut):
    assert mocut("solve two.csv --stock 100 --material ASH --method ffd --quiet --json r.json") == (0, "", "")
    assert api.read_result("r.json").job.name == "ash"


def test_options_reach_the_method(mocut):
    flags = "--alpha 0.5 --beta 0.4 --population-size 8 --no-poisson-mutation --crossover gcx --threads 1"
    mocut(f"solve job.json --method paper {flags} --evaluations 60 --seed 0 --json r.json")
    same = {"alpha": 0.5, "beta": 0.4, "population_size": 8, "poisson_mutation": False, "crossover": "gcx"}
    expected, written = api.solve(PROBLEM_1, "paper", evaluations=60, seed=0, **same), api.read_result("r.json")
    assert (written.plans, written.plans[0].fitness) == (expected.plans, expected.plans[0].fitness)
    mocut("solve job.json --method threaded --threads 3 --json r.json")
    assert api.read_result("r.json").statistics == {"threads": 3}


def test_a_material_without_a_plan_does_not_lose_the_others(mocut):
    Path("two.csv").write_text("material,length,quantity\nash,70,2\noak,30,4\n")
    ended = mocut("solve two.csv --stock 50 --method ffd --json r.json --cut-list saw.xlsx --report r.html")
    assert ended.status == 3
    assert "ash: no plan exists" in ended.err
    assert [result.job.name for result in read_results("r.json")] == ["oak"]
    assert Path("saw.xlsx").exists()
    assert "oak" in Path("r.html").read_text(encoding="utf-8")


def test_no_plan_found_is_told_from_none_existing(mocut):
    ended = mocut("solve job.json --method barren --json r.json")
    assert (ended.status, Path("r.json").exists()) == (3, False)
    assert "no plan was found" in ended.err


@pytest.mark.parametrize(
    ("outputs", "says"),
    [
        ("--json job.json", "overwrite an input"),
        ("--json ./sub/../job.json", "overwrite an input"),
        ("--stock-file two.csv --cut-list two.csv", "overwrite an input"),
        ("--json a.csv --cut-list a.csv", "overwrite another output"),
        ("--json - --cut-list -", "both go to standard output"),
        ("--report missing/r.html", "does not exist"),
        ("--report r.pdf", "ends in .html"),
        ("--cut-list saw.doc", "ends in .csv"),
        ("--json sub", "is a folder"),
    ],
)
def test_outputs_are_checked_before_the_search(mocut, outputs, says):
    Path("sub").mkdir()
    ended = mocut(f"solve job.json --method crashing {outputs}")
    assert ended.status == 2
    assert says in ended.err


def test_an_output_that_fails_does_not_stop_the_others(mocut, monkeypatch):
    Path("gone").mkdir()
    monkeypatch.setattr(
        "toy_methods.barren", lambda search: Path("gone").rmdir() or api.solving.find_method("ffd").run(search)
    )
    ended = mocut("solve job.json --method barren --json gone/r.json --cut-list saw.csv")
    assert (ended.status, Path("saw.csv").exists()) == (2, True)
    assert "cannot write gone/r.json" in ended.err


def test_ctrl_c_writes_the_best_so_far_and_skips_the_materials_to_come(mocut):
    ended = mocut("solve two.csv --stock 100 --method interrupted --seed 2 --json r.json")
    assert (ended.status, api.read_result("r.json").stopped) == (130, "interrupted")
    assert "1 material left out, from ash on" in ended.err


def test_ctrl_c_before_any_plan_is_still_130(mocut):
    assert mocut("solve job.json --method interrupted_early").status == 130


def test_ctrl_c_while_saving_lets_the_files_be_written(mocut, monkeypatch):
    monkeypatch.setattr("mocut.cli.commands.solve.show_results", lambda *_: signal.raise_signal(signal.SIGINT))
    assert mocut("solve job.json --method ffd --json r.json").status == 130
    assert api.read_result("r.json").stopped != "interrupted"


def test_ctrl_c_that_a_library_turns_into_another_error_is_still_130(mocut, monkeypatch):
    def read(*_, **__):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    monkeypatch.setattr("mocut.cli.inputs.read_list", read)
    assert mocut("solve job.json") == (130, "", "mocut: interrupted\n")


def test_a_bug_is_not_passed_off_as_bad_input(mocut):
    with pytest.raises(ZeroDivisionError):
        mocut("solve job.json --method crashing")
