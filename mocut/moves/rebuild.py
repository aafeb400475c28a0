"""Moves that cut part of a plan anew under a niche's limit on open items."""

from collections.abc import Callable, Sequence

import numpy as np

from mocut.model.figures import Run, pieces_made
from mocut.model.plan import Plan
from mocut.moves.guide import Guide
from mocut.moves.niche import Niche
from mocut.moves.recut import recut
from mocut.runtime.compiled import ints

Rebuild = Callable[[Plan, Plan, Guide, Niche, np.random.Generator], Plan | None]

_LONGEST_TAIL = 120  # runs


def construct(parent: Plan, _: Plan, guide: Guide, niche: Niche, rng: np.random.Generator) -> Plan | None:
    """A whole new plan. The parent only gives the quantities, and a guess at the stock that they take."""
    return _joined(parent, (), parent.runs if niche.limits.allow(parent) else (), (), guide, niche, rng)


def rebuild_tail(parent: Plan, _: Plan, guide: Guide, niche: Niche, rng: np.random.Generator) -> Plan | None:
    """Keep the head of the plan, as far as it is within the limits at most, and cut the rest anew."""
    made = pieces_made(parent.job.form, parent.runs)
    head, old = _split(parent.runs, _kept(parent.runs, made, niche, rng), rng)
    return _joined(parent, head, old, (), guide, niche, rng)


def splice(parent: Plan, mate: Plan, guide: Guide, niche: Niche, rng: np.random.Generator) -> Plan | None:
    """The head of one plan, then those runs of the other that still fit the demand and the limits, then a new tail."""
    form = parent.job.form
    made = pieces_made(form, parent.runs)
    head, rest = _split(parent.runs, _kept(parent.runs, made, niche, rng) // 2, rng)
    left = pieces_made(form, rest)
    unfinished = {item for item, pieces in enumerate(left) if 0 < pieces < made[item]}
    most_runs = len(head) + len(rest) // 2
    for count, stock, cuts in mate.runs[: int(len(mate.runs) * rng.uniform(0.5, 0.9))]:
        count = min(count, *(left[item] // pieces for item, pieces in cuts))
        in_work = unfinished.union(item for item, _ in cuts)
        if count and len(in_work) <= min(niche.limits) and len(head) < most_runs:
            head.append(Run(count, stock, cuts))
            for item, pieces in cuts:
                left[item] -= count * pieces
            unfinished = {item for item in in_work if left[item]}
    return _joined(parent, head, (), (), guide, niche, rng)


def end_on_shortest(parent: Plan, _: Plan, guide: Guide, niche: Niche, rng: np.random.Generator) -> Plan | None:
    """A plan whose last bar holds a single piece of the shortest item, which is the longest last trim there is."""
    form = parent.job.form
    made = pieces_made(form, parent.runs)
    shortest = min((item for item, pieces in enumerate(made) if pieces), key=form.sizes.__getitem__)
    stock = max(range(len(form.supply)), key=lambda each: form.capacities[each] * (form.supply[each] > 0))
    last = Run(1, stock, ((shortest, 1),))
    return _joined(parent, (), parent.runs, [last], guide, niche, rng)


def _kept(runs: Sequence[Run], made: Sequence[int], niche: Niche, rng: np.random.Generator) -> int:
    """How many runs of the head to keep."""
    wanted = len(runs) - 2 - int(min(len(runs), _LONGEST_TAIL) * rng.uniform(0.15, 0.9))
    return max(0, min(wanted, [*niche.limits.broken_by(runs, made), True].index(True) - 1))


def _split(runs: Sequence[Run], place: int, rng: np.random.Generator) -> tuple[list[Run], list[Run]]:
    """The runs before `place` and from it on. Half the time, some bars of that run go with the head."""
    head, rest = list(runs[:place]), list(runs[place:])
    if place and rest[0].count > 1 and rng.random() < 0.5:
        bars = int(rng.integers(1, rest[0].count))
        head.append(rest[0]._replace(count=bars))
        rest[0] = rest[0]._replace(count=rest[0].count - bars)
    return head, rest


def _joined(
    parent: Plan,
    head: Sequence[Run],
    old: Sequence[Run],
    tail: Sequence[Run],
    guide: Guide,
    niche: Niche,
    rng: np.random.Generator,
) -> Plan | None:
    middle = recut(head, old, tail, ints(pieces_made(parent.job.form, parent.runs)), guide, niche, rng)
    return None if middle is None else Plan(parent.job, [*head, *middle, *tail])
