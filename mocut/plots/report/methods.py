"""The pages that set methods side by side: a comparison and a study."""

from mocut.display import summary
from mocut.model.comparison import MEASURES, Comparison, Study, failure_lines
from mocut.plots.comparisons import overlay, overlay_plane, sweep, swept_points, weights_text
from mocut.plots.report.charts import convergence_charts
from mocut.plots.report.front_view import front_view
from mocut.plots.report.rendering import chart, page
from mocut.plots.studies import boxes, heatmap

_BOXED = ("hypervolume", "gap", "open_items", "seconds")
_MAPPED = ("hypervolume", "gap")


def comparison_page(comparison: Comparison) -> str:
    """The overlay, the measures, the sweep and the convergence, then the joint front to explore."""
    return page(
        "comparison.html",
        comparison=comparison,
        failures=failure_lines(comparison.failures),
        verdict=_verdict(comparison),
        overlay=chart("overlay", overlay(comparison), overlay_plane(comparison)),
        sweep=chart("sweep", sweep(comparison)) if comparison.sweep else None,
        sweep_text=_sweep_text(comparison),
        sweep_table=_sweep_table(comparison),
        convergence=convergence_charts(comparison.results, "methods"),
        joint=front_view(comparison.joint, "joint", "Unnamed job", comparison.results),
    )


def _verdict(comparison: Comparison) -> str:
    """Which methods lead, by their medians."""
    sentences = []
    for measure, best, words in (("gap", min, "Nearest the LP bound"), ("hypervolume", max, "Largest hypervolume")):
        medians = {entry.method: entry.spreads[measure].median for entry in comparison.summaries}
        top = best(medians.values())
        leaders = ", ".join(method for method, median in medians.items() if median == top)
        sentences.append(f"{words} ({top:.{MEASURES[measure].decimals}f}{'%' * (measure == 'gap')}): {leaders}.")
    return " ".join(sentences)


def _sweep_text(comparison: Comparison) -> str:
    joint = comparison.joint
    found = {joint.point(swept.plan) for swept in comparison.sweep}
    reached = sum(joint.point(plan) in found for plan in joint.shortlist)
    return (
        f"Method paper adds the objectives up with the weights α, β and χ, so a run gives one plan."
        f" {summary.counted(len(comparison.sweep), 'run')} with different weights reached {reached} of the"
        f" {summary.counted(len(joint.shortlist), 'point')} on the joint shortlist."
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
    by_job = [
        [entry.job, entry.method, *(entry.spreads[name].text(how.decimals) for name, how in MEASURES.items())]
        for entry in study.summaries
    ]
    return page(
        "study.html",
        study=study,
        failures=failure_lines(study.failures),
        findings=_findings(study),
        boxes=[(MEASURES[name].title, chart(f"boxes-{name}", boxes(study, name))) for name in _BOXED],
        heatmaps=[(MEASURES[name].title, chart(f"heatmap-{name}", heatmap(study, name))) for name in _MAPPED],
        job_table=[["job", "method", *(how.title for how in MEASURES.values())], *by_job],
    )


def _findings(study: Study) -> list[str]:
    beaten: dict[tuple[str, str], list[str]] = {}
    for test in study.tests:
        if test.better:
            other = test.second if test.better == test.first else test.first
            beaten.setdefault((test.measure, test.better), []).append(other)
    return [
        f"In {MEASURES[measure].title}, {method} is better than {', '.join(others)}."
        for (measure, method), others in beaten.items()
    ]
