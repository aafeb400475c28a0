"""A sequence of runs that meets a job. A Plan that exists has been checked."""

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import Any

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.figures import FIGURES, Run, Tally, load, pieces_made, tally, work_in_progress
from mocut.model.job import Job
from mocut.model.numbers import Exact
from mocut.model.rules import is_valid, may_leave

Value = int | float | Exact

_FAULTS_SHOWN = 10


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """Runs in cutting order. Every figure is an attribute: `plan.bars`, `plan.trim`, `plan.open_items`.

    A run may be given as (count, stock, cuts). Neighbours with the same pattern are merged. Runs that miss
    the demand, break a rule of the machine or overdraw the store raise an InputError that names each fault. The
    job's hard limits on figures are left to `excess`, because a search passes through plans that break them.

    Args:
        job: The job that the runs meet.
        runs: In cutting order, each as (bars, number of the stock, pairs of item number and pieces per bar).
    """

    job: Job = field(hash=False)
    runs: tuple[Run, ...]
    tally: Tally = field(compare=False)
    proven: bool = field(compare=False)
    extra: Mapping[str, float] = field(compare=False)  # the user's own objectives, and the paper's fitness

    def __init__(self, job: Job, runs: Iterable[Sequence[Any]]) -> None:
        if not isinstance(job, Job):
            raise InputError(f"expected a mocut.Job, not {quoted(job)}")
        if not isinstance(runs, Iterable):
            raise InputError(f"runs must be a list of (count, stock, cuts), not {quoted(runs)}")
        given = [_run(job, run, number) for number, run in enumerate(runs, 1)]
        loads = [load(job.form, run.cuts) for run in given]
        made = pieces_made(job.form, given)
        if faults := list(_faults(job, given, loads, made)):
            more = [f"and {len(faults) - _FAULTS_SHOWN:,} more faults"] * (len(faults) > _FAULTS_SHOWN)
            raise InputError("; ".join(faults[:_FAULTS_SHOWN] + more))
        merged: list[Run] = []
        merged_loads = []
        for run, used in zip(given, loads, strict=True):
            if merged and merged[-1][1:] == run[1:]:
                merged[-1] = Run(merged[-1].count + run.count, run.stock, run.cuts)
            else:
                merged.append(run)
                merged_loads.append(used)
        figures = tally(job.form, merged, merged_loads, made)
        vars(self).update(job=job, runs=tuple(merged), tally=figures, proven=False, extra={})

    def figure(self, name: str) -> Value:
        """A figure, or one of the user's own objectives, in the job's units.

        Args:
            name: Such as "trim" or "open_items".
        """
        if name in self.extra:
            return self.extra[name]
        if name not in FIGURES:
            raise unknown_name("figure", name, [*FIGURES, *self.extra])
        value, kind, form = getattr(self.tally, name), FIGURES[name].kind, self.job.form
        if kind == "count":
            return value
        return Exact(value * {"length": form.step, "cost": form.cost_step, "percent": 1}[kind])

    def figures(self) -> dict[str, Value]:
        """Every figure by name."""
        return {name: self.figure(name) for name in (*FIGURES, *self.extra)}

    def __getattr__(self, name: str) -> Any:
        if name in FIGURES or name in vars(self).get("extra", ()):
            return self.figure(name)
        raise AttributeError(f"a Plan has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *FIGURES, *self.extra]

    @property
    def excess(self) -> int:
        """How far the plan is over the job's `max_open`, `max_stacks` and `max_patterns`, added up. 0 if it is not."""
        return sum(max(0, getattr(self.tally, figure) - most) for figure, most in self.job.limits.items())

    def offcut(self, run: Run) -> Exact:
        """What is left of each bar of a run, in the job's unit.

        Args:
            run: One of this plan's runs.
        """
        form = self.job.form
        return Exact(form.offcut(run.stock, load(form, run.cuts)) * form.step)

    def open_after_runs(self) -> list[int]:
        """The items left open after each whole run: the column printed in Khan & Hinterding's tables."""
        return [left for _, left, _ in work_in_progress(self.runs, pieces_made(self.job.form, self.runs))]

    def marked(self, *, proven: bool | None = None, extra: Mapping[str, float] | None = None) -> "Plan":
        """The same runs, with the proof mark set or further figures attached.

        Args:
            proven: Whether no plan beats this one. By default it stays as it is.
            extra: Further figures by name.
        """
        twin = copy.copy(self)
        vars(twin).update(proven=self.proven if proven is None else proven, extra={**self.extra, **(extra or {})})
        return twin

    def records(self) -> list[dict[str, Any]]:
        """One plain record per run, for `pandas.DataFrame`."""
        from mocut.display.tables import plan_records

        return plan_records(self)

    def _repr_html_(self) -> str:
        from mocut.display.tables import plan_html

        return plan_html(self)

    def __deepcopy__(self, memo: dict[int, object]) -> "Plan":
        # pymoo deep-copies whole populations, and a plan never changes.
        return self

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={self.figure(name)}" for name in ("bars", "trim", "open_items", "last_trim"))
        return f"Plan({shown})"


def _run(job: Job, given: Sequence[Any], number: int) -> Run:
    try:
        count, stock, cuts = given
        run = Run(index(count), index(stock), tuple(sorted([(index(item), index(pieces)) for item, pieces in cuts])))
    except (TypeError, ValueError):
        raise InputError(f"run {number} must be a count, a stock and (item, pieces) pairs, all whole numbers") from None
    if run.count < 1:
        raise InputError(f"run {number} has a count of {run.count}: it must be at least 1")
    if not 0 <= run.stock < len(job.stock):
        raise InputError(f"run {number} uses stock {run.stock}, but the job's stock is 0 to {len(job.stock) - 1}")
    if not run.cuts:
        raise InputError(f"run {number} cuts nothing")
    previous = -1
    for item, pieces in run.cuts:
        if not 0 <= item < len(job.items):
            raise InputError(f"run {number} cuts item {item}, but the job's items are 0 to {len(job.items) - 1}")
        if item == previous:
            raise InputError(f"run {number} lists item {item} twice")
        if pieces < 1:
            raise InputError(f"run {number} cuts {pieces} pieces of item {item}: it must be at least 1")
        previous = item
    return run


def _faults(job: Job, runs: Sequence[Run], loads: Sequence[int], made: Sequence[int]) -> Iterator[str]:
    form = job.form
    used = [0] * len(job.stock)
    for number, ((count, stock, cuts), filled) in enumerate(zip(runs, loads, strict=True), 1):
        used[stock] += count
        room, pieces = form.capacities[stock] - filled, sum([n for _, n in cuts])
        if not is_valid(form.rules, room, pieces, len(cuts)):
            yield from (f"run {number} {fault}" for fault in _pattern_faults(job, stock, room, pieces, len(cuts)))
        if count % form.bundle:
            yield f"run {number} has a count of {count}, which is not a multiple of the bundle of {job.bundle}"
    for item, (cut, least, most) in enumerate(zip(made, form.demand, form.max_demand, strict=True)):
        if not least <= cut <= most:
            yield f"{job.item_name(item)}: {cut} pieces cut, {least}{f' to {most}' * (most > least)} ordered"
    for entry, bars, supply in zip(job.stock, used, form.supply, strict=True):
        if bars > supply:
            yield f"stock {job.length_text(entry.length)}: {bars} bars used, {supply} in store"


def _pattern_faults(job: Job, stock: int, room: int, pieces: int, distinct: int) -> Iterator[str]:
    """In words, why `is_valid` refuses a pattern."""
    form, text = job.form, job.length_text
    if room < 0:
        yield f"overfills its bar of {text(job.stock[stock].length)} by {text(-room * form.step)}"
    if job.max_pieces and pieces > job.max_pieces:
        yield f"has {pieces} pieces on a bar, over max_pieces of {job.max_pieces}"
    if job.max_distinct and distinct > job.max_distinct:
        yield f"has {distinct} different items on a bar, over max_distinct of {job.max_distinct}"
    if not may_leave(form.rules, room):
        short = f" and under min_offcut of {text(job.min_offcut)}" if job.min_offcut else ""
        yield f"leaves {text((room - form.kerf) * form.step)}, over max_scrap of {text(job.max_scrap or 0)}{short}"
