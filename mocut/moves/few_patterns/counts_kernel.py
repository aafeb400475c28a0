"""Annealing over the counts and the stock of a fixed number of runs. A tabu search for their pieces judges each."""

import math
from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.covering import Covering, empty_covering
from mocut.moves.few_patterns.layout import (
    Coins,
    RunLayout,
    copy_layout,
    could_cover,
    could_fit,
    empty_coins,
    item_records,
    new_layout,
    records,
)
from mocut.moves.few_patterns.part import Part, sample_part
from mocut.moves.few_patterns.tabu import covered, least_fault
from mocut.runtime.compiled import Ints, Records, inner, ints, kernel
from mocut.runtime.draws import draw_below, draw_share

_TEMPERATURE = 0.01
_FURTHER_CHANGE, _OTHER_STOCK, _UNSPENT = 0.4, 0.25, 0.1  # chances
_TRIES_NEAR_START = 100


class Prices(NamedTuple):
    """Runs are wanted that cost at most `most`. Prices go in `step`s, and none is below `floor`."""

    most: int
    floor: int
    step: int


class Annealing(NamedTuple):
    """The search starts from `current`, and leaves the cheapest valid layout in `found`."""

    items: Records
    stock: Records
    current: RunLayout
    trial: RunLayout
    best: RunLayout
    found: RunLayout
    coins: Coins
    covering: Covering
    random: Ints


def new_annealing(part: Part, start: RunLayout, random: Ints) -> Annealing:
    """The workspace for a search from this layout."""
    stock = records(len(part.stock), "capacity price supply left", "charge")
    stock["capacity"], stock["price"], stock["supply"] = part.capacities, part.prices, part.supply
    stock["charge"] = part.charges
    trial, best, found = (new_layout(part, start.runs["stock"]) for _ in range(3))
    coins = empty_coins(part, len(start.runs))
    covering = empty_covering(part, coins.surplus)
    return Annealing(item_records(part), stock, start, trial, best, found, coins, covering, random)


@inner
def _changed(runs: Records, stock: Records, most: int, longest: int, random: Ints) -> bool:
    """Move bars between runs, and at times change a run's stock. False if that breaks the price or the supply."""
    while True:
        giver, taker = runs[draw_below(random, len(runs))], runs[draw_below(random, len(runs))]
        if len(stock) > 1 and draw_share(random) < _OTHER_STOCK:
            giver.stock = draw_below(random, len(stock))
            entry = stock[giver.stock]
            giver.capacity, giver.price, giver.charge = entry.capacity, entry.price, entry.charge
        else:
            bars = min(giver.bars - 1, int(math.exp(draw_share(random) * draw_share(random) * math.log(giver.bars))))
            giver.bars -= bars
            taker.bars += bars * (draw_share(random) > _UNSPENT)
        if draw_share(random) > _FURTHER_CHANGE:
            break
    for entry in stock:
        entry.left = entry.supply
    for run in runs:
        most -= run.bars * run.price
        stock[run.stock].left -= run.bars
    first, spend = draw_below(random, len(runs)), draw_share(random) > _UNSPENT
    for offset in range(len(runs)):
        run = runs[(first + offset) % len(runs)]
        more = most // run.price if run.price and (most < 0 or spend) else 0
        more = max(1 - run.bars, min(more, longest - run.bars, stock[run.stock].left))
        run.bars += more
        stock[run.stock].left -= more
        most -= more * run.price
    for entry in stock:
        most = min(most, entry.left)
    return most >= 0


@inner
def _drop_idle_bars(items: Records, layout: RunLayout) -> int:
    """Drop the bars that cut nothing but surplus. Returns the price of the rest."""
    runs, price = layout.runs, 0
    for place in range(len(runs)):
        idle = runs[place].bars - 1
        for item in range(len(items)):
            surplus = -items[item].least
            for other in range(len(runs)):
                surplus += runs[other].bars * layout.pieces[item, other]
            if layout.pieces[item, place]:
                idle = min(idle, surplus // layout.pieces[item, place])
        runs[place].bars -= idle
        price += runs[place].bars * runs[place].price
    return price


def _sample() -> tuple[object, ...]:
    part = sample_part()
    return new_annealing(part, new_layout(part, ints([0])), ints([0])), Prices(0, 0, 0), 0, ints([0])


@kernel(_sample)
def anneal_counts(search: Annealing, prices: Prices, ticks: int, halt: Ints) -> bool:
    """Look for ever cheaper valid layouts, until `search.covering.totals` has so many ticks. True if there is one."""
    items, stock, current, trial, best, found, coins, work, random = search
    most, totals, energy, misses, any_found = prices.most, work.totals[0], np.inf, 0, False
    while totals.ticks < ticks and most >= prices.floor and not halt[0]:
        totals.ticks += 40 + coins.surplus.size // 4 + trial.pieces.size // 2
        copy_layout(current, best)
        if not _changed(best.runs, stock, most, len(coins.cheapest) - 1, random):
            continue
        copy_layout(best, trial)
        acceptable, fault = energy - _TEMPERATURE * math.log(1 - draw_share(random)), np.inf
        if could_cover(items, trial.runs, coins.surplus):
            totals.ticks += coins.surplus.size
            if could_fit(items, trial.runs, coins.cheapest, coins.last_coin) and covered(items, trial, work):
                fault = least_fault(items, trial, best, work, acceptable, random)
        misses += fault == np.inf
        if fault <= acceptable and (fault < np.inf or misses > _TRIES_NEAR_START):
            energy = fault
            copy_layout(best, current)
        if not energy:
            most, energy, misses, any_found = _drop_idle_bars(items, current) - prices.step, np.inf, 0, True
            copy_layout(current, found)
    return any_found
