"""What `compare` and `study` have in common."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from mocut.cli.console import Console
from mocut.cli.inputs import given, method_parameters
from mocut.comparing.entrants import METHODS, entrants
from mocut.comparing.protocol import Step
from mocut.runtime.interrupts import deferred

_BAR_WIDTH = 20


def protocol_settings(options: Namespace) -> dict[str, Any]:
    """The keywords that say what to run."""
    methods = METHODS if options.methods is None else options.methods
    with deferred():
        parameters = method_parameters(options, [entrant.method for entrant in entrants(methods).values()])
        # A clash between the two kinds of parameter is told once, and not for each material.
        entrants(methods, parameters)
    settings = given(options, ("seeds", "objectives", "evaluations", "time_limit"))
    return {"methods": methods, "parameters": parameters, **settings}


def step_progress(console: Console) -> Callable[[Step], None]:
    """A `progress` callback that draws a bar."""

    def tell(step: Step) -> None:
        filled = _BAR_WIDTH * step.done // step.total
        console.status = f"[{'#' * filled:.<{_BAR_WIDTH}}] {step.done:,}/{step.total:,}  {step.label}"

    return tell
