"""The paper's operators as pymoo classes. Chromosomes are `mocut.Plan` objects, and are never changed in place."""

from itertools import islice
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.sampling import Sampling

from mocut.ga import grouping
from mocut.ga.parameters import checked_poisson_mean, share
from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.method import Search
from mocut.model.errors import NoPlanError
from mocut.model.plan import Plan


class GroupSampling(Sampling):
    """First fit over the pieces in random order, each bar on a stock length chosen at random."""

    def _do(
        self, problem: CuttingStockProblem, n_samples: int, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        grouping.check_job(problem.job, "GroupSampling")
        plans = list(islice(grouping.first_plans(Search(problem.job), random_state), n_samples))
        if n_samples and not plans:
            raise NoPlanError("no plan was found, though one may exist: every try ran out of stock")
        return chromosomes(plans)


class _OneChildCrossover(Crossover):
    def __init__(self, prob: float = 0.9) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=share(prob, "prob"))

    def cross(self, first: Plan, second: Plan, rng: np.random.Generator) -> Plan:
        """The child of two plans.

        Args:
            first: One parent.
            second: The other, of the same job.
            rng: The source of all random draws.
        """
        raise NotImplementedError

    def _do(
        self, problem: CuttingStockProblem, X: np.ndarray, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        return chromosomes([self.cross(first, second, random_state) for first, second in X[:, :, 0].T])[np.newaxis]


class GroupCrossover(_OneChildCrossover):
    """GCX: a segment of the second parent's bars goes in at a random point of the first's.

    Args:
        prob: The chance that two parents are crossed, from 0 to 1. Otherwise the child is one of them.
    """

    def cross(self, first: Plan, second: Plan, rng: np.random.Generator) -> Plan:
        return grouping.grouping_crossover(first, second, rng)


class UniformGroupCrossover(_OneChildCrossover):
    """UGCX: the parents' bars are merged place by place, so that the child inherits their order.

    Args:
        prob: The chance that two parents are crossed, from 0 to 1. Otherwise the child is one of them.
    """

    def cross(self, first: Plan, second: Plan, rng: np.random.Generator) -> Plan:
        return grouping.uniform_grouping_crossover(first, second, rng)


class GroupMutation(Mutation):
    """Rebuilds some bars, those with trim first, at a random site.

    Args:
        poisson_mean: The mean of their number, which is Poisson and at least two. With None it is always two.
        prob: The chance that a child is mutated, from 0 to 1.
    """

    def __init__(self, poisson_mean: float | None = 3.0, prob: float = 1.0) -> None:
        super().__init__(prob=share(prob, "prob"))
        self.poisson_mean = None if poisson_mean is None else checked_poisson_mean(poisson_mean)

    def mutate(self, plan: Plan, rng: np.random.Generator) -> Plan:
        """A mutant of one plan.

        Args:
            plan: The parent, which stays as it is.
            rng: The source of all random draws.
        """
        return grouping.group_mutated(plan, grouping.mutation_size(self.poisson_mean, rng), rng)

    def _do(
        self, problem: CuttingStockProblem, X: np.ndarray, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        return chromosomes([self.mutate(plan, random_state) for plan in X[:, 0]])


class DuplicatePlans(DuplicateElimination):
    """Two plans are duplicates when they cut the same bars in the same order.

    Args:
        func: Taken by pymoo's base class, and not used.
    """

    def _do(self, pop: Population, other: Population | None, is_duplicate: np.ndarray) -> np.ndarray:
        seen = set() if other is None else {individual.X[0] for individual in other}
        for place, individual in enumerate(pop):
            is_duplicate[place] |= individual.X[0] in seen
            if other is None:
                seen.add(individual.X[0])
        return is_duplicate
