"""The hybrid's population, as a pymoo genetic algorithm."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from pymoo.algorithms.base.genetic import GeneticAlgorithm
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population
from pymoo.core.survival import Survival
from pymoo.core.termination import NoTermination
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.hybrid.breeding import Breeder
from mocut.method import Search
from mocut.model.objectives import Point
from mocut.model.plan import Plan
from mocut.moves.subproblem import standing

_POPULATION = 80
_CHILDREN = 16
_TWINS = 2


class _MovesAsMating(InfillCriterion):
    """A generation is a fixed number of moves, however many children they make."""

    def __init__(self, breeder: Breeder, must_stop: Callable[[], object]) -> None:
        super().__init__()
        self.breeder, self.must_stop = breeder, must_stop

    def do(self, problem: CuttingStockProblem, pop: Population, n_offsprings: int, **kwargs: Any) -> Population:
        self.breeder.adopt([individual.X[0] for individual in pop])
        children: list[Plan] = []
        for _ in range(n_offsprings):
            if not self.must_stop():
                children += self.breeder.children()
        return Population.new(X=chromosomes(children))


class _Survival(Survival):
    """NSGA-II's survival, by each plan's `standing`.

    Of plans that tie, only the newest few stay, so that the population drifts where it cannot climb.
    """

    def __init__(self) -> None:
        super().__init__(filter_infeasible=False)
        self._by_rank = RankAndCrowding()

    def _do(
        self, problem: CuttingStockProblem, pop: Population, *args: Any, n_survive: int, **kwargs: Any
    ) -> Population:
        twins: Counter[Point] = Counter()
        kept: dict[Plan, tuple[int, Point]] = {}
        for place in reversed(range(len(pop))):
            plan = pop[place].X[0]
            point = pop[place].data.get("point") or standing(plan, problem.objectives)
            pop[place].data["point"] = point
            if twins[point] < _TWINS and plan not in kept:
                twins[point] += 1
                kept[plan] = place, point
        places, points = zip(*reversed(kept.values()), strict=True)
        ranked = Population.new(F=np.column_stack([_dense_ranks(column) for column in zip(*points, strict=True)]))
        for individual, place in zip(ranked, places, strict=True):
            individual.data["place"] = place
        survivors = self._by_rank._do(problem, ranked, n_survive=min(n_survive, len(ranked)), **kwargs)
        return pop[[individual.data["place"] for individual in survivors]]


def _dense_ranks(column: Sequence[Any]) -> list[float]:
    """Ranks stand in for the values, since floats could not tell the largest of those apart."""
    rank = {value: float(place) for place, value in enumerate(sorted(set(column)))}
    return [rank[value] for value in column]


def generations(
    search: Search, breeder: Breeder, seeds: Sequence[Plan], must_stop: Callable[[], object], rng: np.random.Generator
) -> Iterator[None]:
    """Evolve the seeds, pausing after each generation, until `must_stop`."""
    algorithm = GeneticAlgorithm(
        pop_size=_POPULATION,
        n_offsprings=_CHILDREN,
        sampling=Population.new(X=chromosomes(seeds)),
        mating=_MovesAsMating(breeder, must_stop),
        survival=_Survival(),
        eliminate_duplicates=False,
        advance_after_initial_infill=True,
    )
    algorithm.setup(CuttingStockProblem(search.job, search.objectives), termination=NoTermination(), seed=rng)
    while not must_stop():
        # A generation without children gives None, which pymoo takes for the end. Here the next one gets its turn.
        if (children := algorithm.ask()) is not None:
            algorithm.evaluator.eval(algorithm.problem, children)
            algorithm.tell(infills=children)
        yield
