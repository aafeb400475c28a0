"""Finding valuable patterns: the knapsack kernels, set up for a problem and a value for each item."""

import numpy as np

from mocut.model.figures import Run
from mocut.patterns.knapsack import HEADER, best_patterns, cut_in_turn, tabulate
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.work import Work

CELLS = 250_000
MOST_CELLS = 16_000_000
_LEAST_WIDTH = 16
_MOST_LAYERS = 12
_CELLS_PER_TICK = 1500
_NODES_PER_TICK = 60
_SET_UP_TICKS = 80


class Pricer:
    """The patterns of a problem, when one piece of each item is worth its entry in `values`.

    The table has at most about `cells` cells, however fine the lengths are. Items of no value are left out,
    unless `every_item` is set.
    """

    def __init__(
        self, problem: Problem, values: Floats, work: Work, cells: int = CELLS, every_item: bool = False
    ) -> None:
        self._problem, self._work = problem, work
        self._capacities = np.where(problem.supply > 0, problem.capacities, 0)
        longest = int(self._capacities.max())
        limits = np.minimum(np.minimum(problem.demand, longest // problem.sizes), problem.max_pieces)
        names = np.flatnonzero(limits if every_item else limits * (values > 0))
        names = names[np.argsort(-problem.sizes[names], kind="stable")]
        sizes, worth, limits = problem.sizes[names], values[names], limits[names]
        rates = np.append(np.maximum.accumulate((worth / sizes)[::-1])[::-1], 0.0)

        most_pieces = min(int(limits.sum()), longest // int(sizes[-1])) if len(names) else 0
        knives = min(problem.max_pieces, max(1, most_pieces))
        piece_grain = -(-knives // _MOST_LAYERS) if knives < most_pieces else knives + 1
        layers = knives // piece_grain + 1
        grain = max(1, int(np.gcd.reduce(sizes)))
        coarseness = longest // grain // max(_LEAST_WIDTH, cells // (layers * (len(names) + 1))) + 1
        grain *= coarseness
        table = np.empty((len(names) + 1, layers, longest // grain + 1))
        table[-1] = 0.0
        tabulate(sizes, worth, limits, grain, piece_grain, table, np.empty_like(table[0]))
        self.ticks = _SET_UP_TICKS + float(np.frexp(limits)[1].sum()) * table[0].size / _CELLS_PER_TICK
        work.spend(self.ticks)

        self.coarse = coarseness > 1
        self._names, self._limits = names, limits
        self._knapsack = (names, sizes, worth, limits, rates, table, grain, piece_grain, knives)
        depth = min(len(names), knives) + 2
        self._stack = (np.empty((depth, 4), np.int64), np.empty(depth))
        self._pattern_cells = HEADER + 2 * depth

    def best(self, beats: Floats, ticks: float) -> tuple[list[Column], Floats, bool]:
        """For each stock the best pattern, if it is worth more than its entry in `beats`.

        Also gives what no pattern of each stock is worth more than, and whether the search finished in `ticks`.
        """
        return self._search(self._capacities, beats, ticks, len(beats) * self._pattern_cells, collect=False)

    def ceilings(self, capacities: Ints | None = None) -> Floats:
        """What no pattern of each stock is worth more than, or of each of these capacities, none longer than it."""
        rooms = self._capacities if capacities is None else capacities
        return self._search(rooms, np.zeros(len(rooms)), self.ticks, len(rooms) * self._pattern_cells, collect=False)[1]

    def every(self, beats: Floats, most: int, ticks: float) -> list[Column] | None:
        """Every pattern worth more than `beats` that has no room for another piece, or None if they are too many."""
        columns, _, finished = self._search(
            self._capacities, beats, ticks, most * min(self._pattern_cells, 40), collect=True
        )
        return columns if finished and len(columns) <= most else None

    def in_turn(self, prices: Floats, nodes_each: int, ticks: float, gainful: bool = False) -> list[Run]:
        """Runs that together stay within demand and supply, each led by the longest piece left. Uses the pricer up."""
        problem = self._problem
        places = np.empty(len(problem.sizes), np.int64)
        places[self._names] = np.arange(len(self._names))
        out = np.empty(24 * len(self._names) + 8 * self._pattern_cells, np.int64)
        end, nodes = cut_in_turn(
            self._knapsack,
            self._capacities,
            problem.supply.copy(),
            prices,
            gainful,
            nodes_each,
            int(ticks * _NODES_PER_TICK),
            *self._stack,
            np.empty(len(prices)),
            places,
            problem.demand.copy(),
            out,
        )
        return self._runs(out[:end], nodes)

    def _search(
        self, rooms: Ints, beats: Floats, ticks: float, cells: int, collect: bool
    ) -> tuple[list[Column], Floats, bool]:
        out, ceilings = np.empty(cells, np.int64), np.empty(len(beats))
        end, nodes, finished = best_patterns(
            self._knapsack, rooms, beats, int(ticks * _NODES_PER_TICK), collect, *self._stack, ceilings, out
        )
        return columns_of(self._runs(out[:end], nodes)), ceilings, finished

    def _runs(self, out: Ints, nodes: int) -> list[Run]:
        self._work.spend(nodes / _NODES_PER_TICK + len(out) / 4)
        flat, runs, at = out.tolist(), [], 0
        while at < len(flat):
            start = at + HEADER
            end = start + 2 * flat[at + 2]
            cuts = zip(flat[start:end:2], flat[start + 1 : end : 2], strict=True)
            runs.append(Run(flat[at], flat[at + 1], tuple(sorted(cuts))))
            at = end
        return runs
