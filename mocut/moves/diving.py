"""Moves led by the LP, for the end of the front that takes least material. Their plans are sequenced afterwards."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from mocut.lp import Relaxation, least_material, longest_last_trim, varied
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.moves.parents import mostly_of_little_material, of_least_material
from mocut.moves.reorder import reordered
from mocut.moves.subproblem import order_figure

_MOST_RUNS_FOR_TWO_ORDERS = 500


def dive(_: Plan, __: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """A plan of least material, from nothing."""
    return _last_sequenced(least_material(context.relaxation, context.budget, rng, context.effort), context, rng)


def dive_for_last_trim(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """A plan of no more material with a longer last trim."""
    return _last_sequenced(
        longest_last_trim(context.relaxation, parent, context.budget, rng, context.effort), context, rng
    )


def dive_again(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Other patterns for a stretch of the plan, from no more material."""
    child = varied(context.relaxation, parent, context.budget, rng, context.effort)
    return [] if child is None else sequenced(child, context, rng)


def sequenced(plan: Plan, context: MoveContext, rng: np.random.Generator) -> list[Plan]:
    """The plan in its best orders: for few open items, and for that with the longest offcut last."""
    if (figure := order_figure(context.job, context.objectives)) is None:
        return [plan]
    keep_last = "last_trim" in context.objectives
    endings = (True, False) if keep_last and len(plan.runs) <= _MOST_RUNS_FOR_TWO_ORDERS else (keep_last,)
    return [reordered(plan, figure, context.budget, rng, keep_last=ending) for ending in endings]


def _last_sequenced(plans: Iterable[Plan], context: MoveContext, rng: np.random.Generator) -> Offspring:
    children = [child for plan in list(plans)[-1:] for child in sequenced(plan, context, rng)]
    return Offspring(children, record_proof=partial(_record_proofs, context.relaxation))


def _record_proofs(dived: Relaxation, search: Search) -> None:
    if dived.floor > search.relaxation.floor:
        search.relaxation.raise_floor(dived.floor)
    search.relaxation.longest_offcuts |= dived.longest_offcuts


def _at_floor(search: Search, plan: Plan) -> bool:
    return search.relaxation.problem.price(plan.runs) <= search.relaxation.floor


def _last_trim_is_proven(search: Search, plan: Plan) -> bool:
    return search.relaxation.problem.price(plan.runs) in search.relaxation.longest_offcuts


DIVE = Move("dive", dive, cost=700, share=4.0, settled=_at_floor, uses_lp=True)
DIVE_FOR_LAST_TRIM = Move(
    "dive_for_last_trim",
    dive_for_last_trim,
    lambda _, objectives: "last_trim" in objectives,
    cost=300,
    share=0.4,
    parents=of_least_material,
    settled=_last_trim_is_proven,
    uses_lp=True,
)
DIVE_AGAIN = Move(
    "dive_again",
    dive_again,
    lambda job, objectives: order_figure(job, objectives) is not None,
    cost=15,
    share=0.6,
    parents=mostly_of_little_material,
    uses_lp=True,
)
MOVES = (DIVE, DIVE_FOR_LAST_TRIM, DIVE_AGAIN)
