"""What is run in a comparison or a study, and one run that cannot stop the others."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from mocut.comparing.entrants import Entrant, MethodChoice, Parameters, entrants
from mocut.method import Search
from mocut.model.comparison import Failure
from mocut.model.errors import InputError, NoPlanError
from mocut.model.job import Job
from mocut.model.numbers import whole
from mocut.model.objectives import Objective, ObjectiveChoice
from mocut.model.result import Result
from mocut.solving import solve

SEEDS = 5

_MOST_SEEDS = 10_000


class Step(NamedTuple):
    """What a `progress` callback is told as runs go by."""

    done: int
    total: int
    label: str


@dataclass(frozen=True)
class Protocol:
    """The methods and seeds to run, and what every run is given."""

    entrants: Mapping[str, Entrant]
    seeds: tuple[int, ...]
    objectives: tuple[str | Objective, ...] | None
    evaluations: int | None
    time_limit: float | None

    @property
    def methods(self) -> tuple[str, ...]:
        """The entrants' labels."""
        return tuple(self.entrants)

    def run(self, job: Job, label: str, seed: int, **parameters: Any) -> Result:
        """One run, with the label as its method. Further keywords override the entrant's parameters."""
        entrant = self.entrants[label]
        result = solve(
            job,
            entrant.method,
            objectives=self.objectives,
            seed=seed,
            evaluations=self.evaluations,
            time_limit=self.time_limit,
            **{**entrant.parameters, **parameters},
        )
        return replace(result, method=label)


def checked_protocol(
    job: Job,
    methods: MethodChoice,
    seeds: int | Iterable[int],
    objectives: ObjectiveChoice,
    evaluations: int | None,
    time_limit: float | None,
    parameters: Parameters | None,
) -> Protocol:
    """A Protocol from the user's arguments, so that a mistake in them is found before the first run."""
    search = Search(job, objectives, evaluations=evaluations, time_limit=time_limit)
    chosen = tuple(search.objectives.own.get(name, name) for name in search.objectives.names)
    return Protocol(
        entrants=entrants(methods, parameters),
        seeds=_seed_list(seeds),
        objectives=None if objectives is None else chosen,
        evaluations=search.max_evaluations,
        time_limit=search.time_limit,
    )


def failure(job: str, method: str, seed: int, error: BaseException) -> Failure:
    """What a run raised, as data."""
    if isinstance(error, InputError):
        return Failure(job, method, seed, "refused", str(error))
    if isinstance(error, NoPlanError):
        return Failure(job, method, seed, "no plan", str(error))
    return Failure(job, method, seed, "error", f"{type(error).__name__}: {error}")


def _seed_list(seeds: int | Iterable[int]) -> tuple[int, ...]:
    if isinstance(seeds, Iterable) and not isinstance(seeds, str):
        if listed := tuple(dict.fromkeys(whole(seed, "a seed", least=0) for seed in seeds)):
            return listed
        raise InputError("give at least one seed")
    if (count := whole(seeds, "the number of seeds")) > _MOST_SEEDS:
        raise InputError(f"{count:,} seeds are too many: the limit is {_MOST_SEEDS:,}")
    return tuple(range(1, count + 1))
