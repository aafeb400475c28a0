"""Jobs times methods times seeds, in parallel, and resumable."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from mocut.comparing.entrants import METHODS, MethodChoice, Parameters
from mocut.comparing.protocol import SEEDS, Step, checked_protocol
from mocut.io.atomic import check_outputs, write_text
from mocut.io.comparison_tables import paired_tests_csv, ranks_csv, runs_csv, summary_csv, tables_latex
from mocut.model.comparison import Failure, Study
from mocut.model.errors import InputError
from mocut.model.numbers import whole
from mocut.model.objectives import ObjectiveChoice
from mocut.runtime.compiled import load_kernels
from mocut.runtime.interrupts import held
from mocut.runtime.processes import cores
from mocut.studying.cluster import run_on_cluster
from mocut.studying.pool import run_in_pool
from mocut.studying.sources import Source, named_jobs
from mocut.studying.standings import summarised
from mocut.studying.store import RunStore, make_folder
from mocut.studying.tasks import Outcome, Task

__all__ = ["study"]

REPORT = "report.html"
TABLES: dict[str, Callable[[Study], str]] = {
    "summary.csv": lambda found: summary_csv([found]),
    "runs.csv": runs_csv,
    "tests.csv": paired_tests_csv,
    "ranks.csv": ranks_csv,
    "tables.tex": lambda found: tables_latex([found]),
}


def study(
    jobs: Source,
    out: str | os.PathLike[str],
    methods: MethodChoice = METHODS,
    *,
    seeds: int | Iterable[int] = SEEDS,
    objectives: ObjectiveChoice = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    parameters: Parameters | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Step], object] | None = None,
    **options: Any,
) -> Study:
    """Run each method once per seed on each job, and write every result, summary tables and a report to `out`.

    Runs that `out` already holds for the same job and settings are not made again. A run that gives no plan is listed
    in `failures`. Ctrl-C returns the study of the runs so far.

    Args:
        jobs: A folder of job files, or a list of Jobs.
        out: The folder to write to.
        methods: As for `compare`.
        seeds: How many seeds, counted from 1, or a list of them.
        objectives: As for `solve`.
        evaluations: The most evaluations of each run.
        time_limit: The most seconds of each run.
        parameters: Keywords by method or by label.
        workers: How many local processes to use. By default, one per core.
        scheduler: The address of a Dask cluster, to use in place of local processes.
        progress: Called after each run, with the runs done, their total and a label.
        **options: Those of `read_jobs`, for the files of a folder.
    """
    if workers is not None and scheduler is not None:
        raise InputError("give workers or a scheduler, not both")
    workers = cores() if workers is None else whole(workers, "workers")
    folder = Path(out)
    named, unreadable = named_jobs(jobs, folder, options)
    first = next(iter(named.values()))
    protocol = checked_protocol(first, methods, seeds, objectives, evaluations, time_limit, parameters)
    make_folder(folder)
    check_outputs([folder / name for name in (*TABLES, REPORT)], [])
    store = RunStore(folder / "runs", named, protocol.methods)
    tasks = [
        Task(name, job, method, seed, protocol)
        for name, job in named.items()
        for seed in protocol.seeds
        for method in protocol.methods
    ]
    missing = [task for task in tasks if store.load(task) is None]
    ledger = _Ledger(store, len(tasks) - len(missing), len(tasks), progress)
    with suppress(KeyboardInterrupt):
        if missing and scheduler is not None:
            run_on_cluster(missing, ledger.finish, scheduler)
        elif missing:
            # Compiled once here, the kernels are in the cache for all workers.
            load_kernels()
            run_in_pool(missing, ledger.finish, workers)
    with held():
        found = summarised(tasks, store, unreadable)
        found = replace(found, ran=ledger.ran, reused=ledger.reused, interrupted=ledger.ran < len(missing))
        _write_summary(found, folder)
    return found


class _Ledger:
    """Saves and counts the runs as they end."""

    def __init__(self, store: RunStore, reused: int, total: int, progress: Callable[[Step], object] | None) -> None:
        self.ran, self.reused = 0, reused
        self._store, self._total, self._progress = store, total, progress
        self._tell("starting")

    def finish(self, task: Task, outcome: Outcome) -> None:
        self._store.save(task, outcome)
        self.ran += 1
        ending = f": {outcome.kind}" if isinstance(outcome, Failure) else ""
        self._tell(f"{task.name}, {task.method}, seed {task.seed}{ending}")

    def _tell(self, label: str) -> None:
        if self._progress:
            self._progress(Step(self.reused + self.ran, self._total, label))


def _write_summary(found: Study, folder: Path) -> None:
    from mocut.plots import write_report

    for name, text in TABLES.items():
        write_text(folder / name, text(found))
    write_report(found, folder / REPORT)
