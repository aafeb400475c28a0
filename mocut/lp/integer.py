"""Integer programs over a list of columns, and the proof that one gives when the list is complete."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from mocut.lp.bounds import ROUNDING, Certificate, losses
from mocut.lp.master import add_columns, new_model
from mocut.model.figures import Run
from mocut.patterns.pricing import CELLS, Pricer
from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.highs import run_highs
from mocut.runtime.work import Work

_Status = highspy.HighsModelStatus
# Beyond this many steps of price or pieces of an item, the solver's tolerances could hide one.
_TRUSTED = 10**6
_CHECK_IN_TICKS = 50
# With more pieces, counts are too large for the solver, and a bar more or less no longer shows.
MOST_PIECES = 10**7


class Answer(NamedTuple):
    """The cheapest runs found, and whether the columns are sure to hold none cheaper."""

    runs: list[Run] | None
    finished: bool


def possible_columns(
    problem: Problem, certificate: Certificate, most: int, limit: int, work: Work
) -> list[Column] | None:
    """Every pattern that a plan of price `most` could hold, or None if there are over `limit`.

    Where pieces may be dropped, the full ones stand for all.
    The reduced weights of a plan's bars add up to no more than its gap to the bound, so no one of them exceeds it.
    """
    gap = _gap(problem, certificate, most)
    pricer = Pricer(problem, certificate.duals, work, 8 * CELLS, every_item=True)
    return pricer.every(problem.weights + certificate.surcharges - gap, limit, 10 * limit)


def most_bars(problem: Problem, certificate: Certificate, columns: Sequence[Column], most: int) -> Floats:
    """How often a plan of price `most` could cut each column, and have a use for every bar."""
    demand = problem.demand.tolist()
    useful = [max(-(-demand[item] // pieces) for item, pieces in cuts) for _, cuts in columns]
    return np.minimum(
        useful, _gap(problem, certificate, most) // np.maximum(losses(problem, certificate, columns) - ROUNDING, 1e-30)
    )


def _gap(problem: Problem, certificate: Certificate, most: int) -> float:
    weight = most // problem.price_step * problem.price_step / problem.unit
    return weight - certificate.value + 1e-9 * (1 + weight)


def root_ticks(problem: Problem, columns: Sequence[Column], bars: Floats) -> float:
    """About how long `best_of` takes before it can be stopped. HiGHS tries up to 1,024 bounds on each count."""
    if problem.demand.sum() > MOST_PIECES:
        return np.inf
    cuts = sum(len(column.cuts) for column in columns)
    return 2.5 * problem.items_left * cuts + float(np.square(np.minimum(bars, 1024)).sum()) / 50


def best_of(problem: Problem, columns: Sequence[Column], bars: Floats, most: int, work: Work) -> Answer:
    """The cheapest runs of these columns, each within its `bars`, that meet the demand for at most `most`."""
    if not columns:
        return Answer(None, True)
    model = new_model(problem)
    add_columns(model, problem, columns)
    numbers = np.arange(len(columns))
    model.changeColsCost(len(columns), numbers.astype(np.int32), np.zeros(len(columns)))
    model.changeColsBounds(len(columns), numbers.astype(np.int32), np.zeros(len(columns)), bars)
    # A variable for the bars of each stock lets the solver branch on what to buy.
    stock_of = np.array([column.stock for column in columns])
    prices, allowed = solver_prices(problem, most)
    prices = prices[np.unique(stock_of)]
    for stock, price in zip(np.unique(stock_of), prices.tolist(), strict=True):
        model.addCol(price, 0, np.inf, 0, [], [])
        members = np.append(numbers[stock_of == stock], model.getNumCol() - 1)
        add_row(model, 0, 0, members, np.append(np.ones(len(members) - 1), -1))
    add_row(model, -np.inf, allowed, len(columns) + np.arange(len(prices)), prices)
    counts, finished = solve_whole(model, work)
    finished = finished and is_trusted(problem, most)
    if counts is None:
        return Answer(None, finished)
    runs = checked_runs(problem, columns, counts, most)
    return Answer(runs, finished and runs is not None)


def checked_runs(problem: Problem, columns: Sequence[Column], counts: Ints, most: int) -> list[Run] | None:
    """A solver's counts as runs, unless in exact arithmetic they miss the demand or cost more than `most`."""
    runs = problem.within(
        Run(int(counts[number]), *column) for number, column in enumerate(columns) if counts[number] > 0
    )
    return None if problem.after(runs).demand.any() or problem.price(runs) > most else runs


def solver_prices(problem: Problem, most: int) -> tuple[Floats, float]:
    """The prices and a limit on their sum, in whole steps if those are few: factors near 1e14 crash HiGHS."""
    step = problem.price_step
    if problem.unit // step > _TRUSTED:
        return problem.weights, most / problem.unit + 1e-9
    return problem.prices / step, most // step + 0.5


def is_trusted(problem: Problem, price: int) -> bool:
    """Whether the numbers are small enough for the solver's word to count as a proof about this price."""
    return max(price, problem.unit) // problem.price_step <= _TRUSTED and int(problem.demand.max()) <= _TRUSTED


def add_row(model: highspy.Highs, lower: float, upper: float, variables: Ints, factors: np.ndarray) -> None:
    """Add one constraint."""
    model.addRow(lower, upper, len(variables), variables.astype(np.int32), factors.astype(np.float64))


def solve_whole(model: highspy.Highs, work: Work) -> tuple[Ints | None, bool]:
    """The best solution found with every variable whole, and whether the search was finished."""
    variables, entries = model.getNumCol(), model.getNumNz()
    model.changeColsIntegrality(variables, np.arange(variables, dtype=np.int32), np.ones(variables, np.uint8))
    node_ticks = 100 + 2 * entries
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_max_nodes", int(min(1e9, 1 + max(0, work.left) / node_ticks)))
    model.setOptionValue("time_limit", work.seconds_left)
    # These heuristics solve programs of their own, which no limit reaches.
    for heuristic in ("rins", "rens", "root_reduced_cost"):
        model.setOptionValue(f"mip_heuristic_run_{heuristic}", False)

    def check_in(event: Any) -> None:
        # The solver's plunges are not counted as nodes. This also lets Python see Ctrl-C.
        work.spend(_CHECK_IN_TICKS)
        event.interrupt(work.spent)

    model.cbMipInterrupt.subscribe(check_in)
    run_highs(model)
    info = model.getInfo()
    pivots, nodes = max(0, info.simplex_iteration_count), max(0, info.mip_node_count)
    work.spend(5000 + 10 * entries + pivots * (20 + entries / 60) + nodes * node_ticks)
    finished = model.getModelStatus() in (_Status.kOptimal, _Status.kInfeasible)
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return None, model.getModelStatus() == _Status.kInfeasible
    return np.rint(model.getSolution().col_value).astype(np.int64), finished
