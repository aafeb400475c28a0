"""Several methods over several seeds on one job."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from mocut.comparing.assessment import assess
from mocut.comparing.entrants import METHODS, MethodChoice, Parameters
from mocut.comparing.protocol import SEEDS, Protocol, Step, checked_protocol, failure
from mocut.comparing.stored import read_comparison, write_comparison
from mocut.comparing.sweep import SweepChoice, sweep_point, weightings
from mocut.display.comparisons import failure_lines
from mocut.model.comparison import Comparison, Failure
from mocut.model.errors import InputError, NoPlanError
from mocut.model.job import Job
from mocut.model.objectives import ObjectiveChoice
from mocut.model.result import Result
from mocut.runtime.compiled import load_cached_kernels
from mocut.runtime.interrupts import held, watching

__all__ = ["compare", "read_comparison", "write_comparison"]


class _Trial(NamedTuple):
    method: str
    seed: int
    weights: dict[str, float]  # empty, but for a run of the sweep


def compare(
    job: Job,
    methods: MethodChoice = METHODS,
    *,
    seeds: int | Iterable[int] = SEEDS,
    objectives: ObjectiveChoice = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    parameters: Parameters | None = None,
    sweep: SweepChoice = True,
    progress: Callable[[Step], object] | None = None,
) -> Comparison:
    """Run each method once per seed, and measure the fronts against each other and the bounds.

    A run that gives no plan is listed in `failures`. Ctrl-C returns the comparison of the runs so far.

    Args:
        job: What is to be cut.
        methods: Names, as a list or with commas between. A name may carry parameters and a label, as in
            "nsga2:operators=paper" or "old=nsga2:operators=paper", or be paired with a dict of parameters. So one
            method can take part several times.
        seeds: How many seeds, counted from 1, or a list of them.
        objectives: As for `solve`.
        evaluations: The most evaluations of each run.
        time_limit: The most seconds of each run.
        parameters: Keywords by method or by label.
        sweep: Whether to add runs of method "paper", if it takes part, over a grid of its weights. A list of
            (alpha, beta, chi) replaces that grid.
        progress: Called before each run, with the runs done, their total and a label.
    """
    protocol = checked_protocol(job, methods, seeds, objectives, evaluations, time_limit, parameters)
    # The methods take turns, so that a slow spell of the machine falls on all of them.
    trials = [_Trial(method, seed, {}) for seed in protocol.seeds for method in protocol.methods]
    paper = [entrant.label for entrant in protocol.entrants.values() if entrant.method == "paper"]
    trials += [_Trial(paper[0], protocol.seeds[0], weights) for weights in weightings(sweep, bool(paper))]
    load_cached_kernels()
    outcomes: list[tuple[_Trial, Result | Failure]] = []
    with watching() as pressed:
        with suppress(KeyboardInterrupt):
            for trial in _announced(trials, progress):
                outcome = _attempt(job, trial, protocol)
                if not pressed() or (isinstance(outcome, Result) and _is_first_of_method(trial, outcomes)):
                    outcomes.append((trial, outcome))
                if pressed():
                    break
        with held():
            return _comparison(job, outcomes, protocol, pressed() or len(outcomes) < len(trials))


def _job_name(job: Job) -> str:
    return job.name or "job"


def _announced(trials: list[_Trial], progress: Callable[[Step], object] | None) -> Iterator[_Trial]:
    for done, trial in enumerate(trials):
        if progress:
            progress(Step(done, len(trials), "sweep" if trial.weights else f"{trial.method}, seed {trial.seed}"))
        yield trial


def _attempt(job: Job, trial: _Trial, protocol: Protocol) -> Result | Failure:
    try:
        return protocol.run(job, trial.method, trial.seed, **trial.weights)
    except Exception as error:
        if isinstance(error, NoPlanError) and error.proven:
            raise
        return failure(_job_name(job), trial.method, trial.seed, error)


def _is_first_of_method(trial: _Trial, outcomes: list[tuple[_Trial, Result | Failure]]) -> bool:
    """A run that Ctrl-C cut short would spoil its method's medians, so it is kept only when there is no other."""
    return not any(isinstance(outcome, Result) and outcome.method == trial.method for _, outcome in outcomes)


def _comparison(
    job: Job, outcomes: list[tuple[_Trial, Result | Failure]], protocol: Protocol, interrupted: bool
) -> Comparison:
    main = [outcome for trial, outcome in outcomes if not trial.weights]
    failures = tuple(outcome for outcome in main if isinstance(outcome, Failure))
    if len(failures) == len(main):
        if interrupted:
            raise KeyboardInterrupt
        error = InputError if all(failed.kind == "refused" for failed in failures) else NoPlanError
        raise error("\n".join(["no method gave a plan:", *failure_lines(failures)]))
    comparison = assess(_job_name(job), (outcome for outcome in main if isinstance(outcome, Result)), protocol)
    sweep = tuple(
        sweep_point(trial.weights, outcome.plans[0], comparison.joint)
        for trial, outcome in outcomes
        if trial.weights and isinstance(outcome, Result)
    )
    return replace(comparison, failures=failures, sweep=sweep, interrupted=interrupted)
