import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from jobs import PAPER_MACHINE, PROBLEM_2
from lp_oracle import material_of, optimum, relaxed, shop_job, triplets
from mocut import Item, Job, NoPlanError, Plan, Stock
from mocut.lp import Relaxation, Work, aggregation, completed, least_material, varied
from mocut.lp.branching import branched
from mocut.lp.diving import Diver
from mocut.lp.finishing import Finish
from mocut.lp.integer import possible_columns
from mocut.lp.purchases import Buyer
from mocut.runtime.budget import Budget

# Its LP needs no more than 3 bars, and yet no plan has fewer than 4.
NO_ROUNDING_UP = Job(81, {4: 1, 6: 2, 9: 1, 16: 1, 29: 1, 32: 1, 37: 1, 40: 1, 62: 1})


def plans(relaxation, seed=1):
    return list(least_material(relaxation, Budget(), np.random.default_rng(seed)))


def solvable(seeds):
    return [(job, least) for job in map(shop_job, seeds) if (least := optimum(job, whole=True)) is not None]


def test_plans_improve_to_the_optimum_and_prove_it():
    for job, least in solvable(range(60)):
        relaxation = relaxed(job)
        found = [material_of(plan) for plan in plans(relaxation)]
        assert found == sorted(found, reverse=True)
        assert found[-1] == relaxation.floor == least


def test_the_exact_finish_alone_finds_and_proves_the_optimum():
    for job, least in solvable(range(100, 125)):
        relaxation = relaxed(job)
        problem = relaxation.problem
        diver = Diver(problem, [], least + problem.unit, np.random.default_rng(1), relaxation.certificate)
        (runs,) = Finish(diver, np.random.default_rng(1)).advance(Work(Budget(), 1e7), 0, 1e6)
        assert material_of(Plan(job, runs)) == diver.floor == least


def test_branching_over_the_possible_columns_reaches_the_optimum_and_no_further():
    for job, least in solvable(range(100, 115)):
        relaxation, rng = relaxed(job), np.random.default_rng(1)
        problem = relaxation.problem
        columns = possible_columns(problem, relaxation.certificate, least, 10_000, Work(Budget(), 1e7))
        assert material_of(Plan(job, branched(problem, columns, least, Work(Budget(), 1e7), rng))) == least
        assert branched(problem, columns, least - 1, Work(Budget(), 1e4), rng) is None


def test_no_purchase_floor_is_above_the_optimum():
    raised = 0
    for job, least in solvable(range(200, 240)):
        relaxation = relaxed(job)
        buyer = Buyer(relaxation.problem, [], relaxation.certificate)
        assert buyer.propose(least, Work(Budget(), 1e7), None) is not None
        assert buyer.floor <= least
        raised += buyer.floor > relaxation.floor
    assert raised


def test_the_floor_rises_where_the_rounded_lp_is_out_of_reach():
    relaxation = relaxed(NO_ROUNDING_UP, "bars")
    assert relaxation.floor == 3
    assert (
        plans(relaxation)[-1].bars
        == relaxation.floor
        == relaxation.bound.bars
        == optimum(NO_ROUNDING_UP, "bars", whole=True)
        == 4
    )


def test_stock_that_is_enough_only_for_the_lp_is_proven_too_little():
    relaxation = relaxed(Job(Stock(81, 3), NO_ROUNDING_UP.items))
    with pytest.raises(NoPlanError, match="at least 1 more bar of 81") as refusal:
        plans(relaxation)
    assert refusal.value.proven


@pytest.mark.parametrize("bars", [20, 40])
def test_triplets_are_packed_perfectly(bars):
    assert plans(relaxed(triplets(bars, 1)))[-1].bars == bars


def test_a_store_with_no_bar_to_spare_is_enough():
    job = Job(Stock(1000, 20), triplets(20, 2).items)
    relaxation = relaxed(job)
    assert relaxation.first_runs is None
    assert plans(relaxation)[-1].bars == 20


def test_huge_quantities_take_few_runs():
    job = Job(5600, {item.length: item.quantity * 10**6 for item in PAPER_MACHINE.items})
    plan = plans(relaxed(job))[-1]
    assert plan.bars == math.ceil(optimum(job, "bars", whole=False))
    assert len(plan.runs) < 40


def test_twelve_digit_prices_do_not_crash_the_integer_solver():
    lengths = (86447991878, 485353497005, 446032446503, 98853825512, 239877113713, 3, 374811352627)
    stock = [Stock(344071972065, 1), Stock(849442066546), Stock(730275363353, 15)]
    job = Job(stock, zip(lengths, (4, 5, 1, 3, 1, 1, 4), strict=True))
    relaxation = relaxed(job, "trim")
    assert material_of(plans(relaxation, seed=3580)[-1], "trim") == optimum(job, "trim", whole=True) >= relaxation.floor


def test_remnants_go_first_at_equal_cost():
    job = Job([Stock(1000), Stock(500, 2), Stock(1000, 1)], {500: 4, 490: 4})
    used = [0, 0, 0]
    for run in plans(relaxed(job))[-1].runs:
        used[run.stock] += run.count
    assert used == [2, 2, 1]


def test_a_remnant_that_adds_cost_stays_in_store():
    assert plans(relaxed(Job([Stock(900), Stock(100, 1)], {500: 1, 100: 1})))[-1].cost == 900


def test_labelled_pieces_are_dealt_out_from_their_lengths():
    job = Job(
        5600, [Item(item.length, item.quantity, label) for item in PAPER_MACHINE.items for label in "abcdefghijkl"]
    )
    assert plans(relaxed(job))[-1].bars == 875


def test_plans_for_grouped_lengths_fit_the_real_ones(monkeypatch):
    monkeypatch.setattr(aggregation, "MOST_GROUPS", 5)
    rng = random.Random(2)
    job = Job(1000, {length: rng.randint(1, 9) for length in rng.sample(range(100, 600), 40)})
    groups = aggregation.Aggregation(relaxed(job).problem)
    assert not groups.exact
    assert len(groups.longer.sizes) <= 5
    coarse = Job(1000, zip(groups.longer.sizes.tolist(), groups.longer.demand.tolist(), strict=True))
    plan = plans(relaxed(coarse))[-1]
    assert Plan(job, groups.runs(plan.runs)).bars == plan.bars


def test_there_is_a_plan_even_with_no_time():
    budget = Budget()
    budget.interrupted = True
    (plan,) = least_material(Relaxation(PAPER_MACHINE, "trim", budget), budget, np.random.default_rng(1))
    assert plan.bars < 90


def test_threads_find_the_same_plans_for_the_same_seed():
    relaxation = relaxed(triplets(20, 3))
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(plans, [relaxation] * 2)
    assert first == second == plans(relaxation)


def test_varied_plans_take_no_more_material():
    relaxation, rng = relaxed(PAPER_MACHINE), np.random.default_rng(1)
    plan = plans(relaxation)[-1]
    others = [varied(relaxation, plan, Budget(), rng) for _ in range(10)]
    assert {other.bars for other in others if other} == {73}
    assert len({frozenset(other.runs) for other in others if other}) > 3


def test_part_of_a_plan_is_completed_within_the_material_or_not_at_all():
    relaxation, rng = relaxed(PROBLEM_2, "bars"), np.random.default_rng(1)
    kept = plans(relaxation)[-1].runs[:2]
    assert Plan(PROBLEM_2, [*kept, *completed(relaxation, kept, 19, Budget(), rng)]).bars == 19
    assert completed(relaxation, kept, 18, Budget(), rng) is None
