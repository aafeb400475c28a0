"""Selection: which plans of the population a move works on. Each function here can be a move's `parents`."""

from collections.abc import Sequence

import numpy as np

from mocut.method import Search
from mocut.model.plan import Plan
from mocut.model.region import SHARE_OUTSIDE
from mocut.moves.subproblem import Subproblem, material_rank

Couple = tuple[Plan, Plan]

_CHANCE_OF_BEST = 0.4
_MOSTLY = 0.7
_FROM_WIDER = 0.3


class Parents:
    """`plans` is the population, best rank first, and `by_material` the same with the least material first."""

    def __init__(self, plans: Sequence[Plan], search: Search, rng: np.random.Generator) -> None:
        self.plans, self.search, self.rng = plans, search, rng
        self.by_material = sorted(plans, key=lambda plan: material_rank(plan, search.objectives))
        self.favoured = search.region.favoured(plans)

    def winner(self) -> Plan:
        """The better of two at random, and mostly of those in the search's region if it has one."""
        plans = self.favoured if self.favoured and self.rng.random() > SHARE_OUTSIDE else self.plans
        return plans[self.rng.integers(len(plans), size=2).min()]

    def passes_over(self, parent: Plan) -> bool:
        """Whether to drop a move on this parent, as happens to most of those far from the search's region."""
        return bool(self.favoured) and parent not in self.favoured and self.rng.random() > SHARE_OUTSIDE

    def within(self, subproblem: Subproblem | None) -> list[Plan]:
        """Those that keep a subproblem's limits, with the least material first."""
        return list(filter(subproblem.limits.allow, self.by_material)) if subproblem else self.by_material

    def near_front(self, ranked: Sequence[Plan]) -> Plan:
        """One of the first few."""
        return ranked[(self.rng.geometric(_CHANCE_OF_BEST) - 1) % len(ranked)]


def by_tournament(parents: Parents, _: Subproblem | None) -> Couple:
    """Two winners of binary tournaments."""
    return parents.winner(), parents.winner()


def of_least_material(parents: Parents, subproblem: Subproblem | None) -> Couple:
    """The plan of least material, twice: within the subproblem if any plan is."""
    best = (parents.within(subproblem) or parents.by_material)[0]
    return best, best


def mostly_of_little_material(parents: Parents, _: Subproblem | None) -> Couple:
    """Mostly one of those that take least material, and a winner."""
    parent = parents.winner()
    if parents.rng.random() < _MOSTLY:
        parent = parents.near_front(parents.by_material)
    return parent, parents.winner()


def within_subproblem(parents: Parents, subproblem: Subproblem | None) -> Couple | None:
    """Two of those that take least material within the subproblem, if it holds any, and at times of all.

    A plan with more items open still has a head that keeps the limit, and what that leaves is known to cut well.
    """
    within = parents.within(None if parents.rng.random() < _FROM_WIDER else subproblem)
    return (parents.near_front(within), parents.near_front(within)) if within else None
