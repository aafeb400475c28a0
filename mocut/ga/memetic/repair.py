"""The two ways to finish a child: by beam search under limits on open items, or by exchanges in any order."""

from collections.abc import Sequence

import numpy as np

from mocut.ga.memetic.genome import Brood, Genome
from mocut.model.figures import Run
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.exchange.repacking import repacked
from mocut.moves.move import MoveContext
from mocut.moves.reorder import reordered
from mocut.moves.subproblem import OpenLimits, order_figure
from mocut.runtime.compiled import Floats

_FEW_PIECES_PER_ITEM = 3
_SEQUENCING_WORK = 3.0


def limits_near(reached: OpenLimits, step: int, context: MoveContext, rng: np.random.Generator) -> OpenLimits:
    """The job's hard limits, tightened to `reached` plus `step` in the figures that are objectives."""
    job, form = context.job, context.job.form
    limits = {figure: job.limits.get(figure, UNLIMITED) for figure in OpenLimits._fields}
    # No item need be left open only if each fits one bar whole.
    longest = max(form.capacities)
    whole = all(size * pieces <= longest for size, pieces in zip(form.sizes, form.demand, strict=True))
    for figure in rng.permutation(OpenLimits._fields).tolist():
        if figure in context.objectives:
            lowest = 0 if whole and figure == "open_items" else 1
            limits[figure] = min(limits[figure], max(lowest, getattr(reached, figure) + step))
            step = int(rng.integers(2)) * (step + 1)
    return OpenLimits(**limits)


def reached_by(plan: Plan) -> OpenLimits:
    """The tightest limits that a plan keeps."""
    return OpenLimits(plan.tally.open_items, plan.tally.open_stacks)


def share_in_any_order(parent: Genome, context: MoveContext) -> float:
    """The share of the work on a parent's children for exchanges. They scatter items, so it is low if few are open."""
    form = context.job.form
    # The beam search gains most where runs are long, and exchanges where they are single bars.
    most = 0.9 if sum(form.demand) < _FEW_PIECES_PER_ITEM * len(form.demand) else 0.5
    if (figure := order_figure(context.job, context.objectives)) is None:
        return most
    least = 0.25 if parent.is_leanest(context) and parent.wastes_a_bar(context) and not context.job.limits else 0.01
    return min(0.6, most, max(least, (getattr(parent.plan.tally, figure) - 1) ** 2 / 70))


def by_exchanges(
    operation: str,
    runs: Sequence[Run],
    rival: Plan | None,
    values: Floats,
    context: MoveContext,
    rng: np.random.Generator,
) -> Brood:
    """The plan that exchanges make of some runs, put in order unless it takes more material than its `rival`."""
    problem = context.relaxation.problem
    runs, work = repacked(runs, context, rng)
    if problem.after(runs).demand.any():
        return Brood(operation, [], values, work)
    plan, figure = Plan(context.job, runs), order_figure(context.job, context.objectives)
    keep_last = "last_trim" in context.objectives
    if (figure or keep_last) and (rival is None or problem.price(runs) <= problem.price(rival.runs)):
        plan = reordered(plan, figure or "setups", context.budget, rng, keep_last=keep_last)
        work += _SEQUENCING_WORK * max(1, len(runs) / 50)
    return Brood(operation, [plan], values, work + len(runs) / 100)
