"""The relaxation with start and finish marks in PuLP, and a plan rounded from its optimum under each limit."""

from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np
import pulp

from mocut import Plan, Search
from mocut.floors.master import Optimum, SparseColumns
from mocut.floors.staircase import Staircase
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.work import Work
from mocut_baselines.limited_rounding import rounded_within
from mocut_baselines.models import linear_sum, solve_model, stating_ticks


class PulpSparseMaster:
    """A SparseMaster that is stated anew for each solve."""

    def __init__(self, least: Floats) -> None:
        self._least = least.tolist()
        self._columns: list[tuple[float, list[tuple[int, float]]]] = []

    def add(self, new: SparseColumns) -> None:
        first = len(self._columns)
        self._columns += [(cost, []) for cost in new.costs.tolist()]
        for column, row, coefficient in zip(*(array.tolist() for array in new[1:]), strict=True):
            self._columns[first + column][1].append((row, coefficient))

    def drop(self, numbers: Ints) -> None:
        for number in sorted(numbers, reverse=True):
            del self._columns[number]

    def solve(self, work: Work) -> Optimum | None:
        model = pulp.LpProblem("marked_cutting_stock", pulp.LpMinimize)
        amounts = [model.add_variable(f"amount_{number:06}", 0) for number in range(len(self._columns))]
        # The slack keeps a row in the model while no column has an entry in it.
        rows: list[list[tuple[Any, float]]] = [
            [(model.add_variable(f"slack_{row}", 0), -1)] for row in range(len(self._least))
        ]
        for variable, (_, entries) in zip(amounts, self._columns, strict=True):
            for row, coefficient in entries:
                rows[row].append((variable, coefficient))
        model += linear_sum([(variable, cost) for variable, (cost, _) in zip(amounts, self._columns, strict=True)])
        for terms, least in zip(rows, self._least, strict=True):
            model += linear_sum(terms) >= least
        solve_model(model, work, mip=False, presolve="off", dual_feasibility_tolerance=1e-9)
        highs = model.solverModel
        work.spend(stating_ticks(highs, len(rows) + len(amounts)))
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        duals = np.maximum([row.pi for row in model.constraints()], 0)
        reduced = [cost - sum(duals[row] * each for row, each in entries) for cost, entries in self._columns]
        return Optimum(
            highs.getObjectiveValue(), duals, np.array([each.varValue for each in amounts]), np.array(reduced)
        )


def plans_under_limits(search: Search, work: Work) -> Iterator[Plan]:
    """One plan for each limit, up to the first whose relaxation takes no more material than the plain one."""
    staircase = Staircase(search.relaxation, search.objectives.names, PulpSparseMaster)
    while not work.spent and not search.spent and (level := staircase.unsolved()):
        staircase.advance(level, work)
        search.staircase.record(level)
        if level.lp and (runs := rounded_within(level.lp, level.figure, level.limit)):
            yield Plan(search.job, runs)
