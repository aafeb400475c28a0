import math
import random

import numpy as np
import pytest

from lp_oracle import every_pattern
from mocut import Job
from mocut.lp import Problem, Work
from mocut.patterns.pricing import CELLS, Pricer
from mocut.runtime.budget import Budget


def knapsack(seed):
    rng = random.Random(seed)
    fineness = rng.choice([1, 1, 10**6])
    sizes = rng.sample(range(5 * fineness, 40 * fineness), rng.randint(1, 5))
    stock = rng.sample(range(20 * fineness, 90 * fineness), rng.randint(1, 3))
    job = Job(stock, {size: rng.randint(1, 6) for size in sizes}, max_pieces=rng.choice([None, 1, 2, 3]))
    values = np.array([rng.choice([0, 1, 1, rng.uniform(0.5, 1.5)]) * size / fineness for size in sizes])
    form = job.form
    patterns = [every_pattern(form.sizes, form.demand, room, form.rules.max_pieces) for room in form.capacities]
    return Problem.of(form, "trim"), values, patterns


def pricer(problem, values, **options):
    return Pricer(problem, values, Work(Budget(), math.inf), **options)


def dense(column, items):
    return tuple(dict(column.cuts).get(item, 0) for item in range(items))


@pytest.mark.parametrize("cells", [CELLS, 1])
def test_the_best_pattern_is_found_with_any_size_of_table(cells):
    for seed in range(150):
        problem, values, patterns = knapsack(seed)
        best = [max((values @ pieces for pieces in each), default=0) for each in patterns]
        columns, ceilings, finished = pricer(problem, values, cells=cells).best(np.zeros(len(best)), 1e6)
        assert finished
        assert ceilings == pytest.approx(best)
        assert [column.stock for column in columns] == [stock for stock, worth in enumerate(best) if worth]
        for column in columns:
            assert dense(column, len(values)) in patterns[column.stock]
            assert values @ dense(column, len(values)) == pytest.approx(best[column.stock])


def test_a_search_cut_short_still_gives_upper_bounds():
    cut_short = 0
    for seed in range(150):
        problem, values, patterns = knapsack(seed)
        _, ceilings, finished = pricer(problem, values, cells=1).best(np.zeros(len(patterns)), 0.05)
        cut_short += not finished
        for ceiling, each in zip(ceilings, patterns, strict=True):
            assert all(values @ pieces <= ceiling * (1 + 1e-12) for pieces in each)
    assert cut_short > 50


def test_every_full_pattern_above_a_worth_is_listed():
    for seed in range(150):
        problem, values, patterns = knapsack(seed)
        beat = [-1.0, 15.5, 40.5][seed % 3]
        columns = pricer(problem, values, every_item=True).every(np.full(len(patterns), beat), 10_000, 1e6)
        more = np.eye(len(values), dtype=int)
        expected = [
            (stock, pieces)
            for stock, each in enumerate(patterns)
            for pieces in each
            if values @ pieces > beat and not any(tuple(pieces + one) in each for one in more)
        ]
        assert sorted((column.stock, dense(column, len(values))) for column in columns) == expected


def test_too_many_patterns_are_not_listed():
    problem = Problem.of(Job(100, dict.fromkeys(range(5, 25), 3)).form, "trim")
    assert pricer(problem, problem.sizes / 100).every(np.array([0.5]), 50, 1e6) is None


def test_many_knives_count_in_a_coarse_table():
    problem = Problem.of(Job(200, {3: 50, 5: 50, 8: 50}, max_pieces=37).form, "trim")
    values = np.array([4.0, 5.5, 7.0])
    best = max(values @ pieces for pieces in every_pattern((3, 5, 8), (50, 50, 50), 200, 37))
    assert pricer(problem, values).best(np.zeros(1), 1e6)[1] == pytest.approx([best])
