"""What the report says of one front."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from markupsafe import Markup

from mocut.display import summary
from mocut.display.choice import balanced_text
from mocut.display.floors import floor_text, order_figure_of, standing_cells, standing_headings
from mocut.display.shortage import shortage_texts
from mocut.display.tables import front_columns
from mocut.model.figures import FIGURES
from mocut.model.job import Job
from mocut.model.objectives import Point
from mocut.model.result import Result
from mocut.plots.fronts import marked_balanced
from mocut.plots.report.charts import all_objectives, convergence_charts, front_chart
from mocut.plots.report.packing import file_stem, packed_job, packed_sheet
from mocut.plots.report.rendering import Chart
from mocut.plots.report.sheet import key_figures, sheet

_STOCK_NAMED = 4

MEANINGS = {
    "trim": "is the stock that does not end up in pieces.",
    "open_items": "is the most items that are started but not finished at one time.",
    "last_trim": "is the offcut of the last bar: the longer, the more use it is.",
    "trim_percent": "is the share of the stock that does not end up in pieces.",
    "scrap": "is the trim without the offcuts that are worth keeping.",
    "trim_bars": "is the number of bars that leave an offcut.",
    "patterns": "is the number of different ways in which a bar is cut.",
    "setups": "is the number of times that the saw is set.",
    "open_stacks": "is the most items that are in work during one bar.",
    "interruptions": "is the number of times that an item is left and taken up again.",
    "surplus": "is the length of the pieces that are cut beyond the order.",
    "misplaced": "is the number of pieces cut outside their preferred bars.",
}


class PlanRow(NamedTuple):
    """One plan in the table of the front. Its last `cells` are its gaps."""

    number: int
    caption: str
    cells: list[str]
    finders: str
    proven: bool
    on_floor: str  # what is proven of a plan that meets its floor


class Pick(NamedTuple):
    """A plan that the page leads with."""

    kind: str
    title: str
    number: int
    figures: list[tuple[str, str]]
    text: str
    proof: str


@dataclass(frozen=True)
class FrontView:
    """The values of front.html. `facts` is what the script filters and compares plans by."""

    id: str
    name: str
    file_stem: str
    result: Result
    job_facts: list[str]
    shortages: list[str]
    picks: list[Pick]
    balanced: int | None
    trade_offs: list[tuple[int, str]]
    no_trade_off: str
    headings: list[str]
    terms: list[tuple[str, str]]
    shortlist: list[PlanRow]
    rest: list[PlanRow]
    front: Chart
    all_objectives: list[Chart]
    search_text: str
    convergence: list[Chart]
    facts: dict[str, Any]
    first_sheet: Markup
    packed_job: str
    packed_sheets: list[str]


def front_view(
    result: Result, anchor: str, unnamed: str, parts: Sequence[Result] = (), laid_over: Sequence[Result] = ()
) -> FrontView:
    """The part of a page for one result. `anchor` is its id there, and `unnamed` stands in for a missing job name.

    For a joint front, `parts` are the results that it was made of. The fronts `laid_over` it are only drawn.
    """
    job = result.job
    name = job.name or unnamed
    finders = _finders(parts)
    rows = [_row(result, number, finders) for number in range(len(result.plans))]
    numbers = {id(plan): number for number, plan in enumerate(result.plans)}
    shortlist = {numbers[id(plan)] for plan in result.shortlist} | {0}
    return FrontView(
        id=anchor,
        name=name,
        file_stem=file_stem(name),
        result=result,
        job_facts=job_facts(job),
        shortages=shortage_texts(job),
        picks=_picks(result),
        balanced=marked_balanced(result),
        trade_offs=[(numbers[id(plan)], text) for plan, text in summary.trade_offs(result)],
        no_trade_off=_no_trade_off(result),
        headings=[*(summary.heading(job, column) for column in front_columns(result)), *standing_headings(result)[:-1]],
        terms=_terms(result),
        shortlist=[row for row in rows if row.number in shortlist],
        rest=[row for row in rows if row.number not in shortlist],
        front=front_chart(result, anchor, laid_over),
        all_objectives=all_objectives(result, anchor),
        search_text=_search_text(result),
        convergence=convergence_charts([result], anchor) if result.history else [],
        facts=_facts(result),
        first_sheet=sheet(result, 0, name, with_runs=True),
        packed_job=packed_job(job),
        packed_sheets=[packed_sheet(result, row.number, name) for row in rows],
    )


def _row(result: Result, number: int, finders: dict[Point, list[str]]) -> PlanRow:
    plan = result.plans[number]
    cells = [summary.number_text(result.job, column, plan.figure(column)) for column in front_columns(result)]
    caption = f"Plan {number}: {summary.plan_text(result, plan)}"
    found_by = ", ".join(dict.fromkeys(finders.get(result.point(plan), ())))
    on_floor = "" if result.floor_gap(plan) else floor_text(result, plan)
    return PlanRow(number, caption, [*cells, *standing_cells(result, plan)[:-1]], found_by, plan.proven, on_floor)


def _picks(result: Result) -> list[Pick]:
    first, balanced = result.plans[0], result.plans[result.balanced]
    several = len(result.objectives) > 1
    unbeaten = "no objective can improve without another getting worse" if several else "no plan is better"
    text, proof = summary.bound_text(result, first), f"Proven: {unbeaten}." * first.proven
    if not result.balanced:
        text = f"{text} {balanced_text(result)}".strip()
    picks = [Pick("recommended", "Recommended", 0, key_figures(result, first), text, proof)]
    if result.balanced:
        text, proof = balanced_text(result), floor_text(result, balanced)
        if result.floor_gap(balanced):
            text, proof = f"{text} {proof}".strip(), ""
        picks.append(Pick("balanced", "Balanced", result.balanced, key_figures(result, balanced), text, proof))
    return picks


def _terms(result: Result) -> list[tuple[str, str]]:
    terms = [(summary.title(column), MEANINGS[column]) for column in front_columns(result) if column in MEANINGS]
    terms.append(("gap to LP", "is the distance to the LP bound, which no plan can go below."))
    if along := order_figure_of(result):
        terms.append(("the floor", f"is the least material that any plan with so few {summary.title(along)} can take."))
        terms.append(("gap to floor", "is the distance to that. At 0, no such plan can take less."))
    if marked_balanced(result) is not None:
        terms.append(("balanced", "marks the best compromise among the plans that take nearly the least material."))
    if any(plan.proven for plan in result.plans):
        terms.append(("✓", "marks a proven plan: none can be better in one objective and as good in the rest."))
    return terms


def _facts(result: Result) -> dict[str, Any]:
    job = result.job
    idle = {
        "cost": not job.priced,
        "scrap": not job.min_offcut,
        "misplaced": not job.form.places,
        "surplus": not job.form.has_ranges,
    }
    # Objectives keep their order, which is that of the filters.
    names = list(dict.fromkeys([*result.objectives, *(name for name in FIGURES if not idle.get(name))]))
    figures = [
        {
            "name": name,
            "heading": summary.heading(job, name),
            "kind": "length" if name == "cost" and not job.priced else summary.kind(name),
            "maximised": name in result.maximised | {"last_trim"},
        }
        for name in names
    ]
    plans = [
        {
            "values": {name: float(plan.figure(name)) for name in names},
            "texts": {name: summary.number_text(job, name, plan.figure(name)) for name in names},
        }
        for plan in result.plans
    ]
    return {"figures": figures, "plans": plans, "balanced": result.balanced}


def _finders(results: Sequence[Result]) -> dict[Point, list[str]]:
    methods: dict[Point, list[str]] = {}
    for result in results:
        for plan in result.plans:
            methods.setdefault(result.point(plan), []).append(result.method)
    return methods


def job_facts(job: Job) -> list[str]:
    """The size of a job, its stock and its rules, for the line under its name."""
    lengths = list(dict.fromkeys(summary.length_with_unit(job, entry.length) for entry in job.stock))
    rules = (("kerf", job.kerf), ("end trim", job.end_trim), ("offcuts kept from", job.min_offcut))
    limits = (
        (job.max_pieces, "piece", " a bar"),
        (job.max_distinct, "item", " a bar"),
        (job.max_open, "open item", ""),
        (job.max_stacks, "open stack", ""),
        (job.max_patterns, "pattern", ""),
    )
    return [
        f"{summary.counted(job.pieces, 'piece')} of {summary.counted(len(job.items), 'item')}",
        f"stock {', '.join(lengths)}" if len(lengths) <= _STOCK_NAMED else f"{len(lengths):,} stock lengths",
        *(f"{rule} {summary.length_with_unit(job, length)}" for rule, length in rules if length),
        *([] if job.max_scrap is None else [f"scrap up to {summary.length_with_unit(job, job.max_scrap)} a bar"]),
        *[f"bundles of {job.form.bundle:,}"] * (job.form.bundle > 1),
        *(f"at most {summary.counted(most, noun)}{per}" for most, noun, per in limits if most is not None),
    ]


def _no_trade_off(result: Result) -> str:
    if len(result.objectives) == 1:
        return f"There is none to weigh, since {summary.title(result.objectives[0])} was the only objective."
    if len(result.plans) > 1:
        return "There is little to weigh: the other plans found are better only in last trim."
    return "The search gave this one plan, so there is no other to weigh it against."


def _search_text(result: Result) -> str:
    work = f"{summary.counted(result.evaluations, 'evaluation')} in {result.seconds:,.2f} s"
    return f"Method {result.method}, seed {result.seed}: {work}. It stopped because {summary.STOPPED[result.stopped]}."
