"""The bounded knapsack: a depth-first search over patterns, pruned by a dynamic-programming table.

At a grain of 1 the table is exact, and the search walks straight to the optimum. At any other it is still an upper
bound, so its size can be chosen freely.
"""

from typing import Any

import numpy as np

from mocut.patterns.knapsack_arrays import Bars, Knapsack, Turns, Workspace, samples
from mocut.patterns.validity import fits, may_drop_pieces, may_leave
from mocut.runtime.compiled import Floats, inner, kernel

# A pattern replaces the best so far only when it is worth this many times as much. It stops the search on ties.
BETTER = 1 + 1e-12
HEADER = 3
_STOCK_TRIED = 4
# Numba compiles a helper anew for each literal that it is passed, and this makes a literal a plain integer.
_whole: Any = np.int64


@kernel(lambda: (samples()[0], np.ones((1, 1))))
def tabulate(knapsack: Knapsack, scratch: Floats) -> None:
    """Fill the knapsack's table from its last row: 0 for the room that a bar may be left with, or else -inf."""
    table, stride = knapsack.table, knapsack.distinct_stride
    _, layers, width = table.shape
    for item in range(len(knapsack.sizes) - 1, -1, -1):
        source, target = table[item + 1], table[item]
        left, chunk = knapsack.limits[item], 1
        # Chunks of 1, 2, 4, ... pieces make every count. They alternate between two rows, ending in the table's.
        spare, rest = scratch, left >> 1
        while rest:
            target, spare, rest = spare, target, rest >> 1
        while left:
            chunk = min(chunk, left)
            shift = min(chunk * knapsack.sizes[item] // knapsack.grain, width)
            drop, gain = chunk // knapsack.piece_grain, chunk * knapsack.values[item]
            for layer in range(layers):
                without, best = source[layer], target[layer]
                has_knives = (layer % stride if stride else layer) >= drop
                for room in range(shift if has_knives else width):
                    best[room] = without[room]
                if has_knives:
                    before, without, best = source[layer - drop], without[shift:], best[shift:]
                    for room in range(width - shift):
                        taken = before[room] + gain
                        best[room] = taken if taken > without[room] else without[room]
            source, target, spare = target, spare, target
            left -= chunk
            chunk *= 2
        # However many pieces of it are cut, the item is one of the different ones.
        for layer in range(layers - 1 if stride else -1, -1, -1):
            for room in range(width):
                taken = table[item, layer - stride, room] if layer >= stride else -np.inf
                table[item, layer, room] = max(taken, table[item + 1, layer, room])


@inner
def _most_worth(knapsack: Knapsack, item: int, room: int, taken: int, distinct: int) -> float:
    """What the items from `item` on cannot exceed, in a bar that holds `taken` pieces of `distinct` items."""
    rules = knapsack.rules
    layer = (rules.max_pieces - taken) // knapsack.piece_grain
    layer += knapsack.distinct_stride * (rules.max_distinct - distinct)
    return min(knapsack.table[item, layer, room // knapsack.grain], room * knapsack.rates[item])


@inner
def _search(
    knapsack: Knapsack, space: Workspace, lead: int, room: int, beat: float, nodes: int, collect: bool, at: int
) -> tuple[float, int, int]:
    """Write at `out[at]` the best pattern worth more than `beat`, or with `collect` every one that is.

    Its longest item is `lead`, or any if that is negative. Where pieces may be dropped, only full patterns are
    collected. Returns the worth, the end of what was written, and the nodes left, negative if it was cut short.
    """
    sizes, values, limits, rates = knapsack.sizes, knapsack.values, knapsack.limits, knapsack.rates
    rules, path, out = knapsack.rules, space.path, space.out
    items, best, end, depth = len(sizes), 0.0, at, _whole(0)
    level = path[0]
    level["item"], level["pieces"], level["room"], level["taken"], level["worth"] = max(lead, 0) - 1, 0, room, 0, 0.0
    while depth >= 0 and nodes >= 0:
        nodes -= 1
        level = path[depth]
        item, pieces = level["item"], level["pieces"] - 1
        room, taken, worth = level["room"], level["taken"], level["worth"]
        if pieces < 1:
            item += 1
            high = items if item < items and sizes[item] > room else item
            while item < high:
                middle = (item + high) >> 1
                if sizes[middle] > room:
                    item = middle + 1
                else:
                    high = middle
            while item < items and not limits[item]:
                item += 1
            if (
                item == items
                or not fits(rules, room - sizes[item], taken + 1, depth + 1)
                or (depth == 0 and 0 <= lead < item)
                or worth + _most_worth(knapsack, item, room, taken, depth) <= beat
            ):
                depth -= 1
                continue
            pieces = min(limits[item], room // sizes[item], rules.max_pieces - taken)
        room -= pieces * sizes[item]
        taken += pieces
        worth += pieces * values[item]
        level["item"], level["pieces"] = item, pieces
        if worth + room * rates[item + 1] <= beat:
            if values[item] >= sizes[item] * rates[item + 1]:
                level["pieces"] = 0  # fewer pieces of the best item can only do worse
            continue
        wanted = worth > beat and may_leave(rules, room)
        if wanted and collect and may_drop_pieces(rules):
            other, above = items - 1, depth
            while wanted and other >= 0 and sizes[other] <= room:
                held = above >= 0 and path[above]["item"] == other
                at_limit = held and path[above]["pieces"] == limits[other]
                wanted = at_limit or not fits(rules, room - sizes[other], taken + 1, depth + 2 - held)
                other, above = other - 1, above - held
        if wanted:
            start = end if collect else at
            if start + HEADER + 2 * (depth + 1) > len(out):
                return best, end, -1
            end = start + HEADER
            out[end - 1] = depth + 1
            for above in range(depth + 1):
                out[end], out[end + 1] = knapsack.names[path[above]["item"]], path[above]["pieces"]
                end += 2
            best = worth
            if not collect:
                beat = worth * BETTER
        depth += 1
        level = path[depth]
        level["item"], level["pieces"], level["room"], level["taken"], level["worth"] = item, 0, room, taken, worth
    return best, end, nodes


@kernel(lambda: (*samples()[:3], 1, True))
def best_patterns(knapsack: Knapsack, bars: Bars, space: Workspace, nodes: int, collect: bool) -> tuple[int, int, bool]:
    """For each stock, the best pattern worth more than its price, or with `collect` all such patterns.

    Sets the `ceilings`. Returns the end of `out`, the nodes used, and whether every search was finished.
    """
    ceilings, out, stocks = space.ceilings, space.out, len(bars.capacities)
    at = zero = _whole(0)
    used, finished = 0, True
    for stock in range(stocks):
        room, beat = bars.capacities[stock], bars.prices[stock]
        ceilings[stock] = _most_worth(knapsack, zero, room, zero, zero)
        if ceilings[stock] > beat:
            share = (nodes - used) // min(stocks - stock, _STOCK_TRIED)
            best, end, left = _search(knapsack, space, zero - 1, room, beat, share, collect, at)
            used += share - left
            if left < 0:
                finished = False
            elif not collect:
                ceilings[stock] = min(ceilings[stock], max(best * BETTER, beat))
            while at < end:
                out[at], out[at + 1] = 1, stock
                at += HEADER + 2 * out[at + 2]
    return at, used, finished


@kernel(samples)
def cut_in_turn(knapsack: Knapsack, bars: Bars, space: Workspace, turns: Turns) -> tuple[int, int]:
    """Cut the longest piece left in the pattern of most worth for its price, as often as possible, and so on.

    The pieces, the supply and the knapsack's limits are used up. With `gainful`, a pattern must be worth more than
    its price, and each item leads once. Returns the end of `out` and the nodes used.
    """
    limits, capacities, supply, prices = knapsack.limits, bars.capacities, bars.supply, bars.prices
    promise, out, pieces = space.ceilings, space.out, turns.pieces
    at = used = lead = zero = _whole(0)
    while lead < len(limits) and used < turns.nodes and at + HEADER + 2 * len(space.path) <= len(out):
        if not limits[lead]:
            lead += 1
            continue
        for stock in range(len(capacities)):
            room = capacities[stock] - knapsack.sizes[lead]
            promise[stock] = 0.0
            if room >= 0 and supply[stock]:
                rest = _most_worth(knapsack, lead, room, zero + 1, zero)
                promise[stock] = (knapsack.values[lead] + rest) / prices[stock]
        used += len(capacities) // 4
        ratio, end = 1.0 if turns.gainful else 0.0, at
        for _ in range(_STOCK_TRIED):
            stock = 0
            for other in range(len(capacities)):
                if promise[other] > promise[stock]:
                    stock = other
            if promise[stock] <= ratio:
                break
            promise[stock] = 0.0
            beat = ratio * prices[stock]
            best, stop, left = _search(knapsack, space, lead, capacities[stock], beat, turns.nodes_each, at < 0, at)
            used += turns.nodes_each - left
            if stop > at:
                ratio, end, out[at + 1] = best * BETTER / prices[stock], stop, stock
        if end == at:
            lead += 1
            continue
        count = supply[out[at + 1]]
        for cut in range(at + HEADER, end, 2):
            count = min(count, pieces[out[cut]] // out[cut + 1])
        for cut in range(at + HEADER, end, 2):
            name = out[cut]
            pieces[name] -= count * out[cut + 1]
            limits[turns.places[name]] = min(limits[turns.places[name]], pieces[name])
        supply[out[at + 1]] -= count
        out[at], at = count, end
        lead += turns.gainful
    return at, used
