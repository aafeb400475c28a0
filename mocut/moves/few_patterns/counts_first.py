"""Plans of few patterns, by choosing the runs' counts first and their pieces second."""

from collections.abc import Sequence

import numpy as np

from mocut.model.figures import Run
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.annealing.weights import log_uniform
from mocut.moves.diving import sequenced
from mocut.moves.few_patterns.counts_kernel import Prices, anneal_counts, new_annealing
from mocut.moves.few_patterns.layout import RunLayout, new_layout
from mocut.moves.few_patterns.part import Part, one_run_each, part_beside, ruined
from mocut.moves.few_patterns.targets import target_of
from mocut.moves.move import MoveContext, Offspring
from mocut.runtime.draws import random_state

COST = 30
_TICKS_PER_WORK = 80_000
_ALWAYS_WHOLE, _MOST_RUNS = 8, 16
_FRESH_START = 0.3
_EFFORT_ON_MANY = 0.12  # a part of a large plan is settled soon, and other moves earn more there
_FINE_QUANTITY, _MOST_QUANTITY = 600, 20_000


def counts_first(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
    """Cut a plan anew with fewer patterns or from less material. One of many patterns keeps most of them."""
    problem, target, runs = context.relaxation.problem, target_of(parent, mate, context, rng), one_run_each(parent.runs)
    size = round(log_uniform(rng, 4, _MOST_RUNS))
    kept: list[Run]
    if target.patterns <= (_ALWAYS_WHOLE if rng.random() < 0.5 else _MOST_RUNS):
        kept, freed = [], runs
    else:
        kept, freed = ruined(runs, size + len(runs) - target.patterns, rng.uniform(0, 2), rng)
    part, wanted = part_beside(kept, freed, context, rng), target.patterns - len(kept)
    if not part.least.any():
        return Offspring([Plan(context.job, kept)] if kept else [], 1)
    # Large quantities are cut in batches of bars, where their ranges allow that, to keep the tables small.
    batch = max(1, min(-(-int(part.least.max()) // _FINE_QUANTITY), int((part.most - part.least).min()) + 1))
    batched = part._replace(least=-(-part.least // batch), most=part.most // batch, supply=part.supply // batch)
    if wanted < 1 or batched.least.max() > _MOST_QUANTITY or not _could_hold(part, wanted):
        return Offspring([], 1)

    paid = problem.price(kept)
    most = min((target.price - paid) // batch, wanted * int(batched.least.max()) * problem.unit, UNLIMITED)
    prices = Prices(most, max(0, context.relaxation.floor - paid) // batch, problem.price_step)
    search = new_annealing(batched, _start(part, freed, wanted, batch, rng), random_state(rng))
    ticks = COST * _TICKS_PER_WORK * context.effort * (_EFFORT_ON_MANY if target.patterns > _MOST_RUNS else 1)
    found = anneal_counts(search, prices, int(ticks), context.budget.halt)
    work = 1 + int(search.covering.totals["ticks"][0]) / _TICKS_PER_WORK
    if not found:
        return Offspring([], work)
    return Offspring(
        sequenced(Plan(context.job, one_run_each(kept + _runs(part, search.found, batch))), context, rng), work
    )


def _could_hold(part: Part, runs: int) -> bool:
    """Whether so many patterns have room for one piece of each item."""
    sizes = part.sizes[part.least > 0].tolist()
    return sum(sizes) <= runs * int(part.capacities.max()) and len(sizes) <= runs * part.rules.max_distinct


def _start(part: Part, freed: Sequence[Run], runs: int, batch: int, rng: np.random.Generator) -> RunLayout:
    """Some of the freed runs, mostly the longest, with the bars of the others. At times only their stock is kept."""
    chosen = sorted(freed, key=lambda run: -run.count * log_uniform(rng, 1, 8))[:runs]
    stock, patterns = zip(*map(part.pattern, chosen), strict=True)
    layout = new_layout(part, np.resize(stock, runs))
    counts, pieces = layout.runs["bars"], layout.pieces
    if rng.random() > _FRESH_START:
        counts[: len(chosen)] = [max(1, run.count // batch) for run in chosen]
        pieces[:, : len(chosen)] = np.transpose(patterns)
    bars = sum(run.count for run in freed) // batch
    counts += rng.multinomial(max(0, bars - counts.sum()), rng.dirichlet(np.ones(runs)))
    layout.runs["load"], layout.runs["knives"] = part.sizes @ pieces, pieces.sum(axis=0)
    layout.runs["distinct"] = np.count_nonzero(pieces, axis=0)
    layout.runs["multiplier"] = (counts + 2) / (counts + 2).sum()
    return layout


def _runs(part: Part, layout: RunLayout, batch: int) -> list[Run]:
    """A layout's runs, less the bars that cut nothing but surplus."""
    counts, runs = layout.runs["bars"] * batch, []
    for place, pieces in enumerate(layout.pieces.T):
        surplus = (layout.pieces @ counts - part.least)[pieces > 0]
        counts[place] -= (surplus // pieces[pieces > 0]).min(initial=counts[place])
        if counts[place]:
            runs.append(part.run(counts[place], layout.runs["stock"][place], pieces))
    return runs
