"""What `compare` and `study` have in common."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import Any

from mocut.cli.console import Console
from mocut.cli.inputs import given, method_parameters
from mocut.comparing.protocol import METHODS, Step, method_names
from mocut.model.comparison import Failure, failure_lines
from mocut.runtime.interrupts import deferred

_FAILURES_SHOWN = 20
_BAR_WIDTH = 20


def protocol_settings(options: Namespace) -> dict[str, Any]:
    """The keywords that say what to run."""
    with deferred():
        methods = method_names(METHODS if options.methods is None else options.methods)
    settings = given(options, ("seeds", "objectives", "evaluations", "time_limit"))
    return {"methods": methods, "parameters": method_parameters(options, methods), **settings}


def step_progress(console: Console) -> Callable[[Step], None]:
    """A `progress` callback that draws a bar."""

    def tell(step: Step) -> None:
        filled = _BAR_WIDTH * step.done // step.total
        console.status = f"[{'#' * filled:.<{_BAR_WIDTH}}] {step.done:,}/{step.total:,}  {step.label}"

    return tell


def warn_of(failures: Iterable[Failure], console: Console) -> None:
    """Name the runs that gave no plan. They leave the exit status alone."""
    lines = failure_lines(failures)
    for line in lines[:_FAILURES_SHOWN]:
        console.warn(line)
    if len(lines) > _FAILURES_SHOWN:
        console.warn(f"and {len(lines) - _FAILURES_SHOWN:,} more failures")
