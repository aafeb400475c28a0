"""Tabu search for one way to cover each item that leaves every pattern valid, while the counts stay as they are.

In `Covering.levels` it keeps each run's `share` of the bars, the `chosen` move, and a pair's `first` and `second` ways.
"""

import numpy as np

from mocut.moves.few_patterns.covering import Covering, best_cover, fault, penalty
from mocut.moves.few_patterns.layout import RunLayout, copy_layout, put
from mocut.moves.few_patterns.part import variable
from mocut.patterns.validity import may_drop_pieces
from mocut.runtime.compiled import Ints, Records, inner
from mocut.runtime.draws import draw_below

_PATIENCE, _PATIENCE_IF_PROMISING = 8, 40
_PAIRS = 12
_WEIGHT_STEP = 0.3
_SURPLUS_WEIGHT = 0.2
_ANY_CHANGE = 1e6


@inner
def _cost(runs: Records, work: Covering) -> float:
    """What `best_cover` minimises, for all items together."""
    cost, none = 0.0, variable(0)
    for place in range(len(runs)):
        cost += work.levels[place].weight * penalty(fault(work.rules, runs[place], none, none, none))
        cost += work.totals[0].per_length * runs[place].bars * runs[place].load
    return cost


@inner
def _pair_exchanged(items: Records, layout: RunLayout, work: Covering, faulty: int, random: Ints) -> bool:
    """Try covering two items anew, of which the first leaves the faulty run. True if that has lowered the cost."""
    runs, levels, before = layout.runs, work.levels, _cost(layout.runs, work)
    first = second = draw_below(random, len(items))
    for _ in range(4 * len(items)):
        if first == second or not layout.pieces[first, faulty]:
            first = draw_below(random, len(items))
    for place in range(len(runs)):
        levels[place].first, levels[place].second = layout.pieces[first, place], layout.pieces[second, place]
        put(layout, second, items[second].length, place, variable(0))
    item, to_change, to_come = first, faulty, work.totals[0].per_length * items[second].length * items[second].least
    while best_cover(items, layout, work, item, to_change, before - _cost(runs, work) - to_come) < np.inf:
        for place in range(len(runs)):
            put(layout, item, items[item].length, place, levels[place].best)
        if item == second:
            return True
        item, to_change, to_come = second, -1, 0.0
    for place in range(len(runs)):
        put(layout, first, items[first].length, place, levels[place].first)
        put(layout, second, items[second].length, place, levels[place].second)
    return False


@inner
def covered(items: Records, layout: RunLayout, work: Covering) -> bool:
    """Weigh the runs, and cover anew the items that the counts leave short or far over. False if one cannot be."""
    runs, levels, bars = layout.runs, work.levels, 0
    for run in runs:
        bars += run.bars
    work.totals[0].per_length = _SURPLUS_WEIGHT * len(runs) / bars / runs[0].capacity
    for place in range(len(runs)):
        levels[place].share = levels[place].weight = runs[place].bars * len(runs) / bars
    for item in range(len(items)):
        surplus = -items[item].least
        for place in range(len(runs)):
            surplus += runs[place].bars * layout.pieces[item, place]
        items[item].until = surplus < 0 or surplus > items[item].allowed
        for place in range(len(runs) * items[item].until):
            put(layout, item, items[item].length, place, variable(0))
    while True:
        # Small quantities have the fewest ways, so they choose first.
        chosen = variable(-1)
        for item in range(len(items)):
            if items[item].until and (chosen < 0 or items[item].least < items[chosen].least):
                chosen = item
        if chosen < 0 or best_cover(items, layout, work, chosen, variable(-1), _ANY_CHANGE) == np.inf:
            return chosen < 0
        for place in range(len(runs)):
            put(layout, chosen, items[chosen].length, place, levels[place].best)
        items[chosen].until = 0


@inner
def least_fault(
    items: Records, layout: RunLayout, best: RunLayout, work: Covering, promising: float, random: Ints
) -> float:
    """The least sum of faults, each by its run's share, that a short search reaches. That layout goes to `best`.

    It searches harder once the sum is below `promising`. Faults that persist weigh more and more.
    """
    runs, levels, none = layout.runs, work.levels, variable(0)
    least, turn, gained, stuck = np.inf, 0, 0, False
    while True:
        total, faulty, seen = 0.0, none, none
        for place in range(len(runs)):
            size = fault(work.rules, runs[place], none, none, none)
            if size > 0:
                total, seen = total + levels[place].share * size, seen + 1
                faulty = faulty if draw_below(random, seen) else place
                levels[place].weight += stuck * _WEIGHT_STEP * levels[place].share
        if total < least:
            least, gained = total, turn
            copy_layout(layout, best)
        turn += 1
        if not least or turn > gained + (_PATIENCE_IF_PROMISING if least < promising else _PATIENCE):
            return least
        change, chosen, start = _ANY_CHANGE, variable(-1), draw_below(random, len(items))
        for offset in range(len(items)):
            item = (start + offset) % len(items)
            if items[item].until < turn and (layout.pieces[item, faulty] > 0 or not may_drop_pieces(work.rules)):
                found = best_cover(items, layout, work, item, faulty, change)
                if found < change:
                    change, chosen = found, item
                    for level in levels:
                        level.chosen = level.best
        stuck = change >= 0
        for _ in range(_PAIRS * (least < promising)):
            if stuck and _pair_exchanged(items, layout, work, faulty, random):
                stuck, chosen = False, -1
        if chosen >= 0:
            for place in range(len(runs)):
                put(layout, chosen, items[chosen].length, place, levels[place].chosen)
            items[chosen].until = turn + 1 + draw_below(random, variable(2))
