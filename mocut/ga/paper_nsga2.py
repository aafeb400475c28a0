"""Method `nsga2` with `operators="paper"`: pymoo's NSGA-II with the paper's operators alone."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination
from pymoo.operators.selection.tournament import TournamentSelection

from mocut.ga import grouping
from mocut.ga.operators import DuplicatePlans, GroupMutation, UniformGroupCrossover
from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.ga.stopping import Stopping
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.model.result import Stopped

_POPULATION = 50
_CROSSOVER_RATE = 0.4


class _Breeding(InfillCriterion):
    """Makes each child by crossover or by mutation, and offers it at once so that the search can stop at any one."""

    def __init__(self, search: Search, stopping: Stopping) -> None:
        # One round only: a duplicate counts as an evaluation, so a tiny job ends although it cannot fill a population.
        super().__init__(eliminate_duplicates=DuplicatePlans(), n_max_iterations=1)
        self.search, self.stopping = search, stopping
        self.selection = TournamentSelection(func_comp=binary_tournament)
        self.crossover, self.mutation = UniformGroupCrossover(), GroupMutation()

    def offered(self, plans: Iterable[Plan]) -> Population:
        """The plans that were made before the search had to stop."""
        search, made = self.search, []
        for plan in plans:
            made.append(search.objectives.measured(plan))
            closest = search.archive.closest
            if search.offer(made[-1]) or search.archive.closest is not closest:
                self.stopping.gained()
            if self.stopping.reason:
                break
        return Population.new(X=chromosomes(made))

    def _do(self, problem: CuttingStockProblem, pop: Population, n_offsprings: int, **kwargs: Any) -> Population:
        pairs = self.selection(problem, pop, n_offsprings, n_parents=2, **kwargs)
        return self.offered(self._children(pairs, kwargs["random_state"]))

    def _children(self, pairs: Population, rng: np.random.Generator) -> Iterator[Plan]:
        for first, second in pairs:
            if rng.random() < _CROSSOVER_RATE:
                yield self.crossover.cross(first.X[0], second.X[0], rng)
            else:
                yield self.mutation.mutate(first.X[0], rng)


def run(search: Search) -> Stopped | None:
    stopping = Stopping(search)
    breeding = _Breeding(search, stopping)
    rng = np.random.default_rng(search.seed)
    first = breeding.offered(islice(grouping.first_plans(search, rng), _POPULATION))
    if search.start:
        first = Population.merge(Population.new(X=chromosomes(search.start)), first)
    if not len(first):
        return None
    algorithm = NSGA2(pop_size=_POPULATION, sampling=first, mating=breeding, eliminate_duplicates=DuplicatePlans())
    algorithm.setup(CuttingStockProblem(search.job, search.objectives), termination=NoTermination(), seed=rng)
    while not (stopped := stopping.reason):
        # A generation of duplicates gives None, which pymoo takes for the end. Here the next one gets its turn.
        if (children := algorithm.ask()) is not None:
            algorithm.evaluator.eval(algorithm.problem, children)
            algorithm.tell(infills=children)
    return stopped
