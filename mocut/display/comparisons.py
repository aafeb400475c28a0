"""Comparisons and studies as tables and in words, for the terminal, the notebook, the page and LaTeX alike."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mocut.display import summary
from mocut.display.floors import order_figure_of
from mocut.display.tables import html_tables
from mocut.model.bound import lp_figure
from mocut.model.comparison import MEASURES, Comparison, Failure, Scale, Spread, Study


class Format(NamedTuple):
    """How a measure of a run is shown."""

    title: str
    decimals: int


FORMATS = {
    "bars": Format("bars", 1),
    "cost": Format("cost", 2),
    "gap": Format("gap %", 2),
    "open_items": Format("open items", 1),
    "hypervolume": Format("hypervolume", 3),
    "igd_plus": Format("IGD+", 3),
    "share": Format("front share", 2),
    "evaluations": Format("evaluations", 0),
    "seconds": Format("seconds", 2),
    "floor_gap": Format("gap to floor %", 2),
    "limits_closed": Format("limits closed", 2),
    "at_equal_time": Format("HV at equal time", 3),
    "at_equal_evaluations": Format("HV at equal evaluations", 3),
}
RANKED = ("hypervolume", "gap", "floor_gap", "at_equal_time", "at_equal_evaluations")

_FURTHER = ("floor_gap", "limits_closed", "at_equal_time", "at_equal_evaluations")
_FLOOR_NOTE = (
    "The floor is what no plan within a limit on open items can go below. Over the limits at which the joint front"
    " steps down, and no limit, gap to floor is the mean of how far a run is above it, with 100% for no plan. Limits"
    " closed is the share of them at which the run meets it."
)
_EFFORT_NOTE = (
    "The hypervolume (HV) at equal effort is that of all plans which a run had evaluated by then, also for a method"
    " that returns only one. Seconds are by the clock, and a method with threads uses every core unless told not to."
)


class Listing(NamedTuple):
    """A table of text under a title. The first row is the header, and the first `words` columns hold no numbers."""

    title: str
    rows: list[list[str]]
    words: int = 1


def spread_text(spread: Spread, decimals: int) -> str:
    """Such as "19 (19–20)", or "19" when all runs agree. A run without a value counts as the worst."""
    middle, low, high = ("none" if value == math.inf else f"{value:,.{decimals}f}" for value in spread)
    if decimals == 1:
        # The median of counts may be a half.
        middle, low, high = (text.removesuffix(".0") for text in (middle, low, high))
    return middle if low == high else f"{middle} ({low}–{high})"


def comparison_listings(comparison: Comparison) -> list[Listing]:
    """The measures, the same against the floor and at equal effort, and the material under each limit."""
    material, effort = lp_figure(comparison.job), comparison.equal_effort
    spreads = {each.method: each.spreads for each in comparison.summaries}
    names = [name for name in MEASURES if name not in _FURTHER and (name != "cost" or material == "cost")]
    further = _by_method(spreads, _FURTHER)
    further[0][-2:] = f"HV at {effort.seconds:.3g} s", f"HV at {summary.counted(effort.evaluations, 'evaluation')}"
    listings = [
        Listing("Median and range over the seeds", _by_method(spreads, names)),
        Listing("Against the floor, and at equal effort", further),
    ]
    if along := order_figure_of(comparison.joint):
        decimals = FORMATS[material].decimals
        rows = [
            [
                "any" if limit is None else str(limit),
                *(spread_text(each, decimals) for each in (Spread.of([floor]), *least.values())),
            ]
            for limit, floor, least in comparison.by_limit
        ]
        what = "Fewest bars" if material == "bars" else "Least cost" if comparison.job.priced else "Least stock"
        header = [summary.title(along), "floor", *spreads]
        listings.append(Listing(f"{what} under each limit on {summary.title(along)}", [header, *rows]))
    return listings


def comparison_notes(comparison: Comparison) -> list[str]:
    """What a reader of the tables must know: each method's budget, the scale, and the further measures."""
    budgets = (f"{each.method}: {each.budget}." for each in comparison.summaries)
    return [*budgets, scale_text(comparison.scale), _FLOOR_NOTE, _EFFORT_NOTE]


def scale_text(scale: Scale) -> str:
    """The scale of the indicators, and what each means."""
    axes = "; ".join(f"{title} from {best:,.8g} to {worst:,.8g}" for title, best, worst in scale.axes)
    return (
        f"Indicators are on one scale of 0 (best) to 1: {axes}. The reference point is {scale.reference:g} on every"
        " axis. Hypervolume is relative to the joint front's, so 1 is best. IGD+ is the distance to the joint"
        " front, so 0 is best. Front share is the part of the joint shortlist that a run found."
    )


def standings_listing(study: Study) -> Listing:
    """Each method's medians and ranges over the jobs."""
    names = ["gap", "open_items", "hypervolume", "igd_plus", "seconds"]
    rows = [
        [each.method, str(each.jobs), str(each.at_bound), *_spread_cells(each.spreads, names)]
        for each in study.standings
    ]
    return Listing("Median and range over the jobs", [["method", "jobs", "at bound", *_titles(names)], *rows])


def further_listing(study: Study) -> Listing:
    """The same against the floor, and at equal effort."""
    rows = _by_method({each.method: each.spreads for each in study.standings}, _FURTHER)
    return Listing("Against the floor, and at equal effort", rows)


def ranks_listing(study: Study) -> Listing:
    """Each method's mean rank by the main measures, above Friedman's test of them."""
    rankings = [ranking for ranking in study.rankings if ranking.measure in RANKED]
    rows = [[method, *(f"{each.ranks[method]:.2f}" for each in rankings)] for method in study.methods]
    rows.append(["Friedman's p", *(f"{each.p:.3g}" for each in rankings)])
    rows.append(["critical distance", *(f"{each.critical_distance:.2f}" for each in rankings)])
    header = ["method", *_titles(each.measure for each in rankings)]
    return Listing("Mean rank over the jobs, 1 being best", [header, *rows] if rankings else [header])


def tests_listing(study: Study) -> Listing:
    """A row per paired test."""
    rows = [
        [
            FORMATS[test.measure].title,
            f"{test.first} against {test.second}",
            f"{test.wins}–{test.ties}–{test.losses}",
            f"{test.p:.3g}",
            f"{test.p_adjusted:.3g}",
            test.better or "not shown",
        ]
        for test in study.tests
    ]
    return Listing("Paired tests", [["measure", "methods", "won–tied–lost", "p", "adjusted p", "better"], *rows], 2)


def jobs_listing(study: Study) -> Listing:
    """Every measure for each job and method."""
    rows = [[each.job, each.method, *_spread_cells(each.spreads, MEASURES)] for each in study.summaries]
    return Listing("All measures for each job and method", [["job", "method", *_titles(MEASURES)], *rows], 2)


def study_listings(study: Study) -> list[Listing]:
    """The tables that sum a study up, but for those with no rows."""
    listings = (make(study) for make in (standings_listing, further_listing, ranks_listing, tests_listing))
    return [listing for listing in listings if len(listing.rows) > 1]


def study_notes() -> list[str]:
    """What a reader of a study's tables must know."""
    return [
        "A method's figure for a job is its median over the seeds. Each job has its own indicator scale, from the"
        " best to the worst of all runs on it, and hypervolume is relative to that job's joint front.",
        _FLOOR_NOTE,
        _EFFORT_NOTE,
        "A method that gave no plan for a job ranks last there. If Friedman's p is below 0.05, methods whose mean"
        " ranks are further apart than the critical distance differ by Nemenyi's test.",
        "The paired tests are Wilcoxon's two-sided signed-rank test, paired by job, with Holm's correction for the"
        " tests of each measure. A method is called better at an adjusted p below 0.05, which takes at least six jobs.",
    ]


def listings_of(source: Comparison | Study) -> list[Listing]:
    """The tables of either."""
    return comparison_listings(source) if isinstance(source, Comparison) else study_listings(source)


def notebook_html(source: Comparison | Study) -> str:
    """The tables, notes and failures of either, for Jupyter."""
    listings = [(title, rows) for title, rows, _ in listings_of(source)]
    return html_tables(listings, [*source.notes(), *failure_lines(source.failures)])


def failure_lines(failures: Iterable[Failure]) -> list[str]:
    """The failures in words, with the seeds that failed alike on one line."""
    seeds: dict[tuple[str, str | None, str, str], list[str]] = {}
    for failure in failures:
        job, message = (" ".join(text.split()) for text in (failure.job, failure.message))
        seeds.setdefault((job, failure.method, failure.kind, message), []).append(str(failure.seed))
    return [
        f"{job}, {method}, seed{'s' * (len(alike) > 1)} {', '.join(alike)} ({kind}): {message}"
        if method
        else f"{job} ({kind}): {message}"
        for (job, method, kind, message), alike in seeds.items()
    ]


def _by_method(spreads: Mapping[str, Mapping[str, Spread]], names: Iterable[str]) -> list[list[str]]:
    return [["method", *_titles(names)], *([method, *_spread_cells(own, names)] for method, own in spreads.items())]


def _titles(names: Iterable[str]) -> list[str]:
    return [FORMATS[name].title for name in names]


def _spread_cells(spreads: Mapping[str, Spread], names: Iterable[str]) -> list[str]:
    return [spread_text(spreads[name], FORMATS[name].decimals) for name in names]
