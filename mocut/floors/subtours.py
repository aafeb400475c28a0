"""Subtour elimination. A bar joins two items when one must finish on it for the other to start. Joins form no ring."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from mocut.floors.marks import END, MIDDLE, WHOLE, MarkedColumn, MarkedCuts

_VIOLATION = 0.01


class Subtour(NamedTuple):
    """In any plan, fewer bars than there are `places` join two of these items or hold one whole, `root` aside."""

    places: frozenset[int]
    root: int


def is_join(middles: Any, ends: Any, limit: int) -> Any:
    """Whether a bar with so many MIDDLE and END cuts joins two items. It takes numbers or arrays."""
    return (ends == 2) & (middles == limit - 1)


def broken_subtours(cuts: MarkedCuts, limit: int, used: Iterable[tuple[MarkedColumn, float]]) -> list[Subtour]:
    """Those that a solution breaks, among the sets that come of merging items along their strongest joins."""
    joins, whole = np.zeros((len(cuts.items),) * 2), np.zeros(len(cuts.items))
    places, marks = cuts.places.tolist(), cuts.marks.tolist()
    for column, bars in used:
        whole[[places[cut] for cut in column.cuts if marks[cut] == WHOLE]] += bars
        ends = [places[cut] for cut in column.cuts if marks[cut] == END]
        if is_join(sum(marks[cut] == MIDDLE for cut in column.cuts), len(ends), limit):
            joins[ends, ends[::-1]] += bars
    members, inside, broken = [[place] for place in range(len(whole))], whole.copy(), []
    while joins.any():
        one, other = divmod(int(joins.argmax()), len(whole))
        inside[one] += inside[other] + joins[one, other]
        members[one] += members[other]
        joins[one] += joins[other]
        joins[:, one] = joins[one]
        joins[one, one] = joins[other] = joins[:, other] = 0
        root = min(members[one], key=whole.__getitem__)
        if inside[one] - whole[root] > len(members[one]) - 1 + _VIOLATION:
            broken.append(Subtour(frozenset(members[one]), root))
    return broken
