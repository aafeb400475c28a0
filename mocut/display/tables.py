"""Results and plans as plain records for pandas, and as tables for Jupyter."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape
from typing import Any

from mocut.display import summary
from mocut.display.choice import balanced_text, choice_cells, choice_headings
from mocut.display.cut_list import Row, cut_list
from mocut.display.floors import floor_text, standing_cells, standing_headings
from mocut.display.shortage import shortage_texts
from mocut.model.figures import Cuts
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Result

_ROWS_SHOWN = 60


def result_records(result: Result) -> list[dict[str, Any]]:
    """One record per plan of the front: its index in `result.plans`, every figure, its gap and its marks."""
    shortlist = {id(plan) for plan in result.shortlist}
    return [
        {
            "plan": index,
            **{name: _plain(value) for name, value in plan.figures().items()},
            "gap_percent": result.gap(plan),
            "floor_gap_percent": result.floor_gap(plan),
            "shortlist": id(plan) in shortlist,
            "balanced": index == result.balanced,
            "proven": plan.proven,
        }
        for index, plan in enumerate(result.plans)
    ]


def plan_records(plan: Plan) -> list[dict[str, Any]]:
    """One record per run, in cutting order. `open_items` counts those left open after the whole run."""
    job, records, bars = plan.job, [], 0
    for number, (run, still_open) in enumerate(zip(plan.runs, plan.open_after_runs(), strict=True), 1):
        records.append(
            {
                "run": number,
                "count": run.count,
                "first_bar": bars + 1,
                "last_bar": bars + run.count,
                "stock": float(job.stock[run.stock].length),
                "pattern": pattern_text(job, run.cuts),
                "pieces": sum(pieces for _, pieces in run.cuts),
                "offcut": float(plan.offcut(run)),
                "open_items": still_open,
            }
        )
        bars += run.count
    return records


def item_text(job: Job, index: int) -> str:
    """An item's length, and its label if it has one."""
    item = job.items[index]
    return job.length_text(item.length) + (f" {item.label}" if item.label else "")


def pattern_text(job: Job, cuts: Cuts) -> str:
    """The pieces of one bar, longest first: "2 × 1200 rail + 830"."""
    ordered = sorted(cuts, key=lambda cut: -job.form.sizes[cut[0]])
    return " + ".join(f"{pieces} × " * (pieces > 1) + item_text(job, item) for item, pieces in ordered)


def extra_text(job: Job, row: Row) -> str:
    """The pieces of a whole run that are beyond the order: "3 × 830, 1 × 400". Empty if there are none."""
    return ", ".join(f"{cut.extra:,} × {item_text(job, cut.item)}" for cut in row.cuts if cut.extra)


def rule_columns(plan: Plan, rows: Sequence[Row]) -> dict[str, list[str]]:
    """The further columns of a table of runs, by heading: bundles and extra pieces, where the plan has them."""
    columns = {"bundles": [f"{row.bundles:,}" for row in rows]} if plan.job.form.bundle > 1 else {}
    return columns | ({"extra": [extra_text(plan.job, row) for row in rows]} if plan.tally.surplus else {})


def front_columns(result: Result) -> list[str]:
    """The figures that a table of the front shows: bars, the objectives, and surplus if any plan has it."""
    surplus = ["surplus"] * any(plan.tally.surplus for plan in result.plans)
    return list(dict.fromkeys(("bars", *result.objectives, *surplus)))


def result_html(result: Result) -> str:
    """The shortlist as a table, with the trade-off in words and the rest of the front folded away."""
    job, names = result.job, front_columns(result)
    headings = [
        "plan",
        *(summary.heading(job, name) for name in names),
        *standing_headings(result),
        *choice_headings(result),
    ]
    shortlist = {id(plan) for plan in result.shortlist}
    leading: list[list[str]] = []
    rest: list[list[str]] = []
    for index, plan in enumerate(result.plans):
        figures = [summary.number_text(job, name, plan.figure(name)) for name in names]
        row = [str(index), *figures, *standing_cells(result, plan), *choice_cells(result, index)]
        (leading if id(plan) in shortlist else rest).append(row)
    caption = f"{job.name or 'Front'}: {summary.counted(len(result.plans), 'plan')} from method {result.method}"
    words = [
        f"Plan 0 is recommended. {summary.bound_text(result, result.plans[0])}",
        *(f"{text} {floor_text(result, plan)}".strip() for plan, text in summary.trade_offs(result)),
        *filter(None, [balanced_text(result)]),
        *shortage_texts(job),
    ]
    parts = [_html_table(caption, headings, leading), f"<p>{'<br>'.join(map(escape, words))}</p>"]
    if rest:
        more = f"{summary.counted(len(rest), 'more plan')}, better only in last trim"
        parts.append(f"<details><summary>{more}</summary>{_html_table('', headings, rest)}</details>")
    return _without_maths(parts)


def plan_html(plan: Plan) -> str:
    """The runs as a table, laid out like Khan & Hinterding's."""
    job = plan.job
    names = ("bars", "cost" if job.priced else "trim", "open_items", "last_trim", *plan.extra)
    caption = ", ".join(summary.amount(job, name, plan.figure(name)) for name in names)
    further = rule_columns(plan, cut_list(plan).rows)
    rows = [
        [
            str(number),
            f"{run.count:,}",
            job.length_text(job.stock[run.stock].length),
            pattern_text(job, run.cuts),
            job.length_text(plan.offcut(run)),
            str(still_open),
            *(cells[number - 1] for cells in further.values()),
        ]
        for number, (run, still_open) in enumerate(zip(plan.runs, plan.open_after_runs(), strict=True), 1)
    ]
    headings = ["run", "bars", "stock", "pattern", "offcut", "open after", *further]
    return _without_maths([_html_table(caption, headings, rows)])


def html_tables(tables: Iterable[tuple[str, Sequence[Sequence[str]]]], notes: Iterable[str]) -> str:
    """Tables of text, each with its caption and its header, and notes under them."""
    parts = [_html_table(caption, header, rows) for caption, (header, *rows) in tables]
    return _without_maths([*parts, *(f"<p>{escape(note)}</p>" for note in notes)])


def _plain(value: Fraction | float) -> float:
    return float(value) if isinstance(value, Fraction) else value


def _html_table(caption: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    body = [_html_row("td", row) for row in rows[:_ROWS_SHOWN]]
    if len(rows) > _ROWS_SHOWN:
        left_out = f"and {summary.counted(len(rows) - _ROWS_SHOWN, 'more row')}: records() gives them all"
        body.append(f'<tr><td colspan="{len(headings)}">{left_out}</td></tr>')
    head = f"<caption>{escape(caption)}</caption><thead>{_html_row('th', headings)}</thead>"
    return f"<table>{head}<tbody>{''.join(body)}</tbody></table>"


def _html_row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _without_maths(parts: Iterable[str]) -> str:
    # Jupyter would otherwise typeset whatever stands between two dollar signs in a label.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
