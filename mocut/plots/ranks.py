"""The critical-distance diagram of a study (Demšar 2006)."""

import plotly.graph_objects as go

from mocut.display.comparisons import FORMATS
from mocut.display.summary import counted
from mocut.model.comparison import SIGNIFICANCE, Ranking, Study
from mocut.model.errors import InputError
from mocut.plots import style
from mocut.plots.studies import check_measure, name_rows

_BAR_SPACING = 0.45
_ROW_PIXELS = 30


def cliques(ranking: Ranking) -> list[tuple[float, float]]:
    """The lowest and the highest mean rank of each largest group of methods that are not shown to differ."""
    ranks = sorted(ranking.ranks.values())
    if ranking.p >= SIGNIFICANCE:
        return [(ranks[0], ranks[-1])]
    groups, reached = [], 0
    for first, low in enumerate(ranks):
        last = max(place for place, rank in enumerate(ranks) if rank - low <= ranking.critical_distance)
        if last > max(first, reached):
            groups.append((low, ranks[last]))
            reached = last
    return groups


def critical_distance(study: Study, measure: str = "hypervolume") -> go.Figure:
    """The methods' mean ranks over the jobs. A thick bar joins those that are not shown to differ.

    Args:
        study: A result of `mocut.study`.
        measure: What the methods are ranked by on each job, such as "hypervolume", "gap" or "at_equal_time".
    """
    check_measure(study, measure)
    if (ranking := next((each for each in study.rankings if each.measure == measure), None)) is None:
        raise InputError("ranks need at least two methods, and a job that all of them have run on")
    ordered = sorted(ranking.ranks, key=ranking.ranks.__getitem__)
    groups = cliques(ranking)
    top = -0.5 - _BAR_SPACING * (len(groups) + 0.5)
    right = max(len(ordered), 1 + ranking.critical_distance)
    rows = name_rows(tuple(ordered))
    names = [
        f"{name}  <b>{ranking.ranks[method]:.2f}</b> " for name, method in zip(rows["ticktext"], ordered, strict=True)
    ]
    test = f"{counted(ranking.jobs, 'job')}, Friedman's p = {ranking.p:.2g}"
    figure = style.new_figure(
        None,
        height=round(130 + _ROW_PIXELS * (len(ordered) + 1 - top)),
        showlegend=False,
        xaxis={
            "title_text": f"mean rank by {style.text(FORMATS[measure].title)} (1 is best)<br>{test}",
            "range": [0.8, right + 0.2],
            "dtick": 1,
        },
        yaxis={**rows, "ticktext": names, "range": [len(ordered) - 0.5, top - 1.5]},
    )
    for row, method in enumerate(ordered):
        rank = ranking.ranks[method]
        stem = {"color": style.OFFCUT, "width": 1}
        figure.add_scatter(x=[0, rank, rank], y=[row, row, top], mode="lines", line=stem, hoverinfo="skip")
        figure.add_scatter(
            x=[rank],
            y=[row],
            mode="markers",
            marker={**style.method_marker(study.methods.index(method)), "size": 11},
            hovertext=[f"{style.text(method)}: mean rank {rank:.2f}"],
            hovertemplate=style.HOVER,
        )
    for place, (low, high) in enumerate(groups, 1):
        _add_bar(figure, low - 0.04, high + 0.04, top + _BAR_SPACING * place, style.INK, 5)
    _add_bar(figure, 1, 1 + ranking.critical_distance, top - 0.5, style.BOUND, 2)
    label = f"critical distance {ranking.critical_distance:.2f}"
    at = {"x": 1, "y": top - 0.5, "xanchor": "left", "yanchor": "bottom", "yshift": 3}
    return figure.add_annotation(text=label, showarrow=False, font={"color": style.BOUND, "size": 12}, **at)


def _add_bar(figure: go.Figure, low: float, high: float, y: float, colour: str, width: int) -> None:
    figure.add_scatter(x=[low, high], y=[y, y], mode="lines", line={"color": colour, "width": width}, hoverinfo="skip")
