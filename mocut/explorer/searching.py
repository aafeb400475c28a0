"""Searches in a thread of their own, which the page can watch and stop."""

import logging
import threading
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mocut.method import Progress
from mocut.model.errors import MocutError, NoPlanError
from mocut.model.job import Job
from mocut.model.result import Result
from mocut.solving import solve


@dataclass(frozen=True)
class Request:
    """One call of `solve`, and what to do with its result. `options` are its further keywords."""

    title: str
    job: Job
    objectives: tuple[str, ...]
    keep: Callable[[Result], None]
    options: Mapping[str, Any] = field(default_factory=dict)


class FailedSearch(NamedTuple):
    """A request that gave no plan."""

    title: str
    error: MocutError


class Searching:
    """Works through requests in order, and then tells `finish` of those that failed.

    One that fails costs only its own result, and a stop only those to come.
    """

    def __init__(self, requests: Sequence[Request], finish: Callable[[list[FailedSearch]], None]) -> None:
        self._finish = finish
        self.stop = threading.Event()
        self._requests = requests
        self._now: tuple[Request, float, Progress | None] = requests[0], time.monotonic(), None
        self._thread = threading.Thread(target=self._work, name="mocut explore", daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def now(self) -> tuple[Request, float, Result | None]:
        """The request that is being worked on, the seconds since it began, and its front so far."""
        request, began, progress = self._now
        seconds = time.monotonic() - began
        if progress is None or not progress.plans:
            return request, seconds, None
        so_far = Result(
            job=progress.plans[0].job,
            method=request.options.get("method", "hybrid"),
            seed=request.options.get("seed", 1),
            objectives=request.objectives,
            evaluations=progress.evaluations,
            seconds=progress.seconds,
            stopped="interrupted",
            bound=progress.bound,
            plans=progress.plans,
        )
        return request, seconds, so_far

    def _work(self) -> None:
        failures = []
        for request in self._requests:
            self._now = request, time.monotonic(), None
            try:
                request.keep(self._solved(request))
            except MocutError as error:
                failures.append(FailedSearch(request.title, error))
        self._finish(failures)

    def _solved(self, request: Request) -> Result:
        if self.stop.is_set():
            raise NoPlanError("the search was stopped before it came to this")
        try:
            return solve(
                request.job, objectives=request.objectives, progress=self._tell, stop=self.stop, **request.options
            )
        except MocutError:
            raise
        except MemoryError:
            raise NoPlanError("this machine ran out of memory") from None
        except Exception as error:
            # A fault of ours must not cost the order, or the other materials.
            logging.getLogger("mocut").warning("a search failed:\n%s", traceback.format_exc())
            raise NoPlanError(f"mocut failed with {error!r}, which is a fault of its own") from error

    def _tell(self, progress: Progress) -> None:
        self._now = *self._now[:2], progress
