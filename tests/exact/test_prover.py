import itertools
import random
from dataclasses import replace

import pytest

from brute_force import NAMES, every_plan, points, true_front
from jobs import PAPER_MACHINE, PROBLEM_2, SINUANY, tiny_job
from mocut import Item, Job, NoPlanError, Objective, Plan, Search, Stock
from mocut.exact import Prover, feasibility, prover
from mocut.exact.demand import DemandSearch
from mocut.exact.search_region import SearchRegion
from mocut.exact.tiny import TinySearch
from mocut.model.objectives import covers

# Too many states for any search: only bounds can prove a plan of it.
HALVES = Job(1000, {length: 100 for short in range(460, 500) for length in (short, 1000 - short)})
PAIRED = [(100, 0, [(item, 1), (item + 1, 1)]) for item in range(0, 80, 2)]


def as_plan(job, bars):
    return Plan(job, [(1, stock, [cut for cut in enumerate(pieces) if cut[1]]) for stock, pieces in bars])


@pytest.mark.parametrize("bounds_alone", [False, True])
def test_every_claim_about_any_archive_is_true(bounds_alone, monkeypatch):
    monkeypatch.setattr(prover, "_TINY_STEPS", 0)
    if bounds_alone:
        monkeypatch.setattr(feasibility, "_PATTERNS", 0)
    proven_plans = whole_fronts = 0
    for seed in range(24):
        rng = random.Random(seed)
        job = tiny_job(seed, several_stock=seed % 3 == 0, ranges=seed % 3 == 1, places=True, most_pieces=5)
        job = replace(job, max_open=rng.choice([None, None, 1]), max_patterns=rng.choice([None, None, 3]))
        if sum(job.form.max_demand) > 6:
            job = replace(job, items=job.items[:2])
        plans = list(every_plan(job))
        plans = [as_plan(job, bars) for bars in rng.sample(plans, min(len(plans), 10))]
        for objectives in [*(rng.sample(NAMES, 1 + size % 3) for size in range(6)), ("trim", "last_trim")]:
            search, front = Search(job, objectives), true_front(job, objectives)
            proof = Prover(search)
            for plan in plans if front else ():
                search.offer(plan)
                complete = proof.prove()
                proven = points([plan for plan in search.archive.plans if plan.proven], objectives)
                assert proven == front if complete else proven <= front, (seed, objectives)
            proven_plans += any(plan.proven for plan in search.archive.plans)
            whole_fronts += bool(front) and complete
    assert proven_plans >= whole_fronts > 30


@pytest.mark.parametrize("job", [PROBLEM_2, SINUANY, Job(600, {123: 150, 103: 60, 30: 60, 17: 60})])
def test_small_jobs_are_finished_at_the_first_effort(job):
    search = Search(job)
    assert Prover(search).prove()
    assert len(search.archive) >= 5
    assert all(plan.proven for plan in search.archive.plans)


@pytest.mark.parametrize("objectives", ["trim", "cost", "bars", "trim_percent,bars", "trim,patterns,interruptions"])
def test_a_plan_that_meets_the_floors_is_the_whole_front(objectives):
    search = Search(HALVES, objectives)
    proof = Prover(search)
    search.offer(Plan(HALVES, [(100, 0, [(item, 1)]) for item in range(80)]))
    assert not proof.prove()
    search.offer(Plan(HALVES, PAIRED))
    assert proof.prove()
    assert search.archive.plans[0].proven


def test_the_lp_proves_a_last_offcut_but_not_the_whole_front():
    job = replace(HALVES, items=[*HALVES.items, Item(600, 2)])
    search = Search(job, "trim,last_trim")
    proof = Prover(search)
    # Nothing fits beside a piece of 600, so a longer last offcut than its 400 takes one more bar.
    for runs, proven in (([(2, 0, [(80, 1)]), *PAIRED], False), ([*PAIRED, (2, 0, [(80, 1)])], True)):
        search.offer(Plan(job, runs))
        assert not proof.prove()
        assert search.archive.plans[0].proven == proven


def test_the_least_stock_is_not_the_least_trim_when_demand_has_a_range():
    job = replace(HALVES, items=[*HALVES.items, Item(300, 1, max_quantity=3)])
    search = Search(job, "trim")
    search.offer(Plan(job, [*PAIRED, (1, 0, [(80, 1)])]))
    assert not Prover(search).prove()
    assert not search.archive.plans[0].proven


def test_bounds_prove_nothing_about_an_objective_of_ones_own():
    search = Search(HALVES, ["trim", Objective("first_count", lambda plan: plan.runs[0].count)])
    search.offer(Plan(HALVES, PAIRED))
    assert not Prover(search).prove()
    assert not search.archive.plans[0].proven


@pytest.mark.parametrize(
    ("limit", "says"), [({"max_open": 0}, "max_open of 0"), ({"max_patterns": 39}, "patterns of 39")]
)
def test_a_hard_limit_below_its_floor_has_no_plan(limit, says):
    with pytest.raises(NoPlanError, match=says) as raised:
        Prover(Search(replace(HALVES, **limit))).prove()
    assert raised.value.proven


def test_a_search_that_beats_the_lp_raises_the_bound():
    search = Search(Job([Stock(11, cost=4), Stock(15, cost=7)], {7: 3, 5: 3, 8: 1}), "cost")
    assert search.bound.lp <= 20
    assert Prover(search).prove()
    assert search.bound.cost == search.archive.plans[0].cost == 21


def test_a_general_search_that_overruns_its_steps_claims_nothing():
    search = Search(Job(30, {5: 3, 7: 3, 11: 3}), "trim,interruptions,patterns")
    assert not TinySearch(search).run(50)
    assert Prover(search).prove()


def test_nothing_is_tried_twice(monkeypatch):
    proof = Prover(Search(PAPER_MACHINE))
    assert not proof.prove(0.05)
    monkeypatch.setattr(DemandSearch, "find", lambda *_: pytest.fail("searched again"))
    assert not proof.prove(0.05)


def test_the_region_zones_hold_just_the_points_that_none_covers():
    rng = random.Random(1)
    seen = [tuple(rng.randint(1, 5) for _ in range(4)) for _ in range(12)]
    zones = SearchRegion(4, lambda zone: False).beside(seen)
    for point in itertools.product(range(7), repeat=4):
        assert any(covers(point, zone) for zone in zones) != any(covers(other, point) for other in seen)
