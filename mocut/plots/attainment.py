"""What each method attains over its seeds: the empirical attainment function (Grunert da Fonseca et al. 2001)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from mocut.display import summary
from mocut.model.comparison import Comparison
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.comparisons import overlay_plane
from mocut.plots.plane import Plane, draw_plane, values

Corners = list[tuple[float, float]]

_BAND_OPACITY = 0.16


class Surfaces(NamedTuple):
    """The corners of what at least one run attains, what half of them do, and what all do. The best x comes first."""

    best: Corners
    median: Corners
    worst: Corners


def surfaces(results: Sequence[Result], x: str, y: str) -> Surfaces:
    """The attainment surfaces of the runs' shortlists in two figures."""
    import moocore

    signs = np.array([_sign(results[0], name) for name in (x, y)])
    fronts = [np.column_stack([values(result.shortlist, name) for name in (x, y)]) * signs for result in results]
    runs = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    corners = moocore.eaf(np.vstack(fronts), runs)
    # The last column is the percentage of the runs that attain a corner.
    attained_by = np.rint(corners[:, 2] * len(fronts) / 100)

    def surface(count: int) -> Corners:
        points = corners[attained_by == count, :2]
        return [(across, up) for across, up in (points[points[:, 0].argsort()] * signs).tolist()]

    return Surfaces(surface(1), surface((len(fronts) + 1) // 2), surface(len(fronts)))


def attainment(comparison: Comparison, *, x: str | None = None, y: str | None = None) -> go.Figure:
    """Each method's median attainment surface over its seeds, in a band from the best surface to the worst.

    Args:
        comparison: A result of `mocut.compare`.
        x: The figure across. By default, the second objective.
        y: The figure upwards. By default, the objective that counts material.
    """
    view = overlay_plane(comparison, x, y)
    figure = draw_plane(view, comparison.job.name)
    for place, method in enumerate(dict.fromkeys(result.method for result in comparison.results)):
        results = [result for result in comparison.results if result.method == method]
        found, line = surfaces(results, view.x, view.y), style.method_line(place)
        common = {"legendgroup": str(place), "name": style.text(method)}
        unlisted = {**common, "mode": "lines", "hoverinfo": "skip", "showlegend": False}
        across, up = zip(*_as_steps(found.best, view), *reversed(_as_steps(found.worst, view)), strict=True)
        band = {"fill": "toself", "fillcolor": line["color"], "opacity": _BAND_OPACITY, "line_width": 0}
        figure.add_scatter(x=across, y=up, **band, **unlisted)
        across, up = zip(*_as_steps(found.median, view), strict=True)
        figure.add_scatter(x=across, y=up, line={**line, "width": 2}, **unlisted)
        across, up = zip(*found.median, strict=True)
        figure.add_scatter(
            x=across,
            y=up,
            mode="markers",
            marker=style.nested_marker(place),
            hovertext=[_corner_hover(view, method, len(results), corner) for corner in found.median],
            hovertemplate=style.HOVER,
            showlegend=True,
            **common,
        )
    return figure


def _sign(result: Result, name: str) -> int:
    return -1 if name in result.maximised or name == "last_trim" else 1


def _as_steps(corners: Corners, view: Plane) -> Corners:
    """A surface as a line of steps, which leaves the plane at its worst sides."""
    worst_x, worst_y = (
        shown[_sign(view.result, name) > 0] for name, shown in ((view.x, view.x_range), (view.y, view.y_range))
    )
    ends = [*(across for across, _ in corners[1:]), worst_x]
    steps = (point for (across, up), end in zip(corners, ends, strict=True) for point in ((across, up), (end, up)))
    return [(corners[0][0], worst_y), *steps]


def _corner_hover(view: Plane, method: str, runs: int, corner: tuple[float, float]) -> str:
    job = view.result.job
    where = ", ".join(
        f"{summary.heading(job, n)} {value:,.8g}" for n, value in zip((view.x, view.y), corner, strict=True)
    )
    reach = f"reached by at least {(runs + 1) // 2} of {summary.counted(runs, 'run')}"
    return f"<b>{style.text(method)}</b><br>{style.text(where)}<br>{reach}"
