"""Which plans live on: NSGA-II's sorting, with the concentration of trim to break its ties."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.core.individual import Individual
from pymoo.core.population import Population
from pymoo.core.survival import Survival
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance

from mocut.ga.problem import CuttingStockProblem
from mocut.model.figures import load
from mocut.model.objectives import Point
from mocut.model.plan import Plan
from mocut.moves.subproblem import standing
from mocut.runtime.compiled import Floats, Ints


class MemeticSurvival(Survival):
    """Keeps the front, and then the best of the rest layer by layer, with one plan per point in each layer.

    In the layers, last trim only breaks ties of material, and a hard limit counts as an objective. Of plans that tie,
    the one whose trim lies on fewest bars goes first: it is nearest to saving a bar. This is the paper's χ term.
    """

    def __init__(self) -> None:
        super().__init__(filter_infeasible=False)

    def _do(
        self, problem: CuttingStockProblem, pop: Population, *args: Any, n_survive: int, **kwargs: Any
    ) -> Population:
        # Of equal plans the oldest stays, with what it has learnt. Of equal rivals the newest leads, so that it drifts.
        oldest: dict[Plan, Individual] = {}
        for individual in pop:
            if oldest.setdefault(individual.X[0], individual) is individual and "standing" not in individual.data:
                plan = problem.objectives.measured(individual.X[0])
                individual.data["standing"] = standing(plan, problem.objectives)
                individual.data["point"], individual.data["spread"] = problem.objectives.point(plan), trim_spread(plan)
                individual.data["excess"] = plan.excess
        rivals = list(reversed(oldest.values()))
        rivals.sort(key=lambda individual: individual.data["spread"])
        standings = _ranks([rival.data["standing"] for rival in rivals])
        layers = _layers(standings)
        allowed = np.flatnonzero([not rival.data["excess"] for rival in rivals])
        ranks, crowding = layers + 1, np.zeros(len(rivals))
        if len(allowed):
            points = _ranks([rivals[place].data["point"] for place in allowed])
            ranks[allowed[_layers(points) == 0]] = 0
        for rank in np.unique(ranks):
            crowding[ranks == rank] = _crowding(standings[ranks == rank])
        survivors = np.lexsort((-crowding, ranks))[:n_survive]
        for place in survivors:
            rivals[place].data.update(rank=int(ranks[place]), layer=int(layers[place]), crowding=crowding[place])
        return Population.create(*(rivals[place] for place in survivors))


def trim_spread(plan: Plan) -> float:
    """The sum of the roots of all offcuts, which is least when the trim lies on few bars."""
    form = plan.job.form
    return sum(count * math.sqrt(form.offcut(stock, load(form, cuts))) for count, stock, cuts in plan.runs)


def _ranks(points: Sequence[Point]) -> Floats:
    """Ranks stand in for the values, since floats could not tell the largest of those apart."""
    columns = list(zip(*points, strict=True))
    places = [{value: place for place, value in enumerate(sorted(set(column)))} for column in columns]
    return np.array([[place[value] for place, value in zip(places, point, strict=True)] for point in points], float)


def _layers(points: Floats) -> Ints:
    """Non-dominated sorting in which a point also beats the equal ones after it."""
    layers = np.zeros(len(points), np.int64)
    order = np.lexsort(points.T)
    for seen, place in enumerate(order):
        earlier = order[:seen]
        layers[place] = 1 + layers[earlier[(points[earlier] <= points[place]).all(axis=1)]].max(initial=-1)
    return layers


def _crowding(points: Floats) -> Floats:
    return calc_crowding_distance(points) if len(points) > 2 else np.full(len(points), np.inf)
