"""The bounded knapsack: a depth-first search over patterns, pruned by a dynamic-programming table.

The table counts lengths in `grain`s and pieces in `piece_grain`s, rounded down. At a grain of 1 it is exact and
the search walks straight to the optimum. At any other it is still an upper bound, so its size can be chosen freely.

A knapsack is the tuple (names, sizes, values, limits, rates, table, grain, piece_grain, max_pieces). Its items are
sorted longest first, `names` holds their numbers in the job, and `rates[i]` is the best value per length from item
`i` on. Patterns are written to a flat array `out` as: count, stock, number of cuts, then item and pieces of each cut.
"""

from typing import Any

import numpy as np

from mocut.runtime.compiled import Floats, Ints, inner, kernel

Knapsack = tuple[Ints, Ints, Floats, Ints, Floats, Floats, int, int, int]
_KNAPSACK = "Tuple((i8[::1], i8[::1], f8[::1], i8[::1], f8[::1], f8[:, :, ::1], i8, i8, i8))"

# A pattern replaces the best so far only when it is worth this many times as much. It stops the search on ties.
BETTER = 1 + 1e-12
HEADER = 3
_STOCK_TRIED = 4
# Numba compiles a helper anew for each literal that it is passed, and this makes a literal a plain integer.
_whole: Any = np.int64


@kernel("i8[::1], f8[::1], i8[::1], i8, i8, f8[:, :, ::1], f8[:, ::1]")
def tabulate(
    sizes: Ints, values: Floats, limits: Ints, grain: int, piece_grain: int, table: Floats, scratch: Floats
) -> None:
    """Fill `table[i, pieces, room]` with the most that the items from `i` on are worth. Its last row must be 0."""
    _, layers, width = table.shape
    for item in range(len(sizes) - 1, -1, -1):
        source, target = table[item + 1], table[item]
        left, chunk = limits[item], 1
        # Chunks of 1, 2, 4, ... pieces make every count. They alternate between two rows, ending in the table's.
        spare, rest = scratch, left >> 1
        while rest:
            target, spare, rest = spare, target, rest >> 1
        while left:
            chunk = min(chunk, left)
            shift, drop, gain = min(chunk * sizes[item] // grain, width), chunk // piece_grain, chunk * values[item]
            for layer in range(layers):
                without, best = source[layer], target[layer]
                for room in range(shift if layer >= drop else width):
                    best[room] = without[room]
                if layer >= drop:
                    before, without, best = source[layer - drop], without[shift:], best[shift:]
                    for room in range(width - shift):
                        taken = before[room] + gain
                        best[room] = taken if taken > without[room] else without[room]
            source, target, spare = target, spare, target
            left -= chunk
            chunk *= 2


@inner
def _search(
    knapsack: Knapsack,
    lead: int,
    room: int,
    beat: float,
    nodes: int,
    collect: bool,
    path: Ints,
    worths: Floats,
    out: Ints,
    at: int,
) -> tuple[float, int, int]:
    """Write at `out[at]` the best pattern worth more than `beat`, or with `collect` every full one that is.

    Its longest item is `lead`, or any if that is negative. Returns its worth, the end of what was written, and the
    nodes left, which are negative if the search was cut short.
    """
    names, sizes, values, limits, rates, table, grain, piece_grain, knives = knapsack
    items, best, end, depth = len(sizes), 0.0, at, 0
    path[0, 0], path[0, 1], path[0, 2], path[0, 3], worths[0] = max(lead, 0) - 1, 0, room, knives, 0.0
    while depth >= 0 and nodes >= 0:
        nodes -= 1
        item, pieces, room, knives, worth = (
            path[depth, 0],
            path[depth, 1] - 1,
            path[depth, 2],
            path[depth, 3],
            worths[depth],
        )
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
                or not knives
                or (depth == 0 and 0 <= lead < item)
                or worth + room * rates[item] <= beat
                or worth + table[item, knives // piece_grain, room // grain] <= beat
            ):
                depth -= 1
                continue
            pieces = min(limits[item], room // sizes[item], knives)
        room -= pieces * sizes[item]
        knives -= pieces
        worth += pieces * values[item]
        path[depth, 0], path[depth, 1] = item, pieces
        if worth + room * rates[item + 1] <= beat:
            if values[item] >= sizes[item] * rates[item + 1]:
                path[depth, 1] = 0  # fewer pieces of the best item can only do worse
            continue
        wanted = worth > beat
        if wanted and collect and knives:
            other, level = items - 1, depth
            while wanted and other >= 0 and sizes[other] <= room:
                held = level >= 0 and path[level, 0] == other
                wanted = held and path[level, 1] == limits[other]
                other, level = other - 1, level - 1
        if wanted:
            start = end if collect else at
            if start + HEADER + 2 * (depth + 1) > len(out):
                return best, end, -1
            end = start + HEADER
            out[end - 1] = depth + 1
            for level in range(depth + 1):
                out[end], out[end + 1] = names[path[level, 0]], path[level, 1]
                end += 2
            best = worth
            if not collect:
                beat = worth * BETTER
        depth += 1
        path[depth, 0], path[depth, 1], path[depth, 2], path[depth, 3], worths[depth] = item, 0, room, knives, worth
    return best, end, nodes


@kernel(f"{_KNAPSACK}, i8[::1], f8[::1], i8, b1, i8[:, ::1], f8[::1], f8[::1], i8[::1]")
def best_patterns(
    knapsack: Knapsack,
    capacities: Ints,
    beats: Floats,
    nodes: int,
    collect: bool,
    path: Ints,
    worths: Floats,
    ceilings: Floats,
    out: Ints,
) -> tuple[int, int, bool]:
    """For each stock, the best pattern worth more than its `beats`, or with `collect` all such full patterns.

    `ceilings` gets what no pattern of each stock exceeds. Returns the end of `out`, the nodes used, and whether
    every search was finished.
    """
    _, _, _, _, rates, table, grain, piece_grain, knives = knapsack
    at, used, finished = _whole(0), 0, True
    for stock in range(len(capacities)):
        room, beat = capacities[stock], beats[stock]
        ceilings[stock] = min(table[0, knives // piece_grain, room // grain], room * rates[0])
        if ceilings[stock] > beat:
            share = (nodes - used) // min(len(capacities) - stock, _STOCK_TRIED)
            best, end, left = _search(knapsack, _whole(-1), room, beat, share, collect, path, worths, out, at)
            used += share - left
            if left < 0:
                finished = False
            elif not collect:
                ceilings[stock] = min(ceilings[stock], max(best * BETTER, beat))
            while at < end:
                out[at], out[at + 1] = 1, stock
                at += HEADER + 2 * out[at + 2]
    return at, used, finished


@kernel(f"{_KNAPSACK}, i8[::1], i8[::1], f8[::1], b1, i8, i8, i8[:, ::1], f8[::1], f8[::1], i8[::1], i8[::1], i8[::1]")
def cut_in_turn(
    knapsack: Knapsack,
    capacities: Ints,
    supply: Ints,
    prices: Floats,
    gainful: bool,
    nodes_each: int,
    nodes: int,
    path: Ints,
    worths: Floats,
    promise: Floats,
    places: Ints,
    demand: Ints,
    out: Ints,
) -> tuple[int, int]:
    """Cut the longest piece left in the pattern of most worth for its price, as often as possible, and so on.

    `demand` and `supply` are used up; `places` finds an item in the knapsack. With `gainful`, a pattern must be worth
    more than its price, and each item leads once. Stops after `nodes`. Returns the end of `out` and the nodes used.
    """
    _, sizes, values, limits, rates, table, grain, piece_grain, knives = knapsack
    at = used = lead = _whole(0)
    while lead < len(sizes) and used < nodes and at + HEADER + 2 * len(path) <= len(out):
        if not limits[lead]:
            lead += 1
            continue
        for stock in range(len(capacities)):
            room = capacities[stock] - sizes[lead]
            promise[stock] = 0.0
            if room >= 0 and supply[stock]:
                rest = min(table[lead, (knives - 1) // piece_grain, room // grain], room * rates[lead])
                promise[stock] = (values[lead] + rest) / prices[stock]
        used += len(capacities) // 4
        ratio, end = 1.0 if gainful else 0.0, at
        for _ in range(_STOCK_TRIED):
            stock = 0
            for other in range(len(capacities)):
                if promise[other] > promise[stock]:
                    stock = other
            if promise[stock] <= ratio:
                break
            promise[stock] = 0.0
            beat = ratio * prices[stock]
            best, stop, left = _search(
                knapsack, lead, capacities[stock], beat, nodes_each, at < 0, path, worths, out, at
            )
            used += nodes_each - left
            if stop > at:
                ratio, end, out[at + 1] = best * BETTER / prices[stock], stop, stock
        if end == at:
            lead += 1
            continue
        count = supply[out[at + 1]]
        for cut in range(at + HEADER, end, 2):
            count = min(count, demand[out[cut]] // out[cut + 1])
        for cut in range(at + HEADER, end, 2):
            name = out[cut]
            demand[name] -= count * out[cut + 1]
            limits[places[name]] = min(limits[places[name]], demand[name])
        supply[out[at + 1]] -= count
        out[at], at = count, end
        lead += gainful
    return at, used
