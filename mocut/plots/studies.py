"""A study at a glance: each method over all jobs, and each job by itself."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from mocut.display.comparisons import FORMATS, spread_text
from mocut.model.comparison import MEASURES, MORE_IS_BETTER, Spread, Study
from mocut.model.errors import InputError, unknown_name
from mocut.plots import style

_LONGEST_NAME = 28
_MOST_ROWS = 80


@dataclass(frozen=True)
class MeasureGrid:
    """One measure of a study: a row per job and a column per method, with None where no run gave a plan."""

    jobs: tuple[str, ...]
    methods: tuple[str, ...]
    cells: list[list[Spread | None]]


def check_measure(study: Study, measure: str) -> None:
    """Refuse what is no study, or no measure."""
    if not isinstance(study, Study):
        raise InputError(f"expected a result of mocut.study, not {type(study).__name__}")
    if measure not in MEASURES:
        raise unknown_name("measure", measure, MEASURES)


def grid(study: Study, measure: str) -> MeasureGrid:
    """A measure's median and range over the seeds, for each job and method."""
    check_measure(study, measure)
    spreads = {(entry.job, entry.method): entry.spreads[measure] for entry in study.summaries}
    cells = [[spreads.get((job, method)) for method in study.methods] for job in study.jobs]
    return MeasureGrid(study.jobs, study.methods, cells)


def boxes(study: Study, measure: str = "hypervolume") -> go.Figure:
    """A box per method, with a dot for each job's median over the seeds.

    Args:
        study: A result of `mocut.study`.
        measure: The name of a measure, such as "hypervolume", "gap" or "seconds".
    """
    table = grid(study, measure)
    medians = [cell.median for row in table.cells for cell in row if cell]
    scale = style.log_axis(medians) if measure in ("seconds", "evaluations") else {}
    better = "higher" if measure in MORE_IS_BETTER else "lower"
    figure = style.new_figure(
        None,
        height=140 + 44 * len(table.methods),
        showlegend=False,
        xaxis={"title_text": f"{FORMATS[measure].title} ({better} is better)", **scale},
        yaxis=name_rows(table.methods),
    )
    for place in range(len(table.methods)):
        found = {job: cell for job, row in zip(table.jobs, table.cells, strict=True) if (cell := row[place])}
        figure.add_box(
            x=[cell.median for cell in found.values()],
            y0=place,
            orientation="h",
            boxpoints="all",
            pointpos=0,
            jitter=0.5,
            marker=style.method_marker(place),
            line_width=1.2,
            hoveron="points",
            hovertext=[
                f"{style.text(job)}: {spread_text(cell, FORMATS[measure].decimals)}" for job, cell in found.items()
            ],
            hovertemplate=style.HOVER,
        )
    return figure


def heatmap(study: Study, measure: str = "hypervolume") -> go.Figure:
    """Each job's median by method. Darker is better, and a gap is a job for which the method gave no plan.

    Args:
        study: A result of `mocut.study`.
        measure: The name of a measure, such as "hypervolume", "gap" or "seconds".
    """
    table = grid(study, measure)
    title, decimals = FORMATS[measure]
    figure = style.new_figure(
        None,
        height=170 + 24 * min(len(table.jobs), _MOST_ROWS),
        xaxis={**_name_ticks(table.methods), "side": "top", "showgrid": False},
        yaxis={**name_rows(table.jobs), "showticklabels": len(table.jobs) <= _MOST_ROWS},
    )
    return figure.add_heatmap(
        z=[[cell and cell.median for cell in row] for row in table.cells],
        text=[[f"{cell.median:,.{decimals}f}" if cell else "" for cell in row] for row in table.cells],
        texttemplate="%{text}" if len(table.jobs) <= _MOST_ROWS else None,
        hovertext=[
            [
                style.text(f"{job}, {method}: {spread_text(cell, decimals) if cell else 'no plan'}")
                for method, cell in zip(table.methods, row, strict=True)
            ]
            for job, row in zip(table.jobs, table.cells, strict=True)
        ],
        hovertemplate=style.HOVER,
        colorscale="Blues",
        reversescale=measure not in MORE_IS_BETTER,
        colorbar=style.colour_bar(title),
        xgap=2,
        ygap=2,
    )


def _name_ticks(names: tuple[str, ...]) -> dict[str, object]:
    shown = [style.text(style.shortened(name, _LONGEST_NAME)) for name in names]
    return {"tickvals": list(range(len(names))), "ticktext": shown}


def name_rows(names: tuple[str, ...]) -> dict[str, Any]:
    """An axis with a row for each name, from the top down."""
    return {**_name_ticks(names), "range": [len(names) - 0.5, -0.5], "showgrid": False}
