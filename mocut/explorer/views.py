"""The workbench as the page takes it: the report's templates filled, and the state that its script follows."""

from typing import Any
from uuid import uuid4

from mocut.display import summary
from mocut.explorer import fields
from mocut.explorer.fields import in_page_words
from mocut.explorer.order import CheckedOrder
from mocut.explorer.searching import Searching
from mocut.explorer.workbench import BASELINES, KeptFront, Workbench
from mocut.io.draft import COUNT_SETTINGS, LENGTH_SETTINGS
from mocut.model.limits import MAX_FILE_BYTES
from mocut.model.objectives import covers
from mocut.model.result import Result
from mocut.plots.fronts import front
from mocut.plots.report.front_view import MEANINGS, front_view, job_facts
from mocut.plots.report.rendering import REPORT, chart

_LIVE = REPORT.extended("mocut.explorer", "live.css", "order.js", "live.js")


def live_page() -> str:
    """The page without any order in it. Its script asks for the state."""
    return _LIVE.page("live.html", fields=fields, title=summary.title, meanings=MEANINGS, limit=MAX_FILE_BYTES)


class Views:
    """What the page shows of one workbench. Whatever is slow to draw is drawn again only when it has changed."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench = workbench
        self._fronts: dict[int, KeptFront] | None = None
        self._fronts_stamp = ""
        self._fronts_html: str | None = None
        self._plotted: object = None
        self._figure: dict[str, Any] | None = None

    def order(self) -> dict[str, Any]:
        """How the order reads."""
        order, checked = self._workbench.order, self._workbench.checked
        tables = {table.kind: table for table in reversed(checked.reading.tables)}
        reading = _LIVE.fragment(
            "reading.html",
            checked=checked,
            job_facts=job_facts,
            tables=[tables[kind] for kind in fields.ROLE_MENUS if kind in tables],
            menus=fields.ROLE_MENUS,
            settled=order.settled,
            words=in_page_words,
            choice_text=fields.choice_text,
        )
        return {
            "files": {kind: upload.name for kind, upload in order.files.items()},
            "errors": checked.errors,
            "missing": checked.missing,
            "total": _total(checked),
            "listed": _rules_in_force(checked),
            "listedStock": bool(checked.jobs) and "stock" not in order.files and not any(map(any, order.stock)),
            "reading": str(reading) if order.source else "",
        }

    def progress(self) -> dict[str, Any]:
        """The search that is running, or else what came of the last. `fronts` changes when `fronts()` does."""
        workbench, searching = self._workbench, self._workbench.searching
        if searching and searching.running:
            return {"running": self._running(searching)}
        self._notice_changes()
        return {
            "running": None,
            "failures": [(title, in_page_words(str(error))) for title, error in workbench.failures],
            "fronts": self._fronts_stamp if workbench.fronts else None,
            "outdated": workbench.outdated,
        }

    def fronts(self) -> str:
        """Every front, as in a report, with the controls for searching on."""
        self._notice_changes()
        if self._fronts_html is None:
            fronts = self._fronts or {}
            shown = [
                (
                    place,
                    found,
                    front_view(found.result, f"job-{place + 1}", _unnamed(place, fronts), (), found.laid_over),
                )
                for place, found in sorted(fronts.items())
            ]
            self._fronts_html = str(
                _LIVE.fragment("fronts.html", shown=shown, baselines=BASELINES, verdict=_verdict, words=in_page_words)
            )
        return self._fronts_html

    def _notice_changes(self) -> None:
        if (fronts := self._workbench.fronts) is not self._fronts:
            self._fronts, self._fronts_stamp, self._fronts_html = fronts, uuid4().hex, None

    def _running(self, searching: Searching) -> dict[str, Any]:
        request, seconds, so_far = searching.now()
        # Drawing takes the interpreter from the search.
        plotted = so_far and (id(request), so_far.bound, [so_far.point(plan) for plan in so_far.plans])
        if plotted != self._plotted:
            self._plotted, self._figure = plotted, chart("", front(so_far)).figure if so_far else None
        figures = [("seconds", f"{seconds:,.0f}")]
        if so_far:
            first = so_far.plans[0]
            figures += [("plans", f"{len(so_far.plans):,}"), ("plans tried", f"{so_far.evaluations:,}")]
            figures += [("bars in the first", f"{first.bars:,}"), ("gap to LP", f"{so_far.gap(first):.2f}%")]
        return {"title": request.title, "figures": figures, "figure": self._figure, "stopping": searching.stop.is_set()}


def _unnamed(place: int, fronts: dict[int, KeptFront]) -> str:
    return "Cutting plans" if len(fronts) == 1 else f"Job {place + 1}"


def _total(checked: CheckedOrder) -> str:
    if not (jobs := checked.reading.jobs):
        return ""
    pieces, items = sum(job.pieces for job in jobs), sum(len(job.items) for job in jobs)
    materials = f" in {len(jobs):,} materials" * (len(jobs) > 1)
    return f"{summary.counted(pieces, 'piece')} of {summary.counted(items, 'item')}{materials}"


def _rules_in_force(checked: CheckedOrder) -> dict[str, str]:
    """The rules in force, which a blank field shows where the file has set them."""
    if not (jobs := checked.reading.jobs):
        return {}
    rules = {name: getattr(jobs[0], name) for name in (*LENGTH_SETTINGS, *COUNT_SETTINGS)}
    return {
        name: jobs[0].length_text(value) if name in LENGTH_SETTINGS else str(value)
        for name, value in rules.items()
        if value is not None
    }


def _verdict(result: Result, other: Result) -> str:
    """How another method's shortlist stands to a front."""
    points = [result.point(plan) for plan in result.plans]
    ahead = sum(not any(covers(own, result.point(plan)) for own in points) for plan in other.shortlist)
    standing = f"this front lacks {ahead:,} of them" if ahead else "this front matches or beats them all"
    plans = summary.counted(len(other.shortlist), "plan")
    return f"{plans} in {other.seconds:,.1f} s, the first of {summary.counted(other.plans[0].bars, 'bar')}; {standing}."
