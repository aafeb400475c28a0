"""Gilmore–Gomory column generation, over any Master."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mocut.lp.bounds import Certificate, certify, length_certificate
from mocut.lp.master import Master, Solution
from mocut.model.form import UNLIMITED
from mocut.patterns.pricing import CELLS, MOST_CELLS, Pricer
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_GAIN = 2e-9  # the least reduced weight for which a column is added
_CLOSED = 1e-9  # the relative gap at which the master has met the bound
_SMOOTHING = 0.7
_NODES_EACH = 1000


class Outcome(NamedTuple):
    """The best bound found, the master's last optimum, and whether that is the optimum of the whole LP."""

    certificate: Certificate
    solution: Solution | None
    converged: bool


def generate_columns(
    problem: Problem,
    master: Master,
    work: Work,
    enough: Callable[[float, float], bool] | None = None,
    start: Certificate | None = None,
) -> Outcome:
    """Add columns until the LP is solved, the work is spent, or `enough(bound, master's value)` says so.

    Patterns are priced between the master's duals and the best known (Wentges smoothing), which damps the swings
    of the former. `start` is a certificate of a problem that had at least this demand and supply.
    """
    best = length_certificate(problem)
    if start is not None:
        best = max(best, certify(problem, start.duals, start.ceilings), key=lambda certificate: certificate.value)
    # An item that fits endless free stock is worth nothing, and rounding noise there would void the bound.
    free = problem.capacities[(problem.prices == 0) & (problem.supply == UNLIMITED)].max(initial=0)
    paid_for = (problem.sizes > free) | problem.banded
    solution, cells = None, CELLS
    while best.value < math.inf and not work.spent and (latest := master.solve(work)):
        solution, smoothing = latest, _SMOOTHING
        while True:
            if solution.value - best.value <= _CLOSED * solution.value:
                return Outcome(best, solution, True)
            if best.value == math.inf or work.spent or (enough and enough(best.value, solution.value)):
                return Outcome(best, solution, False)
            values = (smoothing * best.duals + (1 - smoothing) * solution.duals) * paid_for
            prices = problem.weights + smoothing * best.surcharges + (1 - smoothing) * solution.surcharges
            pricer = Pricer(problem, values, work, cells)
            columns, ceilings, finished = pricer.best(prices * (1 - 1e-3 * smoothing), 500 + 2 * pricer.ticks)
            if (certificate := certify(problem, values, ceilings)).value > best.value:
                best = certificate
            runs = pricer.in_turn(prices * (1 - 1e-9) + _GAIN / 2, _NODES_EACH, 2000 + 4 * pricer.ticks, gainful=True)
            columns += columns_of(runs)
            if master.add(_gainful(columns, solution.duals, problem.weights + solution.surcharges)):
                break
            if smoothing:
                smoothing = 0.0
            elif finished:
                return Outcome(best, solution, True)
            elif cells < MOST_CELLS and pricer.coarse:
                cells *= 4
            else:
                return Outcome(best, solution, False)
    return Outcome(best, solution, False)


def _gainful(columns: list[Column], duals: Floats, prices: Floats) -> list[Column]:
    values, beats = duals.tolist(), np.add(prices, _GAIN).tolist()
    return [column for column in columns if sum(values[item] * n for item, n in column.cuts) > beats[column.stock]]
