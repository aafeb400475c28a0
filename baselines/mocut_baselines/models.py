"""The Gilmore–Gomory model in PuLP: as the master of column generation, and as an integer programme.

PuLP 3.3 and 4 disagree about what `solve` returns, so the status is always read from HiGHS itself.
"""

import math
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
import pulp

from mocut.lp import Column, Problem, Solution, Work
from mocut.model.figures import Run
from mocut.runtime.highs import ONE_THREAD, own_scheduler

_COLUMNS_PER_ROW = 5
_TICKS_PER_ENTRY = 10
_TICKS_PER_ROW_OR_COLUMN = 40


def _model(problem: Problem, columns: Sequence[Column], integer: bool) -> tuple[Any, list[Any]]:
    """A row per wanted item and then per limited stock, and a variable for the bars of each column."""
    model = pulp.LpProblem("cutting_stock", pulp.LpMinimize)
    category = pulp.LpInteger if integer else pulp.LpContinuous
    bars = [model.add_variable(f"bars_{number:06}", 0, None, category) for number in range(len(columns))]
    weights = problem.weights.tolist()
    price = [(variable, weights[column.stock]) for variable, column in zip(bars, columns, strict=True)]
    made: dict[int, list[tuple[Any, float]]] = {item: [] for item in np.flatnonzero(problem.demand).tolist()}
    drawn: dict[int, list[tuple[Any, float]]] = {stock: [] for stock in problem.limited.tolist()}
    for variable, (stock, cuts) in zip(bars, columns, strict=True):
        for item, pieces in cuts:
            made[item].append((variable, pieces))
        if stock in drawn:
            drawn[stock].append((variable, 1))
    if not integer:
        for item, terms in made.items():
            uncut = model.add_variable(f"uncut_{item}", 0)
            terms.append((uncut, 1))
            price.append((uncut, problem.penalty))
    model += linear_sum(price)
    for item, terms in made.items():
        model += linear_sum(terms) >= int(problem.demand[item])
    for stock, terms in drawn.items():
        # The spare bars keep the row in the model while no column draws on it.
        model += linear_sum([*terms, (model.add_variable(f"spare_{stock}", 0), 1)]) <= int(problem.supply[stock])
    return model, bars


def linear_sum(terms: list[tuple[Any, float]]) -> Any:
    return pulp.lpSum(variable * coefficient for variable, coefficient in terms)


def solve_model(model: pulp.LpProblem, work: Work, **options: Any) -> None:
    with own_scheduler():
        model.solve(pulp.HiGHS(msg=False, timeLimit=_time_limit(work), **ONE_THREAD, **options))


def stating_ticks(highs: highspy.Highs, rows_and_columns: int) -> int:
    """The work that PuLP takes to hand a model to HiGHS."""
    return 1000 + _TICKS_PER_ENTRY * highs.getNumNz() + _TICKS_PER_ROW_OR_COLUMN * rows_and_columns


def _time_limit(work: Work) -> float | None:
    return None if work.seconds_left == math.inf else work.seconds_left


class PulpMaster:
    """The restricted master LP, stated anew for each solve. `used` is its last optimum, as (column, bars)."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.columns: dict[Column, None] = {}
        self.used: list[tuple[Column, float]] = []

    def add(self, columns: Sequence[Column]) -> int:
        """Add the columns that it does not have yet, and say how many those were."""
        before = len(self.columns)
        self.columns.update(dict.fromkeys(columns))
        return len(self.columns) - before

    def solve(self, work: Work) -> Solution | None:
        """The optimum over the columns so far, or None if the solver was stopped."""
        problem, columns = self.problem, list(self.columns)
        model, bars = _model(problem, columns, integer=False)
        wanted = np.flatnonzero(problem.demand)
        rows = len(wanted) + len(problem.limited)
        pivot_ticks = 1 + rows / 4 + rows**2 / 2000
        options = {
            "presolve": "off",
            "dual_feasibility_tolerance": 1e-9,
            "simplex_iteration_limit": 1000 + int(max(0, work.left) / pivot_ticks),
        }
        solve_model(model, work, mip=False, **options)
        highs = model.solverModel
        work.spend(stating_ticks(highs, rows + len(bars)))
        work.spend(pivot_ticks * max(0, highs.getInfo().simplex_iteration_count))
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        row_duals = np.array([row.pi for row in model.constraints()])
        duals, surcharges = np.zeros(len(problem.sizes)), np.zeros(len(problem.supply))
        duals[wanted] = np.maximum(row_duals[: len(wanted)], 0)
        surcharges[problem.limited] = np.maximum(-row_duals[len(wanted) :], 0)
        self.used = [
            (column, each.varValue) for column, each in zip(columns, bars, strict=True) if each.varValue > 1e-7
        ]
        solution = Solution(highs.getObjectiveValue(), duals, surcharges)
        # Every column is stated again in each round, so the unpromising ones are dropped when they are many.
        most = 50 + _COLUMNS_PER_ROW * rows
        if len(columns) > 1.5 * most:
            kept = [column for column, _ in self.used] + most_promising(columns, problem, solution, most)
            self.columns = dict.fromkeys(kept)
        return solution


def most_promising(columns: Sequence[Column], problem: Problem, solution: Solution, most: int) -> list[Column]:
    """The columns of least reduced cost."""
    duals, prices = solution.duals.tolist(), (problem.weights + solution.surcharges).tolist()
    return sorted(columns, key=lambda c: prices[c.stock] - sum(duals[item] * n for item, n in c.cuts))[:most]


def best_combination(
    problem: Problem, columns: Sequence[Column], floor: int, nodes: int, work: Work
) -> list[Run] | None:
    """The cheapest whole numbers of bars that cover the demand, as far as `nodes` of branch and bound find them.

    The search ends early at a price of `floor`.
    """
    covered = {item for _, cuts in columns for item, _ in cuts}
    if not covered.issuperset(np.flatnonzero(problem.demand).tolist()):
        return None
    good_enough = (floor + problem.price_step / 2) / problem.unit

    # HiGHS's own node limit ends in a status that PuLP 3.3 does not know, and this way Ctrl-C is seen too.
    def interrupt(_kind: object, _message: object, state: Any, control: Any, _data: object) -> None:
        if state.mip_node_count >= nodes or state.mip_primal_bound <= good_enough or not work.seconds_left:
            control.user_interrupt = True

    model, bars = _model(problem, columns, integer=True)
    callback = highspy.cb.HighsCallbackType.kCallbackMipInterrupt
    solve_model(model, work, gapRel=0, callbackTuple=(interrupt, None), callbacksToActivate=[callback])
    if model.solverModel.getInfo().primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    counts = [round(variable.varValue or 0) for variable in bars]
    return [Run(count, *column) for count, column in zip(counts, columns, strict=True) if count]
