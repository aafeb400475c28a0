"""What a search returns: plain data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from mocut.model.bound import Bound, Floor, lp_figure
from mocut.model.choosing import balanced_plan, weighted_plan
from mocut.model.errors import InputError, NoPlanError, quoted, unknown_name
from mocut.model.figures import FIGURES
from mocut.model.job import Item, Job
from mocut.model.numbers import Number, exact, finite
from mocut.model.objectives import Point, covers, point
from mocut.model.plan import Plan

Stopped = Literal["proven", "done", "stalled", "evaluations", "time", "interrupted"]


class Snapshot(NamedTuple):
    """One gain of the front: when it came, and the new plan's objectives in the job's units."""

    evaluations: int
    seconds: float
    values: tuple[float, ...]


@dataclass(frozen=True)
class Result:
    """A front of plans, and how it came about.

    Args:
        job: What is cut. In a partial result, `uncut` has the rest of the order.
        method: The name of the method.
        seed: The seed of the search.
        objectives: The names of the objectives, in order.
        evaluations: How many plans were evaluated.
        seconds: How long the search took, without the compiling of kernels.
        stopped: Why it ended: "proven", "done", "stalled", "evaluations", "time" or "interrupted".
        bound: What no plan can go below.
        plans: One plan for each point of the front. They are sorted by the objectives in order, so that `plans[0]` is
            the recommended one.
        maximised: The objectives of which more is better.
        history: Each gain of the front. The front at any moment is the non-dominated snapshots up to it.
        statistics: Whatever the method counted, as JSON data.
    """

    job: Job
    method: str
    seed: int
    objectives: tuple[str, ...]
    evaluations: int
    seconds: float
    stopped: Stopped
    bound: Bound
    plans: tuple[Plan, ...]
    maximised: frozenset[str] = frozenset()
    history: tuple[Snapshot, ...] = field(default=(), repr=False)
    statistics: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if not self.plans:
            raise InputError("a result needs at least one plan")
        figures = {name for name in self.objectives if name in FIGURES and FIGURES[name].maximise}
        vars(self).update(maximised=frozenset(self.maximised | figures))
        vars(self).update(plans=tuple(sorted(self.plans, key=self.point)))

    def point(self, plan: Plan) -> Point:
        """A plan's objectives as exact numbers for comparing, all minimised.

        Args:
            plan: A plan of this result's job.
        """
        return point(plan, self.objectives, self.maximised)

    @property
    def uncut(self) -> tuple[Item, ...]:
        """The pieces that a partial result does not cut. `job` holds those that it does."""
        return self.job.uncut

    @cached_property
    def shortlist(self) -> tuple[Plan, ...]:
        """The plans that stay on the front when `last_trim` only breaks ties."""
        names = [name for name in self.objectives if name != "last_trim"]
        points = [point(plan, names, self.maximised) for plan in self.plans]
        return tuple(
            plan
            for plan, own in zip(self.plans, points, strict=True)
            if not any(other != own and covers(other, own) for other in points)
        )

    @cached_property
    def balanced(self) -> int:
        """The index in `plans` of the best compromise on the shortlist within 1% of the least material."""
        chosen = balanced_plan(self.shortlist, self.objectives, self.maximised)
        return next(index for index, plan in enumerate(self.plans) if plan is chosen)

    def choose(self, **weights: Number) -> Plan:
        """The plan that best meets the weights, or with none the balanced plan.

        Each figure is scaled from 0 for its best value to 1 for its worst, and the plan whose largest weighted
        value is least is chosen. It comes from the shortlist, unless `last_trim` has a weight.

        Args:
            **weights: How much each figure matters, as numbers from 0 of which only the ratios count.
        """
        if not weights:
            return self.plans[self.balanced]
        self._check_names(weights)
        positive = {}
        for name, weight in weights.items():
            if isinstance(weight, bool) or (number := finite(weight)) is None or number < 0:
                raise InputError(f"the weight of {name} must be a finite number from 0, not {quoted(weight)}")
            if number:
                positive[name] = number
        if not positive:
            raise InputError("at least one weight must be above 0")
        maximised = {*self.maximised, "fitness", *(name for name, figure in FIGURES.items() if figure.maximise)}
        return weighted_plan(self.plans if "last_trim" in positive else self.shortlist, positive, maximised)

    def gap(self, plan: Plan) -> float:
        """How far a plan's bars or cost are above `bound.lp`, in percent.

        Args:
            plan: A plan of this result's job.
        """
        return _percent_over(float(plan.figure(lp_figure(self.job))), self.bound.lp)

    def floor(self, plan: Plan) -> Floor:
        """What no plan can go below that has as few open items and open stacks as this one.

        Args:
            plan: A plan of this result's job.
        """
        return self.bound.floor(open_items=plan.open_items, open_stacks=plan.open_stacks)

    def floor_gap(self, plan: Plan) -> float:
        """How far a plan's bars or cost are above its own `floor`, in percent. At 0, it is proven to take the least.

        Args:
            plan: A plan of this result's job.
        """
        figure = lp_figure(self.job)
        return _percent_over(float(plan.figure(figure)), float(getattr(self.floor(plan), figure)))

    def best(self, **limits: Number) -> Plan:
        """The first plan within the limits: at most each value, or at least it for a maximised figure.

        Args:
            **limits: Values by the figure's name, in the job's units, such as `open_items=2`.
        """
        self._check_names(limits)
        for plan in self.plans:
            if all(self._within(plan, name, limit) for name, limit in limits.items()):
                return plan
        wanted = ", ".join(f"{name}={limit}" for name, limit in limits.items())
        raise NoPlanError(f"no plan of this front is within {wanted}")

    def records(self) -> list[dict[str, Any]]:
        """One plain record per plan, for `pandas.DataFrame`."""
        from mocut.display.tables import result_records

        return result_records(self)

    def _repr_html_(self) -> str:
        from mocut.display.tables import result_html

        return result_html(self)

    def _check_names(self, names: Iterable[str]) -> None:
        known = [*FIGURES, *self.plans[0].extra]
        for name in names:
            if name not in known:
                raise unknown_name("figure", name, known)

    def _within(self, plan: Plan, name: str, limit: Number) -> bool:
        if name in FIGURES and name not in plan.extra:
            edge: Fraction | float = exact(limit, name, zero=True)
            maximise = FIGURES[name].maximise
        elif (number := finite(limit)) is not None:
            edge, maximise = number, name in self.maximised or name == "fitness"
        else:
            raise InputError(f"{name} must be a finite number, not {quoted(limit)}")
        return plan.figure(name) >= edge if maximise else plan.figure(name) <= edge


def _percent_over(used: float, least: float) -> float:
    return max(0.0, 100 * (used - least) / (least or used or 1))
