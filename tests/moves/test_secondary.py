"""The moves for objectives beyond the default three."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brute_force import NAMES, points, true_front
from jobs import PAPER_MACHINE, PROBLEM_1, PROBLEM_2, tiny_job
from mocut import Item, Job, Objective, Plan, Search, Stock
from mocut.moves.move import MoveContext
from mocut.moves.secondary import MOVES

BY_NAME = {move.name: move for move in MOVES}
FIRST_RUN = Objective("first_run", lambda plan: plan.runs[0].count, maximise=True)


def start(job, objectives, effort=1.0):
    search = Search(job, objectives)
    context = MoveContext(job, search.objectives, search.relaxation, search.budget, effort)
    return search, context, Plan(job, search.relaxation.first_runs)


def front_by(names, job, objectives, turns, effort=1.0, until=lambda plans: False):
    """The front that these moves alone make of a greedy plan."""
    search, context, first = start(job, objectives, effort)
    search.offer(first)
    rng = np.random.default_rng(1)
    for turn in range(turns):
        if until(search.archive.plans):
            break
        plans = search.archive.plans or [search.archive.closest]
        parent, mate = (plans[place] for place in rng.integers(len(plans), size=2))
        for child in BY_NAME[names[turn % len(names)]].make(parent, mate, context, rng):
            search.offer(child)
    return search.archive.plans


def reaches(names, job, objectives, point, turns=5000, effort=1.0):
    """The search ends on reaching the point, so many turns cost nothing and leave luck no say."""

    def reached(plans):
        return point in points(plans, objectives)

    return reached(front_by(names, job, objectives, turns, effort, reached))


def shop_job(seed):
    """Too large for brute force, with long runs and every rule of the saw at random."""
    rng = random.Random(seed)
    items = []
    for length in rng.sample(range(5, 70), rng.randint(1, 9)):
        quantity, first = rng.randint(1, rng.choice([4, 60, 10**6])), rng.choice([None, rng.randint(1, 30)])
        most = rng.choice([None, None, quantity + 3])
        least = 0 if most and items and rng.random() < 0.3 else quantity
        items.append(Item(length, least, max_quantity=most, first_bar=first, last_bar=first and first + 10))
    priced = rng.random() < 0.5
    stock = [(100, None), *((rng.randint(4, 130), rng.choice([None, 0, 1, 9])) for _ in range(rng.randint(0, 3)))]
    return Job(
        [Stock(length, count, rng.randint(0, 9) if priced else None) for length, count in stock],
        items,
        kerf=rng.choice([0, 0.3, 2]),
        end_trim=rng.choice([0, 5]),
        min_offcut=rng.choice([None, 20, 500]),
        max_pieces=rng.choice([None, 1, 3]),
        max_open=rng.choice([None, None, 0, 2]),
        max_patterns=rng.choice([None, None, 1, 5]),
    )


@pytest.mark.parametrize("move", MOVES, ids=BY_NAME)
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6), objectives=st.lists(st.sampled_from(NAMES), min_size=1, max_size=4, unique=True))
def test_moves_give_the_same_valid_plans_each_time_and_leave_parents_alone(move, seed, objectives):
    job = shop_job(seed)
    _, context, parent = start(job, [*objectives, FIRST_RUN], effort=4.0 if move.name == "epsilon_lp" else 0.3)
    runs, duals = parent.runs, context.relaxation.duals.copy()
    children, again = (move.make(parent, parent, context, np.random.default_rng(seed)) for _ in range(2))
    assert children == again
    assert all(Plan(job, child.runs).tally == child.tally for child in children)
    assert parent.runs == runs and np.array_equal(context.relaxation.duals, duals)


@pytest.mark.parametrize("figure", [name for name in NAMES if name != "trim"])
def test_each_figure_against_trim_agrees_with_brute_force(figure):
    for seed in range(8):
        job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 4 == 2, places=True, most_pieces=5)
        objectives = ["trim", figure]
        truth = true_front(job, objectives)
        found = front_by(["anneal"], job, objectives, 9000, 0.03, lambda plans: points(plans, objectives) == truth)  # noqa: B023
        assert points(found, objectives) == truth, seed


@pytest.mark.parametrize("move", ["anneal", "long_runs", "long_runs_within"])
def test_a_hidden_plan_of_three_patterns_is_found(move):
    # 17 × (50, 30, 20), 11 × (45, 35, 20) and 6 × (40, 30, 30) waste nothing, and two patterns cannot hold six items.
    job = Job(100, {50: 17, 45: 11, 40: 6, 35: 11, 30: 29, 20: 28})
    assert reaches([move], job, "bars,patterns", (34, 3))


def test_few_patterns_are_bought_with_more_bars():
    # Prime demands leave one pattern no choice but a piece of each on every bar.
    job = Job(100, {10: 13, 11: 13, 12: 13})
    plans = front_by(["anneal", "long_runs"], job, "bars,patterns", 60)
    assert points(plans, "bars,patterns") == {(5, 2), (13, 1)}


def test_a_limit_on_patterns_is_reached_from_beyond_it():
    job = replace(PAPER_MACHINE, max_patterns=7)
    assert start(job, "trim")[2].excess
    plans = front_by(["anneal"], job, "trim", 2000, until=bool)
    assert [plan.patterns <= 7 for plan in plans] == [True]


@pytest.mark.parametrize("move", ["anneal", "epsilon_lp"])
@pytest.mark.parametrize(
    ("job", "objectives", "point"),
    [
        (PROBLEM_2, "bars,trim_bars", (19, 1)),  # 19 bars leave a trim of 11, so one of them has some
        (replace(PROBLEM_2, min_offcut=11), "bars,scrap", (19, 0)),
        (Job(101, {49.5: 20, 39: 30, 29.5: 60}, kerf=1), "bars,trim_bars", (40, 0)),
        (Job([Stock(100), Stock(30)], {30: 30}), "trim,bars", (50, 20)),
        (Job(100, [Item(45, 20), Item(35, 10), Item(10, 0, max_quantity=30)]), "trim,bars", (0, 15)),
        (Job(100, [Item(50, 40, first_bar=21), Item(30, 40), Item(20, 60, last_bar=30)]), "bars,misplaced", (44, 0)),
    ],
    ids=["trim_bars", "scrap", "kerf", "two_lengths", "ranges", "places"],
)
def test_figures_that_add_up_reach_their_optimum(move, job, objectives, point):
    # One point in the middle of a long front is hit by many short tries, not by long ones.
    assert reaches([move], job, objectives, point, effort=0.5 if len(job.stock) > 1 else 4.0)


@pytest.mark.parametrize(("job", "bars"), [(PROBLEM_1, 9), (PROBLEM_2, 19), (PAPER_MACHINE, 74)])
def test_patterns_are_built_so_that_no_item_is_interrupted(job, bars):
    # A beam this wide takes about three of the turns. A tenth of it takes anything from 20 to 170.
    assert reaches(["contiguous"], job, "bars,interruptions", (bars, 0), effort=40.0)


def test_a_function_of_the_users_is_climbed():
    job = Job(100, {50: 12, 30: 12, 20: 12})
    # At 12 bars nothing is wasted, and the longest first run is the whole plan.
    plans = front_by(["hill_climb"], job, ["bars", FIRST_RUN], 3000, until=lambda plans: plans[0].first_run == 12)
    assert (plans[0].bars, plans[0].first_run) == (12, 12)


@pytest.fixture(scope="module")
def huge():
    job = Job(10**6, [Item(200_000 + 17 * n, 10**5, last_bar=n + 1) for n in range(10_000)], min_offcut=10**5)
    search = Search(job, ["trim", "patterns", "interruptions", "misplaced", FIRST_RUN])
    search.budget.interrupted = True  # for a quick bound
    context = MoveContext(job, search.objectives, search.relaxation, Search(job).budget, 4.0)
    return context, Plan(job, [(10**5 // 2, 0, [(item, 2)]) for item in range(10_000)])


@pytest.mark.parametrize("move", MOVES, ids=BY_NAME)
def test_only_a_part_of_a_huge_plan_is_touched(move, huge):
    context, parent = huge
    for child in move.make(parent, parent, context, np.random.default_rng(1)):
        assert len(set(parent.runs) - set(child.runs)) <= 600


@pytest.mark.parametrize("move", MOVES, ids=BY_NAME)
def test_a_spent_budget_stops_a_move_of_any_effort(move):
    _, context, parent = start(PAPER_MACHINE, ["trim", "patterns", "scrap", FIRST_RUN], effort=1e9)
    context.budget.interrupted, context.budget.halt[0] = True, 1
    assert len(move.make(parent, parent, context, np.random.default_rng(1))) <= 2


@pytest.mark.parametrize(
    ("job", "objectives", "names"),
    [
        (PROBLEM_1, None, set()),
        (PROBLEM_1, "trim,setups", {"anneal", "long_runs", "long_runs_within"}),
        (replace(PROBLEM_1, max_patterns=5), None, {"anneal", "long_runs", "long_runs_within"}),
        (PROBLEM_1, "trim,trim_bars", {"anneal", "epsilon_lp"}),
        (PROBLEM_1, "trim,interruptions", {"anneal", "contiguous"}),
        (Job(10, [Item(3, 1, max_quantity=2)]), None, {"anneal", "epsilon_lp"}),
        (Job([10, 7], {3: 5}), "trim,bars", {"anneal", "epsilon_lp"}),
        (PROBLEM_1, ["trim", FIRST_RUN], {"anneal", "hill_climb"}),
    ],
)
def test_a_search_gets_only_the_moves_that_it_needs(job, objectives, names):
    assert {move.name for move in MOVES if move.suits(job, Search(job, objectives).objectives)} == names
