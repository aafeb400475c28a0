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
from mocut.model.result import Result

REFERENCE = 1.1

_DIGITS = 12  # rounding keeps float noise from parting equal fronts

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
        self._objectives = names
        largest = max(plan.figure(self._credited or "bars") for result in results for plan in result.plans)
        self._decimals = _DIGITS - len(str(int(largest)))
        self._rate = _worth_of_length(job, self._credited)
        self._names = [name for name in names if not (self._credited and name == "last_trim")]
        self._signs = np.array([-1 if name in maximised else 1 for name in self._names])
        points = np.vstack([self._points(_values(result)) for result in results])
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
        points = self._scaled(self._points(_values(result)))
        return self.hypervolume(_values(result)), round(float(self._distance(points)), _DIGITS)

    def hypervolume(self, values: Sequence[Sequence[float]]) -> float:
        """That of any plans, each given by its objectives, as a share of the joint front's."""
        if not values:
            return 0.0
        return round(float(self._volume(self._scaled(self._points(values)))) / self.scale.volume, _DIGITS)

    def _points(self, values: Sequence[Sequence[float]]) -> Points:
        columns = dict(zip(self._objectives, np.array(values, dtype=float).T, strict=True))
        if self._credited:
            credited = columns[self._credited] - float(self._rate) * columns["last_trim"]
            # Plans that tie exactly must not be parted by the noise of this subtraction.
            columns[self._credited] = credited.round(self._decimals)
        return _non_dominated(np.column_stack([columns[name] for name in self._names]) * self._signs)

    def _scaled(self, points: Points) -> Points:
        return (points - self._best) / self._span

    def _title(self, name: str) -> str:
        if name != self._credited:
            return title(name)
        return "trim less last trim" if name == "trim" else f"{title(name)} less the worth of last trim"


def _values(result: Result) -> list[list[float]]:
    return [[float(plan.figure(name)) for name in result.objectives] for plan in result.plans]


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
