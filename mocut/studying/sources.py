"""The jobs of a study, each under a name of its own."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from mocut.display.comparisons import failure_lines
from mocut.io import read_jobs
from mocut.model.comparison import Failure
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job

_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".txt", ".bpp", ".dat")

Source = str | os.PathLike[str] | Iterable[Job]


def named_jobs(source: Source, out: Path, options: Mapping[str, Any]) -> tuple[dict[str, Job], list[Failure]]:
    """The jobs of a folder or a list, and the files that could not be read."""
    if isinstance(source, str | os.PathLike):
        return _read_folder(Path(source), out, options)
    if options:
        raise InputError(f"{quoted(next(iter(options)))} is no setting of a study, and there are no files to read")
    if not isinstance(source, Iterable) or not (jobs := list(source)) or not all(isinstance(j, Job) for j in jobs):
        raise InputError("a study needs a folder of job files, or a list of one or more Jobs")
    return _by_distinct_name((job.name or f"job {number}", job) for number, job in enumerate(jobs, 1)), []


def _read_folder(folder: Path, out: Path, options: Mapping[str, Any]) -> tuple[dict[str, Job], list[Failure]]:
    paths = _job_files(folder)
    if out.exists() and out.samefile(folder):
        raise InputError(f"the results need a folder of their own, or they would be taken for jobs: {out}")
    stems = Counter(path.stem for path in paths)
    found: list[tuple[str, Job]] = []
    unreadable = []
    for path in paths:
        name = _printable(path.stem if stems[path.stem] == 1 else path.name)
        try:
            jobs = read_jobs(path, **options)
        except InputError as error:
            unreadable.append(Failure(name, None, None, "unreadable", _printable(str(error))))
        else:
            found += [(name if len(jobs) == 1 else f"{name}: {job.name}", job) for job in jobs]
    if not found:
        raise InputError("\n".join([f"no job in {folder} could be read:", *failure_lines(unreadable)]))
    return _by_distinct_name(found), unreadable


def _job_files(folder: Path) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        hint = ". For one job, use compare" * folder.is_file()
        raise InputError(f"cannot read the folder {folder}: {error.strerror}{hint}") from None
    # Excel keeps a lock file, ~$NAME, beside an open workbook.
    visible = (path for path in entries if not path.name.startswith((".", "~$")))
    if paths := [path for path in visible if path.suffix.lower() in _SUFFIXES and path.is_file()]:
        return paths
    raise InputError(f"the folder {folder} holds no job files, whose names end in {', '.join(_SUFFIXES)}")


def _printable(text: str) -> str:
    """A file's name need not be valid Unicode."""
    return text.encode(errors="backslashreplace").decode()


def _by_distinct_name(pairs: Iterable[tuple[str, Job]]) -> dict[str, Job]:
    named: dict[str, Job] = {}
    for name, job in pairs:
        free, number = name, 1
        while free in named:
            number += 1
            free = f"{name} ({number})"
        named[free] = job
    return named
