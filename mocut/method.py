"""The one contract for methods: a function that offers plans to a Search."""

import math
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

from mocut.floors.staircase import Staircase
from mocut.lp import Relaxation
from mocut.model.archive import Archive
from mocut.model.bound import STAIRCASES
from mocut.model.errors import PARTIAL_HINT, InputError, NoPlanError, quoted
from mocut.model.figures import FIGURES
from mocut.model.job import HARD_LIMITS, Job
from mocut.model.numbers import whole
from mocut.model.objectives import ObjectiveChoice, Objectives
from mocut.model.plan import Plan
from mocut.model.region import Region, RegionChoice
from mocut.model.result import Bound, Result, Snapshot, Stopped
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import expecting
from mocut.runtime.work import Work
from mocut.starting import StartChoice, carried_over

_PROGRESS_SECONDS = 0.1
_FLOOR_TICKS, _FLOOR_TIME_SHARE = 8e5, 0.08


class _Reached(NamedTuple):
    evaluations: int
    seconds: float
    plans: tuple[Plan, ...]


class Progress(_Reached):
    """What a `progress` callback is told, up to ten times a second. It unpacks as (evaluations, seconds, plans)."""

    bound: Bound


class Search:
    """One run of one method: the job, the objectives, the budget and the front found so far.

    Where the user's `given_job` has a `bundle`, `job` counts in bundles, so a method need not know of them.

    Args:
        job: What is to be cut.
        objectives: One to five figures by name, or `Objective`s, as for `solve`.
        seed: A whole number from 0, for the method's random draws.
        evaluations: The most plans to evaluate, after which the search is `spent`.
        time_limit: The seconds after which it is `spent`.
        progress: Called with the front so far, up to ten times a second.
        start: Earlier results or plans to go on from. `solve` puts them into the archive before the method begins, but
            for those over a hard limit.
        region: Where the user wants the effort spent, as for `solve`.
    """

    def __init__(
        self,
        job: Job,
        objectives: ObjectiveChoice = None,
        *,
        seed: int = 1,
        evaluations: int | None = None,
        time_limit: float | None = None,
        progress: Callable[[Progress], object] | None = None,
        start: StartChoice = None,
        region: RegionChoice | None = None,
    ) -> None:
        if not isinstance(job, Job):
            raise InputError(f"expected a mocut.Job, not {quoted(job)}: mocut.read_job reads one from a file")
        self.job = self.given_job = job
        self.objectives = Objectives(job, objectives)
        self.seed = whole(seed, "the seed", least=0)
        self.max_evaluations = None if evaluations is None else whole(evaluations, "evaluations")
        self.time_limit = None if time_limit is None else _seconds(time_limit)
        self.budget = Budget(self.time_limit)
        self.archive = Archive(self.objectives)
        self.evaluations = 0
        self.statistics: dict[str, Any] = {}
        self.region = Region(self.objectives, region)
        self.start, given = carried_over(start, job, self.objectives)
        if given:
            self.statistics["start"] = {"given": given, "within_limits": sum(not plan.excess for plan in self.start)}
        self._history: list[Snapshot] = []
        self._progress = progress
        self._reported = 0.0

    @cached_property
    def relaxation(self) -> Relaxation:
        """The solved Gilmore–Gomory LP. Raises NoPlanError when it shows that no plan exists."""
        return Relaxation(self.job, self.objectives.material, self.budget)

    @cached_property
    def staircase(self) -> Staircase:
        """The floors under limits on open items and stacks, as far as they have been raised."""
        return Staircase(self.relaxation, self.objectives.names)

    @property
    def bound(self) -> Bound:
        """What no plan can go below."""
        return self.staircase.bound()

    def solve_floors(self) -> None:
        """Solve the relaxation under each limit, for a small share of the budget."""
        self.staircase.climb(Work(self.budget, _FLOOR_TICKS, _FLOOR_TIME_SHARE))

    def own_plan(self, plan: Plan) -> Plan:
        """A plan of `given_job` as one of `job`.

        Args:
            plan: In single bars.
        """
        return plan

    def given_plan(self, plan: Plan) -> Plan:
        """A plan of `job` as one of `given_job`.

        Args:
            plan: In bundles, if the user's job has them.
        """
        return plan

    def given_bound(self, bound: Bound) -> Bound:
        """A bound of `job` as one of `given_job`.

        Args:
            bound: In bundles, if the user's job has them.
        """
        return bound

    def expecting(self, modules: Iterable[str] = (), threads: int | None = None) -> AbstractContextManager[None]:
        """A block that is likely to call the kernels of these modules, and those of the bound.

        Args:
            modules: Names of modules or packages.
            threads: The most cores to compile on. By default all.
        """
        floors = ["mocut.floors.pricing_kernel"] * any(
            name in (*self.objectives.names, *self.job.limits) for name in STAIRCASES
        )
        return expecting(["mocut.patterns", *floors, *modules], threads, lambda: self.budget.interrupted)

    def offer(self, plan: Plan, evaluations: int = 1) -> bool:
        """Count the evaluations, and keep the plan if nothing beats it. True when the front has gained a point.

        Args:
            plan: A plan of `job`. One over a hard limit is only remembered as the closest.
            evaluations: How many plans were evaluated to find this one.
        """
        self.evaluations += evaluations
        plan = self.objectives.measured(plan)
        gained = self.archive.add(plan)
        if gained:
            values = tuple(float(plan.figure(name)) for name in self.objectives.names)
            self._history.append(Snapshot(self.evaluations, round(self.budget.seconds, 4), values))
        if self._progress and (seconds := self.budget.seconds) >= self._reported + _PROGRESS_SECONDS:
            self._reported = seconds
            progress = Progress(self.evaluations, seconds, tuple(self.archive.plans))
            progress.bound = self.bound
            self._progress(progress)
        return gained

    def keep_only(self, plan: Plan, *others: Plan) -> None:
        """Make the front of these plans the whole result, for a method with its own ranking. The history stays.

        Args:
            plan: The method's best.
            *others: Further plans, of which those stay that none beats.
        """
        self.archive = Archive(self.objectives)
        for each in (plan, *others):
            self.archive.add(each)

    @property
    def spent(self) -> Stopped | None:
        """Why the method must stop now, if it must: the time limit, Ctrl-C or the evaluations."""
        if self.max_evaluations is not None and self.evaluations >= self.max_evaluations:
            return self.budget.spent or "evaluations"
        return self.budget.spent

    def result(self, method: str, stopped: Stopped) -> Result:
        """The front as a result. Raises NoPlanError when it is empty.

        Args:
            method: The name to record.
            stopped: Why the search ended: "proven", "done", "stalled", "evaluations", "time" or "interrupted".
        """
        if not self.archive:
            raise NoPlanError(self._why_no_plan(method))
        return Result(
            job=self.job,
            method=method,
            seed=self.seed,
            objectives=self.objectives.names,
            evaluations=self.evaluations,
            seconds=round(self.budget.seconds, 4),
            stopped="interrupted" if self.budget.interrupted else stopped,
            bound=self.bound,
            plans=tuple(self.archive.plans),
            maximised=self.objectives.maximised,
            history=tuple(self._history),
            statistics=self.statistics,
        )

    def _why_no_plan(self, method: str) -> str:
        start = f"no plan was found by method '{method}', though one may exist"
        if (closest := self.archive.closest) is not None:
            return f"{start}: {limits_missed(closest)}"
        if self.budget.spent:
            return f"{start}: the search was stopped before its first plan"
        return f"{start}: every try ran out of stock. {PARTIAL_HINT}"


def _seconds(time_limit: object) -> float:
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not 0 < float(time_limit) < math.inf:
        raise InputError(f"the time limit must be a number of seconds above 0, not {quoted(time_limit)}")
    return float(time_limit)


def refuse_rules(search: Search, method: str, *keys: str) -> None:
    """For a method's `check`: raises InputError if the job sets one of these keys, which the method cannot keep to."""
    for key in keys:
        if getattr(search.given_job, key) is not None:
            raise InputError(f"method '{method}' cannot keep to {key}: use method 'hybrid'")


def limits_missed(closest: Plan, called: str = "the closest plan") -> str:
    """How near a plan comes to the hard limits that it breaks, for a message."""
    missed = [
        f"{has} {FIGURES[figure].title} ({HARD_LIMITS[figure]} is {most})"
        for figure, most in closest.job.limits.items()
        if (has := getattr(closest.tally, figure)) > most
    ]
    return f"{called} has {' and '.join(missed)}"


@dataclass(frozen=True)
class Method:
    """A way to find plans. Register one, or a bare `run` function, in the entry-point group `mocut.methods`.

    Args:
        run: Takes a `Search`, offers plans to it until it is done or `search.spent`, and returns why it stopped. None
            means "done".
        parameters: A dataclass, which is built from `solve`'s further keywords and passed to `run` as a second
            argument.
        check: Called with the search before the bound. It raises InputError for a job that the method refuses.
        heeds_region: Whether `run` spends its effort in `search.region`.
        kernels: Gives for a search the names of the modules whose kernels it is likely to call, which a first run then
            compiles side by side.
        raises_floors: Whether `run` sees to `search.staircase` itself.
    """

    run: Callable[..., Stopped | None]
    parameters: type | None = None
    check: Callable[[Search], None] | None = None
    heeds_region: bool = False
    kernels: Callable[[Search], Iterable[str]] = lambda _: ()
    raises_floors: bool = False
