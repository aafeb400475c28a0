"""The memetic GA's sampling, crossover and mutation as pymoo classes."""

from functools import partial
from itertools import cycle, islice
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.individual import Individual
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.sampling import Sampling
from pymoo.core.variable import get
from pymoo.util import default_random_state

from mocut.ga.memetic.genome import Brood, Genome
from mocut.ga.memetic.nursery import Nursery, Operation
from mocut.ga.memetic.variation import any_plan, crossed, mutated, sampled
from mocut.ga.parameters import share
from mocut.ga.problem import CuttingStockProblem
from mocut.model.errors import NoPlanError

_MOST_RETRIES = 96
_RETRIES_AT_ONCE = 8


class MemeticSampling(Sampling):
    """Plans by beam search with 1, 2, 3, … items open, and plans by knapsack fills and exchanges. It solves no LP."""

    @default_random_state
    def do(
        self, problem: CuttingStockProblem, n_samples: int, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> Population:
        nursery = Nursery.of(problem)
        found = founders(nursery, n_samples, random_state)
        if n_samples and not found:
            raise NoPlanError("no plan was found, though one may exist: every try ran out of stock")
        return Population.create(*map(nursery.individual, islice(cycle(found), n_samples)))


class MemeticCrossover(Crossover):
    """One child, with the mean of its parents' item values and runs of both, repaired under the first one's limits.

    Args:
        prob: The share of the children that are crossed, from 0 to 1. The others are copies of their first parent.
    """

    def __init__(self, prob: float = 0.5) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=share(prob, "prob"))

    @default_random_state
    def do(
        self,
        problem: CuttingStockProblem,
        pop: Population,
        parents: np.ndarray | None = None,
        *args: Any,
        random_state: np.random.Generator,
        **kwargs: Any,
    ) -> Population:
        nursery, rng, children = Nursery.of(problem), random_state, []
        for first, second in pop if parents is None else [pop[couple] for couple in parents]:
            genomes = nursery.genome(first, rng), nursery.genome(second, rng)
            if rng.random() < get(self.prob):
                children.append(_one_child(nursery, crossed(*genomes, nursery.context, rng), first, rng))
            else:
                children.append(nursery.individual(genomes[0]))
        return Population.create(*children)


class MemeticMutation(Mutation):
    """Cuts a plan or its tail anew, empties its worst bars into the others, or makes a move for another objective.

    Args:
        prob: The share of the individuals that are mutated, from 0 to 1.
    """

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=share(prob, "prob"))

    @default_random_state
    def do(
        self,
        problem: CuttingStockProblem,
        pop: Population,
        inplace: bool = True,
        *args: Any,
        random_state: np.random.Generator,
        **kwargs: Any,
    ) -> Population:
        nursery, rng, mutants = Nursery.of(problem), random_state, pop if inplace else pop.copy()
        for place, original in enumerate(pop):
            mutants[place] = parent = original if inplace else original.copy()
            if rng.random() < get(self.prob):
                brood = mutated(nursery.genome(parent, rng), nursery.context, rng)
                mutants[place] = _one_child(nursery, brood, parent, rng)
        return mutants


def founders(
    nursery: Nursery, wanted: int, rng: np.random.Generator, threads: int = 1, retry: bool = True
) -> list[Genome]:
    """The genomes that so many tries give. If all fail, as under tight rules, it may `retry` for any plan."""
    tries: list[Operation] = [partial(sampled, turn) for turn in range(wanted)]
    for turn in range(0, _MOST_RETRIES, _RETRIES_AT_ONCE):
        broods = nursery.broods(tries, rng, threads)
        found = [Genome(plan, brood.values) for brood in broods for plan in brood.plans]
        if found or nursery.must_stop or not retry:
            return found
        tries = [partial(any_plan, turn + more) for more in range(_RETRIES_AT_ONCE)]
    return []


def _one_child(nursery: Nursery, brood: Brood, parent: Individual, rng: np.random.Generator) -> Individual:
    children = nursery.children(brood, parent)
    return children[rng.integers(len(children))]
