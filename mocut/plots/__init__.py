"""Plotly figures of fronts, plans, comparisons and studies, and the one-file HTML report."""

from mocut.plots.attainment import attainment
from mocut.plots.comparisons import overlay, sweep
from mocut.plots.fronts import front, front_3d, parallel
from mocut.plots.plans import diagram, timeline
from mocut.plots.progress import convergence
from mocut.plots.ranks import critical_distance
from mocut.plots.report import write_report
from mocut.plots.studies import boxes, heatmap

__all__ = [
    "attainment",
    "boxes",
    "convergence",
    "critical_distance",
    "diagram",
    "front",
    "front_3d",
    "heatmap",
    "overlay",
    "parallel",
    "sweep",
    "timeline",
    "write_report",
]
