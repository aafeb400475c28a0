"""`mocut sequence`."""

from argparse import Namespace
from collections.abc import Iterator

from mocut.cli.console import Console
from mocut.cli.inputs import given
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each, plan_lines, search_progress
from mocut.cli.views import View
from mocut.display.summary import STOPPED
from mocut.io import read_plans
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.runtime.interrupts import deferred, held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    plans = read_plans(options.source, options.plan)
    with deferred():
        from mocut.scoring import sequence

    settings = given(options, ("objectives", "seed", "time_limit"))
    settings["progress"] = search_progress(console)
    if pairs := for_each(plans, lambda plan: (plan, sequence(plan, **settings)), console):
        with held():
            for index, (plan, result) in enumerate(pairs):
                console.show([*[""] * bool(index), *_sequence_lines(plan, result, View(console.width, options.all))])
            outputs.results([result for _, result in pairs], 0)


def _sequence_lines(original: Plan, result: Result, view: View) -> Iterator[str]:
    yield from [*view.job(result.job), "", *view.orders(original, result), ""]
    if result.stopped == "proven":
        yield "This is proven best for these patterns: no other order of them does better."
    else:
        yield from view.paragraph(
            f"This is the best found, not proven. The search stopped because {STOPPED[result.stopped]}."
        )
    yield from plan_lines(view, result, result.plans[0], "Plan 0")
