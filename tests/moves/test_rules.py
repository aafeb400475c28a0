"""The moves under the rules of a machine. A Plan that breaks a rule on patterns raises as it is made."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import mocut
from jobs import PAPER_MACHINE
from mocut import Item, Job, Plan, Search, Stock
from mocut.exact import Prover
from mocut.moves.catalogue import MOVES
from mocut.moves.move import MoveContext


def planted(seed):
    """A random plan, of a job whose rules are as tight as that plan allows."""
    rng = random.Random(seed)
    lengths, stock, kerf = rng.sample(range(8, 45), 7), [100, 90], rng.choice([0, 1])
    runs, made = [], Counter()
    while len(runs) < 8:
        cuts = Counter(rng.choices(rng.sample(range(7), 3), k=rng.randint(2, 5)))
        kind, count = rng.randrange(2), rng.randint(1, 9)
        if 0 <= stock[kind] - sum((lengths[item] + kerf) * n for item, n in cuts.items()) <= 6:
            runs.append((count, kind, cuts.items()))
            made.update({item: count * n for item, n in cuts.items()})
    items = [
        Item(length, made[n], max_quantity=made[n] + rng.choice([0, 0, 4]) or 1) for n, length in enumerate(lengths)
    ]
    rules = {"max_scrap": 6, "max_distinct": 3, "max_pieces": 5, "min_offcut": rng.choice([None, 50])}
    return Plan(Job([Stock(length) for length in stock], items, kerf=kerf, **rules), runs)


@pytest.mark.parametrize(
    ("name", "figure"),
    [("anneal", "patterns"), ("anneal", "trim_bars"), ("contiguous", "interruptions"), ("epsilon_lp", "trim_bars")],
)
def test_a_move_improves_plans_within_the_rules_on_patterns(name, figure):
    improved = 0
    for seed in range(6):
        parent, rng = planted(seed), np.random.default_rng(seed)
        search = Search(parent.job, ["trim", figure])
        context = MoveContext(
            parent.job, search.objectives, search.relaxation, search.budget, 4.0 if "lp" in name else 0.3
        )
        children = (child for _ in range(20) for child in MOVES[name].apply(parent, parent, context, rng).plans)
        improved += any(child.figure(figure) < parent.figure(figure) for child in children)
    assert improved >= 4


@pytest.mark.parametrize("objectives", ["trim", "trim,open_items", "trim,interruptions"])
def test_the_search_alone_keeps_max_stacks(objectives, monkeypatch):
    monkeypatch.setattr(Prover, "prove", lambda *_: False)
    result = mocut.solve(replace(PAPER_MACHINE, max_stacks=3), objectives=objectives, evaluations=25)
    assert max(plan.open_stacks for plan in result.plans) == 3
    assert result.plans[0].bars <= 80


def test_sequencing_keeps_max_stacks_at_the_cost_of_its_objective():
    # The wished order has three stacks in work on its second bar, and another order has only two.
    items = [Item(1, 2, last_bar=3), Item(2, 2), Item(3, 1, first_bar=2, last_bar=2), Item(4, 1, last_bar=1)]
    runs = [(1, 0, [(0, 1), (3, 1)]), (1, 0, [(1, 1), (2, 1)]), (1, 0, [(0, 1), (1, 1)])]
    free, limited = (mocut.sequence(Plan(Job(10, items, max_stacks=most), runs), "misplaced") for most in (None, 2))
    assert [(plan.misplaced, plan.open_stacks) for plan in (*free.plans, *limited.plans)] == [(0, 3), (1, 2)]
