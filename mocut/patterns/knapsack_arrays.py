"""The arguments of the knapsack kernels."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocut.model.rules import PatternRules
from mocut.runtime.compiled import Floats, Ints, ints

# One level of the depth-first search: the item and pieces being tried, and the bar before they were added.
LEVEL = np.dtype([(name, np.int64) for name in ("item", "pieces", "room", "taken")] + [("worth", np.float64)])


class Knapsack(NamedTuple):
    """Items, longest first, and a table of what they can be worth.

    `names` holds the items' numbers in the job, and `rates[i]` the best value per length from item `i` on.
    `table[i, layer, room]` is the most that those items are worth in a valid pattern. It counts room in `grain`s, and
    its layers count the pieces still allowed in `piece_grain`s, both rounded down. Where the layers also count the
    different items still allowed, each of those adds `distinct_stride` layers.
    """

    names: Ints
    sizes: Ints
    values: Floats
    limits: Ints
    rates: Floats
    table: Floats
    grain: int
    piece_grain: int
    distinct_stride: int
    rules: PatternRules


class Bars(NamedTuple):
    """Per stock length: its capacity, the bars left, and the worth that a pattern is measured against."""

    capacities: Ints
    supply: Ints
    prices: Floats


class Workspace(NamedTuple):
    """The search's `path`, an upper bound per stock, and the patterns found.

    Each pattern in `out` is its count, its stock, its number of cuts, and then the item and pieces of each cut.
    """

    path: NDArray[Any]
    ceilings: Floats
    out: Ints


class Turns(NamedTuple):
    """The `pieces` left of each item of the job, the item's place in the knapsack, and limits on the search."""

    pieces: Ints
    places: Ints
    gainful: bool
    nodes_each: int
    nodes: int


def samples() -> tuple[Knapsack, Bars, Workspace, Turns]:
    """Arguments of the types that the kernels take."""
    one, unit = ints([1]), np.ones(1)
    knapsack = Knapsack(one, one, unit, one, unit, np.ones((1, 1, 1)), 1, 1, 0, PatternRules())
    return knapsack, Bars(one, one, unit), Workspace(np.empty(1, LEVEL), unit, one), Turns(one, one, True, 1, 1)
