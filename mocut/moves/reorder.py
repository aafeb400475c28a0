"""Moves that keep a plan's patterns and counts, and change only their order."""

from collections.abc import Sequence

import numpy as np

from mocut.model.errors import unknown_name
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves.move import Move, MoveContext
from mocut.moves.parents import mostly_of_little_material
from mocut.runtime.budget import Budget
from mocut.sequencing.sequencer import PEAK_FIGURES, SUM_FIGURES, Sequencer, offcuts, random_weights

_ORDER_FIGURES = (*PEAK_FIGURES, *SUM_FIGURES)
_LONGEST_LAST = 0.7


def reordered(
    plan: Plan, figure: str, budget: Budget, rng: np.random.Generator, effort: float = 1.0, *, keep_last: bool = False
) -> Plan:
    """The same bars in an order that is no worse in `figure`, and better if one is found.

    With `keep_last`, a bar with the longest offcut ends the plan. If it did not already, that can cost something.
    """
    if figure not in _ORDER_FIGURES:
        raise unknown_name("figure of order", figure, _ORDER_FIGURES)
    last_trim = max(offcuts(plan.job.form, plan.runs)) if keep_last else 0
    return Sequencer(budget, rng, effort, last_trim).best(plan, figure).plan


def _reorder(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    figures = _order_figures(context.job, context.objectives)
    figure = figures[rng.integers(len(figures))] if figures else "setups"
    child = _sequencer(parent, context, rng).best(parent, figure).plan
    return [] if child is parent else [child]


def _weighted_order(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    limits, weights = random_weights(parent, _order_figures(context.job, context.objectives), rng)
    child = _sequencer(parent, context, rng).weighted(parent, limits, weights)
    return [] if child is parent else [child]


def _sequencer(parent: Plan, context: MoveContext, rng: np.random.Generator) -> Sequencer:
    last_trim = 0
    if "last_trim" in context.objectives:
        lengths = offcuts(context.job.form, parent.runs)
        others = (0, parent.tally.last_trim, lengths[rng.integers(len(lengths))])
        last_trim = max(lengths) if rng.random() < _LONGEST_LAST else others[rng.integers(len(others))]
    return Sequencer(context.budget, rng, context.effort, last_trim, context.may_solve_lp)


def _order_figures(job: Job, objectives: Objectives) -> list[str]:
    return [name for name in _ORDER_FIGURES if name in objectives or name in job.limits]


def _figures_clash(job: Job, objectives: Objectives) -> bool:
    figures = _order_figures(job, objectives)
    return len(figures) > 1 + ("setups" in figures and "misplaced" not in figures)


MOVES: tuple[Move, ...] = (
    Move(
        "reorder",
        _reorder,
        lambda job, objectives: bool(_order_figures(job, objectives)) or "last_trim" in objectives,
        parents=mostly_of_little_material,
    ),
    Move("weighted_order", _weighted_order, _figures_clash, kernels=("mocut.sequencing.weighted_kernel",)),
)
