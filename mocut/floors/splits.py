"""Splits: the ways in which one item's whole demand can be spread over bars, as marked cuts."""

from typing import NamedTuple

import numpy as np

from mocut.runtime.compiled import Floats, Ints, ints, kernel

MOST_PIECES = 20  # on one bar, of an item that has splits
_AMOUNTS = MOST_PIECES * (MOST_PIECES + 3) + 1


class SplitItems(NamedTuple):
    """Per item: its first marked cut, its demand, its END cuts still to make, and the most pieces in a cut."""

    first: Ints
    demand: Ints
    ends: Ints
    most: Ints


class Splits(NamedTuple):
    """Per item and size of its first END cut: the least worth of a split, and that split's counts of each cut."""

    worths: Floats
    counts: Ints


def cheapest_splits(items: SplitItems, values: Floats) -> Splits:
    """The splits into END and MIDDLE cuts that are worth least at these values of all marked cuts."""
    shape = (len(items.first), int(items.most.max()))
    splits = Splits(np.full(shape, np.inf), np.zeros((*shape, 2 * shape[1] + 1), np.int64))
    _fill_splits(items, values, splits, np.zeros(_AMOUNTS), np.zeros(_AMOUNTS, np.int64))
    return splits


def sample_arguments() -> tuple[object, ...]:
    one, unit = ints([1]), np.ones(1)
    return SplitItems(one, one, one, one), unit, Splits(np.ones((1, 1)), ints([[[1]]])), unit, one


@kernel(sample_arguments)
def _fill_splits(items: SplitItems, values: Floats, splits: Splits, least: Floats, last: Ints) -> None:
    """`least[n]` becomes the least worth of MIDDLE cuts of n pieces in all, and `last[n]` the size of one of them."""
    for item in range(len(items.first)):
        most, ends = items.most[item], items.ends[item]
        middle = items.first[item] - 1
        end, usual = middle + most, most
        for pieces in range(1, most):
            if values[middle + pieces] * usual < values[middle + usual] * pieces:
                usual = pieces
        # Of any `usual` other cuts, some add up to a multiple of `usual` pieces. So a cheapest split has fewer.
        bulk = max(0, (items.demand[item] - (2 + usual) * most) // usual)
        demand = items.demand[item] - bulk * usual
        for amount in range(1, demand + 1):
            least[amount] = np.inf
            for pieces in range(1, min(most, amount) + 1):
                if least[amount - pieces] + values[middle + pieces] < least[amount]:
                    least[amount], last[amount] = least[amount - pieces] + values[middle + pieces], pieces
        for one in range(1 if ends else 0, most + 1 if ends else 1):
            worth, other = np.inf, 0
            for pieces in range(1 if ends == 2 else 0, min(most, demand - one) + 1 if ends == 2 else 1):
                both = least[demand - one - pieces] + (values[end + pieces] if pieces else 0.0)
                if both < worth:
                    worth, other = both, pieces
            row = max(0, one - 1)
            splits.worths[item, row] = worth + (values[end + one] if one else 0.0) + bulk * values[middle + usual]
            splits.counts[item, row, most + one - 1] += one > 0
            splits.counts[item, row, most + other - 1] += other > 0
            splits.counts[item, row, usual - 1] += bulk
            amount = demand - one - other
            while amount:
                splits.counts[item, row, last[amount] - 1] += 1
                amount -= last[amount]
