"""The step that guesses new counts for the lifted runs, and searches for patterns that meet the same demand with them.

With one run fewer, that is the recombination of Foerster & Wäscher (2000), for any number of runs.
"""

import math
from typing import Any

from mocut.moves.annealing.arrays import Annealer
from mocut.moves.annealing.exchange import add_pieces
from mocut.patterns.validity import PatternRules, fits, may_leave
from mocut.runtime.compiled import inner
from mocut.runtime.draws import draw_below, draw_share

_NODES = 400
_BITS = 63


@inner
def _most_that_fit(rules: PatternRules, slot: Any, size: int) -> int:
    """Of an item that the slot does not hold yet."""
    most = min(slot.room // size, rules.max_pieces - slot.pieces)
    return most * fits(rules, slot.room - most * size, slot.pieces + most, slot.distinct + 1)


@inner
def _meet_demand(annealer: Annealer, filled: int, pooled: int) -> bool:
    """Search depth first, item by item and slot by slot, for patterns that meet the pool with the slots' counts."""
    settings, rules, random, _, _, slots, pool, cells = annealer
    row = number = 0
    need, forward = pool[0].least, True  # `need` is what the item still lacks
    for _node in range(_NODES):
        settings.work -= 1
        entry, slot, cell = pool[row], slots[number], cells[row, number]
        if forward:
            beyond = 0
            for later in range(filled - 1 if number == 0 else -1, -1, -1):
                cells[row, later].beyond = beyond
                fitting = min(_most_that_fit(rules, slots[later], entry.size), entry.most)
                beyond = min(beyond + slots[later].count * fitting, entry.most)
            cell.low = max(0, (need - cell.beyond + slot.count - 1) // slot.count)
            cell.high = min(_most_that_fit(rules, slot, entry.size), (need + entry.most - entry.least) // slot.count)
            cell.pieces, cell.untried = 0, cell.high - cell.low + 1
            pieces = cell.low + int(draw_share(random) * cell.untried)
        else:
            pieces = cell.pieces - 1 if cell.pieces > cell.low else cell.high
        forward = cell.untried > 0
        cell.untried -= 1
        more = pieces * forward - cell.pieces
        need -= more * slot.count
        add_pieces(slot, cell, entry.size, more)
        if not forward:
            if number == 0 and row == 0:
                return False
            number -= 1
            if number < 0:
                row, number = row - 1, filled - 1
                need = pool[row].need
        elif number < filled - 1:
            number += 1
        elif row == pooled - 1:
            for other in range(filled):
                forward &= (slots[other].pieces == 0) | may_leave(rules, slots[other].room)
            if forward:
                return True
        else:
            usable = 0  # the most room that the items still to come could take up
            for other in range(filled):
                fitting = _most_that_fit(rules, slots[other], entry.later_smallest)
                usable += slots[other].count * int(min(float(slots[other].room), float(fitting) * entry.later_largest))
            forward = usable >= entry.later_load
            if forward:
                entry.need, need = need, pool[row + 1].least
                row, number = row + 1, 0
    return False


@inner
def _guess_counts(annealer: Annealer, lifted: int, filled: int, pooled: int) -> None:
    """Give `filled` slots counts and stock near those of the lifted runs, highest count first."""
    settings, _, random, _, stock, slots, pool, _ = annealer
    for number in range(lifted + 1):
        slot, source = slots[number], slots[number if number < lifted else draw_below(random, lifted)]
        slot.count, slot.stock, slot.place = source.old_count * (number < lifted), source.old_stock, source.old_place
    loose = 0  # bars that no slot holds yet
    if filled < lifted:
        slot, last = slots[draw_below(random, lifted)], slots[filled]
        loose = slot.count
        slot.count, slot.stock, slot.place = last.count, last.stock, last.place
    for turn in range(int(draw_share(random) * 3) + (filled > lifted)):
        slot = slots[lifted if (filled > lifted) & (turn == 0) else draw_below(random, filled)]
        other, way = slots[draw_below(random, lifted)].old_count, draw_share(random)
        # A count that finishes an item, a sum or difference of counts, or just one nearby.
        if way < 0.3:
            count = pool[draw_below(random, pooled)].least // (1 + int(draw_share(random) ** 2 * 4))
        elif way < 0.6:
            count = slot.count + other if way < 0.4 else abs(slot.count - other)
        else:
            count = slot.count + int((2 * draw_share(random) - 1) * (2 + draw_share(random) * other))
        loose -= max(1, count) - slot.count
        slot.count = max(1, count)
        if draw_share(random) < 0.5:
            slots[draw_below(random, filled)].count += loose
            loose = 0
        if draw_share(random) < 0.3:
            slot.stock = draw_below(random, len(stock))
    way = draw_share(random)
    if way < 0.15:
        loose -= 1
    elif way < 0.6 and settings.spare > 0:
        affordable = settings.spare // max(1, stock[slots[0].stock].price)
        more = int(draw_share(random) ** 2 * (1 + min(affordable, slots[0].count)))
        # Counts that were raised may stay so at no other slot's expense.
        loose = 0 if (way < 0.35) & (loose >= -affordable) & (loose < 0) else loose + more
    slots[draw_below(random, filled)].count += loose
    for last_sorted in range(filled - 1):
        for number in range(last_sorted, -1, -1):
            slot, after = slots[number], slots[number + 1]
            if after.count > slot.count:
                slot.count, after.count = after.count, slot.count
                slot.stock, after.stock = after.stock, slot.stock
                slot.place, after.place = after.place, slot.place


@inner
def _pool_demand(annealer: Annealer, lifted: int, pooled: int) -> int:
    """Turn the pool into what the slots must cut, hardest item first. Gives a bit for each small, exact demand."""
    slots, pool = annealer.slots, annealer.pool
    small_demands = 0
    for row in range(pooled):
        made = 0
        for number in range(lifted):
            made += slots[number].count * annealer.cells[row, number].pieces
        pool[pooled] = pool[row]
        entry, at = pool[pooled], row
        entry.least, entry.most = max(0, entry.least + made), entry.most + made
        if (entry.least == entry.most) & (entry.most < _BITS):
            small_demands |= 1 << made
        # Long items with few pieces have the fewest ways to be cut.
        entry.rank = int(1000 * (3 * math.log(entry.size) - math.log(made + 1) + 0.3 * draw_share(annealer.random)))
        while at and entry.rank > pool[at - 1].rank:
            pool[at] = pool[at - 1]
            at -= 1
        pool[at] = entry
    load, smallest, largest = 0, 2**62, 0
    for row in range(pooled - 1, -1, -1):
        entry = pool[row]
        entry.later_load, entry.later_smallest, entry.later_largest = load, smallest, largest
        load += entry.least * entry.size
        smallest, largest = min(smallest, entry.size), max(largest, entry.size)
    return small_demands


@inner
def recombine(annealer: Annealer, lifted: int, most: int, pooled: int) -> int:
    """Cut the pool afresh in fewer slots, or else in `most`. Gives the slots filled, or 0."""
    settings, _, _, _, stock, slots, pool, _ = annealer
    spare = settings.spare
    for number in range(lifted):
        spare += slots[number].count * stock[slots[number].stock].price
    small_demands, first = _pool_demand(annealer, lifted, pooled), pool[0]
    load, smallest = first.later_load + first.least * first.size, min(first.later_smallest, first.size)
    fewer = 2 * lifted * (lifted > 1)
    for attempt in range(fewer + 2 * lifted):
        settings.work -= 6
        filled = lifted - 1 if attempt < fewer else most
        _guess_counts(annealer, lifted, filled, pooled)
        if slots[filled - 1].count < 1:
            continue
        # Bit n of `sums` says that n pieces can be made up from these counts.
        sums, room, price = 1, 0.0, 0.0
        for number in range(filled):
            slot = slots[number]
            slot.room, slot.pieces, slot.distinct = stock[slot.stock].capacity, 0, 0
            room += float(slot.count) * slot.room
            price += float(slot.count) * stock[slot.stock].price
            shift = slot.count
            while shift < _BITS and shift // slot.count * smallest <= slot.room:
                sums |= sums << shift
                shift *= 2
        hopeful = (load <= room) & (room < 2**62) & (price <= spare) & (small_demands & ~sums == 0)
        if hopeful and _meet_demand(annealer, filled, pooled):
            return filled
    return 0
