"""Finding a method by name and running it."""

from collections.abc import Callable
from dataclasses import fields
from importlib import import_module
from threading import Event
from typing import Any

from mocut.bundling import new_search
from mocut.extra_pieces import drop_idle_extras
from mocut.floors.staircase import Staircase
from mocut.lp import Relaxation
from mocut.method import Method, Progress, Search
from mocut.model.bound import STAIRCASES
from mocut.model.errors import InputError, NoPlanError, quoted, unknown_name
from mocut.model.job import HARD_LIMITS, Job
from mocut.model.objectives import ObjectiveChoice
from mocut.model.region import RegionChoice
from mocut.model.result import Bound, Result
from mocut.no_plan import check_one_bar_each, explained
from mocut.runtime.work import Work
from mocut.starting import StartChoice

_BOUND_TICKS = 8e6

_BUILT_IN = {
    "hybrid": "mocut.hybrid",
    "nsga2": "mocut.ga.nsga2",
    "paper": "mocut.ga.paper",
    "exact": "mocut.exact.method",
}


def solve(
    job: Job,
    method: str = "hybrid",
    *,
    objectives: ObjectiveChoice = None,
    seed: int = 1,
    evaluations: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    start: StartChoice = None,
    region: RegionChoice | None = None,
    stop: Event | None = None,
    partial: bool = False,
    **parameters: Any,
) -> Result:
    """Find the front of a job. Ctrl-C returns the best front so far.

    Args:
        job: What is to be cut.
        method: "hybrid", "nsga2", "paper", "exact", "lp", "ffd", or a name that another package registers.
        objectives: One to five figures by name, or `Objective`s. By default trim (cost for priced stock), open items
            and last trim.
        seed: The same seed gives the same plans, unless the time limit ends the search.
        evaluations: The most plans to evaluate. By default, the method's own budget applies.
        time_limit: The most seconds to take, the bound included.
        progress: Called with the front so far, up to ten times a second.
        start: An earlier result or plan of the same job, or a list of them, to go on from. The objectives and the
            limits may differ. No point is lost unless it is beaten or breaks a limit.
        region: Where "hybrid" is to spend most of its effort. It maps objectives to (low, high) in the job's units,
            with None for an open end, or to the worst value wanted. Plans outside it are still kept.
        stop: An event that another thread can set, to end the search as Ctrl-C does.
        partial: Where the stock is too little or too short, cut the greatest length that it allows. The result's job
            then holds the pieces that are cut, and `result.uncut` the rest.
        **parameters: The method's own, such as `alpha` for "paper".

    Raises:
        InputError: For bad input.
        NoPlanError: When no plan exists, or none was found.
    """
    chosen = find_method(method)
    arguments = _arguments(chosen, method, parameters)
    if not isinstance(stop, Event | None):
        raise InputError(f"stop must be a threading.Event, not {quoted(stop)}")
    if partial and isinstance(job, Job) and not job.shortages:
        from mocut.partial.solving import solve_partly

        # The options are checked before any work is done.
        checked = Search(job, objectives, seed=seed, evaluations=evaluations, time_limit=time_limit, region=region)
        fixed: dict[str, Any] = {"objectives": objectives, "evaluations": evaluations, "region": region, **parameters}
        return solve_partly(
            job,
            lambda part, **more: solve(part, method, seed=seed, progress=progress, stop=stop, **fixed, **more),
            seed=checked.seed,
            time_limit=checked.time_limit,
            stop=stop,
            start=start,
            lends_plan=method == "hybrid",
        )
    search = new_search(
        job,
        objectives,
        seed=seed,
        evaluations=evaluations,
        time_limit=time_limit,
        progress=progress,
        start=start,
        region=region,
    )
    if search.region and not chosen.heeds_region:
        raise InputError(f"method '{method}' cannot spend its effort in a region: use method 'hybrid'")
    if chosen.check:
        chosen.check(search)
    check_one_bar_each(job)
    expected = search.expecting(chosen.kernels(search), getattr(next(iter(arguments), None), "threads", None))
    with search.budget.running(stop), explained(job, search), expected:
        # The bound comes first: it may show that no plan exists, and it shares the time limit.
        _ = search.bound
        if not chosen.raises_floors:
            search.solve_floors()
        for plan in search.start:
            search.offer(plan, evaluations=0)
        stopped = chosen.run(search, *arguments)
        drop_idle_extras(search)
        return search.result(method, stopped or "done")


def bound(job: Job, *, time_limit: float | None = None) -> Bound:
    """The LP lower bound of a job, alone. It is valid even when `time_limit` cuts it short.

    Args:
        job: What is to be cut.
        time_limit: The most seconds to take.
    """
    search = new_search(job, ["cost" if getattr(job, "priced", False) else "trim", *STAIRCASES], time_limit=time_limit)
    with search.budget.running(), explained(job, search), search.expecting():
        relaxation = Relaxation(search.job, search.objectives.material, search.budget, time_share=0.9)
        staircase = Staircase(relaxation, search.objectives.names)
        staircase.climb(Work(search.budget, _BOUND_TICKS), tighten=True)
        if staircase.rules_out_all:
            limits = (f"{HARD_LIMITS[figure]} of {most}" for figure, most in job.limits.items() if figure in STAIRCASES)
            raise NoPlanError(f"no plan exists: the stock is too little to keep to {' and '.join(limits)}", proven=True)
        return search.given_bound(staircase.bound())


def find_method(name: str) -> Method:
    """A built-in method, or one that a package has registered in the entry-point group `mocut.methods`."""
    if isinstance(name, str) and name in _BUILT_IN:
        return import_module(_BUILT_IN[name]).METHOD
    from importlib.metadata import entry_points

    registered = {entry.name: entry for entry in entry_points(group="mocut.methods")}
    if not isinstance(name, str) or name not in registered:
        raise unknown_name("method", name, [*_BUILT_IN, *registered])
    try:
        found = registered[name].load()
    except Exception as error:
        raise InputError(f"method '{name}' cannot be loaded from {registered[name].value}: {error}") from error
    return found if isinstance(found, Method) else Method(found)


def _arguments(method: Method, name: str, parameters: dict[str, Any]) -> list[object]:
    known = [field.name for field in fields(method.parameters)] if method.parameters else []
    for key in parameters:
        if key not in known:
            raise unknown_name(f"parameter of method '{name}'", key, known)
    return [method.parameters(**parameters)] if method.parameters else []
