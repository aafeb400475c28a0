"""Orders that fill whole bars exactly."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from mocut import Job, Plan
from mocut.lp.diving import Diver
from mocut.lp.perfect import perfect_packing
from mocut.lp.perfect.full_patterns import full_patterns
from mocut.patterns.problem import Problem
from mocut.runtime.budget import Budget
from mocut.runtime.work import Work


def planted(bars, first, second):
    """Different pieces that fill bars of 10,000, three to each. Two of them are drawn from these ranges."""
    rng, lengths = random.Random(bars), set()
    while len(lengths) < 3 * bars:
        pair = rng.randint(*first), rng.randint(*second)
        if len(bar := {*pair, 10_000 - sum(pair)} - lengths) == 3:
            lengths |= bar
    return Job(10_000, dict.fromkeys(sorted(lengths), 1))


TRIPLETS = planted(45, (3800, 4900), (2500, 3000))
LONG_PIECES = planted(45, (5100, 7500), (500, 2000))


def packed(job):
    problem, rng, work = Problem.of(job.form, "trim"), np.random.default_rng(1), Work(Budget(), 1e7)
    found = perfect_packing(Diver(problem, [], problem.dearest, rng), work, rng)
    return [Plan(job, runs).bars for runs in found], 1e7 - work.left


@pytest.mark.parametrize("job", [TRIPLETS, LONG_PIECES], ids=["triplets", "long pieces"])
def test_a_planted_packing_is_found(job):
    assert packed(job)[0] == [45]
    assert packed(replace(job, max_pieces=2))[0] == []


def test_an_order_with_waste_costs_no_work():
    assert packed(Job(10_001, TRIPLETS.items)) == ([], 0)


def test_every_full_pattern_is_listed_once():
    job = Job(20, {20: 1, 12: 1, 10: 2, 8: 1, 5: 4, 3: 1, 2: 2})
    problem = Problem.of(job.form, "trim")
    full = full_patterns(problem, 4, Work(Budget(), 1e6))
    sizes = problem.sizes[full.items]
    sets = (each for size in range(1, 5) for each in itertools.combinations(range(len(sizes)), size))
    listed = [tuple(row[row < len(sizes)]) for row in full.members]
    assert sorted(listed) == sorted(each for each in sets if sizes[list(each)].sum() == 20)
