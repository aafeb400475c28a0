"""An order with few interruptions: the path through the patterns on which neighbours share the most items.

It is a travelling salesman's problem, annealed here with 3-opt moves that join patterns with an item in common.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocut.runtime.compiled import Ints, inner, ints, kernel
from mocut.runtime.draws import draw_below
from mocut.sequencing.incidence import Incidence, incidence

_HOT, _COLD = 0.3, 0.12


class Tour(NamedTuple):
    """`path` is -1, the patterns, and -1 again. By pattern: its place in that, and whether it may be the last."""

    path: Ints
    places: Ints
    best: Ints
    may_end: Ints


def new_tour(may_end: Sequence[bool]) -> Tour:
    """The patterns in the order of their numbers."""
    path = ints([-1, *range(len(may_end)), -1])
    return Tour(path, np.arange(1, len(may_end) + 1), path.copy(), ints(may_end))


def sample_arguments() -> tuple[object, ...]:
    return incidence([[0]]), new_tour([True]), 1, 1, ints([0]), ints([0])


@inner
def _common_items(starts: Ints, items: Ints, one: int, other: int) -> int:
    """How many items two patterns share. Pattern -1 is the end of the path."""
    if one < 0 or other < 0:
        return 0
    at, to, count = starts[one], starts[other], 0
    while at < starts[one + 1] and to < starts[other + 1]:
        difference = items[at] - items[to]
        count += difference == 0
        at += difference <= 0
        to += difference >= 0
    return count


@inner
def _reverse(path: Ints, places: Ints, after: int, last: int) -> int:
    for step in range((last - after) // 2):
        low, high = after + 1 + step, last - step
        path[low], path[high] = path[high], path[low]
        places[path[low]], places[path[high]] = low, high
    return (last - after) // 32


@kernel(sample_arguments)
def three_opt(links: Incidence, tour: Tour, most_gain: int, tries: int, random: Ints, halt: Ints) -> int:
    """Improve a tour, leave the best path met in `tour.best`, and give the interruptions saved."""
    (starts, items, user_starts, users), (path, places, best, may_end) = links, tour
    size = len(places)
    gain = best_gain = done = 0
    while done < tries and best_gain < most_gain and not halt[0]:
        done += 1
        # The path is cut after three places, each beside a pattern that would suit the loose end of the last.
        side = done & 1
        first = second = third = draw_below(random, size + 1)
        for _ in range(2):
            loose = path[third + side]
            second, third = third, draw_below(random, size + 1)
            if loose >= 0 and done % 11:
                item = items[starts[loose] + draw_below(random, starts[loose + 1] - starts[loose])]
                mate = users[user_starts[item] + draw_below(random, user_starts[item + 1] - user_starts[item])]
                side = done >> 3 & 1
                third = min(places[mate] - 1 + side, size)
        low, high = min(first, min(second, third)), max(first, max(second, third))
        middle = first + second + third - low - high
        if low == middle or middle == high:
            continue
        before, after = path[low], path[high + 1]
        now = 0
        for cut in (low, middle, high):
            now += _common_items(starts, items, path[cut], path[cut + 1])
        # The bits of `way` say: turn the first part, turn the second, and then turn both as one.
        chosen, most, start = 0, -1, done % 7
        for turn in range(7):
            way = (start + turn) % 7 + 1
            a, b = (path[middle], path[low + 1]) if way & 1 else (path[low + 1], path[middle])
            c, d = (path[high], path[middle + 1]) if way & 2 else (path[middle + 1], path[high])
            if (way & 1 and a == b) or (way & 2 and c == d):
                continue
            head, tail = (d, a) if way & 4 else (a, d)
            if high == size and not may_end[tail]:
                continue
            joined = _common_items(starts, items, before, head) + _common_items(starts, items, b, c)
            joined += _common_items(starts, items, tail, after)
            if joined > most:
                chosen, most = way, joined
        heat = _HOT + (_COLD - _HOT) * done / tries
        if not chosen:
            continue
        if most < now and draw_below(random, tries) + 1 > tries * math.exp((most - now) / heat):
            continue
        if most < now and gain == best_gain:
            for at in range(len(path)):
                best[at] = path[at]
        for bit, begin, end in ((1, low, middle), (2, middle, high), (4, low, high)):
            if chosen & bit:
                done += _reverse(path, places, begin, end)
        gain += most - now
        best_gain = max(best_gain, gain)
    if gain == best_gain:
        for at in range(len(path)):
            best[at] = path[at]
    return best_gain
