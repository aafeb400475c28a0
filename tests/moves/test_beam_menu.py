"""The menu's ceilings prune the beam search, so none may be below what a bar can really gain."""

from itertools import product

import numba
import numpy as np
import pytest

from mocut.model.rules import PatternRules
from mocut.moves.beam.arrays import ANYTHING, WHOLES, BeamRules, Items, Shape, Store, workspace
from mocut.moves.beam.menu import draw_up, new_cuts
from mocut.runtime.compiled import ints

LONGEST, PENALTY = 40, 0.01


@numba.njit
def drawn_up(items, rules, menu):
    draw_up(items, rules, menu)


def random_items(rng, count=4):
    sizes, none = rng.integers(5, 25, count), np.zeros(count, np.int64)
    values = sizes / LONGEST * rng.uniform(0.7, 1.3, count)
    return Items(sizes, rng.integers(1, 5, count), none, none, none, rng.uniform(0, 0.1, count), values, values)


def menu_of(items, cell_bits):
    one = ints([1])
    rules = BeamRules(3, 9, PatternRules(), LONGEST, 0, 1, 1, cell_bits, PENALTY, 0.0, True)
    cuts, cells = new_cuts(items, LONGEST, rules.pattern.max_pieces), (LONGEST >> cell_bits) + 1
    menu = workspace(items, Store(one, one, one, np.ones(1)), one, cuts, cells, Shape(1, 1, 1, 1, 1, 1))[4]
    menu.dropped[:] = 0
    drawn_up(items, rules, menu)
    return menu


def fillings(items):
    """The load, the items left open and the gain of every way to put new items on a bar."""
    for pieces in map(np.array, product(*(range(demand + 1) for demand in items.demand))):
        whole, partial = pieces == items.demand, (pieces > 0) & (pieces < items.demand)
        gain = pieces @ items.values - items.tolls @ (2 * whole + partial) - PENALTY * partial.sum()
        if (load := pieces @ items.sizes) <= LONGEST:
            yield load, partial.sum(), gain


@pytest.mark.parametrize("cell_bits", [0, 2])
def test_no_filling_gains_more_than_the_ceiling(cell_bits):
    for seed in range(30):
        items = random_items(np.random.default_rng(seed))
        ceilings = menu_of(items, cell_bits).ceilings
        for load, left_open, gain in fillings(items):
            assert ceilings[min(WHOLES + left_open, ANYTHING) :, load >> cell_bits :].min() >= gain - 1e-9


def test_the_ceiling_for_whole_items_is_exact():
    for seed in range(30):
        items = random_items(np.random.default_rng(seed))
        best = max(gain for _, left_open, gain in fillings(items) if not left_open)
        assert menu_of(items, 0).ceilings[WHOLES, LONGEST] == pytest.approx(best)


def test_an_item_of_very_many_pieces_a_bar_keeps_its_least_and_greatest_count():
    none, unit = ints([0]), np.ones(1)
    cuts = new_cuts(Items(ints([1]), ints([10**6]), none, none, none, unit, unit, unit), 50_000, 10**9)
    assert len(cuts) < 5000
    assert (cuts["pieces"][0], cuts["pieces"][-1]) == (1, 50_000)
