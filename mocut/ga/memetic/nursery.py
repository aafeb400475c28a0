"""Making broods for one pymoo problem, on any number of cores, and turning them into individuals."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from pymoo.core.individual import Individual

from mocut.ga.memetic.genome import Brood, Genome, charge_of
from mocut.ga.memetic.lengths import LengthRelaxation
from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.model.bundles import Bundling
from mocut.model.objectives import Objectives
from mocut.moves.move import MoveContext
from mocut.moves.subproblem import OpenLimits, first_values
from mocut.runtime.budget import Budget

Operation = Callable[[MoveContext, np.random.Generator], Brood]

_KEY = "mocut_nursery"


class Nursery:
    """What the operators share for one problem. It learns nothing, so one run has no effect on another.

    `watch` is told of each brood in turn, and ends the generation by giving something true.
    """

    def __init__(
        self,
        problem: CuttingStockProblem,
        budget: Budget | None = None,
        watch: Callable[[Brood], object] | None = None,
    ) -> None:
        job, objectives = problem.job, problem.objectives
        self._bundling = Bundling(job) if job.form.bundle > 1 else None
        if self._bundling:
            job = self._bundling.job
            objectives = Objectives(job, self._bundling.objectives(objectives))
        lengths = LengthRelaxation(job, objectives.material)
        self.context = MoveContext(job, objectives, lengths, budget or Budget(), may_solve_lp=False)
        self._hard = OpenLimits(**{name: most for name, most in job.limits.items() if name in OpenLimits._fields})
        self._watch, self.must_stop = watch, False
        problem.data[_KEY] = self

    @classmethod
    def of(cls, problem: CuttingStockProblem) -> "Nursery":
        """The problem's own, made on first use."""
        return problem.data.get(_KEY) or cls(problem)

    def broods(self, operations: Sequence[Operation], rng: np.random.Generator, threads: int = 1) -> list[Brood]:
        """What the operations make, in their order. Each has a generator of its own, so threads change nothing."""
        tasks = [
            partial(operation, self.context, np.random.default_rng(seed))
            for operation, seed in zip(operations, rng.integers(2**63, size=len(operations)), strict=True)
        ]
        pool, made = ThreadPoolExecutor(threads, thread_name_prefix="mocut"), []
        try:
            for task in tasks if threads == 1 else [pool.submit(task).result for task in tasks]:
                made.append(task())
                if self.tell(made[-1]):
                    break
        finally:
            pool.shutdown(cancel_futures=True)
        return made

    def tell(self, brood: Brood) -> bool:
        """Show a brood to the watch. True if the search must stop."""
        self.must_stop = bool(self._watch and self._watch(brood))
        return self.must_stop

    def genome(self, individual: Individual, rng: np.random.Generator) -> Genome:
        """An individual's genome. One that other operators made or changed gets values from the lengths."""
        genome, plan = individual.data.get("genome"), individual.X[0]
        if self._bundling:
            plan = self._bundling.in_bundles(plan)
        if genome is None:
            genome = Genome(plan, first_values(self.context.relaxation, rng))
        if genome.plan is not plan or genome.least_charge == math.inf:
            genome = genome._replace(plan=plan, least_charge=min(genome.least_charge, charge_of(plan, self.context)))
        individual.data["genome"] = genome
        return genome

    def individual(self, genome: Genome) -> Individual:
        """An individual whose X is the plan. The rest of the genome goes beside it."""
        plan = self._bundling.in_bars(genome.plan) if self._bundling else genome.plan
        return Individual(X=chromosomes([plan])[0], genome=genome)

    def children(self, brood: Brood, parent: Individual) -> list[Individual]:
        """The individuals of a brood, or else a copy of the parent. None breaks a limit on order that it keeps."""
        genome = parent.data["genome"] = parent.data["genome"].after(brood)
        plans = [plan for plan in brood.plans if self._hard.allow(plan) or not self._hard.allow(genome.plan)]
        children = [
            Genome(plan, brood.values, genome.age, min(genome.least_charge, charge_of(plan, self.context)))
            for plan in plans
        ]
        return [self.individual(child) for child in children or [genome]]
