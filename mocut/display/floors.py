"""How plans stand to the floors under their own limits, in words and table cells."""

from mocut.display.summary import counted, number_text
from mocut.model.bound import STAIRCASES, Bound, Floor, lp_figure
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Result


def order_figure_of(result: Result) -> str | None:
    """The objective that the result's staircase of floors runs along, if it has one."""
    return next((name for name in result.objectives if name in STAIRCASES), None)


def standing_headings(result: Result) -> list[str]:
    """The headings of `standing_cells`."""
    return ["gap to LP", *["gap to floor"] * bool(order_figure_of(result)), "proven"]


def standing_cells(result: Result, plan: Plan) -> list[str]:
    """A plan's gaps, and what is proven of it: all ("yes"), only its material, or nothing."""
    along = order_figure_of(result)
    gaps = [result.gap(plan), *[result.floor_gap(plan)] * bool(along)]
    partly = _least(result.job) if along and not result.floor_gap(plan) else ""
    return [*(f"{gap:.2f}%" for gap in gaps), "yes" if plan.proven else partly]


def floor_text(result: Result, plan: Plan) -> str:
    """How a plan stands to its own floor: "Fewest bars for 2 open: proven." Empty where order is no objective."""
    if (along := order_figure_of(result)) is None:
        return ""
    job, floor, figure = result.job, result.floor(plan), lp_figure(result.job)
    limit = f"{plan.open_items} open" if along == "open_items" else counted(plan.open_stacks, "open stack")
    if not result.floor_gap(plan):
        return f"{_least(job).capitalize()} for {limit}: proven."
    over = plan.figure(figure) - getattr(floor, figure)
    distance = counted(int(over), "bar") if figure == "bars" else number_text(job, "cost", over)
    least = number_text(job, figure, getattr(floor, figure))
    return f"It is {distance} above the floor of {least} for {limit}, a gap of {result.floor_gap(plan):.2f}%."


def staircase_rows(job: Job, bound: Bound, figure: str) -> list[list[str]]:
    """The floors along "open_items" or "open_stacks" as a table with its header, or nothing if there are none."""
    steps: tuple[Floor, ...] = getattr(bound, STAIRCASES[figure])
    names = list(dict.fromkeys(["bars", lp_figure(job)]))
    header = [figure.replace("_", " "), "LP", *(name if name == "bars" or job.priced else "stock" for name in names)]
    rows = [
        [str(step.limit), f"{'≥ ' * (not step.converged)}{step.lp:,.3f}"]
        + [number_text(job, name, getattr(step, name)) for name in names]
        for step in steps
    ]
    return [header, *rows] if rows else []


def _least(job: Job) -> str:
    return "fewest bars" if lp_figure(job) == "bars" else "least cost" if job.priced else "least stock"
