"""Three views of one front. In each trace, `customdata` holds the plans' indices in `result.plans`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from mocut.display import summary
from mocut.model.errors import InputError, quoted
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.plane import draw_plane, draw_staircase, hover, plane, ranked_figures, ticks, values


@dataclass(frozen=True)
class Group:
    """Plans of a front that are drawn alike, with a column of values for each figure."""

    name: str
    leading: bool
    indices: list[int]
    columns: dict[str, list[float]]
    hovers: list[str]


def groups(result: Result, names: Iterable[str]) -> list[Group]:
    """The shortlist, then the rest of the front if there is any."""
    shortlist = {id(plan) for plan in result.shortlist}
    found = []
    for title, leading in (("shortlist", True), ("better only in last trim", False)):
        plans = {index: plan for index, plan in enumerate(result.plans) if (id(plan) in shortlist) == leading}
        if plans:
            columns = {name: values(plans.values(), name) for name in names}
            hovers = [hover(result, plan, f"plan {index}") for index, plan in plans.items()]
            found.append(Group(title, leading, list(plans), columns, hovers))
    return found


def front(result: Result, *, x: str | None = None, y: str | None = None, colour: str | None = None) -> go.Figure:
    """The front above the LP bound: by default trim against open items, coloured by last trim.

    `x`, `y` and `colour` each name a figure or one of your own objectives. They default to the result's objectives.
    """
    view = plane(checked(result), result.plans, x, y)
    unshown = (name for name in ranked_figures(result, 1) if name not in (view.x, view.y))
    colour = colour or next(unshown, None)
    figure = draw_plane(view, result.job.name)
    draw_staircase(figure, view, result.plans, line={"color": style.OFFCUT, "width": 1.5})
    drawn = groups(result, [view.x, view.y, colour or view.x])
    # The shortlist goes last, so that it lies on top.
    for group in reversed(drawn):
        figure.add_scatter(x=group.columns[view.x], y=group.columns[view.y], **_markers(result, group, colour, 14))
    return figure.update_layout(showlegend=len(drawn) > 1)


def front_3d(result: Result, axes: Sequence[str] | None = None) -> go.Figure:
    """The front in three dimensions. `axes` names three figures, and optionally a fourth for the colour."""
    names = _named(checked(result), axes, 3, 4)
    # By default the material stands upright, as it does in `front`.
    x, y, z = (names[1], names[2], names[0]) if axes is None else names[:3]
    colour = names[3] if len(names) > 3 else z
    scene = {
        axis: {
            "title": {"text": style.text(summary.heading(result.job, name)), "font": {"size": 13}},
            "tickfont": {"size": 11},
            "gridcolor": style.OFFCUT,
            **ticks(name, values(result.plans, name)),
        }
        for axis, name in (("xaxis", x), ("yaxis", y), ("zaxis", z))
    }
    camera = {"eye": {"x": 1.6, "y": -1.6, "z": 0.8}, "center": {"z": -0.15}}
    figure = style.new_figure(result.job.name, height=560, scene={**scene, "aspectmode": "cube", "camera": camera})
    drawn = groups(result, names)
    for group in drawn:
        figure.add_scatter3d(
            x=group.columns[x], y=group.columns[y], z=group.columns[z], **_markers(result, group, colour, 8)
        )
    return figure.update_layout(showlegend=len(drawn) > 1)


def parallel(result: Result, axes: Sequence[str] | None = None) -> go.Figure:
    """Parallel coordinates: a line per plan, with the best end of every axis at the bottom. Drag an axis to filter."""
    columns = {name: values(result.plans, name) for name in _named(checked(result), axes, 2, None)}
    dimensions = [_dimension(result, name, column) for name, column in columns.items()]
    figure = style.new_figure(result.job.name, height=440, margin={"l": 70, "r": 70, "t": 100, "b": 30})
    return figure.add_parcoords(
        dimensions=dimensions,
        line={"color": dimensions[0]["values"], "colorscale": style.LINE_SCALE},
        labelfont={"size": 13, "color": style.INK},
        tickfont={"size": 12, "color": style.MUTED},
        rangefont={"size": 11, "color": style.MUTED},
    )


def _dimension(result: Result, name: str, column: list[float]) -> dict[str, Any]:
    low, high = min(column), max(column)
    if low == high:
        low, high = low - 1, high + 1
    dimension: dict[str, Any] = {
        "label": style.text(summary.heading(result.job, name)),
        "values": column,
        "range": [high, low] if name in result.maximised | {"last_trim"} else [low, high],
        "tickformat": ",.8~r",
    }
    if ticks(name, column)["dtick"]:
        dimension["tickvals"] = list(range(int(low), int(high) + 1))
    return dimension


def checked(result: Result) -> Result:
    """The result, if it is one."""
    if not isinstance(result, Result):
        raise InputError(f"expected a result of mocut.solve, not {type(result).__name__}")
    return result


def _named(result: Result, axes: Sequence[str] | None, least: int, most: int | None) -> list[str]:
    if axes is None:
        return ranked_figures(result, least)[:most]
    names = [name.strip() for name in axes.split(",")] if isinstance(axes, str) else list(axes)
    if not least <= len(names) <= (most or len(names)):
        wanted = f"{least} or {most}" if most else f"at least {least}"
        raise InputError(f"axes must name {wanted} figures, not {quoted(', '.join(map(str, names)))}")
    return names


def _markers(result: Result, group: Group, colour: str | None, size: int) -> dict[str, Any]:
    paint: dict[str, Any] = {"color": style.ACCENT}
    if colour and len(shades := set(values(result.plans, colour))) > 1:
        paint = {"color": group.columns[colour], "colorscale": style.SCALE, "cmin": min(shades), "cmax": max(shades)}
        paint |= {"showscale": group.leading, "colorbar": style.colour_bar(summary.heading(result.job, colour))}
    shape = {"size": size} if group.leading else {"size": 0.6 * size, "symbol": "diamond"}
    return {
        "name": group.name,
        "mode": "markers",
        "marker": {**paint, **shape, "line": {"color": style.INK, "width": 1 if group.leading else 0.5}},
        "customdata": group.indices,
        "hovertext": group.hovers,
        "hovertemplate": style.HOVER,
        "legendrank": 1 if group.leading else 2,
    }
