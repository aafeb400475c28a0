"""Runs against the floor: what no plan can go below under each limit on open items or open stacks."""

import math
from collections.abc import Sequence
from statistics import fmean

from mocut.model.bound import STAIRCASES, Bound, Floor, lp_figure
from mocut.model.comparison import AtLimit, Spread
from mocut.model.plan import Value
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
    on_patterns = max(bounds, key=lambda bound: (bound.patterns or 0, len(bound.by_patterns)))
    steps = staircases["by_open"], staircases["by_stacks"], on_patterns.patterns, on_patterns.by_patterns
    return Bound(plain.lp, plain.bars, plain.cost, plain.converged, *steps)


def _converged(bounds: Sequence[Bound], key: str, limit: int) -> bool:
    return any(step.converged for bound in bounds for step in getattr(bound, key) if step.limit == limit)


def _highest(limit: int | None, floors: Sequence[Floor], converged: bool) -> Floor:
    lp, bars, cost = (max(getattr(floor, name) for floor in floors) for name in ("lp", "bars", "cost"))
    return Floor(limit, lp, bars, cost, converged)


def _capped_percent_over(used: float, floor: float) -> float:
    """Capped, so that a plan is never worse than having none."""
    return 0.0 if used <= floor else 100.0 if used >= 2 * floor else 100 * (used - floor) / floor


class FloorScores:
    """Measures runs at the limits where the joint front steps down in material, and under no limit."""

    def __init__(self, joint: Result) -> None:
        self._joint, self._material = joint, lp_figure(joint.job)
        self._along = next((name for name in joint.objectives if name in STAIRCASES), "")
        self._limits = [*(self._steps(self._along) if self._along else ()), None]

    def gap(self, result: Result) -> float:
        """How far the run is above the floor, in percent and as the mean over the limits. No plan counts as 100."""
        return fmean(_capped_percent_over(self._least(result, limit), self._floor(limit)) for limit in self._limits)

    def closed(self, result: Result) -> float:
        """The share of the limits at which the run meets the floor."""
        return fmean(self._least(result, limit) <= self._floor(limit) for limit in self._limits)

    def by_limit(self, results: Sequence[Result]) -> tuple[AtLimit, ...]:
        """Each method's least material under each limit."""
        methods = dict.fromkeys(result.method for result in results)

        def spread(method: str, limit: int | None) -> Spread:
            return Spread.of(self._least(result, limit) for result in results if result.method == method)

        return tuple(
            AtLimit(limit, self._floor(limit), {method: spread(method, limit) for method in methods})
            for limit in (self._limits if self._along else ())
        )

    def _steps(self, along: str) -> list[int]:
        steps: dict[int, Value] = {}
        for limit, used in sorted((getattr(p.tally, along), p.figure(self._material)) for p in self._joint.plans):
            if all(used < other for other in steps.values()):
                steps[limit] = used
        return list(steps)

    def _least(self, result: Result, limit: int | None) -> float:
        within = (plan for plan in result.plans if limit is None or getattr(plan.tally, self._along) <= limit)
        return min((float(plan.figure(self._material)) for plan in within), default=math.inf)

    def _floor(self, limit: int | None) -> float:
        limits = {name: most for name, most in self._joint.job.limits.items() if name in STAIRCASES}
        floor = self._joint.bound.floor(**limits | ({} if limit is None else {self._along: limit}))
        return float(getattr(floor, self._material))
