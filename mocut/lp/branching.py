"""Branching over a fixed list of columns. Without pricing, a node costs far less than one in a dive."""

from collections.abc import Sequence

import highspy
import numpy as np

from mocut.lp.integer import checked_runs
from mocut.lp.master import add_columns, new_model
from mocut.model.figures import Run
from mocut.patterns.problem import Column, Problem
from mocut.runtime.highs import run_highs
from mocut.runtime.work import Work

_DEAD_ENDS = 100
_NOISE = 0.1
_WHOLE = 1e-6


def branched(
    problem: Problem, columns: Sequence[Column], most: int, work: Work, rng: np.random.Generator
) -> list[Run] | None:
    """Runs of these columns that meet the demand at a price of at most `most`, if any are found.

    Depth first, a nearly whole count is rounded up, or down if that fails. A few dead ends lead to a fresh start.
    """
    if not columns:
        return None
    model = new_model(problem)
    _, entries = add_columns(model, problem, columns)
    allowed = most / problem.unit + 1e-7
    for option, value in (("presolve", "off"), ("simplex_scale_strategy", 0), ("objective_bound", allowed)):
        model.setOptionValue(option, value)
    lower, upper = np.zeros(len(columns)), np.full(len(columns), np.inf)
    path: list[tuple[int, float, float, bool]] = []  # a column, its bounds before, and whether it was rounded up
    dead_ends = 0

    def bound(number: int, least: float, greatest: float) -> None:
        lower[number], upper[number] = least, greatest
        model.changeColBounds(number, least, greatest)

    while not work.spent:
        model.setOptionValue("time_limit", model.getRunTime() + work.seconds_left)
        run_highs(model)
        work.spend(200 + (20 + model.getInfoValue("simplex_iteration_count")[1]) * (5 + len(entries) / 400))
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal and model.getObjectiveValue() <= allowed:
            bars = np.array(model.getSolution().col_value)
            parts = (bars + _WHOLE) % 1
            if not len(split := np.flatnonzero(parts > 2 * _WHOLE)):
                return checked_runs(problem, columns, np.rint(bars).astype(np.int64), most)
            number = int(split[np.argmax(parts[split] + _NOISE * rng.random(len(split)))])
            path.append((number, lower[number], upper[number], True))
            bound(number, np.ceil(bars[number]), upper[number])
            continue
        dead_ends += 1
        restart = dead_ends % _DEAD_ENDS == 0
        while path:
            number, least, greatest, rounded_up = path.pop()
            if rounded_up and not restart:
                path.append((number, least, greatest, False))
                bound(number, least, lower[number] - 1)
                break
            bound(number, least, greatest)
        if not path and not restart:
            break
    return None
