import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from mocut import Bound, InputError, Item, Job, Plan, Result, Stock
from mocut.io import (
    read_job,
    read_plan,
    read_plans,
    read_result,
    read_results,
    result_from_json,
    result_json,
    write_result,
)
from mocut.model.numbers import Exact
from mocut.model.result import Snapshot

SAMPLES = Path(__file__).parent / "format_1"

JOB = Job(
    [Stock(144, cost="41.5"), Stock(60, 2, 0, "remnant")],
    [Item("43.125", 4, "Träger", max_quantity=5), Item("100/3", 2, first_bar=1, last_bar=2)],
    kerf="0.125",
    end_trim=1,
    min_offcut=12,
    max_pieces=4,
    max_open=2,
    max_patterns=3,
    name="frames",
    unit="in",
    note="a sample",
    notation="feet",
)
CHEAP = Plan(JOB, [(2, 1, [(0, 1)]), (1, 0, [(0, 2), (1, 1)]), (1, 0, [(1, 1)])])
SHORT = Plan(JOB, [(2, 0, [(0, 2), (1, 1)])])
RESULT = Result(
    job=JOB,
    method="paper",
    seed=7,
    objectives=("bars", "last_trim", "ease"),
    evaluations=120,
    seconds=0.25,
    stopped="stalled",
    bound=Bound(41.123456789012345, 2, Exact(83, 2), converged=False),
    plans=(
        SHORT.marked(proven=True, extra={"ease": 0.1 + 0.2, "fitness": 1e-7}),
        CHEAP.marked(extra={"ease": -2.0, "fitness": 0.5}),
    ),
    maximised=frozenset({"ease"}),
    history=(Snapshot(3, 0.01, (4.0, 109.54166666666667, -2.0)),),
    statistics={"operators": {"swap": [3, 0.5]}, "note": None},
)


def assert_whole(found, expected):
    assert found == expected
    assert [(p.proven, p.extra) for p in found.plans] == [(p.proven, p.extra) for p in expected.plans]


def edited(change):
    data = json.loads(result_json(RESULT))
    change(data)
    return json.dumps(data)


def test_a_result_reads_back_whole(tmp_path):
    write_result(RESULT, tmp_path / "result.json")
    assert_whole(read_result(tmp_path / "result.json"), RESULT)
    assert [plan["shortlist"] for plan in json.loads(result_json(RESULT))["plans"]] == [True, False]


@pytest.mark.filterwarnings("error")
def test_files_of_format_1_always_open():
    """These files stand for what users have saved: never regenerate them."""
    assert read_job(SAMPLES / "job.json") == JOB
    assert_whole(read_result(SAMPLES / "result.json"), RESULT)


@pytest.mark.filterwarnings("error")
def test_a_stored_result_keeps_its_floors():
    """Written by version 1.1.0: never regenerate it."""
    path = SAMPLES / "result_with_floors.json"
    stored, result = json.loads(path.read_bytes()), read_result(path)
    assert stored["bound"]["by_open"]
    again = json.loads(result_json(result))
    assert [again[key] for key in ("job", "bound", "plans")] == [stored[key] for key in ("job", "bound", "plans")]


@pytest.mark.filterwarnings("error")
def test_a_result_survives_other_programs_and_a_new_name():
    assert_whole(result_from_json(json.dumps(json.loads(result_json(RESULT)), indent=2, sort_keys=True)), RESULT)
    assert result_from_json(edited(lambda data: data["job"].update(name="doors"))).plans[0].proven
    assert_whole(result_from_json(edited(lambda data: data.update(from_a_later_release=1))), RESULT)


def test_thirds_still_fill_their_bar_as_decimals():
    job = Job(1, {Fraction(1, 3): 3})
    plan = Plan(job, [(1, 0, [(0, 3)])])
    text = result_json(Result(job, "ffd", 1, ("trim",), 1, 0.0, "done", Bound(1.0, 1, Exact(1)), (plan,)))
    written = json.loads(text, parse_float=Fraction)["job"]
    assert 3 * written["items"][0]["length"] == written["stock"][0]["length"]
    assert json.loads(text)["job"]["stock"][0]["length"] == 1
    assert result_from_json(text).job == job


def test_several_results_take_a_line_each(tmp_path):
    path = tmp_path / "results.json"
    write_result([RESULT, replace(RESULT, seed=8)], path)
    assert [json.loads(line)["seed"] for line in path.read_bytes().splitlines()] == [7, 8]
    assert [result.seed for result in read_results(path)] == [7, 8]
    assert read_plans(path, 1) == [CHEAP, CHEAP]
    with pytest.raises(InputError, match="read_results"):
        read_result(path)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data["plans"][1].update(proven=True),
        lambda data: data.update(stopped="proven"),
        lambda data: data["job"].update(max_pieces=9),
        lambda data: data["bound"].update(lp=83),
        lambda data: data["plans"][0].update(ease=5),
        lambda data: data.pop("checksum"),
    ],
)
def test_an_edited_result_loses_its_proofs_with_a_warning(change):
    with pytest.warns(UserWarning, match="none counts as proven"):
        result = result_from_json(edited(change))
    assert not any(plan.proven for plan in result.plans)
    assert result.stopped != "proven"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data["plans"][0].update(bars=1), r"plans\[0\]: bars is given as 1, but the runs make it 2"),
        (lambda data: data["plans"][0]["runs"][0].update(count=1), "2 pieces cut, 4 to 5 ordered"),
        (lambda data: data["plans"][0].pop("ease"), "no value for the objective 'ease'"),
        (lambda data: data["plans"].append(data["plans"][0]), "not a front"),
        (lambda data: data["job"].update(max_patterns=1), "breaks the job's"),
        (lambda data: data["bound"].update(bars=3), "bound is false"),
        (lambda data: data.update(format=2, plans=None), "format 2, from a newer mocut"),
        (lambda data: data.pop("plans"), "not a result"),
    ],
)
def test_a_false_result_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        result_from_json(edited(change))


def test_a_plan_comes_without_its_claims(tmp_path):
    path = tmp_path / "result.json"
    path.write_text(edited(lambda data: data["plans"][0].update(bars=1)))
    with pytest.warns(UserWarning, match="bars is given as 1"):
        plan = read_plan(path)
    assert (plan, plan.bars, plan.proven) == (SHORT, 2, False)
    with pytest.raises(InputError, match="no plan 2: it has 2 plans"):
        read_plan(path, 2)


def test_a_plan_may_list_equal_items_twice(tmp_path):
    items = [{"length": length, "quantity": 1} for length in (3, 3, 4, 5)]
    runs = [{"count": 1, "stock": 0, "cuts": cuts} for cuts in ([[0, 1], [1, 1], [2, 1]], [[3, 1]])]
    path = tmp_path / "plan.json"
    path.write_text(json.dumps({"job": {"stock": [{"length": 10}], "items": items}, "runs": runs}))
    assert read_plan(path).runs == ((1, 0, ((0, 2), (1, 1))), (1, 0, ((2, 1),)))
    path.write_text(path.read_text().replace("[3, 1]", "[4, 1]"))
    with pytest.raises(InputError, match="run 2: it cuts item 4, but the job's items are 0 to 3"):
        read_plan(path)
