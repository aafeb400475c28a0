"""`mocut compare`."""

from argparse import Namespace
from functools import partial

from mocut.cli.comparisons import check_one_job, show_comparisons
from mocut.cli.console import Console
from mocut.cli.experiments import protocol_settings, step_progress
from mocut.cli.inputs import jobs_of
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each
from mocut.comparing import compare
from mocut.comparing.stored import comparison_json
from mocut.runtime.interrupts import held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    jobs = jobs_of(options, console)
    check_one_job(jobs, options)
    work = partial(compare, sweep=options.sweep, progress=step_progress(console), **protocol_settings(options))
    if comparisons := for_each(jobs, work, console):
        with held():
            show_comparisons(comparisons, console)
            outputs.json(lambda: [comparison_json(comparison) for comparison in comparisons])
            outputs.tables(comparisons)
            outputs.report(comparisons[0])
