"""Simulated annealing on a sequence of runs, for any weighting of the figures.

A step lifts a few runs into slots, changes them and puts them back. It either exchanges pieces between equally many
bars of each slot, or re-cuts the slots: it guesses new counts and searches for patterns that meet the same demand
with them. With one slot fewer, that is the recombination of Foerster & Wäscher (2000), for any number of runs.
"""

import math
from typing import Any

import numpy as np

from mocut.runtime.compiled import Floats, Ints, inner, kernel
from mocut.runtime.draws import draw_share
from mocut.sequencing.open_items import most_open

# Columns of `items`, `stock` and a plan. A plan's row goes on from CUTS with WIDTH pairs of item and pieces.
SIZE, LEAST, MOST, FIRST_BAR, LAST_BAR, ITEM_KEY, MADE, TRIAL_MADE, LEFT, SEEN, POOLED = range(11)
CAPACITY, LENGTH, COST, PRICE, SUPPLY, STOCK_KEY, USED, TRIAL_USED = range(8)
COUNT, STOCK, LOAD, KEY, WIDTH, CUTS = range(6)
# Entries of `rules`. RANDOM is the generator's state, WORK what is left to spend, and SPARE the price left to spend.
KERF, MIN_OFFCUT, KNIVES, OPEN_LIMIT, STACK_LIMIT, ORDERED, GROUPED, RECUTS, RANDOM, WORK, SPARE = range(11)
# What is weighed. The two excesses add up, over the runs, what lies above the limits in `rules`. The last two
# lead the way across plateaus: one falls as trim gathers on few bars, the other as the patterns hold less in all.
TERMS = (
    *("bars", "trim", "cost", "trim_percent", "scrap", "trim_bars", "last_trim", "setups", "interruptions"),
    *("misplaced", "open_excess", "stack_excess", "trim_spread", "crowding"),
)
_SETUPS = TERMS.index("setups")
WEIGHT, PENALTY, ALLOWANCE, START, NOW = range(5)

# Columns of `slots` and `pool` beyond COUNT, STOCK and SIZE, LEAST, MOST, and the layers of `cut`.
_ROOM, _KNIVES, _PLACE, _OLD_COUNT, _OLD_STOCK, _OLD_PLACE = range(2, 8)
_ITEM, _RANK, _LOAD_AFTER, _SMALLEST_AFTER, _LARGEST_AFTER, _NEED = range(3, 9)
_PIECES, _LOW, _HIGH, _UNTRIED, _BEYOND = range(5)
_SLOTS = 8
_NODES = 400
_whole: Any = np.int64  # makes a literal a plain integer, for which a helper is not compiled anew


@inner
def _random(rules: Ints) -> float:
    return draw_share(rules[RANDOM:])


@inner
def _weigh(plan: Ints, runs: int, items: Ints, stock: Ints, rules: Ints, terms: Floats) -> float:
    """Fill in each term's value NOW, and give the weighted sum of their changes. Infinite if the store is overdrawn."""
    for item in range(len(items)):
        items[item, TRIAL_MADE] = items[item, LEFT] = items[item, SEEN] = 0
    for kind in range(len(stock)):
        stock[kind, TRIAL_USED] = 0
    bars = length = cost = product = kept = trim_bars = offcut = misplaced = 0
    trim_spread = crowding = 0.0
    for run in range(runs):
        count, kind = plan[run, COUNT], plan[run, STOCK]
        for cell in range(CUTS, CUTS + 2 * plan[run, WIDTH], 2):
            item, pieces = plan[run, cell], plan[run, cell + 1]
            items[item, TRIAL_MADE] += count * pieces
            product += count * pieces * (items[item, SIZE] - rules[KERF])
            inside = min(items[item, LAST_BAR], bars + count) - max(items[item, FIRST_BAR] - 1, bars)
            misplaced += pieces * (count - max(0, inside))
        stock[kind, TRIAL_USED] += count
        if stock[kind, TRIAL_USED] > stock[kind, SUPPLY]:
            return math.inf
        bars += count
        length += count * stock[kind, LENGTH]
        cost += count * stock[kind, COST]
        offcut = max(0, stock[kind, CAPACITY] - plan[run, LOAD] - rules[KERF])
        trim_bars += count * (offcut > 0)
        kept += count * offcut * (offcut >= rules[MIN_OFFCUT])
        trim_spread += count * math.sqrt(offcut)
        crowding += plan[run, LOAD]
        rules[WORK] -= (1 + plan[run, WIDTH] // 5) * (1 + rules[ORDERED])
    unfinished = interruptions = open_excess = stack_excess = 0
    for run in range(runs * rules[ORDERED]):
        finished = 0
        for cell in range(CUTS, CUTS + 2 * plan[run, WIDTH], 2):
            item = plan[run, cell]
            unfinished += items[item, SEEN] == 0
            interruptions += 0 < items[item, SEEN] < run
            items[item, SEEN] = run + 1
            items[item, LEFT] += plan[run, COUNT] * plan[run, cell + 1]
            finished += items[item, LEFT] == items[item, TRIAL_MADE]
        stack_excess += max(0, unfinished - rules[STACK_LIMIT])
        open_excess += max(0, most_open(unfinished, finished, plan[run, COUNT] > 1) - rules[OPEN_LIMIT])
        unfinished -= finished
    trim = length - product
    start, now = terms[START], terms[NOW]
    now[0], now[1], now[2], now[3], now[4] = bars, trim, cost, 100.0 * trim / length, trim - kept
    now[5], now[6], now[7], now[8], now[9] = trim_bars, -offcut, runs, interruptions, misplaced
    now[10], now[11], now[12], now[13] = open_excess, stack_excess, trim_spread, crowding
    total = 0.0
    for term in range(len(now)):
        if math.isnan(start[term]):
            start[term] = now[term]
        change = now[term] - start[term]
        total += terms[WEIGHT, term] * change + terms[PENALTY, term] * max(0.0, change - terms[ALLOWANCE, term])
    return total


@inner
def _lift(plan: Ints, runs: int, lifted: int, items: Ints, rules: Ints, slots: Ints, pool: Ints, cut: Ints) -> int:
    """Copy random runs into the first slots, and list their items in `pool`. Gives the number of those items."""
    pooled = 0
    for slot in range(lifted):
        run, tries = -1, int(_random(rules) * 4)
        while run < 0:
            run = int(_random(rules) * runs)
            if slot and rules[ORDERED] and _random(rules) < 0.5:
                run = (slots[slot - 1, _PLACE] + runs + int(_random(rules) * 5) - 2) % runs
            related = slot == 0 or tries <= 0
            for cell in range(CUTS, CUTS + 2 * plan[run, WIDTH], 2):
                related |= items[plan[run, cell], POOLED] > 0
            for other in range(slot):
                related &= slots[other, _PLACE] != run
            run, tries = run if related else -1, tries - 1
        slots[slot, COUNT] = slots[slot, _OLD_COUNT] = plan[run, COUNT]
        slots[slot, STOCK] = slots[slot, _OLD_STOCK] = plan[run, STOCK]
        slots[slot, _PLACE] = slots[slot, _OLD_PLACE] = run
        # One more turn than the run has items, to offer a place to an item that may have extra pieces.
        for turn in range(plan[run, WIDTH] + 1):
            own = turn < plan[run, WIDTH]
            item = plan[run, CUTS + 2 * turn] if own else int(_random(rules) * len(items))
            if not items[item, POOLED] and (own or items[item, MADE] < items[item, MOST]):
                pool[pooled, _ITEM], pool[pooled, SIZE] = item, items[item, SIZE]
                pool[pooled, LEAST] = items[item, LEAST] - items[item, MADE]
                pool[pooled, MOST] = items[item, MOST] - items[item, MADE]
                for other in range(_SLOTS):
                    cut[pooled, other, _PIECES] = 0
                pooled += 1
                items[item, POOLED] = pooled
            if own:
                cut[items[item, POOLED] - 1, slot, _PIECES] = plan[run, CUTS + 2 * turn + 1]
    for entry in range(pooled):
        items[pool[entry, _ITEM], POOLED] = 0
    rules[WORK] -= 8 + 2 * pooled
    return pooled


@inner
def _exchange(runs: int, lifted: int, pooled: int, stock: Ints, rules: Ints, slots: Ints, pool: Ints, cut: Ints) -> int:
    """Disturb equally many bars of each slot, then pass pieces on until all fit. Gives the slots filled, or 0.

    The pool's LEAST and MOST say by how much each item's output may change.
    """
    bars = slots[0, COUNT]
    for slot in range(lifted):
        bars = min(bars, slots[slot, COUNT])
    if _random(rules) < 0.4:
        bars = 1 + int(bars * _random(rules) ** 3)
    # The bars that take part stay in the first slots, at times with an empty one, and the rest of each run follows.
    active = lifted + (_random(rules) < 0.1)
    for slot in range(active):
        source, side = min(slot, lifted - 1), int(_random(rules) * 2)
        rest = active + slot
        slots[rest, COUNT] = (slots[source, _OLD_COUNT] - bars) * (slot < lifted)
        slots[slot, COUNT] = bars
        slots[slot, STOCK] = slots[rest, STOCK] = slots[source, _OLD_STOCK]
        slots[slot, _PLACE] = slots[source, _OLD_PLACE] + side
        slots[rest, _PLACE] = slots[source, _OLD_PLACE] + 1 - side
        if _random(rules) < 0.15:
            slots[slot, STOCK] = int(_random(rules) * len(stock))
        slots[slot, _ROOM], slots[slot, _KNIVES] = stock[slots[slot, STOCK], CAPACITY], rules[KNIVES]
        for entry in range(pooled):
            cut[entry, rest, _PIECES] = cut[entry, slot, _PIECES]
            slots[slot, _ROOM] -= cut[entry, slot, _PIECES] * pool[entry, SIZE]
            slots[slot, _KNIVES] -= cut[entry, slot, _PIECES]
    kicks = 1 + int(_random(rules) ** 3 * 3)
    if rules[ORDERED] and _random(rules) < 0.6 / lifted**2:
        slots[0, _PLACE] = min(runs, int(_random(rules) * (runs + 2)))
        kicks -= 1
    for step in range(kicks + 8):
        rules[WORK] -= 2
        giver = int(_random(rules) * active) if step < kicks else -1
        for slot in range(active * (step >= kicks)):
            if slots[slot, _ROOM] < 0 or slots[slot, _KNIVES] < 0:
                giver = slot
        if giver < 0:
            return 2 * active
        taker, entry = (giver + 1 + int(_random(rules) * (active - 1))) % active, int(_random(rules) * pooled)
        given, taken = 1, 1  # within a range of demand, a piece may also come from nowhere or go nowhere
        if step < kicks and pool[entry, MOST] >= bars and _random(rules) < 0.5:
            given = 0
        else:
            for _ in range(pooled):
                if not cut[entry, giver, _PIECES] or _random(rules) < 0.3:
                    entry = (entry + 1) % pooled
                else:
                    break
            if step < kicks and _random(rules) < 0.3:
                given = taken = cut[entry, giver, _PIECES]
            if cut[entry, giver, _PIECES] < given:
                continue
            if pool[entry, LEAST] <= -bars * given and _random(rules) < 0.5:
                taken = 0
        pool[entry, LEAST] -= bars * (taken - given)
        pool[entry, MOST] -= bars * (taken - given)
        for slot, pieces in ((giver, -given), (taker, taken)):
            cut[entry, slot, _PIECES] += pieces
            slots[slot, _ROOM] -= pieces * pool[entry, SIZE]
            slots[slot, _KNIVES] -= pieces
    return 0


@inner
def _fill(filled: int, pooled: int, rules: Ints, slots: Ints, pool: Ints, cut: Ints) -> bool:
    """Search depth first, item by item and slot by slot, for patterns that meet the pool with the slots' counts.

    `need` is what the item still lacks, and _BEYOND the most that the later slots could give of it.
    """
    entry = slot = 0
    need, forward = pool[0, LEAST], True
    for _ in range(_NODES):
        rules[WORK] -= 1
        size, count = pool[entry, SIZE], slots[slot, COUNT]
        if forward:
            if slot == 0:
                beyond = 0
                for later in range(filled - 1, -1, -1):
                    cut[entry, later, _BEYOND] = beyond
                    fitting = min(min(slots[later, _ROOM] // size, slots[later, _KNIVES]), pool[entry, MOST])
                    beyond = min(beyond + slots[later, COUNT] * fitting, pool[entry, MOST])
            low = max(0, (need - cut[entry, slot, _BEYOND] + count - 1) // count)
            extra = pool[entry, MOST] - pool[entry, LEAST]
            high = min(min(slots[slot, _ROOM] // size, slots[slot, _KNIVES]), (need + extra) // count)
            cut[entry, slot, _LOW], cut[entry, slot, _HIGH], cut[entry, slot, _UNTRIED] = low, high, high - low + 1
            pieces = low + int(_random(rules) * (high - low + 1))
        else:
            pieces = cut[entry, slot, _PIECES]
            need += pieces * count
            slots[slot, _ROOM] += pieces * size
            slots[slot, _KNIVES] += pieces
            pieces = pieces - 1 if pieces > cut[entry, slot, _LOW] else cut[entry, slot, _HIGH]
        forward = cut[entry, slot, _UNTRIED] > 0
        if not forward:
            slot -= 1
            if slot < 0:
                if entry == 0:
                    return False
                entry, slot = entry - 1, filled - 1
                need = pool[entry, _NEED]
            continue
        cut[entry, slot, _UNTRIED] -= 1
        cut[entry, slot, _PIECES] = pieces
        need -= pieces * count
        slots[slot, _ROOM] -= pieces * size
        slots[slot, _KNIVES] -= pieces
        if slot < filled - 1:
            slot += 1
        elif entry == pooled - 1:
            return True
        else:
            usable = 0  # the most room that the items still to come could take up
            for other in range(filled):
                fitting = min(slots[other, _ROOM] // pool[entry, _SMALLEST_AFTER], slots[other, _KNIVES])
                fillable = min(slots[other, _ROOM], float(fitting) * pool[entry, _LARGEST_AFTER])
                usable += slots[other, COUNT] * int(fillable)
            forward = usable >= pool[entry, _LOAD_AFTER]
            if forward:
                pool[entry, _NEED] = need
                entry, slot = entry + 1, 0
                need = pool[entry, LEAST]
    return False


@inner
def _guess(lifted: int, filled: int, pooled: int, stock: Ints, rules: Ints, slots: Ints, pool: Ints) -> None:
    """Give `filled` slots counts and stock near those of the lifted runs, highest count first."""
    for slot in range(lifted + 1):
        source = slot if slot < lifted else int(_random(rules) * lifted)
        slots[slot, COUNT] = slots[source, _OLD_COUNT] * (slot < lifted)
        slots[slot, STOCK], slots[slot, _PLACE] = slots[source, _OLD_STOCK], slots[source, _OLD_PLACE]
    loose = 0  # bars that no slot holds yet
    if filled < lifted:
        slot = int(_random(rules) * lifted)
        loose = slots[slot, COUNT]
        for column in range(_PLACE + 1):
            slots[slot, column] = slots[filled, column]
    for turn in range(int(_random(rules) * 3) + (filled > lifted)):
        slot = lifted if filled > lifted and turn == 0 else int(_random(rules) * filled)
        count, other, kind = slots[slot, COUNT], slots[int(_random(rules) * lifted), _OLD_COUNT], _random(rules)
        # A count that finishes an item, a sum or difference of counts, or just one nearby.
        if kind < 0.3:
            count = pool[int(_random(rules) * pooled), LEAST] // (1 + int(_random(rules) ** 2 * 4))
        elif kind < 0.6:
            count = count + other if kind < 0.4 else abs(count - other)
        else:
            count += int((2 * _random(rules) - 1) * (2 + _random(rules) * other))
        loose -= max(1, count) - slots[slot, COUNT]
        slots[slot, COUNT] = max(1, count)
        if _random(rules) < 0.5:
            slots[int(_random(rules) * filled), COUNT] += loose
            loose = 0
        if _random(rules) < 0.3:
            slots[slot, STOCK] = int(_random(rules) * len(stock))
    kind = _random(rules)
    if kind < 0.15:
        loose -= 1
    elif kind < 0.6 and rules[SPARE] > 0:
        affordable = rules[SPARE] // max(1, stock[slots[0, STOCK], PRICE])
        more = int(_random(rules) ** 2 * (1 + min(affordable, slots[0, COUNT])))
        # Counts that were raised may stay so at no other slot's expense.
        loose = 0 if kind < 0.35 and -affordable <= loose < 0 else loose + more
    slots[int(_random(rules) * filled), COUNT] += loose
    for slot in range(1, filled):
        while slot and slots[slot, COUNT] > slots[slot - 1, COUNT]:
            for column in range(_PLACE + 1):
                slots[slot, column], slots[slot - 1, column] = slots[slot - 1, column], slots[slot, column]
            slot -= 1


@inner
def _recut(lifted: int, most: int, pooled: int, stock: Ints, rules: Ints, slots: Ints, pool: Ints, cut: Ints) -> int:
    """Cut the pool afresh in fewer slots, or else in up to `most`. Gives the slots filled, or 0."""
    spare = rules[SPARE]
    for slot in range(lifted):
        spare += slots[slot, COUNT] * stock[slots[slot, STOCK], PRICE]
    small_demands = 0
    for entry in range(pooled):
        made = 0
        for slot in range(lifted):
            made += slots[slot, COUNT] * cut[entry, slot, _PIECES]
        pool[entry, LEAST], pool[entry, MOST] = max(0, pool[entry, LEAST] + made), pool[entry, MOST] + made
        if pool[entry, LEAST] == pool[entry, MOST] < 63:
            small_demands |= 1 << made
        # Long items with few pieces have the fewest ways to be cut, so they go first.
        pool[entry, _RANK] = int(1000 * (3 * math.log(pool[entry, SIZE]) - math.log(made + 1) + 0.3 * _random(rules)))
        while entry and pool[entry, _RANK] > pool[entry - 1, _RANK]:
            for column in range(_RANK + 1):
                pool[entry, column], pool[entry - 1, column] = pool[entry - 1, column], pool[entry, column]
            entry -= 1
    load, smallest, largest = 0, 2**62, 0
    for entry in range(pooled - 1, -1, -1):
        pool[entry, _LOAD_AFTER], pool[entry, _SMALLEST_AFTER], pool[entry, _LARGEST_AFTER] = load, smallest, largest
        load += pool[entry, LEAST] * pool[entry, SIZE]
        smallest, largest = min(smallest, pool[entry, SIZE]), max(largest, pool[entry, SIZE])
    fewer = 2 * lifted * (lifted > 1)
    for attempt in range(fewer + 2 * lifted):
        rules[WORK] -= 6
        filled = lifted - 1 if attempt < fewer else most
        _guess(lifted, filled, pooled, stock, rules, slots, pool)
        if slots[filled - 1, COUNT] < 1:
            continue
        # Bit n of `sums` says that n pieces can be made up from these counts.
        sums, room, price = 1, 0.0, 0.0
        for slot in range(filled):
            count, kind = slots[slot, COUNT], slots[slot, STOCK]
            slots[slot, _ROOM], slots[slot, _KNIVES] = stock[kind, CAPACITY], rules[KNIVES]
            room += float(count) * stock[kind, CAPACITY]
            price += float(count) * stock[kind, PRICE]
            shift = count
            while shift < 63 and shift // count * smallest <= stock[kind, CAPACITY]:
                sums |= sums << shift
                shift *= 2
        if (
            load <= room < 2**62
            and price <= spare
            and not small_demands & ~sums
            and _fill(filled, pooled, rules, slots, pool, cut)
        ):
            return filled
    return 0


@inner
def _append(source: Ints, row: int, plan: Ints, runs: int) -> int:
    """Put a row at the end of a plan, joining it to an equal pattern before it. Gives the new number of runs."""
    if runs and plan[runs - 1, KEY] == source[row, KEY]:
        plan[runs - 1, COUNT] += source[row, COUNT]
        return runs
    for column in range(CUTS + 2 * source[row, WIDTH]):
        plan[runs, column] = source[row, column]
    return runs + 1


@inner
def _write(row: Ints, slot: int, pooled: int, items: Ints, stock: Ints, thrifty: bool, pool: Ints, cut: Ints) -> None:
    """Complete a row that has its count and stock with a slot's pattern. If `thrifty`, take the cheapest stock."""
    width = load = key = 0
    for entry in range(pooled):
        item, pieces = pool[entry, _ITEM], cut[entry, slot, _PIECES]
        if pieces > 0:
            row[CUTS + 2 * width], row[CUTS + 2 * width + 1] = item, pieces
            width += 1
            load += pieces * items[item, SIZE]
            key += pieces * items[item, ITEM_KEY]
    for kind in range(len(stock) * thrifty):
        fits = load <= stock[kind, CAPACITY] and stock[kind, USED] + row[COUNT] <= stock[kind, SUPPLY]
        if fits and stock[kind, PRICE] < stock[row[STOCK], PRICE]:
            row[STOCK] = kind
    row[LOAD], row[KEY], row[WIDTH] = load, key + stock[row[STOCK], STOCK_KEY], width


@inner
def _splice(plan: Ints, runs: int, lifted: int, filled: int, rules: Ints, slots: Ints, fresh: Ints, trial: Ints) -> int:
    """Write the plan to `trial`, with the `fresh` rows in place of the lifted runs. Gives its number of runs."""
    for slot in range(filled):
        for run in range(runs * rules[GROUPED]):
            if plan[run, KEY] == fresh[slot, KEY]:
                slots[slot, _PLACE] = run
    written = _whole(0)
    for run in range(runs + 1):
        stays = run < runs
        for slot in range(filled):
            if slots[slot, _PLACE] == run and fresh[slot, COUNT] * fresh[slot, WIDTH] > 0:
                written = _append(fresh, slot, trial, written)
        for slot in range(lifted):
            stays &= slots[slot, _OLD_PLACE] != run
        if stays:
            written = _append(plan, run, trial, written)
    rules[WORK] -= 2 * runs
    return written


@kernel("i8[:, :, ::1], i8, i8[:, ::1], i8[:, ::1], i8[::1], f8[:, ::1], i8[:, :, ::1], i8[:, :, ::1], i8[::1]")
def anneal(
    plans: Ints, runs: int, items: Ints, stock: Ints, rules: Ints, terms: Floats, tables: Ints, cut: Ints, halt: Ints
) -> int:
    """Anneal from the first `runs` rows of plans[0], and leave the best plan met in plans[1]. Gives its number of runs.

    The two other plans, `tables` and `cut` are scratch. A term that rises from its START by more than its ALLOWANCE
    pays its PENALTY on top of its WEIGHT. The temperature falls from 1 to a half, so the weights set the scale.
    """
    trial, best, plan, fresh, slots, pool = plans[0], plans[1], plans[2], plans[3], tables[0], tables[1]
    work, trial_runs, best_runs = rules[WORK], runs, _whole(0)
    energy = least = threshold = math.inf
    while True:
        tried = _weigh(trial, trial_runs, items, stock, rules, terms) if trial_runs > 0 else math.inf
        if tried < threshold:
            plan, trial, runs, energy = trial, plan, trial_runs, tried
            for item in range(len(items)):
                items[item, MADE] = items[item, TRIAL_MADE]
            for kind in range(len(stock)):
                rules[SPARE] -= (stock[kind, TRIAL_USED] - stock[kind, USED]) * stock[kind, PRICE]
                stock[kind, USED] = stock[kind, TRIAL_USED]
            if energy <= least:
                least, best_runs = energy, _whole(0)
                for run in range(runs):
                    best_runs = _append(plan, run, best, best_runs)
        if rules[WORK] <= 0 or halt[0]:
            return best_runs

        threshold = energy - (0.5 + 0.5 * rules[WORK] / work) * math.log(1.0 - _random(rules))
        recutting, size = _random(rules) * 100 < rules[RECUTS], _random(rules)
        lifted = min(runs, int(2 + 4 * size if recutting else 1.3 + 2.6 * size))
        pooled = _lift(plan, runs, lifted, items, rules, slots, pool, cut)
        if recutting:
            most = lifted + (threshold - energy > terms[WEIGHT, _SETUPS] and _random(rules) < 0.8)
            filled = _recut(lifted, most, pooled, stock, rules, slots, pool, cut)
        else:
            filled = _exchange(runs, lifted, pooled, stock, rules, slots, pool, cut)
        trial_runs = _whole(0)
        if filled > 0 and runs + filled <= len(plan):
            for slot in range(filled):
                fresh[slot, COUNT], fresh[slot, STOCK] = slots[slot, COUNT], slots[slot, STOCK]
                _write(fresh[slot], slot, pooled, items, stock, _random(rules) < 0.7, pool, cut)
            trial_runs = _splice(plan, runs, lifted, filled, rules, slots, fresh, trial)


def scratch(items: int) -> tuple[Ints, Ints]:
    """The `tables` and `cut` that an annealing run over this many items needs."""
    return np.zeros((2, max(items, _SLOTS), _NEED + 1), np.int64), np.zeros((items, _SLOTS, _BEYOND + 1), np.int64)
