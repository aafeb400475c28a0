"""Surplus: how much is allowed, that none is idle, and that it is marked."""

import csv
import itertools
import random

import pytest

import mocut
from brute_force import every_outcome, every_plan
from mocut import InputError, Item, Job, Plan
from mocut.cli.views import View
from mocut.extra_pieces import without_idle_extras
from mocut.model.objectives import Objectives, covers
from rule_jobs import tiny_ruled_job


def test_surplus_is_rounded_down_and_leaves_given_ranges_alone():
    job = Job(100, [Item(30, 59), Item(20, 19), Item(7, 4, max_quantity=5)])
    assert job.with_surplus("5%").form.max_demand == (61, 19, 5)
    assert job.with_surplus("any").form.max_demand == (3 * 82, 5 * 82, 5)
    assert mocut.read_job(stock=100, items={30: 59}, surplus="2.5 %").form.max_demand == (60,)
    assert sum(Job(10**6, {1: 10**8}).with_surplus("any").form.max_demand) == 10**9


@pytest.mark.parametrize("surplus", ["5", 0.05, "-5%", "some", "%", "nan%"])
def test_a_surplus_that_is_no_percentage_is_refused(surplus):
    with pytest.raises(InputError, match="surplus"):
        Job(10, {3: 1}).with_surplus(surplus)


def as_plan(job, bars):
    runs = [(len(list(same)), *bar) for bar, same in itertools.groupby(bars) if any(bar[1])]
    return Plan(job, [(count, stock, [cut for cut in enumerate(pieces) if cut[1]]) for count, stock, pieces in runs])


@pytest.mark.parametrize("names", ["bars,patterns", "cost,setups,open_items", "bars,last_trim", "trim"])
def test_no_bar_or_piece_is_left_that_could_go_without_loss(names):
    job = Job(10, [Item(3, 2, max_quantity=4), Item(4, 1, max_quantity=3)], max_scrap=4, min_offcut=7)
    objectives, plans = Objectives(job, names), list(every_plan(job))
    valid = set(plans)
    for bars in random.Random(1).sample(plans, 25):
        lean = without_idle_extras(plan := as_plan(job, bars), objectives)
        assert covers(objectives.point(lean), objectives.point(plan))
        left = tuple((0, (dict(cuts).get(0, 0), dict(cuts).get(1, 0))) for n, _, cuts in lean.runs for _ in range(n))
        for place, (_, (threes, fours)) in enumerate(left):
            for pieces in ((0, 0), (threes - 1, fours), (threes, fours - 1)):
                if (less := (*left[:place], *[(0, pieces)] * any(pieces), *left[place + 1 :])) in valid:
                    assert not covers(objectives.point(as_plan(job, less)), objectives.point(lean)), (lean.runs, less)


@pytest.mark.parametrize("seed", range(1, 16, 2))
def test_ties_go_to_the_least_surplus(seed):
    job = tiny_ruled_job(seed, 5)
    for plan in mocut.solve(job, "exact", objectives="bars,patterns").plans if every_outcome(job) else ():
        ties = [each for each in every_outcome(job) if (each["bars"], each["patterns"]) == (plan.bars, plan.patterns)]
        assert plan.surplus == min(each["surplus"] for each in ties)


def test_the_last_pieces_cut_are_marked_as_extra_and_bundles_are_counted(tmp_path):
    job = Job(10, [Item(3, 5, max_quantity=9), Item(4, 4)], bundle=2)
    plan = Plan(job, [(4, 0, [(0, 2), (1, 1)])])
    mocut.write_cut_list(plan, tmp_path / "cuts.csv")
    rows = list(csv.DictReader((tmp_path / "cuts.csv").read_text().splitlines()))[:3]
    assert [(row["Length"], row["Extra pieces"], row["Bundles"]) for row in rows] == [
        ("4", "", "2"),
        ("3", "1", "2"),
        ("3", "2", "2"),
    ]
    header, _, row, *_ = View(120).plan(plan)
    assert (header.split()[-2:], row.split()[-4:]) == (["bundles", "extra"], ["2", "3", "×", "3"])
    assert mocut.plots.diagram(plan).data[0].text == ("4", "3 (1 extra)", "3 (2 extra)")


def test_an_objective_of_ones_own_may_still_be_called_surplus(tmp_path):
    job = Job(10, [Item(3, 2, max_quantity=6)])
    pieces = mocut.Objective("surplus", lambda plan: sum(run.count * run.cuts[0][1] for run in plan.runs) - 2, True)
    mocut.write_result(mocut.solve(job, objectives=["bars", pieces]), tmp_path / "result.json")
    result = mocut.read_result(tmp_path / "result.json")
    assert [(plan.bars, plan.surplus, plan.proven) for plan in result.plans] == [(1, 1, True), (2, 4, True)]
    assert result.best(surplus=2).bars == 2
    assert "surplus" in result._repr_html_()
