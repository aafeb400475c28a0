"""Covering one item: how many of its pieces go on each run, when the counts and the other items are fixed."""

from typing import Any, NamedTuple

import numpy as np

from mocut.moves.few_patterns.layout import RunLayout, records
from mocut.moves.few_patterns.part import Part
from mocut.patterns.validity import PatternRules, is_valid, may_drop_pieces, may_leave
from mocut.runtime.compiled import Floats, Ints, Records, inner

_MOST_PIECES = 200  # of one item on a bar
_MOST_NODES = 2000
_BARRED = 1e9
# In bars: what any fault costs beside its size, and each piece or item that is over a limit.
_ANY_FAULT, _PIECE_OVER = 0.06, 0.1


class Covering(NamedTuple):
    """The workspace of `best_cover`. `costs[run, pieces]` is what so many pieces add, and `levels` are by run.

    A run's fault costs its `weight`. Up to `top` pieces may go on it, and `free` ones add nothing. From that run on,
    `reach` is the quantity that is free, and more costs at least `step`, and `rate` a piece. The search has `tried` so
    many choices there, is at `way`, and came with `wanted` pieces to go at a cost of `paid`. Its answer is in `best`.
    The other fields belong to the tabu search. `totals[0]` has the `ticks` spent and the cost of surplus `per_length`.
    """

    levels: Records
    costs: Floats
    surplus: Ints
    totals: Records
    rules: PatternRules


def empty_covering(part: Part, surplus: Ints) -> Covering:
    """A workspace that reads this table of `Coins.surplus`."""
    widest = min(_MOST_PIECES, int(np.minimum(part.capacities.max() // part.sizes, part.most).max()))
    whole, real = "top free reach tried wanted way best chosen first second", "weight step rate paid share"
    levels = records(len(surplus), whole, real)
    levels["step"] = levels["rate"] = _BARRED
    return Covering(
        levels, np.zeros((len(surplus), widest + 1)), surplus, records(1, "ticks", "per_length"), part.rules
    )


@inner
def fault(rules: PatternRules, run: Any, length: int, more: int, more_items: int) -> float:
    """How far a run's pattern would be from valid with `more` pieces of this length, in about bars."""
    room, knives, distinct = run.capacity - run.load - more * length, run.knives + more, run.distinct + more_items
    if is_valid(rules, room, knives, distinct):
        return 0.0
    misfit = -room if room < 0 else 0 if may_leave(rules, room) else room - rules.scrap_room
    over = max(0, knives - rules.max_pieces) + max(0, distinct - rules.max_distinct)
    return misfit / run.capacity + _PIECE_OVER * over


@inner
def penalty(size_of_fault: float) -> float:
    """What a fault costs the search, so that it would rather have one large fault than many small ones."""
    return size_of_fault + _ANY_FAULT if size_of_fault else 0.0


@inner
def _priced(item: Any, way: Ints, runs: Records, work: Covering, faulty: int) -> float:
    """Fill in the costs of an item's pieces, and their bounds. Returns the cost of its present way."""
    present, most, minimal = 0.0, item.least + item.allowed, may_drop_pieces(work.rules)
    for place in range(len(runs) - 1, -1, -1):
        run, own, level, later = runs[place], way[place], work.levels[place], work.levels[place + 1]
        useful = min(most, item.least + run.bars - 1) if minimal else most
        level.top = min(work.costs.shape[1] - 1, run.capacity // item.length, useful // run.bars)
        lowest = _BARRED
        for pieces in range(max(own, level.top) + 1):
            cost = level.weight * penalty(fault(work.rules, run, item.length, pieces - own, (pieces > 0) - (own > 0)))
            present += cost * (pieces == own)
            if pieces <= level.top:
                if place == faulty and (pieces == own or (pieces > own and minimal)):
                    cost = 2 * _BARRED
                work.costs[place, pieces] = cost
                if cost <= lowest or not pieces:
                    lowest, level.free = min(cost, _BARRED), pieces
        if lowest:
            for pieces in range(level.top + 1):
                work.costs[place, pieces] -= lowest
        present += work.totals[0].per_length * item.length * run.bars * own - lowest
        step = work.costs[place, level.free + 1] if level.free < level.top else _BARRED
        level.reach, level.step = later.reach + level.free * run.bars, min(later.step, step)
        level.rate = min(later.rate, min(step, level.weight * item.length / run.capacity) / run.bars)
        work.totals[0].ticks += 3 + level.top
    return present - work.totals[0].per_length * item.length * item.least


@inner
def best_cover(items: Records, layout: RunLayout, work: Covering, number: int, faulty: int, bound: float) -> float:
    """By how much an item's best way changes the cost, if by less than `bound`. Otherwise infinity.

    The way must change the run at the place `faulty`, unless that is -1. It is found by branch and bound over the runs.
    """
    item, runs, levels = items[number], layout.runs, work.levels
    present = _priced(item, layout.pieces[number], runs, work, faulty)
    to_beat, found, minimal = bound + present, False, may_drop_pieces(work.rules)
    per_piece, place, nodes = work.totals[0].per_length * item.length, 0, 0
    levels[0].tried, levels[0].wanted, levels[0].paid = 0, item.least, 0.0
    while place >= 0 and nodes < _MOST_NODES:
        level, later, bars, nodes = levels[place], levels[place + 1], runs[place].bars, nodes + 1
        tried = level.tried
        level.tried += 1
        # The most pieces that cost nothing go first, then fewer, then more.
        pieces = level.free - tried if tried <= level.free else tried
        wanted, paid = level.wanted - pieces * bars, level.paid + work.costs[place, min(pieces, level.top)]
        too_many = wanted < -item.allowed or (minimal and pieces > 0 and wanted <= -bars)
        if tried > level.top or (tried > level.free and (too_many or paid >= to_beat)):
            place -= 1
            continue
        surplus = -wanted if wanted <= 0 else work.surplus[place + 1, wanted]
        at_least = paid + per_piece * surplus
        if wanted > later.reach:
            at_least += max(later.step, (wanted - later.reach) * later.rate)
        if too_many or surplus > item.allowed or at_least >= to_beat:
            continue
        level.way = pieces
        if place + 1 < len(runs):
            place, later.tried, later.wanted, later.paid = place + 1, 0, wanted, paid
        else:
            to_beat, found = at_least, True
            for each in levels:
                each.best = each.way
    work.totals[0].ticks += 10 + nodes
    return to_beat - present if found else np.inf
