"""A point of the dual of the relaxation with marks, in terms that do not depend on the master's rows."""

from typing import NamedTuple

import numpy as np

from mocut.floors.marks import MarkedCuts
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats

NO_PAIRS = np.zeros((0, 0))


class Valuation(NamedTuple):
    """A value for each marked cut, and what each item's cuts are worth at least however it is split.

    An outer bar gains `outer`. Bars are charged `pairs` as in `MarkedPricer.best`, which comes to at most `rebate` in
    any plan. `surcharges` are on one bar of each limited stock.
    """

    cuts: Floats
    items: Floats
    surcharges: Floats
    outer: float = 0.0
    pairs: Floats = NO_PAIRS
    rebate: float = 0.0

    def scaled(self, factor: float) -> "Valuation":
        return Valuation(*(factor * part for part in self))  # type: ignore[arg-type]

    def mixed(self, other: "Valuation", share: float) -> "Valuation":
        """With `share` of the other. Items keep a valid worth, as each split's worth is linear in the values."""
        other = other if len(other.pairs) else other._replace(pairs=0 * self.pairs)
        return Valuation(*(a + share * (b - a) for a, b in zip(self, other, strict=True)))  # type: ignore[operator]


def linear_valuation(problem: Problem, cuts: MarkedCuts, per_piece: Floats, per_mark: Floats) -> Valuation:
    """Pieces have a value and marks a price, both 0 or more and given for `cuts.items`."""
    values = per_piece[cuts.places] * cuts.made - per_mark[cuts.places] * cuts.marks
    worth = per_piece * problem.demand[cuts.items] - per_mark * cuts.marks_left
    return Valuation(values, worth, np.zeros(len(problem.supply)))
