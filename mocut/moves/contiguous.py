"""Building patterns so that an item, once started, is on every bar until it is finished."""

from collections.abc import Sequence

import numpy as np

from mocut.model.figures import Run, pieces_made
from mocut.model.plan import Plan
from mocut.moves.annealing.search import random_stretch, supply_left
from mocut.moves.annealing.weights import log_uniform
from mocut.moves.contiguous_kernel import Tariff, contiguous_beam, new_trail
from mocut.moves.improve import polished
from mocut.moves.move import MoveContext
from mocut.runtime.compiled import ints

_MOST_ITEMS = 60
_MOST_RUNS = 200
_OTHER_STOCK = 6
_MOST_CELLS = 3_000_000
_NODES_EACH = 1500
_MOST_WIDTH = 150
_ORDERS = 8


def contiguous(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Cut a plan, or a stretch of it, anew at a random rate of exchange between interruptions and material."""
    form, relaxation = context.job.form, context.relaxation
    first, last = random_stretch(parent, rng, _MOST_RUNS, _MOST_ITEMS)
    if rng.random() < 0.5:
        first = int(rng.integers(first, last))
    runs = parent.runs[first:last]
    demand = ints(pieces_made(form, runs))
    items = np.flatnonzero(demand)
    if len(items) > 2 * _MOST_ITEMS:
        return []
    head, tail = parent.runs[:first], parent.runs[last:]
    supply = ints(supply_left(form, head + tail))
    others = rng.permutation(np.flatnonzero(supply))[:_OTHER_STOCK]
    kinds = np.union1d([run.stock for run in runs], others)

    # Values lie between the LP's and the lengths, and are raised a little for long pieces, which are hard to place.
    sizes, unit = ints(form.sizes)[items], relaxation.problem.unit
    duals = relaxation.duals[items] / unit
    by_length = (sizes / sizes.max()) ** rng.uniform(1, 1.1)
    by_length *= (duals @ demand[items] + 1e-9) / (by_length @ demand[items])
    values = duals + log_uniform(rng, 0.05, 1) * (by_length - duals)
    prices = relaxation.surcharged_weights[kinds]
    bars = sum(run.count for run in runs)
    penalty = log_uniform(rng, 0.02, 0.5 * (1 + bars / len(items)))
    hope = log_uniform(rng, 0.001, 0.03)

    most_steps, cells = 3 * len(items) + 2 * len(kinds) + 5, 3 + 2 * len(items) + len(kinds)
    width = min(2 + int(2 * context.effort), _MOST_WIDTH, _MOST_CELLS // (most_steps * cells))
    before = dict(head[-1].cuts) if head else {}
    carried = ints([before.get(item, 0) for item in items.tolist()])
    trail = new_trail(most_steps, width, carried, demand[items], supply[kinds])
    orders = np.argsort(-sizes * rng.uniform(0.3, 1, (_ORDERS + 1, len(items))), kind="stable")[:-1]
    capacities, nodes_each = ints(form.capacities)[kinds], _NODES_EACH // len(kinds) + 100
    tariff = Tariff(sizes, values, orders, capacities, prices, form.rules, penalty, hope, nodes_each)
    if not (steps := contiguous_beam(tariff, trail, context.budget.halt)):
        return []

    new, state = [], width
    for step in range(steps, 0, -1):
        cuts = tuple((item, n) for item, n in zip(items.tolist(), trail.pieces[step, state].tolist(), strict=True) if n)
        state, count, stock, _score = trail.states[step, state].tolist()
        new.append(Run(count, int(kinds[stock]), cuts))
    return polished(Plan(context.job, [*head, *reversed(new), *tail]), "interruptions", context, rng)
