"""The sheet of one plan: its figures and what to fetch, around the rows that the script lays out."""

from markupsafe import Markup

from mocut.display import summary
from mocut.display.cut_list import cut_list
from mocut.display.floors import floor_text, standing_cells, standing_headings
from mocut.display.shortage import shortage_texts
from mocut.display.tables import front_columns, pattern_text
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots.fronts import marked_balanced
from mocut.plots.report.rendering import fragment

_RUNS_WITHOUT_SCRIPTS = 1000


def key_figures(result: Result, plan: Plan) -> list[tuple[str, str]]:
    """The names and values that head a plan."""
    job = result.job
    names = dict.fromkeys((*front_columns(result), *["cost"] * job.priced))
    pairs = [(summary.heading(job, name), summary.number_text(job, name, plan.figure(name))) for name in names]
    return [*pairs, *zip(standing_headings(result)[:-1], standing_cells(result, plan)[:-1], strict=True)]


def sheet(result: Result, number: int, job_name: str, *, with_runs: bool = False) -> Markup:
    """The sheet of `result.plans[number]`. `with_runs` lists them in plain words, for a viewer that runs no script."""
    job, plan = result.job, result.plans[number]
    more = [name for name in ("trim_percent", "setups") if name not in result.objectives]
    figures = [(summary.title(name), summary.number_text(job, name, plan.figure(name))) for name in more]
    plain_runs = [
        (f"{run.count:,} × {job.length_text(job.stock[run.stock].length)}", pattern_text(job, run.cuts))
        for run in plan.runs[: _RUNS_WITHOUT_SCRIPTS * with_runs]
    ]
    return fragment(
        "sheet.html",
        job=job,
        job_name=job_name,
        plan=plan,
        number=number,
        marks=["recommended"] * (number == 0) + ["balanced"] * (number == marked_balanced(result)),
        figures=[*key_figures(result, plan), *figures],
        floor_text=floor_text(result, plan),
        shortages=shortage_texts(job, whole=True),
        listing=cut_list(plan),
        items=len({item for run in plan.runs for item, _ in run.cuts}),
        plain_runs=plain_runs,
        length=lambda length: summary.length_with_unit(job, length),
        price=lambda cost: summary.number_text(job, "cost", cost),
    )
