"""The encoder and the operators, checked bar by bar against the job itself."""

from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jobs import PROBLEM_1, PROBLEM_2, tiny_job
from mocut import Item, Job, Plan, Search, Stock
from mocut.ga import grouping
from mocut.ga.encoder import Child, genes_of

OPERATORS = {
    "gcx": grouping.grouping_crossover,
    "ugcx": grouping.uniform_grouping_crossover,
    "mutation": lambda plan, _, rng: grouping.group_mutated(plan, grouping.mutation_size(3, rng), rng),
}


def sample(job, count, seed=1):
    return list(islice(grouping.first_plans(Search(job), np.random.default_rng(seed)), count))


def assert_meets(job, plan):
    made, used = Counter(), Counter()
    for stock, cuts in genes_of(plan):
        pieces = [item for item, count in cuts for _ in range(count)]
        needed = sum(job.items[item].length for item in pieces) + job.kerf * (len(pieces) - 1)
        assert needed <= job.stock[stock].length - job.end_trim
        assert 1 <= len(pieces) <= (job.max_pieces or len(pieces))
        made.update(pieces)
        used[stock] += 1
    for number, item in enumerate(job.items):
        assert item.quantity <= made[number] <= (item.max_quantity or item.quantity)
    for number, stock in enumerate(job.stock):
        assert stock.quantity is None or used[number] <= stock.quantity


@pytest.mark.parametrize("name", OPERATORS)
@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), several_stock=st.booleans(), ranges=st.booleans())
def test_operators_keep_demand_fit_the_bars_and_leave_parents_alone(name, seed, several_stock, ranges):
    job = tiny_job(seed, several_stock=several_stock, ranges=ranges, most_pieces=30)
    rng = np.random.default_rng(seed)
    first, second = sample(job, 2, seed)
    for _ in range(4):
        before = genes_of(first), genes_of(second)
        child = OPERATORS[name](first, second, rng)
        assert_meets(job, first)
        assert_meets(job, child)
        assert (genes_of(first), genes_of(second)) == before
        first, second = child, first


class FixedOrder:
    """Stands in for a generator, and shuffles the pieces into a given order."""

    def __init__(self, order):
        self.order = order

    def shuffle(self, ranks):
        ranks[:] = [ranks[place] for place in self.order]


@given(order=st.permutations(range(PROBLEM_1.pieces)))
def test_the_encoder_is_first_fit_over_the_shuffled_list(order):
    in_order = sorted(item.length for item in PROBLEM_1.items for _ in range(item.quantity))
    bars = []
    for length in (in_order[place] for place in order):
        if (bar := next((bar for bar in bars if sum(bar) + length <= 14), None)) is None:
            bars.append(bar := [])
        bar.append(length)
    genes = genes_of(Child(PROBLEM_1).completed(FixedOrder(order)))
    encoded = [[PROBLEM_1.items[item].length for item, count in cuts for _ in range(count)] for _, cuts in genes]
    assert encoded == [sorted(bar) for bar in bars]


def test_the_encoder_chooses_evenly_among_the_stock_that_holds_a_piece():
    job = Job([4, 10, 11, 12], {9: 900})
    used = Counter(stock for stock, _ in genes_of(sample(job, 1)[0]))
    assert used[0] == 0
    assert all(250 < used[stock] < 350 for stock in (1, 2, 3))


def pairs(job, *bars):
    return Plan(job, [(1, 0, [(item, 1) for item in bar]) for bar in bars])


EIGHT = Job(20, [Item(10, 1, label) for label in "abcdefgh"])


def test_gcx_inserts_a_segment_of_the_second_parent_at_a_point_of_the_first():
    first = pairs(EIGHT, (0, 1), (2, 3), (4, 5), (6, 7))
    second = pairs(EIGHT, (6, 7), (4, 5), (2, 3), (0, 1))
    ours, theirs = genes_of(first), genes_of(second)
    expected = {
        tuple(dict.fromkeys(ours[:point] + theirs[start:end] + ours[point:]))
        for point in range(5)
        for start in range(4)
        for end in range(start + 1, 5)
    }
    rng = np.random.default_rng(1)
    assert {tuple(genes_of(grouping.grouping_crossover(first, second, rng))) for _ in range(600)} == expected


def test_ugcx_offers_the_second_parents_gene_after_the_firsts_and_encodes_the_rest_last():
    first = pairs(EIGHT, (0, 1), (2, 3), (4, 5), (6, 7))
    second = pairs(EIGHT, (2, 4), (0, 3), (1, 6), (5, 7))
    rng = np.random.default_rng(1)
    children = Counter(grouping.uniform_grouping_crossover(first, second, rng) for _ in range(200))
    mixed = pairs(EIGHT, (0, 1), (2, 4), (6, 7), (3, 5))
    assert set(children) == {first, mixed}
    assert 70 < children[mixed] < 130


def test_mutation_rebuilds_bars_with_trim_first_and_inserts_them_anywhere():
    job = Job(20, [*(Item(10, 1, label) for label in "abcd"), Item(3), Item(4)])
    parent = pairs(job, (4,), (0, 1), (5,), (2, 3))
    rng = np.random.default_rng(1)
    assert {grouping.group_mutated(parent, 2, rng) for _ in range(60)} == {
        pairs(job, (4, 5), (0, 1), (2, 3)),
        pairs(job, (0, 1), (4, 5), (2, 3)),
        pairs(job, (0, 1), (2, 3), (4, 5)),
    }


def test_mutation_takes_exact_fits_when_too_few_bars_have_trim():
    parent = pairs(EIGHT, (0, 1), (2, 3), (4, 5), (6, 7))
    rng = np.random.default_rng(1)
    kept = {len(set(genes_of(parent)) & set(genes_of(grouping.group_mutated(parent, 2, rng)))) for _ in range(60)}
    assert kept == {2, 4}


def test_mutation_size_is_poisson_but_at_least_two():
    rng = np.random.default_rng(1)
    sizes = [grouping.mutation_size(3, rng) for _ in range(4000)]
    assert min(sizes) == 2 == grouping.mutation_size(None, rng)
    assert np.mean(sizes) == pytest.approx(3 + 5 * np.exp(-3), abs=0.08)


def test_a_store_too_tight_for_first_fit_still_gives_varied_plans():
    job = Job(Stock(100, 40), {51: 20, 27: 20, 26: 20, 22: 20, 24: 20, 50: 20})
    plans = sample(job, 20)
    assert len(set(plans)) > 5
    for plan in plans:
        assert_meets(job, plan)


def test_a_job_with_max_open_starts_with_a_plan_that_keeps_it():
    assert sample(replace(PROBLEM_2, max_open=1), 1)[0].open_items == 1
