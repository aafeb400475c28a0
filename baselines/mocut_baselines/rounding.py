"""From the LP to whole bars: round down, solve what is left in the same way, then combine the columns by ILP."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from mocut.lp import Column, Problem, Solution, Work, generate_columns
from mocut.model.figures import Run
from mocut.patterns.greedy import greedy, length_values
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import columns_of
from mocut_baselines.models import PulpMaster, best_combination, most_promising

_ILP_COLUMNS = 1_500
_ILP_NODES = 300
_ILP_ROWS = 150
_LISTING_TICKS = 2e4
_WHOLE = 1e-6


def covering_runs(problem: Problem, floor: int, work: Work) -> Iterator[list[Run]]:
    """Runs that cut at least the demand, as they are found. No cover costs less than `floor`."""
    first, complete = greedy(problem, length_values(problem), work)
    if complete:
        yield first
    pool = dict.fromkeys(columns_of(first))
    master = PulpMaster(problem)
    master.add(list(pool))
    root = generate_columns(problem, master, work.part(0.6 * work.left)).solution
    if root is None:
        return
    rounded_down = _rounded_down(problem, master.used)
    pool.update(master.columns)
    for runs in _residual_rounds(problem, master, pool, work):
        pool.update(dict.fromkeys(columns_of(runs)))
        yield runs
    for fixed in (rounded_down, []) if rounded_down else ([],):
        if rest := _combined(problem.after(fixed), pool, root, floor - problem.price(fixed), work):
            yield fixed + rest


def _residual_rounds(problem: Problem, master: PulpMaster, pool: dict[Column, None], work: Work) -> Iterator[list[Run]]:
    """Fix the whole part of the LP's optimum, complete it greedily, and solve the LP of what is left.

    Where no column has a whole bar, the one nearest to it is rounded up.
    """
    fixed: list[Run] = []
    while master.used:
        nearest_whole, _ = max(master.used, key=lambda pair: pair[1])
        runs = _rounded_down(problem, master.used) or problem.within([Run(1, *nearest_whole)])
        fixed += runs
        problem = problem.after(runs)
        rest, complete = greedy(problem, length_values(problem), work)
        if complete:
            yield fixed + rest
        if work.spent or not runs or not problem.demand.any():
            return
        columns = problem.clipped([*master.columns, *columns_of(rest)])
        master = PulpMaster(problem)
        master.add(columns)
        generate_columns(problem, master, work)
        pool.update(master.columns)


def _rounded_down(problem: Problem, used: Sequence[tuple[Column, float]]) -> list[Run]:
    return problem.within(Run(math.floor(bars + _WHOLE), *column) for column, bars in used)


def _combined(problem: Problem, pool: Iterable[Column], root: Solution, floor: int, work: Work) -> list[Run] | None:
    """The ILP over the best columns generated, or over all patterns where they are few."""
    # Nodes are counted, but the work before the first node is not, and on many rows it takes minutes.
    if not work.seconds_left or not 0 < (problem.demand > 0).sum() <= _ILP_ROWS:
        return None
    pricer = Pricer(problem, root.duals, work, every_item=True)
    columns = pricer.every(np.full(len(problem.supply), -1.0), _ILP_COLUMNS, _LISTING_TICKS)
    if columns is None:
        columns = most_promising(list(dict.fromkeys(problem.clipped(pool))), problem, root, _ILP_COLUMNS)
    return best_combination(problem, columns, floor, _ILP_NODES, work)
