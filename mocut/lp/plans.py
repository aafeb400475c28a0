"""Plans of least material: from nothing, or from part of a plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from mocut.lp.aggregation import Aggregation
from mocut.lp.descent import descend
from mocut.lp.diving import Diver
from mocut.lp.perfect import perfect_packing
from mocut.lp.relaxation import Relaxation, too_little_stock
from mocut.model.figures import Run
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.patterns.greedy import corrected, length_values
from mocut.patterns.problem import columns_of
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import ints
from mocut.runtime.work import Work

_CORRECTIONS = 5
_COMPLETION_TICKS = 40_000
# A remnant counts for this many 256ths of its price, which decides ties and little else.
_REMNANT_PRICE, _FULL_PRICE = 255, 256


def least_material(
    relaxation: Relaxation, budget: Budget, rng: np.random.Generator, effort: float = 1.0
) -> Iterator[Plan]:
    """Ever better plans, in no good order of runs, until one meets `relaxation.floor` or the effort is spent.

    The first comes at once, unless the greedy plan ran out of stock or of valid patterns. Where two plans take the same
    material, the one that uses more remnants is better. What the search proves goes to `relaxation.raise_floor`,
    and it raises NoPlanError if it proves that no plan exists.
    """
    job, problem = relaxation.job, relaxation.problem
    work = Work(budget, effort * min(5e6, 3e5 + 1e4 * len(problem.sizes)))
    diver = Diver(problem, relaxation.columns, problem.dearest, rng, relaxation.certificate)
    diver.floor = relaxation.floor
    for runs in _cheaper_runs(diver, relaxation.first_runs, work, rng):
        relaxation.raise_floor(diver.floor)
        yield Plan(job, runs)
    if diver.finished and not diver.best:
        raise too_little_stock(job, 1)
    relaxation.raise_floor(diver.floor)
    if diver.best:
        for runs in _remnants_first(relaxation, diver.best, Work(budget, effort * 2e5), rng):
            yield Plan(job, runs)


def _cheaper_runs(
    diver: Diver, first: Sequence[Run] | None, work: Work, rng: np.random.Generator
) -> Iterator[list[Run]]:
    if first:
        yield from diver.offer(list(first))
    yield from perfect_packing(diver, work, rng)
    if not diver.finished and (aggregation := Aggregation(diver.problem)).helps and aggregation.keeps_rules:
        grouped = Diver(aggregation.longer, [], diver.most, rng)
        grouped.floor = diver.floor
        part = work if aggregation.exact else work.part(work.left / 4)
        for runs in _cheaper_runs(grouped, None, part, rng):
            yield from diver.offer(aggregation.runs(runs))
        if aggregation.exact:
            diver.floor = grouped.floor
    values = length_values(diver.problem, 1.02)
    tries = islice(corrected(diver.problem, values, work.part(work.left / 10), rng), _CORRECTIONS)
    while not diver.finished and (found := next(tries, None)):
        yield from diver.offer(found)
    yield from descend(diver, work, rng)


def _remnants_first(
    relaxation: Relaxation, runs: list[Run], work: Work, rng: np.random.Generator
) -> Iterator[list[Run]]:
    """Runs of no more material that take less new stock."""
    problem, form = relaxation.problem, relaxation.job.form
    remnants, price = np.array(form.remnants), problem.price(runs)
    if remnants.all() or not problem.after(runs).supply[remnants].any() or price * _FULL_PRICE >= UNLIMITED:
        return
    new_stock = replace(problem, prices=ints(form.stock_lengths) * ~remnants)
    least = new_stock.price(runs)
    favoured = replace(problem, prices=problem.prices * np.where(remnants, _REMNANT_PRICE, _FULL_PRICE))
    diver = Diver(favoured, [*relaxation.columns, *columns_of(runs)], favoured.price(runs) - 1, rng)
    diver.best = runs
    for found in descend(diver, work, rng):
        if (problem.price(found), new_stock.price(found)) < (price, least):
            price, least = problem.price(found), new_stock.price(found)
            yield found


def completed(
    relaxation: Relaxation,
    kept: Sequence[Run],
    most: int,
    budget: Budget,
    rng: np.random.Generator,
    effort: float = 1.0,
) -> list[Run] | None:
    """Runs that meet what `kept` leave, with at most `most` material in all, or None if none are found.

    Each call gives other runs, where there are others.
    """
    rest = relaxation.problem.after(kept)
    work = Work(budget, effort * (_COMPLETION_TICKS + 500 * rest.items_left))
    # Of the columns that the LP likes equally, those of few items sequence best.
    ranks = np.array([len(column.cuts) for column in relaxation.columns]) + 2 * rng.random(len(relaxation.columns))
    columns = [relaxation.columns[place] for place in np.argsort(ranks)[: len(ranks) // 2]]
    diver = Diver(rest, columns, most - rest.price(kept), rng, relaxation.certificate, varied=True)
    return next(descend(diver, work, rng), None)


def varied(
    relaxation: Relaxation, plan: Plan, budget: Budget, rng: np.random.Generator, effort: float = 1.0
) -> Plan | None:
    """A plan with no more material: a random stretch of the runs is cut anew, and the others keep their places."""
    runs = plan.runs
    length = int(rng.integers(min(3, len(runs)), min(len(runs), 40) + 1))
    start = int(rng.integers(len(runs) - length + 1))
    head, tail = runs[:start], runs[start + length :]
    middle = completed(relaxation, head + tail, relaxation.problem.price(runs), budget, rng, effort)
    return None if middle is None else Plan(plan.job, [*head, *middle, *tail])
