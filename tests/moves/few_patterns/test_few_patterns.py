"""The moves for few patterns. A `Plan` checks itself, so every child here keeps the job's rules."""

import random
from dataclasses import replace

import numpy as np
import pytest

from brute_force import points, true_front
from jobs import PAPER_MACHINE, tiny_job
from mocut import Item, Job, Plan, Search, Stock
from mocut.lp import least_material
from mocut.moves.few_patterns import MOVES
from mocut.moves.move import MoveContext
from mocut.moves.parents import Parents

BY_NAME = {move.name: move for move in MOVES}


def reaches(name, job, objectives, wanted, effort=0.2, turns=400):
    """Whether one move alone gets from a plan of least material to these points, or better ones."""
    search, rng, move = Search(job, objectives), np.random.default_rng(1), BY_NAME[name]
    context = MoveContext(job, search.objectives, search.relaxation, search.budget, effort)
    newest = list(least_material(search.relaxation, search.budget, rng))[-1:]
    for _ in range(turns):
        for plan in newest:
            search.offer(plan)
        found = points(search.archive.plans, objectives)
        if all(any(all(np.less_equal(own, point)) for own in found) for point in wanted):
            return True
        parents = Parents([*newest, *filter(None, [search.archive.closest])], search, rng)
        newest = move.apply(*move.parents(parents, None), context, rng).plans or newest
    return False


def hidden(counts, capacities, pieces, seed):
    """The quantities made by runs of these counts, each of which fills its bar with so many pieces."""
    rng, quantities = random.Random(seed), {}
    for count, capacity in zip(counts, capacities, strict=True):
        lengths = [rng.randint(capacity // (pieces + 1), capacity // pieces) for _ in range(pieces - 1)]
        for length in (*lengths, capacity - sum(lengths)):
            quantities[length] = quantities.get(length, 0) + count
    return quantities


@pytest.mark.parametrize("name", ["counts_first", "sparse_beam"])
@pytest.mark.parametrize("rules", [{}, {"max_scrap": 0}, {"max_distinct": 3, "max_pieces": 3}])
def test_a_hidden_plan_is_found(name, rules):
    job = Job(100, hidden([17, 11, 6, 4], [100] * 4, 3, seed=2), **rules)
    assert reaches(name, job, "bars,patterns", [(38, 4)])


@pytest.mark.parametrize("name", ["counts_first", "sparse_beam"])
def test_a_hidden_plan_on_limited_stock_with_a_kerf_is_found(name):
    quantities = hidden([14, 9, 5], [122, 102, 82], 3, seed=1)
    stock = [Stock(120, None, 12), Stock(100, 9, 9), Stock(80, 5, 7)]
    job = Job(stock, {length - 2: pieces for length, pieces in quantities.items()}, kerf=2)
    assert reaches(name, job, "cost,patterns", [(14 * 12 + 9 * 9 + 5 * 7, 3)])


def test_counts_first_finds_the_fronts_of_tiny_jobs():
    for seed in range(12):
        job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3, most_pieces=5)
        if sum(job.form.max_demand) <= 6:
            assert reaches("counts_first", job, "cost,patterns", true_front(job, "cost,patterns"), effort=0.02), seed


def test_the_paper_machine_gets_its_known_least_of_ten_patterns():
    assert reaches("sparse_beam", PAPER_MACHINE, "bars,patterns", [(73, 10)], effort=1)


def test_a_limit_on_patterns_is_reached_from_far_beyond_it():
    job = replace(PAPER_MACHINE, max_patterns=5).with_surplus("any")
    assert reaches("counts_first", job, "patterns", [(5,)])


def test_large_quantities_are_cut_in_batches():
    quantities = hidden([170_000, 110_000], [100, 100], 3, seed=2)
    job = Job(100, [Item(length, pieces - 700, max_quantity=pieces + 5000) for length, pieces in quantities.items()])
    assert reaches("counts_first", job, "bars,patterns", [(281_000, 2)], effort=1)


@pytest.mark.parametrize("move", MOVES, ids=BY_NAME)
def test_a_spent_budget_stops_a_move_of_any_effort(move):
    search = Search(PAPER_MACHINE, "bars,patterns")
    parent = Plan(PAPER_MACHINE, search.relaxation.first_runs)
    search.budget.end()
    context = MoveContext(PAPER_MACHINE, search.objectives, search.relaxation, search.budget, 1e6)
    assert not move.apply(parent, parent.marked(), context, np.random.default_rng(1)).plans
