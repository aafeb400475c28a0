"""The exact finish: near the bound, so few patterns can take part that they can all be listed."""

from collections.abc import Iterator

import numpy as np

from mocut.lp.branching import branched
from mocut.lp.diving import Diver
from mocut.lp.integer import best_of, most_bars, possible_columns, root_ticks
from mocut.model.figures import Run
from mocut.patterns.problem import Column
from mocut.runtime.work import Work

_FEW_COLUMNS, _MOST_COLUMNS = 200, 8000
_TICKS_PER_COLUMN = 60
# An integer program cannot be stopped at its root, so it starts only once the search has cost what the root will.
_CHEAP_ROOT_TICKS, _MOST_ROOT_TICKS = 20_000, 4_000_000


class Finish:
    """Settles all the prices that a diver still looks for, or else the lowest of them."""

    def __init__(self, diver: Diver, rng: np.random.Generator) -> None:
        self._diver, self._rng = diver, rng
        self._prices = (0, 0)
        self._limit = self._most = 0
        self._columns: list[Column] | None = None
        self._next_program = 0.0

    def advance(self, work: Work, ticks: float, spent: float) -> Iterator[list[Run]]:
        """Branch for about `ticks`, or run the integer program if the `spent` ticks of the search have earned it."""
        diver, problem = self._diver, self._diver.problem
        self._list(int(min(_MOST_COLUMNS, _FEW_COLUMNS + spent / _TICKS_PER_COLUMN)), work)
        if self._columns is None or not diver.certificate or diver.finished or work.spent:
            return
        bars = most_bars(problem, diver.certificate, self._columns, self._most)
        root = root_ticks(problem, self._columns, bars)
        if spent >= self._next_program and root <= min(_CHEAP_ROOT_TICKS + spent, 2 * work.left, _MOST_ROOT_TICKS):
            self._next_program = 4 * spent
            runs, finished = best_of(problem, self._columns, bars, self._most, work.part(_CHEAP_ROOT_TICKS + spent))
            if finished:
                diver.floor = problem.price(runs) if runs else self._most + problem.price_step
        else:
            runs = branched(problem, self._columns, self._most, work.part(ticks), self._rng)
        if runs:
            yield from diver.offer(runs)

    def _list(self, limit: int, work: Work) -> None:
        diver = self._diver
        if self._prices != (diver.most, diver.floor):
            self._prices, self._limit, self._columns, self._next_program = (diver.most, diver.floor), 0, None, 0.0
        if limit < 2 * self._limit or not diver.certificate:
            return
        self._limit = limit
        for most in dict.fromkeys(self._prices):
            if self._columns is None and not diver.finished and not work.spent:
                self._most, self._columns = most, possible_columns(diver.problem, diver.certificate, most, limit, work)
