from dataclasses import replace

import numpy as np
import pytest

import mocut
from brute_force import every_outcome
from jobs import PAPER_MACHINE, tiny_job
from mocut.lp import least_material
from mocut.moves import rebuild, recut, window
from mocut.moves.move import MoveContext
from mocut.moves.subproblem import OpenLimits, Subproblem, first_values, material_rank

MOVES = [rebuild.construct, rebuild.rebuild_tail, rebuild.splice, rebuild.end_on_shortest]


def start(job, limits, seed=1):
    search, rng = mocut.Search(job), np.random.default_rng(seed)
    context = MoveContext(job, search.objectives, search.relaxation, search.budget)
    first = next(least_material(search.relaxation, search.budget, rng))
    return first, context, Subproblem.without_tolls(limits, first_values(search.relaxation, rng)), rng


def constructed(job, limits, tries):
    first, context, subproblem, rng = start(job, limits)
    plans = [rebuild.construct(first, first, context, subproblem, rng) for _ in range(tries)]
    return min(filter(None, plans), key=lambda plan: material_rank(plan, context.objectives), default=None)


@pytest.mark.parametrize(
    "limits", [OpenLimits(0), OpenLimits(1), OpenLimits(2), OpenLimits(open_stacks=1), OpenLimits(1, 2)]
)
@pytest.mark.parametrize("seed", range(12))
def test_construction_is_optimal_on_tiny_jobs(seed, limits):
    job = tiny_job(seed, several_stock=seed % 3 == 0, most_pieces=5 if seed % 3 == 0 else 6)
    within = [
        each["cost"]
        for each in every_outcome(job)
        if each["open_items"] <= limits.open_items and each["open_stacks"] <= limits.open_stacks
    ]
    plan = constructed(job, limits, tries=3)
    assert (plan and plan.cost) == min(within, default=None)


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("limit", [1, 2, 4])
def test_children_keep_within_the_limit(move, limit):
    stock = [mocut.Stock(5600), mocut.Stock(4000, quantity=5), mocut.Stock(6100, quantity=3)]
    first, context, subproblem, rng = start(
        replace(PAPER_MACHINE, stock=stock, kerf=3, max_pieces=3), OpenLimits(limit)
    )
    parent, mate = (rebuild.construct(first, first, context, subproblem, rng) for _ in range(2))
    children = list(filter(None, (move(parent, mate, context, subproblem, rng) for _ in range(3))))
    assert children
    assert max(child.open_items for child in children) <= limit


def test_only_a_whole_construction_teaches_the_subproblem():
    first, context, subproblem, rng = start(PAPER_MACHINE, OpenLimits(3))
    before = subproblem.values.copy()
    parent = rebuild.construct(first, first, context, subproblem, rng)
    learnt = subproblem.values.copy()
    rebuild.end_on_shortest(parent, parent, context, subproblem, rng)
    assert (before != learnt).any()
    assert (subproblem.values == learnt).all()


def test_a_tail_is_rebuilt_within_the_limit_after_the_head_of_a_plan_that_breaks_it():
    first, context, subproblem, rng = start(PAPER_MACHINE, OpenLimits(2))
    assert first.open_items > 2
    children = [rebuild.rebuild_tail(first, first, context, subproblem, rng) for _ in range(10)]
    assert {child.open_items <= 2 for child in children} == {True}


def test_shuffled_blocks_keep_the_bars_the_limit_and_the_last_bar():
    job = mocut.Job(10, {5: 3, 4: 3, 3: 4, 7: 2, 9: 1, 2: 1})
    chains = [(1, {0: 2}), (1, {0: 1, 1: 1}), (1, {1: 2}), (1, {2: 3}), (1, {2: 1, 3: 1}), (1, {3: 1})]
    plan = mocut.Plan(job, [(bars, 0, list(cuts.items())) for bars, cuts in [*chains, (1, {4: 1}), (1, {5: 1})]])
    _, context, subproblem, rng = start(job, OpenLimits(1))
    made = [item.quantity for item in job.items]
    orders = [rebuild._shuffled(plan.runs, made, context, subproblem, rng) for _ in range(20)]
    assert any(order != list(plan.runs) for order in orders)
    for order in orders:
        assert sorted(order) == sorted(plan.runs)
        assert order[-1] == plan.runs[-1]
        assert mocut.Plan(job, order).open_items <= 1


def test_a_dive_in_windows_leaves_fewer_items_open_than_a_plain_one_with_the_same_bars():
    first, context, _, rng = start(mocut.generate(items=25, longest=0.45, mean_quantity=30), OpenLimits())
    children = [child for _ in range(4) for child in window.dive_narrower(first, first, context, rng).plans]
    assert min(child.open_items for child in children if child.bars <= first.bars) < first.open_items


def test_last_bar_can_hold_the_shortest_piece_alone():
    first, context, subproblem, rng = start(PAPER_MACHINE, OpenLimits(2))
    assert rebuild.end_on_shortest(first, first, context, subproblem, rng).last_trim == 5600 - 1380


def test_quantities_in_the_millions_take_few_runs():
    job = mocut.Job(5600, [(item.length, item.quantity * 10**6) for item in PAPER_MACHINE.items])
    plan = constructed(job, OpenLimits(3), tries=2)
    assert plan.open_items <= 3
    assert len(plan.runs) < 200
    assert plan.bars < 1.05 * 72.9167e6


def test_many_items_are_built_in_batches_under_the_same_limit(monkeypatch):
    monkeypatch.setattr(recut, "_MOST_ITEMS", 120)
    job = mocut.generate(items=300, longest=0.4, mean_quantity=2, stock=100_000)
    plan = constructed(job, OpenLimits(2), tries=1)
    assert plan.open_items <= 2
    assert plan.trim_percent < 2
