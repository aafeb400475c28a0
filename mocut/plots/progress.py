"""How searches converged, replayed from their history."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from mocut.display import summary
from mocut.model.comparison import Comparison
from mocut.model.errors import InputError, unknown_name
from mocut.model.result import Result, Snapshot
from mocut.plots import style
from mocut.plots.bounds import bound_lines
from mocut.plots.fronts import checked
from mocut.plots.plane import ticks

_REFERENCE = 1.1
_MOST_MOMENTS = 120
_PANEL_GAP = 0.06

Points = NDArray[np.float64]


@dataclass(frozen=True)
class Curve:
    """One search at some moments of its history, the last being its end.

    `leader` has, for each objective, the value in the plan that would have been recommended at that moment.
    """

    method: str
    seed: int
    evaluations: list[int]
    seconds: list[float]
    hypervolume: list[float]
    leader: dict[str, list[float]]


def curves(results: Sequence[Result]) -> list[Curve]:
    """A curve per result. Hypervolume is a share of what all of them reached together.

    It leaves out `last_trim` as the shortlist does, since a wasted bar would count as a gain.
    """
    from pymoo.indicators.hv import HV

    names, maximised = results[0].objectives, results[0].maximised
    signs = np.array([-1.0 if name in maximised else 1.0 for name in names])
    axes = [place for place, name in enumerate(names) if name != "last_trim"] or [0]
    histories = [_history(result) for result in results]
    points = [np.array([snapshot.values for snapshot in history]) * signs for history in histories]
    finals = np.array([[float(plan.figure(name)) for name in names] for r in results for plan in r.shortlist]) * signs
    best, span = finals.min(axis=0), _span(finals, np.vstack(points))
    indicator = HV(ref_point=np.full(len(axes), _REFERENCE))

    def volume(found: Points) -> float:
        return float(indicator(((found - best) / span)[:, axes]))

    whole, drawn = volume(finals), []
    for result, history, found in zip(results, histories, points, strict=True):
        moments = _moments(len(history))
        leaders = np.array([_leader(found[: moment + 1]) for moment in moments]) * signs
        shares = [volume(found[: moment + 1]) / whole for moment in moments]
        drawn.append(
            Curve(
                result.method,
                result.seed,
                [*(history[moment].evaluations for moment in moments), result.evaluations],
                [*(history[moment].seconds for moment in moments), result.seconds],
                [*shares, shares[-1]],
                {name: [*column, column[-1]] for name, column in zip(names, leaders.T.tolist(), strict=True)},
            )
        )
    return drawn


def _history(result: Result) -> Sequence[Snapshot]:
    """A result without a history is known only at its end."""
    return result.history or [
        Snapshot(result.evaluations, result.seconds, tuple(float(plan.figure(name)) for name in result.objectives))
        for plan in result.plans
    ]


def _span(finals: Points, everything: Points) -> Points:
    """The width of the final fronts on each axis, or of the whole search where they have none."""
    narrow, wide = np.ptp(finals, axis=0), np.ptp(everything, axis=0)
    return np.where(narrow > 0, narrow, np.where(wide > 0, wide, 1.0))


def _moments(count: int) -> list[int]:
    return np.linspace(0, count - 1, min(count, _MOST_MOMENTS)).round().astype(int).tolist()


def _leader(points: Points) -> Points:
    return points[np.lexsort(points.T[::-1])[0]]


def convergence(
    source: Result | Iterable[Result] | Comparison, against: Literal["evaluations", "seconds"] = "evaluations"
) -> go.Figure:
    """Hypervolume, and each objective of the best plan so far, as the search went on.

    Args:
        source: A result, several results for one job, or a comparison.
        against: What the horizontal axis counts: "evaluations" or "seconds".
    """
    if against not in ("evaluations", "seconds"):
        raise unknown_name("axis", against, ("evaluations", "seconds"))
    results = _results(source)
    figure = _panels(results[0], against)
    methods = list(dict.fromkeys(result.method for result in results))
    named = set()
    drawn = curves(results)
    for curve in drawn:
        place = methods.index(curve.method)
        # A log axis has no place for 0.
        moments = [max(moment, 1 if against == "evaluations" else 1e-3) for moment in getattr(curve, against)]
        for panel, heights in enumerate([curve.hypervolume, *curve.leader.values()], 1):
            figure.add_scatter(
                x=moments,
                y=heights,
                yaxis=f"y{panel}",
                mode="lines+markers",
                line={**style.method_line(place), "shape": "hv"},
                marker={**style.method_marker(place), "size": [*[0] * (len(moments) - 1), 8], "opacity": 1},
                name=style.text(curve.method),
                legendgroup=str(place),
                showlegend=len(methods) > 1 and place not in named,
                hovertemplate=f"seed {curve.seed}: %{{y:,.6~r}} after %{{x:,.6~r}} {against}",
            )
            named.add(place)
    for panel, name in enumerate(results[0].objectives, 2):
        figure.layout[f"yaxis{panel}"].update(ticks(name, [value for curve in drawn for value in curve.leader[name]]))
    return figure.update_layout(xaxis=style.log_axis([moment for trace in figure.data for moment in trace.x]))


def _results(source: Result | Iterable[Result] | Comparison) -> list[Result]:
    if isinstance(source, Comparison):
        return list(source.results)
    results = [checked(result) for result in (source if isinstance(source, Iterable) else [source])]
    if len({(result.job, result.objectives) for result in results}) != 1:
        raise InputError("convergence needs one or more results for the same job and objectives")
    return results


def _panels(result: Result, against: str) -> go.Figure:
    """A panel for the hypervolume above one for each objective, all on one x axis."""
    titles = ["hypervolume", *(summary.heading(result.job, name) for name in result.objectives)]
    share = (1 + _PANEL_GAP) / len(titles)
    figure = style.new_figure(result.job.name, height=130 + 125 * len(titles))
    figure.update_layout(xaxis={"title_text": against, "anchor": f"y{len(titles)}"})
    for place, title in enumerate(titles):
        top = 1 - place * share
        domain = [max(0.0, top - share + _PANEL_GAP), top]
        figure.update_layout({f"yaxis{place + 1}": {"domain": domain, "title_text": style.text(title), "nticks": 5}})
    for value, label in bound_lines(result, result.objectives[0])[:1]:
        line = {"color": style.BOUND, "width": 1.2, "dash": "dash"}
        figure.add_shape(type="line", xref="paper", x0=0, x1=1, yref="y2", y0=value, y1=value, line=line)
        at = {"xref": "paper", "x": 0, "yref": "y2", "y": value, "xanchor": "left", "yanchor": "top"}
        figure.add_annotation(text=label, showarrow=False, font={"color": style.BOUND, "size": 12}, **at)
    return figure
