"""When the rules of a job leave no plan: which rule it is, and what would help.

Each remedy that a message names has been tried, and has given a plan.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from mocut.lp import Relaxation, least_material
from mocut.method import Search, limits_missed
from mocut.model.bundles import Bundling
from mocut.model.errors import InputError, NoPlanError
from mocut.model.job import HARD_LIMITS, Job
from mocut.model.numbers import Exact
from mocut.model.plan import Plan
from mocut.runtime.budget import Budget

_RULES = ("max_scrap", "max_distinct", "bundle")
_SHARES = ("1%", "2%", "5%", "10%", "20%", "50%", "100%")
_EFFORT = 0.15
_HALVINGS = 6


@contextmanager
def explained(job: Job, search: Search | None = None) -> Iterator[None]:
    """Put the cause and the remedies into a NoPlanError, if the job has rules that may be to blame."""
    try:
        yield
    except NoPlanError as error:
        if not any(_is_set(job, key) for key in _RULES):
            raise
        raise _explanation(job, search, error) from None


def check_one_bar_each(job: Job) -> None:
    """Where no item may stay open, name one whose pieces do not go on a single bar."""
    form = job.form
    room = max((room for room, bars in zip(form.capacities, form.supply, strict=True) if bars), default=0)
    for item, (size, pieces) in enumerate(zip(form.sizes, form.demand, strict=True)) if job.max_open == 0 else ():
        if 0 < (most := min(room // size, form.rules.max_pieces)) < pieces:
            raise NoPlanError(
                f"no plan exists: with max_open of 0 each item must be finished on one bar, but {job.item_name(item)}"
                f" has {pieces:,} pieces and a bar holds {most:,} of them. Allow --max-open 1",
                proven=True,
            )


def _explanation(job: Job, search: Search | None, error: NoPlanError) -> NoPlanError:
    verdict = "no plan exists" if error.proven else str(error).partition(":")[0]
    if search and (closest := search.archive.closest):
        return NoPlanError(f"{verdict}: {limits_missed(search.given_plan(closest))}", error.proven)
    budget = search.budget if search else Budget()
    rules = [key for key in _RULES if _is_set(job, key)]
    if budget.spent and not error.proven:
        return NoPlanError(f"{verdict}: the search was stopped before its first plan under {_named(job, rules)}")
    free = _without(job, *HARD_LIMITS.values())
    try:
        _first_plan(_without(free, *_RULES), budget)
    except NoPlanError as plainer:
        return plainer
    if _some_plan(free, budget):
        if not job.limits:
            return NoPlanError(f"{verdict}: there is one under {_named(job, rules)}, for method 'hybrid' to find")
        limits = _named(job, [HARD_LIMITS[figure] for figure in job.limits])
        return NoPlanError(f"{verdict}: none keeps to {limits} under {_named(job, rules)}", error.proven)
    culprits = [key for key in rules if len(rules) == 1 or _some_plan(_without(free, key), budget)] or rules
    cause = f"{verdict}: the order {'cannot' if error.proven else 'could not'} be cut under {_named(job, culprits)}"
    try:
        if _is_set(job, "bundle"):
            Bundling(free)
    except NoPlanError as plainer:
        cause = str(plainer)
    remedies = list(_remedies(free, culprits, budget))
    advice = f"It can be cut with {', or with '.join(remedies)}" if remedies else "Loosen that, or allow --surplus"
    return NoPlanError(f"{cause}. {advice}", error.proven)


def _remedies(job: Job, culprits: list[str], budget: Budget) -> Iterator[str]:
    with suppress(InputError):  # a job with more surplus may be too large
        exact_items = tuple(replace(item, max_quantity=None) if item.quantity else item for item in job.items)
        if _some_plan(job.with_surplus("any"), budget):
            shares = (share for share in _SHARES if _some_plan(job.with_surplus(share), budget))
            yield f"--surplus {next(shares, 'any')}"
        elif job.form.has_ranges and _some_plan(replace(job, items=exact_items).with_surplus("any"), budget):
            yield "higher max_quantity for some items"
    if "max_scrap" in culprits and (scrap := _least_scrap(job, budget)):
        yield f"--max-scrap {scrap}"
    if "max_distinct" in culprits and (plan := _some_plan(_without(job, "max_distinct"), budget)):
        enough = max(len(run.cuts) for run in plan.runs)
        tries = range(job.form.rules.max_distinct + 1, enough)[:_HALVINGS]
        yield f"--max-distinct {next((n for n in tries if _some_plan(replace(job, max_distinct=n), budget)), enough)}"
    if "bundle" in culprits and _some_plan(_without(job, "bundle"), budget):
        yield "no bundle"
    if any(entry.quantity is not None for entry in job.stock):
        endless = tuple(replace(entry, quantity=None) for entry in job.stock)
        if _some_plan(replace(job, stock=endless), budget):
            yield "more stock"


def _least_scrap(job: Job, budget: Budget) -> str | None:
    """About the least `max_scrap` that gives a plan."""
    low, high = job.max_scrap or 0, None
    plan = _some_plan(_without(job, "max_scrap"), budget)
    for _ in range(_HALVINGS):
        if plan:
            offcuts = map(plan.offcut, plan.runs)
            high = max((offcut for offcut in offcuts if not job.min_offcut or offcut < job.min_offcut), default=0)
        if high is None or high - low <= job.form.step:
            break
        # The answer tends to be far nearer to the low end.
        middle = Exact(low + max(1, (high - low) // (3 * job.form.step)) * job.form.step)
        if not (plan := _some_plan(replace(job, max_scrap=middle), budget)):
            low = middle
    return None if high is None else job.length_text(high)


def _first_plan(job: Job, budget: Budget) -> Plan | None:
    """Any plan, in bundles if the job has them. Raises NoPlanError on showing that there is none."""
    relaxation = Relaxation(Bundling(job).job if _is_set(job, "bundle") else job, "trim", budget)
    return next(least_material(relaxation, budget, np.random.default_rng(1), _EFFORT), None)


def _some_plan(job: Job, budget: Budget) -> Plan | None:
    with suppress(NoPlanError):
        return None if budget.spent else _first_plan(job, budget)
    return None


def _is_set(job: Job, key: str) -> bool:
    return job.form.bundle > 1 if key == "bundle" else getattr(job, key) is not None


def _without(job: Job, *keys: str) -> Job:
    unset: dict[str, Any] = dict.fromkeys(keys)
    return replace(job, **unset)


def _named(job: Job, keys: list[str]) -> str:
    values = (job.length_text(job.max_scrap or 0) if key == "max_scrap" else getattr(job, key) for key in keys)
    return " and ".join(f"{key} of {value}" for key, value in zip(keys, values, strict=True))
