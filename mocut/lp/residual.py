"""The LP of what is left of a job, with a row only for the items that are left."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from mocut.lp.bounds import Certificate
from mocut.lp.generation import Outcome, generate_columns
from mocut.lp.master import WarmMaster
from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.work import Work


class ResidualLp:
    """A warm LP for `problem` and for whatever is left of it later. Items keep the job's numbers outside it."""

    def __init__(self, problem: Problem, columns: Iterable[Column]) -> None:
        self.items = np.flatnonzero(problem.most)
        self._names = self.items.tolist()
        self._rows = {item: row for row, item in enumerate(self._names)}
        self._master = WarmMaster(self._compact(problem))
        self.add(problem, columns)

    def add(self, problem: Problem, columns: Iterable[Column]) -> None:
        """Offer columns, cut down to the demand of `problem`."""
        rows = self._rows
        usable = problem.clipped(column for column in columns if problem.supply[column.stock])
        self._master.add([Column(stock, tuple([(rows[item], n) for item, n in cuts])) for stock, cuts in usable])

    def solve(
        self,
        problem: Problem,
        work: Work,
        enough: Callable[[float, float], bool] | None = None,
        start: Certificate | None = None,
        least_price: int | None = None,
    ) -> Outcome:
        """Column generation for this demand and supply, as in `generate_columns`.

        A banded problem can be made to spend `least_price`, which spreads the trim of a whole last bar over the others.
        """
        if problem.banded:
            self._master.require(-np.inf if least_price is None else least_price / problem.unit)
        compact = self._compact(problem)
        self._master.move_to(compact)
        start = start and start._replace(duals=start.duals[self.items])
        certificate, solution, converged = generate_columns(compact, self._master, work, enough, start)
        certificate = certificate._replace(duals=self._spread(certificate.duals, problem))
        return Outcome(
            certificate, solution and solution._replace(duals=self._spread(solution.duals, problem)), converged
        )

    def favour(self, inside: Ints, urgency: Floats, discount: float) -> None:
        """Make some of its columns cheaper, as in `WarmMaster.favour`."""
        self._master.favour(inside[self.items], urgency[self.items], discount)

    def used(self) -> list[tuple[Column, float]]:
        """The columns of the last optimum, each with its number of bars."""
        return [(self._named(column), bars) for column, bars in self._master.used()]

    def columns(self) -> list[Column]:
        """All the columns that it holds."""
        return [self._named(column) for column in self._master.columns]

    def _compact(self, problem: Problem) -> Problem:
        spare = None if problem.spare is None else problem.spare[self.items]
        return replace(problem, sizes=problem.sizes[self.items], demand=problem.demand[self.items], spare=spare)

    def _named(self, column: Column) -> Column:
        return Column(column.stock, tuple([(self._names[row], pieces) for row, pieces in column.cuts]))

    def _spread(self, duals: Floats, problem: Problem) -> Floats:
        spread = np.zeros(len(problem.sizes))
        spread[self.items] = duals
        return spread
