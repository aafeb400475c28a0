from itertools import pairwise

import pytest

import mocut
from fronts import priced_front
from jobs import tiny_job
from mocut import Job, Plan
from mocut.display.cut_list import cut_list
from mocut.plots.geometry import bar_blocks, timeline_of

PLANS = range(25)


def random_plan(seed):
    return mocut.solve(
        tiny_job(seed, several_stock=True, most_pieces=14), "nsga2", operators="paper", evaluations=2
    ).plans[-1]


def first_bar(plan):
    return [block[:3] for block in bar_blocks(plan.job, cut_list(plan).rows[0])]


def test_a_bar_is_end_trim_pieces_kerfs_and_offcut():
    assert first_bar(priced_front().plans[1]) == [
        ("end-trim", 0, 2),
        ("piece", 2, 40),
        ("kerf", 42, 2),
        ("offcut", 44, 14),
        ("end-trim", 58, 2),
    ]


def test_the_last_cut_runs_off_the_end():
    plan = Plan(Job(10, {4: 2}, kerf=1.5), [(1, 0, [(0, 2)])])
    assert first_bar(plan) == [("piece", 0, 4), ("kerf", 4, 1.5), ("piece", 5.5, 4), ("kerf", 9.5, 0.5)]


def test_an_exact_fit_in_decimals_leaves_no_sliver():
    plan = Plan(Job(1.1, {0.7: 1, 0.3: 1}, kerf=0.1), [(1, 0, [(0, 1), (1, 1)])])
    assert [kind for kind, _, _ in first_bar(plan)] == ["piece", "kerf", "piece"]


def test_narrow_pieces_are_one_block():
    plan = Plan(Job(1001, {1: 200, 300: 2}, kerf=1), [(1, 0, [(0, 200), (1, 2)])])
    pieces = [block for block in first_bar(plan) if block[0] == "piece"]
    assert pieces == [("piece", 0, 300), ("piece", 301, 300), ("piece", 602, 399)]


@pytest.mark.parametrize("seed", PLANS)
def test_blocks_tile_their_bar(seed):
    plan = random_plan(seed)
    for row in cut_list(plan).rows:
        found = bar_blocks(plan.job, row)
        assert sum(block.length for block in found) == pytest.approx(float(row.stock.length))
        assert all(left.start + left.length == pytest.approx(right.start) for left, right in pairwise(found))


@pytest.mark.parametrize("seed", PLANS)
def test_the_timeline_agrees_with_a_count_bar_by_bar(seed):
    plan = random_plan(seed)
    bars = [{item for item, _ in run.cuts} for run in plan.runs for _ in range(run.count)]
    line = timeline_of(plan)
    for item, stretches in line.stretches.items():
        drawn = [bar for first, last in stretches for bar in range(first, last + 1)]
        assert drawn == [number for number, items in enumerate(bars, 1) if item in items]
    counted = [len(set().union(*bars[:done]) & set().union(*bars[done:])) for done in range(1, len(bars) + 1)]
    assert [count for first, last, count in line.open_after for _ in range(first, last + 1)] == counted
    assert sum(len(stretches) - 1 for stretches in line.stretches.values()) == plan.interruptions
