"""`--start`: which of a file's results each job goes on from."""

from argparse import Namespace
from collections.abc import Sequence

from mocut.cli.console import Console
from mocut.cli.inputs import given
from mocut.io import read_results
from mocut.io.atomic import check_outputs
from mocut.io.source import source_name
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.result import Result
from mocut.model.shortage import whole_order
from mocut.starting import difference


def with_job_of_start(options: Namespace) -> Namespace:
    """A result holds its job, so `--start` needs no other."""
    if options.start not in (None, "-") and options.job is None and not options.items:
        return Namespace(**vars(options) | {"job": options.start})
    return options


def starts_of(options: Namespace, jobs: Sequence[Job], console: Console) -> dict[Job, list[Result]]:
    """The results of each job. A material that the file lacks starts afresh, and one that has changed raises."""
    if options.start is None:
        return {job: [] for job in jobs}
    results, name = read_results(options.start), source_name(options.start)
    # A lone result may be replaced by its successor. Of several, Ctrl-C or a failure could lose some.
    outputs = given(options, ("report", "cut_list", "store_out", *["json"] * (len(results) > 1)))
    check_outputs(outputs.values(), [options.start])
    starts = {job: _results_of(job, results, name) for job in jobs}
    if not any(starts.values()):
        raise _different(name, results[0], jobs[0])
    for job, own in starts.items():
        if not own:
            console.warn(f"{name} has no result for {quoted(job.name)}, which starts afresh")
    job, result = next((job, own[0]) for job, own in starts.items() if own)
    if options.objectives is None and set(default := Objectives(job).names) != set(result.objectives):
        earlier = ",".join(result.objectives)
        console.warn(f"{name} has the objectives {earlier}, and this search {','.join(default)}: see --objectives")
    return starts


def _results_of(job: Job, results: Sequence[Result], name: str) -> list[Result]:
    namesakes = [result for result in results if result.job.name == job.name]
    own = [result for result in namesakes or results if None in (difference(each, job) for each in _jobs_of(result))]
    if namesakes and not own:
        raise _different(name, namesakes[0], job)
    return own


def _jobs_of(result: Result) -> tuple[Job, Job]:
    """A partial result goes on under the job of its own pieces, or under the whole order."""
    return result.job, whole_order(result.job)


def _different(name: str, result: Result, job: Job) -> InputError:
    than = f" than {quoted(job.name)}" if job.name else ""
    return InputError(f"--start: {name} is the result of a different job{than}: {difference(result.job, job)}")
