"""The move that builds plans with few items open under `max_scrap`, where the beam search often finds none."""

import numpy as np

from mocut.lp.window_dive import window_dive
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves.diving import sequenced
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.moves.parents import Couple, Parents
from mocut.moves.subproblem import Subproblem, order_figure
from mocut.patterns.validity import may_drop_pieces
from mocut.runtime.work import Work

_TICKS_PER_ITEM = 15_000
_MOST_ITEMS = 200
_MOST_EFFORT = 3


def dive_in_windows(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """A whole new plan with fewer items in work than the parent has."""
    job, relaxation, stacks = context.job, context.relaxation, parent.tally.open_stacks
    width = min(int(stacks ** rng.uniform(0.6, 1)), job.max_stacks or stacks, job.max_open or stacks)
    ticks = _TICKS_PER_ITEM * (10 + len(job.items)) * min(context.effort, _MOST_EFFORT)
    work = Work(context.budget, ticks)
    problem = relaxation.problem
    most = min(problem.price(parent.runs) + problem.unit * int(rng.integers(2)), problem.dearest)
    runs = window_dive(problem, relaxation.columns, max(2, width), most, work, rng)
    plans = sequenced(Plan(job, runs), context, rng) if runs else []
    return Offspring(plans, 10 + (ticks - work.left) / 1000)


def _suits(job: Job, objectives: Objectives) -> bool:
    banded = not may_drop_pieces(job.form.rules)
    return banded and len(job.items) <= _MOST_ITEMS and order_figure(job, objectives) is not None


def _with_fewest_stacks(parents: Parents, _: Subproblem | None) -> Couple:
    """Mostly the plan with the fewest open stacks, and else the one of least material."""
    best = min(parents.plans, key=lambda plan: plan.tally.open_stacks)
    best = best if parents.rng.random() < 0.7 else parents.by_material[0]
    return best, best


DIVE_IN_WINDOWS = Move(
    "dive_in_windows", dive_in_windows, _suits, cost=200, share=4.0, parents=_with_fewest_stacks, uses_lp=True
)
