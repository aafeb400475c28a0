"""Method `lp`: the classical two phases. First the least material by Gilmore–Gomory, then the order of cutting.

Where open items or stacks count, it also rounds the relaxation with marks under each limit, which gives it a front.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mocut import InputError, Method, Plan, Search
from mocut.lp import Problem, Work
from mocut.method import refuse_rules
from mocut.model.archive import preference
from mocut.model.result import Stopped
from mocut.moves.reorder import reordered
from mocut.runtime.compiled import ints
from mocut.sequencing.sequencer import PEAK_FIGURES, SUM_FIGURES
from mocut_baselines.marked import plans_under_limits
from mocut_baselines.rounding import covering_runs

_MOST_ITEMS = 1_500
_TICKS = 2e7
_FIRST_PHASE_SHARE = 0.75
_MOST_ITEMS_UNDER_LIMITS = 300
_LIMITS_TICKS, _LIMITS_SHARE = 4e6, 0.9
_SEQUENCING_EFFORT = 200.0
_RUNS_AT_FULL_EFFORT = 100


def check(search: Search) -> None:
    job = search.job
    # Rounding leaves surplus pieces off their bars, which max_scrap may forbid.
    refuse_rules(search, "lp", "max_patterns", "max_scrap")
    if len(job.items) > _MOST_ITEMS:
        raise InputError(
            f"method 'lp' takes at most {_MOST_ITEMS:,} different items."
            f" This job has {len(job.items):,}: use method 'hybrid'"
        )


def run(search: Search) -> Stopped | None:
    work = Work(search.budget, _TICKS, _FIRST_PHASE_SHARE)
    plan = _least_material(search, work)
    cut_short = not work.seconds_left
    if plan:
        for each in _sequenced(plan, search):
            # The second phase finishes the plan that was counted in the first.
            search.offer(each, evaluations=0)
        if len(search.job.items) <= _MOST_ITEMS_UNDER_LIMITS:
            for each in plans_under_limits(search, Work(search.budget, _LIMITS_TICKS, _LIMITS_SHARE)):
                search.offer(each)
    return search.spent or ("time" if cut_short else None)


def _least_material(search: Search, work: Work) -> Plan | None:
    job, floor = search.job, search.relaxation.floor
    problem = Problem.of(job.form, search.objectives.material)
    most = replace(problem, demand=ints(job.form.max_demand))
    best = None
    for number, runs in enumerate(covering_runs(problem, floor, work)):
        runs = most.within(runs)
        # At a billion pieces, the solver's tolerance can be worth a whole piece.
        if problem.after(runs).demand.any():
            continue
        plan = Plan(job, runs)
        search.offer(plan)
        best = min(best or plan, plan, key=lambda each: (problem.price(each.runs), preference(each)))
        # The first cover is only the LP's starting point, so the LP always has its say.
        if search.spent or (number and problem.price(best.runs) <= floor):
            break
    return best


def _sequenced(plan: Plan, search: Search) -> Iterator[Plan]:
    """The same bars in the best order found for each objective that depends on order."""
    objectives, rng = search.objectives, np.random.default_rng(search.seed)
    wanted = dict.fromkeys([*objectives.names, *search.job.limits])
    figures = [name for name in wanted if name in (*PEAK_FIGURES, *SUM_FIGURES)] or ["open_items"]
    # A unit of effort costs more the longer the plan is.
    effort = max(1.0, _SEQUENCING_EFFORT * min(1, _RUNS_AT_FULL_EFFORT / len(plan.runs)) ** 2)
    for figure in figures:
        for keep_last in (False, True) if "last_trim" in objectives else (False,):
            yield reordered(plan, figure, search.budget, rng, effort, keep_last=keep_last)


METHOD = Method(run, check=check)
