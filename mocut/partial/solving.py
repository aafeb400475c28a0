"""Solving the part of a job that its stock allows."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import le
from threading import Event

import numpy as np

from mocut.display.shortage import buying_text
from mocut.model.errors import InputError, NoPlanError
from mocut.model.figures import Run, pieces_made
from mocut.model.job import HARD_LIMITS, Job, Shortage
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.model.shortage import NothingCutError, ordered_length, whole_order
from mocut.partial.selection import bars_to_buy, cut_length, greatest_cut, is_well_stocked
from mocut.patterns.validity import is_valid_pattern
from mocut.runtime.budget import Budget
from mocut.starting import StartChoice, difference, matching, sources

# Of a time limit: for the choice of pieces, and for that together with what to buy.
_CHOOSING_SHARE, _BUYING_SHARE = 0.5, 0.6
_NO_TIME = 1e-9


def solve_partly(
    job: Job,
    solve: Callable[..., Result],
    *,
    seed: int,
    time_limit: float | None,
    stop: Event | None,
    start: StartChoice,
    lends_plan: bool,
) -> Result:
    """Choose the pieces, and then `solve` their job.

    The pieces of a `start` stay chosen unless more can be cut. The plan that comes with the choice starts the search
    if `lends_plan`, and otherwise only when the method finds none by itself.
    """
    earlier = list(sources(start))
    budget, clock = Budget(time_limit and _CHOOSING_SHARE * time_limit), Budget(time_limit)

    def solved(part: Job, *more: Plan) -> Result:
        own = [each for each in earlier if difference(each.job, part) is None]
        seconds, left = clock.seconds, time_limit and max(_NO_TIME, clock.seconds_left)
        result = solve(part, start=[*own, *more], time_limit=_NO_TIME if budget.interrupted else left)
        return replace(
            result,
            seconds=round(seconds + result.seconds, 4),
            stopped="interrupted" if budget.interrupted else result.stopped,
            statistics={key: value for key, value in result.statistics.items() if own or key != "start"},
        )

    known = list(_earlier_runs(job, earlier))
    if is_well_stocked(job):
        return solved(job)
    rng = np.random.default_rng(seed)
    with budget.running(stop):
        runs, most = greatest_cut(job, budget, rng)
        runs = max([*known, runs], key=lambda runs: cut_length(job, runs))
        budget.time_limit *= _BUYING_SHARE / _CHOOSING_SHARE
        first = _plan_of_part(job, runs, cut_length(job, runs) >= most, budget, rng)
    # Where the whole order may yet be cut, the method has its usual try at that.
    if (whole := most == ordered_length(job.items)) or not lends_plan:
        with suppress(NoPlanError):
            return solved(job if whole else first.job)
    try:
        return solved(first.job, first)
    except NoPlanError as error:
        if not (first.job.shortages and job.limits):
            raise
        limits = " and ".join(HARD_LIMITS[figure] for figure in job.limits)
        raise InputError(
            f"--partial cannot keep {limits} here: it chooses the pieces by the stock alone, and for those {error}."
            " Loosen the limit, or take pieces off the list"
        ) from None


def _earlier_runs(job: Job, earlier: Sequence[Result | Plan]) -> Iterator[list[Run]]:
    """For each earlier result of this order, runs of it that the job's rules still allow."""
    for source in earlier:
        order = whole_order(source.job)
        if reason := difference(order, job):
            raise InputError(f"the start is of a different job: {reason}")
        stock, items = matching(order.stock, job.stock), matching(order.items, job.items)
        plan = source if isinstance(source, Plan) else source.plans[0]
        runs = [Run(count, stock[bar], tuple(sorted((items[i], n) for i, n in cuts))) for count, bar, cuts in plan.runs]
        within = all(map(le, pieces_made(job.form, runs), job.form.max_demand))
        if within and all(is_valid_pattern(job.form, *run[1:]) and not run.count % job.form.bundle for run in runs):
            yield runs


def _plan_of_part(job: Job, runs: list[Run], proven: bool, budget: Budget, rng: np.random.Generator) -> Plan:
    """The runs as a plan of the job of their pieces, which tells of the rest."""
    made = pieces_made(job.form, runs)
    uncut = tuple(
        replace(item, quantity=item.quantity - cut, max_quantity=item.max_quantity and item.max_quantity - cut)
        for item, cut in zip(job.items, made, strict=True)
        if cut < item.quantity
    )
    if not uncut:
        return Plan(job, runs)
    rest = replace(job, items=uncut, shortages=())
    shortage = Shortage(rest, bars_to_buy(rest, budget, rng), proven, whole=not cut_length(job, runs))
    if shortage.whole:
        verdict = "no plan exists" if proven else "no plan was found, though one may exist"
        message = f"{verdict}: not one piece can be cut from the stock. {buying_text(shortage)}".removesuffix(".")
        raise NothingCutError(message, proven, shortage)
    items = {
        number: item if cut >= item.quantity else replace(item, quantity=cut, max_quantity=item.max_quantity and cut)
        for number, (item, cut) in enumerate(zip(job.items, made, strict=True))
        if cut or not item.quantity
    }
    places = {number: place for place, number in enumerate(items)}
    renumbered = [(count, stock, [(places[item], n) for item, n in cuts]) for count, stock, cuts in runs]
    return Plan(replace(job, items=tuple(items.values()), shortages=(shortage,)), renumbered)
