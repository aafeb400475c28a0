"""Fewer patterns where material is tight: parts of a plan are cut anew, exactly, from the patterns that lose least."""

import numpy as np

from mocut.model.figures import Run, pieces_made
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.annealing.weights import log_uniform
from mocut.moves.diving import sequenced
from mocut.moves.few_patterns.listing import Pool, low_loss_patterns
from mocut.moves.few_patterns.part import Part, one_run_each, part_beside, ruined
from mocut.moves.few_patterns.sparse_kernel import Beam, new_beam, search_runs
from mocut.moves.few_patterns.targets import target_of
from mocut.moves.move import MoveContext, Offspring
from mocut.runtime.compiled import ints

COST = 60
_TICKS_PER_WORK = 100_000
_SETUP_TICKS = 100_000
_FEWEST_RUNS, _MOST_RUNS = 10, 80
_MANY_RUNS = 20  # with fewer, other moves earn more
_SHORTNESS = 2.0
_WIDTH = 3
_DEARER = 0.5  # the chance of spending some of what the target allows


def sparse_beam(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """Cut some runs anew, again and again. It goes on from every outcome that has fewer patterns or is no worse."""
    problem, runs = context.relaxation.problem, one_run_each(parent.runs)
    dearest = target_of(parent, mate, context, rng).price
    ticks, found_by_size = 0, {}
    allowed = COST * _TICKS_PER_WORK * context.effort * min(1, len(runs) / _MANY_RUNS) ** 2
    while ticks < allowed and not context.budget.halt[0]:
        size = round(log_uniform(rng, min(_FEWEST_RUNS, len(runs) / 2), min(_MOST_RUNS, 1.2 * len(runs))))
        kept, freed = ruined(runs, max(2, size), _SHORTNESS * rng.uniform(0.5, 1.25), rng)
        steps = max(0, dearest - problem.price(runs)) // problem.price_step
        more = int(log_uniform(rng, 1, steps + 1)) * problem.price_step if steps and rng.random() < _DEARER else 0
        found, spent = _no_more_runs(kept, freed, problem.price(freed) + more, context, rng)
        ticks += _SETUP_TICKS + 500 * len(runs) + spent
        if found is not None and (len(found) < len(freed) or problem.price(found) <= problem.price(freed)):
            runs = one_run_each(kept + found)
            found_by_size[len(runs)] = runs
    plans = [Plan(context.job, runs) for runs in found_by_size.values()]
    return Offspring([child for plan in plans for child in sequenced(plan, context, rng)], ticks / _TICKS_PER_WORK)


def _no_more_runs(
    kept: list[Run], freed: list[Run], funds: int, context: MoveContext, rng: np.random.Generator
) -> tuple[list[Run] | None, int]:
    """No more runs than were freed that do their work within the funds, if any are found. And the ticks spent."""
    problem, part = context.relaxation.problem, part_beside(kept, freed, context, rng)
    if not part.least.any():
        return [] if kept else None, 0
    if problem.banded or rng.random() < 0.5:
        part = part._replace(least=ints(pieces_made(context.job.form, freed))[part.items])
    surcharges = (part.charges - part.prices / problem.unit)[part.supply < UNLIMITED]
    gap = funds / problem.unit + surcharges @ part.supply[part.supply < UNLIMITED] - part.values @ part.least
    slack = max(0.0, float(gap))
    pool, ticks = low_loss_patterns(part, slack, [part.pattern(run) for run in freed])
    if pool is None:
        return None, ticks
    width = round(_WIDTH * context.effort ** (rng.random() / 2))
    beam = new_beam(part, pool, width, len(freed), rng.random(pool.size[0]))
    beam.plans.funds[0], beam.plans.slack[0] = funds, slack + 1e-6
    level, plan = search_runs(part, pool, beam, context.budget.halt)
    return None if level < 0 else _runs_found(part, pool, beam, level, plan), ticks + int(beam.ticks[0])


def _runs_found(part: Part, pool: Pool, beam: Beam, last_level: int, plan: int) -> list[Run]:
    runs = []
    for level in range(last_level, -1, -1):
        plan, pattern, count = beam.steps[level, plan]
        pieces, used = np.zeros(len(part.sizes), np.int64), slice(pool.distinct[pattern])
        pieces[pool.items[pattern, used]] = pool.pieces[pattern, used]
        runs.append(part.run(count, pool.stock[pattern], pieces))
    return runs[::-1]
