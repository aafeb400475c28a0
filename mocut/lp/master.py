"""The restricted master LP: what column generation needs of one, and a warm HiGHS model that provides it."""

from collections.abc import Sequence
from itertools import chain, compress
from typing import NamedTuple, Protocol

import highspy
import numpy as np

from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats, Ints, ints
from mocut.runtime.highs import highs_model, run_highs
from mocut.runtime.work import Work

# With more items than this, one solve takes longer than a whole search may.
MOST_ROWS = 2500
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1
_COLUMNS_PER_ROW = 4


class Solution(NamedTuple):
    """A master's optimum, in weights. `duals` has an entry per item and `surcharges` one per stock.

    All are 0 or more, except in a banded problem.
    """

    value: float
    duals: Floats
    surcharges: Floats


class Master(Protocol):
    """Minimise the `weights` of the columns used, with at least `demand` of each item and at most `supply` bars.

    A banded problem also limits each item to its `most`.
    Each item also has a variable of weight `penalty` for pieces left uncut, so that the LP is always feasible.
    """

    def add(self, columns: Sequence[Column]) -> int:
        """Add the columns that it does not have yet, and say how many those were."""

    def solve(self, work: Work) -> Solution | None:
        """The optimum over the columns so far, or None if the solver was stopped."""


def new_model(problem: Problem) -> highspy.Highs:
    """A silent model with no columns, a row per item, and then a row per limited stock."""
    model = highs_model()
    lower, upper = _row_bounds(problem)
    model.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), np.zeros(0, np.int32), np.zeros(0))
    return model


def add_columns(model: highspy.Highs, problem: Problem, columns: Sequence[Column]) -> tuple[np.ndarray, np.ndarray]:
    """Add columns to a `new_model`. Returns the number of entries of each, and all entries as (row, coefficient)."""
    rows = {stock: ((row, 1),) for row, stock in enumerate(problem.limited.tolist(), len(problem.sizes))}
    entries = [cuts + rows.get(stock, ()) for stock, cuts in columns]
    lengths = ints([len(entry) for entry in entries])
    flat = np.fromiter(chain.from_iterable(chain.from_iterable(entries)), np.int64).reshape(-1, 2)
    model.addCols(
        len(columns),
        problem.weights[[stock for stock, _ in columns]],
        np.zeros(len(columns)),
        np.full(len(columns), np.inf),
        len(flat),
        (np.cumsum(lengths) - lengths).astype(np.int32),
        flat[:, 0].astype(np.int32),
        flat[:, 1].astype(np.float64),
    )
    return lengths, flat


def _row_bounds(problem: Problem) -> tuple[Floats, Floats]:
    store = problem.supply[problem.limited]
    most = problem.most if problem.banded else np.full(len(problem.sizes), np.inf)
    return np.append(problem.demand, np.full(len(store), -np.inf)), np.append(most, store).astype(np.float64)


class WarmMaster:
    """A Master that keeps its basis between solves, and can move to another demand and supply of the same job."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.columns: list[Column] = []
        self._known: set[Column] = set()
        self._model = model = new_model(problem)
        model.setOptionValue("presolve", "off")
        model.setOptionValue("simplex_scale_strategy", 0)
        model.setOptionValue("dual_feasibility_tolerance", 1e-9)
        self._items = items = len(problem.sizes)
        self._rows = items + len(problem.limited)
        each = np.arange(items, dtype=np.int32)
        zeros = np.zeros(items)
        model.addCols(items, zeros + problem.penalty, zeros, zeros + np.inf, items, each, each, zeros + 1)
        self._first = items + problem.banded  # the number of the first column that is a pattern
        if problem.banded:
            # One more row, for `require`, with a variable of its own for the weight that is missing.
            model.addRow(-np.inf, np.inf, 0, [], [])
            model.addCol(problem.penalty, 0, np.inf, 1, [self._rows], [1.0])
        self._lengths, self._entries = ints([]), ints([]).reshape(0, 2)
        self._strategy = _DUAL_SIMPLEX
        self._used: list[tuple[Column, float]] = []

    def add(self, columns: Sequence[Column]) -> int:
        """Add the columns that it does not have yet, and say how many those were."""
        new = [column for column in dict.fromkeys(columns) if column not in self._known]
        if new:
            lengths, entries = add_columns(self._model, self.problem, new)
            self._lengths, self._entries = np.append(self._lengths, lengths), np.vstack([self._entries, entries])
            for number, (stock, _) in enumerate(new if self.problem.banded else (), self._first + len(self.columns)):
                self._model.changeCoeff(self._rows, number, self.problem.weights[stock])
            self.columns += new
            self._known.update(new)
        return len(new)

    def solve(self, work: Work) -> Solution | None:
        """The optimum over the columns so far, or None if the solver was stopped."""
        model = self._model
        pivot_ticks = 5 + self._rows / 12 + len(self._entries) / 400
        model.setOptionValue("simplex_strategy", self._strategy)
        model.setOptionValue("simplex_iteration_limit", int(min(1e9, 100 + max(0, work.left) / pivot_ticks)))
        model.setOptionValue("time_limit", model.getRunTime() + work.seconds_left)
        run_highs(model)
        work.spend(250 + pivot_ticks * (10 + max(0, model.getInfoValue("simplex_iteration_count")[1])))
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        self._strategy = _PRIMAL_SIMPLEX
        found = model.getSolution()
        duals = np.array(found.row_dual)
        surcharges = np.zeros(len(self.problem.supply))
        surcharges[self.problem.limited] = np.maximum(-duals[self._items : self._rows], 0)
        if self.problem.banded:
            surcharges -= duals[self._rows] * self.problem.weights
        values = duals[: self._items] if self.problem.banded else np.maximum(duals[: self._items], 0)
        solution = Solution(model.getObjectiveValue(), values, surcharges)
        bars = np.array(found.col_value)[self._first :]
        self._used = [(self.columns[number], float(bars[number])) for number in np.flatnonzero(bars > 1e-7)]
        # Every column slows every pivot, so the least promising go when there are many.
        most = 50 + _COLUMNS_PER_ROW * self._rows
        if len(self.columns) > 1.5 * most:
            reduced = np.abs(found.col_dual)[self._first :]
            self._keep(reduced <= max(1e-7, np.partition(reduced, most)[most]))
        return solution

    def used(self) -> list[tuple[Column, float]]:
        """The columns of the last optimum, each with its number of bars."""
        return self._used

    def move_to(self, problem: Problem) -> None:
        """Take another demand and supply. Columns with more pieces of an item than are left go out of use.

        Unless the problem is banded, pieces of a finished item do no harm: they count as if they were not there.
        """
        self.problem = problem
        if self.columns:
            left = np.append(problem.most, np.zeros(len(problem.limited), np.int64))[self._entries[:, 0]]
            counted = self._entries[:, 0] < self._items if problem.banded else left > 0
            too_many = counted & (self._entries[:, 1] > left)
            blocked = np.logical_or.reduceat(too_many, np.cumsum(self._lengths) - self._lengths)
            numbers = np.arange(self._first, self._first + len(blocked), dtype=np.int32)
            self._model.changeColsBounds(len(blocked), numbers, np.zeros(len(blocked)), np.where(blocked, 0, np.inf))
        self.add(problem.clipped(column for column, _ in self._used if problem.exceeds(column)))
        self._model.changeRowsBounds(self._rows, np.arange(self._rows, dtype=np.int32), *_row_bounds(problem))
        self._strategy = _DUAL_SIMPLEX

    def require(self, weight: float) -> None:
        """Make the columns used weigh at least this much, in a banded problem. The optimum is then no bound."""
        self._model.changeRowBounds(self._rows, weight, np.inf)

    def favour(self, inside: Ints, urgency: Floats, discount: float) -> None:
        """Lower the weights of the columns that hold only items `inside`, by up to a share of `discount`.

        Those whose pieces add up to an `urgency` of 1 get all of it. The optimum is then no bound any more.
        """
        if not self.columns:
            return
        stores = np.zeros(len(self.problem.limited))
        (rows, pieces), starts = self._entries.T, np.cumsum(self._lengths) - self._lengths
        within = np.add.reduceat(np.append(1 - inside, stores)[rows], starts) == 0
        shares = within * np.minimum(1, 0.1 + np.add.reduceat(np.append(urgency, stores)[rows] * pieces, starts))
        weights = self.problem.weights[[stock for stock, _ in self.columns]] * (1 - discount * shares)
        numbers = np.arange(self._first, self._first + len(weights), dtype=np.int32)
        self._model.changeColsCost(len(weights), numbers, weights)

    def _keep(self, kept: np.ndarray) -> None:
        gone = np.flatnonzero(~kept)
        self._model.deleteCols(len(gone), (gone + self._first).astype(np.int32))
        self._known.difference_update(self.columns[number] for number in gone)
        self.columns = list(compress(self.columns, kept))
        self._entries, self._lengths = self._entries[np.repeat(kept, self._lengths)], self._lengths[kept]
