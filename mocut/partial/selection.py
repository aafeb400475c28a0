"""Which pieces to cut from too little stock.

The choice is an ordinary cutting problem. The real stock is free, and beside it stands one waiver for each length: an
endless stock of just that length, priced at it. A piece cut from a waiver is a piece left out, so the least cost is
the least length left out, and the LP's floors and proofs hold for it.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mocut.lp import Relaxation, least_material
from mocut.model.bundles import Bundling
from mocut.model.errors import NoPlanError
from mocut.model.figures import Run, pieces_made
from mocut.model.job import Item, Job, Stock
from mocut.model.limits import MAX_STOCK_LENGTHS
from mocut.model.plan import Plan
from mocut.model.shortage import bar_to_buy, by_fit, ordered_length
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Problem
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import ints
from mocut.runtime.work import Work

_MOST_WAIVERS = 100
_REFILL_TICKS, _REFILL_CELLS = 1e6, 30_000
_LOW_EFFORT = 0.2
_NEGLIGIBLE = Fraction(1, 500)


class Selection(NamedTuple):
    """Runs that keep to the stock and the rules on a bar, and the `most` length of the order that any can cut."""

    runs: list[Run]
    most: Fraction


def greatest_cut(job: Job, budget: Budget, rng: np.random.Generator) -> Selection:
    """The runs that cut the greatest length found. Limits on the whole plan, such as `max_open`, play no part."""
    form = job.form
    longest = max(
        (room for room, bars in zip(form.capacities, form.supply, strict=True) if bars >= form.bundle), default=0
    )
    wanted = {
        number: item
        for number, size in enumerate(form.sizes)
        if size <= longest and (item := _in_whole_bundles(job, number))
    }
    if not any(item.quantity for item in wanted.values()):
        return Selection([], Fraction(0))
    most = min(ordered_length(wanted.values()), _most_in_store(job, Work(budget, _REFILL_TICKS)))
    lengths = _at_risk(job, list(wanted.values()))
    filled = _refilled_bars(job, [], Work(budget, _REFILL_TICKS, 0.5))
    # With many lengths the LP is slow, and one bar after another can usually be filled to the brim.
    if cut_length(job, filled) >= most * (1 - _NEGLIGIBLE * (len(lengths) > _MOST_WAIVERS)):
        return Selection(filled, most)
    runs, least_left = _with_waivers(job, wanted, lengths, budget, rng)
    most = min(most, ordered_length(wanted.values()) - least_left)
    if cut_length(job, runs) < most:
        runs = _refilled_bars(job, runs, Work(budget, _REFILL_TICKS))
    return Selection(max(runs, filled, key=lambda runs: cut_length(job, runs)), most)


def _with_waivers(
    job: Job, wanted: dict[int, Item], lengths: list[Fraction], budget: Budget, rng: np.random.Generator
) -> tuple[list[Run], Fraction]:
    """The runs on real stock of the cheapest plan with waivers, and a floor on the length left out."""
    free = tuple(Stock(entry.length, entry.quantity, 0) for entry in job.stock)
    # Under `max_scrap`, a longer waiver may be no place for a shorter piece.
    room = MAX_STOCK_LENGTHS - len(free)
    waived = _spread(lengths, min(_MOST_WAIVERS, room) if job.max_scrap is None else room)
    waivers = tuple(Stock(length + job.end_trim, cost=length) for length in waived)
    choice = replace(_without_limits(job), stock=free + waivers, items=tuple(wanted.values()))
    plan, floor = _cheapest(choice, budget, rng, 1.0 if len(lengths) <= _MOST_WAIVERS else _LOW_EFFORT)
    numbers = list(wanted)
    runs = [
        Run(count, stock, tuple((numbers[item], pieces) for item, pieces in cuts))
        for count, stock, cuts in (plan.runs if plan else ())
        if stock < len(free)
    ]
    # A waiver that stands for shorter lengths too, or for a bundle that runs over, overstates what is left out.
    exact = waived == lengths and not any(item.quantity % job.form.bundle for item in wanted.values())
    return runs, floor * exact


def _most_in_store(job: Job, work: Work) -> Fraction:
    """The length that would be cut if every bar had the best pattern of its stock."""
    form = job.form
    problem = Problem.of(form, "cost").unbanded
    ceilings = Pricer(problem, (problem.sizes - form.kerf).astype(np.float64), work).ceilings()
    return form.step * sum(int(best * (1 + 1e-9)) * bars for best, bars in zip(ceilings, form.supply, strict=True))


def is_well_stocked(job: Job) -> bool:
    """Whether endless stock holds every piece, under no rule that could leave one over."""
    return job.form.bundle == 1 and not _at_risk(job, job.items)


def cut_length(job: Job, runs: Sequence[Run]) -> Fraction:
    """The length of the ordered pieces that some runs cut."""
    form = job.form
    by_item = zip(form.sizes, form.demand, pieces_made(form, runs), strict=True)
    return form.step * sum((size - form.kerf) * min(ordered, made) for size, ordered, made in by_item)


def bars_to_buy(rest: Job, budget: Budget, rng: np.random.Generator) -> int | None:
    """How many of the bar to buy were found to hold the pieces that fit it. None if the rules left no way."""
    bar, (fitting, _) = bar_to_buy(rest), by_fit(rest)
    if not (bar and fitting):
        return 0
    job = replace(_without_limits(rest), stock=(Stock(bar.length),), items=tuple(fitting))
    plan, _ = _cheapest(job, budget, rng, _LOW_EFFORT)
    return plan.bars if plan else None


def _cheapest(job: Job, budget: Budget, rng: np.random.Generator, effort: float = 1.0) -> tuple[Plan | None, Fraction]:
    """The cheapest plan found, if any, and the cost that none can go below."""
    try:
        bundling = Bundling(job) if job.form.bundle > 1 else None
        relaxation = Relaxation(bundling.job if bundling else job, "cost", budget)
        plans = list(least_material(relaxation, budget, rng, effort))
    except NoPlanError:
        return None, Fraction(0)
    floor = relaxation.floor * relaxation.job.form.cost_step * job.form.bundle
    return (None if not plans else bundling.in_bars(plans[-1]) if bundling else plans[-1]), floor


def _without_limits(job: Job) -> Job:
    return replace(job, max_open=None, max_stacks=None, max_patterns=None)


def _in_whole_bundles(job: Job, number: int) -> Item | None:
    """As much of an item as bundles can make. Its label keeps it apart from others of its length."""
    most = job.form.max_demand[number] // job.form.bundle * job.form.bundle
    item = job.items[number]
    return Item(item.length, min(item.quantity, most), str(number), max_quantity=most) if most else None


def _at_risk(job: Job, items: Sequence[Item]) -> list[Fraction]:
    """The lengths that may have to be left out, longest first."""
    on_sale = [entry.length - job.end_trim for entry in job.stock if entry.quantity is None]
    safe = max(on_sale, default=0) if job.max_scrap is None else 0
    return sorted({item.length for item in items if item.quantity and item.length > safe}, reverse=True)


def _spread(lengths: list[Fraction], most: int) -> list[Fraction]:
    return lengths if len(lengths) <= most else [lengths[place * len(lengths) // most] for place in range(most)]


def _refilled_bars(job: Job, runs: list[Run], work: Work) -> list[Run]:
    """Give each bundle of bars in turn, cut or not, the longest pattern of its own pieces and the uncut ones."""
    form = job.form
    whole, lengths = Problem.of(form, "cost"), ints(form.sizes) - form.kerf
    in_store = whole.after(runs).supply.tolist()
    # The last of these is taken first. Endless stock goes after the rest, which may be needed for longer pieces.
    order = sorted(
        range(len(in_store)), key=lambda stock: (job.stock[stock].quantity is not None, -form.capacities[stock])
    )
    spare = [Run(in_store[stock], stock, ()) for stock in order]
    left = whole.demand - ints(pieces_made(form, runs))
    waiting, done = [*spare, *runs], []
    while waiting and not work.spent:
        count, stock, cuts = run = waiting.pop()
        own = np.zeros_like(left)
        for item, pieces in cuts:
            own[item] = pieces
        # Surplus pieces stay where they are, since a rule may need them.
        if count < form.bundle or (left[own > 0] < 0).any():
            done.append(run)
            continue
        pool = own + np.maximum(left, 0) // form.bundle
        bar = replace(
            whole, demand=pool, capacities=whole.capacities[[stock]], supply=ints([1]), prices=ints([1]), spare=None
        )
        pricer = Pricer(bar, lengths.astype(np.float64), work, _REFILL_CELLS)
        better, _, _ = pricer.best(np.array([own @ lengths + 0.5]), 500 + 2 * pricer.ticks)
        if not better:
            done.append(run)
            continue
        more = -own
        for item, pieces in better[0].cuts:
            more[item] += pieces
        bars = int(min(count, (left[more > 0] // more[more > 0]).min())) // form.bundle * form.bundle
        left -= bars * more
        done.append(Run(bars, stock, better[0].cuts))
        waiting.append(Run(count - bars, stock, cuts))
    return [run for run in (*done, *waiting) if run.count and run.cuts]
