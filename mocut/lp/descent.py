"""The search for the least price: dives, cutting the worst bars anew, planned purchases and an exact finish."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mocut.lp.bounds import losses
from mocut.lp.diving import Diver
from mocut.lp.finishing import Finish
from mocut.lp.master import MOST_ROWS
from mocut.lp.purchases import Buyer, worth_planning
from mocut.model.figures import Run
from mocut.patterns.problem import columns_of
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_MANY_ITEMS = 400
_RECUT_ITEMS = (8, 60)
_RECUT_TICKS = 60_000
# The work of these steps, for each tick of the dive before them.
_RECUT_SHARE, _FINISH_SHARE = 0.5, 3
_FIRST_RECUT_SHARE = 0.2
_BUYING_TICKS = 100_000


def descend(diver: Diver, work: Work, rng: np.random.Generator) -> Iterator[list[Run]]:
    """Ever cheaper runs, until the diver is finished or the work is spent."""
    start = work.left
    finish = Finish(diver, rng)
    buyer, bought = None, False
    if diver.problem.items_left > _MANY_ITEMS:
        share = _FIRST_RECUT_SHARE if diver.problem.items_left <= MOST_ROWS else 1
        yield from _recut(diver, work.part(share * work.left), rng)
    while not diver.finished and not work.spent:
        before = work.left
        yield from diver.dive(work)
        dive_ticks = before - work.left
        yield from _recut(diver, work.part(_RECUT_SHARE * dive_ticks), rng)
        if worth_planning(diver.problem) and diver.certificate and not diver.finished and not work.spent:
            buyer = buyer or Buyer(diver.problem, diver.lp.columns(), diver.certificate)
            bought |= yield from _buy(diver, buyer, work.part(_BUYING_TICKS + dive_ticks), rng, bought)
        yield from finish.advance(work, _FINISH_SHARE * dive_ticks, start - work.left)


def _buy(
    diver: Diver, buyer: Buyer, work: Work, rng: np.random.Generator, at_random: bool
) -> Generator[list[Run], None, bool]:
    """Dive within one purchase, and say whether there was one."""
    bars = buyer.propose(diver.most, work, rng if at_random else None)
    diver.floor = max(diver.floor, buyer.floor)
    if bars is None:
        return False
    # Any way to cut these bars will do. The price of a spare one guides the LP, and makes a plan that needs it fail.
    spare = replace(diver.problem, supply=bars).topped_up()
    inner = Diver(spare, buyer.lp.columns(), 0, rng)
    for runs in inner.dive(work):
        yield from diver.offer(runs)
    return True


def _recut(diver: Diver, work: Work, rng: np.random.Generator) -> Iterator[list[Run]]:
    """Keep most of the best runs, and cut the wasteful ones anew together with a few others."""
    problem = diver.problem
    while diver.best and diver.certificate and not diver.finished and not work.spent:
        work.spend(100 + 5 * len(diver.best))
        freed, kept = _picked_to_recut(diver.best, losses(problem, diver.certificate, columns_of(diver.best)), rng)
        if not kept:
            return
        inner = Diver(problem.after(kept), columns_of(freed), diver.most - problem.price(kept), rng, diver.certificate)
        for runs in inner.dive(work.part(_RECUT_TICKS)):
            yield from diver.offer(kept + runs)


def _picked_to_recut(runs: Sequence[Run], lost: Floats, rng: np.random.Generator) -> tuple[list[Run], list[Run]]:
    """A few runs to cut anew, half of them wasteful and half at random, and the others."""
    worst = np.argsort(-lost * rng.random(len(runs)), kind="stable").tolist()
    most_items = rng.integers(*_RECUT_ITEMS)
    freed: set[int] = set()
    items: set[int] = set()
    for pair in zip(worst, rng.permutation(len(runs)).tolist(), strict=True):
        freed.update(pair)
        items.update(item for place in pair for item, _ in runs[place].cuts)
        if len(items) >= most_items:
            break
    return [runs[place] for place in sorted(freed)], [run for place, run in enumerate(runs) if place not in freed]
