"""A subproblem: the plans within one limit on open items, and what the beam search has learnt about making them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mocut.lp import Relaxation
from mocut.model.figures import Run, work_in_progress
from mocut.model.form import UNLIMITED
from mocut.model.job import Job
from mocut.model.objectives import Objectives, Point
from mocut.model.plan import Plan
from mocut.runtime.compiled import Floats

_BEAM_FIGURES = {"trim", "cost", "bars", "open_items", "open_stacks", "last_trim"}


class OpenLimits(NamedTuple):
    """The most open items and open stacks."""

    open_items: int = UNLIMITED
    open_stacks: int = UNLIMITED

    def allow(self, plan: Plan) -> bool:
        """Whether a plan keeps within them."""
        return plan.tally.open_items <= self.open_items and plan.tally.open_stacks <= self.open_stacks

    def broken_by(self, runs: Sequence[Run], made: Sequence[int]) -> list[bool]:
        """For each run of a plan that makes `made`, whether it is over them."""
        return [
            in_work > self.open_stacks or (in_work if run.count > 1 else still_open) > self.open_items
            for run, (in_work, still_open, _) in zip(runs, work_in_progress(runs, made), strict=True)
        ]


@dataclass
class Subproblem:
    """`values` is the worth of one piece of each item, in about one bar. Moves update it, and add to `work`.

    `tolls` is what it costs to start each item, and again to finish it, in the same unit.
    """

    limits: OpenLimits
    values: Floats
    tolls: Floats
    work: float = 0.0

    @classmethod
    def without_tolls(cls, limits: OpenLimits, values: Floats) -> "Subproblem":
        """For a search that has no floor to take tolls from."""
        return cls(limits, values, np.zeros_like(values))


def bar_charges(relaxation: Relaxation) -> Floats:
    """What the beam search charges for a bar of each stock: its price in the LP, and a little even if that is 0."""
    capacities = relaxation.problem.capacities
    return 0.98 * relaxation.surcharged_weights + 0.02 * capacities / capacities.max()


def first_values(relaxation: Relaxation, rng: np.random.Generator) -> Floats:
    """The LP's duals, mixed with a power of the length that makes long pieces go first."""
    problem = relaxation.problem
    duals, shares = relaxation.duals / problem.unit, problem.sizes / problem.capacities.max()
    convex = shares ** (1 + 0.3 * rng.random())
    total = max(duals @ problem.demand, 0.02 * shares @ problem.demand)
    mix = rng.uniform(0.3, 0.95)
    return mix * duals + (1 - mix) * convex * total / (convex @ problem.demand)


def beam_serves_all(job: Job, objectives: Objectives) -> bool:
    """Whether the beam search can make any plan that these objectives might want."""
    return set(objectives.names) <= _BEAM_FIGURES and job.max_patterns is None and not job.form.has_ranges


def order_figure(job: Job, objectives: Objectives) -> str | None:
    """The figure whose limit makes the subproblems, if the search cares for any."""
    wanted = (*(name for name in OpenLimits._fields if name in objectives), *job.limits)
    return next((name for name in wanted if name in OpenLimits._fields), None)


def material_rank(plan: Plan, objectives: Objectives) -> tuple[int, int]:
    """How the plans of a subproblem compare, lower being better: by material, then by last trim where that counts."""
    return getattr(plan.tally, objectives.material), -plan.tally.last_trim * ("last_trim" in objectives)


def standing(plan: Plan, objectives: Objectives) -> Point:
    """A plan's point as the search sees it: last trim only breaks ties of material, and hard limits are objectives.

    Otherwise the work would go to plans that cut one more bar just to leave most of it.
    """
    values = dict(zip(objectives.names, objectives.point(plan), strict=True))
    if objectives.material in values:
        values.pop("last_trim", None)
        values[objectives.material] = material_rank(plan, objectives)
    for name, limit in plan.job.limits.items():
        if name not in values:
            values[name] = max(limit, getattr(plan.tally, name))
    return tuple(values.values())
