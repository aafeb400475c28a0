"""The cheapest whole bars that could hold a given worth of pieces. With several stock lengths this beats any rate."""

import math
from typing import NamedTuple

import numpy as np

from mocut.exact.demand_kernel import NEVER
from mocut.model.form import Form
from mocut.patterns.enumeration import Patterns, scarce_stock
from mocut.runtime.compiled import Floats, Ints, ints

_MOST_STORES = 32
_MOST_SUMS = 400_000

Staircase = tuple[Floats, Ints]  # rising worth, and the least price of each


class Purchases(NamedTuple):
    """One staircase per state of the store and per column of values, end to end between `edges`.

    The store's state is a number that starts at 0, and to which a bar of each stock adds its entry of `draws`.
    """

    values: Floats
    draws: Ints
    edges: Ints
    worth: Floats
    prices: Ints


def purchases(form: Form, patterns: Patterns, prices: Ints, values: Floats) -> Purchases:
    """The staircases for each column of `values`, or for none if there is one stock length or they are too long."""
    draws = np.zeros(len(prices), np.int64)
    stores = 1
    for stock in scarce_stock(form):
        if stores * (form.supply[stock] + 1) <= _MOST_STORES:
            draws[stock], stores = stores, stores * (form.supply[stock] + 1)
    columns = [_staircases(form, patterns, prices, draws, column) for column in values.T] if len(prices) > 1 else []
    if not columns or not all(columns):
        return Purchases(values[:, :0], 0 * draws, ints([0]), np.zeros(0), ints([]))
    stairs = [staircase for store in zip(*columns, strict=True) for staircase in store]
    return Purchases(
        values,
        draws,
        np.cumsum([0, *(len(worth) + 1 for worth, _ in stairs)]),
        np.concatenate([np.append(worth, math.inf) for worth, _ in stairs]),
        np.concatenate([np.append(price, NEVER) for _, price in stairs]),
    )


def _staircases(form: Form, patterns: Patterns, prices: Ints, draws: Ints, values: Floats) -> list[Staircase]:
    needed, holds = float(values @ form.demand), np.zeros(len(prices))
    np.maximum.at(holds, patterns.stocks, patterns.pieces @ values)
    stairs: list[Staircase] = [(np.zeros(1), ints([0]))]
    # The stock that the store's state leaves out comes first, and is taken to be all there still.
    for stock in np.argsort(draws, kind="stable").tolist():
        useful = min(math.ceil(needed / holds[stock]), sum(form.demand)) if holds[stock] else 0
        supply = form.supply[stock]
        counts = [min(useful, left) for left in (range(supply, -1, -1) if draws[stock] else [supply])]
        if sum(count + 1 for count in counts) * sum(len(worth) for worth, _ in stairs) > _MOST_SUMS:
            return []
        stairs = [_with_bars(each, count, holds[stock], prices[stock], needed) for count in counts for each in stairs]
    return stairs


def _with_bars(staircase: Staircase, most: int, holds: float, price: int, needed: float) -> Staircase:
    bars = np.arange(most + 1)[:, None]
    worth = np.minimum(staircase[0] + bars * holds, needed).ravel()
    prices = (staircase[1] + bars * price).ravel()
    order = np.argsort(prices, kind="stable")
    worth, prices = worth[order], prices[order]
    rises = np.diff(np.maximum.accumulate(worth), prepend=-1) > 0
    return worth[rises], prices[rises]
