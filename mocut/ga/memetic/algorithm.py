"""NSGA-II with the memetic operators, making a generation's children side by side."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population

from mocut.ga.memetic.nursery import Nursery, Operation
from mocut.ga.memetic.operators import founders
from mocut.ga.memetic.overdraft import can_run_out, within_store
from mocut.ga.memetic.survival import MemeticSurvival
from mocut.ga.memetic.variation import crossed, mutated, sampled
from mocut.ga.parameters import Nsga2Parameters, checked_population_size
from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.model.errors import InputError, NoPlanError, quoted
from mocut.model.plan import Plan
from mocut.moves.subproblem import beam_serves_all, order_figure
from mocut.runtime.compiled import Floats
from mocut.runtime.processes import cores

_CHILDREN = 12
_CROSSOVER_RATE = 0.5
_LOW_CROSSOVER_RATE = 0.15  # where some objective is served only by mutations
_PRESSURE = 1.7
_CHOOSINESS = 12.0


def grouping_nsga2(
    pop_size: int = 60, *, start: Sequence[Plan] = (), threads: int | None = None, without: Sequence[str] = ()
) -> NSGA2:
    """The pymoo algorithm of method `nsga2`, for `minimize` with a `CuttingStockProblem`.

    Args:
        pop_size: The most plans that live on from one generation to the next. The first has 12, and each adds 12.
        start: Plans of the problem's job that join the first generation.
        threads: The most cores to use; all by default. It makes no difference to the plans.
        without: "crossover" or "mutation", to leave that out. Without both, every child is sampled afresh.
    """
    if not isinstance(start, Sequence) or not all(isinstance(plan, Plan) for plan in start):
        raise InputError(f"start must be a list of plans, such as result.plans, not {quoted(start)}")
    parameters = Nsga2Parameters(threads=threads, without=without)  # type: ignore[arg-type]
    return _MemeticNsga2(checked_population_size(pop_size, "pop_size"), tuple(start), _Mating(parameters))


class _Mating(InfillCriterion):
    """All children but one come from crossover or from mutation. A failure counts as a copy of its parent."""

    def __init__(self, parameters: Nsga2Parameters) -> None:
        super().__init__()
        self.threads, self.without = parameters.threads or cores(), set(parameters.without)

    def do(self, problem: CuttingStockProblem, pop: Population, n_offsprings: int, **kwargs: Any) -> Population:
        nursery, rng = Nursery.of(problem), kwargs["random_state"]
        genomes = [nursery.genome(individual, rng) for individual in pop]
        least_charge = min(genome.least_charge for genome in genomes)
        genomes = [genome._replace(least_charge=least_charge) for genome in genomes]
        odds = (1.0 + pop.get("layer")) ** -_PRESSURE
        job, objectives = nursery.context.job, nursery.context.objectives
        figure = order_figure(job, objectives)
        kinds = np.log([0.5 + getattr(genome.plan.tally, figure) if figure else 1 for genome in genomes])
        parents = [_drawn(odds, rng) for _ in range(n_offsprings)]
        rate = _CROSSOVER_RATE if beam_serves_all(job, objectives) else _LOW_CROSSOVER_RATE
        operations: list[Operation] = []
        for turn, parent in enumerate(parents):
            if len(self.without) == 2:
                operations.append(partial(sampled, turn))
            elif not turn:
                # One newcomer a generation, as often by exchanges as not, keeps the population from being all kin.
                operations.append(partial(sampled, int(rng.integers(_CHILDREN) * (rng.random() < 0.6))))
            elif "mutation" in self.without or (not self.without and rng.random() < rate):
                # Plans under very different limits have little to teach each other.
                mates = np.sqrt(odds) * np.exp(-_CHOOSINESS * abs(kinds - kinds[parent]))
                mates[parent] *= 1e-3
                operations.append(partial(crossed, genomes[parent], genomes[_drawn(mates, rng)]))
            else:
                operations.append(partial(mutated, genomes[parent]))
        broods = zip(nursery.broods(operations, rng, self.threads), parents, strict=False)
        return Population.create(*(child for brood, parent in broods for child in nursery.children(brood, pop[parent])))


class _MemeticNsga2(NSGA2):
    def __init__(self, pop_size: int, start: tuple[Plan, ...], mating: _Mating) -> None:
        super().__init__(
            pop_size, n_offsprings=_CHILDREN, mating=mating, survival=MemeticSurvival(), eliminate_duplicates=False
        )
        self.start = start

    def _initialize_infill(self) -> Population:
        if any(plan.job != self.problem.job for plan in self.start):
            raise InputError("a plan in start is of another job than the problem's")
        nursery = Nursery.of(self.problem)
        rng, threads = self.random_state, self.mating.threads
        tight = can_run_out(self.problem.job)
        found = founders(nursery, _CHILDREN, rng, threads, retry=not (tight or self.start))
        if tight and not (found or self.start or nursery.must_stop):
            found = within_store(nursery, _MemeticNsga2(self.pop_size, (), self.mating), rng)
        if not (found or self.start):
            raise NoPlanError("no plan was found, though one may exist: every try ran out of stock")
        return Population.create(*Population.new(X=chromosomes(self.start)), *map(nursery.individual, found))


def _drawn(odds: Floats, rng: np.random.Generator) -> int:
    return int(rng.choice(len(odds), p=odds / odds.sum()))
