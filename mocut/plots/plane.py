"""The plane in which fronts are drawn: which figures span it, where the bounds lie, and what part to show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import Any

import plotly.graph_objects as go

from mocut.display import summary
from mocut.display.floors import floor_text, order_figure_of
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.bounds import bound_lines, floor_steps

Range = tuple[float, float]

_MATERIAL = ("trim", "cost", "bars", "trim_percent", "scrap")
_SPARE = ("open_items", "last_trim", "trim", "patterns")
_SIDES = {"left": (0.01, 0.17), "center": (0.5, 0.5), "right": (0.99, 0.83)}  # a label's anchor and its middle
_TICK_EVERY_COUNT_UP_TO = 8
_FAR = 5  # a plan is far out when it is this many times as far from the bound as the median one


@dataclass(frozen=True)
class Plane:
    """Two figures of a result's job, with the ranges that hold the plans drawn and the bounds on each."""

    result: Result
    x: str
    y: str
    x_range: Range
    y_range: Range
    close_up: Range | None  # of y without the far-out plans, if there are any
    label_side: str  # where the fewest plans are in the way of the labels of the bounds on y
    least: dict[str, float]  # of the plans drawn, on each axis


def ranked_figures(result: Result, least: int) -> list[str]:
    """The objectives with the material first and the last trim last, filled up to `least` with other figures."""
    names = sorted(result.objectives, key=lambda name: name == "last_trim")
    material = next((name for name in names if name in _MATERIAL), names[0])
    names = [material, *(name for name in names if name != material)]
    return [*names, *(name for name in _SPARE if name not in names)][: max(least, len(names))]


def values(plans: Iterable[Plan], name: str) -> list[float]:
    """One figure of each plan."""
    return [float(plan.figure(name)) for plan in plans]


def plane(result: Result, plans: Sequence[Plan], x: str | None, y: str | None) -> Plane:
    """The plane for these plans of a result's job. An axis that is not named takes the next objective."""
    spare = (name for name in ranked_figures(result, 3) if name not in (x, y))
    y = y or next(spare)
    x = x or next(spare)
    across, up = (
        sorted({*values(plans, name), *(line.value for line in bound_lines(result, name))}) for name in (x, y)
    )
    near = _near(sorted(set(values(plans, y))), up[0]) if bound_lines(result, y) else None
    close_up = None if near is None else _with_margin(up[0], near, 0.12)
    x_range, y_range = _with_margin(across[0], across[-1], 0.07), _with_margin(up[0], up[-1], 0.12)
    labels_reach = max((line.value for line in bound_lines(result, y)), default=0) + 0.12 * (y_range[1] - y_range[0])
    drawn_small = {id(plan) for plan in result.plans} - {id(plan) for plan in result.shortlist}
    in_the_way = [plan for plan in plans if plan.figure(y) <= labels_reach and id(plan) not in drawn_small]
    side = _clearest_side(values(in_the_way, x), x_range)
    return Plane(result, x, y, x_range, y_range, close_up, side, {name: min(values(plans, name)) for name in (x, y)})


def _clearest_side(taken: Sequence[float], shown: Range) -> str:
    """The side at which a label is furthest from these places on the x axis."""
    shares = [(value - shown[0]) / (shown[1] - shown[0]) for value in taken]
    return max(_SIDES, key=lambda side: min((abs(share - _SIDES[side][1]) for share in shares), default=0))


def _near(heights: Sequence[float], floor: float) -> float | None:
    """The highest of these distinct, rising heights that is near the floor, if far ones would squash those."""
    if len(heights) < 3:
        return None
    usual = median(heights) - floor
    if heights[-1] - floor <= _FAR * usual:
        return None
    return max(height for height in heights if height - floor <= _FAR / 2 * usual)


def _with_margin(low: float, high: float, share: float) -> Range:
    margin = share * (high - low) or max(1.0, share * abs(high))
    return low - margin, high + margin


def y_axes(view: Plane, shown: Range) -> dict[str, dict[str, Any]]:
    """The layout that shows this range of y, with a second scale in bars where trim and bars go together."""
    job = view.result.job
    axes = {"yaxis": _scale(view.y, shown)}
    if view.y == "trim" and summary.material_figure(job, "trim") == "bars":
        plan, length = view.result.plans[0], float(job.stock[0].length)
        low, high = (plan.bars + (trim - float(plan.trim)) / length for trim in shown)
        axes["yaxis2"] = _scale("bars", (low, high))
    return axes


def ticks(name: str, shown: Sequence[float]) -> dict[str, Any]:
    """The ticks of an axis that spans these values of a figure. A count has none between whole numbers."""
    whole = summary.kind(name) == "count" and max(shown) - min(shown) <= _TICK_EVERY_COUNT_UP_TO
    return {"tickmode": "linear" if whole else "auto", "dtick": 1 if whole else None}


def _scale(name: str, shown: Range) -> dict[str, Any]:
    return {"range": list(shown), **ticks(name, shown)}


def draw_plane(view: Plane, title: str | None) -> go.Figure:
    """A figure with the plane's axes and its labelled bounds and its floor, and no plans yet."""
    job = view.result.job
    figure = style.new_figure(title, height=460, xaxis=_scale(view.x, view.x_range), **y_axes(view, view.y_range))
    figure.update_layout(
        xaxis_title_text=style.text(summary.heading(job, view.x)),
        yaxis_title_text=style.text(summary.heading(job, view.y)),
    )
    if "yaxis2" in figure.layout:
        figure.update_layout(yaxis2={"title_text": "bars", "overlaying": "y", "side": "right", "showgrid": False})
        # Plotly leaves out an axis that no trace uses.
        figure.add_scatter(x=[], y=[], yaxis="y2", showlegend=False)
    _draw_floor(figure, view)
    lines = bound_lines(view.result, view.y)
    for place, (value, label) in enumerate(lines):
        ends = {"xref": "paper", "x0": 0, "x1": 1, "y0": value, "y1": value}
        # No plan lies under a bound, so its label goes there unless the other line is in the way.
        cramped = place > 0 and value - lines[0].value < 0.09 * (view.y_range[1] - view.y_range[0])
        at = {"xref": "paper", "x": _SIDES[view.label_side][0], "xanchor": view.label_side, "y": value}
        at |= {"yanchor": "bottom"} if cramped else {"yanchor": "top", "yshift": -3}
        _draw_bound(figure, ends, at, label, place)
    for place, (value, label) in enumerate(bound_lines(view.result, view.x)):
        ends = {"yref": "paper", "y0": 0, "y1": 1, "x0": value, "x1": value}
        at = {"yref": "paper", "y": 1, "x": value, "yanchor": "top", "xanchor": ("right", "left")[place]}
        _draw_bound(figure, ends, {**at, "textangle": -90}, label, place)
    return figure


def _draw_floor(figure: go.Figure, view: Plane) -> None:
    """Shade the part of the plane in which no plan can lie, whichever axis holds the limit."""
    shown = {view.x: view.x_range, view.y: view.y_range}
    for along, name, axes in ((view.x, view.y, "xy"), (view.y, view.x, "yx")):
        if not (steps := floor_steps(view.result, along, name, int(view.least[along]))):
            continue
        # A floor holds for every lower limit too, so the first step may reach the edge.
        ends = [shown[along][0], *(limit for limit, _ in steps[1:]), max(shown[along][1], steps[-1][0])]
        limits = [end for pair in pairwise(ends) for end in pair]
        heights = [height for _, height in steps for _ in range(2)]
        common = {"mode": "lines", "legendgroup": "floor", "hoverinfo": "skip"}
        area = [*limits, ends[-1], ends[0]], [*heights, shown[name][0], shown[name][0]]
        shade = {"fill": "toself", "fillcolor": style.UNDER_FLOOR, "line_width": 0, "showlegend": False}
        figure.add_scatter(**dict(zip(axes, area, strict=True)), **shade, **common)
        edge = {"name": "floor", "line": {"color": style.BOUND, "width": 2}, "legendrank": 2000}
        figure.add_scatter(**dict(zip(axes, (limits, heights), strict=True)), **edge, **common)


def _draw_bound(figure: go.Figure, ends: dict[str, Any], at: dict[str, Any], label: str, place: int) -> None:
    line = {"color": style.BOUND, "width": 1.2, "dash": ("dash", "solid")[place]}
    figure.add_shape(type="line", layer="below", line=line, **ends)
    figure.add_annotation(text=style.text(label), showarrow=False, font={"color": style.BOUND, "size": 12}, **at)


def hover(result: Result, plan: Plan, name: str) -> str:
    """What the pointer shows of a plan."""
    figures = dict.fromkeys(("bars", *result.objectives))
    lines = [summary.amount(result.job, figure, plan.figure(figure)) for figure in figures]
    lines.append(f"{result.gap(plan):.2f}% above the LP bound")
    if order_figure_of(result):
        gap = result.floor_gap(plan)
        lines.append(f"{gap:.2f}% above its own floor" if gap else floor_text(result, plan))
    lines += ["proven"] * plan.proven
    return f"<b>{style.text(name)}</b><br>" + "<br>".join(map(style.text, lines))


def staircase(points: Iterable[tuple[float, float]], maximised: tuple[bool, bool]) -> list[tuple[float, float]]:
    """The points that no other beats in these two figures, from the best x on."""
    x_sign, y_sign = (-1 if more_is_better else 1 for more_is_better in maximised)
    steps: list[tuple[float, float]] = []
    for x, y in sorted(points, key=lambda point: (x_sign * point[0], y_sign * point[1])):
        if not steps or y_sign * y < y_sign * steps[-1][1]:
            steps.append((x, y))
    return steps


def draw_staircase(figure: go.Figure, view: Plane, plans: Sequence[Plan], **look: Any) -> None:
    """Join the plans by the edge of what they cover. A slanted line would suggest plans in between."""
    maximised = view.result.maximised | {"last_trim"}
    points = zip(values(plans, view.x), values(plans, view.y), strict=True)
    across, up = zip(*staircase(points, (view.x in maximised, view.y in maximised)), strict=True)
    figure.add_scatter(x=across, y=up, mode="lines", line_shape="hv", hoverinfo="skip", showlegend=False, **look)
