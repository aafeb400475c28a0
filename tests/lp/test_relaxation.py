import math
import random

import numpy as np
import pytest

from jobs import PAPER_MACHINE, SINUANY, tiny_job
from lp_oracle import endings, every_pattern, optimum, relaxed, shop_job
from mocut import Item, Job, NoPlanError, Stock
from mocut.lp import Problem, Relaxation, Work, aggregation, generate_columns
from mocut.lp.bounds import reachable
from mocut.lp.master import WarmMaster
from mocut.model.form import UNLIMITED
from mocut.model.result import lp_figure
from mocut.runtime.budget import Budget


def test_the_bound_of_sinuany_stern():
    bound = relaxed(SINUANY).bound
    assert (round(bound.lp, 3), bound.bars, bound.cost, bound.converged) == (46.163, 47, 28200, True)


@pytest.mark.parametrize("material", ["cost", "trim", "bars"])
def test_the_lp_is_that_over_all_patterns_and_the_floors_hold(material):
    for seed in range(30):
        job = shop_job(seed)
        lp = optimum(job, lp_figure(job), whole=False)
        if lp is None:
            with pytest.raises(NoPlanError, match="stock") as refusal:
                relaxed(job, material)
            assert refusal.value.proven
        elif (least := optimum(job, material, whole=True)) is not None:
            relaxation = relaxed(job, material)
            scale = job.form.cost_step if lp_figure(job) == "cost" else 1
            assert relaxation.bound.lp == pytest.approx(lp * scale, abs=1e-5)
            assert optimum(job, material, whole=False) - 1e-5 <= relaxation.floor <= least


def test_the_duals_are_feasible_and_optimal():
    for job in filter(lambda job: optimum(job, whole=True) is not None, map(shop_job, range(25))):
        relaxation, form = relaxed(job), job.form
        for room, price, supply, surcharge in zip(
            form.capacities, form.costs, form.supply, relaxation.stock_duals, strict=True
        ):
            patterns = every_pattern(form.sizes, form.demand, room, form.rules.max_pieces) if supply else []
            assert all(relaxation.duals @ pieces <= (price + surcharge) * (1 + 1e-9) for pieces in patterns)
        value = relaxation.duals @ form.demand - relaxation.stock_duals @ form.supply
        assert value == pytest.approx(optimum(job, whole=False), abs=1e-5)


def test_no_plan_is_below_the_bound_with_ranges_of_demand():
    for seed in range(25):
        job = tiny_job(seed, several_stock=True, ranges=True)
        bound = relaxed(job, ["cost", "trim", "bars"][seed % 3]).bound
        assert bound.bars <= min(endings(job, "bars"))[0]
        assert bound.cost <= min(endings(job, "cost"))[0] * job.form.cost_step


def test_the_bound_holds_and_grows_however_early_it_is_stopped():
    problem = Problem.of(PAPER_MACHINE.form, "bars")
    outcomes = [generate_columns(problem, WarmMaster(problem), Work(Budget(), ticks)) for ticks in (0, 500, 2000, 1e6)]
    values = [outcome.certificate.value for outcome in outcomes]
    assert values == sorted(values)
    assert values[0] < values[-1] == pytest.approx(72.9167, abs=1e-4)
    assert [outcome.converged for outcome in outcomes] == [False, False, False, True]


def test_an_interrupted_bound_says_so():
    budget = Budget()
    budget.interrupted = True
    bound = Relaxation(PAPER_MACHINE, "trim", budget).bound
    assert not bound.converged
    assert bound.lp == pytest.approx(407_160 / 5600)


def test_a_billion_pieces_lose_no_bar_to_rounding():
    assert relaxed(Job(10, {3: 999_999_999})).bound.bars == 333_333_333
    assert relaxed(Job(10, {3: 10**9})).bound.bars == 333_333_334
    assert relaxed(Job(10, {6: 10**9})).bound.lp == 10**9


def test_fine_numbers_are_exact():
    third = "4000.000000001"
    assert relaxed(Job(12000, {third: 6})).bound.bars == 3
    assert relaxed(Job(12000, {third: 2, "3999.999999999": 4})).bound.bars == 2


def test_cost_is_rounded_up_to_a_sum_of_prices():
    bound = relaxed(Job([Stock(100, cost=10), Stock(70, cost=8)], {10: 11})).bound
    assert (bound.lp, bound.cost) == (11, 16)


def test_reachable_sums_respect_the_store():
    problem = Problem.of(Job([Stock(9, 2, 7), Stock(8, 1, 5)], {1: 9}).form, "cost")
    assert [reachable(problem, floor) for floor in (0, 1, 6, 8, 13, 15, 20)] == [0, 5, 7, 12, 14, 19, UNLIMITED]


def test_free_stock_costs_nothing():
    bound = relaxed(Job(Stock(10, cost=0), {4: 5})).bound
    assert (bound.lp, bound.bars, bound.cost) == (0, 3, 0)


def test_a_piece_that_fits_no_stock_is_named():
    with pytest.raises(NoPlanError, match=r"'beam' \(length 99\) fits no stock.*100.*end trim of 2") as refusal:
        relaxed(Job(100, [Item(10), Item(99, label="beam")], end_trim=2))
    assert refusal.value.proven


def test_an_optional_piece_need_not_fit():
    assert relaxed(Job(100, [Item(10), Item(101, 0, max_quantity=2)])).bound.bars == 1


@pytest.mark.parametrize(
    ("stock", "missing"),
    [
        ([Stock(100, 2)], "3 more bars of 100"),
        ([Stock(100, 4), Stock(50)], "1 more bar of 100"),
        ([Stock(100, 0)], "5 more"),
    ],
)
def test_too_little_stock_says_how_much_is_missing(stock, missing):
    with pytest.raises(NoPlanError, match=f"too little stock.*{missing}") as refusal:
        relaxed(Job(stock, {60: 5}))
    assert refusal.value.proven


def test_equal_lengths_under_many_labels_have_the_same_bound():
    job = Job(5600, [Item(item.length, 1, str(n)) for item in PAPER_MACHINE.items for n in range(item.quantity)])
    bound = relaxed(job).bound
    assert bound.converged
    assert bound.lp == pytest.approx(relaxed(PAPER_MACHINE).bound.lp)


def test_grouped_lengths_give_a_valid_bound_above_that_of_length(monkeypatch):
    rng = random.Random(1)
    job = Job(1000, {length: rng.randint(1, 5) for length in rng.sample(range(300, 500), 60)})
    exact = relaxed(job).bound.lp
    monkeypatch.setattr(aggregation, "MOST_GROUPS", 15)
    monkeypatch.setattr("mocut.lp.relaxation.MOST_ROWS", 20)
    bound = relaxed(job).bound
    assert not bound.converged
    assert math.ceil(np.dot(job.form.sizes, job.form.demand) / 1000) < bound.lp <= exact


def test_a_raised_floor_reaches_the_bound():
    relaxation = relaxed(SINUANY, "trim")
    relaxation.raise_floor(48 * SINUANY.form.stock_lengths[0])
    relaxation.raise_floor(1)
    assert (relaxation.bound.bars, relaxation.bound.cost) == (48, 28800)
