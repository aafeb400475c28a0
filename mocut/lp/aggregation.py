"""A problem of many items made small, by treating items of equal or nearly equal length as one."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from mocut.lp.bounds import Certificate
from mocut.model.figures import Run
from mocut.model.rules import UNLIMITED, PatternRules
from mocut.patterns.problem import Problem

MOST_GROUPS = 400


class Aggregation:
    """At most MOST_GROUPS groups. Bounds on `shorter` hold for the problem, and plans for `longer` fit it.

    When the aggregation is `exact`, only equal lengths were merged, and the two are the same. Rules that merging
    would break are left out of both. They then do not `keep_rules`, and serve only for a bound.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._items = items = np.flatnonzero(problem.demand)
        sizes, place = np.unique(problem.sizes[items], return_inverse=True)
        self.exact = len(sizes) <= MOST_GROUPS
        starts = np.arange(len(sizes)) if self.exact else _starts(sizes)
        self._group = np.searchsorted(starts, place, side="right") - 1
        demand = np.zeros(len(starts), np.int64)
        np.add.at(demand, self._group, problem.demand[items])
        self.keeps_rules = problem.rules.max_distinct == UNLIMITED and (
            not problem.banded or (self.exact and problem.spare is None)
        )
        if not self.keeps_rules:
            self.exact, problem = False, replace(problem, rules=PatternRules(problem.rules.max_pieces), spare=None)
        self.shorter = replace(problem, sizes=sizes[starts], demand=demand)
        self.longer = replace(problem, sizes=sizes[np.append(starts[1:], len(sizes)) - 1], demand=demand)
        self.helps = len(starts) < 0.7 * len(items)

    def certificate(self, grouped: Certificate) -> Certificate:
        """A certificate of `shorter`, for the problem's own items."""
        duals = np.zeros(len(self._problem.sizes))
        duals[self._items] = grouped.duals[self._group]
        return grouped._replace(duals=duals)

    def runs(self, grouped: Iterable[Run]) -> list[Run]:
        """Runs that meet `longer` exactly, with each group's pieces dealt out to its items one after another."""
        left = self._problem.demand.tolist()
        members: list[deque[int]] = [deque() for _ in self.longer.sizes]
        for item, group in zip(self._items.tolist(), self._group.tolist(), strict=True):
            members[group].append(item)
        runs = []
        for count, stock, cuts in grouped:
            while count:
                own = [cut for group, pieces in cuts for cut in _dealt(members[group], pieces, left)]
                bars = min(count, *(left[item] // pieces for item, pieces in own))
                for item, pieces in own:
                    left[item] -= bars * pieces
                runs.append(Run(bars, stock, tuple(sorted(own))))
                count -= bars
        return runs


def _starts(sizes: np.ndarray) -> np.ndarray:
    """Where each group begins among sorted lengths, for the least spread within a group that few enough allow."""

    def starts(spread: int) -> list[int]:
        following = np.searchsorted(sizes, sizes + spread, side="right").tolist()
        found = [0]
        while following[found[-1]] < len(sizes) and len(found) <= MOST_GROUPS:
            found.append(following[found[-1]])
        return found

    return np.array(starts(bisect_left(range(sizes[-1]), True, key=lambda spread: len(starts(spread)) <= MOST_GROUPS)))


def _dealt(members: deque[int], pieces: int, left: list[int]) -> Iterator[tuple[int, int]]:
    while not left[members[0]]:
        members.popleft()
    for item in members:
        if not pieces:
            return
        taken = min(pieces, left[item])
        yield item, taken
        pieces -= taken
