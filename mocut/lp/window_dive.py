"""A dive that keeps few items in work, for plans with so little waste that a constructive search strands.

Each step takes a window of items, the open ones among them. The LP of all that is left gets a small discount on the
patterns within the window, and its whole bars of those are cut. So what is left can always still be cut, in fractions.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mocut.lp.descent import descend
from mocut.lp.diving import Diver
from mocut.lp.residual import ResidualLp
from mocut.model.figures import Run
from mocut.patterns.greedy import length_values
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.runtime.compiled import Floats, Ints, ints
from mocut.runtime.work import Work

_DISCOUNTS = (0.02, 1e-4)  # the second, if the first tempts the LP over the price allowed
_MOST_COLUMNS = 150
_DRAWS = 4
_CELLS = 40_000
_STEP_TICKS = 30_000
_END_TICKS = 50_000
_TRIES_PER_WIDTH = 3
_WHOLE = 1e-6


def window_dive(
    problem: Problem, columns: Iterable[Column], width: int, most: int, work: Work, rng: np.random.Generator
) -> list[Run] | None:
    """Runs that meet the problem for about `most`, with `width` items in work at a time, or more where it is stuck."""
    lp, steps = ResidualLp(problem, columns), list[list[Run]]()
    used: Sequence[tuple[Column, float]] = []
    failures = deepest = 0
    while not work.spent and (rest := _left(problem, steps)).items_left > width:
        started = np.flatnonzero((rest.demand > 0) & (rest.demand < problem.demand))
        width = max(width, len(started))
        window = _window(started.tolist(), rest, used, width + failures // _TRIES_PER_WIDTH, rng)
        inside = ints([item in window for item in range(len(rest.sizes))])
        lp.add(rest, _columns_within(rest, inside, work, rng))
        # A pattern is the more welcome the more of an item's rest it cuts, and most so if the item is open.
        urgency = inside / np.maximum(rest.demand, 1) * np.where(rest.demand < problem.demand, 1.0, 0.3)
        allowed = most - problem.price(run for step in steps for run in step)
        if not any(_solves(lp, rest, inside, urgency, discount, allowed, work) for discount in _DISCOUNTS):
            if not steps:
                return None
            del steps[-1 - failures // _TRIES_PER_WIDTH :]
            failures += 1
            continue
        used = lp.used()
        if len(steps) > deepest:
            failures, deepest = 0, len(steps)
        if step := _step(rest, [(column, bars) for column, bars in used if window >= dict(column.cuts).keys()], rng):
            steps.append(step)
        else:
            failures += 1
    return _dived_to_end(problem, steps, lp.columns(), work, rng)


def _left(problem: Problem, steps: Sequence[list[Run]]) -> Problem:
    """What is left to cut. An item that is finished gets no extra pieces, which would open it again."""
    rest = problem.after(run for step in steps for run in step)
    if rest.spare is None:
        return rest
    return replace(rest, spare=rest.spare * ((rest.demand > 0) | (rest.most == problem.most)))


def _window(
    started: list[int], rest: Problem, used: Sequence[tuple[Column, float]], width: int, rng: np.random.Generator
) -> set[int]:
    """The open items, then those that share the LP's patterns with them, then any."""
    window = set(started)
    patterns = [{item for item, _ in column.cuts if rest.most[item]} for column, _ in used]
    patterns = [patterns[place] for place in rng.permutation(len(patterns))]
    while fitting := [items for items in patterns if len(window) < len(window | items) <= width]:
        window |= min(fitting, key=lambda items: len(items - window) - len(items & window) / 2)
    others = [item for item in rng.permutation(np.flatnonzero(rest.demand)).tolist() if item not in window]
    return window.union(others[: max(0, width - len(window))])


def _columns_within(rest: Problem, inside: Ints, work: Work, rng: np.random.Generator) -> list[Column]:
    """All the valid patterns of the window, or a sample of full ones if they are many."""
    part = replace(rest, demand=rest.demand * inside, spare=None if rest.spare is None else rest.spare * inside)
    lengths = length_values(part)
    pricer = Pricer(part, lengths, work, _CELLS)
    if (columns := pricer.every(np.zeros(len(rest.supply)), _MOST_COLUMNS, 10 * _MOST_COLUMNS)) is not None:
        return columns
    pricers = (Pricer(part, lengths * rng.uniform(1, 1.05, len(lengths)), work, _CELLS) for _ in range(_DRAWS))
    return [column for each in pricers for column in columns_of(each.in_turn(rest.weights + _WHOLE, 500, 500))]


def _solves(
    lp: ResidualLp, rest: Problem, inside: Ints, urgency: Floats, discount: float, allowed: int, work: Work
) -> bool:
    """Whether the LP, with this discount, meets the demand within the price allowed."""
    lp.favour(inside, urgency, discount)
    weight = allowed / rest.unit + 1e-5

    def enough(bound: float, value: float) -> bool:
        return value <= (1 - discount) * weight or bound > weight

    solved = lp.solve(rest, work.part(_STEP_TICKS), enough, least_price=allowed if rest.narrow else None).solution
    made, price = np.zeros(len(rest.sizes)), 0.0
    work.spend(500 + 10 * len(lp.used()))
    for column, bars in lp.used():
        price += bars * rest.weights[column.stock]
        for item, pieces in column.cuts:
            made[item] += bars * pieces
    return bool(solved and price <= weight and (made >= rest.demand - 1e-4).all())


def _step(rest: Problem, used: Sequence[tuple[Column, float]], rng: np.random.Generator) -> list[Run]:
    """The whole bars of these columns, or else one bar of a column that is nearly whole."""
    whole = rest.within(Run(int(bars + _WHOLE), *column) for column, bars in used)
    if whole or not used:
        return whole
    return rest.within([Run(1, *max(used, key=lambda pair: pair[1] + 0.2 * rng.random())[0])])


def _dived_to_end(
    problem: Problem, steps: list[list[Run]], columns: Sequence[Column], work: Work, rng: np.random.Generator
) -> list[Run] | None:
    """Dive for the rest in any order. Where that fails, take back ever more of the last steps."""
    taken_back = 1
    while not work.spent:
        rest = problem.after(runs := [run for step in steps for run in step])
        if not rest.demand.any():
            return runs
        found = list(descend(Diver(rest, columns, rest.dearest, rng), work.part(_END_TICKS), rng))
        if found or not steps:
            return runs + found[-1] if found else None
        del steps[-taken_back:]
        taken_back += 1
    return None
