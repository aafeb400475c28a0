"""Cutting part of a plan anew with the beam search, between runs that stay as they are."""

import math
from collections.abc import Sequence

import numpy as np

from mocut.model.figures import Run, load, pieces_made
from mocut.moves.beam.stretch import BeamSettings, Stretch
from mocut.moves.move import MoveContext, counts_patterns
from mocut.moves.subproblem import Subproblem, bar_charges
from mocut.runtime.compiled import Ints, ints

_LEAST_WIDTHS = 3, 8  # many items gain more by further passes than by a wider beam
_WIDTH_TIMES_ITEMS = 400
_WIDTH_RANGE = 6  # the widest beam over the narrowest, at the least effort
_MOST_ITEMS = 700
_MOST_STOCK = 8
_BEAM_WORK_PER_UNIT = 150_000


def recut(
    head: Sequence[Run],
    old: Sequence[Run],
    tail: Sequence[Run],
    made: Ints,
    context: MoveContext,
    subproblem: Subproblem,
    rng: np.random.Generator,
) -> list[Run] | None:
    """Runs that cut what `head` and `tail` leave of `made`, within the subproblem's limits, or None if none are found.

    `old` are runs that took about as much stock.
    """
    form, problem = context.job.form, context.relaxation.problem
    before, after = ints(pieces_made(form, head)), ints(pieces_made(form, tail))
    demand = made - before - after
    supply = problem.after([*head, *tail]).supply
    items = rng.permutation(np.flatnonzero(demand))
    if not len(items):
        return None
    settings = _settings(len(items), old, context, rng)
    # A large order goes in random batches, open items first. Each batch takes over the last bar of the one before.
    items = items[np.argsort((after[items] > 0) * 1 - (before[items] > 0), kind="stable")]
    runs: list[Run] = []
    for batch in np.array_split(items, math.ceil(len(items) / _MOST_ITEMS)):
        batch_demand = ints(pieces_made(form, runs[-1:]))
        batch_demand[batch] = demand[batch]
        if (stretch := _stretch(batch_demand, before, after, supply, context, subproblem, rng)) is None:
            return None
        values, tolls = subproblem.values[stretch.items], subproblem.tolls[stretch.items]
        found, values, work = stretch.cut(values, tolls, settings, rng, context.budget.halt)
        subproblem.work += work / _BEAM_WORK_PER_UNIT
        # What suits one part of one plan is no lesson for the subproblem.
        if not head and not tail:
            subproblem.values[stretch.items] = values
        if found is None:
            return None
        runs[-1:] = found
        before = before + pieces_made(form, found[:-1])
        for run in found[:-1]:
            supply[run.stock] -= run.count
    return runs


def _stretch(
    demand: Ints,
    before: Ints,
    after: Ints,
    supply: Ints,
    context: MoveContext,
    subproblem: Subproblem,
    rng: np.random.Generator,
) -> Stretch | None:
    """None when the head and tail alone break the limits or use up the stock."""
    relaxation, problem = context.relaxation, context.relaxation.problem
    items = np.flatnonzero(demand)
    started, stays = before > 0, after > 0
    ends = max(np.count_nonzero(started & (stays | (demand > 0))), np.count_nonzero(stays & (started | (demand > 0))))
    if ends > min(subproblem.limits) or supply.min() < 0:
        return None
    charges = bar_charges(relaxation)
    stock = np.flatnonzero((supply > 0) & (problem.capacities >= problem.sizes[items].min()))
    if len(stock) > _MOST_STOCK:
        # The one that could hold most goes in for sure, then what the LP uses, then others at random.
        odds = rng.random(len(supply))
        odds[[column.stock for column, _ in relaxation.used]] += 1
        odds[stock[np.argmax(problem.capacities[stock] * np.minimum(supply[stock], demand.sum()))]] += 2
        stock = stock[np.argsort(-odds[stock])[:_MOST_STOCK]]
    if not len(stock):
        return None
    return Stretch(
        items=items,
        sizes=problem.sizes[items],
        demand=demand[items],
        started=ints(started[items]),
        stays=ints(stays[items]),
        duals=relaxation.duals[items] / problem.unit,
        stock=stock,
        capacities=problem.capacities[stock],
        prices=problem.prices[stock],
        supply=supply[stock],
        charges=charges[stock],
        open_limit=subproblem.limits.open_items,
        stack_limit=subproblem.limits.open_stacks,
        rules=problem.rules,
        least_load=int(problem.least_loads[stock].min()) if problem.banded else 0,
    )


def _settings(items: int, old: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> BeamSettings:
    few_runs = counts_patterns(context.job, context.objectives)
    least_width = np.clip(_WIDTH_TIMES_ITEMS / items, *_LEAST_WIDTHS)
    return BeamSettings(
        width=round(least_width * (_WIDTH_RANGE * context.effort) ** rng.random()),
        expected_charge=_charge(old, context) if old and items <= _MOST_ITEMS else None,
        run_penalty=10 ** rng.uniform(-2.5, 0) if few_runs else 0.0,
    )


def _charge(runs: Sequence[Run], context: MoveContext) -> float:
    form, charges, last = context.job.form, bar_charges(context.relaxation), runs[-1]
    unused = charges[last.stock] * (1 - load(form, last.cuts) / form.capacities[last.stock])
    return float(sum(run.count * charges[run.stock] for run in runs) - unused)
