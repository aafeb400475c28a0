"""Column generation for the relaxation with marks, under one limit."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from mocut.floors.marks import END, Allowance, MarkedColumn
from mocut.floors.master import Optimum, SparseColumns, SparseMaster, WarmSparseMaster
from mocut.floors.pricing import MarkedPricer
from mocut.floors.rows import FloorRows, SplitColumn
from mocut.floors.valuation import Valuation
from mocut.lp.bounds import Certificate, certify
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats, ints
from mocut.runtime.work import Work

_GAIN = 2e-9
_CLOSED = 1e-8
_SMOOTHING = 0.7
_COLUMNS_PER_ROW = 3
# Values of marked cuts are differences, so rounding is reckoned against the sizes of their terms.
_ROUNDING = 1e-10


class MarkedLp:
    """The LP under one limit, solved a round at a time. `bound` is valid after any round, and before the first.

    `best` is the valuation that proves it. `value` is the master's optimum, above which the bound cannot rise.
    """

    def __init__(
        self, rows: FloorRows, allowed: tuple[Allowance, Allowance], master: type[SparseMaster] = WarmSparseMaster
    ) -> None:
        self.rows, self._problem, self._cuts = rows, rows.problem, rows.cuts
        self._pricers = [MarkedPricer(rows.problem, rows.cuts, each) for each in allowed[: 1 + bool(rows.outer_bars)]]
        self._master = master(self.rows.least)
        standing = self.rows.standing_columns()
        self._master.add(standing)
        self._standing = len(standing.costs)
        self._columns: dict[MarkedColumn | SplitColumn, None] = {}
        self.best: Valuation | None = None
        self.bound = self._worth = 0.0
        self._ceilings = np.ones(len(rows.problem.supply))
        self.value = math.inf
        self.used: list[tuple[MarkedColumn, float]] = []
        self.finished = self.converged = False

    @property
    def bars(self) -> list[MarkedColumn]:
        """The columns of bars that the master holds."""
        return [column for column in self._columns if isinstance(column, MarkedColumn)]

    def certificate(self, prices: Iterable[int]) -> tuple[Problem, Certificate]:
        """The proof of the bound at any prices of bars, as a problem in which the whole order is a single piece."""
        order = replace(self._problem, sizes=ints([1]), demand=ints([1]), prices=ints(list(prices)))
        return order, certify(order, np.array([self._worth]), self._ceilings)

    def start_from(self, valuations: Iterable[Valuation], bars: Sequence[MarkedColumn], work: Work) -> None:
        """Take the best of these valuations as the bound so far, and these columns, which must be within the limit."""
        self._add(bars, [])
        for valuation in valuations:
            self._add(*self._priced(valuation, work, -1e-3))

    def advance(self, work: Work) -> None:
        """Solve the master, and add columns priced between its duals and the best known (Wentges smoothing)."""
        if self.bound == math.inf or (optimum := self._master.solve(work)) is None:
            self.finished = self.bound == math.inf or not work.spent
            return
        self.value = optimum.value
        self._note(optimum)
        duals = self.rows.valuation(optimum.duals)
        for smoothing in (_SMOOTHING, 0.0):
            if self.value - self.bound <= _CLOSED * self.value:
                break
            point = duals.mixed(self.best, smoothing) if self.best else duals
            if self._add(*self._priced(point, work, -1e-3 * smoothing), optimum.duals):
                return
        self.finished, self.converged = True, self.value - self.bound <= 1e-6 * self.value

    def _priced(self, valuation: Valuation, work: Work, ease: float) -> tuple[list[MarkedColumn], list[SplitColumn]]:
        """Promising columns. The bound rises if this valuation proves more."""
        valuation, splits = self.rows.with_splits(valuation)
        work.spend(200 + 5 * len(splits))
        prices = (self._problem.weights + valuation.surcharges) * (1 + ease) + _GAIN / 2
        values, pairs = valuation.cuts * self.rows.usable, max(valuation.pairs, self.rows.barred, key=len)
        bars, ceilings = [], np.zeros(len(prices))
        for outer, pricer in enumerate(self._pricers):
            bonus = outer * valuation.outer
            # No outer bar joins two items.
            pairs = np.diag(pairs.diagonal()) if outer else pairs
            patterns, most = pricer.best(values, pairs, np.maximum(prices - bonus, 0), work)
            bars += [MarkedColumn(stock, cuts, bool(outer)) for stock, cuts in patterns]
            ceilings = np.maximum(ceilings, most + bonus)
        self._certify(valuation, ceilings)
        return bars, splits

    def _certify(self, valuation: Valuation, ceilings: Floats) -> None:
        worth = valuation.items.sum() + self.rows.outer_bars * valuation.outer - valuation.rebate
        worth -= _ROUNDING * (np.abs(valuation.items).sum() + np.abs(valuation.cuts[self._cuts.marks == END]).sum())
        if worth <= 0:
            return
        before = self._worth, self._ceilings
        self._worth, self._ceilings = float(worth), ceilings * (1 + _ROUNDING)
        _, found = self.certificate(self._problem.prices)
        if found.value > self.bound:
            self.bound = found.value
            self.best = valuation.scaled(found.duals[0] / worth)._replace(surcharges=found.surcharges)
        else:
            self._worth, self._ceilings = before

    def _add(self, bars: Sequence[MarkedColumn], splits: Sequence[SplitColumn], duals: Floats | None = None) -> int:
        """Add those that are new and, given `duals`, would lower the master's value. Says how many."""
        return self._add_new(bars, self.rows.bar_columns, duals) + self._add_new(splits, self.rows.split_columns, duals)

    def _add_new(self, given: Sequence[Any], sparse: Callable[[Any], SparseColumns], duals: Floats | None) -> int:
        new = [column for column in dict.fromkeys(given) if column not in self._columns]
        if new and duals is not None:
            new = list(compress(new, _reduced_costs(sparse(new), duals) < -_GAIN))
        if new:
            self._master.add(sparse(new))
            self._columns.update(dict.fromkeys(new))
        return len(new)

    def _note(self, optimum: Optimum) -> None:
        columns, amounts = list(self._columns), optimum.amounts[self._standing :]
        used = ((columns[number], float(amounts[number])) for number in np.flatnonzero(amounts > 1e-7))
        self.used = [(column, bars) for column, bars in used if isinstance(column, MarkedColumn)]
        # Every column slows every pivot, so the least promising go when there are many.
        most = int(50 + _COLUMNS_PER_ROW * len(self.rows.least))
        if len(columns) > 1.5 * most:
            reduced = optimum.reduced[self._standing :]
            kept = reduced <= max(1e-7, np.partition(reduced, most)[most])
            self._master.drop(self._standing + np.flatnonzero(~kept))
            self._columns = dict.fromkeys(compress(columns, kept))


def _reduced_costs(new: SparseColumns, duals: Floats) -> Floats:
    return new.costs - np.bincount(new.columns, duals[new.rows] * new.coefficients, len(new.costs))
