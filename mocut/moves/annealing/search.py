"""A stretch of a plan, laid out in arrays for the annealing kernel."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Run, load, pieces_made
from mocut.model.form import UNLIMITED, Form
from mocut.model.plan import Plan
from mocut.moves.annealing.arrays import ITEM, SETTINGS, STOCK, TERM, Terms, new_annealer, new_buffers
from mocut.moves.annealing.kernel import anneal
from mocut.moves.move import MoveContext
from mocut.runtime.compiled import new_record

_MOST_RUNS = 150
_MOST_ITEMS = 200
_OTHER_STOCK = 12
_EXTRA_ITEMS = 20


class Term(NamedTuple):
    """One unit of a term costs `weight`, and `penalty` more once the term has risen by `allowance`."""

    weight: float
    penalty: float = 0.0
    allowance: float = 0.0


class Energy(NamedTuple):
    """What an annealing run weighs, by the names of `Terms`. `spare` is the most material to add.

    `recombining` is the share of the steps that recombine runs. Only if `ordered` is the sequence minded.
    """

    terms: Mapping[str, Term]
    spare: int
    recombining: float
    ordered: bool
    open_limit: int = UNLIMITED
    stack_limit: int = UNLIMITED


def annealed(plan: Plan, energy: Energy, context: MoveContext, rng: np.random.Generator, work: float) -> Plan:
    """The best plan met on an annealing run from this one. A long plan changes only within one random stretch."""
    form = plan.job.form
    first, last = random_stretch(plan, rng, _MOST_RUNS, _MOST_ITEMS)
    runs = plan.runs[first:last]
    outside = plan.runs[:first] + plan.runs[last:]
    made, supply = pieces_made(form, outside), supply_left(form, outside)

    names = {item for run in runs for item, _ in run.cuts}
    if len(names) > 2 * _MOST_ITEMS:
        return plan
    if form.has_ranges:
        names.update(rng.permutation(len(made))[:_EXTRA_ITEMS].tolist())
    number = {item: index for index, item in enumerate(sorted(names))}
    in_store = [kind for kind in rng.permutation(len(supply)).tolist() if supply[kind]]
    kinds = sorted({run.stock for run in runs}.union(in_store[:_OTHER_STOCK]))

    before = sum(run.count for run in plan.runs[:first])
    # A random key for each stock, and for each item under the complement of its number.
    keyed = [*kinds, *(~item for item in number)]
    keys = dict(zip(keyed, rng.integers(2**62, size=len(keyed)).tolist(), strict=True))
    items = np.zeros(len(number), ITEM)
    for item, index in number.items():
        first_bar, last_bar = form.places.get(item, (1, UNLIMITED))
        demand = max(0, form.demand[item] - made[item]), form.max_demand[item] - made[item]
        items[index] = form.sizes[item], *demand, first_bar - before, last_bar - before, keys[~item], 0, 0, 0, 0, 0
    prices = form.prices(context.objectives.material)
    columns = (form.capacities, form.stock_lengths, form.costs, prices, supply)
    stock = np.array([(*(column[kind] for column in columns), keys[kind], 0, 0) for kind in kinds], STOCK)

    buffers = new_buffers(2 * len(runs) + 30, min(len(number), int(stock["capacity"].max() // items["size"].min())))
    for place, (count, kind, cuts) in enumerate(runs):
        # Like the kernel's sums, this wraps round at 64 bits.
        key = (keys[kind] + sum(keys[~item] * pieces for item, pieces in cuts) + 2**63) % 2**64 - 2**63
        buffers.start.runs[place] = count, kinds.index(kind), load(form, cuts), key, len(cuts)
        buffers.start.cuts[place, : len(cuts)] = [(number[item], pieces) for item, pieces in cuts]

    settings = new_record(
        SETTINGS,
        kerf=form.kerf,
        min_offcut=form.min_offcut,
        open_limit=min(energy.open_limit, UNLIMITED),
        stack_limit=min(energy.stack_limit, UNLIMITED),
        ordered=energy.ordered,
        grouped=not energy.ordered or "setups" in energy.terms,
        recombining_percent=int(100 * energy.recombining),
        work=math.ceil(work),
        spare=min(energy.spare + sum(count * prices[kind] for count, kind, _ in runs), UNLIMITED),
    )
    terms = np.array([(*energy.terms.get(name, Term(0.0)), math.nan) for name in Terms._fields], TERM)
    annealer = new_annealer(settings, form.rules, rng.integers(2**62, size=1), items, stock)
    found = anneal(annealer, buffers, len(runs), terms, context.budget.halt)

    item_names, new = list(number), []
    for (count, kind, _, _, distinct), row in zip(buffers.best.runs[:found].tolist(), buffers.best.cuts, strict=False):
        cuts = tuple(sorted((item_names[index], pieces) for index, pieces in row[:distinct].tolist()))
        new.append(Run(count, kinds[kind], cuts))
    return plan if tuple(new) == runs else Plan(plan.job, [*plan.runs[:first], *new, *plan.runs[last:]])


def supply_left(form: Form, runs: Sequence[Run]) -> list[int]:
    """The bars of each stock still in store once these runs are cut."""
    supply = list(form.supply)
    for count, stock, _ in runs:
        supply[stock] -= count
    return supply


def random_stretch(plan: Plan, rng: np.random.Generator, most_runs: int, most_items: int) -> tuple[int, int]:
    """The start and end of the runs round a random one, up to about these many runs or items."""
    first = last = int(rng.integers(len(plan.runs)))
    items: set[int] = set()
    while last - first < min(len(plan.runs), most_runs) and len(items) < most_items:
        forward = last < len(plan.runs) and (first == 0 or (last - first) % 2 == 0)
        first, last = (first, last + 1) if forward else (first - 1, last)
        items.update(item for item, _ in plan.runs[last - 1 if forward else first].cuts)
    return first, last
