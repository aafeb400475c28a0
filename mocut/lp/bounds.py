"""Lower bounds from item values.

They hold for any values of 0 or more, and in a banded problem for any at all, so they never rest on an LP solver.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mocut.model.form import UNLIMITED
from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats

# Sums of up to 10,000 positive terms are off by less than this, relative to their size.
ROUNDING = 1e-11
_MOST_BITS = 5 * 10**7


class Certificate(NamedTuple):
    """Item values and what they prove: no pattern of a stock is worth more than its entry in `ceilings`.

    So the bars bought must be worth as much as the demand, and no plan weighs less than `value`.
    """

    value: float
    duals: Floats
    surcharges: Floats
    ceilings: Floats


def certify(problem: Problem, values: Floats, ceilings: Floats) -> Certificate:
    """Farley's bound for several stock lengths: buy the demand's worth at the best rates. Infinite if it runs out.

    The values are scaled to the rate of the last bar bought, which makes them feasible duals.
    """
    needed = problem.worth(values, ROUNDING)
    # Under max_scrap a pattern can be worth next to nothing, and only the number of pieces then limits the bars.
    supply = np.minimum(problem.supply, problem.most.sum()) if problem.banded else problem.supply
    useful = np.flatnonzero((ceilings > 0) & (problem.supply > 0))
    rates = problem.weights[useful] / ceilings[useful]
    weight = rate = 0.0
    for place in np.argsort(rates, kind="stable").tolist():
        if needed <= 0:
            break
        stock, rate = useful[place], rates[place]
        bought = min(needed, ceilings[stock] * supply[stock])
        weight += bought * rate
        needed -= bought
    surcharges = np.where(problem.supply < UNLIMITED, np.maximum(rate * ceilings - problem.weights, 0), 0)
    return Certificate(math.inf if needed > 0 else float(weight), rate * values, surcharges, rate * ceilings)


def length_certificate(problem: Problem) -> Certificate:
    """The bound that lengths alone give, or the number of pieces if that is more."""
    by_length = certify(problem, problem.sizes.astype(np.float64), problem.capacities.astype(np.float64))
    if problem.rules.max_pieces == UNLIMITED:
        return by_length
    knives = np.full(len(problem.supply), float(problem.rules.max_pieces))
    by_pieces = certify(problem, np.ones(len(problem.sizes)), knives)
    return max(by_length, by_pieces, key=lambda certificate: certificate.value)


def losses(problem: Problem, certificate: Certificate, columns: Iterable[Column]) -> Floats:
    """How much more one bar of each column weighs than its pieces are worth: its reduced weight."""
    values, prices = certificate.duals.tolist(), (problem.weights + certificate.surcharges).tolist()
    return np.array([prices[stock] - sum(values[item] * n for item, n in cuts) for stock, cuts in columns])


def rounded_up(problem: Problem, weight: float) -> int:
    """The least multiple of the prices' common step that weighs at least this much. UNLIMITED for no plan at all."""
    step = problem.price_step
    return UNLIMITED if weight == math.inf else step * math.ceil(weight * problem.unit / step)


def least_purchase(problem: Problem, certificate: Certificate, nodes: int = 20_000) -> int:
    """The price of the cheapest whole bars that are worth the demand, or a bound on it if that takes too long."""
    floor = rounded_up(problem, certificate.value)
    worth, prices, supply = certificate.ceilings.tolist(), problem.prices.tolist(), problem.supply.tolist()
    stock = [each for each in range(len(prices)) if worth[each] > 0 and supply[each]]
    if len(stock) < 2 or floor == UNLIMITED:
        return floor
    stock.sort(key=lambda each: prices[each] / worth[each])
    rates = [prices[each] / worth[each] for each in stock]
    store = np.cumsum([worth[each] * supply[each] for each in reversed(stock)])[::-1] * (1 + ROUNDING)
    best = UNLIMITED
    needed = problem.worth(certificate.duals, ROUNDING)
    # Each entry is a place in `stock`, the most bars of it still to try, and the worth needed and price paid before.
    stack = [(0, supply[stock[0]], needed, 0)]
    for _ in range(nodes):
        if not stack or best <= floor:
            return max(best, floor)
        place, bars, needed, paid = stack.pop()
        each = stock[place]
        bars = min(bars, math.ceil(needed / worth[each]))
        left, price = needed - bars * worth[each], paid + bars * prices[each]
        if left <= 0:
            best = min(best, price)
        elif (
            place + 1 == len(stock)
            or left > store[place + 1]
            or price + left * rates[place + 1] * (1 - ROUNDING) > best - problem.price_step
        ):
            continue
        if bars:
            stack.append((place, bars - 1, needed, paid))
        if left > 0:
            stack.append((place + 1, supply[stock[place + 1]], left, price))
    return floor


def reachable(problem: Problem, floor: int) -> int:
    """The least sum of prices in store that is at least `floor`, or `floor` itself if that takes too many bits."""
    step = problem.price_step
    target, top = -(-floor // step), (floor + problem.unit) // step
    if top * len(problem.prices) > _MOST_BITS:
        return floor
    sums, mask = 1, (2 << top) - 1
    for price, supply in zip((problem.prices // step).tolist(), problem.supply.tolist(), strict=True):
        left, chunk = min(supply, top // price) if price else 0, 1
        while left:
            chunk = min(chunk, left)
            sums |= (sums << chunk * price) & mask
            left, chunk = left - chunk, 2 * chunk
    above = sums >> target
    return step * (target + (above & -above).bit_length() - 1) if above else UNLIMITED
