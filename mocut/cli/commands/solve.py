"""`mocut solve`."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from mocut.cli.console import Console
from mocut.cli.inputs import given, jobs_of, method_parameters
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each, search_progress, show_results
from mocut.cli.starts import starts_of, with_job_of_start
from mocut.display.shortage import shortage_texts
from mocut.model.job import Job
from mocut.model.result import Result
from mocut.model.shortage import NothingCutError, with_shortages
from mocut.runtime.interrupts import deferred, held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    jobs = jobs_of(with_job_of_start(options), console)
    starts = starts_of(options, jobs, console)
    # Imported late, so that bad input is refused without the wait for numba.
    with deferred():
        from mocut.solving import solve

        parameters = method_parameters(options, [options.method])[options.method]
    settings = given(options, ("method", "objectives", "seed", "evaluations", "time_limit", "partial"))
    search = partial(solve, progress=search_progress(console), **settings, **parameters)
    untouched: list[NothingCutError] = []

    def solved(job: Job) -> list[Result]:
        if options.job is None and not options.items and starts[job]:
            job = replace(job, shortages=starts[job][0].job.shortages)
        try:
            return [search(job=job, start=starts[job])]
        except NothingCutError as error:
            untouched.append(error)
            return []

    answers = for_each(jobs, solved, console)
    if not (results := [result for answer in answers for result in answer]):
        for error in untouched:
            console.fail(error, about=error.shortage.rest.name if error.shortage else None)
    else:
        # A material of which nothing is cut has no result of its own, so the last one tells of it.
        results[-1] = with_shortages(results[-1], [error.shortage for error in untouched if error.shortage])
        with held():
            if not console.tables or console.quiet:
                for text in (text for result in results for text in shortage_texts(result.job)):
                    console.warn(text)
            show_results(results, options.plan, console, options.all)
            outputs.results(results, options.plan)
            outputs.store(results, options.plan, all_solved=len(answers) == len(jobs))
