"""The fewest bars that any plan of a few patterns takes, by exhaustive search.

Every bar is taken to be the longest in stock and in endless supply, and `max_scrap` is dropped. What is impossible
then is impossible for the job. A plan of fewest bars has no run longer than the largest quantity, one of fewer
patterns can have a run split in two, and pieces beyond the quantity can be left off.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from mocut.method import Search
from mocut.model.bound import Bound, Floor
from mocut.model.figures import Run
from mocut.model.form import UNLIMITED, Form
from mocut.model.numbers import Exact
from mocut.model.plan import Plan
from mocut.moves.diving import sequenced
from mocut.moves.few_patterns.exhaustive import FOUND, REFUTED, exhaust, new_exhaustion
from mocut.moves.few_patterns.part import Part, one_run_each
from mocut.moves.few_patterns.targets import is_open, pattern_steps
from mocut.moves.move import MoveContext, Offspring
from mocut.moves.parents import Couple, Parents
from mocut.moves.subproblem import Subproblem
from mocut.patterns.validity import is_valid_pattern
from mocut.runtime.compiled import Ints, ints

COST = 4  # most proofs that succeed are quick
_TICKS_PER_WORK = 200_000
_CALL_TICKS = 2000
_MOST_PATTERNS = 6
_MOST_QUANTITY = 20_000
_EXACT_IN_FLOATS = 2**50


class Refutation(NamedTuple):
    """No plan has fewer `bars`: UNLIMITED if there is none. `runs` are any plan of the relaxed job that was met."""

    bars: int
    runs: list[Run]
    ticks: int


def fewest_bars(form: Form, patterns: int, least: int, most: int, ticks: int, halt: Ints) -> Refutation:
    """Refute ever more bars for plans of at most so many patterns, from a known floor of `least` up to `most`."""
    part = _relaxed(form)
    longest = int(part.least.max())
    if longest > _MOST_QUANTITY or patterns * longest * int(part.capacities[0]) > _EXACT_IN_FLOATS:
        return Refutation(least, [], 0)
    most, left = min(most, patterns * longest), ticks
    # Where surplus is free, more bars never do harm, so refuting the most refutes all.
    first = max(least, most) if (part.most - part.least).min() >= longest else least
    for bars in range(first, most + 1):
        search = new_exhaustion(part, min(patterns, bars), left - _CALL_TICKS)
        outcome = exhaust(search, bars, halt)
        left, layout = int(search.ticks[0]), search.layout
        if outcome != REFUTED:
            runs = [
                part.run(count, 0, pieces) for count, pieces in zip(layout.runs["bars"], layout.pieces.T, strict=True)
            ]
            return Refutation(least, [run for run in runs if run.cuts and outcome == FOUND], ticks - left)
        least = bars + 1
    return Refutation(UNLIMITED if least > patterns * longest else least, [], ticks - left)


def _relaxed(form: Form) -> Part:
    # Small quantities go first, as they have the fewest ways.
    items = ints(sorted(np.flatnonzero(form.demand), key=lambda item: (form.demand[item], -form.sizes[item])))
    stock = max((stock for stock, bars in enumerate(form.supply) if bars), key=form.capacities.__getitem__)
    sizes, least, most = (ints(column)[items] for column in (form.sizes, form.demand, form.max_demand))
    one_stock = ints([[stock], [form.capacities[stock]], [1], [UNLIMITED]])
    numbers, capacities, prices, supply = one_stock
    return Part(
        items, sizes, least, most, np.zeros(len(items)), numbers, capacities, prices, supply, np.zeros(1), form.rules
    )


def raise_pattern_floor(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """Show that fewer bars take more patterns than the parent has. Given a mate, raise the bound on patterns."""
    form, bound = context.job.form, context.relaxation.bound
    if mate is parent:
        limits = range(parent.patterns, _MOST_PATTERNS + 1)
        patterns, most = next((k for k in limits if bound.floor(patterns=k).bars < parent.bars), 0), parent.bars - 1
    else:
        patterns, most = bound.patterns or 1, UNLIMITED
    if not 0 < patterns <= _MOST_PATTERNS:
        return Offspring([], 1)
    ticks = int(COST * _TICKS_PER_WORK * context.effort)
    least, runs, ticks = fewest_bars(
        form, patterns, bound.floor(patterns=patterns).bars, most, ticks, context.budget.halt
    )
    in_store = runs and sum(run.count for run in runs) <= form.supply[runs[0].stock]
    valid = in_store and all(is_valid_pattern(form, run.stock, run.cuts) for run in runs)
    plans = sequenced(Plan(context.job, one_run_each(runs)), context, rng) if valid else []
    return Offspring(plans, 1 + ticks / _TICKS_PER_WORK, partial(_record_floor, patterns, least))


def _record_floor(patterns: int, bars: int, search: Search) -> None:
    search.relaxation.bound = with_floor(search.relaxation.bound, search.job.form, patterns, bars)


def with_floor(bound: Bound, form: Form, patterns: int, bars: int) -> Bound:
    """The bound, now that no plan of at most so many patterns has fewer bars."""
    if bars == UNLIMITED:
        steps = tuple(step for step in bound.by_patterns if (step.limit or 0) > patterns)
        return replace(bound, patterns=max(bound.patterns or 1, patterns + 1), by_patterns=steps)
    if bars <= bound.floor(patterns=patterns).bars or patterns < (bound.patterns or 1):
        return bound
    cost = max(bound.cost, Exact(bars * min(form.costs) * form.cost_step))
    floors = {step.limit or 0: step for step in bound.by_patterns} | {patterns: Floor(patterns, bound.lp, bars, cost)}
    return replace(bound, by_patterns=tuple(floors[limit] for limit in sorted(floors)))


def at_provable_corner(parents: Parents, _: Subproblem | None) -> Couple:
    """Mostly the open corner of fewest patterns, as that is the quickest to settle."""
    steps, bound = pattern_steps(parents)[::-1], parents.search.relaxation.bound
    limits = [*(plan.patterns - 1 for plan in steps[1:]), steps[-1].patterns]
    couples = [(steps[0], steps[0].marked())] * (steps[0].patterns > (bound.patterns or 1))
    for plan, limit in zip(steps, limits, strict=True):
        if plan.patterns <= _MOST_PATTERNS and is_open(parents.search, min(limit, _MOST_PATTERNS), plan):
            couples.append((plan, plan))
    return couples[(parents.rng.geometric(0.7) - 1) % len(couples)] if couples else (steps[-1], steps[-1])


def is_out_of_reach(search: Search, _: Plan) -> bool:
    """Whether every plan has too many patterns for an exhaustive search."""
    return (search.relaxation.bound.patterns or 1) > _MOST_PATTERNS or not any(search.job.form.demand)
