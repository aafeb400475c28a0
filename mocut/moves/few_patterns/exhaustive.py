"""Trying every set of counts for a few runs on one stock length, and for each every way to cover the items."""

from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.layout import (
    Coins,
    RunLayout,
    could_cover,
    could_fit,
    empty_coins,
    item_records,
    new_layout,
    put,
    records,
)
from mocut.moves.few_patterns.part import Part, sample_part, variable
from mocut.patterns.validity import PatternRules, fits
from mocut.runtime.compiled import Ints, Records, inner, ints, kernel

REFUTED, FOUND, STOPPED = 0, 1, 2


class Exhaustion(NamedTuple):
    """The search fills `layout` item by item, and run by run, while it has `ticks` left.

    At each of these `cells`, `wanted` pieces of the item are still to come, the bars have `spare` length beyond every
    item's least surplus, and the later items `need` at least so much length of pattern.
    """

    items: Records
    layout: RunLayout
    coins: Coins
    cells: Records
    rules: PatternRules
    ticks: Ints


def new_exhaustion(part: Part, runs: int, ticks: int) -> Exhaustion:
    """A workspace that may spend so many ticks."""
    layout, cells = (
        new_layout(part, np.zeros(runs, np.int64)),
        records(len(part.sizes) * runs + 1, "wanted spare need", ""),
    )
    return Exhaustion(item_records(part), layout, empty_coins(part, runs), cells, part.rules, ints([ticks]))


@inner
def _covers(search: Exhaustion, bars: int, halt: Ints) -> int:
    """Whether the items can be covered at these counts. Unless that is REFUTED, the layout is left as it stands."""
    items, layout, coins, cells, rules, ticks = search
    runs, capacity, need = len(layout.runs), layout.runs[0].capacity, 0
    cells[0].spare, cells[0].wanted = bars * capacity, items[0].least
    for number in range(len(items) - 1, -1, -1):
        item = items[number]
        cells[0].spare -= item.length * (item.least + coins.surplus[0, item.least])
        cells[number * runs].need = need
        need += item.length * -(-item.least // layout.runs[0].bars)
    cell, entered = 0, True
    while 0 <= cell < len(items) * runs:
        ticks[0] -= 3
        if ticks[0] < 0 or halt[0]:
            return STOPPED
        number, place, wanted = cell // runs, cell % runs, cells[cell].wanted
        item, run, pieces = items[number], layout.runs[place], layout.pieces[number, place] - 1
        if entered:
            pieces = min(max(0, -(-wanted // run.bars)), (capacity - run.load) // item.length)
        put(layout, number, item.length, place, max(0, pieces))
        left, entered = wanted - pieces * run.bars, False
        if pieces < 0:
            cell -= 1
            continue
        surplus = -left if left <= 0 else coins.surplus[place + 1, left]
        if surplus > item.allowed or not fits(rules, capacity - run.load, run.knives, run.distinct):
            continue
        spare = cells[cell].spare - item.length * (surplus - (-wanted if wanted <= 0 else coins.surplus[place, wanted]))
        room = runs * capacity - cells[number * runs].need
        for each in layout.runs:
            room -= each.load
        if min(spare, room) >= 0:
            cell, entered = cell + 1, True
            cells[cell].spare = spare
            cells[cell].wanted = left if place + 1 < runs else items[(number + 1) % len(items)].least
    return REFUTED if cell < 0 else FOUND


@inner
def _share_bars(runs: Records, first: int, bars: int, longest: int) -> bool:
    """Share bars among the runs from `first` on, the earlier ones taking all they can. False if they cannot be."""
    for place in range(first, len(runs)):
        runs[place].bars = min(longest, bars - (len(runs) - 1 - place))
        bars -= runs[place].bars
    return bars == 0


@inner
def _next_counts(runs: Records) -> bool:
    """The next falling counts of the same sum, in falling lexicographic order. False after the last."""
    later = 0
    for place in range(len(runs) - 1, -1, -1):
        if later + 1 <= (runs[place].bars - 1) * (len(runs) - 1 - place):
            runs[place].bars -= 1
            return _share_bars(runs, place + 1, later + 1, runs[place].bars)
        later += runs[place].bars
    return False


def _sample() -> tuple[object, ...]:
    return new_exhaustion(sample_part(), 1, 0), 0, ints([0])


@kernel(_sample)
def exhaust(search: Exhaustion, bars: int, halt: Ints) -> int:
    """Whether the runs can cut exactly so many bars, of which there are at least as many as runs.

    No run is longer than the largest quantity, and a pattern may leave any offcut.
    """
    items, runs, coins, ticks = search.items, search.layout.runs, search.coins, search.ticks
    more = _share_bars(runs, variable(0), bars, len(coins.cheapest) - 1)
    while more:
        ticks[0] -= 10 + coins.surplus.size // 4
        if ticks[0] < 0 or halt[0]:
            return STOPPED
        if could_cover(items, runs, coins.surplus):
            ticks[0] -= coins.surplus.size // 2
            outcome = (
                _covers(search, bars, halt) if could_fit(items, runs, coins.cheapest, coins.last_coin) else REFUTED
            )
            if outcome != REFUTED:
                return outcome
        more = _next_counts(runs)
    return REFUTED
