"""Searches in a thread of their own, which the page can watch and stop."""

import logging
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mocut.method import Progress
from mocut.model.errors import MocutError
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


class Searching:
    """Works through requests in order. One that fails costs only its own result, and a stop only those to come."""

    def __init__(self, requests: Sequence[Request]) -> None:
        self.failures: list[tuple[str, str]] = []  # the request's title, and why it gave no plan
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
        for request in self._requests:
            if self.stop.is_set():
                self.failures.append((request.title, "the search was stopped before it came to this"))
                continue
            self._now = request, time.monotonic(), None
            try:
                options = {"objectives": request.objectives, "progress": self._tell, "stop": self.stop}
                request.keep(solve(request.job, **{**options, **request.options}))
            except MocutError as error:
                self.failures.append((request.title, str(error)))
            except MemoryError:
                self.failures.append((request.title, "this machine ran out of memory"))
            except Exception as error:
                # The page must not wait for ever, and the order must not be lost with the server.
                logging.getLogger("mocut.explorer").exception("a search failed: %r", error)
                self.failures.append((request.title, f"mocut failed with {error!r}, which is a fault of its own"))

    def _tell(self, progress: Progress) -> None:
        self._now = *self._now[:2], progress
