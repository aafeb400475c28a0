"""The pages that set methods side by side: a comparison and a study."""

from urllib.parse import quote

from mocut.display import summary
from mocut.display.comparisons import (
    FORMATS,
    comparison_listings,
    failure_lines,
    further_listing,
    jobs_listing,
    ranks_listing,
)
from mocut.io.comparison_tables import runs_csv, summary_csv, tables_latex
from mocut.model.comparison import Comparison, Study
from mocut.plots.attainment import attainment
from mocut.plots.comparisons import overlay, overlay_plane, sweep, swept_points, weights_text
from mocut.plots.ranks import critical_distance
from mocut.plots.report.charts import convergence_charts
from mocut.plots.report.front_view import front_view
from mocut.plots.report.rendering import chart, page
from mocut.plots.studies import boxes, heatmap

_BOXED = ("hypervolume", "gap", "open_items", "seconds")
_DIAGRAMMED = ("hypervolume", "gap", "at_equal_time", "at_equal_evaluations")
_MAPPED = ("hypervolume", "gap")


def comparison_page(comparison: Comparison) -> str:
    """The overlay, the measures, the sweep and the convergence, then the joint front to explore."""
    several_runs = any(each.runs > 1 for each in comparison.summaries)
    return page(
        "comparison.html",
        comparison=comparison,
        failures=failure_lines(comparison.failures),
        verdict=_leaders_text(comparison),
        overlay=chart("overlay", overlay(comparison), overlay_plane(comparison)),
        attainment=chart("attainment", attainment(comparison), overlay_plane(comparison)) if several_runs else None,
        listings=comparison_listings(comparison),
        downloads=_downloads(comparison),
        sweep=chart("sweep", sweep(comparison)) if comparison.sweep else None,
        sweep_text=_sweep_text(comparison),
        sweep_table=_sweep_table(comparison),
        convergence=convergence_charts(comparison.results, "methods"),
        joint=front_view(comparison.joint, "joint", "Unnamed job", comparison.results),
    )


def _downloads(source: Comparison | Study) -> dict[str, str]:
    """The tables as files that the page itself holds, by name."""
    texts = {"tables.tex": tables_latex([source]), "summary.csv": summary_csv([source]), "runs.csv": runs_csv(source)}
    return {name: f"data:text/plain;charset=utf-8,{quote(text, errors='replace')}" for name, text in texts.items()}


def _leaders_text(comparison: Comparison) -> str:
    """Which methods lead, by their medians."""
    sentences = []
    for measure, best, words in (("gap", min, "Nearest the LP bound"), ("hypervolume", max, "Largest hypervolume")):
        medians = {entry.method: entry.spreads[measure].median for entry in comparison.summaries}
        top = best(medians.values())
        leaders = ", ".join(method for method, median in medians.items() if median == top)
        sentences.append(f"{words} ({top:.{FORMATS[measure].decimals}f}{'%' * (measure == 'gap')}): {leaders}.")
    return " ".join(sentences)


def _sweep_text(comparison: Comparison) -> str:
    joint = comparison.joint
    found = {joint.point(swept.plan) for swept in comparison.sweep}
    reached = sum(joint.point(plan) in found for plan in joint.shortlist)
    rated = {joint.point(joint.plans[swept.fittest]) for swept in comparison.sweep}
    preferred = sum(joint.point(plan) in rated for plan in joint.shortlist)
    return (
        f"Method paper adds the objectives up with the weights α, β and χ, so a run gives one plan."
        f" {summary.counted(len(comparison.sweep), 'run')} with different weights reached {reached} of the"
        f" {summary.counted(len(joint.shortlist), 'point')} on the joint shortlist."
        f" A search that always found the joint front's fittest plan would have reached {preferred} with these weights."
    )


def _sweep_table(comparison: Comparison) -> list[list[str]]:
    rows = [
        [
            summary.plan_text(comparison.joint, alike[0].plan),
            "yes" if alike[0].on_front else "no",
            "; ".join(weights_text(alike)),
        ]
        for alike in swept_points(comparison)
    ]
    return [["plan", "on the front", "weights"], *rows]


def study_page(study: Study) -> str:
    """The standings, the paired tests, and each job by itself."""
    return page(
        "study.html",
        study=study,
        failures=failure_lines(study.failures),
        findings=_findings(study),
        boxes=[(FORMATS[name].title, chart(f"boxes-{name}", boxes(study, name))) for name in _BOXED],
        heatmaps=[(FORMATS[name].title, chart(f"heatmap-{name}", heatmap(study, name))) for name in _MAPPED],
        further=further_listing(study),
        ranks=ranks_listing(study),
        rank_plots=[
            (FORMATS[name].title, chart(f"ranks-{name}", critical_distance(study, name)))
            for name in (_DIAGRAMMED if study.rankings else ())
        ],
        by_job=jobs_listing(study),
        downloads=_downloads(study),
    )


def _findings(study: Study) -> list[str]:
    beaten: dict[tuple[str, str], list[str]] = {}
    for test in study.tests:
        if test.better:
            other = test.second if test.better == test.first else test.first
            beaten.setdefault((test.measure, test.better), []).append(other)
    return [
        f"In {FORMATS[measure].title}, {method} is better than {', '.join(others)}."
        for (measure, method), others in beaten.items()
    ]
