"""Two views of one plan: its cutting diagram and its timeline."""

from typing import Any

import plotly.graph_objects as go

from mocut.display import summary
from mocut.display.cut_list import Row, cut_list
from mocut.display.tables import item_text
from mocut.model.errors import InputError
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.geometry import Block, bar_blocks, timeline_of

_ROWS_IN_VIEW = 80
_LONGEST_NAME = 24
_PEAK_HEIGHT = 70

_WASTE: dict[str, tuple[str, dict[str, Any]]] = {
    "kerf": ("kerf", {"color": style.INK, "line": {"color": style.INK, "width": 1.5}}),
    "end-trim": ("end trim", {"color": style.MUTED, "line": {"color": style.MUTED, "width": 1}}),
    "offcut": ("offcut", {"pattern": {"shape": "/", "size": 6, "fgcolor": style.OFFCUT, "bgcolor": "white"}}),
    "kept": ("offcut to keep", {"pattern": {"shape": ".", "size": 5, "fgcolor": style.KEPT, "bgcolor": "white"}}),
}
_OUTLINE = {"color": style.MUTED, "width": 0.7}


def diagram(plan: Plan | Result) -> go.Figure:
    """A plan to scale, a row per run in cutting order. A long one opens on its first rows, and can be dragged.

    Args:
        plan: A plan, or a result for its recommended plan.
    """
    plan = _plan_to_draw(plan)
    job, rows = plan.job, cut_list(plan).rows
    placed = [(row, block) for row in rows for block in bar_blocks(job, row)]
    figure = _rows_figure(job, [f"{row.bars:,} ×" for row in rows], "runs", row_height=30, more_height=130)
    figure.update_layout(
        xaxis_title_text=style.text(f"length ({job.unit})" if job.unit else "length"),
        xaxis_range=[0, 1.005 * max(float(row.stock.length) for row in rows)],
        yaxis_title_text="bars",
        uniformtext={"mode": "hide", "minsize": 11},
    )
    pieces = [(row, block) for row, block in placed if block.kind == "piece"]
    figure.add_bar(
        **_along_bars(pieces),
        name="pieces",
        showlegend=False,
        marker={**style.item_paint([block.item for _, block in pieces]), "line": _OUTLINE},
        text=[
            _times(block) + job.length_text(job.items[block.item].length) + _extra(row, block) for row, block in pieces
        ],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": style.INK, "size": 12},
        hovertext=[
            _hover(row, _times(block) + item_text(job, block.item) + _extra(row, block)) for row, block in pieces
        ],
    )
    if extra := [(row, block) for row, block in pieces if block.extra]:
        frame = {"color": "rgba(0,0,0,0)", "line": {"color": style.INK, "width": 3}}
        hovers = [_hover(row, _times(block) + item_text(job, block.item) + _extra(row, block)) for row, block in extra]
        figure.add_bar(**_along_bars(extra), name="extra pieces", marker=frame, hovertext=hovers)
    for kind, (name, marker) in _WASTE.items():
        if waste := [(row, block) for row, block in placed if block.kind == kind]:
            lengths = ({"kerf": job.kerf, "end-trim": job.end_trim}.get(kind, row.offcut) for row, _ in waste)
            texts = (f"{name} {summary.length_with_unit(job, length)}" for length in lengths)
            hovers = [_hover(row, text) for (row, _), text in zip(waste, texts, strict=True)]
            figure.add_bar(**_along_bars(waste), name=name, marker={"line": _OUTLINE, **marker}, hovertext=hovers)
    return figure


def timeline(plan: Plan | Result) -> go.Figure:
    """When each item is cut (solid) or waits unfinished (dotted), under the count of open items.

    Args:
        plan: A plan, or a result for its recommended plan.
    """
    plan = _plan_to_draw(plan)
    job, line = plan.job, timeline_of(plan)
    names = [style.shortened(item_text(job, item), _LONGEST_NAME) for item in line.stretches]
    figure = _rows_figure(job, names, "items", row_height=22, more_height=150 + _PEAK_HEIGHT)
    split = 1 - _PEAK_HEIGHT / (figure.layout.height - 130)
    figure.update_layout(
        xaxis={"title_text": "bar", "range": [0.5, plan.bars + 0.5], "dtick": 1 if plan.bars <= 12 else None},
        yaxis_domain=[0, split - 10 / figure.layout.height],
        yaxis2={
            "domain": [split, 1],
            "title_text": "open",
            "tickvals": [0, plan.open_items],
            "range": [0, 1.1 * plan.open_items or 1],
            "fixedrange": True,
        },
    )
    spans = [(place, own[0][1], own[-1][0]) for place, own in enumerate(line.stretches.values()) if len(own) > 1]
    figure.add_scatter(
        x=[x for _, first, last in spans for x in (first, last, None)],
        y=[y for place, _, _ in spans for y in (place, place, None)],
        mode="lines",
        name="open and waiting",
        line={"color": style.INK, "width": 1, "dash": "dot"},
        hoverinfo="skip",
        zorder=-1,
    )
    cut = [(place, item, *ends) for place, (item, own) in enumerate(line.stretches.items()) for ends in own]
    figure.add_bar(
        orientation="h",
        y=[place for place, _, _, _ in cut],
        base=[first - 0.5 for _, _, first, _ in cut],
        x=[last - first + 1 for _, _, first, last in cut],
        width=0.7,
        name="being cut",
        marker={**style.item_paint([item for _, item, _, _ in cut]), "line": _OUTLINE},
        hovertext=[f"{style.text(item_text(job, item))}<br>{bars_text(first, last)}" for _, item, first, last in cut],
        hovertemplate=style.HOVER,
    )
    return figure.add_scatter(
        x=[x for first, last, _ in line.open_after for x in (first - 0.5, last + 0.5)],
        y=[count for _, _, count in line.open_after for _ in range(2)],
        yaxis="y2",
        mode="lines",
        fill="tozeroy",
        name="open after each bar",
        line={"color": style.ACCENT, "width": 1.5},
        fillcolor="#d5e5f3",
        hovertemplate="%{y} open<extra></extra>",
    )


def bars_text(first: int, last: int) -> str:
    """For example "bar 3" or "bars 3–14"."""
    return f"bar {first:,}" if first == last else f"bars {first:,}–{last:,}"


def _plan_to_draw(given: Plan | Result) -> Plan:
    if isinstance(given, Result):
        return given.plans[0]
    if not isinstance(given, Plan):
        raise InputError(f"expected a plan or a result, not {type(given).__name__}")
    return given


def _rows_figure(job: Job, names: list[str], what: str, row_height: int, more_height: int) -> go.Figure:
    """A figure with a named row for each place from 0, top down."""
    shown = min(len(names), _ROWS_IN_VIEW)
    title = job.name
    if shown < len(names):
        title = f"{job.name or 'Plan'}: {shown} of {len(names):,} {what} (drag to see the rest)"
    return style.new_figure(
        title,
        height=more_height + row_height * shown,
        barmode="overlay",
        dragmode="pan" if shown < len(names) else "zoom",
        yaxis={
            "tickvals": list(range(len(names))),
            "ticktext": [style.text(name) for name in names],
            "range": [shown - 0.5, -0.5],
            "showgrid": False,
            "ticklabelstandoff": 4,
        },
    )


def _along_bars(placed: list[tuple[Row, Block]]) -> dict[str, Any]:
    return {
        "orientation": "h",
        "y": [row.number - 1 for row, _ in placed],
        "base": [block.start for _, block in placed],
        "x": [block.length for _, block in placed],
        "width": 0.76,
        "hovertemplate": style.HOVER,
    }


def _times(block: Block) -> str:
    return f"{block.pieces:,} × " if block.pieces > 1 else ""


def _extra(row: Row, block: Block) -> str:
    if not block.extra:
        return ""
    return " (extra)" if block.extra == row.bars * block.pieces else f" ({block.extra:,} extra)"


def _hover(row: Row, what: str) -> str:
    return f"{style.text(what)}<br>run {row.number}, {bars_text(row.first_bar, row.last_bar)}"
