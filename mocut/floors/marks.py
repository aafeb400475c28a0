"""Marked cuts: so many pieces of one item on one bar, with a mark if it starts there and one if it finishes there."""

from typing import NamedTuple

import numpy as np

from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Ints, ints

MIDDLE, END, WHOLE = range(3)  # the number of marks
_MOST_COUNTS, _MOST_COUNTS_IN_ALL = 128, 200_000


class MarkedCuts(NamedTuple):
    """Every marked cut of a problem. Those of `items[place]` are `first[place]` up to `first[place + 1]`.

    Items go longest first. Where an item has very many counts, one cut stands for a range of them: it takes the room
    of the lowest, `pieces`, and is credited with the highest, `made`. That keeps every bound valid.
    `marks_left` is per item, and is 2 unless some of its bars are fixed already.
    """

    items: Ints
    first: Ints
    marks_left: Ints
    places: Ints
    pieces: Ints
    made: Ints
    marks: Ints
    sizes: Ints


def fits_store(problem: Problem) -> bool:
    """Whether every item fits some bar in store, and so has a marked cut."""
    return problem.sizes[problem.demand > 0].max() <= problem.capacities[problem.supply > 0].max(initial=0)


def marked_cuts(problem: Problem, marks_left: Ints | None = None) -> MarkedCuts:
    """The cuts that fit the longest bar in store. An item's are in the order MIDDLE, END, WHOLE, and rising in each."""
    items = np.flatnonzero(problem.demand)
    items = items[np.argsort(-problem.sizes[items], kind="stable")]
    longest = int(problem.capacities[problem.supply > 0].max())
    left = np.full(len(items), 2) if marks_left is None else marks_left[items]
    rows, first = [], [0]
    for place, item in enumerate(items.tolist()):
        demand = int(problem.demand[item])
        fitting = min(longest // int(problem.sizes[item]), problem.rules.max_pieces)
        untouched = int(left[place] == 2)
        most = min(fitting, demand - untouched)
        stride = most // (min(_MOST_COUNTS, _MOST_COUNTS_IN_ALL // len(items)) + 1) + 1
        counts = [(max(1, made - stride + 1), made) for made in range(most, 0, -stride)][::-1]
        rows += [(place, *count, marks) for marks in (MIDDLE, END) for count in counts]
        rows += [(place, demand, demand, WHOLE)] * (demand <= fitting) * untouched
        first.append(len(rows))
    places, pieces, made, marks = ints(rows).reshape(-1, 4).T.copy()
    return MarkedCuts(items, ints(first), left, places, pieces, made, marks, pieces * problem.sizes[items][places])


class Allowance(NamedTuple):
    """A bar has `slots`, of which a cut takes the entry of `taken` for its number of marks."""

    slots: int
    taken: tuple[int, int, int]


def allowances(figure: str, limit: int) -> tuple[Allowance, Allowance]:
    """What a limit on "open_items" or "open_stacks" allows on any bar, and on the first or last bar of a plan."""
    if figure == "open_stacks":
        return Allowance(limit, (1, 1, 1)), Allowance(limit, (limit + 1, 1, 1))
    # A cut is open on as many sides of its bar as it lacks marks, and each of the two sides has room for `limit`.
    return Allowance(2 * limit, (2, 1, 0)), Allowance(limit, (limit + 1, 1, 0))


class MarkedColumn(NamedTuple):
    """A bar of some marked cuts. An `outer` one is the first or last of its plan."""

    stock: int
    cuts: tuple[int, ...]
    outer: bool = False
