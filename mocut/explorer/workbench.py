"""All that the page shows, kept on the server so that a reload loses nothing."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from uuid import uuid4

from mocut.display.summary import counted
from mocut.explorer.order import Order, check_order
from mocut.explorer.searching import FailedSearch, Request, Searching
from mocut.io import job_json, read_results
from mocut.io.source import Content, read_bytes
from mocut.model.errors import InputError
from mocut.model.objectives import Objectives
from mocut.model.region import Region
from mocut.model.result import Result
from mocut.model.shortage import NothingCutError, whole_order, with_shortages
from mocut.starting import difference

BASELINES = ("nsga2", "lp")

_RESULT = re.compile(rb'\s*(?:\xef\xbb\xbf)?\s*\{.*?"plans"\s*:\s*\[', re.DOTALL)


@dataclass(frozen=True)
class KeptFront:
    """The front of one job, with those of other methods and a word on the last search."""

    result: Result
    laid_over: tuple[Result, ...] = ()
    outcome: str = ""
    stamp: str = ""  # changes with the plans, and so with their numbers


class Workbench:
    """One order, its fronts by the jobs' places in it, and the search that is under way.

    Only one thread at a time may call its methods. The search's thread replaces `fronts` whole.
    """

    def __init__(self, order: Order | None = None) -> None:
        self.fronts: dict[int, KeptFront] = {}
        self.unsolved: list[FailedSearch] = []  # the jobs that have no front
        self.setbacks: list[FailedSearch] = []  # of the last search from a front
        self.searching: Searching | None = None
        self.order = order or Order()
        self.checked = check_order(self.order)
        self._earlier: dict[int, KeptFront] = {}  # kept through a search that fails, for the next to go on from
        self._searched: object = None  # what the order asked for when the fronts were found

    def change(self, order: Order) -> None:
        if order != self.order:
            self.order, self.checked = order, check_order(order)

    def open(self, upload: Content) -> None:
        """Take a list of pieces. A result file brings its fronts, and its jobs become the order."""
        if not _RESULT.match(read_bytes(upload)):
            self.change(self.order.with_file("pieces", upload))
            return
        self._refuse_if_running()
        results = read_results(upload)
        first, *weighed = results[0].objectives
        jobs = Content(upload.name, "\n".join(job_json(whole_order(result.job)) for result in results))
        material = "cost" if results[0].job.priced else "trim"
        texts = {"first": first * (first != material), "partial": "on" * any(result.uncut for result in results)}
        self.change(Order(texts, (), tuple(weighed), {"pieces": jobs}))
        self.fronts = {place: KeptFront(result, stamp=uuid4().hex) for place, result in enumerate(results)}
        self.unsolved, self.setbacks, self._searched = [], [], self._asked()

    @property
    def running(self) -> bool:
        return self.searching is not None and self.searching.running

    @property
    def outdated(self) -> bool:
        """Whether the order has changed since the plans were found."""
        return bool(self.fronts) and self._searched != self._asked()

    @property
    def failures(self) -> list[FailedSearch]:
        """Why there are fewer fronts than were asked for. With no front at all, a change to the order clears that."""
        return self.unsolved + self.setbacks if self.fronts or self._searched == self._asked() else []

    def find_plans(self) -> None:
        """Search for every job of the order, unless a field is wrong. A job that was searched before goes on."""
        self._refuse_if_running()
        if not (jobs := self.checked.jobs):
            return
        self._earlier |= self.fronts
        partly, requests = bool(self.order.text("partial")), []
        for place, job in enumerate(jobs):
            options: dict[str, Any] = {"time_limit": self.order.time_limit, "partial": partly}
            if (old := self._earlier.get(place)) and difference(old.result.job, job) is None:
                options |= {"start": old.result, "seed": old.result.seed + 1}
            title = f"{job.name or 'Job'} ({place + 1} of {len(jobs)})" if len(jobs) > 1 else job.name or ""
            keep = partial(self._keep_first, place)
            requests.append(Request(title, job, self.order.objectives(job), keep, options))
        self.fronts, self.setbacks, self._searched = {}, [], self._asked()
        self.searching = Searching(requests, self._note_unsolved)

    def search_on(self, place: int, region: Mapping[str, Any]) -> None:
        """Go on from a front, mostly within `region`, which maps objectives to their low and high ends."""
        result = self._front(place).result
        wanted = Region(Objectives(result.job, result.objectives), region)
        options = {"time_limit": self.order.time_limit, "start": result, "seed": result.seed + 1, "region": region}
        keep = partial(self._keep_further, place, wanted)
        request = Request(result.job.name or "", result.job, result.objectives, keep, options)
        self.searching = Searching([request], self._note_setbacks)

    def lay_over(self, place: int) -> None:
        """Find the fronts of the baseline methods, to be drawn over this one."""
        found = self._front(place)
        job, objectives, keep = found.result.job, found.result.objectives, partial(self._keep_other, place)
        self._put(place, replace(found, laid_over=(), outcome=""))
        limit = {"time_limit": self.order.time_limit}
        requests = [Request(f"Method {name}", job, objectives, keep, {"method": name, **limit}) for name in BASELINES]
        self.searching = Searching(requests, self._note_setbacks)

    def stop(self) -> None:
        if self.searching:
            self.searching.stop.set()

    def _asked(self) -> object:
        jobs = [(job, job.reading.store, self.order.objectives(job)) for job in self.checked.jobs]
        return [(job, store, names[0], set(names)) for job, store, names in jobs], self.order.text("partial")

    def _front(self, place: int) -> KeptFront:
        self._refuse_if_running()
        if place not in self.fronts:
            raise InputError("there is no such front")
        return self.fronts[place]

    def _refuse_if_running(self) -> None:
        if self.running:
            raise InputError("a search is running: stop it first")

    def _put(self, place: int, found: KeptFront) -> None:
        self.fronts = {**self.fronts, place: found}

    def _keep_first(self, place: int, result: Result) -> None:
        self._put(place, KeptFront(result, stamp=uuid4().hex))

    def _note_unsolved(self, failures: list[FailedSearch]) -> None:
        self.unsolved = failures
        untouched = [error.shortage for _, error in failures if isinstance(error, NothingCutError) and error.shortage]
        # A material of which nothing is cut has no front, so the last one's sheet and cut list tell of it.
        if self.fronts:
            last = max(self.fronts)
            self._put(last, replace(self.fronts[last], result=with_shortages(self.fronts[last].result, untouched)))

    def _note_setbacks(self, failures: list[FailedSearch]) -> None:
        self.setbacks = failures

    def _keep_further(self, place: int, region: Region, result: Result) -> None:
        found = self.fronts[place]
        known = {found.result.point(plan) for plan in found.result.plans}
        new = [plan for plan in result.plans if result.point(plan) not in known]
        inside = f", {sum(not region.distance(plan) for plan in new):,} in range" if region else ""
        outcome = f"That found {counted(len(new), 'new plan')}{inside}." if new else "That found nothing better."
        self._put(place, replace(found, result=result, outcome=outcome, stamp=uuid4().hex if new else found.stamp))

    def _keep_other(self, place: int, result: Result) -> None:
        found = self.fronts[place]
        self._put(place, replace(found, laid_over=(*found.laid_over, result)))
