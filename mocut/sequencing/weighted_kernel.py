"""An order that weighs several figures against each other, by annealing. Runs may share a pattern here."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Run
from mocut.model.form import UNLIMITED, Form
from mocut.runtime.compiled import Ints, Records, inner, ints, kernel, record_type
from mocut.runtime.draws import draw_below
from mocut.sequencing.open_items import most_open

# A run's cuts lie from `begin` to before `end`.
_RUN = record_type("count pattern may_end begin end")
_CUT = record_type("item pieces")
# An item's preferred bars, and the places of its first and last run. The rest is scratch for the order being tried.
_ITEM = record_type("first_bar last_bar first_place last_place opens closes seen")
# A place in an order: its run, the bars cut and the items open before it, its weighted figures, and its excess.
_PLACE = record_type("run bars open", floats="weight excess")

_HOT, _COLD = 0.5, 0.08
_OVER_LIMIT = 1.5
_REACH = 40


class Weighting(NamedTuple):
    """A limit on each peak, and a weight for each sum."""

    open_items: float = math.inf
    open_stacks: float = math.inf
    interruptions: float = 0.0
    setups: float = 0.0
    misplaced: float = 0.0


class Sequences(NamedTuple):
    """The runs, the current order of them, the one being tried, and the best yet."""

    runs: Records
    cuts: Records
    items: Records
    now: Records
    tried: Records
    best: Ints


def as_sequences(form: Form, runs: Sequence[Run], may_end: Sequence[bool]) -> Sequences:
    """All three orders start as that of `runs`."""
    patterns: dict[object, int] = {}
    rows, cuts = [], list[tuple[int, int]]()
    for run, last in zip(runs, may_end, strict=True):
        rows.append(
            (run.count, patterns.setdefault(run[1:], len(patterns)), last, len(cuts), len(cuts) + len(run.cuts))
        )
        cuts += run.cuts
    items, now = np.zeros(len(form.sizes), _ITEM), np.zeros(len(runs) + 1, _PLACE)
    items["first_bar"], items["last_bar"] = ints(
        [form.places.get(item, (1, UNLIMITED)) for item in range(len(items))]
    ).T
    now["run"][:-1] = best = np.arange(len(runs))
    return Sequences(np.array(rows, _RUN), np.array(cuts, _CUT), items, now, now.copy(), best)


def sample_arguments() -> tuple[object, ...]:
    one = ints([0])
    runs, cuts, items, places = (np.zeros(1, each) for each in (_RUN, _CUT, _ITEM, _PLACE))
    return Sequences(runs, cuts, items, places, places, one), Weighting(), 1, one, one


@inner
def _measure(sequences: Sequences, weighting: Weighting, low: int, high: int, stamp: int) -> None:
    """Weigh the tried order from place `low` to `high` inclusive, when only the runs before `high` moved.

    `stamp` rises by more than the number of runs with each call.
    """
    runs, cuts, items, _, order, _ = sequences
    end = min(high + 1, len(runs))
    for place in range(low, end):
        for at in range(runs[order[place].run].begin, runs[order[place].run].end):
            item = items[cuts[at].item]
            if item.seen < stamp:
                item.opens = place if item.first_place >= low else -1
            item.closes = place if item.last_place < end else -1
            item.seen = stamp
    pattern = -1
    if low:
        run = runs[order[low - 1].run]
        pattern = run.pattern
        for at in range(run.begin, run.end):
            items[cuts[at].item].seen = stamp + low
    for place in range(low, end):
        here, run = order[place], runs[order[place].run]
        in_work, finished, resumed, misplaced = here.open, 0, 0, 0
        for at in range(run.begin, run.end):
            item = items[cuts[at].item]
            in_work += item.opens == place
            finished += item.closes == place
            resumed += (item.opens != place) & (item.seen != stamp + place)
            item.seen = stamp + place + 1
            inside = min(item.last_bar, here.bars + run.count) - max(item.first_bar - 1, here.bars)
            misplaced += cuts[at].pieces * (run.count - max(0, inside))
        here.weight = weighting.interruptions * resumed + weighting.misplaced * misplaced
        here.weight += weighting.setups * (pattern != run.pattern)
        here.excess = max(0.0, most_open(in_work, finished, run.count > 1) - weighting.open_items)
        here.excess += max(0.0, in_work - weighting.open_stacks)
        order[place + 1].bars, order[place + 1].open, pattern = here.bars + run.count, in_work - finished, run.pattern


@kernel(sample_arguments)
def anneal_order(sequences: Sequences, weighting: Weighting, most_work: int, random: Ints, halt: Ints) -> None:
    """Leave in `best` the order that is least over the limits, and then of the least weighted figures."""
    runs, cuts, items, now, tried, best = sequences
    size = middle = high = len(runs)
    low = turns = work = stamp = 0 * size  # not a literal, for which the helper would be compiled again
    weight = excess = 0.0
    best_weight = best_excess = math.inf
    while work < most_work and not halt[0]:
        # The runs from `middle` to `high` go before those from `low`. The bits of `turns` turn either part round.
        moved = high - middle
        tried[low], tried[high] = now[low], now[high]
        for step in range(high - low):
            if step < moved:
                source = high - 1 - step if turns & 1 else middle + step
            else:
                source = high - 1 - step if turns & 2 else low + step - moved
            tried[low + step].run = now[source].run
        if low:
            tried[low - 1].run = now[low - 1].run
        stamp += size + 2
        _measure(sequences, weighting, low, high, stamp)
        end, heavier, further_over = min(high + 1, size), 0.0, 0.0
        for place in range(low, end):
            heavier += tried[place].weight - now[place].weight
            further_over += tried[place].excess - now[place].excess
        loss = (heavier + _OVER_LIMIT * further_over) / (_HOT + (_COLD - _HOT) * work / most_work)
        wanted = loss <= 0 or draw_below(random, size << 10) + 1 < (size << 10) * math.exp(-loss)
        if work == 0 or (wanted and (high < size or runs[tried[size - 1].run].may_end)):
            weight, excess = weight + heavier, excess + further_over
            for place in range(low, end):
                now[place] = tried[place]
                for at in range(runs[now[place].run].begin, runs[now[place].run].end):
                    item = items[cuts[at].item]
                    if item.opens == place:
                        item.first_place = place
                    if item.closes == place:
                        item.last_place = place
            if excess < best_excess or (excess == best_excess and weight < best_weight - 1e-9):
                best_weight, best_excess = weight, excess
                for place in range(size):
                    best[place] = now[place].run
        work += high - low + 4

        reach = size if draw_below(random, size) < _REACH else _REACH
        span = 2 + draw_below(random, draw_below(random, reach) + 1 if work & 1 else reach) % (size - 1)
        low = min(max(0, draw_below(random, size + 2) - span // 2 - 1), size - span)
        coins = draw_below(random, size << 6)
        short = 1 + draw_below(random, draw_below(random, span - 1) + 1) * (coins >> 2 & 1)
        high = low + span
        middle = low + short if coins >> 3 & 1 else high - short
        turns = coins & (3 if coins >> 4 & 3 == 0 else 2 if 2 * (middle - low) < span else 1)
