"""What the report says of one front."""

import base64
import gzip
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from mocut.display import summary
from mocut.display.tables import front_columns
from mocut.io.cut_list import cut_list_bytes
from mocut.model.job import Job
from mocut.model.objectives import Point
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.fronts import front, front_3d, parallel
from mocut.plots.plane import plane
from mocut.plots.progress import convergence
from mocut.plots.report.rendering import Chart, chart
from mocut.plots.report.sheet import key_figures, sheet

_STOCK_NAMED = 4

_MEANINGS = {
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
    "misplaced": "is the number of pieces cut outside their preferred bars.",
}


class PlanRow(NamedTuple):
    """One plan in the table of the front. The last of its `cells` is the gap to the LP bound."""

    number: int
    caption: str
    cells: list[str]
    finders: str
    proven: bool


@dataclass(frozen=True)
class Explorer:
    """The values of explorer.html."""

    id: str
    name: str
    result: Result
    job_facts: list[str]
    key_figures: list[tuple[str, str]]
    bound_text: str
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
    first_sheet: Markup
    packed_sheets: list[str]


def explorer(result: Result, anchor: str, unnamed: str, rivals: Sequence[Result] = ()) -> Explorer:
    """The part of a page for one result. `anchor` is its id there, and `unnamed` stands in for a missing job name.

    For a joint front, `rivals` are the results that it was made of.
    """
    job, best = result.job, result.plans[0]
    name = job.name or unnamed
    columns = front_columns(result)
    finders = _finders(rivals)
    rows = [_row(result, number, columns, finders) for number in range(len(result.plans))]
    numbers = {id(plan): number for number, plan in enumerate(result.plans)}
    shortlist = {numbers[id(plan)] for plan in result.shortlist} | {0}
    sheets = [sheet(result, row.number, name) for row in rows]
    terms = [(summary.title(column), _MEANINGS[column]) for column in columns if column in _MEANINGS]
    terms.append(("gap", "is the distance to the LP bound, which no plan can go below."))
    if any(row.proven for row in rows):
        terms.append(("✓", "marks a proven plan: none can be better in one objective and as good in the rest."))
    return Explorer(
        id=anchor,
        name=name,
        result=result,
        job_facts=_job_facts(job),
        key_figures=key_figures(result, best),
        bound_text=summary.bound_text(result, best),
        trade_offs=[(numbers[id(plan)], text) for plan, text in summary.trade_offs(result)],
        no_trade_off=_no_trade_off(result),
        headings=[summary.heading(job, column) for column in columns],
        terms=terms,
        shortlist=[row for row in rows if row.number in shortlist],
        rest=[row for row in rows if row.number not in shortlist],
        front=_front_chart(result, anchor),
        all_objectives=_all_objectives(result, anchor),
        search_text=_search_text(result),
        convergence=convergence_charts([result], anchor) if result.history else [],
        first_sheet=sheets[0],
        packed_sheets=[_packed(name, row, result.plans[row.number], sheets[row.number]) for row in rows],
    )


def convergence_charts(results: Sequence[Result], anchor: str) -> list[Chart]:
    """Convergence against evaluations, and against seconds."""
    return [
        chart(f"{anchor}-evaluations", convergence(results, "evaluations")),
        chart(f"{anchor}-seconds", convergence(results, "seconds")),
    ]


def _row(result: Result, number: int, columns: list[str], finders: dict[Point, list[str]]) -> PlanRow:
    plan = result.plans[number]
    cells = [summary.number_text(result.job, column, plan.figure(column)) for column in columns]
    caption = f"Plan {number}: {summary.plan_text(result, plan)}"
    found_by = ", ".join(dict.fromkeys(finders.get(result.point(plan), ())))
    return PlanRow(number, caption, [*cells, f"{result.gap(plan):.2f}%"], found_by, plan.proven)


def _finders(results: Sequence[Result]) -> dict[Point, list[str]]:
    methods: dict[Point, list[str]] = {}
    for result in results:
        for plan in result.plans:
            methods.setdefault(result.point(plan), []).append(result.method)
    return methods


def _job_facts(job: Job) -> list[str]:
    lengths = list(dict.fromkeys(summary.length_with_unit(job, entry.length) for entry in job.stock))
    rules = (("kerf", job.kerf), ("end trim", job.end_trim), ("offcuts kept from", job.min_offcut))
    limits = ((job.max_pieces, "piece", " a bar"), (job.max_open, "open item", ""), (job.max_patterns, "pattern", ""))
    return [
        f"{summary.counted(job.pieces, 'piece')} of {summary.counted(len(job.items), 'item')}",
        f"stock {', '.join(lengths)}" if len(lengths) <= _STOCK_NAMED else f"{len(lengths):,} stock lengths",
        *(f"{rule} {summary.length_with_unit(job, length)}" for rule, length in rules if length),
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


def _front_chart(result: Result, anchor: str) -> Chart:
    figure = front(result)
    ring = {"symbol": "circle-open", "size": 26, "color": style.ACCENT, "line_width": 3}
    # The script moves this last trace to the chosen plan.
    figure.add_scatter(x=[], y=[], mode="markers", marker=ring, hoverinfo="skip", showlegend=False, name="chosen")
    return chart(f"{anchor}-front", figure, plane(result, result.plans, None, None), starts_close=True)


def _all_objectives(result: Result, anchor: str) -> list[Chart]:
    if len(result.objectives) < 3 or len(result.plans) < 2:
        return []
    return [chart(f"{anchor}-parallel", parallel(result)), chart(f"{anchor}-3d", front_3d(result))]


def _packed(name: str, row: PlanRow, plan: Plan, html: Markup) -> str:
    """All that the script needs of a plan, as gzipped JSON in base 64."""
    stem = re.sub(r"\W+", "-", name)[:60].strip("-") or "job"
    data = {
        "caption": row.caption,
        "html": str(html),
        "file": f"{stem}-plan-{row.number}.csv",
        "csv": cut_list_bytes([plan], ".csv").decode(),
    }
    return base64.b64encode(gzip.compress(json.dumps(data).encode(), compresslevel=6, mtime=0)).decode()
