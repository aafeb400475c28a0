"""Helper processes. They are fresh interpreters, since `multiprocessing` would run the caller's script again."""

import os
import subprocess
import sys
from collections.abc import Callable
from typing import BinaryIO


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def started(function: Callable[[], None], quiet: bool = False, **variables: str) -> subprocess.Popen[bytes]:
    """A process that runs a module's function, with these environment variables, and `pipes` to this one."""
    # It finds the modules that this process finds. In a session of its own, it does not get Ctrl-C.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {function.__module__} import {function.__name__} as run; run()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if quiet else None,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), **variables},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def pipes() -> tuple[BinaryIO, BinaryIO]:
    """In a helper: its requests and its answers. Whatever it prints from now on stays out of those."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return requests, answers
