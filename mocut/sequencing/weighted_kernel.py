"""An order that weighs several figures against each other, by annealing. Runs may share a pattern here."""

import math

from mocut.runtime.compiled import Floats, Ints, inner, kernel
from mocut.runtime.draws import draw_below
from mocut.sequencing.open_items import most_open

# The columns of a run: its count, its pattern, whether it may be the last, and its range in `cuts`.
COUNT, PATTERN, MAY_END, BEGIN, END = range(5)
# The columns of a cut.
ITEM, PIECES = range(2)
# The columns of an item: its preferred bars, then the places of its first and last run, then scratch.
FIRST_BAR, LAST_BAR, _FIRST_RUN, _LAST_RUN, _OPENS, _CLOSES, _SEEN = range(7)
ITEM_COLUMNS = 7
# The columns of a place in the order: its run, and the bars cut and the items open before it.
RUN, _BARS, _OPEN = range(3)
# The entries of `terms`.
MOST_OPEN, MOST_STACKS, INTERRUPTIONS, SETUPS, MISPLACED = range(5)

_HOT, _COLD = 0.5, 0.08
_OVER_LIMIT = 1.5
_REACH = 40


@inner
def _measure(
    runs: Ints, cuts: Ints, items: Ints, terms: Floats, order: Ints, costs: Floats, low: int, high: int, stamp: int
) -> None:
    """Fill `costs` from place `low` to `high` inclusive, when only the runs from `low` to before `high` moved.

    Its columns are the weighted figures, and the items over the limits. `stamp` rises by the runs each call.
    """
    end = min(high + 1, len(runs))
    for place in range(low, end):
        for at in range(runs[order[place, RUN], BEGIN], runs[order[place, RUN], END]):
            item = cuts[at, ITEM]
            if items[item, _SEEN] < stamp:
                items[item, _OPENS] = place if items[item, _FIRST_RUN] >= low else -1
            items[item, _CLOSES] = place if items[item, _LAST_RUN] < end else -1
            items[item, _SEEN] = stamp
    previous = order[low - 1, RUN] if low else -1
    if low:
        for at in range(runs[previous, BEGIN], runs[previous, END]):
            items[cuts[at, ITEM], _SEEN] = stamp + low
    for place in range(low, end):
        run, bars, in_work = order[place, RUN], order[place, _BARS], order[place, _OPEN]
        count, finished, resumed, misplaced = runs[run, COUNT], 0, 0, 0
        for at in range(runs[run, BEGIN], runs[run, END]):
            item = cuts[at, ITEM]
            in_work += items[item, _OPENS] == place
            finished += items[item, _CLOSES] == place
            resumed += (items[item, _OPENS] != place) & (items[item, _SEEN] != stamp + place)
            items[item, _SEEN] = stamp + place + 1
            inside = min(items[item, LAST_BAR], bars + count) - max(items[item, FIRST_BAR] - 1, bars)
            misplaced += cuts[at, PIECES] * (count - max(0, inside))
        setup = place == 0 or runs[previous, PATTERN] != runs[run, PATTERN]
        still_open = most_open(in_work, finished, count > 1)
        costs[place, 0] = terms[INTERRUPTIONS] * resumed + terms[SETUPS] * setup + terms[MISPLACED] * misplaced
        costs[place, 1] = max(0.0, still_open - terms[MOST_OPEN]) + max(0.0, in_work - terms[MOST_STACKS])
        order[place + 1, _BARS], order[place + 1, _OPEN], previous = bars + count, in_work - finished, run


@kernel("i8[:, ::1], i8[:, ::1], i8[:, ::1], f8[::1], i8[:, :, ::1], f8[:, :, ::1], i8[::1], i8, i8[::1], i8[::1]")
def anneal_order(
    runs: Ints,
    cuts: Ints,
    items: Ints,
    terms: Floats,
    orders: Ints,
    costs: Floats,
    best: Ints,
    most_work: int,
    seed: Ints,
    halt: Ints,
) -> None:
    """Leave in `best` the order least over the limits of `terms`, and then of the least weighted figures.

    `orders[0]` and `costs[0]` are the current order, at first that of `runs`, and `[1]` is the one being tried.
    The scratch columns and the costs start at 0.
    """
    size, now, tried = len(runs), orders[0], orders[1]
    low, middle, high, turns = 0 * size, size, size, 0
    work = stamp = 0 * size
    weight = over = 0.0
    best_weight = best_over = math.inf
    while work < most_work and not halt[0]:
        # The runs from `middle` to `high` go before those from `low`, and either part may be turned round.
        moved = high - middle
        for step in range(high - low):
            if step < moved:
                source = high - 1 - step if turns & 1 else middle + step
            else:
                source = high - 1 - step if turns & 2 else low + step - moved
            tried[low + step, RUN] = now[source, RUN]
        tried[high, RUN], tried[low, _BARS], tried[low, _OPEN] = now[high, RUN], now[low, _BARS], now[low, _OPEN]
        if low:
            tried[low - 1, RUN] = now[low - 1, RUN]
        stamp += size + 2
        _measure(runs, cuts, items, terms, tried, costs[1], low, high, stamp)
        end, heavier, further_over = min(high + 1, size), 0.0, 0.0
        for place in range(low, end):
            heavier += costs[1, place, 0] - costs[0, place, 0]
            further_over += costs[1, place, 1] - costs[0, place, 1]
        loss = (heavier + _OVER_LIMIT * further_over) / (_HOT + (_COLD - _HOT) * work / most_work)
        wanted = loss <= 0 or draw_below(seed, size << 10) + 1 < (size << 10) * math.exp(-loss)
        if work == 0 or (wanted and (high < size or runs[tried[size - 1, RUN], MAY_END])):
            weight, over = weight + heavier, over + further_over
            for place in range(low, end):
                run = now[place, RUN] = tried[place, RUN]
                now[place + 1, _BARS], now[place + 1, _OPEN] = tried[place + 1, _BARS], tried[place + 1, _OPEN]
                costs[0, place, 0], costs[0, place, 1] = costs[1, place, 0], costs[1, place, 1]
                for at in range(runs[run, BEGIN], runs[run, END]):
                    item = cuts[at, ITEM]
                    if items[item, _OPENS] == place:
                        items[item, _FIRST_RUN] = place
                    if items[item, _CLOSES] == place:
                        items[item, _LAST_RUN] = place
            if over < best_over or (over == best_over and weight < best_weight - 1e-9):
                best_weight, best_over = weight, over
                for place in range(size):
                    best[place] = now[place, RUN]
        work += high - low + 4

        reach = size if draw_below(seed, size) < _REACH else _REACH
        span = 2 + draw_below(seed, draw_below(seed, reach) + 1 if work & 1 else reach) % (size - 1)
        low = min(max(0, draw_below(seed, size + 2) - span // 2 - 1), size - span)
        short = 1 + draw_below(seed, draw_below(seed, span - 1) + 1) * (seed[0] >> 28 & 1)
        high, turns = low + span, seed[0] >> 30 & 3
        middle = low + short if seed[0] >> 29 & 1 else high - short
        turns &= 3 if seed[0] >> 26 & 3 == 0 else 2 if 2 * (middle - low) < span else 1
