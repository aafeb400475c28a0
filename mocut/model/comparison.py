"""What a comparison of methods and a study return: plain data."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from statistics import median
from typing import Any, Literal, NamedTuple

from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Bound, Result, Stopped

SIGNIFICANCE = 0.05

MEASURES = (
    "bars",
    "cost",
    "gap",
    "open_items",
    "hypervolume",
    "igd_plus",
    "share",
    "evaluations",
    "seconds",
    "floor_gap",
    "limits_closed",
    "at_equal_time",
    "at_equal_evaluations",
)
MORE_IS_BETTER = frozenset({"hypervolume", "share", "limits_closed", "at_equal_time", "at_equal_evaluations"})

FailureKind = Literal["unreadable", "refused", "no plan", "error", "worker died"]


class Spread(NamedTuple):
    """The median and the range of a measure."""

    median: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Iterable[float]) -> "Spread":
        ordered = sorted(values)
        return cls(median(ordered), ordered[0], ordered[-1])

    def text(self, decimals: int) -> str:
        """Such as "19 (19–20)", or "19" when all runs agree."""
        from mocut.display.comparisons import spread_text

        return spread_text(self, decimals)


@dataclass(frozen=True)
class Score:
    """The MEASURES of one run.

    Attributes:
        bars: Of the run's plan nearest the LP bound, as are `cost` and `open_items`.
        gap: How far that plan is above the LP bound, in percent.
        hypervolume: As a share of the joint front's.
        igd_plus: The distance from the joint front, on the comparison's scale.
        share: The part of the joint shortlist that the run found.
        floor_gap: How far the run is above the floor, in percent, as the mean over the limits on open items at which
            the joint front steps down, and no limit. Each counts as at most 100, as does having no plan.
        limits_closed: The share of those limits at which the run meets the floor.
        at_equal_time: The hypervolume of all it had evaluated after the seconds that every run had.
        at_equal_evaluations: The same after the evaluations that every run had.
    """

    job: str
    method: str
    seed: int
    stopped: Stopped
    bars: int
    cost: float
    gap: float
    open_items: int
    hypervolume: float
    igd_plus: float
    share: float
    evaluations: int
    seconds: float
    floor_gap: float
    limits_closed: float
    at_equal_time: float
    at_equal_evaluations: float


@dataclass(frozen=True)
class Summary:
    """One method on one job, over the `runs` that gave a plan. `spreads` has an entry for each of the MEASURES."""

    job: str
    method: str
    runs: int
    budget: str  # in words: what the runs were allowed, and why they stopped
    spreads: Mapping[str, Spread]

    def record(self) -> dict[str, Any]:
        """Flat, with each median under the measure's name, and `_low` and `_high` beside it."""
        record: dict[str, Any] = {"job": self.job, "method": self.method, "runs": self.runs}
        for name, spread in self.spreads.items():
            record |= {name: spread.median, f"{name}_low": spread.low, f"{name}_high": spread.high}
        return record | {"budget": self.budget}


@dataclass(frozen=True)
class Failure:
    """A run that gave no plan. A job that could not be read has no `method` and no `seed`."""

    job: str
    method: str | None
    seed: int | None
    kind: FailureKind
    message: str


class Axis(NamedTuple):
    """One axis of the indicators: `best` is scaled to 0, and `worst` to 1."""

    title: str
    best: float
    worst: float


@dataclass(frozen=True)
class Scale:
    """The one scale of all indicators of a comparison. `volume` is the joint front's hypervolume on it."""

    axes: tuple[Axis, ...]
    reference: float  # the reference point, the same on every axis
    volume: float

    def __str__(self) -> str:
        from mocut.display.comparisons import scale_text

        return scale_text(self)


class Effort(NamedTuple):
    """The evaluations, and the seconds, that every run of a comparison had or did not need."""

    evaluations: int
    seconds: float


class AtLimit(NamedTuple):
    """Under one limit on open items or stacks: the floor, and each method's least bars or cost over its seeds.

    A run with no plan within the limit counts as infinite.
    """

    limit: int | None  # None for any number
    floor: float
    least: Mapping[str, Spread]


@dataclass(frozen=True)
class SweepPoint:
    """One choice of weights for method "paper".

    Attributes:
        plan: The plan that the run gave.
        on_front: Whether no plan of the joint front beats it.
        fittest: The index of the joint front's plan that these weights rate best, which a perfect search would find.
    """

    alpha: float
    beta: float
    chi: float
    plan: Plan
    on_front: bool
    fittest: int


@dataclass(frozen=True)
class Comparison:
    """Several methods, over several seeds, on one job.

    `results` and `scores` have one entry for each run that gave a plan, and `summaries` one for each such method.
    `joint` holds the plans that no run beats, as a result of its own. `sweep` is empty without method "paper".
    `by_limit` has an entry per step of the joint front and one for no limit, if order is an objective.
    """

    job: Job = field(repr=False)
    objectives: tuple[str, ...]
    seeds: tuple[int, ...]
    bound: Bound
    summaries: tuple[Summary, ...]
    scale: Scale
    joint: Result = field(repr=False)
    results: tuple[Result, ...] = field(repr=False)
    scores: tuple[Score, ...] = field(repr=False)
    by_limit: tuple[AtLimit, ...] = field(repr=False)
    equal_effort: Effort
    failures: tuple[Failure, ...] = ()
    sweep: tuple[SweepPoint, ...] = field(default=(), repr=False)
    interrupted: bool = False

    def records(self) -> list[dict[str, Any]]:
        """One plain record per run, for `pandas.DataFrame`."""
        return [asdict(score) for score in self.scores]

    def table(self) -> list[list[str]]:
        """A header, then a row of medians and ranges per method."""
        from mocut.display.comparisons import comparison_listings

        return comparison_listings(self)[0].rows

    def notes(self) -> list[str]:
        """What a reader of the tables must know: each method's budget, and the scale."""
        from mocut.display.comparisons import comparison_notes

        return comparison_notes(self)

    def _repr_html_(self) -> str:
        from mocut.display.comparisons import notebook_html

        return notebook_html(self)


@dataclass(frozen=True)
class Standing:
    """One method over the `jobs` of a study for which it gave a plan. `spreads` are over the jobs' medians."""

    method: str
    jobs: int
    at_bound: int  # jobs on which its median run meets the rounded-up bound
    spreads: Mapping[str, Spread]


@dataclass(frozen=True)
class PairedTest:
    """Wilcoxon's signed-rank test of two methods on one measure, paired by job. `wins` are those of `first`."""

    measure: str
    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float
    p_adjusted: float  # by Holm's method, over the study's tests of this measure
    better: str | None  # the better method, if `p_adjusted` is below 0.05


@dataclass(frozen=True)
class Ranking:
    """The methods' mean ranks by one measure over the `jobs` of a study, 1 being best (Demšar 2006).

    `p` is that of Friedman's test. If it is below 0.05, mean ranks further apart than `critical_distance` differ by
    Nemenyi's test.
    """

    measure: str
    jobs: int
    ranks: Mapping[str, float]
    p: float
    critical_distance: float


@dataclass(frozen=True)
class Study:
    """Jobs times methods times seeds. `ran` runs were made at this start, and `reused` were found done.

    `interrupted` means that runs are missing, after Ctrl-C or the loss of the scheduler.
    """

    jobs: tuple[str, ...]
    methods: tuple[str, ...]
    seeds: tuple[int, ...]
    standings: tuple[Standing, ...]
    tests: tuple[PairedTest, ...] = field(repr=False)
    summaries: tuple[Summary, ...] = field(repr=False)
    scores: tuple[Score, ...] = field(repr=False)
    failures: tuple[Failure, ...] = ()
    ran: int = 0
    reused: int = 0
    interrupted: bool = False
    rankings: tuple[Ranking, ...] = field(default=(), repr=False)

    def records(self) -> list[dict[str, Any]]:
        """One plain record per run, for `pandas.DataFrame`."""
        return [asdict(score) for score in self.scores]

    def table(self) -> list[list[str]]:
        """A header, then a row of medians and ranges over the jobs per method."""
        from mocut.display.comparisons import standings_listing

        return standings_listing(self).rows

    def tests_table(self) -> list[list[str]]:
        """A header, then a row per paired test."""
        from mocut.display.comparisons import tests_listing

        return tests_listing(self).rows

    def notes(self) -> list[str]:
        """What a reader of the tables must know."""
        from mocut.display.comparisons import study_notes

        return study_notes()

    def _repr_html_(self) -> str:
        from mocut.display.comparisons import notebook_html

        return notebook_html(self)
