"""From options to jobs and to the parameters of methods."""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from mocut.cli.console import Console
from mocut.cli.options import JOB_OPTIONS, PAPER_FIELDS, flag
from mocut.io.reading import read_list
from mocut.io.roles import with_columns
from mocut.io.source import source_name
from mocut.model.errors import InputError, unknown_name
from mocut.model.job import Job
from mocut.model.objectives import Objectives


def given(options: Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of the named options that the user set."""
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def reading_options(options: Namespace) -> dict[str, Any]:
    """The keywords for `read_jobs`."""
    columns: dict[str, object] = {}
    for role, header in options.columns or ():
        columns = with_columns(columns, {role: header})
    return given(options, ("stock", "items", "mix", "partial", *JOB_OPTIONS)) | (
        {"columns": columns} if columns else {}
    )


def jobs_of(options: Namespace, console: Console) -> list[Job]:
    """The jobs that a command names, one per material."""
    if options.job is None and not options.items:
        example = f"mocut {options.command} --stock 6000 --item 1200x14 --item 830x6"
        raise InputError(f"name a job file, or give the job as options:\n  {example}")
    jobs = _read_aloud(options, console)
    # A mistake in the objectives is told once, and not for each material.
    Objectives(jobs[0], getattr(options, "objectives", None))
    if options.material is None:
        return jobs
    exact = [job for job in jobs if job.name == options.material]
    wanted = options.material.casefold()
    named = [job for job in jobs if (job.name or "").casefold() == wanted]
    if chosen := exact or named or [job for job in jobs if wanted in map(str.casefold, job.reading.material)]:
        return chosen
    raise unknown_name("material", options.material, [job.name for job in jobs if job.name])


def _read_aloud(options: Namespace, console: Console) -> list[Job]:
    """The jobs, after telling how they were read. Doubts are warnings, which --quiet does not hide."""
    reading = read_list(options.job, **reading_options(options))
    if reading.notes:
        console.note(f"Reading {'the options' if options.job is None else source_name(options.job)}:")
    for text in reading.notes:
        console.note(f"  {text}")
    for text in reading.doubts:
        console.warn(f"check: {text}")
    if reading.error:
        raise reading.error
    return reading.jobs


def method_parameters(options: Namespace, methods: Iterable[str]) -> dict[str, dict[str, Any]]:
    """For each method, those of the given options that are its parameters."""
    from mocut.solving import find_method

    owners = {field.name: "paper" for field in PAPER_FIELDS} | {"operators": "nsga2"}
    owned = given(options, owners)
    # A method without threads keeps to any limit on them.
    offered = owned | given(options, ["threads"])
    taken: dict[str, dict[str, Any]] = {method: {} for method in methods}
    for method in taken:
        if kind := find_method(method).parameters:
            names = [field.name for field in fields(kind) if field.name in offered]
            checked = kind(**{name: offered[name] for name in names})
            taken[method] = {name: getattr(checked, name) for name in names}
    for key in owned:
        if not any(key in own for own in taken.values()):
            owner = owners[key]
            remedy = f"add --method {owner}" if options.command == "solve" else f"add {owner} to --methods"
            raise InputError(f"{flag(key)} is a parameter of method {owner}: {remedy}")
    return taken
