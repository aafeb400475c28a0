"""`mocut bound`."""

from argparse import Namespace

from mocut.cli.console import Console
from mocut.cli.inputs import jobs_of
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each
from mocut.cli.views import View
from mocut.io import to_json
from mocut.io.result_format import bound_data
from mocut.runtime.interrupts import deferred, held


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    jobs = jobs_of(options, console)
    with deferred():
        from mocut.solving import bound

    if bounds := for_each(jobs, lambda job: (job, bound(job, time_limit=options.time_limit)), console):
        with held():
            view = View(console.width)
            for index, (job, found) in enumerate(bounds):
                console.show([*[""] * bool(index), *view.job(job), *view.bound(job, found)])
            outputs.json(lambda: [to_json({"name": job.name, **bound_data(found, job)}) for job, found in bounds])
