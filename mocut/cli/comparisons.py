"""Comparisons and studies as lines for the terminal."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mocut.cli.console import Console
from mocut.cli.layout import GLUE, abridged, columns, folded_table
from mocut.cli.views import View
from mocut.display import summary
from mocut.display.comparisons import Listing, comparison_listings, failure_lines
from mocut.display.tables import front_columns
from mocut.model.comparison import Comparison, Failure, SweepPoint
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job
from mocut.model.objectives import covers, point
from mocut.model.plan import Plan

_PLANS_SHOWN = 20
_FAILURES_SHOWN = 20


def check_one_job(jobs: Sequence[Job], options: Namespace) -> None:
    """Refuse a report of several comparisons."""
    if len(jobs) > 1 and options.report:
        raise InputError(f"a report compares on one material: choose one, as with --material {quoted(jobs[0].name)}")


def show_comparisons(comparisons: Sequence[Comparison], console: Console) -> None:
    """Each one's tables and notes, and a warning for each run that gave no plan."""
    for index, comparison in enumerate(comparisons):
        console.show([*[""] * bool(index), *_lines(comparison, View(console.width))])
        warn_of(comparison.failures, console)


def listing_lines(listings: Iterable[Listing], width: int) -> Iterator[str]:
    """Tables under their titles."""
    for title, rows, words in listings:
        yield from ["", f"{title}:", *(folded_table(rows, width) if words == 1 else columns(rows, width, range(words)))]


def warn_of(failures: Iterable[Failure], console: Console) -> None:
    """Name the runs that gave no plan. They leave the exit status alone."""
    lines = failure_lines(failures)
    for line in lines[:_FAILURES_SHOWN]:
        console.warn(line)
    if len(lines) > _FAILURES_SHOWN:
        console.warn(f"and {len(lines) - _FAILURES_SHOWN:,} more failures")


def _lines(comparison: Comparison, view: View) -> Iterator[str]:
    yield from view.job(comparison.job)
    yield from view.bound(comparison.job, comparison.bound)
    yield from [*listing_lines(comparison_listings(comparison), view.width), ""]
    for note in comparison.notes():
        yield from view.paragraph(note)
    yield from ["", "The joint shortlist, and the runs that found each plan:", *_joint_table(comparison, view)]
    if comparison.sweep:
        yield from ["", "What the weights of method paper reach:", *_sweep_lines(comparison, view)]


def _joint_table(comparison: Comparison, view: View) -> list[str]:
    joint = comparison.joint
    found = [(result.method, {result.point(plan) for plan in result.plans}) for result in comparison.results]
    rows = []
    for plan in joint.shortlist:
        finders = Counter(method for method, points in found if joint.point(plan) in points)
        shares = (f"{s.method}{GLUE}{finders[s.method]}/{s.runs}" for s in comparison.summaries if finders[s.method])
        rows.append([str(joint.plans.index(plan)), *_figures(comparison, plan), ", ".join(shares)])
    header = ["plan", *_headings(comparison), "found by"]
    return columns([header, *abridged(rows, _PLANS_SHOWN, "plans", len(header) - 1)], view.width, wrap=len(header) - 1)


def _sweep_lines(comparison: Comparison, view: View) -> list[str]:
    rows = [
        [
            *(f"{x:g}" for x in (each.alpha, each.beta, each.chi)),
            *_figures(comparison, each.plan),
            _reach(comparison, each),
            str(each.fittest),
        ]
        for each in comparison.sweep
    ]
    header = ["alpha", "beta", "chi", *_headings(comparison), "on the front", "fittest joint plan"]
    return columns([header, *rows], view.width, left=[len(header) - 2])


def _reach(comparison: Comparison, each: SweepPoint) -> str:
    joint = comparison.joint
    names = [name for name in joint.objectives if name != "last_trim"]
    own = point(each.plan, names, joint.maximised)
    others = [point(plan, names, joint.maximised) for plan in joint.shortlist]
    if each.on_front:
        return "yes, off the shortlist" if any(other != own and covers(other, own) for other in others) else "yes"
    return "but for last trim" if names and own in others else "no"


def _headings(comparison: Comparison) -> list[str]:
    return [summary.heading(comparison.job, name) for name in front_columns(comparison.joint)]


def _figures(comparison: Comparison, plan: Plan) -> list[str]:
    return [summary.number_text(comparison.job, name, plan.figure(name)) for name in front_columns(comparison.joint)]
