"""Running moves on all cores, in such a way that the number of cores makes no difference to the outcome."""

import heapq
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count
from typing import Generic, TypeVar

Outcome = TypeVar("Outcome")

# Tasks in flight. It is fixed, because a task sees only the outcomes that were taken before it was started.
_DEPTH = 12
_POLL_SECONDS = 0.05


class Workers(Generic[Outcome]):
    """Outcomes are taken in the order in which tasks would end if each had a core and took its stated cost."""

    def __init__(self, threads: int) -> None:
        self._pool = ThreadPoolExecutor(min(threads, _DEPTH), thread_name_prefix="mocut")
        self._flying: list[tuple[float, int, Future[Outcome]]] = []
        self._numbers = count()
        self._now = 0.0

    @property
    def has_room(self) -> bool:
        return len(self._flying) < _DEPTH

    def start(self, task: Callable[[], Outcome], cost: float) -> None:
        heapq.heappush(self._flying, (self._now + cost, next(self._numbers), self._pool.submit(task)))

    def take(self) -> Outcome:
        self._now, _, future = heapq.heappop(self._flying)
        # On Windows, a wait without a timeout is deaf to Ctrl-C.
        while not wait([future], _POLL_SECONDS).done:
            pass
        return future.result()

    def close(self) -> list[Outcome]:
        """Drop the tasks not yet begun, and give the outcomes of the others."""
        self._pool.shutdown(cancel_futures=True)
        return [future.result() for _, _, future in sorted(self._flying) if not future.cancelled()]
