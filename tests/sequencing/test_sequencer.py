import itertools
import random

import numpy as np
import pytest

from brute_force import true_order_front
from mocut import Item, Job, Plan
from mocut.runtime.budget import Budget
from mocut.sequencing.sequencer import Sequencer, offcuts
from orders import bars_of, plan_of, random_plan, shuffled_chain


def sequencer(effort=1, last_trim=0):
    return Sequencer(Budget(), np.random.default_rng(1), effort, last_trim)


def least_peak(plan, figure):
    """By dynamic programming over the sets of single bars that are cut."""
    bars = [{item for item, _ in cuts} for count, _, cuts in plan.runs for _ in range(count)]
    touched = [set()]
    for bar in bars:
        touched += [items | bar for items in touched]
    best = [0] * len(touched)
    for done in range(1, len(best)):
        left_open = touched[done] & touched[-1 - done]
        best[done] = min(
            max(best[done ^ 1 << last], len(left_open | bars[last] if figure == "open_stacks" else left_open))
            for last in range(len(bars))
            if done >> last & 1
        )
    return best[-1]


@pytest.mark.parametrize("figure", ["open_items", "open_stacks", "interruptions", "setups", "misplaced"])
def test_each_figure_reaches_its_least_for_every_last_offcut(figure):
    for seed in range(20):
        plan = random_plan(seed)
        for least, last_trim in true_order_front(plan, [figure, "last_trim"]):
            found, proven = sequencer(4, int(last_trim / plan.job.form.step)).best(plan, figure)
            assert (found.figure(figure), found.last_trim) == (least, last_trim)
            assert bars_of(found) == bars_of(plan)
            assert proven == (figure != "interruptions" or least == 0)


@pytest.mark.parametrize("figure", ["open_items", "open_stacks"])
def test_proven_peaks_agree_with_a_search_over_all_subsets(figure):
    for seed in range(60):
        plan = random_plan(seed, items=8 + seed % 10, bars=11, counts=(1, 1, 1, 1, 2))
        found, proven = sequencer(10).best(plan, figure)
        assert proven
        assert found.figure(figure) == least_peak(plan, figure)


def test_a_single_bar_leaves_less_open_than_a_longer_run():
    single, double = (plan_of([(count, {0: 1, 1: 1, 2: 1}), (1, {3: 1}), (1, {0: 1})]) for count in (1, 2))
    assert sequencer().best(single, "open_items").plan.open_items == 1
    assert sequencer().best(double, "open_items").plan.open_items == 3


def test_a_search_that_is_cut_short_claims_nothing():
    plan, budget = random_plan(1, items=40, bars=80), Budget()
    assert not sequencer(0.01).best(plan, "open_items").proven
    budget.halt[0] = 1
    found, proven = Sequencer(budget, np.random.default_rng(1), 1000).best(plan, "open_items")
    assert not proven
    assert found.open_items <= plan.open_items


@pytest.mark.parametrize("links", [50, 150, 2000])
def test_one_pass_finds_the_order_of_a_long_chain(links):
    plan = shuffled_chain(links, seed=1)
    assert plan.open_items > 20
    assert sequencer().best(plan, "open_items").plan.open_items == 1
    assert sequencer(10).best(plan, "interruptions").plan.interruptions <= 2


def test_a_long_run_is_split_around_a_rush_order():
    job = Job(10, [Item(9, 10**6), Item(8, 5, first_bar=400_000, last_bar=400_004)])
    found, proven = sequencer().best(Plan(job, [(10**6, 0, [(0, 1)]), (5, 0, [(1, 1)])]), "misplaced")
    assert proven
    assert [run.count for run in found.runs] == [399_999, 5, 600_001]


def test_too_many_places_for_the_lp_are_still_improved():
    plan = random_plan(1, items=150, bars=400)
    found, proven = sequencer().best(plan, "misplaced")
    assert not proven
    assert found.misplaced < 0.8 * plan.misplaced
    assert bars_of(found) == bars_of(plan)


def test_annealing_finds_the_least_weighted_sum_within_the_limits():
    for seed in range(25):
        plan, rng = random_plan(seed, bars=5), random.Random(seed)
        bars = [run._replace(count=1) for run in plan.runs for _ in range(run.count)]
        last_trim = rng.choice(offcuts(plan.job.form, plan.runs))
        orders = [Plan(plan.job, order) for order in set(itertools.permutations(bars))]
        orders = [order for order in orders if order.tally.last_trim >= last_trim]
        most_open, most_stacks = min((order.open_items, order.open_stacks) for order in orders)
        weights = {"interruptions": 0.5, "setups": 0.25, "misplaced": 1}
        found = sequencer(10, last_trim).weighted(plan, {"open_items": most_open, "open_stacks": most_stacks}, weights)
        allowed = [order for order in orders if (order.open_items, order.open_stacks) == (most_open, most_stacks)]
        assert found == min([found, *allowed], key=lambda order: sum(w * order.figure(n) for n, w in weights.items()))
        assert found in allowed
