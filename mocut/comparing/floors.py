"""Runs against the floor: what no plan can go below under each limit on open items or open stacks."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean

from mocut.model.bound import STAIRCASES, Bound, Floor, lp_figure
from mocut.model.comparison import AtLimit, Spread
from mocut.model.plan import Plan
from mocut.model.result import Result


def highest_bound(bounds: Sequence[Bound]) -> Bound:
    """A time limit may have cut some of the bounds short. Each is valid, so the highest is too."""
    staircases = {}
    for figure, key in STAIRCASES.items():
        limits = sorted({step.limit or 0 for bound in bounds for step in getattr(bound, key)})
        staircases[key] = tuple(
            _highest(limit, [bound.floor(**{figure: limit}) for bound in bounds], _converged(bounds, key, limit))
            for limit in limits
        )
    plain = _highest(None, [bound.floor() for bound in bounds], any(bound.converged for bound in bounds))
    return Bound(plain.lp, plain.bars, plain.cost, plain.converged, **staircases)


def _converged(bounds: Sequence[Bound], key: str, limit: int) -> bool:
    return any(step.converged for bound in bounds for step in getattr(bound, key) if step.limit == limit)


def _highest(limit: int | None, floors: Sequence[Floor], converged: bool) -> Floor:
    lp, bars, cost = (max(getattr(floor, name) for floor in floors) for name in ("lp", "bars", "cost"))
    return Floor(limit, lp, bars, cost, converged)


class FloorScores:
    """Measures runs at the limits where the joint front steps down in material.

    Where order is no objective there is one such limit, which every plan keeps.
    """

    def __init__(self, joint: Result) -> None:
        self._joint, self._material = joint, lp_figure(joint.job)
        self._along = next((name for name in joint.objectives if name in STAIRCASES), None)
        self._limits = [self._order(plan) for plan in self._steps(joint.plans)]

    def gap(self, result: Result) -> float:
        """The mean gap, in percent, of the run's best plan at each of its own steps to that plan's floor."""
        return fmean(map(self._joint.floor_gap, self._steps(result.plans)))

    def closed(self, result: Result) -> float:
        """The share of the limits at which the run meets the floor."""
        return fmean(self._least(result, limit) <= self._floor(limit) for limit in self._limits)

    def by_limit(self, results: Sequence[Result]) -> tuple[AtLimit, ...]:
        """Each method's least material under each limit."""
        methods = dict.fromkeys(result.method for result in results)

        def spread(method: str, limit: int) -> Spread:
            return Spread.of(self._least(result, limit) for result in results if result.method == method)

        return tuple(
            AtLimit(limit, self._floor(limit), {method: spread(method, limit) for method in methods})
            for limit in (self._limits if self._along else ())
        )

    def _order(self, plan: Plan) -> int:
        return getattr(plan.tally, self._along) if self._along else 0

    def _steps(self, plans: Iterable[Plan]) -> list[Plan]:
        steps: list[Plan] = []
        for plan in sorted(plans, key=lambda plan: (self._order(plan), plan.figure(self._material))):
            if not steps or plan.figure(self._material) < steps[-1].figure(self._material):
                steps.append(plan)
        return steps

    def _least(self, result: Result, limit: int) -> float:
        within = (float(plan.figure(self._material)) for plan in result.plans if self._order(plan) <= limit)
        return min(within, default=math.inf)

    def _floor(self, limit: int) -> float:
        limits = {name: most for name, most in self._joint.job.limits.items() if name in STAIRCASES}
        floor = self._joint.bound.floor(**limits | ({self._along: limit} if self._along else {}))
        return float(getattr(floor, self._material))
