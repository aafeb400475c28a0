"""Driving the search for few open items or stacks: its arrays, and ever lower limits."""

from collections.abc import Sequence

import numpy as np

from mocut.model.figures import Run
from mocut.runtime.compiled import Ints, ints
from mocut.sequencing.incidence import incidence
from mocut.sequencing.open_kernel import (
    BY_ITEM,
    BY_OPEN_ITEM,
    BY_PATTERN,
    FOUND,
    GAVE_UP,
    NONE_EXISTS,
    OrderGoal,
    empty_tree,
    order_within,
)
from mocut.sequencing.open_steps import empty_order

_MOST_NODES = 2_000_000
# From this much work per item squared, half goes to a search that could end in a proof.
_THOROUGH = 400


class OpenSearch:
    """Orders runs of distinct patterns for open items, or for open `stacks`, ending with one of `lasts` if any.

    Both figures read the same backwards, so the kernel fixes the first run and its order is turned round.
    """

    def __init__(self, runs: Sequence[Run], stacks: bool, lasts: Sequence[int], rng: np.random.Generator) -> None:
        slow = [stacks or run.count > 1 for run in runs]
        rows = _items_that_count(runs, slow)
        self._idle = [index for index, row in enumerate(rows) if not row]
        self._idle_last = [index for index in lasts if not rows[index]][:1]
        self._firsts = ints([] if self._idle_last else lasts)
        self._links = incidence(rows)
        self._size = len(self._links.user_starts) - 1
        self._slow, self._marks = ints(slow), rng.integers(2**63, size=2 * self._size)
        self._floor = max((len(row) for row, counts in zip(rows, slow, strict=True) if counts), default=0)
        self._exact_stepping = BY_ITEM if all(slow) else BY_PATTERN

    def below(self, peak: int, work: int, halt: Ints) -> tuple[list[int] | None, bool]:
        """The best order found with a lower peak, if any, and whether no order is lower still."""
        best, stepping = None, BY_OPEN_ITEM
        reserve = work // 2 if work > _THOROUGH * self._size**2 else 0
        while peak > self._floor:
            if work <= 0:
                return best, False
            allowed = work - reserve if stepping == BY_OPEN_ITEM else work
            outcome, found, order, done = self._within(peak - 1, stepping, allowed, halt)
            work -= done
            if outcome == FOUND:
                best, peak = list(dict.fromkeys(self._idle_last + order + self._idle))[::-1], found
            elif outcome == NONE_EXISTS and stepping == self._exact_stepping:
                break
            elif outcome == GAVE_UP and (stepping != BY_OPEN_ITEM or not reserve):
                return best, False
            else:
                stepping += 1
        return best, True

    def _within(self, limit: int, stepping: int, work: int, halt: Ints) -> tuple[int, int, list[int], int]:
        order = empty_order(self._links, self._slow, self._marks)
        goal = OrderGoal(self._firsts, limit, stepping, work, bool(self._slow.all()))
        outcome, peak = order_within(order, goal, empty_tree(order, min(max(0, work) // 20, _MOST_NODES)), halt)
        return outcome, peak, order.cut[: len(order.cut) - len(self._idle)].tolist(), int(order.totals["work"])


def _items_that_count(runs: Sequence[Run], slow: Sequence[bool]) -> list[list[int]]:
    """The items of each run, less those that one bar both starts and finishes."""
    bars: dict[int, int] = {}
    for run, counts in zip(runs, slow, strict=True):
        for item, _ in run.cuts:
            bars[item] = bars.get(item, 0) + 1 + counts
    return [[item for item, _ in run.cuts if bars[item] > 1] for run in runs]
