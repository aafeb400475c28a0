"""Method `nsga2` with the paper's operators, and what it shares with `paper`."""

from dataclasses import replace

import pytest

import mocut
from jobs import PROBLEM_1, PROBLEM_2
from mocut import InputError, Item, Job, Objective, Stock

both_methods = pytest.mark.parametrize("method", ["nsga2", "paper"])


def solve(job, method, **options):
    return mocut.solve(job, method, **options, **({"operators": "paper"} if method == "nsga2" else {}))


def test_it_reaches_the_papers_solution_of_problem_1():
    plan = solve(PROBLEM_1, "nsga2").best(open_items=2)
    assert plan.bars == 9


def test_it_searches_an_objective_of_the_users():
    def bars_until_the_tens_are_cut(plan):
        bars = [dict(run.cuts) for run in plan.runs for _ in range(run.count)]
        return max(number for number, bar in enumerate(bars, 1) if 7 in bar)

    wait = Objective("wait", bars_until_the_tens_are_cut)
    assert solve(PROBLEM_1, "nsga2", objectives=["trim", wait], evaluations=1000).best(bars=9).wait == 3


@both_methods
def test_ranges_of_demand_are_searched_in_both_directions(method):
    # Only 6 of the first item and 12 of the second, out of up to 9 and 30, leave no trim.
    job = Job(13, [Item(7, 6, max_quantity=9), Item(3, 2, max_quantity=30)])
    assert solve(job, method, objectives="trim", evaluations=400).plans[0].trim == 0


@both_methods
def test_an_exactly_sufficient_store_is_enough(method):
    job = replace(PROBLEM_2, stock=[Stock(25, 18), Stock(14, 1)])
    assert solve(job, method, evaluations=100).plans[0].trim == 0


@both_methods
@pytest.mark.parametrize("evaluations", [1, 49, 77])
def test_it_stops_at_the_very_evaluation_even_with_one_possible_plan(method, evaluations):
    for job in (PROBLEM_1, Job(5, {2: 2})):
        result = solve(job, method, evaluations=evaluations)
        assert (result.evaluations, result.stopped) == (evaluations, "evaluations")


@both_methods
def test_under_a_long_time_limit_it_stops_when_it_has_stalled(method):
    assert solve(Job(5, {2: 2}), method, time_limit=3600).stopped == "stalled"


@both_methods
def test_a_spent_time_limit_still_gives_a_plan(method):
    result = solve(PROBLEM_2, method, time_limit=1e-9)
    assert (result.stopped, result.evaluations) == ("time", 1)


@both_methods
def test_max_distinct_is_kept_to_and_max_scrap_is_refused(method):
    job = Job(12, [Item(2, 6, max_quantity=8), Item(3, 4), Item(1, 10, max_quantity=14)], max_distinct=1)
    assert solve(job, method, evaluations=60).plans[0].bars == 3
    with pytest.raises(InputError, match="cannot keep to max_scrap"):
        solve(replace(job, max_scrap=2), method)


@both_methods
def test_a_job_of_too_many_pieces_is_sent_to_the_hybrid(method):
    with pytest.raises(InputError, match=r"20,001: use method 'hybrid'"):
        solve(Job(10, {3: 20_001}), method)
