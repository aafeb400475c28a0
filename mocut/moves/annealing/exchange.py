"""The step that exchanges pieces between equally many bars of each lifted run."""

from typing import Any

from mocut.moves.annealing.arrays import Annealer
from mocut.patterns.validity import fits, may_leave
from mocut.runtime.compiled import inner
from mocut.runtime.draws import draw_below, draw_share

_REPAIRS = 8


@inner
def add_pieces(slot: Any, cell: Any, size: int, pieces: int) -> None:
    """Put more pieces of one item in a slot, or take some out."""
    slot.distinct += min(1, cell.pieces + pieces) - min(1, cell.pieces)
    slot.pieces += pieces
    slot.room -= pieces * size
    cell.pieces += pieces


@inner
def _set_apart(annealer: Annealer, lifted: int, pooled: int) -> int:
    """Leave the bars that take part in the first slots, and the rest of each run after them. Gives those first."""
    _, _, random, _, stock, slots, pool, cells = annealer
    bars = slots[0].count
    for number in range(lifted):
        bars = min(bars, slots[number].count)
    if draw_share(random) < 0.4:
        bars = 1 + int(bars * draw_share(random) ** 3)
    active = lifted + (draw_share(random) < 0.1)  # at times with an empty one
    for number in range(active):
        slot, rest, source = slots[number], slots[active + number], slots[min(number, lifted - 1)]
        side = int(draw_share(random) * 2)
        slot.count, rest.count = bars, (source.old_count - bars) * (number < lifted)
        slot.stock = rest.stock = source.old_stock
        slot.place, rest.place = source.old_place + side, source.old_place + 1 - side
        if draw_share(random) < 0.15:
            slot.stock = draw_below(random, len(stock))
        slot.room, slot.pieces, slot.distinct = stock[slot.stock].capacity, 0, 0
        for row in range(pooled):
            cell = cells[row, number]
            pieces = cells[row, active + number].pieces = cell.pieces
            cell.pieces = 0
            add_pieces(slot, cell, pool[row].size, pieces)
    return active


@inner
def shift_pieces(annealer: Annealer, runs: int, lifted: int, pooled: int) -> int:
    """Kick a few pieces about, then pass pieces on until every pattern is valid. Gives the slots filled, or 0."""
    settings, rules, random, _, _, slots, pool, cells = annealer
    active = _set_apart(annealer, lifted, pooled)
    bars, kicks = slots[0].count, 1 + int(draw_share(random) ** 3 * 3)
    if settings.ordered and draw_share(random) < 0.6 / (lifted * lifted):
        slots[0].place = min(runs, draw_below(random, runs + 2))
        kicks -= 1
    for step in range(kicks + _REPAIRS):
        settings.work -= 2
        kicking = step < kicks
        overfull, wasteful = draw_below(random, active) if kicking else -1, -1
        for number in range(0 if kicking else active):
            slot = slots[number]
            if not fits(rules, slot.room, slot.pieces, slot.distinct):
                overfull = number
            elif slot.pieces and not may_leave(rules, slot.room):
                wasteful = number
        if overfull < 0 and wasteful < 0:
            return 2 * active
        giver = taker = wasteful if overfull < 0 else overfull
        other, row = (giver + 1 + draw_below(random, active - 1)) % active, draw_below(random, pooled)
        giver, taker = (other, taker) if overfull < 0 else (giver, other)
        given = taken = 1  # within a range of demand, a piece may also come from nowhere or go nowhere
        if (kicking or overfull < 0) and pool[row].most >= bars and draw_share(random) < 0.5:
            given = 0
        else:
            for _ in range(pooled):
                if cells[row, giver].pieces and draw_share(random) >= 0.3:
                    break
                row = (row + 1) % pooled
            if kicking and draw_share(random) < 0.3:
                given = taken = cells[row, giver].pieces
            if cells[row, giver].pieces < given:
                continue
            if pool[row].least <= -bars * given and draw_share(random) < 0.5:
                taken = 0
        entry = pool[row]
        entry.least -= bars * (taken - given)
        entry.most -= bars * (taken - given)
        add_pieces(slots[giver], cells[row, giver], entry.size, -given)
        add_pieces(slots[taker], cells[row, taker], entry.size, taken)
    return 0
