"""Raising the floors beside the search, and diving on their columns: one task at a time, with a share of the work."""

from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from mocut.floors.diving import dived
from mocut.floors.level import Level
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.runtime.work import Work

FLOORS, DIVE_ONE_OPEN = "floors", "dive_one_open"

# Work counts in the breeder's units, of a thousand ticks each.
_FREE_WORK = 1200.0
_SHARE = 0.2
_TASK_WORK_PER_ITEM = 4.0
_LEAST_TASK_WORK = 250.0
_DIVE_TICKS = 5e6
_MOST_DIVE_ITEMS = 120  # beyond, the beam search gets as far in the time
_COARSE_SHARE, _FINE_SHARES = 0.3, (0.05, 0.2)  # of the bars, fixed in one stage of a dive
_IDLE_DIVES = 6  # halve the share
# Outcomes are taken as if each of many tasks had a core. A long one would then come back far later than it ends.
_HASTE = 10.0


class Bounding:
    """The first plan with one item open comes before all else here, since the beam search is weakest there."""

    def __init__(self, search: Search, without: Collection[str]) -> None:
        self._search, self._staircase = search, search.staircase
        items = search.relaxation.problem.items_left
        self._on = FLOORS not in without
        self._dives = (
            DIVE_ONE_OPEN not in without and items <= _MOST_DIVE_ITEMS and not search.relaxation.problem.banded
        )
        self._task_work = max(_LEAST_TASK_WORK, _TASK_WORK_PER_ITEM * items)
        self._busy, self._work, self._dived = False, 0.0, 0
        self._tightened = False

    def next_move(self, search_work: float) -> Move | None:
        """The task to start now, if any. `search_work` is that of the whole search so far."""
        allowed = _FREE_WORK + search_work * _SHARE / (1 + self._dived / _IDLE_DIVES)
        if self._busy or not self._on or (self._work > allowed and not self._is_urgent()):
            return None
        staircase, plans = self._staircase, self._search.archive.plans
        one_open = staircase.levels.get(("open_items", 1))
        if not (self._dives and one_open and one_open.lp and one_open.lp.used and staircase.gap(one_open, plans)):
            one_open = None
        if one_open and not self._dived:
            ready = one_open.solved and (one_open.tightenings or one_open.exhausted)
            return self._dive(one_open) if ready else self._raise(one_open)
        loose = staircase.loose(plans)
        # Dives take turns with tightening the other limits.
        if level := staircase.unsolved() or (None if one_open and loose is not one_open and self._tightened else loose):
            self._tightened = level is loose
            return self._raise(level)
        # Gaps only shrink, so once there is nothing to do, there never will be.
        self._on = bool(one_open)
        return self._dive(one_open) if one_open else None

    def _is_urgent(self) -> bool:
        levels = self._staircase.levels
        first, one_open = next(iter(levels.values()), None), levels.get(("open_items", 1))
        return bool(first and not first.solved) or bool(self._dives and one_open and not self._dived)

    def _raise(self, level: Level) -> Move:
        def task(work: Work, _: np.random.Generator) -> list[Plan]:
            self._staircase.advance(level, work)
            return []

        return self._move(FLOORS, level, task, 1000 * self._task_work)

    def _dive(self, level: Level) -> Move:
        job, problem = self._search.job, self._search.relaxation.problem
        fine = self._dived > 0
        self._dived, self._tightened = self._dived + 1, False
        best = self._staircase.floor(1) + self._staircase.gap(level, self._search.archive.plans)

        def task(work: Work, rng: np.random.Generator) -> list[Plan]:
            if not (level.lp and level.lp.best and level.lp.used):
                return []
            share = rng.uniform(*_FINE_SHARES) if fine else _COARSE_SHARE
            runs = dived(level.lp, best - problem.price_step, share, work, rng)
            return [Plan(job, runs)] if runs else []

        return self._move(DIVE_ONE_OPEN, level, task, _DIVE_TICKS)

    def _move(
        self, name: str, level: Level, task: Callable[[Work, np.random.Generator], list[Plan]], ticks: float
    ) -> Move:
        def make(_: Plan, __: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
            plans = task(work := Work(context.budget, ticks), rng)
            return Offspring(plans, spent := (ticks - work.left) / 1000, partial(self._ended, level, spent))

        self._busy = True
        return Move(name, make, cost=self._task_work / _HASTE, grows=False)

    def _ended(self, level: Level, work: float, _: Search) -> None:
        self._staircase.record(level)
        self._busy, self._work = False, self._work + work
