"""`mocut solve`."""

from argparse import Namespace
from functools import partial

from mocut.cli.console import Console
from mocut.cli.inputs import given, jobs_of, method_parameters
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each, search_progress, show_results
from mocut.cli.starts import starts_of, with_job_of_start
from mocut.runtime.interrupts import deferred, held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    jobs = jobs_of(with_job_of_start(options), console)
    starts = starts_of(options, jobs, console)
    # Imported late, so that bad input is refused without the wait for numba.
    with deferred():
        from mocut.solving import solve

        parameters = method_parameters(options, [options.method])[options.method]
    settings = given(options, ("method", "objectives", "seed", "evaluations", "time_limit"))
    search = partial(solve, progress=search_progress(console), **settings, **parameters)
    if results := for_each(jobs, lambda job: search(job, start=starts[job]), console):
        with held():
            show_results(results, options.plan, console, options.all)
            outputs.results(results, options.plan)
