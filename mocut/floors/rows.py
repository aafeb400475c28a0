"""The rows of the relaxation with marks, and the valuation that their duals stand for."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from mocut.floors.marks import END, MIDDLE, WHOLE, MarkedColumn, MarkedCuts
from mocut.floors.master import SparseColumns
from mocut.floors.splits import MOST_PIECES, SplitItems, cheapest_splits
from mocut.floors.subtours import Subtour, is_join
from mocut.floors.valuation import NO_PAIRS, Valuation
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats, ints

_MOST_SPLIT_DEMAND = 10**5
_SPLITS_PER_ROUND = 4


class SplitColumn(NamedTuple):
    """How many of each of its marked cuts the item at `place` takes."""

    place: int
    counts: tuple[int, ...]


class Tightening(NamedTuple):
    """What is added to the relaxation: up to so many rows for splits, so many outer bars, and these subtours.

    In a dive, `barred` lists the pairs of items that no bar may join.
    """

    split_rows: int = 0
    outer_bars: int = 0
    subtours: tuple[Subtour, ...] = ()
    limit: int = 1  # on open items, which decides what a join is
    barred: tuple[tuple[int, int], ...] = ()


class FloorRows:
    """Per item, at least its demand and at most its marks. Then the outer bars, the limited stock and the subtours.

    An item with splits has other rows: one that chooses a split, and one per marked cut, of which the bars must hold
    as many as that split has. Items of few pieces a bar gain most by that, and get theirs first.
    """

    def __init__(self, problem: Problem, cuts: MarkedCuts, tightening: Tightening) -> None:
        self.problem, self.cuts, self.tightening = problem, cuts, tightening
        self.outer_bars = tightening.outer_bars
        demand, items = problem.demand[cuts.items], len(cuts.items)
        most = np.bincount(cuts.places[cuts.marks == MIDDLE], minlength=items)
        chosen = np.flatnonzero((most > 0) & (most <= MOST_PIECES) & (demand <= _MOST_SPLIT_DEMAND))
        chosen = chosen[np.argsort(most[chosen], kind="stable")]
        self._split = chosen = chosen[np.cumsum(2 * most[chosen]) <= tightening.split_rows]
        self._split_items = SplitItems(cuts.first[chosen], demand[chosen], cuts.marks_left[chosen], most[chosen])
        self._linear = linear = ~np.isin(np.arange(items), chosen)
        self._by_split = by_split = ~linear[cuts.places]
        # Linear rows cannot count whole bars, so in a dive an item's last END cut takes what full bars leave of it.
        remainder = ((demand - 1) % np.maximum(most, 1) + 1)[cuts.places]
        left, free = cuts.marks_left[cuts.places], by_split | (cuts.pieces < cuts.made) | (cuts.made == remainder)
        self.usable = (cuts.marks != END) | (left == 2) | ((left == 1) & free)
        self.barred = np.zeros((items, items)) if tightening.barred else NO_PAIRS
        for pair in tightening.barred:
            self.barred[pair, pair[::-1]] = np.inf

        # Each cut has two entries, of which the second may be 0.
        self._mark_rows = items + np.cumsum(linear) - 1
        cut_rows = items + linear.sum() + np.cumsum(by_split) - 1
        self._rows = np.column_stack([np.where(by_split, cut_rows, cuts.places), self._mark_rows[cuts.places]])
        self._coefficients = np.column_stack([np.where(by_split, 1.0, cuts.made), -cuts.marks * ~by_split])
        self._outer_row = items + int(linear.sum() + by_split.sum())
        self._stock_rows = np.zeros(len(problem.supply), np.int64)
        self._stock_rows[problem.limited] = self._outer_row + 1 + np.arange(len(problem.limited))
        self._subtour_rows = self._outer_row + 1 + len(problem.limited) + np.arange(len(tightening.subtours))
        self._members = np.zeros((len(tightening.subtours), items))
        for members, subtour in zip(self._members, tightening.subtours, strict=True):
            members[list(subtour.places)] = 1
        self._rootless = self._members * (
            np.arange(items) != ints([each.root for each in tightening.subtours])[:, None]
        )

        of_items = np.where(linear, demand, 1), -cuts.marks_left[linear], np.zeros(by_split.sum())
        of_bars = [self.outer_bars], -problem.supply[problem.limited], -self._rootless.sum(axis=1)
        self.least = np.concatenate([*of_items, *of_bars]).astype(np.float64)

    def standing_columns(self) -> SparseColumns:
        """Dear columns that keep the master feasible, and free ones by which a cut stands in for one piece fewer."""
        cuts, rows = self.cuts, self._rows[:, 0]
        wanting = np.concatenate([np.flatnonzero(self._linear), rows[self._by_split], [self._outer_row]])
        larger = np.flatnonzero(self._by_split & (cuts.pieces > 1) & (cuts.marks != WHOLE))
        return SparseColumns(
            np.append(np.full(len(wanting), self.problem.penalty), np.zeros(len(larger))),
            np.append(np.arange(len(wanting)), len(wanting) + np.arange(len(larger)).repeat(2)),
            np.append(wanting, np.column_stack([rows[larger], rows[larger - 1]])),
            np.append(np.ones(len(wanting)), np.tile([-1.0, 1.0], len(larger))),
        )

    def bar_columns(self, bars: Sequence[MarkedColumn]) -> SparseColumns:
        stocks, numbers = ints([bar.stock for bar in bars]), np.arange(len(bars))
        held = np.fromiter(chain.from_iterable(bar.cuts for bar in bars), np.int64)
        holders = numbers.repeat([len(bar.cuts) for bar in bars])
        parts = [
            (holders.repeat(2), self._rows[held], self._coefficients[held]),
            (numbers, np.full(len(bars), self._outer_row), np.array([bar.outer for bar in bars], float)),
            (numbers, self._stock_rows[stocks], -np.sign(self._stock_rows[stocks])),
        ]
        if len(rows := self._subtour_rows):
            marked = np.zeros((3, len(bars), len(self._linear)))
            marked[self.cuts.marks[held], holders, self.cuts.places[held]] = 1
            joins = is_join(marked[MIDDLE].sum(axis=1), marked[END].sum(axis=1), self.tightening.limit)
            taken = (marked[END] @ self._members.T > 1) * joins[:, None] + marked[WHOLE] @ self._rootless.T
            parts.append((numbers.repeat(len(rows)), np.tile(rows, len(bars)), -taken))
        return _sparse(self.problem.weights[stocks], *parts)

    def split_columns(self, splits: Sequence[SplitColumn]) -> SparseColumns:
        places, numbers = ints([split.place for split in splits]), np.arange(len(splits))
        lengths = ints([len(split.counts) for split in splits])
        rows = (self._rows[self.cuts.first[places], 0] - np.cumsum(lengths) + lengths).repeat(lengths)
        counts = np.fromiter(chain.from_iterable(split.counts for split in splits), float)
        return _sparse(
            np.zeros(len(splits)),
            (numbers, places, np.ones(len(splits))),
            (numbers.repeat(lengths), rows + np.arange(len(rows)), -counts),
        )

    def valuation(self, duals: Floats) -> Valuation:
        """The duals as they stand. An item with splits may be worth less than they say: see `with_splits`."""
        items, charges, pairs = len(self._linear), duals[self._subtour_rows], NO_PAIRS
        worth = duals[:items] * self.least[:items] - duals[self._mark_rows] * self.cuts.marks_left * self._linear
        if len(charges):
            pairs = (self._members.T * charges) @ self._members
            np.fill_diagonal(pairs, charges @ self._rootless)
        return Valuation(
            cuts=(duals[self._rows] * self._coefficients).sum(axis=1),
            items=worth,
            surcharges=duals[self._stock_rows] * (self._stock_rows > 0),
            outer=duals[self._outer_row],
            pairs=pairs,
            rebate=charges @ self._rootless.sum(axis=1),
        )

    def with_splits(self, valuation: Valuation) -> tuple[Valuation, list[SplitColumn]]:
        """The valuation with each item at the worth of its cheapest split, and some cheap splits of each."""
        if not len(places := self._split):
            return valuation, []
        worths, counts = cheapest_splits(self._split_items, valuation.cuts)
        last, most = self.cuts.first[places + 1] - 1, self._split_items.most
        whole = np.where(self.cuts.marks[last] == WHOLE, valuation.cuts[last], np.inf)
        worth = valuation.items.copy()
        worth[places] = np.minimum(worths.min(axis=1), whole)
        # Only those that the duals undervalue can help the master.
        enough = np.maximum(valuation.items, worth)[places] + 1e-3
        cheap = np.argsort(worths, axis=1, kind="stable")[:, :_SPLITS_PER_ROUND]
        items, ranks = np.nonzero(np.take_along_axis(worths, cheap, axis=1) <= enough[:, None])
        found = zip(
            places[items].tolist(), counts[items, cheap[items, ranks]].tolist(), most[items].tolist(), strict=True
        )
        columns = [SplitColumn(place, tuple(row[: 2 * pieces])) for place, row, pieces in found]
        columns += [SplitColumn(int(places[i]), (*[0] * (2 * most[i]), 1)) for i in np.flatnonzero(whole <= enough)]
        return valuation._replace(items=worth), columns


def _sparse(costs: Floats, *parts: Iterable[np.ndarray]) -> SparseColumns:
    columns, rows, coefficients = (np.concatenate([np.ravel(x) for x in part]) for part in zip(*parts, strict=True))
    kept = np.flatnonzero(coefficients)
    kept = kept[np.argsort(columns[kept], kind="stable")]
    return SparseColumns(costs, columns[kept], rows[kept], coefficients[kept].astype(np.float64))
