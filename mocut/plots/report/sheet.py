"""The sheet of one plan: what to fetch, the diagram, the timeline and the cut list.

It is plain HTML, not plotly, so that it fits any width, breaks across pages and needs no script.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from markupsafe import Markup, escape

from mocut.display import summary
from mocut.display.cut_list import Cut, Row, cut_list
from mocut.display.tables import front_columns, item_text
from mocut.model.job import Job
from mocut.model.numbers import Exact
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.geometry import Timeline, blocks, timeline_of
from mocut.plots.plans import bars_text
from mocut.plots.report.rendering import fragment

_POSITIONS_LISTED = 24
_MOST_TICKS = 5
_TRACK = 1000  # the width of the timeline's drawings, in their own units


class RunLine(NamedTuple):
    """One run, with its bar drawn, and each cut as its colour, count, length, label and positions."""

    row: Row
    bars: str
    stock: str
    offcut: str
    open_after: int
    drawing: Markup
    cuts: list[tuple[int, int, str, str | None, str]]


class ItemLine(NamedTuple):
    """One item of the timeline, with the SVG paths of when it waits and when it is cut."""

    name: str
    colour: int
    bars: str
    waiting: str
    cutting: str


def key_figures(result: Result, plan: Plan) -> list[tuple[str, str]]:
    """The names and values that head a plan."""
    job = result.job
    names = dict.fromkeys((*front_columns(result), *["cost"] * job.priced))
    pairs = [(summary.heading(job, name), summary.number_text(job, name, plan.figure(name))) for name in names]
    return [*pairs, ("gap to LP bound", f"{result.gap(plan):.2f}%")]


def sheet(result: Result, number: int, job_name: str) -> Markup:
    """The sheet of `result.plans[number]`."""
    job, plan = result.job, result.plans[number]
    listing, line = cut_list(plan), timeline_of(plan)
    draw = _bar_drawer(job, max(float(row.stock.length) for row in listing.rows))
    runs = [
        RunLine(
            row,
            bars_text(row.first_bar, row.last_bar),
            job.length_text(row.stock.length),
            job.length_text(row.offcut),
            open_after,
            draw(row),
            [
                (_colour(cut.item), cut.pieces, job.length_text(cut.length), cut.label, _positions(job, cut))
                for cut in row.cuts
            ],
        )
        for row, open_after in zip(listing.rows, plan.open_after_runs(), strict=True)
    ]
    more = [name for name in ("trim_percent", "setups") if name not in result.objectives]
    figures = [(summary.title(name), summary.number_text(job, name, plan.figure(name))) for name in more]
    return fragment(
        "sheet.html",
        job=job,
        job_name=job_name,
        plan=plan,
        number=number,
        figures=[*key_figures(result, plan), *figures],
        listing=listing,
        runs=runs,
        items=_item_lines(plan, line),
        open_path=_open_path(plan, line),
        ticks=[(bar, 100 * (1 - bar / plan.bars)) for bar in _ticks(plan.bars)],
        track=_TRACK,
        length=lambda length: summary.length_with_unit(job, length),
        price=lambda cost: summary.number_text(job, "cost", cost),
    )


def _colour(item: int) -> int:
    return item % len(style.ITEM_COLOURS)


def _bar_drawer(job: Job, longest: float) -> Callable[[Row], Markup]:
    """Draws bars to one scale. A front may have a million pieces to draw, so they bypass the template engine."""

    @cache
    def caption(item: int, pieces: int) -> str:
        times, label = f"{pieces:,} × " * (pieces > 1), job.items[item].label
        words = f"<b>{times}{escape(job.length_text(job.items[item].length))}</b>"
        return f' title="{times}{escape(item_text(job, item))}">{words}' + (
            f"<em>{escape(label)}</em>" if label else ""
        )

    def draw(row: Row) -> Markup:
        percent = 100 / float(row.stock.length)
        parts = [f'<div class="bar" style="width:{100 * float(row.stock.length) / longest:.2f}%">']
        for kind, start, length, item, pieces in blocks(job, row):
            place = f'style="left:{start * percent:.2f}%;width:{length * percent:.2f}%"'
            if kind == "piece":
                parts.append(f'<span class="piece c{_colour(item)}" {place}{caption(item, pieces)}</span>')
            # The bar's own background shows as the kerf.
            elif kind != "kerf":
                parts.append(f'<span class="{kind}" {place}></span>')
        return Markup("".join(parts) + "</div>")

    return draw


def _positions(job: Job, cut: Cut) -> str:
    def unbroken(length: Exact) -> str:
        # 18' at the end of one line and 1/8" on the next would be cut as two lengths.
        return job.length_text(length).replace(" ", "\N{NO-BREAK SPACE}")

    if cut.pieces <= _POSITIONS_LISTED:
        return "\N{NO-BREAK SPACE}· ".join(unbroken(cut.position(piece)) for piece in range(cut.pieces))
    first, pitch, last = map(unbroken, (cut.first_position, cut.pitch, cut.position(cut.pieces - 1)))
    return f"{first}, then every {pitch} up to {last}"


def _item_lines(plan: Plan, line: Timeline) -> list[ItemLine]:
    unit = _TRACK / plan.bars
    lines = []
    for item, stretches in line.stretches.items():
        first, last = stretches[0][0], stretches[-1][1]
        waiting = f"M{(first - 1) * unit:.1f} 5H{last * unit:.1f}"
        cutting = "".join(
            f"M{(start - 1) * unit:.1f} 1H{end * unit:.1f}V9H{(start - 1) * unit:.1f}z" for start, end in stretches
        )
        lines.append(ItemLine(item_text(plan.job, item), _colour(item), bars_text(first, last), waiting, cutting))
    return lines


def _open_path(plan: Plan, line: Timeline) -> str:
    unit, height = _TRACK / plan.bars, 9 / (plan.open_items or 1)
    steps = (f"V{10 - count * height:.2f}H{last * unit:.1f}" for _, last, count in line.open_after)
    return f"M0 10{''.join(steps)}V10"


def _ticks(bars: int) -> range:
    """Round bar numbers, few enough to fit a phone."""
    steps = (factor * 10**power for power in range(len(str(bars)) + 1) for factor in (1, 2, 5))
    step = next(step for step in steps if bars // step <= _MOST_TICKS)
    return range(step, bars + 1, step)
