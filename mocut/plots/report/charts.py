"""The figures of one front, made ready for the page's script."""

from collections.abc import Sequence

from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.fronts import front_3d, front_on, parallel
from mocut.plots.plane import draw_staircase, hover, plane, values
from mocut.plots.progress import convergence
from mocut.plots.report.rendering import Chart, chart

_HEIGHT = 440


def front_chart(result: Result, anchor: str, laid_over: Sequence[Result] = ()) -> Chart:
    """The front to choose from, under the shortlists of other methods.

    The script moves the last trace to the chosen plan, and the last shape to the region that is filtered.
    """
    view = plane(result, [*result.plans, *(plan for other in laid_over for plan in other.shortlist)], None, None)
    figure = front_on(view)
    figure.update_traces(unselected_marker_opacity=0.2, selector=lambda trace: trace.customdata is not None)
    for place, other in enumerate(laid_over, 1):
        draw_staircase(figure, view, other.shortlist, line=style.method_line(place), legendgroup=other.method)
        figure.add_scatter(
            x=values(other.shortlist, view.x),
            y=values(other.shortlist, view.y),
            mode="markers",
            name=style.text(other.method),
            legendgroup=other.method,
            marker=style.nested_marker(place),
            hovertext=[hover(result, plan, other.method) for plan in other.shortlist],
            hovertemplate=style.HOVER,
        )
    ring = {"size": 34, "color": "rgba(0, 90, 156, 0.1)", "line": {"color": style.ACCENT, "width": 2.5}}
    figure.add_scatter(x=[], y=[], mode="markers", marker=ring, hoverinfo="skip", showlegend=False, name="chosen")
    region = {"fillcolor": "rgba(0, 90, 156, 0.04)", "line": {"color": style.ACCENT, "width": 1, "dash": "dot"}}
    figure.add_shape(type="rect", layer="below", visible=False, **region)
    axes = {"x": view.x, "y": view.y, "x_range": view.x_range, "y_range": view.y_range}
    dragmode = "select" if len(result.objectives) > 1 else "zoom"
    figure.update_layout(meta=axes, dragmode=dragmode, selectdirection="d", height=_HEIGHT, legend_font_size=11)
    # Across the top, the buttons would cover the legend.
    figure.update_layout(modebar_orientation="v")
    return chart(f"{anchor}-front", figure, view, starts_close=True)


def all_objectives(result: Result, anchor: str) -> list[Chart]:
    """Parallel coordinates, and the view in three dimensions where there are three."""
    if len(result.objectives) < 2 or len(result.plans) < 2:
        return []
    solid = [chart(f"{anchor}-3d", front_3d(result))] if len(result.objectives) > 2 else []
    return [chart(f"{anchor}-parallel", parallel(result)), *solid]


def convergence_charts(results: Sequence[Result], anchor: str) -> list[Chart]:
    """Convergence against evaluations, and against seconds."""
    return [
        chart(f"{anchor}-evaluations", convergence(results, "evaluations")),
        chart(f"{anchor}-seconds", convergence(results, "seconds")),
    ]
