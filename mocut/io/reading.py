"""Reading jobs from a file and from options."""

from typing import Any

from mocut.io.assembling import assemble
from mocut.io.atomic import FilePath
from mocut.io.draft import Entry, Say, counted, silent
from mocut.io.formats import file_drafts
from mocut.io.options import Options, merged
from mocut.io.source import at, read_bytes, source_name
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job


def read_jobs(path: FilePath | None = None, *, explain: Say | None = None, **options: Any) -> list[Job]:
    """The jobs in a JSON, CSV, TSV, XLSX, BPPLIB or typed file: one per material. "-" is standard input.

    `stock` replaces the file's stock and `items` adds to its items, so with both no file is needed. `kerf`,
    `end_trim`, `unit` and the other rules of a `Job` override the file, and `surplus` ("5%" or "any") lets items run
    over, as `Job.with_surplus` does. Values may be
    written as on the command line: "6m", "1/8", "6000x3@41.5". `stock_file` and `stock_sheet` say where else the
    stock is listed. `sheet`, `columns={"length": "Header"}`, `decimal` ("point" or "comma") and `encoding` settle
    what the file leaves open. `explain` is called with each sentence of how the file was read.
    """
    chosen = Options.of(options)
    given = chosen.draft()
    say = explain or silent
    if chosen.stock_file is not None:
        if chosen.stock_file == path == "-":
            raise InputError("standard input cannot hold both the job and the stock")
        given.stock += _stock_in(chosen.stock_file, chosen, say)
    if path is None:
        return chosen.with_surplus(assemble(given, say))
    name = source_name(path)
    with at(name):
        drafts = file_drafts(read_bytes(path), name, "pieces", chosen, say)
        jobs = [job for draft in drafts for job in assemble(merged(draft, given, say), say)]
    for job in jobs:
        which = f"{quoted(job.name)}: " if len(jobs) > 1 and job.name else ""
        say(f"{which}{counted(job.pieces, 'piece')} of {counted(len(job.items), 'item')} in total")
    return chosen.with_surplus(jobs)


def read_job(path: FilePath | None = None, *, explain: Say | None = None, **options: Any) -> Job:
    """The job in a file that holds just one. The options are those of `read_jobs`."""
    first, *more = read_jobs(path, explain=explain, **options)
    if more:
        names = ", ".join(quoted(job.name or "") for job in (first, *more[:9]))
        raise InputError(f"{source_name(path or '-')} holds {len(more) + 1} jobs ({names}): read_jobs reads them all")
    return first


def _stock_in(path: FilePath, options: Options, say: Say) -> list[Entry]:
    name = source_name(path)
    with at(name):
        draft = file_drafts(read_bytes(path), name, "stock", options, lambda text: say(f"{name}: {text}"))[0]
        if not draft.stock:
            raise InputError("it lists no stock")
    return [entry._replace(place=f"{name}: {entry.place}") for entry in draft.with_units().stock]
