"""The energy of a plan. This is the annealing's own account of the figures, beside that of `model.figures`."""

import math

from mocut.moves.annealing.arrays import Annealer, PlanArrays, Terms
from mocut.runtime.compiled import Records, inner
from mocut.sequencing.open_items import most_open


@inner
def weigh(annealer: Annealer, plan: PlanArrays, runs: int, terms: Records) -> float:
    """The weighted change of each term since the first plan weighed. Infinite if the store is overdrawn."""
    settings, items, stock = annealer.settings, annealer.items, annealer.stock
    for number in range(len(items)):
        item = items[number]
        item.trial_made = item.so_far = item.last_seen = 0
    for number in range(len(stock)):
        stock[number].trial_used = 0
    bars = length = cost = product = kept = trim_bars = offcut = misplaced = 0
    trim_spread = crowding = 0.0
    for place in range(runs):
        run = plan.runs[place]
        count, kind = run.count, stock[run.stock]
        for at in range(run.distinct):
            cut = plan.cuts[place, at]
            item = items[cut.item]
            item.trial_made += count * cut.pieces
            product += count * cut.pieces * (item.size - settings.kerf)
            inside = min(item.last_bar, bars + count) - max(item.first_bar - 1, bars)
            misplaced += cut.pieces * (count - max(0, inside))
        kind.trial_used += count
        if kind.trial_used > kind.supply:
            return math.inf
        bars += count
        length += count * kind.length
        cost += count * kind.cost
        offcut = max(0, kind.capacity - run.load - settings.kerf)
        trim_bars += count * (offcut > 0)
        kept += count * offcut * (offcut >= settings.min_offcut)
        trim_spread += count * math.sqrt(offcut)
        crowding += run.load
        settings.work -= (1 + run.distinct // 5) * (1 + settings.ordered)

    in_work = interruptions = open_excess = stack_excess = 0
    for place in range(runs * settings.ordered):
        run, finished = plan.runs[place], 0
        for at in range(run.distinct):
            cut = plan.cuts[place, at]
            item = items[cut.item]
            in_work += item.last_seen == 0
            interruptions += (item.last_seen > 0) & (item.last_seen < place)
            item.last_seen = place + 1
            item.so_far += run.count * cut.pieces
            finished += item.so_far == item.trial_made
        stack_excess += max(0, in_work - settings.stack_limit)
        open_excess += max(0, most_open(in_work, finished, run.count > 1) - settings.open_limit)
        in_work -= finished

    values = Terms(
        bars=float(bars),
        trim=float(length - product),
        cost=float(cost),
        trim_percent=100.0 * (length - product) / length,
        scrap=float(length - product - kept),
        trim_bars=float(trim_bars),
        last_trim=float(-offcut),
        setups=float(runs),
        interruptions=float(interruptions),
        misplaced=float(misplaced),
        open_excess=float(open_excess),
        stack_excess=float(stack_excess),
        trim_spread=trim_spread,
        crowding=crowding,
        surplus=float(product),
    )
    energy = 0.0
    for number in range(len(terms)):
        term, value = terms[number], values[number]
        if math.isnan(term.start):
            term.start = value
        change = value - term.start
        energy += term.weight * change + term.penalty * max(0.0, change - term.allowance)
    return energy
