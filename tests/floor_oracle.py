"""Oracles for the floors, which share no code with them, and seeded jobs with every feature on."""

import itertools
import math
import operator
import random
from functools import cache, lru_cache

from scipy.optimize import linprog

from brute_force import every_bar
from mocut import Item, Job, Stock


def featured_job(seed):
    """Several stocks, prices, limited stock, kerf, fine lengths, ranges and machine rules, each at random."""
    rng = random.Random(seed)
    maybe = lambda *values, odds=0.25: rng.choice(values) if rng.random() < odds else None  # noqa: E731
    fine, count = rng.random() < 0.2, rng.randint(2, 5)
    items = []
    for length in rng.sample(range(2, 14), count):
        quantity = rng.randint(1, (0, 0, 9, 5, 3, 2)[count])
        spare = maybe(1, odds=0.1)
        items.append(
            Item(f"{length}.{rng.randrange(10**6) * fine:06}", quantity, max_quantity=spare and quantity + spare)
        )
    stock = [(rng.randint(16, 26), maybe(3, 4, 5))]
    stock += [(rng.randint(6, 28), maybe(1, 2, odds=0.6)) for _ in range(maybe(1, 2, odds=0.4) or 0)]
    priced = rng.random() < 0.4
    return Job(
        [Stock(length, bars, rng.randint(0 if bars else 1, 9) if priced else None) for length, bars in stock],
        items,
        kerf=maybe(0.5, 1),
        end_trim=maybe(1),
        min_offcut=maybe(5, 8),
        max_pieces=maybe(2, 3),
        max_distinct=maybe(2, odds=0.1),
        max_scrap=maybe(3, 5, odds=0.1),
    )


@lru_cache(maxsize=1)
def _moves(job):
    """What each bar that can be cut from some pieces leaves of them, with its stock."""
    bars = every_bar(job)

    @cache
    def moves(left):
        rests = ((stock, tuple(map(operator.sub, left, pieces))) for stock, pieces in bars)
        return [(stock, after) for stock, after in rests if min(after) >= 0]

    return moves


def least_within(job, figure, limit, price):
    """The least total `price(stock)` of any plan within the limit, by dynamic programming. Infinite if none."""
    moves, prices = _moves(job), [float(price(entry)) for entry in job.stock]
    ranges = [range(item.quantity, (item.max_quantity or item.quantity) + 1) for item in job.items]

    @cache
    def least(total, left, store):
        best = math.inf if any(left) else 0
        for stock, after in moves(left):
            started, unfinished = map(operator.lt, after, total), after if figure == "open_items" else left
            if store[stock] and sum(map(bool, itertools.compress(unfinished, started))) <= limit:
                fewer = (*store[:stock], store[stock] - 1, *store[stock + 1 :])
                best = min(best, prices[stock] + least(total, after, fewer))
        return best

    store = tuple(math.inf if entry.quantity is None else entry.quantity for entry in job.stock)
    return min(least(total, total, store) for total in itertools.product(*ranges))


def marked_lp(job, limit):
    """The relaxation as it is defined, in bars: every pattern with every choice of start and finish marks."""
    demand, columns = [item.quantity for item in job.items], []
    for _, pieces in every_bar(job):
        choices = [
            [(0, 0)] if not n else [(1, 1)] if n == whole else [(0, 0), (1, 0), (0, 1)]
            for n, whole in zip(pieces, demand, strict=True)
        ]
        for marks in itertools.product(*choices):
            starts, finishes = zip(*marks, strict=True)
            if sum(map(bool, pieces)) - min(sum(starts), sum(finishes)) <= limit:
                columns.append([-n for n in pieces] + [*starts, *finishes])
    limits = [-quantity for quantity in demand] + [1] * (2 * len(demand))
    return linprog([1] * len(columns), A_ub=list(zip(*columns, strict=True)), b_ub=limits).fun


def floor_faults(job, bound):
    """Each way in which a bound is above what some plan reaches. Also gives how many limits it meets, of how many."""
    faults, tight, checked = [], 0, 0
    prices = {"bars": lambda _: 1, "cost": lambda entry: entry.length if entry.cost is None else entry.cost}
    for figure, steps in (("open_items", bound.by_open), ("open_stacks", bound.by_stacks)):
        for step in steps:
            least = {name: least_within(job, figure, step.limit, price) for name, price in prices.items()}
            lp = least["bars" if len(job.stock) == 1 and not job.priced else "cost"]
            if step.bars > least["bars"] or step.cost > least["cost"] or step.lp > lp + 1e-6:
                faults.append((figure, step, least))
            tight, checked = tight + (step.cost == least["cost"]), checked + 1
    return faults, tight, checked
