"""Judging a partial plan by how many ways of few runs there are to complete it.

Let each pattern be cut, or not, independently of the others: c times with odds z·exp(c·t), where t adds up a
multiplier for each of its pieces and one for its loss. z is small, so that few runs weigh most. The multipliers are
moved until the demand is met on average. The logarithm of the weighted number of ways that meet it exactly is then
close to the free energy, less a Gaussian term for each item. This is the maximum-entropy estimate of Barvinok &
Hartigan (2010), with a price on every run.
"""

import math
from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.listing import Pool
from mocut.moves.few_patterns.part import Part
from mocut.runtime.compiled import Floats, Ints, inner

_RUN_ODDS = 0.05
_MOST_TERMS = 16  # longer runs are summed in strides
_DAMPING, _LARGEST_STEP = 0.25, 0.3


class Partials(NamedTuple):
    """Partial plans by number: what each has left of `demand`, `supply`, `funds`, and `slack` to lose.

    The first `listed` of its `patterns` can still be cut, up to `longest` times. `ways` and `cover` say for each item
    how many of them hold it, and how many pieces they could cut in all. `pulls` and `thrift` are the multipliers.
    """

    demand: Ints
    supply: Ints
    funds: Ints
    slack: Floats
    listed: Ints
    patterns: Ints
    longest: Ints
    ways: Ints
    cover: Ints
    pulls: Floats
    thrift: Floats
    means: Floats
    variances: Floats


def empty_partials(part: Part, pool: Pool, number: int) -> Partials:
    """Room for so many partial plans. `means` and `variances` are a workspace, by item."""
    items = len(part.sizes)
    demand, ways, cover = np.zeros((3, number, items), np.int64)
    patterns, longest = np.empty((2, number, pool.size[0]), np.int64)
    (funds, listed), (slack, thrift) = np.zeros((2, number), np.int64), np.zeros((2, number))
    supply, pulls = np.zeros((number, len(part.supply)), np.int64), np.zeros((number, items))
    means, variances = np.zeros((2, items))
    return Partials(
        demand, supply, funds, slack, listed, patterns, longest, ways, cover, pulls, thrift, means, variances
    )


@inner
def narrowed(part: Part, pool: Pool, plans: Partials, parent: int, child: int, cut: int) -> bool:
    """List the parent's patterns that the child can still cut, but for the one just `cut`. False at a dead end."""
    demand, ways, cover, listed = plans.demand[child], plans.ways[child], plans.cover[child], 0
    for item in range(len(demand)):
        ways[item] = cover[item] = 0
    for entry in range(plans.listed[parent]):
        pattern = plans.patterns[parent, entry]
        stock = pool.stock[pattern]
        count = min(plans.longest[parent, entry], plans.supply[child, stock]) * (pattern != cut)
        for place in range(pool.distinct[pattern]):
            if count * pool.pieces[pattern, place] > demand[pool.items[pattern, place]]:
                count = demand[pool.items[pattern, place]] // pool.pieces[pattern, place]
        if count * pool.losses[pattern] > plans.slack[child]:
            count = int(plans.slack[child] / pool.losses[pattern])
        if count * part.prices[stock] > plans.funds[child]:
            count = plans.funds[child] // part.prices[stock]
        if count:
            plans.patterns[child, listed], plans.longest[child, listed] = pattern, count
            listed += 1
            for place in range(pool.distinct[pattern]):
                ways[pool.items[pattern, place]] += 1
                cover[pool.items[pattern, place]] += count * pool.pieces[pattern, place]
    plans.listed[child] = listed
    for item in range(len(demand)):  # noqa: SIM110
        if cover[item] < demand[item]:
            return False
    return True


@inner
def log_completions(pool: Pool, plans: Partials, plan: int) -> float:
    """The estimate at a plan's multipliers, which then take one damped Newton step."""
    pulls, means, variances, slack = plans.pulls[plan], plans.means, plans.variances, plans.slack[plan]
    for item in range(len(pulls)):
        means[item] = variances[item] = 0.0
    estimate, product, lost, lost_variance = plans.thrift[plan] * slack, 1.0, 0.0, 1e-12
    for entry in range(plans.listed[plan]):
        pattern, longest = plans.patterns[plan, entry], plans.longest[plan, entry]
        loss = pool.losses[pattern]
        pull = -plans.thrift[plan] * loss
        for place in range(pool.distinct[pattern]):
            pull += pool.pieces[pattern, place] * pulls[pool.items[pattern, place]]
        stride = 1 if longest <= _MOST_TERMS else longest // _MOST_TERMS + 1
        factor, odds, total, mean, square = math.exp(min(3.0, stride * pull)), _RUN_ODDS * stride, 1.0, 0.0, 0.0
        count = stride
        while count <= longest:
            odds *= factor
            total, mean, square = total + odds, mean + odds * count, square + odds * count * count
            count += stride
        product *= total
        if product > 1e200:
            estimate, product = estimate + math.log(product), 1.0
        mean /= total
        variance = max(0.0, square / total - mean * mean)
        lost, lost_variance = lost + mean * loss, lost_variance + variance * loss * loss
        for place in range(pool.distinct[pattern]):
            item, pieces = pool.items[pattern, place], pool.pieces[pattern, place]
            means[item] += pieces * mean
            variances[item] += pieces * pieces * variance
    for item in range(len(pulls)):
        demand = plans.demand[plan, item]
        if demand:
            short, variance = demand - means[item], variances[item] + 0.3
            estimate -= demand * pulls[item] + math.log(1 + 2 * math.pi * variances[item]) / 2 + short**2 / variance / 2
            largest = _LARGEST_STEP / max(1.0, demand / (4 * _MOST_TERMS))
            pulls[item] += max(-largest, min(largest, _DAMPING * short / variance))
    if slack > 1e-4:
        spread = math.sqrt(lost_variance)
        step = max(-1.0, min(1.0, (lost - slack) / spread)) / max(spread, slack / 10)
        plans.thrift[plan] = max(0.0, plans.thrift[plan] + 2 * _DAMPING * step)
    return estimate + math.log(product)
