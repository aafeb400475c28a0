"""Three views of one front. In each trace, `customdata` holds the plans' indices in `result.plans`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from mocut.display import summary
from mocut.model.errors import InputError, quoted
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.plane import Plane, draw_plane, draw_staircase, hover, plane, ranked_figures, ticks, values

_BALANCED = {"symbol": "hexagon2-open", "color": style.BALANCED, "line": {"width": 2}}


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
            hovers = [hover(result, plan, _plan_name(result, index)) for index, plan in plans.items()]
            found.append(Group(title, leading, list(plans), columns, hovers))
    return found


def _plan_name(result: Result, index: int) -> str:
    return f"plan {index}" + ", balanced" * (index == marked_balanced(result))


def marked_balanced(result: Result) -> int | None:
    """The index of the balanced plan, unless the shortlist leaves nothing to choose between."""
    return result.balanced if len(result.shortlist) > 1 else None


def front(result: Result, *, x: str | None = None, y: str | None = None, colour: str | None = None) -> go.Figure:
    """The front above its floor and the LP bound, with the balanced plan marked.

    Args:
        result: What `solve` returned.
        x: The figure, or objective of your own, that runs across. By default the second objective, such as open items.
        y: The one that runs up. By default the material.
        colour: The one that colours the points. By default the next objective, such as last trim.
    """
    return front_on(plane(checked(result), result.plans, x, y), colour)


def front_on(view: Plane, colour: str | None = None) -> go.Figure:
    """The front of a plane's result, drawn on that plane."""
    result = view.result
    unshown = (name for name in ranked_figures(result, 1) if name not in (view.x, view.y))
    colour = colour or next(unshown, None)
    figure = draw_plane(view, result.job.name)
    draw_staircase(figure, view, result.plans, line={"color": style.OFFCUT, "width": 1.2})
    if balanced := _balanced_mark(result, {"x": view.x, "y": view.y}):
        figure.add_scatter(**balanced, marker={**_BALANCED, "size": 25})
    # The shortlist goes last, so that it lies on top.
    for group in reversed(groups(result, [view.x, view.y, colour or view.x])):
        figure.add_scatter(x=group.columns[view.x], y=group.columns[view.y], **_markers(result, group, colour, 14))
    return figure


def _balanced_mark(result: Result, axes: dict[str, str]) -> dict[str, Any]:
    if (index := marked_balanced(result)) is None:
        return {}
    place = {axis: values([result.plans[index]], name) for axis, name in axes.items()}
    return {**place, "name": "balanced", "mode": "markers", "hoverinfo": "skip", "legendrank": 3}


def front_3d(result: Result, axes: Sequence[str] | None = None) -> go.Figure:
    """The front in three dimensions, with the balanced plan marked.

    Args:
        result: What `solve` returned.
        axes: The names of three figures, and optionally of a fourth for the colour. By default the objectives.
    """
    names = _axis_names(checked(result), axes, 3, 4)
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
    for group in groups(result, names):
        figure.add_scatter3d(
            x=group.columns[x], y=group.columns[y], z=group.columns[z], **_markers(result, group, colour, 8)
        )
    if balanced := _balanced_mark(result, {"x": x, "y": y, "z": z}):
        figure.add_scatter3d(**balanced, marker={**_BALANCED, "symbol": "square-open", "size": 14})
    return figure


def parallel(result: Result, axes: Sequence[str] | None = None) -> go.Figure:
    """Parallel coordinates: a line per plan, with the best end of every axis at the bottom. Drag an axis to filter.

    Args:
        result: What `solve` returned. Its balanced plan has a colour of its own.
        axes: The names of two or more figures. By default the objectives.
    """
    columns = {name: values(result.plans, name) for name in _axis_names(checked(result), axes, 2, None)}
    dimensions = [_dimension(result, name, column) for name, column in columns.items()]
    figure = style.new_figure(result.job.name, height=440, margin={"l": 70, "r": 70, "t": 100, "b": 30})
    balanced = marked_balanced(result)
    if balanced is not None:
        key = {"text": f"━ balanced: plan {balanced}", "font": {"color": style.BALANCED}, "showarrow": False}
        figure.add_annotation(**key, x=0.5, y=0, yanchor="top", yshift=-22).update_layout(margin_b=50)
    marked = [int(index == balanced) for index in range(len(result.plans))]
    return figure.add_parcoords(
        dimensions=dimensions,
        line={"color": marked, "cmin": 0, "cmax": 1, "colorscale": [style.ACCENT, style.BALANCED]},
        labelfont={"size": 13, "color": style.INK},
        tickfont={"size": 12, "color": style.MUTED},
        rangefont={"size": 11, "color": style.MUTED},
    )


def _dimension(result: Result, name: str, column: list[float]) -> dict[str, Any]:
    low, high = min(column), max(column)
    if low == high:
        low, high = low - 1, high + 1
    dimension: dict[str, Any] = {
        "name": name,
        "multiselect": False,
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


def _axis_names(result: Result, axes: Sequence[str] | None, least: int, most: int | None) -> list[str]:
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
