"""`mocut study`."""

import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path

from mocut.cli.comparisons import listing_lines, warn_of
from mocut.cli.console import Console
from mocut.cli.experiments import protocol_settings, step_progress
from mocut.cli.inputs import given, reading_options
from mocut.cli.views import View
from mocut.comparing.protocol import Step
from mocut.display.comparisons import study_listings
from mocut.display.summary import counted
from mocut.io.atomic import path_name
from mocut.model.comparison import Study
from mocut.model.errors import MocutError, NoPlanError
from mocut.studying import REPORT, TABLES, study

_LOG_SECONDS = 10


def run(options: Namespace, console: Console) -> None:
    settings = protocol_settings(options) | given(options, ("workers", "scheduler")) | reading_options(options)
    with console.progress():
        found = study(options.folder, options.out, progress=_progress(console), **settings)
    console.show(_study_lines(found, View(console.width)))
    warn_of(found.failures, console)
    console.note(f"wrote {', '.join(TABLES)} and {REPORT} in {path_name(Path(options.out))}")
    if found.interrupted:
        console.fail(MocutError("the study is not complete: the same command will do the rest"))
    elif not found.scores:
        raise NoPlanError("no run of the study gave a plan")


def _progress(console: Console) -> Callable[[Step], None]:
    """A study often runs with its output in a log, which gets a line now and then in place of the bar."""
    if console.live:
        return step_progress(console)
    due = 0.0

    def tell(step: Step) -> None:
        nonlocal due
        if time.monotonic() >= due or step.done == step.total:
            due = time.monotonic() + _LOG_SECONDS
            console.note(f"{step.done:,} of {counted(step.total, 'run')} done")

    return tell


def _study_lines(found: Study, view: View) -> Iterator[str]:
    sizes = (
        counted(len(each), noun)
        for each, noun in ((found.jobs, "job"), (found.methods, "method"), (found.seeds, "seed"))
    )
    yield from view.paragraph(f"{' × '.join(sizes)}: {counted(found.ran, 'run')} made, {found.reused:,} already done.")
    if found.standings:
        yield from [*listing_lines(study_listings(found), view.width), ""]
        for note in found.notes():
            yield from view.paragraph(note)
