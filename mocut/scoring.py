"""A plan made elsewhere: its figures beside the bound, and the best orders for its bars."""

from collections.abc import Callable

from mocut.bundling import new_search
from mocut.exact.orders import OrderSearch
from mocut.method import Progress, limits_missed
from mocut.model.errors import InputError, NoPlanError, quoted
from mocut.model.objectives import ObjectiveChoice
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.sequencing.sequencer import sequencing_kernels


def score(plan: Plan, objectives: ObjectiveChoice = None) -> Result:
    """A result that holds this plan, with all its figures and the job's bound.

    Args:
        plan: The plan, such as `read_plan` gives.
        objectives: One to five figures by name, or `Objective`s, as for `solve`.

    Raises:
        InputError: If the plan breaks the job's `max_open`, `max_stacks` or `max_patterns`.
    """
    plan = _unmarked(plan)
    if plan.excess:
        raise InputError(f"the plan breaks a hard limit: {limits_missed(plan, 'it')}")
    search = new_search(plan.job, objectives)
    with search.budget.running(), search.expecting():
        search.solve_floors()
        search.offer(search.own_plan(plan))
    return search.result("score", "done")


def sequence(
    plan: Plan,
    objectives: ObjectiveChoice = None,
    seed: int = 1,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """The front of the orders in which a plan's bars can be cut. Patterns and counts stay as they are.

    The result has stopped "proven" when no other order does better.

    Args:
        plan: The plan whose bars are put in order.
        objectives: One to five figures by name, or `Objective`s, as for `solve`.
        seed: The same seed gives the same orders, unless the time limit ends the search.
        time_limit: The most seconds to take.
        progress: Called with the front so far, up to ten times a second.

    Raises:
        NoPlanError: When no order was found that keeps the job's hard limits.
    """
    plan = _unmarked(plan)
    search = new_search(plan.job, objectives, seed=seed, time_limit=time_limit, progress=progress)
    kernels = sequencing_kernels([*search.objectives.names, *search.job.limits])
    with search.budget.running(), search.expecting(kernels):
        search.solve_floors()
        stopped = OrderSearch(search, search.own_plan(plan)).run()
    if not search.archive:
        verdict = "keeps" if stopped == "proven" else "was found that keeps"
        missed = limits_missed(search.given_plan(closest) if (closest := search.archive.closest) else plan)
        raise NoPlanError(f"no order of these bars {verdict} the hard limits: {missed}", proven=stopped == "proven")
    return search.result("sequence", stopped)


def _unmarked(plan: Plan) -> Plan:
    """The plan without the proof and the further figures of an earlier search, whose objectives may differ."""
    if not isinstance(plan, Plan):
        raise InputError(f"expected a mocut.Plan, not {quoted(plan)}: mocut.read_plan reads one from a file")
    return Plan(plan.job, plan.runs)
