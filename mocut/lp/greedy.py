"""Plans without an LP: fill one pattern after another, then correct the items' values and try again."""

from collections.abc import Iterator

import numpy as np

from mocut.model.figures import Run
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_NODES_EACH = 2000
_HURRIED_NODES = 30
_TINY = 1e-9


def greedy(problem: Problem, values: Floats, work: Work, surcharges: Floats | None = None) -> tuple[list[Run], bool]:
    """Runs that put the longest piece left in the most valuable pattern, and whether they meet the demand.

    When the work is spent it hurries on, so that there is always a plan.
    """
    values = np.maximum(values, _TINY * problem.sizes / problem.sizes.max())
    prices = problem.weights + _TINY * (1 + problem.capacities / max(1, problem.capacities.max()))
    if surcharges is not None:
        prices += surcharges
    runs: list[Run] = []
    while problem.demand.any():
        # The table goes stale as items run out, so it is made anew once the search has cost as much as it did.
        pricer = Pricer(problem, values, work)
        more = pricer.in_turn(prices, _HURRIED_NODES + (0 if work.spent else _NODES_EACH), 2 * pricer.ticks)
        if not more:
            return runs, False
        runs += more
        problem = problem.after(more)
    return runs, True


def length_values(problem: Problem, power: float = 1.0) -> Floats:
    """Each piece's share of the longest bar. A power above 1 favours long pieces."""
    return (problem.sizes / max(1, problem.capacities.max())) ** power


def corrected(problem: Problem, values: Floats, work: Work, rng: np.random.Generator) -> Iterator[list[Run]]:
    """Greedy plans until the work is spent, each raising the value of the items that the last one cut wastefully.

    This is the sequential value correction of Belov and Scheithauer (2007).
    """
    while not work.spent:
        runs, complete = greedy(problem, values, work)
        if complete:
            yield runs
        cuts = [(number, item, pieces) for number, run in enumerate(runs) for item, pieces in run.cuts]
        if not cuts:
            return
        run_of, item_of, pieces = np.array(cuts).T
        counts, stock = np.array([run[:2] for run in runs]).T
        base = length_values(problem, rng.uniform(1.0, 1.04))
        loads = np.bincount(run_of, pieces * problem.sizes[item_of])
        made = counts[run_of] * pieces
        swelling = np.bincount(item_of, made * (problem.capacities[stock] / loads)[run_of], len(base))
        swelling += 2 * problem.after(runs).demand
        step = rng.uniform(0.1, 0.5)
        values = (1 - step) * values + step * base * swelling / np.maximum(problem.demand, 1)
        work.spend(100 + len(cuts))
