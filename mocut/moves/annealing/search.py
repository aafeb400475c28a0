"""A stretch of a plan, laid out in arrays for the annealing kernel."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Run, load, pieces_made
from mocut.model.form import UNLIMITED, Form
from mocut.model.plan import Plan
from mocut.moves.annealing import kernel as layout
from mocut.moves.annealing.kernel import TERMS, anneal, scratch
from mocut.moves.move import MoveContext
from mocut.runtime.compiled import ints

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
    """What an annealing run weighs, by the names in TERMS. `spare` is the most material that a re-cut may add.

    `recut_share` of the steps re-cut runs, and the rest exchange pieces. Only an `ordered` one minds the sequence.
    """

    terms: Mapping[str, Term]
    spare: int
    recut_share: float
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
    items = np.zeros((len(number), layout.POOLED + 1), np.int64)
    for item, index in number.items():
        first_bar, last_bar = form.places.get(item, (1, UNLIMITED))
        demand = max(0, form.demand[item] - made[item]), form.max_demand[item] - made[item]
        items[index, : layout.MADE] = form.sizes[item], *demand, first_bar - before, last_bar - before, keys[~item]
    prices = form.prices(context.objectives.material)
    columns = (form.capacities, form.stock_lengths, form.costs, prices, supply)
    stock = ints([[*(column[kind] for column in columns), keys[kind], 0, 0] for kind in kinds])

    widest = min(len(number), int(stock[:, layout.CAPACITY].max() // items[:, layout.SIZE].min()))
    plans = np.empty((4, 2 * len(runs) + 30, layout.CUTS + 2 * widest), np.int64)
    for row, (count, kind, cuts) in zip(plans[0], runs, strict=False):
        cells = [cell for item, pieces in cuts for cell in (number[item], pieces)]
        # Equal patterns have equal keys. Like the kernel's sums, these wrap round at 64 bits.
        key = (keys[kind] + sum(keys[~item] * pieces for item, pieces in cuts) + 2**63) % 2**64 - 2**63
        row[: layout.CUTS + len(cells)] = count, kinds.index(kind), load(form, cuts), key, len(cuts), *cells

    grouped = not energy.ordered or "setups" in energy.terms
    spare = min(energy.spare + sum(count * prices[kind] for count, kind, _ in runs), UNLIMITED)
    limits = (min(limit, UNLIMITED) for limit in (form.max_pieces, energy.open_limit, energy.stack_limit))
    search = (energy.ordered, grouped, int(100 * energy.recut_share), rng.integers(2**62), math.ceil(work), spare)
    rules = ints([form.kerf, form.min_offcut, *limits, *search])
    terms = np.array([(*energy.terms.get(name, Term(0.0)), math.nan, 0.0) for name in TERMS]).T.copy()
    found = anneal(plans, len(runs), items, stock, rules, terms, *scratch(len(items)), context.budget.halt)

    item_names = list(number)
    new = []
    for row in plans[1, :found].tolist():
        cells = row[layout.CUTS : layout.CUTS + 2 * row[layout.WIDTH]]
        cuts = tuple(sorted(zip([item_names[index] for index in cells[::2]], cells[1::2], strict=True)))
        new.append(Run(row[layout.COUNT], kinds[row[layout.STOCK]], cuts))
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
