"""The most valuable marked patterns: a depth-first search, pruned by a table as in `patterns.knapsack`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocut.patterns.validity import PatternRules, fits
from mocut.runtime.compiled import Floats, Ints, inner, ints, kernel

CUT = np.dtype([(name, np.int64) for name in ("place", "size", "pieces", "slots", "is_end")] + [("value", np.float64)])
NODE = np.dtype(
    [(name, np.int64) for name in ("cut", "room", "slots", "knives", "ends", "end", "other_end")]
    + [("worth", np.float64)]
)


class MarkedKnapsack(NamedTuple):
    """At most one of each item's `cuts`, which start at `first[place]`, within a bar's room, `slots` and `knives`.

    `table[place, slots, knives // knife_grain, room // grain]` is at least the worth of the items from `place` on, and
    no cut is worth more than `rate` for its size. `pairs`, unless empty, is charged for a join.
    """

    cuts: NDArray[Any]
    first: Ints
    table: Floats
    path: NDArray[Any]
    pairs: Floats
    rules: PatternRules
    grain: int
    knife_grain: int
    slots: int
    knives: int
    rate: float


class Wanted(NamedTuple):
    """Per stock, its `rooms` and the worth to beat. Each item may join `uses` more patterns that others lead."""

    rooms: Ints
    beats: Floats
    uses: Ints
    nodes: int  # for the best pattern of one stock
    nodes_per_lead: int


class Found(NamedTuple):
    """Per pattern its stock and its row of `cuts`, which ends at -1. Per stock, what no pattern is worth more than."""

    stocks: Ints
    cuts: Ints
    ceilings: Floats


@inner
def _tabulate(knapsack: MarkedKnapsack) -> None:
    table = knapsack.table
    _, all_slots, all_knives, width = table.shape
    for place in range(len(table) - 2, -1, -1):
        for slots in range(all_slots):
            for knives in range(all_knives):
                best, without = table[place, slots, knives], table[place + 1, slots, knives]
                for room in range(width):
                    best[room] = without[room]
                for number in range(knapsack.first[place], knapsack.first[place + 1]):
                    cut = knapsack.cuts[number]
                    value, shift, drop = (
                        cut["value"],
                        cut["size"] // knapsack.grain,
                        cut["pieces"] // knapsack.knife_grain,
                    )
                    if value > 0 and cut["slots"] <= slots and drop <= knives:
                        before, after = table[place + 1, slots - cut["slots"], knives - drop], best[shift:]
                        for room in range(width - shift):
                            taken = before[room] + value
                            after[room] = taken if taken > after[room] else after[room]


@inner
def _most(knapsack: MarkedKnapsack, place: int, slots: int, knives: int, room: int) -> float:
    return min(
        knapsack.table[place, slots, knives // knapsack.knife_grain, room // knapsack.grain], room * knapsack.rate
    )


@inner
def _best_pattern(
    knapsack: MarkedKnapsack, lead: int, room: int, beat: float, uses: Ints, nodes: int, best: Ints
) -> tuple[float, int]:
    """Write to `best` the pattern of most worth above `beat` whose first item is `lead`, or any if that is negative.

    Gives what no such pattern exceeds, and the nodes left, which are negative if the search was cut short.
    """
    cuts, first, path = knapsack.cuts, knapsack.first, knapsack.path
    depth, node = 0, path[0]
    node["cut"], node["room"], node["worth"] = first[max(lead, 0)] - 1, room, 0.0
    node["slots"], node["knives"], node["ends"], best[0] = knapsack.slots, knapsack.knives, 0, -1
    while depth >= 0 and nodes >= 0:
        nodes -= 1
        node = path[depth]
        node["cut"] += 1
        if node["cut"] == (first[lead + 1] if lead >= 0 and not depth else len(cuts)):
            depth -= 1
            continue
        cut = cuts[node["cut"]]
        place, room, slots, knives = cut["place"], node["room"], node["slots"], node["knives"]
        if node["cut"] == first[place]:
            if node["worth"] + _most(knapsack, place, slots, knives, room) <= beat:
                depth -= 1
                continue
            if lead >= 0 and depth and uses[place] <= 0:
                node["cut"] = first[place + 1] - 1
                continue
        room, slots, knives = room - cut["size"], slots - cut["slots"], knives - cut["pieces"]
        if cut["value"] <= 0 or slots < 0 or not fits(knapsack.rules, room, knapsack.knives - knives, depth + 1):
            continue
        worth, ends = node["worth"] + cut["value"], node["ends"] + cut["is_end"]
        end, other_end = (place, node["end"]) if cut["is_end"] else (node["end"], node["other_end"])
        if ends == 2 and cut["slots"] and not slots and len(knapsack.pairs):
            worth -= knapsack.pairs[end, other_end]
        if worth > beat:
            beat, best[depth + 1] = worth * (1 + 1e-12), -1
            for level in range(depth + 1):
                best[level] = path[level]["cut"]
        if depth + 1 < len(path) and worth + _most(knapsack, place + 1, slots, knives, room) > beat:
            depth += 1
            node = path[depth]
            node["cut"], node["room"], node["worth"] = first[place + 1] - 1, room, worth
            node["slots"], node["knives"] = slots, knives
            node["ends"], node["end"], node["other_end"] = ends, end, other_end
    return beat, nodes


def sample_arguments() -> tuple[object, ...]:
    one, unit = ints([1]), np.ones(1)
    arrays = np.zeros(1, CUT), one, np.ones((1, 1, 1, 1)), np.zeros(1, NODE), np.ones((1, 1))
    knapsack = MarkedKnapsack(*arrays, PatternRules(), 1, 1, 1, 1, 1.0)
    return knapsack, Wanted(one, unit, one, 1, 1), Found(one, ints([[1]]), unit)


@kernel(sample_arguments)
def best_marked_patterns(knapsack: MarkedKnapsack, wanted: Wanted, found: Found) -> tuple[int, int]:
    """Find the best pattern of each stock, then a good one led by each item. Gives their number and the nodes used."""
    _tabulate(knapsack)
    stocks, count, used = len(wanted.rooms), 0, 0
    for turn in range(stocks + len(wanted.uses)):
        lead, stock, gain = turn - stocks, min(turn, stocks - 1), 0.0
        for other in range(stocks if lead >= 0 else 0):
            promise = _most(knapsack, lead, knapsack.slots, knapsack.knives, wanted.rooms[other]) - wanted.beats[other]
            if promise > gain:
                stock, gain = other, promise
        room, nodes, best = wanted.rooms[stock], wanted.nodes if lead < 0 else wanted.nodes_per_lead, found.cuts[count]
        ceiling, left = _best_pattern(knapsack, lead, room, wanted.beats[stock], wanted.uses, nodes, best)
        used += nodes - left
        if lead < 0:
            most = _most(knapsack, lead - lead, knapsack.slots, knapsack.knives, room)
            found.ceilings[stock] = most if left < 0 else min(most, ceiling)
        level = 0
        while best[level] >= 0:
            wanted.uses[knapsack.cuts[best[level]]["place"]] -= 1
            level += 1
        found.stocks[count] = stock
        count += level > 0
    return count, used
