"""Taking the extra pieces that buy nothing off the plans of a front."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from mocut.method import Search
from mocut.model.errors import InputError
from mocut.model.figures import Cuts, Run, pieces_made
from mocut.model.objectives import Objectives, covers
from mocut.model.plan import Plan
from mocut.patterns.problem import Problem
from mocut.patterns.validity import is_valid_pattern

_MOST_COUNTS = 12  # of pieces to take off a pattern, where max_scrap refuses some


def drop_idle_extras(search: Search) -> None:
    """Replace each plan of the archive by one that is as good in every objective, with the least surplus found."""
    if not search.job.form.has_ranges:
        return
    for plan in search.archive.plans:
        # The paper's method ranks by a fitness of its own, which other runs would not have.
        if "fitness" not in plan.extra and (leaner := without_idle_extras(plan, search.objectives)) is not plan:
            search.offer(leaner, evaluations=0)


def without_idle_extras(plan: Plan, objectives: Objectives) -> Plan:
    """A plan at least as good, in which no extra bar or piece can be left out without loss. It may be the same."""
    if plan.tally.surplus and (ordered := _no_worse(plan, _only_ordered(plan), objectives)):
        return ordered
    place, fruitless = 0, 0
    while plan.tally.surplus and fruitless < len(plan.runs):
        place = (place - 1) % len(plan.runs)
        trials = (_no_worse(plan, runs, objectives) for runs in _with_less(plan, place, objectives))
        if leaner := next(filter(None, trials), None):
            plan, place, fruitless = leaner, place + 1, 0
        else:
            fruitless += 1
    return plan


def _no_worse(plan: Plan, runs: Sequence[Run], objectives: Objectives) -> Plan | None:
    with suppress(InputError):
        other = Plan(plan.job, [run for run in runs if run.count and run.cuts])
        if not other.excess and covers(objectives.point(other), objectives.point(plan)):
            return other
    return None


def _only_ordered(plan: Plan) -> list[Run]:
    return replace(Problem.of(plan.job.form, "bars"), spare=None).within(plan.runs)


def _with_less(plan: Plan, place: int, objectives: Objectives) -> Iterator[list[Run]]:
    """The runs with fewer bars at `place`, or fewer pieces in its pattern, or in some of its bars."""
    form, runs = plan.job.form, plan.runs
    extra = [made - wanted for made, wanted in zip(pieces_made(form, runs), form.demand, strict=True)]
    count, stock, cuts = run = runs[place]
    before, after = list(runs[:place]), list(runs[place + 1 :])
    if most := min(count, *(extra[item] // pieces for item, pieces in cuts)):
        for bars in dict.fromkeys((most, max(1, most - 1), 1)):
            yield [*before, run._replace(count=count - bars), *after]
    if "trim" in objectives or "trim_percent" in objectives:
        return  # a piece that is not cut is trim
    bars_of: Counter[tuple[int, Cuts]] = Counter()
    for other in runs:
        bars_of[other[1:]] += other.count
    for item, pieces in cuts:
        most = min(pieces, extra[item])
        whole_pattern = min(pieces, extra[item] // bars_of[stock, cuts])
        for fewer in dict.fromkeys([whole_pattern, *range(min(most, _MOST_COUNTS), 0, -1)]):
            lighter = tuple((each, n - fewer * (each == item)) for each, n in cuts if (each, n) != (item, fewer))
            if not fewer or not lighter or not is_valid_pattern(form, stock, lighter):
                continue
            if fewer <= whole_pattern:
                yield [other._replace(cuts=lighter) if other[1:] == run[1:] else other for other in runs]
            elif "patterns" not in objectives or (stock, lighter) in bars_of:
                part = Run(min(count, extra[item] // fewer), stock, lighter)
                rest = run._replace(count=count - part.count)
                yield [*before, rest, part, *after]
                yield [*before, part, rest, *after]
