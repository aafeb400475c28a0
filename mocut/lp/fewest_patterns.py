"""A lower bound on the patterns of any plan."""

import numpy as np

from mocut.lp.bounds import length_certificate, rounded_up
from mocut.lp.generation import generate_columns
from mocut.lp.master import MOST_ROWS, WarmMaster
from mocut.model.form import UNLIMITED
from mocut.patterns.greedy import greedy, length_values
from mocut.patterns.problem import Problem, columns_of
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import ints
from mocut.runtime.work import Work

_TICKS = 2e5
_TIME_SHARE = 0.05


def fewest_patterns(problem: Problem, budget: Budget) -> int:
    """One bar of each pattern holds a piece of every item, so the LP of packing just those pieces is a bound."""
    longest = problem.capacities[problem.supply > 0].max()
    one_each = np.minimum(problem.demand, 1)
    packing = Problem(problem.sizes, one_each, ints([longest]), ints([UNLIMITED]), ints([1]), problem.unbanded.rules)
    work, certificate = Work(budget, _TICKS, _TIME_SHARE), length_certificate(packing)
    runs, complete = greedy(packing, length_values(packing, 1.02), work)
    if len(packing.sizes) <= MOST_ROWS and not (
        complete and packing.price(runs) == rounded_up(packing, certificate.value)
    ):
        master = WarmMaster(packing)
        master.add(columns_of(runs))
        certificate = generate_columns(packing, master, work).certificate
    return max(1, rounded_up(packing, certificate.value))
