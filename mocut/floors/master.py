"""A restricted master LP whose columns are any sparse vectors, and a warm HiGHS model that provides one."""

from typing import NamedTuple, Protocol

import highspy
import numpy as np

from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.highs import highs_model, run_highs
from mocut.runtime.work import Work


class SparseColumns(NamedTuple):
    """A cost per column, and per entry its column (rising), row and coefficient."""

    costs: Floats
    columns: Ints
    rows: Ints
    coefficients: Floats


class Optimum(NamedTuple):
    """The least cost, a dual of 0 or more per row, and per column its amount and reduced cost."""

    value: float
    duals: Floats
    amounts: Floats
    reduced: Floats


class SparseMaster(Protocol):
    """Minimise the cost of amounts of the columns, such that each row comes to at least its entry in `least`."""

    def __init__(self, least: Floats) -> None: ...

    def add(self, new: SparseColumns) -> None:
        """Append columns."""

    def drop(self, numbers: Ints) -> None:
        """Remove columns. The others close up."""

    def solve(self, work: Work) -> Optimum | None:
        """None if the solver was stopped."""


class WarmSparseMaster:
    """A SparseMaster that keeps its basis between solves."""

    def __init__(self, least: Floats) -> None:
        self._model = model = highs_model(presolve="off", simplex_scale_strategy=0, dual_feasibility_tolerance=1e-9)
        model.addRows(len(least), least, np.full(len(least), np.inf), 0, np.zeros(len(least), np.int32), [], [])

    def add(self, new: SparseColumns) -> None:
        count = len(new.costs)
        starts = np.searchsorted(new.columns, np.arange(count)).astype(np.int32)
        entries = len(new.rows), starts, new.rows.astype(np.int32), new.coefficients
        self._model.addCols(count, new.costs, np.zeros(count), np.full(count, np.inf), *entries)

    def drop(self, numbers: Ints) -> None:
        self._model.deleteCols(len(numbers), numbers.astype(np.int32))

    def solve(self, work: Work) -> Optimum | None:
        model = self._model
        pivot_ticks = 5 + model.getNumRow() / 16 + model.getNumNz() / 400
        model.setOptionValue("time_limit", model.getRunTime() + work.seconds_left)
        run_highs(model)
        work.spend(250 + pivot_ticks * (10 + max(0, model.getInfoValue("simplex_iteration_count")[1])))
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        # New columns leave the basis feasible, which suits the primal simplex.
        model.setOptionValue("simplex_strategy", 4)
        found = model.getSolution()
        duals = np.maximum(found.row_dual, 0)
        return Optimum(model.getObjectiveValue(), duals, np.array(found.col_value), np.array(found.col_dual))
