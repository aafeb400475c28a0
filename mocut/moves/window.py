"""Plans with few items open and next to no waste, where the beam search strands: under `max_scrap`, or at the floor."""

from functools import partial

import numpy as np

from mocut.lp.window_dive import window_dive
from mocut.method import Search
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves.diving import sequenced
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.moves.parents import Couple, Parents, of_least_material
from mocut.moves.subproblem import Subproblem, order_figure
from mocut.patterns.validity import may_drop_pieces
from mocut.runtime.work import Work

_TICKS_PER_ITEM = 15_000
_MOST_ITEMS, _MOST_BANDED_ITEMS = 100, 200
_MOST_EFFORT = 3
_FEW_OPEN_ITEMS = 5  # below, the windows get stuck and the beam search does better


def dive_in_windows(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """A whole new plan with fewer items in work than the parent has."""
    width, problem = int(parent.tally.open_stacks ** rng.uniform(0.6, 1)), context.relaxation.problem
    most = min(problem.price(parent.runs) + problem.unit * int(rng.integers(2)), problem.dearest)
    return _dived(width, most, context, rng)


def dive_narrower(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """A whole new plan of no more material than the parent, with a little fewer items in work."""
    width = int(parent.tally.open_items * rng.uniform(0.65, 0.95))
    return _dived(width, context.relaxation.problem.price(parent.runs), context, rng)


def _dived(width: int, most: int, context: MoveContext, rng: np.random.Generator) -> Offspring:
    job, relaxation = context.job, context.relaxation
    width = min(width, job.max_stacks or width, job.max_open or width)
    ticks = _TICKS_PER_ITEM * (10 + len(job.items)) * min(context.effort, _MOST_EFFORT)
    work = Work(context.budget, ticks)
    runs = window_dive(relaxation.problem, relaxation.columns, max(2, width), most, work, rng)
    plans = sequenced(Plan(job, runs), context, rng) if runs else []
    return Offspring(plans, 10 + (ticks - work.left) / 1000)


def _suits(job: Job, objectives: Objectives, *, banded: bool) -> bool:
    is_banded = not may_drop_pieces(job.form.rules)
    small = len(job.items) <= (_MOST_BANDED_ITEMS if banded else _MOST_ITEMS)
    return is_banded == banded and small and order_figure(job, objectives) is not None


def _is_narrow(search: Search, plan: Plan) -> bool:
    """Whether the plan has few items open, or it is proven that fewer take more material."""
    fewer = plan.tally.open_items - 1
    return fewer < _FEW_OPEN_ITEMS or search.staircase.floor(fewer) > search.relaxation.problem.price(plan.runs)


def _with_fewest_stacks(parents: Parents, _: Subproblem | None) -> Couple:
    """Mostly the plan with the fewest open stacks, and else the one of least material."""
    best = min(parents.plans, key=lambda plan: plan.tally.open_stacks)
    best = best if parents.rng.random() < 0.7 else parents.by_material[0]
    return best, best


MOVES = (
    Move(
        "dive_in_windows",
        dive_in_windows,
        partial(_suits, banded=True),
        cost=200,
        share=4.0,
        parents=_with_fewest_stacks,
        uses_lp=True,
    ),
    Move(
        "dive_narrower",
        dive_narrower,
        partial(_suits, banded=False),
        cost=200,
        share=1.5,
        parents=of_least_material,
        settled=_is_narrow,
        uses_lp=True,
    ),
)
