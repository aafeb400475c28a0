"""Going on from earlier plans: whether they are of the same job, and which of their proofs still hold."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields
from typing import NamedTuple

from mocut.model.errors import InputError, quoted
from mocut.model.job import Item, Job, Stock
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.model.result import Result

StartChoice = Result | Plan | Iterable[Result | Plan] | None

# Fields of a job that no plan and no figure depends on.
_WORDS = ("name", "unit", "note", "notation")


class Start(NamedTuple):
    """Earlier plans as plans of the new job, and how many were given. Those over its limits on a bar are left out."""

    plans: tuple[Plan, ...]
    given: int


def carried_over(start: StartChoice, job: Job, objectives: Objectives) -> Start:
    """The plans of `start`, rebuilt and checked for `job`. Raises InputError if they are of a different job."""
    plans, given = [], 0
    for source in sources(start):
        if reason := difference(source.job, job):
            raise InputError(f"the start is of a different job: {reason}")
        stock, items = matching(source.job.stock, job.stock), matching(source.job.items, job.items)
        proofs_hold = isinstance(source, Result) and _proofs_hold(source, job, objectives, items)
        for old in source.plans if isinstance(source, Result) else [source]:
            given += 1
            runs = [(count, stock[bar], [(items[item], n) for item, n in cuts]) for count, bar, cuts in old.runs]
            # The job is the same, so only a new limit can make the runs invalid.
            with suppress(InputError):
                plan = Plan(job, runs)
                plans.append(objectives.measured(plan.marked(proven=proofs_hold and old.proven and not plan.excess)))
    return Start(tuple(plans), given)


def difference(old: Job, new: Job) -> str | None:
    """In words, the first thing that makes two jobs different ones. Limits, labels and the order of rows may differ."""
    if old.unit and new.unit and old.unit != new.unit:
        return f"its unit is {quoted(old.unit)}, and this job's is {quoted(new.unit)}"
    for before, after in ((old.items, new.items), (old.stock, new.stock)):
        old_rows, new_rows = ({_identity(row): row for row in rows} for rows in (before, after))
        old_counts, new_counts = Counter(map(_identity, before)), Counter(map(_identity, after))
        gone = next((_row_text(old, old_rows[key]) for key in old_counts - new_counts), None)
        added = next((_row_text(new, new_rows[key]) for key in new_counts - old_counts), None)
        if gone and added:
            return f"it has {gone}, where this job has {added}"
        if gone or added:
            return f"this job lacks its {gone}" if gone else f"it lacks this job's {added}"
    for name in ("kerf", "end_trim"):
        if (was := getattr(old, name)) != (now := getattr(new, name)):
            return f"its {name} is {old.length_text(was)}, and this job's is {new.length_text(now)}"
    return None


def sources(start: StartChoice) -> Iterator[Result | Plan]:
    several = isinstance(start, Iterable) and not isinstance(start, str | bytes)
    for source in start if several else [] if start is None else [start]:  # type: ignore[union-attr]
        if not isinstance(source, Result | Plan):
            hint = "mocut.read_result reads one from a file"
            raise InputError(f"the start must be a result, a plan or a list of them, not {quoted(source)}: {hint}")
        yield source


def _identity(row: Item | Stock) -> tuple[object, ...]:
    """What a row must keep for the job to be the same. No quantity and no cost sort as -1."""
    cost = row.cost if isinstance(row, Stock) else None
    return row.length, *(-1 if value is None else value for value in (row.quantity, cost))


def _row_text(job: Job, row: Item | Stock) -> str:
    length = job.length_text(row.length)
    if isinstance(row, Item):
        return f"{row.quantity:,} of length {length}"
    in_store = "" if row.quantity is None else f" ({row.quantity:,} in store)"
    return f"stock of {length}{in_store}" + ("" if row.cost is None else f" at {row.cost}")


def matching(old: Sequence[Item | Stock], new: Sequence[Item | Stock]) -> dict[int, int]:
    """For each row of the old job, the number of the same row in the new one."""

    def in_order(rows: Sequence[Item | Stock]) -> list[int]:
        return sorted(range(len(rows)), key=lambda number: (_identity(rows[number]), rows[number].label or ""))

    return dict(zip(in_order(old), in_order(new), strict=True))


def _proofs_hold(result: Result, job: Job, objectives: Objectives, items: dict[int, int]) -> bool:
    """True when every plan of `job` was a plan of the result's job too, and is judged just as it was there.

    An objective of the user's own may be another function under the same name.
    """
    if objectives.own or set(result.objectives) != set(objectives.names):
        return False
    old = result.job
    for before, after in ((old.items[number], job.items[twin]) for number, twin in items.items()):
        wider = (after.max_quantity or after.quantity) > (before.max_quantity or before.quantity)
        if wider or (before.first_bar, before.last_bar) != (after.first_bar, after.last_bar):
            return False
    rules = (field.name for field in fields(Job) if field.compare and field.name not in ("stock", "items", *_WORDS))
    return all(_no_looser(name, getattr(old, name), getattr(job, name)) for name in rules)


def _no_looser(name: str, old: int | None, new: int | None) -> bool:
    if name == "bundle":
        return (new or 1) % (old or 1) == 0
    if name.startswith("max_"):
        return old is None or (new is not None and new <= old)
    return old == new
