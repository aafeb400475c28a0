"""Sums on the pieces that a partial plan leaves out."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from mocut.model.entries import NO_STOCK
from mocut.model.errors import NoPlanError
from mocut.model.job import Item, Job, Shortage, Stock
from mocut.model.plan import Plan
from mocut.model.result import Result


class NothingCutError(NoPlanError):
    """Not even a part of a job can be cut. `shortage` says what to buy."""

    def __init__(self, message: str, proven: bool = False, shortage: Shortage | None = None) -> None:
        super().__init__(message, proven)
        self.shortage = shortage


def ordered_length(items: Iterable[Item]) -> Fraction:
    """The length of all the pieces, at the low end of any range."""
    return sum((item.length * item.quantity for item in items), Fraction(0))


def bar_to_buy(job: Job) -> Stock | None:
    """The longest stock that the job lists, and of equal ones a new bar before a free one."""
    listed = [entry for entry in job.stock if entry.label != NO_STOCK]
    return max(listed, key=lambda entry: (entry.length, entry.cost or 0), default=None)


def by_fit(job: Job) -> tuple[list[Item], list[Item]]:
    """The items that fit the bar to buy, and those that do not."""
    room = bar.length - job.end_trim if (bar := bar_to_buy(job)) else 0
    return [item for item in job.items if item.length <= room], [item for item in job.items if item.length > room]


def whole_order(job: Job) -> Job:
    """The job as it was before its uncut pieces were taken out."""
    return replace(job, items=(*job.items, *job.uncut), shortages=()) if job.uncut else job


def with_shortages(result: Result, shortages: Sequence[Shortage]) -> Result:
    """The same result, whose job and plans tell of these shortages too."""
    if not shortages:
        return result
    job = replace(result.job, shortages=(*result.job.shortages, *shortages))
    plans = (Plan(job, plan.runs).marked(proven=plan.proven, extra=plan.extra) for plan in result.plans)
    return replace(result, job=job, plans=tuple(plans))
