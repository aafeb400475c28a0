"""The lower bounds on patterns, against enumeration."""

import itertools
import json
import random
from dataclasses import replace

import numpy as np
import pytest

import mocut
from brute_force import every_bar, points, true_front
from jobs import PAPER_MACHINE, tiny_job
from mocut import Item, Job, Plan, Search
from mocut.bundling import new_search
from mocut.display.summary import bound_text
from mocut.exact import Prover
from mocut.lp.fewest_patterns import fewest_patterns
from mocut.model.form import UNLIMITED
from mocut.moves.catalogue import MOVES
from mocut.moves.few_patterns.floors import fewest_bars
from mocut.moves.move import MoveContext
from mocut.moves.parents import Parents
from mocut.runtime.compiled import ints

# The pieces come to 17.5 bars. One pattern has room for a second piece of just one item, so it is cut 25 times.
THREE_STEPS = Job(100, {23: 33, 21: 25, 17: 19, 11: 13}).with_surplus("any")


def random_job(seed):
    rng = random.Random(seed)
    spare = rng.choice([0, 0, 1, 7])
    quantities = {length: rng.randint(1, 6) for length in rng.sample(range(3, 12), rng.randint(2, 3))}
    return Job(
        rng.randint(13, 20),
        [Item(length, quantity, max_quantity=quantity + spare) for length, quantity in quantities.items()],
        kerf=rng.choice([0, 0, 1]),
        max_pieces=rng.choice([None, None, 3]),
        max_distinct=rng.choice([None, None, 2]),
    )


def least_bars_by_patterns(job, most_patterns):
    """For 1, 2, … patterns, by adding every run to every production so far. UNLIMITED where there is no plan."""
    least = [item.quantity for item in job.items]
    most = [item.max_quantity or item.quantity for item in job.items]
    runs = [(count, pieces) for _, pieces in every_bar(job) for count in range(1, max(least) + 1)]
    reached = {(0,) * len(least): 0}
    for _ in range(most_patterns):
        for (made, bars), (count, pieces) in itertools.product(list(reached.items()), runs):
            total = [before + count * more for before, more in zip(made, pieces, strict=True)]
            if all(map(int.__le__, total, most)):
                # A piece beyond the quantity can be left off later runs, so it need not be counted.
                key = tuple(map(min, total, least)) if min(map(int.__sub__, most, least)) >= 7 else tuple(total)
                reached[key] = min(reached.get(key, UNLIMITED), bars + count)
        yield min((bars for made, bars in reached.items() if all(map(int.__ge__, made, least))), default=UNLIMITED)


def refuted(job, patterns, most=UNLIMITED, ticks=10**9):
    return fewest_bars(job.form, patterns, 1, most, ticks, ints([0])).bars


@pytest.mark.parametrize("seed", range(20))
def test_the_floor_is_the_true_least_on_one_stock(seed):
    job = random_job(seed)
    for patterns, bars in enumerate(least_bars_by_patterns(job, 3), 1):
        assert refuted(job, patterns, bars - 1) == bars
        assert refuted(job, patterns, bars) <= bars
        assert all(refuted(job, patterns, bars + 2, ticks) <= bars for ticks in (0, 5000, 20_000, 10**9))


def test_no_plan_of_a_tiny_job_is_below_the_bounds():
    for seed in range(16):
        job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3, most_pieces=5)
        job = replace(job, max_scrap=random.Random(seed).choice([None, 8]))
        if sum(job.form.max_demand) <= 6 and (front := true_front(job, "bars,patterns")):
            search = Search(job, "bars,patterns")
            assert fewest_patterns(search.relaxation.problem, search.budget) <= min(k for _, k in front), seed
            assert all(refuted(job, patterns, bars) <= bars for bars, patterns in front), seed


def test_the_lp_sees_more_than_the_lengths():
    # No bar holds three of these, though their lengths come to under three bars.
    search = Search(Job(100, dict.fromkeys(range(34, 41), 5)), "patterns")
    assert fewest_patterns(search.relaxation.problem, search.budget) == 4


def settled(job):
    """The result of the move `pattern_floor` alone, run until the prover is content with the bound."""
    search, rng = new_search(job, "bars,patterns"), np.random.default_rng(1)
    search.relaxation.bound = replace(search.relaxation.bound, patterns=1)
    search.offer(Plan(search.job, search.relaxation.first_runs))
    prover, move = Prover(search), MOVES["pattern_floor"]
    context = MoveContext(search.job, search.objectives, search.relaxation, search.budget)
    for _ in range(200):
        if prover.prove(1e-9):
            return search.result("hybrid", "proven")
        offspring = move.apply(*move.parents(Parents(search.archive.plans, search, rng), None), context, rng)
        for plan in offspring.plans:
            search.offer(plan)
        if offspring.record_proof:
            offspring.record_proof(search)
    raise AssertionError("the front was not proven")


@pytest.fixture(scope="module")
def proven():
    return settled(THREE_STEPS)


def test_a_front_that_meets_its_floors_is_proven(proven):
    assert all(plan.proven for plan in proven.plans)
    assert points(proven.plans, "bars,patterns") == {(25, 1), (19, 2), (18, 3)}
    assert [proven.bound.floor(patterns=most).bars for most in (1, 2, 3)] == [25, 19, 18]
    assert "A plan of up to 18 bars has at least 3 patterns." in bound_text(proven, proven.plans[0])


def test_the_floors_are_saved_and_checked(proven, tmp_path):
    path = tmp_path / "result.json"
    mocut.write_result(proven, path)
    assert mocut.read_result(path).bound == proven.bound
    data = json.loads(path.read_text())
    data["bound"]["by_patterns"][0]["bars"] += 1
    path.write_text(json.dumps(data))
    with pytest.raises(mocut.InputError, match="bound is false"):
        mocut.read_result(path)


def test_floors_count_bars_and_not_bundles():
    items = [replace(item, quantity=2 * item.quantity, max_quantity=None) for item in THREE_STEPS.items]
    result = settled(Job(100, items, bundle=2).with_surplus("any"))
    assert [result.bound.floor(patterns=most).bars for most in (1, 2, 3)] == [50, 38, 36]


def test_a_limit_below_the_bound_is_proven_impossible():
    with pytest.raises(mocut.NoPlanError, match="no plan exists"):
        mocut.solve(replace(PAPER_MACHINE, max_patterns=4), objectives="trim")


def test_other_searches_carry_no_bound_on_patterns():
    assert mocut.solve(THREE_STEPS, objectives="bars").bound.patterns is None
