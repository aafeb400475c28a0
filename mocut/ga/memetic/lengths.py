"""What the moves know of a job when no LP is solved."""

import numpy as np

from mocut.lp.relaxation import Relaxation, check_fit
from mocut.model.job import Job
from mocut.patterns.problem import Problem


class LengthRelaxation(Relaxation):
    """The job as if pieces could be split between bars, which takes no solver: a piece is worth its length.

    The rate is that of the dearest stock needed when the cheapest per length goes first. Cheaper stock can run out,
    and is surcharged up to that rate. It has only the attributes that moves without an LP read.
    """

    def __init__(self, job: Job, material: str) -> None:
        self.job, self.material = job, material
        self.problem = problem = Problem.of(job.form, material)
        check_fit(job, problem)
        self.used = ()
        capacities = problem.capacities.astype(np.float64)
        rates = problem.prices / np.maximum(capacities, 1)
        cheapest_first = np.argsort(rates, kind="stable")
        held = np.cumsum((capacities * problem.supply * (capacities >= problem.sizes.min()))[cheapest_first])
        dearest = cheapest_first[min(int(np.searchsorted(held, problem.sizes @ problem.demand)), len(held) - 1)]
        self.duals = rates[dearest] * problem.sizes
        self.stock_duals = np.maximum(0.0, rates[dearest] * capacities - problem.prices)
        self.floor = 0
