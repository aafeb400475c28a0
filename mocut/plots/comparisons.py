"""The fronts of several methods on one plane, and what the paper's weights can reach."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from mocut.display import summary
from mocut.model.comparison import Comparison, SweepPoint
from mocut.model.errors import InputError
from mocut.model.objectives import covers, point
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.plane import Plane, draw_plane, draw_staircase, hover, plane, values

_WEIGHTS_SHOWN = 6


@dataclass(frozen=True)
class MethodFront:
    """The distinct points of a method's shortlists: a plan for each, its seeds, and whether no other seed beat it."""

    method: str
    plans: list[Plan]
    seeds: list[list[int]]
    unbeaten: list[bool]


def method_fronts(comparison: Comparison) -> list[MethodFront]:
    """One for each method that gave a plan."""
    fronts = []
    for method in dict.fromkeys(result.method for result in comparison.results):
        found = [(plan, r.seed) for r in comparison.results if r.method == method for plan in r.shortlist]
        alike = _by_point(comparison.joint, [plan for plan, _ in found])
        plans = [found[places[0]][0] for places in alike]
        names = [name for name in comparison.objectives if name != "last_trim"] or comparison.objectives
        points = [point(plan, names, comparison.joint.maximised) for plan in plans]
        unbeaten = [not any(other != own and covers(other, own) for other in points) for own in points]
        fronts.append(MethodFront(method, plans, [[found[place][1] for place in places] for places in alike], unbeaten))
    return fronts


def _by_point(result: Result, plans: Iterable[Plan]) -> list[list[int]]:
    """The places of the plans, grouped by their point in objective space."""
    places: dict[object, list[int]] = {}
    for place, plan in enumerate(plans):
        places.setdefault(result.point(plan), []).append(place)
    return list(places.values())


def overlay_plane(comparison: Comparison, x: str | None = None, y: str | None = None) -> Plane:
    """The plane that holds every run's shortlist."""
    if not isinstance(comparison, Comparison):
        raise InputError(f"expected a result of mocut.compare, not {type(comparison).__name__}")
    return plane(comparison.joint, [plan for result in comparison.results for plan in result.shortlist], x, y)


def overlay(comparison: Comparison, *, x: str | None = None, y: str | None = None) -> go.Figure:
    """Every method's shortlists, of all seeds, above the LP bound. A line joins each method's best points.

    Args:
        comparison: A result of `mocut.compare`.
        x: The figure across. By default, the second objective.
        y: The figure upwards. By default, the objective that counts material.
    """
    view = overlay_plane(comparison, x, y)
    figure = draw_plane(view, comparison.job.name)
    for place, found in enumerate(method_fronts(comparison)):
        draw_staircase(figure, view, found.plans, line=style.method_line(place), legendgroup=str(place))
        names = [f"{found.method}, seed{'s' * (len(seeds) > 1)} {', '.join(map(str, seeds))}" for seeds in found.seeds]
        figure.add_scatter(
            x=values(found.plans, view.x),
            y=values(found.plans, view.y),
            mode="markers",
            name=style.text(found.method),
            legendgroup=str(place),
            showlegend=True,
            marker={**style.nested_marker(place), "opacity": [1 if best else 0.4 for best in found.unbeaten]},
            hovertext=[hover(comparison.joint, plan, name) for plan, name in zip(found.plans, names, strict=True)],
            hovertemplate=style.HOVER,
        )
    return figure


def swept_points(comparison: Comparison) -> list[list[SweepPoint]]:
    """The weights of the sweep, grouped by the point that they led to, best point first."""
    ordered = sorted(comparison.sweep, key=lambda swept: comparison.joint.point(swept.plan))
    groups = _by_point(comparison.joint, [swept.plan for swept in ordered])
    return [[ordered[place] for place in places] for places in groups]


def weights_text(alike: Sequence[SweepPoint]) -> list[str]:
    """The first few choices of weights, in words."""
    lines = [f"α {swept.alpha:g}, β {swept.beta:g}, χ {swept.chi:g}" for swept in alike[:_WEIGHTS_SHOWN]]
    return lines + [f"and {len(alike) - _WEIGHTS_SHOWN} more"] * (len(alike) > _WEIGHTS_SHOWN)


def sweep(comparison: Comparison, *, x: str | None = None, y: str | None = None) -> go.Figure:
    """Where method "paper" lands for each choice of α, β and χ, beside the joint shortlist of all methods.

    A square marks the plan of the joint front that some weights rate best, whether or not their run found it.

    Args:
        comparison: A result of `mocut.compare`.
        x: The figure across. By default, the second objective.
        y: The figure upwards. By default, the objective that counts material.
    """
    axes, joint = overlay_plane(comparison, x, y), comparison.joint
    if not comparison.sweep:
        raise InputError("this comparison has no sweep of weights, which needs method 'paper'")
    fittest = [joint.plans[swept.fittest] for swept in comparison.sweep]
    view = plane(joint, [*joint.shortlist, *fittest, *(swept.plan for swept in comparison.sweep)], axes.x, axes.y)
    figure = draw_plane(view, comparison.job.name)
    draw_staircase(figure, view, joint.shortlist, line={"color": style.OFFCUT, "width": 1.5})
    rings = {"symbol": "circle-open", "size": 20, "color": style.INK, "line_width": 1.5}
    hovers = [hover(joint, plan, "joint front") for plan in joint.shortlist]
    _add_plans(figure, view, joint.shortlist, "joint front", rings, hovers)
    aims = list(dict.fromkeys(fittest))
    hovers = [
        "<br>".join(
            [
                hover(joint, plan, "fittest"),
                *weights_text([s for s in comparison.sweep if joint.plans[s.fittest] == plan]),
            ]
        )
        for plan in aims
    ]
    squares = {"symbol": "square-open", "size": 26, "color": style.KEPT, "line_width": 2}
    _add_plans(figure, view, aims, "fittest for some weights", squares, hovers)
    for reached, name, marker in (
        (False, "falls short", {"symbol": "x-thin-open", "size": 8, "color": style.BOUND, "line_width": 2}),
        (True, "reaches or beats it", {"size": 11, "color": style.ACCENT}),
    ):
        groups = [alike for alike in swept_points(comparison) if alike[0].on_front == reached]
        hovers = [
            "<br>".join([hover(joint, alike[0].plan, summary.counted(len(alike), "weighting")), *weights_text(alike)])
            for alike in groups
        ]
        _add_plans(figure, view, [alike[0].plan for alike in groups], name, marker, hovers)
    _label_betas(figure, view, comparison.sweep, fittest, style.KEPT, (15, 12))
    _label_betas(figure, view, comparison.sweep, [swept.plan for swept in comparison.sweep], style.MUTED, (10, -12))
    return figure


def _label_betas(
    figure: go.Figure,
    view: Plane,
    sweep: Sequence[SweepPoint],
    plans: Sequence[Plan],
    colour: str,
    shift: tuple[int, int],
) -> None:
    """Beside each point, the range of β that leads there: the weight that moves a plan along the front."""
    betas: dict[tuple[float, float], list[float]] = {}
    for swept, x, y in zip(sweep, values(plans, view.x), values(plans, view.y), strict=True):
        betas.setdefault((x, y), []).append(swept.beta)
    for (x, y), found in betas.items():
        label = "β " + "–".join(f"{beta:g}" for beta in sorted({min(found), max(found)}))
        at = {"x": x, "y": y, "xanchor": "left", "xshift": shift[0], "yshift": shift[1]}
        figure.add_annotation(text=label, showarrow=False, font={"color": colour, "size": 12}, **at)


def _add_plans(
    figure: go.Figure, view: Plane, plans: Sequence[Plan], name: str, marker: object, hovers: list[str]
) -> None:
    figure.add_scatter(
        x=values(plans, view.x),
        y=values(plans, view.y),
        mode="markers",
        name=name,
        marker=marker,
        hovertext=hovers,
        hovertemplate=style.HOVER,
    )
