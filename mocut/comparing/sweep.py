"""Runs of method `paper` over a grid of its weights, to show which points of a front weights can reach."""

from collections.abc import Iterable, Mapping, Sequence

from mocut.ga.cost import PaperCost
from mocut.ga.parameters import checked_weights
from mocut.model.comparison import SweepPoint
from mocut.model.errors import InputError
from mocut.model.figures import FIGURES
from mocut.model.objectives import Objectives, covers
from mocut.model.plan import Plan
from mocut.model.result import Result

SweepChoice = bool | Iterable[Sequence[float]]

# The trim term of the paper's cost flattens out as trim grows, so the other weights act on a log scale.
_GRID = [(min(0.9, round(1 - beta - chi, 3)), beta, chi) for beta in (0.0, 0.01, 0.1, 0.8) for chi in (0.0, 0.001, 0.1)]


def weightings(sweep: SweepChoice, has_paper: bool) -> list[dict[str, float]]:
    """The checked weights to run, as parameters of method `paper`."""
    if not isinstance(sweep, Iterable):
        grid = list[Sequence[float]](_GRID if sweep and has_paper else ())
    elif (grid := list(sweep)) and not has_paper:
        raise InputError("a sweep of weights needs 'paper' among the methods")
    return [dict(zip(("alpha", "beta", "chi"), checked_weights(weights), strict=True)) for weights in grid]


def sweep_point(weights: Mapping[str, float], plan: Plan, joint: Result) -> SweepPoint:
    """The plan that some weights gave, in the order alpha, beta and chi, set against the joint front."""
    own = joint.point(plan)
    beaten = any(other != own and covers(other, own) for other in map(joint.point, joint.plans))
    material = Objectives(joint.job, [name for name in joint.objectives if name in FIGURES] or "trim").material
    cost = PaperCost(joint.job.form, checked_weights([*weights.values()]), material)
    fittest = min(range(len(joint.plans)), key=lambda index: cost(joint.plans[index]))
    return SweepPoint(**weights, plan=plan, on_front=not beaten, fittest=fittest)
