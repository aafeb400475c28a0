"""Where column generation starts: valuations that need no LP of their own, and bars of a single item."""

import numpy as np

from mocut.floors.marks import WHOLE, Allowance, MarkedColumn, MarkedCuts
from mocut.floors.valuation import Valuation, linear_valuation
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats


def plain_valuation(problem: Problem, cuts: MarkedCuts, duals: Floats) -> Valuation:
    """The duals of the plain LP, with free marks."""
    return linear_valuation(problem, cuts, duals[cuts.items], np.zeros(len(cuts.items)))


def lone_valuation(problem: Problem, cuts: MarkedCuts) -> Valuation:
    """A piece is worth its share of a bar of its item alone, and a mark brings its cut down to the worth of its length.

    With one item open, this is close to the optimum wherever quantities are large.
    """
    sizes, stock = problem.sizes[cuts.items], np.flatnonzero(problem.supply * problem.capacities.clip(max=1))
    fitting = np.minimum(problem.capacities[stock] // sizes[:, None], problem.rules.max_pieces)
    per_piece = np.where(fitting > 0, problem.weights[stock] / np.maximum(fitting, 1), np.inf).min(axis=1)
    per_length = (problem.weights[stock] / problem.capacities[stock]).min()
    per_piece[cuts.places[cuts.marks == WHOLE]] = 0.0
    per_mark = fitting.max(axis=1) * np.maximum(per_piece - per_length * sizes, 0)
    return linear_valuation(problem, cuts, per_piece, per_mark)


def lone_bars(
    problem: Problem, cuts: MarkedCuts, allowed: Allowance, usable: np.ndarray | bool = True
) -> list[MarkedColumn]:
    """For each item and number of marks, a longest bar with the most of that item alone."""
    stock = int(np.argmax(problem.capacities * (problem.supply > 0)))
    fitting = np.flatnonzero(usable & (np.take(allowed.taken, cuts.marks) <= allowed.slots))
    largest = dict(zip((3 * cuts.places + cuts.marks)[fitting].tolist(), fitting.tolist(), strict=True))
    return [MarkedColumn(stock, (cut,)) for cut in largest.values()]
