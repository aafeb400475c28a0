"""The beam search's next bar: the best few patterns for one partial plan.

The open items go on the bar first, which gives *bases*. The most promising of those are then filled up from the menu.
Both steps go depth first, and back up where the menu's ceilings show that too little can be gained.
"""

from typing import Any

from mocut.moves.beam.arrays import (
    ANYTHING,
    NOTHING,
    ONE_PARTIAL,
    PIECE_BITS,
    PIECES,
    WHOLES,
    BeamRules,
    Items,
    Menu,
    Scratch,
    Shortlists,
)
from mocut.moves.beam.heaps import push
from mocut.moves.beam.menu import has_bit
from mocut.patterns.validity import may_leave
from mocut.runtime.compiled import Ints, Records, inner


@inner
def may_remain(rules: BeamRules, load: int) -> bool:
    """Whether this load can be shared out over bars that are each full enough for `max_scrap`."""
    return not rules.least_load or -(-load // rules.longest) * rules.least_load <= load


@inner
def _keep(best: Shortlists, pattern: Any, cuts: Ints, gain: float, least_gain: float) -> float:
    """Put a pattern on a shortlist. Gives the gain that a further one must beat."""
    size, width = best.sizes[0], len(best.entries)
    slot = push(best.ranks[0], best.slots[0], size, size == width, -gain)
    best.entries[slot], best.sizes[0] = pattern, min(size + 1, width)
    for kind in range(pattern.kinds):
        best.cuts[slot, kind] = cuts[kind]
    return -best.ranks[0, 0] if size + 1 >= width else least_gain


@inner
def list_open(items: Items, rules: BeamRules, held: Ints, per_length: float, choices: Records, left: Ints) -> None:
    """Sort a state's open items by falling value per length, and describe them. New cuts gain at most `per_length`."""
    for place in range(len(held)):
        cut, at = held[place], place
        item = cut >> PIECE_BITS
        density = items.values[item] / items.sizes[item]
        while at and items.values[held[at - 1] >> PIECE_BITS] < density * items.sizes[held[at - 1] >> PIECE_BITS]:
            held[at] = held[at - 1]
            at -= 1
        held[at] = cut
    choices[len(held)].density, choices[len(held)].bonus = per_length, 0.0
    for place in range(len(held) - 1, -1, -1):
        choice, item = choices[place], held[place] >> PIECE_BITS
        choice.left = left[item] = held[place] & PIECES
        choice.item, choice.size, choice.value = item, items.sizes[item], items.values[item]
        choice.closes, choice.finish = 1 - items.stays[item], rules.open_penalty - items.tolls[item]
        choice.density = max(per_length, choice.value / choice.size)
        choice.bonus = choices[place + 1].bonus + max(0.0, choice.finish) * (choice.size * choice.left <= rules.longest)


@inner
def list_bases(
    rules: BeamRules, menu: Menu, scratch: Scratch, held: int, bases: Shortlists, least_gain: float
) -> tuple[float, int]:
    """Add to `bases` the best ways to put open items on the empty bar in `stack[0]`.

    Gives the gain that a further base must promise, and the work done.
    """
    choices, stack, cuts, summary = scratch.choices, scratch.stack, scratch.cuts, menu.summary[0]
    depth = place = work = 0
    pieces = PIECES
    while True:
        bar, work = stack[depth], work + 2
        if place < held and depth < len(cuts) and 2 * work < rules.most_work:
            choice, later = choices[place], choices[place + 1]
            pieces = min(pieces, choice.left, bar.knives)
            if pieces * choice.size > bar.room:
                pieces = bar.room // choice.size
            room, closes = bar.room - pieces * choice.size, choice.closes * (pieces == choice.left)
            gain = bar.gain + pieces * choice.value + closes * choice.finish
            if pieces and gain + room * later.density + later.bonus > least_gain:
                cuts[depth], depth = choice.item << PIECE_BITS | pieces, depth + 1
                stack[depth] = bar
                bar = stack[depth]
                bar.place, bar.kinds, bar.room, bar.gain = place, depth, room, gain
                bar.knives, bar.slots = bar.knives - pieces, bar.slots + closes
            elif pieces > 1 and (closes or choice.value < choice.size * later.density):
                pieces -= 1
                continue
            place, pieces = place + 1, PIECES
            continue
        more = min(bar.stacks, len(cuts) - depth)
        ceiling = menu.ceilings[min(WHOLES + min(bar.slots, more), ANYTHING), bar.room >> rules.cell_bits]
        promise = bar.gain + min(ceiling, more * summary.per_cut, bar.knives * summary.per_piece)
        if promise > least_gain:
            least_gain, work = _keep(bases, bar, cuts, promise, least_gain), work + 6
        if not depth:
            return least_gain, work
        depth -= 1
        place, pieces = bar.place, (cuts[depth] & PIECES) - 1


@inner
def fill_base(
    rules: BeamRules, menu: Menu, scratch: Scratch, best: Shortlists, least_gain: float, load_left: int, most_work: int
) -> tuple[float, int]:
    """Add to `best` the best patterns that new cuts make of the base in `stack[0]`, whose cuts are in place.

    Gives the gain that a further pattern must beat, and the work done. `load_left` is what a full bar would leave.
    """
    listed, ceilings, bits, partial = menu.listed, menu.ceilings, rules.cell_bits, menu.summary[0].partial
    stack, cuts, begun = scratch.stack, scratch.cuts, scratch.begun
    depth = work = 0
    place = len(listed)
    while True:
        bar = stack[depth]
        room, more = bar.room, min(bar.stacks, len(cuts) - bar.kinds)
        slots, needed, found = min(bar.slots, more), least_gain - bar.gain, False
        # Cuts go on in falling order of their place: whole ones first, and long ones before short.
        for whole in range(1, -1, -1):
            if found or more <= 0 or work >= most_work or not (whole or slots > 0):
                break
            place, row = min(place, menu.fitting[whole, room >> bits]), min(WHOLES + slots - 1 + whole, ANYTHING)
            if more == 1 or (not whole and slots <= 2):
                row = NOTHING if more == 1 or slots == 1 else ONE_PARTIAL
            while place > whole * partial and not found:
                place, work = place - 1, work + 1
                cut = listed[place]
                if cut.best_gain * slots <= needed and not whole:
                    break
                if cut.size <= room and cut.gain + ceilings[row, (room - cut.size) >> bits] > needed:
                    found = cut.pieces <= bar.knives and not has_bit(begun, cut.item)
        if found:
            cut, depth, work = listed[place], depth + 1, work + 4
            cuts[bar.kinds], stack[depth] = cut.item << PIECE_BITS | cut.pieces, bar
            begun[cut.item >> 6] ^= 1 << (cut.item & 63)
            bar = stack[depth]
            bar.place, bar.kinds, bar.room, bar.gain = place, bar.kinds + 1, room - cut.size, bar.gain + cut.gain
            bar.knives, bar.slots, bar.stacks = bar.knives - cut.pieces, bar.slots - 1 + cut.whole, bar.stacks - 1
            continue
        if needed < 0 and bar.kinds and may_leave(rules.pattern, room) and may_remain(rules, load_left + room):
            least_gain, work = _keep(best, bar, cuts, bar.gain, least_gain), work + 6
        if not depth:
            return least_gain, work
        item = listed[bar.place].item
        begun[item >> 6] ^= 1 << (item & 63)
        depth, place = depth - 1, bar.place
