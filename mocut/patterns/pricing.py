"""Finding valuable patterns: the knapsack kernels, set up for a problem and a value for each item."""

import numpy as np

from mocut.model.figures import Run
from mocut.patterns.knapsack import HEADER, best_patterns, cut_in_turn, tabulate
from mocut.patterns.knapsack_arrays import LEVEL, Bars, Knapsack, Turns, Workspace
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.patterns.validity import PatternRules, may_leave
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.work import Work

CELLS = 250_000
MOST_CELLS = 16_000_000
_LEAST_WIDTH = 16
_MOST_LAYERS = 12
_MOST_DISTINCT_LAYERS = 8
_CELLS_PER_TICK = 1500
_NODES_PER_TICK = 60
_SET_UP_TICKS = 80


class Pricer:
    """The patterns of a problem, when one piece of each item is worth its entry in `values`.

    The table has at most about `cells` cells, however fine the lengths are. Items of no value are left out,
    unless `every_item` is set or they may be needed to fill a bar up to `max_scrap`. Values may then be negative.
    """

    def __init__(
        self, problem: Problem, values: Floats, work: Work, cells: int = CELLS, every_item: bool = False
    ) -> None:
        self._problem, self._work = problem, work
        self._capacities = np.where(problem.supply > 0, problem.capacities, 0)
        longest = int(self._capacities.max())
        limits = np.minimum(np.minimum(problem.most, longest // problem.sizes), problem.rules.max_pieces)
        names = np.flatnonzero(limits if every_item or problem.banded else limits * (values > 0))
        names = names[np.argsort(-problem.sizes[names], kind="stable")]
        sizes, worth, limits = problem.sizes[names], values[names], limits[names]
        rates = np.maximum.accumulate(np.append(worth / sizes, 0.0)[::-1])[::-1].copy()

        most_pieces = min(int(limits.sum()), longest // int(sizes[-1])) if len(names) else 0
        knives = min(problem.rules.max_pieces, max(1, most_pieces))
        rules = problem.rules._replace(max_pieces=knives, max_distinct=min(problem.rules.max_distinct, knives))
        piece_grain = -(-knives // _MOST_LAYERS) if knives < most_pieces else knives + 1
        layers, stride = knives // piece_grain + 1, 0
        # A limit that few patterns reach is left to the search.
        if problem.rules.max_distinct <= min(_MOST_DISTINCT_LAYERS, 0.8 * min(knives, len(names))):
            layers, stride = layers * (rules.max_distinct + 1), layers
        grain = max(1, int(np.gcd.reduce(sizes)))
        coarseness = longest // grain // max(_LEAST_WIDTH, cells // (layers * (len(names) + 1))) + 1
        grain *= coarseness
        self.coarse = coarseness > 1
        table = np.empty((len(names) + 1, layers, longest // grain + 1))
        table[-1] = _last_row(rules, grain, table.shape[2], self.coarse) if problem.banded else 0.0
        self._knapsack = Knapsack(names, sizes, worth, limits, rates, table, grain, piece_grain, stride, rules)
        tabulate(self._knapsack, np.empty_like(table[0]))
        self.ticks = _SET_UP_TICKS + float(np.frexp(limits)[1].sum()) * table[0].size / _CELLS_PER_TICK
        work.spend(self.ticks)

        self._path = np.empty(min(len(names), rules.max_distinct) + 2, LEVEL)
        self._pattern_cells = HEADER + 2 * len(self._path)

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
        """Every pattern worth more than `beats`, or None if they are too many.

        Where pieces may be dropped, only those that cannot take another piece.
        """
        columns, _, finished = self._search(
            self._capacities, beats, ticks, most * min(self._pattern_cells, 40), collect=True
        )
        return columns if finished and len(columns) <= most else None

    def in_turn(self, prices: Floats, nodes_each: int, ticks: float, gainful: bool = False) -> list[Run]:
        """Runs that together stay within demand and supply, each led by the longest piece left. Uses the pricer up."""
        problem, names = self._problem, self._knapsack.names
        places = np.empty(len(problem.sizes), np.int64)
        places[names] = np.arange(len(names))
        out = np.empty(24 * len(names) + 8 * self._pattern_cells, np.int64)
        end, nodes = cut_in_turn(
            self._knapsack,
            Bars(self._capacities, problem.supply.copy(), prices),
            Workspace(self._path, np.empty(len(prices)), out),
            Turns(problem.most.copy(), places, gainful, nodes_each, int(ticks * _NODES_PER_TICK)),
        )
        return self._runs(out[:end], nodes)

    def _search(
        self, rooms: Ints, beats: Floats, ticks: float, cells: int, collect: bool
    ) -> tuple[list[Column], Floats, bool]:
        out, ceilings = np.empty(cells, np.int64), np.empty(len(beats))
        bars, space = Bars(rooms, self._problem.supply, beats), Workspace(self._path, ceilings, out)
        end, nodes, finished = best_patterns(self._knapsack, bars, space, int(ticks * _NODES_PER_TICK), collect)
        return columns_of(self._runs(out[:end], nodes)), np.maximum(ceilings, 0), finished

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


def _last_row(rules: PatternRules, grain: int, width: int, coarse: bool) -> Floats:
    """0 for each cell that can stand for room which a bar may be left with, and -inf for the others."""
    cells = np.arange(width)
    # Each piece that a coarse table rounds down leaves up to one cell more than it really does.
    least, most = (cells - coarse * min(rules.max_pieces, width)) * grain, (cells + 1) * grain - 1
    return np.where(may_leave(rules, least) | may_leave(rules, most), 0.0, -np.inf)
