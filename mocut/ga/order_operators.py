"""The hybrid's operators, which know about order, as pymoo classes for algorithms of your own."""

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.sampling import Sampling

from mocut.ga.parameters import share
from mocut.ga.problem import CuttingStockProblem, chromosomes
from mocut.lp import Relaxation, least_material
from mocut.model.errors import InputError, NoPlanError
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves import rebuild
from mocut.moves.diving import sequenced
from mocut.moves.move import MoveContext
from mocut.moves.reorder import MOVES as REORDERINGS
from mocut.moves.subproblem import OpenLimits, Subproblem, first_values, order_figure
from mocut.runtime.budget import Budget

_LIMITS_SAMPLED = 8


class _Workshop:
    """What the operators share for one run: the solved LP, and the item values learnt under each limit."""

    def __init__(self, problem: CuttingStockProblem) -> None:
        job, objectives, budget = problem.job, problem.objectives, Budget()
        if job.form.bundle > 1:
            raise InputError("the hybrid's operators cannot keep to bundle in pymoo: use the memetic operators")
        self.context = MoveContext(job, objectives, Relaxation(job, objectives.material, budget), budget)
        self.figure = order_figure(job, objectives)
        self._subproblems: dict[OpenLimits, Subproblem] = {}

    def made(
        self, make: rebuild.Rebuild, parent: Plan, mate: Plan, limit: int | None, rng: np.random.Generator
    ) -> Plan:
        """The child under a limit on the order figure, by default the parent's own. The parent, if there is none."""
        limits = OpenLimits(*(self.context.job.limits.get(figure, UNLIMITED) for figure in OpenLimits._fields))
        if self.figure:
            limit = self.reached(parent) if limit is None else limit
            limits = limits._replace(**{self.figure: min(limit, getattr(limits, self.figure))})
        if limits not in self._subproblems:
            self._subproblems[limits] = Subproblem.without_tolls(limits, first_values(self.context.relaxation, rng))
        return make(parent, mate, self.context, self._subproblems[limits], rng) or parent

    def reached(self, plan: Plan) -> int:
        return getattr(plan.tally, self.figure or "open_items")


def _workshop(problem: CuttingStockProblem, options: dict[str, Any]) -> _Workshop:
    # It lives on the algorithm, which `minimize` copies, so that one run learns nothing from another.
    data = (options.get("algorithm") or problem).data
    if "mocut" not in data or data["mocut"].context.job is not problem.job:
        data["mocut"] = _Workshop(problem)
    return data["mocut"]


class BeamSampling(Sampling):
    """A plan of least material from the LP, and plans built by beam search with 1, 2, 3, … items open."""

    def _do(
        self, problem: CuttingStockProblem, n_samples: int, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        workshop = _workshop(problem, kwargs)
        context = workshop.context
        dived = list(least_material(context.relaxation, context.budget, random_state))
        if not dived:
            raise NoPlanError("no plan was found, though one may exist: every try ran out of stock")
        plans = sequenced(dived[-1], context, random_state)
        lean = plans[0]
        limits = max(1, min(workshop.reached(lean), _LIMITS_SAMPLED))
        for turn in range(n_samples - len(plans)):
            plans.append(workshop.made(rebuild.construct, lean, lean, 1 + turn % limits, random_state))
        return chromosomes(plans[:n_samples])


class SpliceCrossover(Crossover):
    """The head of the first parent, then runs of the second that keep as few items open, then a new tail.

    Args:
        prob: The chance that two parents are crossed, from 0 to 1. Otherwise the child is one of them.
    """

    def __init__(self, prob: float = 0.9) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=float(share(prob, "prob")))

    def _do(
        self, problem: CuttingStockProblem, X: np.ndarray, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        workshop = _workshop(problem, kwargs)
        children = [workshop.made(rebuild.splice, first, second, None, random_state) for first, second in X[:, :, 0].T]
        return chromosomes(children)[np.newaxis]


class _PlanMutation(Mutation):
    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=float(share(prob, "prob")))

    def _mutant(self, plan: Plan, workshop: _Workshop, rng: np.random.Generator) -> Plan:
        raise NotImplementedError

    def _do(
        self, problem: CuttingStockProblem, X: np.ndarray, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> np.ndarray:
        workshop = _workshop(problem, kwargs)
        return chromosomes([self._mutant(plan, workshop, random_state) for plan in X[:, 0]])


class RebuildMutation(_PlanMutation):
    """Cuts the tail or all of a plan anew by beam search, with as many open items, or one more or fewer.

    Args:
        prob: The chance that a child is mutated, from 0 to 1.
    """

    def _mutant(self, plan: Plan, workshop: _Workshop, rng: np.random.Generator) -> Plan:
        limit = max(1, workshop.reached(plan) + (-1, 0, 0, 1)[rng.integers(4)])
        return workshop.made(rebuild.construct if rng.random() < 0.5 else rebuild.rebuild_tail, plan, plan, limit, rng)


class ReorderMutation(_PlanMutation):
    """Keeps a plan's patterns and counts, and looks for a better order for the problem's objectives.

    Args:
        prob: The chance that a child is mutated, from 0 to 1.
    """

    def _mutant(self, plan: Plan, workshop: _Workshop, rng: np.random.Generator) -> Plan:
        context = workshop.context
        moves = [move for move in REORDERINGS if move.suits(context.job, context.objectives)]
        children = moves[rng.integers(len(moves))].apply(plan, plan, context, rng).plans if moves else ()
        return children[0] if children else plan
