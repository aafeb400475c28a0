import numpy as np
import pytest

from mocut import InputError, Search
from mocut.moves.move import MoveContext
from mocut.moves.reorder import MOVES, reordered
from mocut.runtime.budget import Budget
from orders import bars_of, random_plan

FIGURES = ["open_items", "open_stacks", "interruptions", "setups", "misplaced"]


@pytest.mark.parametrize("figure", FIGURES)
def test_reordering_keeps_the_bars_and_is_never_worse(figure):
    rng = np.random.default_rng(1)
    for seed in range(5):
        plan = random_plan(seed, items=20, bars=60)
        better = reordered(plan, figure, Budget(), rng)
        assert bars_of(better) == bars_of(plan)
        assert better.figure(figure) < plan.figure(figure) or figure == "setups"
        assert reordered(better, figure, Budget(), rng, effort=0.01).figure(figure) <= better.figure(figure)


@pytest.mark.parametrize("figure", FIGURES)
def test_keep_last_ends_on_the_longest_offcut(figure):
    plan = random_plan(2, items=20, bars=60)
    better = reordered(plan, figure, Budget(), np.random.default_rng(1), keep_last=True)
    assert plan.last_trim < better.last_trim == max(map(plan.offcut, plan.runs))


def test_a_figure_that_order_cannot_change_is_refused():
    with pytest.raises(InputError, match="trim"):
        reordered(random_plan(1), "trim", Budget(), np.random.default_rng(1))


@pytest.mark.parametrize(
    ("objectives", "max_open", "suited"),
    [
        ("trim,patterns", None, []),
        ("trim,patterns", 3, ["reorder"]),
        (None, None, ["reorder"]),
        ("open_items,setups", None, ["reorder"]),
        ("misplaced,setups", None, ["reorder", "weighted_order"]),
        ("interruptions,last_trim", 3, ["reorder", "weighted_order"]),
    ],
)
def test_the_moves_that_suit_a_search_change_only_the_order(objectives, max_open, suited):
    plan = random_plan(3, items=12, bars=30, max_open=max_open)
    search = Search(plan.job, objectives)
    context = MoveContext(plan.job, search.objectives, search.relaxation, search.budget)
    moves = [move for move in MOVES if move.suits(plan.job, search.objectives)]
    assert [move.name for move in moves] == suited
    for move in moves:
        children, again = ([move.make(plan, plan, context, np.random.default_rng(n)) for n in range(3)] for _ in "ab")
        assert any(children)
        assert children == again
        assert all(bars_of(child) == bars_of(plan) for brood in children for child in brood)
