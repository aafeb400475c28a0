import math
import random
from dataclasses import replace

import pytest

from floor_oracle import featured_job, floor_faults, least_within, marked_lp
from jobs import PAPER_MACHINE, PROBLEM_2
from mocut import Job, NoPlanError, Stock, bound, read_result, solve, write_result
from mocut.floors.marks import marked_cuts
from mocut.floors.staircase import Staircase
from mocut.lp import Relaxation
from mocut.runtime.budget import Budget
from mocut.runtime.work import Work


def plain_job(seed):
    rng = random.Random(seed)
    items = {length: rng.randint(1, 6) for length in rng.sample(range(3, 14), 4)}
    return Job(rng.randint(18, 26), items, max_pieces=rng.choice([None, 3]))


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_goes_below_a_floor(seed):
    job = featured_job(seed)
    try:
        found = bound(job)
    except NoPlanError:
        assert least_within(job, "open_items", len(job.items), lambda _: 1) == math.inf
    else:
        assert not floor_faults(job, found)[0]


@pytest.mark.parametrize("seed", range(6))
def test_lp_is_the_value_of_the_relaxation_as_defined(seed):
    job = plain_job(seed)
    steps = bound(job).by_open
    assert steps
    for step in steps:
        assert step.converged
        assert step.lp == pytest.approx(marked_lp(job, step.limit), abs=1e-5)


def test_tightening_closes_the_bar_that_the_relaxation_leaves():
    one, two, *_ = bound(PAPER_MACHINE).by_open
    assert (one.lp, one.bars) == (pytest.approx(89.667, abs=1e-3), 91)
    assert (two.lp, two.bars) == (pytest.approx(76.875), 77)


def test_one_stack_means_each_item_on_bars_of_its_own():
    alone = sum(math.ceil(item.quantity / (5600 // item.length)) for item in PAPER_MACHINE.items)
    assert bound(PAPER_MACHINE).floor(open_stacks=1).bars == alone


def test_a_floor_is_valid_wherever_it_is_stopped():
    job, budget = plain_job(2), Budget()
    relaxation, least = Relaxation(job, "trim", budget), least_within(job, "open_items", 1, lambda _: 1)
    floors = []
    for ticks in (1, 1500, 4000, 1e6):
        staircase = Staircase(relaxation, ["open_items"])
        staircase.climb(Work(budget, ticks), tighten=True)
        floors.append(staircase.bound().floor(open_items=1))
    assert floors[0].lp < floors[-1].lp
    assert all(floor.lp <= floor.bars <= least for floor in floors)


def test_the_bound_of_a_job_heeds_its_limit():
    found = bound(replace(PAPER_MACHINE, max_open=1))
    assert (round(found.lp, 3), found.bars) == (72.917, 91)


def test_a_limit_that_the_store_cannot_keep_is_proven_to_leave_no_plan():
    job = replace(PAPER_MACHINE, stock=[Stock(5600, 80)], max_open=1)
    for attempt in (bound, solve):
        with pytest.raises(NoPlanError, match=r"no plan exists.*max_open") as raised:
            attempt(job)
        assert raised.value.proven


def test_items_of_very_many_pieces_a_bar_keep_the_floor_valid():
    job = Job(1000, {1: 2500, 3: 700, 510: 5})
    assert (marked_cuts(Relaxation(job, "trim", Budget()).problem).made > 128).any()
    plan = solve(job, evaluations=40).best(open_items=1)
    assert bound(job).bars <= bound(job).floor(open_items=1).bars <= plan.bars


@pytest.mark.parametrize("method", ["hybrid", "ffd"])
def test_a_result_carries_its_floors_through_its_file(method, tmp_path):
    result = solve(PROBLEM_2, method)
    write_result(result, tmp_path / "result.json")
    assert read_result(tmp_path / "result.json").bound == result.bound
    assert result.bound.floor(open_items=1).lp == pytest.approx(20)


def test_a_proven_front_lies_on_its_floors():
    result = solve(PROBLEM_2)
    assert result.stopped == "proven"
    assert [result.floor_gap(plan) for plan in result.shortlist] == [0, 0]


def test_nothing_is_spent_on_floors_where_order_does_not_count():
    assert solve(PAPER_MACHINE, objectives="trim").bound.by_open == ()
