"""Listing the patterns of a few pieces that fill a bar exactly."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from mocut.patterns.problem import Column, Problem
from mocut.patterns.validity import is_valid
from mocut.runtime.compiled import Ints, ints
from mocut.runtime.work import Work

_MOST_PATTERNS, _MOST_PREFIXES = 30_000, 2_000_000


class FullPatterns(NamedTuple):
    """`items` gives each piece's item. A row of `members` is a pattern's pieces, padded with the number of pieces."""

    items: Ints
    members: Ints

    def column(self, pattern: int) -> Column:
        """One pattern in terms of items."""
        row = self.members[pattern]
        return Column(0, tuple(sorted(Counter(self.items[row[row < len(self.items)]].tolist()).items())))


def full_patterns(problem: Problem, most: int, work: Work) -> FullPatterns | None:
    """Those of up to `most` pieces, on the one stock length. None if they are too many, or might break a rule."""
    if not is_valid(problem.rules, 0, most, most):
        return None
    items = np.repeat(np.arange(len(problem.sizes)), problem.demand)
    items = items[np.argsort(problem.sizes[items], kind="stable")]
    work.spend(20 * len(items))
    members = _filling(problem.sizes[items], int(problem.capacities[0]), most)
    return None if members is None else FullPatterns(items, members)


def _filling(sizes: Ints, capacity: int, most: int) -> Ints | None:
    """The sets of up to `most` of these rising sizes that fill a bar, padded with their number. None if too many."""
    prefixes, rooms = ints([[-1]]), ints([capacity])
    found: list[Ints] = []
    for length in range(1, most + 1):
        after = prefixes[:, -1] + 1
        exact = np.maximum(after, np.searchsorted(sizes, rooms)), np.searchsorted(sizes, rooms, "right")
        if np.maximum(exact[1] - exact[0], 0).sum() + sum(len(rows) for rows in found) > _MOST_PATTERNS:
            return None
        full, _ = _extended(prefixes, *exact)
        found.append(np.pad(full[:, 1:], ((0, 0), (0, most - length)), constant_values=len(sizes)))
        if length < most:
            stop = np.searchsorted(sizes, rooms // 2, "right")
            if np.maximum(stop - after, 0).sum() > _MOST_PREFIXES:
                return None
            prefixes, parents = _extended(prefixes, after, stop)
            rooms = rooms[parents] - sizes[prefixes[:, -1]]
    return ints(np.concatenate(found))


def _extended(prefixes: Ints, start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Each prefix with each piece from its start up to its stop, and which prefix that was."""
    counts = np.maximum(stop - start, 0)
    parents = np.repeat(np.arange(len(counts)), counts)
    pieces = np.arange(len(parents)) - (counts.cumsum() - counts - start)[parents]
    return np.column_stack([prefixes[parents], pieces]), parents
