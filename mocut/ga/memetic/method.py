"""Running the memetic GA for a search: offering its plans, counting its work, and stopping it."""

from collections import Counter, defaultdict
from contextlib import suppress

import numpy as np
from pymoo.core.termination import NoTermination

from mocut.ga.memetic.algorithm import grouping_nsga2
from mocut.ga.memetic.genome import Brood
from mocut.ga.memetic.nursery import Nursery
from mocut.ga.memetic.variation import borrowed_moves
from mocut.ga.parameters import Nsga2Parameters
from mocut.ga.problem import CuttingStockProblem
from mocut.method import Search
from mocut.model.errors import NoPlanError
from mocut.model.result import Stopped
from mocut.sequencing.sequencer import sequencing_kernels

_DEFAULT_WORK = 9_000  # about milliseconds of one core
_PATIENCE_PER_PIECE = 25  # evaluations
_LEAST_PATIENCE = 100


class _Watch:
    """Offers each brood to the search, and knows when that must stop. The bound is read here, and nowhere else."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._patience = max(_LEAST_PATIENCE, _PATIENCE_PER_PIECE * sum(search.job.form.demand))
        self._work, self._last_gain = 0.0, 0
        self.earnings: dict[str, Counter[str]] = defaultdict(Counter)

    def __call__(self, brood: Brood) -> Stopped | None:
        search, earned = self._search, self.earnings[brood.operation]
        self._work += brood.work
        earned.update(tries=1, work=round(brood.work), gains=0)
        # A failed child counts as well, so that a search of so many evaluations ends. Founders get their chance first.
        search.evaluations += not brood.plans and bool(search.archive or search.archive.closest)
        for plan in brood.plans:
            closest = search.archive.closest
            if search.evaluations != search.max_evaluations and (
                search.offer(plan) or search.archive.closest is not closest
            ):
                earned["gains"] += 1
                self._last_gain = search.evaluations
        return self.reason

    @property
    def reason(self) -> Stopped | None:
        """Why the search must stop now, if it must."""
        search = self._search
        if self._meets_bound():
            return "proven"
        if search.spent:
            return search.spent
        if search.evaluations - self._last_gain >= self._patience:
            return "stalled"
        unlimited = search.time_limit is None and not (search.max_evaluations and search.evaluations)
        return "done" if unlimited and self._work >= _DEFAULT_WORK else None

    def _meets_bound(self) -> bool:
        search, material = self._search, self._search.objectives.material
        # With ranges of demand, the least stock need not leave the least trim.
        if search.objectives.names != (material,) or (material == "trim" and search.job.form.has_ranges):
            return False
        relaxation = search.relaxation
        return any(relaxation.problem.price(plan.runs) <= relaxation.floor for plan in search.archive.plans)


def kernels(search: Search) -> list[str]:
    """The modules whose kernels it is likely to call."""
    job, objectives = search.job, search.objectives
    borrowed = [module for move in borrowed_moves(job, objectives) for module in move.kernels]
    return [
        "mocut.moves.exchange",
        "mocut.moves.beam",
        *sequencing_kernels([*objectives.names, *job.limits]),
        *borrowed,
    ]


def run(search: Search, parameters: Nsga2Parameters) -> Stopped | None:
    problem, watch = CuttingStockProblem(search.job, search.objectives), _Watch(search)
    Nursery(problem, search.budget, watch)
    algorithm = grouping_nsga2(start=search.start, threads=parameters.threads, without=parameters.without)
    algorithm.setup(problem, termination=NoTermination(), seed=np.random.default_rng(search.seed))
    while True:
        # If no founder is found it tries again, and in the end the search itself says why there is no plan.
        with suppress(NoPlanError):
            algorithm.next()
        if watch.reason:
            break
    search.statistics["moves"] = {name: dict(earned) for name, earned in watch.earnings.items()}
    if watch.reason == "proven":
        search.offer(search.archive.plans[0].marked(proven=True), evaluations=0)
    return watch.reason
