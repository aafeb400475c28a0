"""Building plans of few patterns: those that can be cut many times go first."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mocut.lp.diving import Diver
from mocut.lp.relaxation import Relaxation
from mocut.lp.residual import ResidualLp
from mocut.model.figures import Run
from mocut.model.plan import Plan
from mocut.moves.annealing.weights import log_uniform
from mocut.moves.improve import polished
from mocut.moves.move import MoveContext
from mocut.patterns.greedy import greedy
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_MOST_ITEMS = 1000
_MOST_LP_ITEMS = 200
_MOST_RUINED = 110
_ITEMS_AT_LOW_EFFORT = 22
_BUILD_TICKS, _MOST_BUILD_TICKS = 3000, 100_000
_LP_TICKS = 30_000
_CELLS = 30_000
_NODES_EACH = 300
_TINY = 1e-9


def long_runs_first(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Build plans that allow each run a random amount of waste, so that they spread along the whole trade-off."""
    problem = context.relaxation.problem
    if len(problem.sizes) > _MOST_ITEMS:
        return []
    work, built = Work(context.budget, _BUILD_TICKS * context.effort), []
    while not work.spent:
        waste = log_uniform(rng, 0.01, 0.02 + 0.5 * parent.bars / parent.patterns)
        if runs := _built(context.relaxation, waste, work, rng):
            built.append(runs)
    front: list[list[Run]] = []
    for runs in sorted(built, key=lambda runs: (problem.price(runs), len(runs))):
        if not front or len(runs) < len(front[-1]):
            front.append(runs)
    plans = [Plan(context.job, runs) for runs in front]
    return plans and [*plans, polished(plans[rng.integers(len(plans))], "patterns", context, rng)[-1]]


def _built(relaxation: Relaxation, waste: float, total: Work, rng: np.random.Generator) -> list[Run] | None:
    """Lower the aspired count step by step, taking the runs that waste at most `waste` bars. None if stock runs out."""
    problem, work = relaxation.problem, Work(total.budget, _MOST_BUILD_TICKS)
    prices = relaxation.surcharged_weights
    duals = relaxation.duals / problem.unit
    by_length = problem.sizes * (duals @ problem.demand + _TINY) / (problem.sizes @ problem.demand)
    values = duals + log_uniform(rng, 0.01, 0.5) * (by_length - duals)
    finishing = waste * rng.uniform(0.2, 1.0)

    runs: list[Run] = []
    count, fall = int(problem.demand.max()), rng.uniform(0.8, 0.95)
    while count > 1 and not work.spent:
        for column in _candidates(problem, count, values, prices / (1 + waste / count), finishing, work):
            if (run := _longest_run(problem, column)).count >= count:
                runs.append(run)
                problem = problem.after([run])
        count = _next_count(problem, count, fall)
    rest, complete = greedy(problem, values, work)
    total.spend(300 + _MOST_BUILD_TICKS - work.left)
    return runs + rest if complete else None


def long_runs_within(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Cut a plan anew from no more material, with as many long runs as it allows. A large plan keeps its longest."""
    whole = context.relaxation.problem
    parent = min(parent, mate, key=lambda plan: whole.price(plan.runs))
    most = whole.price(parent.runs)
    # This move does most where material is tightest: with slack, `long_runs_first` is as good and far quicker.
    if rng.random() < 0.8:
        steps_down = int(log_uniform(rng, 1, 2 + most / whole.price_step / 10))
        most = max(context.relaxation.floor, most - steps_down * whole.price_step)
    ranked = sorted(parent.runs, key=lambda run: run.count * log_uniform(rng, 1, 8))
    ruined, kept = ranked[:_MOST_RUINED], ranked[_MOST_RUINED:]
    problem = whole.after(kept)
    items = np.count_nonzero(problem.demand)
    # An LP cut short is worth little, so a low effort buys fewer tries in place of shorter ones.
    effort = max(context.effort, (items / _ITEMS_AT_LOW_EFFORT) ** 2)
    if not 0 < items <= _MOST_LP_ITEMS or rng.random() * effort > context.effort:
        return []

    most -= whole.price(kept)
    lp = ResidualLp(problem, columns_of(ruined))
    runs = _allowed_runs(problem, most, lp, Work(context.budget, _LP_TICKS * effort), rng)
    finished = _finished(problem, most, runs, lp.columns(), Work(context.budget, _LP_TICKS * effort), rng)
    return [] if finished is None else polished(Plan(context.job, kept + finished), "patterns", context, rng)


def _allowed_runs(problem: Problem, most: int, lp: ResidualLp, work: Work, rng: np.random.Generator) -> list[Run]:
    """Runs of falling length, each taken only if the LP can cut the rest within the price `most`."""
    runs: list[Run] = []
    certificate = lp.solve(problem, work).certificate
    count, fall, boldness = int(problem.demand.max()), rng.uniform(0.8, 0.95), log_uniform(rng, 0.1, 0.6)
    while count > 1 and not work.spent:
        waste = boldness * max(0.0, most / problem.unit - certificate.value) + 1e-6
        prices = (problem.weights + certificate.surcharges) / (1 + waste / count)
        for column in _candidates(problem, count, certificate.duals, prices, waste / 2, work):
            run = _longest_run(problem, column)
            if run.count < count or work.spent:
                continue
            rest, left = problem.after([run]), most - problem.price([run])
            if not rest.demand.any():
                return [*runs, run] if left >= 0 else runs
            allowed = left / problem.unit + 1e-7
            found, solution, _ = lp.solve(rest, work, partial(_settled, allowed), certificate)
            if solution and solution.value <= allowed:
                runs.append(run)
                problem, most, certificate = rest, left, found
        count = _next_count(problem, count, fall)
    return runs


def _finished(
    problem: Problem, most: int, runs: list[Run], columns: list[Column], work: Work, rng: np.random.Generator
) -> list[Run] | None:
    """The runs and a dive for the rest. What the LP allows may have no whole solution, and then runs are given back."""
    given_back = 0
    while not work.spent:
        rest = problem.after(runs)
        if not rest.demand.any():
            return runs
        for found in Diver(rest, columns, most - problem.price(runs), rng).dive(work.part(work.left / 3 + 5000)):
            return runs + found
        if not runs:
            break
        given_back += 1
        runs = runs[:-given_back]
    return None


def _settled(allowed: float, bound: float, value: float) -> bool:
    return bound > allowed or value <= allowed


def _candidates(
    problem: Problem, count: int, values: Floats, prices: Floats, finishing: float, work: Work
) -> list[Column]:
    """Patterns that can be cut `count` times and are worth their price. Finishing an item is worth `finishing`."""
    scaled = replace(problem, demand=problem.demand // count, supply=problem.supply // count)
    if not (scaled.demand.any() and scaled.supply.any()):
        return []
    bonus = (problem.demand % count == 0) * finishing / count / np.maximum(scaled.demand, 1)
    runs = Pricer(scaled, values + bonus, work, _CELLS).in_turn(prices + _TINY, _NODES_EACH, 1000, gainful=True)
    return columns_of(runs)


def _longest_run(problem: Problem, column: Column) -> Run:
    count = min(problem.supply[column.stock], *(problem.demand[item] // pieces for item, pieces in column.cuts))
    return Run(int(count), *column)


def _next_count(problem: Problem, count: int, fall: float) -> int:
    """The next lower count that would finish an item with one or two pieces a bar, or else a share of this one."""
    finishing = np.append(problem.demand, problem.demand[problem.demand % 2 == 0] // 2)
    return int(min(problem.demand.max(), finishing[finishing < count].max(initial=int(count * fall))))
