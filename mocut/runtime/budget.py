"""When a search must stop: the time limit and Ctrl-C, as one flag that kernels can read."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from mocut.runtime.compiled import ints, loading_seconds

_TICK_SECONDS = 0.01
_STOP_SECONDS = 0.05  # between two looks at the stop event
_GRACE_SECONDS = 2.0  # an impatient second Ctrl-C must not lose the plans


class Budget:
    """A clock that leaves out the loading of kernels. While it is `running`, `halt[0]` turns 1 once it is spent."""

    def __init__(self, time_limit: float | None = None) -> None:
        self.time_limit = math.inf if time_limit is None else time_limit
        self.halt = ints([0])
        self.interrupted = False
        self._interrupted_at = 0.0
        self._loaded_before = loading_seconds()
        self._start = time.perf_counter() - self._loaded_before

    @property
    def seconds(self) -> float:
        """Seconds used so far."""
        return time.perf_counter() - loading_seconds() - self._start

    @property
    def seconds_left(self) -> float:
        """Infinite when there is no time limit."""
        return 0.0 if self.interrupted else max(0.0, self.time_limit - self.seconds - self._loading_share)

    @property
    def spent(self) -> Literal["time", "interrupted"] | None:
        """Why the search must stop now, if it must."""
        if self.interrupted:
            return "interrupted"
        return None if self.seconds_left else "time"

    @property
    def _loading_share(self) -> float:
        """Loading comes out of the limit as far as the search will not miss it, so that the user waits less past it."""
        return min(loading_seconds() - self._loaded_before, 0.05 * self.time_limit, 0.3)

    def end(self) -> None:
        """Spend what is left, so that all work under way stops."""
        self.time_limit = 0.0
        self.halt[0] = 1

    @contextmanager
    def running(self, stop: threading.Event | None = None) -> Iterator[None]:
        """Keep `halt` current, and turn the first Ctrl-C into a request to stop. A later one raises.

        Another thread makes the same request by setting `stop`.
        """
        done = threading.Event()
        self._heed(stop)
        if stop or self.time_limit < math.inf:
            threading.Thread(target=self._watch, args=(done, stop), daemon=True).start()
        in_main_thread = threading.current_thread() is threading.main_thread()
        catching = in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if catching:
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            done.set()
            if catching:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def _heed(self, stop: threading.Event | None) -> None:
        if stop and stop.is_set():
            self._interrupted_at, self.interrupted, self.halt[0] = time.perf_counter(), True, 1

    def _watch(self, done: threading.Event, stop: threading.Event | None) -> None:
        while not done.wait(max(_TICK_SECONDS, min(self.seconds_left, _STOP_SECONDS if stop else 1.0))):
            self._heed(stop)
            if self.spent:
                self.halt[0] = 1
                return

    def _interrupt(self, *_: object) -> None:
        if not self.interrupted:
            self._interrupted_at = time.perf_counter()
        elif time.perf_counter() > self._interrupted_at + _GRACE_SECONDS:
            raise KeyboardInterrupt
        self.interrupted = True
        self.halt[0] = 1
