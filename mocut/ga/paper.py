"""Method `paper`: the steady-state GA of Khan & Hinterding (1996), on their scalar cost."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from mocut.ga import grouping
from mocut.ga.cost import PaperCost
from mocut.ga.parameters import Generation, PaperParameters
from mocut.ga.stopping import Stopping
from mocut.method import Method, Search
from mocut.model.errors import InputError, quoted
from mocut.model.plan import Plan
from mocut.model.result import Stopped

_CROSSOVERS = {"gcx": grouping.grouping_crossover, "ugcx": grouping.uniform_grouping_crossover}


class _Member(NamedTuple):
    plan: Plan
    cost: float

    @property
    def rank(self) -> tuple[int, float]:
        # Keeping the job's hard limits comes before any fitness.
        return self.plan.excess, self.cost


class _SteadyState:
    """The population, fittest first, and the best plan seen, which a replacement rate of 1 can lose from it."""

    def __init__(self, search: Search, parameters: PaperParameters) -> None:
        self.search = search
        self.rng = np.random.default_rng(search.seed)
        self.stopping = Stopping(search)
        self.population: list[_Member] = []
        self.best: _Member | None = None
        self.counts = {"generations": 0, "crossovers": 0, "mutations": 0, "duplicates": 0}
        self._adopt(parameters)

    def run(self) -> Stopped:
        first = grouping.first_plans(self.search, self.rng)
        self._admit(islice(chain(self._fittest_of_start(), first), self.parameters.population_size))
        if not self.population:
            return "done"
        while not (stopped := self.stopping.reason):
            self._call_back()
            if not self.parameters.replacement_rate:
                return "done"
            self._admit(self._children())
            self.counts["generations"] += 1
        return stopped

    def _fittest_of_start(self) -> list[Plan]:
        return [plan for plan, _ in _ranked(_Member(plan, self.cost(plan)) for plan in self.search.start)]

    def _adopt(self, parameters: PaperParameters) -> None:
        self.parameters = parameters
        self.stopping.stagnation = parameters.stagnation
        self.cost = PaperCost(self.search.job.form, parameters.weights, self.search.objectives.material)
        self.population = _ranked(_Member(plan, self.cost(plan)) for plan, _ in self.population)
        if self.best:
            self.best = _ranked([_Member(self.best.plan, self.cost(self.best.plan)), *self.population])[0]

    def _call_back(self) -> None:
        if not (callback := self.parameters.callback):
            return
        plans, fitness = tuple(plan for plan, _ in self.population), 1 - self.population[0].cost
        changed = callback(
            Generation(self.counts["generations"], self.search.evaluations, fitness, plans, self.parameters)
        )
        if isinstance(changed, PaperParameters):
            self._adopt(changed)
        elif changed is not None:
            raise InputError(f"the callback must return PaperParameters or None, not {quoted(changed)}")

    def _children(self) -> Iterator[Plan]:
        """One generation. Parents are drawn by roulette on linear ranks, as in Davis (1991)."""
        parameters, rng, size = self.parameters, self.rng, len(self.population)
        wanted = max(1, round(parameters.replacement_rate * parameters.population_size))
        by_crossover = round(parameters.crossover_rate * wanted)
        chances = np.arange(size, 0, -1) / (size * (size + 1) / 2)
        poisson_mean = parameters.poisson_mean if parameters.poisson_mutation else None
        for number, pair in enumerate(rng.choice(size, size=(wanted, 2), p=chances).tolist()):
            first, second = (self.population[place].plan for place in pair)
            if number < by_crossover:
                self.counts["crossovers"] += 1
                yield _CROSSOVERS[parameters.crossover](first, second, rng)
            else:
                self.counts["mutations"] += 1
                yield grouping.group_mutated(first, grouping.mutation_size(poisson_mean, rng), rng)

    def _admit(self, plans: Iterable[Plan]) -> None:
        """Evaluate plans, and let them take the places of the least fit."""
        known = {plan for plan, _ in self.population}
        newcomers = []
        for plan in plans:
            self.search.offer(plan)
            if plan in known and not self.parameters.allow_duplicates:
                self.counts["duplicates"] += 1
            else:
                known.add(plan)
                newcomers.append(member := _Member(plan, self.cost(plan)))
                if self.best is None or member.rank < self.best.rank:
                    self.best = member
                    self.stopping.gained()
            if self.stopping.reason:
                break
        self.population = _ranked(newcomers + self.population[: self.parameters.population_size - len(newcomers)])


def _ranked(members: Iterable[_Member]) -> list[_Member]:
    return sorted(members, key=lambda member: member.rank)


def check(search: Search) -> None:
    grouping.check_job(search.job, "method 'paper'")


def run(search: Search, parameters: PaperParameters) -> Stopped:
    algorithm = _SteadyState(search, parameters)
    stopped = algorithm.run()
    search.statistics.update(algorithm.counts)
    if kept := [*([algorithm.best.plan] if algorithm.best else []), *search.start]:
        search.keep_only(*(plan.marked(extra={"fitness": 1 - algorithm.cost(plan)}) for plan in kept))
    return stopped


METHOD = Method(run, PaperParameters, check)
