"""The start and the end of a step: lifting runs out of a plan into slots, and putting the slots back."""

from mocut.moves.annealing.arrays import SLOTS, Annealer, PlanArrays
from mocut.patterns.validity import is_valid
from mocut.runtime.compiled import inner
from mocut.runtime.draws import draw_below, draw_share

_CHEAPEST_STOCK = 0.7  # the chance that a changed pattern moves to the cheapest stock that holds it


@inner
def lift(annealer: Annealer, plan: PlanArrays, runs: int, lifted: int) -> int:
    """Copy random runs into the first slots, and list their items in the pool. Gives the number of those items."""
    settings, _, random, items, _, slots, pool, cells = annealer
    pooled = 0
    for number in range(lifted):
        # For a few tries, a run must share an item with those before it.
        place, tries = -1, int(draw_share(random) * 4)
        while place < 0:
            place = draw_below(random, runs)
            if number and settings.ordered and draw_share(random) < 0.5:
                place = (slots[number - 1].place + runs + int(draw_share(random) * 5) - 2) % runs
            related = (number == 0) | (tries <= 0)
            for at in range(plan.runs[place].distinct):
                related |= items[plan.cuts[place, at].item].pooled > 0
            for other in range(number):
                related &= slots[other].place != place
            place, tries = place if related else -1, tries - 1
        slot, run = slots[number], plan.runs[place]
        slot.count = slot.old_count = run.count
        slot.stock = slot.old_stock = run.stock
        slot.place = slot.old_place = place
        # One more turn than the run has items, to offer a place to an item that may have extra pieces.
        for at in range(run.distinct + 1):
            own = at < run.distinct
            name = plan.cuts[place, at].item if own else draw_below(random, len(items))
            item = items[name]
            if not item.pooled and (own or item.made < item.most):
                entry = pool[pooled]
                entry.item, entry.size = name, item.size
                entry.least, entry.most = item.least - item.made, item.most - item.made
                for other in range(SLOTS):
                    cells[pooled, other].pieces = 0
                pooled += 1
                item.pooled = pooled
            if own:
                cells[item.pooled - 1, number].pieces = plan.cuts[place, at].pieces
    for row in range(pooled):
        items[pool[row].item].pooled = 0
    settings.work -= 8 + 2 * pooled
    return pooled


@inner
def write_slots(annealer: Annealer, filled: int, pooled: int, fresh: PlanArrays) -> None:
    """Make a run of `fresh` from each slot."""
    _, rules, random, items, stock, slots, pool, cells = annealer
    for number in range(filled):
        distinct = pieces = load = key = 0
        for row in range(pooled):
            taken = cells[row, number].pieces
            if taken > 0:
                cut = fresh.cuts[number, distinct]
                cut.item, cut.pieces = pool[row].item, taken
                distinct += 1
                pieces += taken
                load += taken * pool[row].size
                key += taken * items[pool[row].item].key
        run = fresh.runs[number]
        run.count, run.stock = slots[number].count, slots[number].stock
        for other in range(len(stock) * (draw_share(random) < _CHEAPEST_STOCK)):
            kind = stock[other]
            better = (kind.price < stock[run.stock].price) & (kind.used + run.count <= kind.supply)
            if better and is_valid(rules, kind.capacity - load, pieces, distinct):
                run.stock = other
        run.load, run.key, run.distinct = load, key + stock[run.stock].key, distinct


@inner
def append_run(source: PlanArrays, place: int, plan: PlanArrays, runs: int) -> int:
    """Put a run at the end of a plan, joining it to an equal pattern before it. Gives the new number of runs."""
    run = source.runs[place]
    if runs and plan.runs[runs - 1].key == run.key:
        plan.runs[runs - 1].count += run.count
        return runs
    plan.runs[runs] = run
    for at in range(run.distinct):
        plan.cuts[runs, at] = source.cuts[place, at]
    return runs + 1


@inner
def put_back(
    annealer: Annealer, plan: PlanArrays, runs: int, lifted: int, fresh: PlanArrays, filled: int, trial: PlanArrays
) -> int:
    """Write the plan to `trial`, with the `fresh` runs in place of the lifted ones. Gives its number of runs."""
    settings, slots = annealer.settings, annealer.slots
    for number in range(filled):
        for place in range(runs * settings.grouped):
            if plan.runs[place].key == fresh.runs[number].key:
                slots[number].place = place
    written = 0 * runs  # not a literal, for which numba would compile the helper a second time
    for place in range(runs + 1):
        stays = place < runs
        for number in range(filled):
            if slots[number].place == place and fresh.runs[number].count * fresh.runs[number].distinct > 0:
                written = append_run(fresh, number, trial, written)
        for number in range(lifted):
            stays &= slots[number].old_place != place
        if stays:
            written = append_run(plan, place, trial, written)
    settings.work -= 2 * runs
    return written
