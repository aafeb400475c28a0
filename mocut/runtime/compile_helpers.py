"""Compiling kernels side by side. Helper processes only fill the cache, so one that fails costs nothing but time."""

import multiprocessing
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import chain
from pathlib import Path
from subprocess import Popen
from typing import BinaryIO, cast

import numba

from mocut.runtime.processes import pipes, started

KernelName = tuple[str, str]  # its module, and its name there

_MOST_HELPERS = 3  # the largest kernel takes as long as several others
_POLL_SECONDS = 0.05


@contextmanager
def helpers(waiting: deque[KernelName], most: int, cancelled: Callable[[], bool]) -> Iterator[None]:
    """Up to `most` processes take kernels from `waiting`, as the block may too. None is left once it is over."""
    feeders: dict[threading.Thread, Popen[bytes]] = {}
    try:
        with suppress(OSError):
            for _ in range(min(most, _MOST_HELPERS, len(waiting)) if _may_start_helpers() else 0):
                process = started(serve_compiling, quiet=True, NUMBA_CACHE_DIR=numba.config.CACHE_DIR)  # type: ignore
                names = chain([waiting.popleft()], taken(waiting))
                feeders[threading.Thread(target=_feed, args=(process, names), daemon=True)] = process
        for feeder in feeders:
            feeder.start()
        yield
        for feeder in feeders:
            while feeder.is_alive() and not cancelled():
                feeder.join(_POLL_SECONDS)
    finally:
        for feeder, process in feeders.items():
            process.kill()
            if feeder.is_alive():
                feeder.join()
            with suppress(OSError), process:
                pass


def taken(waiting: deque[KernelName]) -> Iterator[KernelName]:
    """Each that no other thread takes first."""
    with suppress(IndexError):
        while True:
            yield waiting.popleft()


def _may_start_helpers() -> bool:
    """Not where the executable is some other program, nor in a pool, whose other workers have the cores."""
    is_python = Path(sys.executable or "").name.lower().startswith("python") and not getattr(sys, "frozen", False)
    return is_python and multiprocessing.parent_process() is None


def _feed(process: Popen[bytes], names: Iterator[KernelName]) -> None:
    requests, answers = cast(BinaryIO, process.stdin), cast(BinaryIO, process.stdout)
    with suppress(OSError):
        for module, name in names:
            requests.write(f"{module} {name}\n".encode())
            requests.flush()
            if not answers.readline():
                return


def serve_compiling() -> None:
    """The life of a helper: compile each kernel that it is told, until its pipe closes."""
    requests, answers = pipes()
    for line in requests:
        module, name = line.decode().split()
        getattr(import_module(module), name).compile()
        answers.write(b"done\n")
        answers.flush()
