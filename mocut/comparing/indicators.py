"""Hypervolume and IGD+ of several fronts, on one scale."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from pymoo.indicators.hv import HV
from pymoo.indicators.igd_plus import IGDPlus
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from mocut.display.summary import title
from mocut.model.comparison import Axis, Scale
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Result

REFERENCE = 1.1

Points = NDArray[np.float64]


class Indicators:
    """Measures each of `results` against all of them together.

    On an axis of its own, `last_trim` would reward a plan for wasting a bar, since that buys a long last offcut.
    So beside trim, cost or bars it is credited against them, as the stock that it is. The scale runs from the best
    to the worst of each result's non-dominated points, so that every result has some volume.
    """

    def __init__(self, results: Sequence[Result]) -> None:
        job, names, maximised = results[0].job, results[0].objectives, results[0].maximised
        materials = (name for name in names if name in ("trim", "cost", "bars") and "last_trim" in names)
        self._credited = next(materials, None)
        self._rate = _worth_of_length(job, self._credited)
        self._names = [name for name in names if not (self._credited and name == "last_trim")]
        self._signs = np.array([-1 if name in maximised else 1 for name in self._names])
        points = np.vstack([self._points(result) for result in results])
        self._best, worst = points.min(axis=0), points.max(axis=0)
        self._span = np.where(worst > self._best, worst - self._best, 1.0)
        joint = self._scaled(_non_dominated(points))
        self._volume = HV(ref_point=np.full(len(self._names), REFERENCE))
        self._distance = IGDPlus(joint)
        ends = zip(self._names, (self._best * self._signs).tolist(), (worst * self._signs).tolist(), strict=True)
        axes = tuple(Axis(self._title(name), best, worst) for name, best, worst in ends)
        self.scale = Scale(axes, REFERENCE, float(self._volume(joint)))

    def measure(self, result: Result) -> tuple[float, float]:
        """The hypervolume, as a share of the joint front's, and IGD+."""
        points = self._scaled(self._points(result))
        # Rounding keeps float noise from parting equal fronts.
        return round(float(self._volume(points)) / self.scale.volume, 12), round(float(self._distance(points)), 12)

    def _points(self, result: Result) -> Points:
        values = [[self._value(plan, name) for name in self._names] for plan in result.plans]
        return _non_dominated(np.array(values) * self._signs)

    def _value(self, plan: Plan, name: str) -> float:
        credit = self._rate * plan.last_trim if name == self._credited else 0
        return float(plan.figure(name) - credit)

    def _scaled(self, points: Points) -> Points:
        return (points - self._best) / self._span

    def _title(self, name: str) -> str:
        if name != self._credited:
            return title(name)
        return "trim less last trim" if name == "trim" else f"{title(name)} less the worth of last trim"


def _worth_of_length(job: Job, figure: str | None) -> Fraction:
    """What one unit of length counts for in `figure`, at the lowest rate that any stock is paid for."""
    if figure == "bars":
        return 1 / max(entry.length for entry in job.stock)
    if figure == "cost" and job.priced:
        return min((entry.cost / entry.length for entry in job.stock if entry.cost), default=Fraction(0))
    return Fraction(1)


def _non_dominated(points: Points) -> Points:
    distinct = np.unique(points, axis=0)
    return distinct[NonDominatedSorting().do(distinct, only_non_dominated_front=True)]
