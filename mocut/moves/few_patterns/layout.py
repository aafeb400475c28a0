"""A fixed number of runs whose counts are chosen first, and what those counts alone say about the pieces.

The kernels here take records, since numba's time to compile grows with the number of arrays that are passed on.
"""

from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.part import Part
from mocut.runtime.compiled import Floats, Ints, Records, inner, record_type

_SUBGRADIENT_STEPS = 6
_NO_WAY = 2**40


def records(number: int, whole: str, real: str) -> Records:
    """So many records of zeros, with whole and real fields of these names."""
    return np.zeros(number, record_type(whole, real))


class RunLayout(NamedTuple):
    """Runs, whose patterns may be invalid, and their `pieces` by item and run.

    A run has its `bars`, and its `stock` with that one's `capacity`, `price` and `charge`. One bar has a `load`, so
    many `knives` and `distinct` items. `multiplier`, `tried` and `usage` belong to `could_fit`.
    """

    runs: Records
    pieces: Ints


class Coins(NamedTuple):
    """Tables of the coin problem: making a quantity from multiples of the counts.

    `surplus[run, quantity]` is the least by which the counts from that run on overshoot it. The others are the
    workspace of `could_fit`.
    """

    surplus: Ints
    cheapest: Floats
    last_coin: Ints


def item_records(part: Part) -> Records:
    """The part's items. Each also has the most surplus `allowed` at the present counts, and is tabu `until` a turn."""
    items = records(len(part.sizes), "length least most allowed until", "value")
    items["length"], items["least"], items["most"], items["value"] = part.sizes, part.least, part.most, part.values
    return items


def new_layout(part: Part, stock: Ints) -> RunLayout:
    """Runs of one bar of this stock, with no pieces."""
    runs = records(len(stock), "bars stock capacity price load knives distinct", "charge multiplier tried usage")
    runs["bars"], runs["stock"], runs["multiplier"] = 1, stock, 1
    runs["capacity"], runs["price"], runs["charge"] = part.capacities[stock], part.prices[stock], part.charges[stock]
    return RunLayout(runs, np.zeros((len(part.sizes), len(stock)), np.int64))


def empty_coins(part: Part, runs: int) -> Coins:
    """Tables of the right sizes."""
    top = int(part.least.max()) + 1
    surplus = np.zeros((runs + 1, top), np.int64)
    surplus[runs, 1:] = _NO_WAY
    return Coins(surplus, np.zeros(top), np.zeros(top, np.int64))


@inner
def put(layout: RunLayout, item: int, length: int, place: int, pieces: int) -> None:
    """Give an item of this length so many pieces on the run at this place."""
    run, before = layout.runs[place], layout.pieces[item, place]
    run.load += (pieces - before) * length
    run.knives += pieces - before
    run.distinct += (pieces > 0) - (before > 0)
    layout.pieces[item, place] = pieces


@inner
def copy_layout(source: RunLayout, target: RunLayout) -> None:
    """Copy the runs, and put them in order of falling count."""
    runs = source.runs
    for old in range(len(runs)):
        new = 0
        for other in range(len(runs)):
            new += runs[other].bars + (other < old) > runs[old].bars
        target.runs[new] = runs[old]
        for item in range(len(source.pieces)):
            target.pieces[item, new] = source.pieces[item, old]


@inner
def could_cover(items: Records, runs: Records, surplus: Ints) -> bool:
    """Whether the bars have room for every item's least surplus, by length and by value.

    It fills in `Coins.surplus`, and what each item is `allowed`.
    """
    length, value = 0.5, 1e-6
    for place in range(len(runs) - 1, -1, -1):
        bars = runs[place].bars
        length, value = length + bars * float(runs[place].capacity), value + bars * runs[place].charge
        for quantity in range(1, surplus.shape[1]):
            with_it = bars - quantity if quantity <= bars else surplus[place, quantity - bars]
            surplus[place, quantity] = min(surplus[place + 1, quantity], with_it)
    for item in items:
        made = item.least + surplus[0, item.least]
        length, value = length - made * float(item.length), value - made * item.value
        if made > item.most or length < 0 or value < 0:
            return False
    for item in items:
        more = int(min(length / item.length, value / (item.value + 1e-15), 1e9))
        item.allowed = min(item.most - item.least, surplus[0, item.least] + more)
    return True


@inner
def could_fit(items: Records, runs: Records, cheapest: Floats, last_coin: Ints) -> bool:
    """False if a Lagrangian bound shows that some pattern must overflow, whichever way the items are covered.

    Give a place on each run's pattern a price. The cheapest ways to cover the items must then cost no more than the
    patterns hold. A piece counts as its length and its value together.
    """
    per_length, highest, total = 1 / runs[0].capacity, -np.inf, 0.0
    for run in runs:
        run.tried = run.multiplier + 0.002
        total += run.tried
    for step in range(_SUBGRADIENT_STEPS):
        for place in range(len(runs)):
            runs[place].tried /= total
            runs[place].usage = 0.0
            bars, price = runs[place].bars, runs[place].tried
            for quantity in range(1, len(cheapest)):
                cost = price + cheapest[max(0, quantity - bars)]
                if cost < cheapest[quantity] or not place:
                    cheapest[quantity], last_coin[quantity] = cost, place
        for item in items:
            quantity = item.least
            while quantity > 0:
                runs[last_coin[quantity]].usage += item.value + item.length * per_length
                quantity -= runs[last_coin[quantity]].bars
        excess = total = 0.0
        for run in runs:
            excess += run.tried * (run.usage - run.charge - run.capacity * per_length)
        if excess > 1e-7:
            return False
        for run in runs:
            if excess > highest:
                run.multiplier = run.tried
            run.tried *= 1 + min(1.0, run.usage / (run.charge + run.capacity * per_length) - 1) * 0.3 / (1 + step)
            total += run.tried
        highest = max(highest, excess)
    return True
