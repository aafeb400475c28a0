"""Plans: their figures against a bar-by-bar oracle, and their faults."""

import copy
import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mocut import InputError, Item, Job, Plan, Run, Stock


def bar_by_bar(job, runs):
    """Every figure straight from its definition, sharing no code with the model."""
    bars = [(stock, dict(cuts)) for count, stock, cuts in runs for _ in range(count)]
    where = {item: [n for n, (_, cuts) in enumerate(bars) if item in cuts] for _, cuts in bars for item in cuts}
    stock = [job.stock[number] for number, _ in bars]
    made = [sum(job.items[item].length * n for item, n in cuts.items()) for _, cuts in bars]
    offcuts = [
        max(0, entry.length - job.end_trim - length - job.kerf * sum(cuts.values()))
        for entry, length, (_, cuts) in zip(stock, made, bars, strict=True)
    ]
    length = sum(entry.length for entry in stock)
    trim = length - sum(made)
    return {
        "bars": len(bars),
        "trim": trim,
        "open_items": max(sum(at[0] <= n < at[-1] for at in where.values()) for n in range(len(bars))),
        "last_trim": offcuts[-1],
        "cost": sum(entry.length if entry.cost is None else entry.cost for entry in stock),
        "trim_percent": 100 * Fraction(trim) / length,
        "scrap": trim - sum(offcut for offcut in offcuts if job.min_offcut and offcut >= job.min_offcut),
        "trim_bars": sum(offcut > 0 for offcut in offcuts),
        "patterns": sum(bar not in bars[:n] for n, bar in enumerate(bars)),
        "setups": 1 + sum(a != b for a, b in pairwise(bars)),
        "open_stacks": max(sum(at[0] <= n <= at[-1] for at in where.values()) for n in range(len(bars))),
        "interruptions": sum(b > a + 1 for at in where.values() for a, b in pairwise(at)),
        "surplus": sum(made) - sum(item.length * item.quantity for item in job.items),
        "misplaced": sum(
            pieces
            for n, (_, cuts) in enumerate(bars, 1)
            for item, pieces in cuts.items()
            if not (job.items[item].first_bar or 1) <= n <= (job.items[item].last_bar or n)
        ),
    }


@st.composite
def jobs_with_runs(draw):
    """Runs first, and then a job that they meet, with a stock length that its fullest bar only just fits."""
    quarters = st.integers(0, 8).map(lambda n: Fraction(n, 4))
    cuts = st.dictionaries(st.integers(0, 4), st.integers(1, 2), min_size=1, max_size=3)
    patterns = draw(st.lists(st.tuples(st.integers(0, 1), cuts), min_size=1, max_size=5))
    chosen = draw(st.lists(st.tuples(st.integers(1, 3), st.sampled_from(patterns)), min_size=1, max_size=8))
    runs = [(count, stock, list(cuts.items())) for count, (stock, cuts) in chosen]
    made = Counter()
    for count, _, pattern in runs:
        made.update({item: count * pieces for item, pieces in pattern})
    items = [
        Item(
            1 + draw(quarters),
            made[item],
            f"item {item}",
            max_quantity=made[item] + 1 if not made[item] or draw(st.booleans()) else None,
            first_bar=draw(st.none() | st.integers(1, 4)),
            last_bar=draw(st.none() | st.integers(4, 9)),
        )
        for item in range(5)
    ]
    kerf, end_trim = draw(quarters), draw(quarters)
    fullest = max(sum((items[item].length + kerf) * n for item, n in pattern) for _, _, pattern in runs)
    priced = draw(st.booleans())
    stock = [Stock(fullest - kerf + end_trim + more, cost=draw(quarters) if priced else None) for more in (0, 2)]
    min_offcut = draw(st.sampled_from([None, 1, Fraction(21, 10)]))
    return Job(stock, items, kerf=kerf, end_trim=end_trim, min_offcut=min_offcut), runs


@settings(max_examples=100)
@given(jobs_with_runs())
def test_every_figure_agrees_with_the_oracle(case):
    job, runs = case
    assert Plan(job, runs).figures() == bar_by_bar(job, runs)


JOB = Job([Stock(10), Stock(8, 1)], [Item(4, 3, "rail"), Item(2, 2, max_quantity=3)], max_pieces=3)
RUNS = [(1, 0, [(0, 2), (1, 1)]), (1, 1, [(0, 1), (1, 1)])]


@pytest.mark.parametrize(
    ("runs", "says"),
    [
        ([], "'rail' .*: 0 pieces cut, 3 ordered"),
        ([*RUNS, (1, 0, [(0, 1)])], "4 pieces cut, 3 ordered"),
        ([*RUNS, (2, 0, [(1, 1)])], "4 pieces cut, 2 to 3 ordered"),
        ([(1, 0, [(0, 3)]), (1, 0, [(1, 2)])], "^run 1 overfills its bar of 10 by 2$"),
        ([(1, 0, [(0, 2)]), (1, 0, [(0, 1), (1, 3)])], "^run 2 has 4 pieces on a bar, over max_pieces of 3$"),
        ([(1, 1, [(0, 2)]), (1, 1, [(0, 1), (1, 2)])], "^stock 8: 2 bars used, 1 in store$"),
        ([(12, 0, [(0, 3)])] * 12, "and 4 more faults"),
        ([(0, 0, [(0, 1)])], "count of 0"),
        ([(1, -1, [(0, 1)])], "uses stock -1"),
        ([(1, 0, [])], "cuts nothing"),
        ([(1, 0, [(2, 1)])], "cuts item 2"),
        ([(1, 0, [(0, 1), (0, 1)])], "item 0 twice"),
        ([(1, 0, [(0, 0)])], "cuts 0 pieces"),
        ([(1.5, 0, [(0, 1)])], "all whole numbers"),
        ([(1, 0)], "run 1 must be"),
        (None, "runs must be a list"),
    ],
)
def test_each_fault_is_named(runs, says):
    with pytest.raises(InputError, match=says):
        Plan(JOB, runs)


def test_a_plan_needs_a_job():
    with pytest.raises(InputError, match=r"expected a mocut\.Job"):
        Plan("job.json", RUNS)


def test_lengths_are_exact_and_the_last_cut_may_run_off_the_end():
    assert Plan(Job(0.3, {0.1: 1, 0.2: 1}), [(1, 0, [(0, 1), (1, 1)])]).trim == 0
    plan = Plan(Job(1010, {500: 2}, kerf=10), [(1, 0, [(0, 2)])])
    assert (plan.trim, plan.last_trim) == (10, 0)


def test_neighbours_with_one_pattern_merge():
    plan = Plan(Job(10, {4: 3, 2: 3}), [(1, 0, [(1, 1), (0, 1)]), (2, 0, [(0, 1), (1, 1)])])
    assert plan.runs == (Run(3, 0, ((0, 1), (1, 1))),)


def test_excess_adds_up_the_broken_limits():
    assert Plan(replace(JOB, max_open=2, max_patterns=2), RUNS).excess == 0
    assert Plan(replace(JOB, max_open=0, max_patterns=1), RUNS).excess == 3


def test_marks_make_a_copy_that_survives_pickling():
    plan = Plan(JOB, RUNS)
    marked = plan.marked(proven=True, extra={"fitness": 0.5})
    assert (plan.proven, dict(plan.extra)) == (False, {})
    for twin in (marked, copy.deepcopy(marked), pickle.loads(pickle.dumps(marked))):
        assert (twin, hash(twin), twin.proven, twin.fitness) == (plan, hash(plan), True, 0.5)


def test_an_unknown_figure_is_an_error():
    plan = Plan(JOB, RUNS)
    assert not hasattr(plan, "fitness")
    with pytest.raises(InputError, match="did you mean 'trim'"):
        plan.figure("trimm")
