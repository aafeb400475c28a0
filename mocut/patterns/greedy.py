"""Plans without an LP: fill one pattern after another, then correct the items' values and try again."""

from collections.abc import Iterator
from dataclasses import replace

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

    When the work is spent it hurries on, so that there is a plan unless the stock or `max_scrap` stands in the way.
    """
    values = np.maximum(values, _TINY * problem.sizes / problem.sizes.max())
    prices = problem.weights + _TINY * (1 + problem.capacities / max(1, problem.capacities.max()))
    if surcharges is not None:
        prices += surcharges
    runs: list[Run] = []
    while problem.demand.any():
        # The table goes stale as items run out, so it is made anew once the search has cost as much as it did.
        pricer = Pricer(problem if problem.spare is None else replace(problem, spare=None), values, work)
        more = pricer.in_turn(prices, _HURRIED_NODES + (0 if work.spent else _NODES_EACH), 2 * pricer.ticks)
        if not more and (work.spent or not (more := _filled_up(problem, values, prices, work))):
            return runs, False
        runs += more
        problem = problem.after(more)
    return runs, True


def _filled_up(problem: Problem, values: Floats, prices: Floats, work: Work) -> list[Run]:
    """One run whose bars need extra pieces to keep `max_scrap`, if there is one."""
    if problem.spare is None:
        return []
    values = np.where(problem.demand > 0, values, -_TINY * values)
    # More pieces of an item than are left would count in full, so it takes few of them if that fills a bar.
    for spare in (problem.spare * (problem.demand == 0), problem.spare):
        pricer = Pricer(replace(problem, spare=spare), values, work)
        if columns := pricer.best(np.zeros(len(prices)), pricer.ticks)[0]:
            best = max(columns, key=lambda each: sum(values[item] * n for item, n in each.cuts) / prices[each.stock])
            bars = min((-(-int(problem.demand[item]) // n) for item, n in best.cuts if problem.demand[item]), default=0)
            return problem.within([Run(bars, *best)])
    return []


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
