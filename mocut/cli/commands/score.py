"""`mocut score`."""

from argparse import Namespace
from functools import partial

from mocut.cli.console import Console
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each, plan_lines
from mocut.cli.views import View
from mocut.display.summary import bound_text
from mocut.io import read_plans
from mocut.runtime.interrupts import deferred, held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    plans = read_plans(options.source, options.plan)
    with deferred():
        from mocut.scoring import score

    if results := for_each(plans, partial(score, objectives=options.objectives), console):
        with held():
            view = View(console.width, options.all)
            for index, result in enumerate(results):
                plan = result.plans[0]
                console.show([*[""] * bool(index), *view.job(result.job), "", *view.figures(plan), ""])
                console.show(view.paragraph(f"The plan is valid. {bound_text(result, plan)}"))
                console.show(plan_lines(view, result, plan, "The plan"))
            outputs.results(results, 0)
