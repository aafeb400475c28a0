"""Pricing for the relaxation with marks: the kernel, set up for one allowance."""

import numpy as np

from mocut.floors.marks import END, WHOLE, Allowance, MarkedCuts
from mocut.floors.pricing_kernel import CUT, NODE, Found, MarkedKnapsack, Wanted, best_marked_patterns
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats, ints
from mocut.runtime.work import Work

_CELLS = 4_000_000
_CELLS_PER_ITEM = 40_000
_MOST_STEPS = 60_000_000
_MOST_KNIFE_LAYERS = 12
_USES = 2
_CELLS_PER_TICK = 2500
_NODES_PER_TICK = 150


class MarkedPricer:
    """Finds the patterns within an allowance that are worth most, given a value for each marked cut."""

    def __init__(self, problem: Problem, cuts: MarkedCuts, allowance: Allowance) -> None:
        self._rooms = np.where(problem.supply > 0, problem.capacities, 0)
        longest, items = int(self._rooms.max()), len(cuts.items)
        records = np.zeros(len(cuts.sizes), CUT)
        records["place"], records["size"], records["pieces"] = cuts.places, cuts.sizes, cuts.pieces
        records["slots"] = ints(allowance.taken)[cuts.marks]
        records["is_end"] = cuts.marks == END
        self._whole = np.flatnonzero(cuts.marks == WHOLE)

        sizes = problem.sizes[cuts.items]
        most_pieces = longest // int(sizes[-1])
        knives = min(problem.rules.max_pieces, most_pieces)
        knife_grain = -(-knives // _MOST_KNIFE_LAYERS) if knives < most_pieces else knives + 1
        shape = (items + 1, allowance.slots + 1, knives // knife_grain + 1)
        layers = shape[1] * shape[2]
        width = min(_CELLS_PER_ITEM, _CELLS // shape[0], _MOST_STEPS // len(records)) // layers
        grain = int(np.gcd.reduce(sizes))
        grain *= longest // grain // max(16, width) + 1
        self._shape = (*shape, longest // grain + 1)
        depth = min(knives, int(np.searchsorted(np.cumsum(sizes[::-1]), longest, "right")))
        arrays = records, cuts.first, np.zeros(0), np.zeros(depth, NODE), np.zeros(0)
        self._knapsack = MarkedKnapsack(*arrays, problem.rules, grain, knife_grain, allowance.slots, knives, 0.0)

    def best(
        self, values: Floats, pairs: Floats, beats: Floats, work: Work
    ) -> tuple[list[tuple[int, tuple[int, ...]]], Floats]:
        """Patterns worth more than their stock's `beats`, as (stock, cuts), and what none of each stock exceeds.

        `pairs` is empty, or the charge for a bar that joins two items, with that for a WHOLE cut on its diagonal.
        """
        knapsack, stocks, items = self._knapsack, len(beats), self._shape[0] - 1
        cuts = knapsack.cuts
        cuts["value"] = values
        if len(pairs):
            cuts["value"][self._whole] -= pairs.diagonal()[cuts["place"][self._whole]]
        table = np.empty(self._shape)
        table[-1] = 0.0
        knapsack = knapsack._replace(table=table, pairs=pairs, rate=max(0.0, float((values / cuts["size"]).max())))
        nodes = 300_000 // min(stocks, 20) + 20 * len(cuts)
        wanted = Wanted(self._rooms, beats, np.full(items, _USES), nodes, 300 + 3 * min(len(cuts), 2000))
        rows = stocks + items
        found = Found(np.empty(rows, np.int64), np.empty((rows, len(knapsack.path) + 1), np.int64), np.empty(stocks))
        count, used = best_marked_patterns(knapsack, wanted, found)
        layers = np.maximum(0, knapsack.slots + 1 - cuts["slots"][values > 0]).sum() + 3 * items * self._shape[1]
        work.spend(60 + 3 * count + layers * table[0, 0].size / _CELLS_PER_TICK + used / _NODES_PER_TICK)
        listed = zip(found.stocks[:count].tolist(), found.cuts[:count].tolist(), strict=True)
        return [(stock, tuple(row[: row.index(-1)])) for stock, row in listed], found.ceilings
