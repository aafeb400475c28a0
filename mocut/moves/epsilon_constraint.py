"""Cutting part of a plan anew by LP, for the figures that add up bar by bar."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from mocut.model.figures import Run
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.annealing.weights import chosen_lead, log_uniform
from mocut.moves.epsilon_lp import BARS, COST, HAS_TRIM, KEPT, LENGTH, MISPLACED, PRODUCT, Bar, EpsilonLp
from mocut.moves.improve import favoured, polished
from mocut.moves.move import MoveContext
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

ADDITIVE = ("bars", "trim", "cost", "trim_percent", "scrap", "trim_bars", "misplaced", "surplus")

_TICKS = 20_000
_FULL_EFFORT = 4
_MOST_ITEMS = 150


def epsilon_constraint(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Cut some or all of a plan anew for the least of one figure, while the others keep to caps near the parent's."""
    if rng.random() * _FULL_EFFORT > context.effort:
        return []  # an LP cut short is worth little, so a low effort buys fewer of them
    parent, form = favoured(parent, mate, context, rng), context.job.form
    # The sequence falls into phases, within which no item's preferred place starts or ends.
    places = form.places.values() if "misplaced" in context.objectives else ()
    starts = sorted({1, *(bar for first, last in places for bar in (first, last + 1) if bar <= parent.bars)})
    runs = list(_in_phases(parent.runs, starts))
    ruined = _ruin(runs, len(runs) if rng.random() < 0.7 else int(log_uniform(rng, 8, 80)), rng)
    if not ruined:
        return []
    bars_in = Counter[int]()
    for place in ruined:
        bars_in[runs[place][0]] += runs[place][1].count
    bars_in[starts[-1]] = UNLIMITED

    lead = chosen_lead(parent, ADDITIVE, context, rng)
    capped = [name for name in rng.permutation(ADDITIVE).tolist() if name in context.objectives and name != lead]
    figures = np.array([_figure(name, parent) for name in (lead, *capped)])
    allowances = np.zeros(len(capped))
    if capped and rng.random() < 0.6:
        allowances[0] = int(log_uniform(rng, 1, 2 + parent.bars / 2))
    kept = {place: run for place, (_, run) in enumerate(runs) if place not in ruined}
    old = [(Bar(runs[place][0], *runs[place][1][1:]), runs[place][1].count) for place in sorted(ruined)]
    lp = EpsilonLp(form, list(kept.values()), old, bars_in, figures, allowances, rng)
    new = lp.dive(Work(context.budget, _TICKS * max(context.effort, _FULL_EFFORT)))
    if new is None:
        return []

    # New runs go where their items were, so that the sequence suffers little.
    was_at = defaultdict(int, {item: place for place in sorted(ruined) for item, _ in runs[place][1].cuts})
    placed = [(runs[place][0], float(place), run) for place, run in kept.items()]
    for (phase, stock, cuts), count in new:
        placed.append((phase, sum(was_at[item] for item, _ in cuts) / len(cuts), Run(count, stock, cuts)))
    child, material = Plan(context.job, [run for *_, run in sorted(placed)]), context.objectives.material
    # The end of a dive may take a bar more than the LP did.
    overshot = material in capped and not allowances.any() and child.figure(material) > parent.figure(material)
    return polished(child, material if overshot else lead, context, rng)


def _in_phases(runs: Sequence[Run], starts: list[int]) -> Iterator[tuple[int, Run]]:
    """The runs, divided where a phase starts, each with the first bar of its phase."""
    bar = 1
    for run in runs:
        end = bar + run.count
        for stop in (*starts[bisect_right(starts, bar) : bisect_left(starts, end)], end):
            yield starts[bisect_right(starts, bar) - 1], run._replace(count=stop - bar)
            bar = stop


def _ruin(runs: Sequence[tuple[int, Run]], most: int, rng: np.random.Generator) -> set[int]:
    """The places of up to `most` random runs, that together have no more items than the LP should take."""
    places: set[int] = set()
    items: set[int] = set()
    for place in rng.permutation(len(runs))[:most].tolist():
        items.update(item for item, _ in runs[place][1].cuts)
        if len(items) > _MOST_ITEMS:
            break
        places.add(place)
    return places


def _figure(name: str, parent: Plan) -> Floats:
    """A figure as weights on a bar's amounts, scaled so that a bar counts about 1."""
    tally = parent.tally
    per_bar = tally.bars / tally.stock_length
    trim = (LENGTH - PRODUCT) * per_bar
    return {
        "bars": BARS,
        "trim": trim,
        "cost": COST * tally.bars / max(1, tally.cost),
        # This is below the parent's 0 exactly when the ratio is below the parent's.
        "trim_percent": trim - LENGTH * per_bar * float(tally.trim_percent) / 100,
        "scrap": trim - KEPT * per_bar,
        "trim_bars": HAS_TRIM,
        "misplaced": MISPLACED,
        "surplus": PRODUCT * per_bar,
    }[name]
