"""Selection: which plans of the population a move works on."""

from collections.abc import Sequence

import numpy as np

from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves.niche import Limits, material_rank

_CHANCE_OF_BEST = 0.4


class Parents:
    """`plans` is the population, best rank first."""

    def __init__(self, plans: Sequence[Plan], objectives: Objectives, rng: np.random.Generator) -> None:
        self._plans, self._objectives, self._rng = plans, objectives, rng
        self._by_material = sorted(plans, key=lambda plan: material_rank(plan, objectives))
        self.leanest = self._by_material[0]

    def by_tournament(self) -> Plan:
        """The better of two at random."""
        return self._plans[self._rng.integers(len(self._plans), size=2).min()]

    def lean(self) -> Plan:
        """One of those that take least material."""
        return self._near_front(self._by_material)

    def best_within(self, limits: Limits) -> Plan | None:
        """The one of least material within the limits."""
        return next(filter(limits.allow, self._by_material), None)

    def lean_within(self, limits: Limits) -> Plan:
        """One of those of least material within the limits, which must hold some."""
        return self._near_front(list(filter(limits.allow, self._by_material)))

    def _near_front(self, ranked: Sequence[Plan]) -> Plan:
        return ranked[(self._rng.geometric(_CHANCE_OF_BEST) - 1) % len(ranked)]
