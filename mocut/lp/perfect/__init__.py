"""Perfect packings: orders whose pieces fill whole bars exactly, so that only patterns without waste can appear.

The LP is of little help there, since all those patterns look alike to it. These are heuristics, and prove nothing.
"""

from collections.abc import Iterator

import numpy as np

from mocut.lp.diving import Diver
from mocut.lp.perfect.long_pieces import around_long_pieces
from mocut.model.figures import Run
from mocut.patterns.problem import Problem
from mocut.runtime.work import Work

_FEW_ITEMS = 100  # the exact finish settles smaller orders
_MOST_PIECES = 5000
_MOST_PIECES_PER_ITEM = 1.5
_SHARE = 0.6


def perfect_packing(diver: Diver, work: Work, rng: np.random.Generator) -> Iterator[list[Run]]:
    """Runs without any waste, if the order is of many different pieces that might allow that, and any are found."""
    problem = diver.problem
    if diver.finished or not (bars := _perfect_bars(problem)) or bars * int(problem.prices[0]) < diver.floor:
        return
    work = work.part(_SHARE * work.left)
    if 2 * problem.demand[2 * problem.sizes > problem.capacities[0]].sum() >= bars:
        runs = around_long_pieces(problem, bars, work, rng)
    else:
        from mocut.lp.perfect.exact_cover import exact_cover  # its kernel is of use to no other order

        runs = exact_cover(problem, bars, work, rng)
    if runs:
        yield from diver.offer(runs)


def _perfect_bars(problem: Problem) -> int:
    """The bars that the pieces would fill exactly, or 0 if this is no such order."""
    pieces = int(problem.demand.sum())
    if len(problem.capacities) > 1 or problem.items_left < _FEW_ITEMS:
        return 0
    if pieces > min(_MOST_PIECES, _MOST_PIECES_PER_ITEM * problem.items_left):
        return 0
    bars, left = divmod(int(problem.sizes @ problem.demand), int(problem.capacities[0]))
    return 0 if left or bars > problem.supply[0] else bars
