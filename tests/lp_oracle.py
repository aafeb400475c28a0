"""Oracles for the LP package. They list every pattern, then try them all or hand the whole model to SciPy."""

import math
import operator
import random
from functools import cache

import numpy as np
from scipy.optimize import LinearConstraint, milp

from mocut import Item, Job, Stock
from mocut.lp import Relaxation
from mocut.model.form import UNLIMITED
from mocut.runtime.budget import Budget


def relaxed(job, material="cost"):
    return Relaxation(job, material, Budget())


def material_of(plan, material="cost"):
    prices = plan.job.form.prices(material)
    return sum(run.count * prices[run.stock] for run in plan.runs)


def every_pattern(sizes, limits, capacity, max_pieces):
    partial = [((), capacity)]
    for size, limit in zip(sizes, limits, strict=True):
        partial = [
            ((*pieces, n), room - n * size) for pieces, room in partial for n in range(min(limit, room // size) + 1)
        ]
    return [pieces for pieces, _ in partial if 0 < sum(pieces) <= max_pieces]


def optimum(job, material="cost", *, whole, demand=None):
    """The least material over all patterns, in the form's units, or None if the stock cannot do."""
    form = job.form
    demand = form.demand if demand is None else demand
    columns = [
        (stock, pieces)
        for stock, capacity in enumerate(form.capacities)
        for pieces in every_pattern(form.sizes, demand, capacity, form.rules.max_pieces)
    ]
    if not columns:
        return None
    stock_of = np.array([stock for stock, _ in columns])
    constraints = [
        LinearConstraint(np.array([pieces for _, pieces in columns]).T, lb=demand),
        LinearConstraint(stock_of == np.arange(len(form.supply))[:, None], ub=np.minimum(form.supply, sum(demand))),
    ]
    prices = np.array(form.prices(material))[stock_of]
    scale = max(1, prices.max() / 1000)
    found = milp(prices / scale, constraints=constraints, integrality=int(whole), options={"mip_rel_gap": 0})
    if not found.success:
        return None
    return int(np.rint(found.x).astype(int) @ prices) if whole else found.fun * scale


def endings(job, material="cost"):
    """For each possible last bar of a tiny job: the least material of a plan that ends so, and its offcut."""
    form = job.form
    bars = [
        (stock, pieces, form.prices(material)[stock])
        for stock, capacity in enumerate(form.capacities)
        for pieces in every_pattern(form.sizes, form.max_demand, capacity, form.rules.max_pieces)
    ]

    def with_bar(bar, left, supply):
        stock, pieces, price = bar
        if not supply[stock]:
            return math.inf
        store = tuple(count - (each == stock and count < UNLIMITED) for each, count in enumerate(supply))
        return price + least(tuple(max(0, count - cut) for count, cut in zip(left, pieces, strict=True)), store)

    @cache
    def least(left, supply):
        useful = (bar for bar in bars if all(map(operator.le, bar[1], left)))
        return min((with_bar(bar, left, supply) for bar in useful), default=math.inf) if any(left) else 0

    found = {(with_bar(bar, form.demand, form.supply), form.offcut(bar[0], np.dot(bar[1], form.sizes))) for bar in bars}
    return {ending for ending in found if ending[0] < math.inf}


def shop_job(seed):
    """A few items on up to four stock lengths, with prices, stores and knives at random. It may have no plan."""
    rng = random.Random(seed)
    priced = rng.random() < 0.6
    stock = [
        Stock(
            length,
            rng.choice([None, None, 0, 1, 3, 8]),
            rng.choice([0, *range(length - 9, length + 9)]) if priced else None,
        )
        for length in rng.sample(range(40, 100), rng.randint(1, 4))
    ]
    items = [Item(rng.randint(12, 45), rng.randint(1, 9), rng.choice("ab")) for _ in range(rng.randint(2, 6))]
    return Job(stock, items, kerf=rng.choice([0, 1, 0.001]), max_pieces=rng.choice([None, None, 2, 3]))


def triplets(bars, seed):
    """Pieces that fill `bars` bars of 1,000 exactly, three to a bar."""
    rng = random.Random(seed)
    lengths = []
    for _ in range(bars):
        first = rng.randint(380, 490)
        second = rng.randint(250, (1000 - first) // 2)
        lengths += [first, second, 1000 - first - second]
    return Job(1000, [(length, 1) for length in lengths])
