"""Moves that cut part of a plan anew under a subproblem's limit on open items."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mocut.model.figures import Run, pieces_made, work_in_progress
from mocut.model.plan import Plan
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.moves.parents import Couple, Parents, of_least_material, within_subproblem
from mocut.moves.recut import recut
from mocut.moves.subproblem import Subproblem, bar_charges
from mocut.patterns.validity import is_valid_pattern, may_leave
from mocut.runtime.compiled import ints

Rebuild = Callable[[Plan, Plan, MoveContext, Subproblem, np.random.Generator], Plan | None]

_LONGEST_TAIL = 120  # runs
_SHUFFLED_SHARE = 0.6


def construct(
    parent: Plan, _: Plan, context: MoveContext, subproblem: Subproblem, rng: np.random.Generator
) -> Plan | None:
    """A whole new plan. The parent only gives the quantities, and a guess at the stock that they take."""
    return _joined(parent, (), parent.runs if subproblem.limits.allow(parent) else (), (), context, subproblem, rng)


def rebuild_tail(
    parent: Plan, _: Plan, context: MoveContext, subproblem: Subproblem, rng: np.random.Generator
) -> Plan | None:
    """Keep the head of the plan, as far as it is within the limits at most, and cut the rest anew."""
    made = pieces_made(parent.job.form, parent.runs)
    runs = _shuffled(parent.runs, made, context, subproblem, rng) if rng.random() < _SHUFFLED_SHARE else parent.runs
    head, old = _split(runs, _kept(runs, made, subproblem, rng), rng)
    return _joined(parent, head, old, (), context, subproblem, rng)


def splice(
    parent: Plan, mate: Plan, context: MoveContext, subproblem: Subproblem, rng: np.random.Generator
) -> Plan | None:
    """The head of one plan, then those runs of the other that still fit the demand and the limits, then a new tail."""
    form = parent.job.form
    made = pieces_made(form, parent.runs)
    head, rest = _split(parent.runs, _kept(parent.runs, made, subproblem, rng) // 2, rng)
    left = pieces_made(form, rest)
    unfinished = {item for item, pieces in enumerate(left) if 0 < pieces < made[item]}
    most_runs = len(head) + len(rest) // 2
    for count, stock, cuts in mate.runs[: int(len(mate.runs) * rng.uniform(0.5, 0.9))]:
        count = min(count, *(left[item] // pieces for item, pieces in cuts))
        in_work = unfinished.union(item for item, _ in cuts)
        if count and len(in_work) <= min(subproblem.limits) and len(head) < most_runs:
            head.append(Run(count, stock, cuts))
            for item, pieces in cuts:
                left[item] -= count * pieces
            unfinished = {item for item in in_work if left[item]}
    return _joined(parent, head, (), (), context, subproblem, rng)


def end_on_shortest(
    parent: Plan, _: Plan, context: MoveContext, subproblem: Subproblem, rng: np.random.Generator
) -> Plan | None:
    """A plan whose last bar holds a single piece of the shortest item, which is the longest last trim there is."""
    form = parent.job.form
    made = pieces_made(form, parent.runs)
    shortest = min((item for item, pieces in enumerate(made) if pieces), key=form.sizes.__getitem__)
    stock = max(range(len(form.supply)), key=lambda each: form.capacities[each] * (form.supply[each] > 0))
    last = Run(1, stock, ((shortest, 1),))
    if not is_valid_pattern(form, stock, last.cuts):
        return None
    return _joined(parent, (), parent.runs, [last], context, subproblem, rng)


def _shuffled(
    runs: Sequence[Run], made: Sequence[int], context: MoveContext, subproblem: Subproblem, rng: np.random.Generator
) -> list[Run]:
    """The same blocks, each maybe reversed, with wasteful ones mostly near the end. The last stays where it is."""
    ends = [place + 1 for place, (_, still_open, _) in enumerate(work_in_progress(runs, made)) if not still_open]
    *blocks, last = (list(runs[start:end]) for start, end in zip([0, *ends], ends, strict=False))
    if not blocks:
        return last
    charges = bar_charges(context.relaxation).tolist()
    worths = (subproblem.values * made - 2 * subproblem.tolls).tolist()

    def waste(block: list[Run]) -> float:
        worth = sum(worths[item] for item in {item for run in block for item, _ in run.cuts})
        return (sum(run.count * charges[run.stock] for run in block) - worth) / len(block)

    wastes = np.array([waste(block) for block in blocks])
    order = np.argsort(wastes + rng.exponential() * wastes.std() * rng.standard_normal(len(blocks)))
    return [run for place in order for run in blocks[place][:: rng.choice((1, -1))]] + last


def _kept(runs: Sequence[Run], made: Sequence[int], subproblem: Subproblem, rng: np.random.Generator) -> int:
    """How many runs of the head to keep."""
    wanted = len(runs) - 2 - int(min(len(runs), _LONGEST_TAIL) * rng.uniform(0.15, 0.9))
    return max(0, min(wanted, [*subproblem.limits.broken_by(runs, made), True].index(True) - 1))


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
    context: MoveContext,
    subproblem: Subproblem,
    rng: np.random.Generator,
) -> Plan | None:
    middle = recut(head, old, tail, ints(pieces_made(parent.job.form, parent.runs)), context, subproblem, rng)
    return None if middle is None else Plan(parent.job, [*head, *middle, *tail])


def _could_end_shorter(parents: Parents, subproblem: Subproblem | None) -> Couple | None:
    """The subproblem's best plan, unless the front already has one beside it with the longest last trim."""
    search, within = parents.search, parents.within(subproblem)
    if not (subproblem and within and "last_trim" in search.objectives):
        return None
    form, best = search.job.form, within[0]
    longest = max(form.capacities) - min(form.sizes) - form.kerf
    if not may_leave(form.rules, longest + form.kerf):
        return None
    reached = any(
        subproblem.limits.allow(plan) and plan.tally.last_trim >= longest and plan.tally.bars <= best.tally.bars + 1
        for plan in search.archive.plans
    )
    return None if reached else (best, best)


def _as_move(rebuild: Rebuild, **described: Any) -> Move:
    def make(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
        assert context.subproblem
        child = rebuild(parent, mate, context, context.subproblem, rng)
        work = context.subproblem.work + 1 + len(parent.runs) / 25
        return Offspring([child] if child else [], work)

    return Move(rebuild.__name__, make, cost=20.0, in_subproblem=True, kernels=("mocut.moves.beam",), **described)


CONSTRUCT = _as_move(construct, share=5.0, parents=of_least_material)
REBUILD_TAIL = _as_move(rebuild_tail, share=4.0, parents=within_subproblem, fallback=CONSTRUCT, grows=False)
SPLICE = _as_move(splice, share=0.5, parents=within_subproblem, fallback=CONSTRUCT, grows=False)
END_ON_SHORTEST = _as_move(end_on_shortest, share=0.2, parents=_could_end_shorter, fallback=REBUILD_TAIL)
MOVES = (CONSTRUCT, REBUILD_TAIL, SPLICE, END_ON_SHORTEST)
