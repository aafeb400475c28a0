"""Reading jobs from a file and from options."""

import logging
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mocut.io.assembling import assemble
from mocut.io.draft import Draft, Entry, counted
from mocut.io.formats import file_drafts
from mocut.io.hints import Trials
from mocut.io.options import Options, merged
from mocut.io.roles import HEADINGS, column_named
from mocut.io.source import Source, at, read_bytes, source_name
from mocut.io.telling import Hint, Say, Table, UnsettledError
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job


@dataclass
class ListReading:
    """All that came of reading a list, also where it failed. `choices` are ways out of the error that were tried."""

    jobs: list[Job] = field(default_factory=list)
    error: InputError | None = None
    choices: list[Hint] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)


def read_jobs(
    path: Source | None = None, *, explain: Callable[[str], object] | None = None, **options: Any
) -> list[Job]:
    """The jobs in a JSON, CSV, TSV, XLSX, BPPLIB or typed file: one per kind of stock.

    Each job's `reading` says how the file was read, and what is doubtful about that.

    Args:
        path: The file, or "-" for standard input. With `stock` and `items`, none is needed.
        explain: Called with each sentence on how the file was read. Without it, doubts are warnings of the
            logger "mocut".
        **options: What adds to the file or overrides it. Values may be written as on the command line: "6m", "1/8",
            "6000x3@41.5". `stock` replaces the file's stock, and `items` adds to its items. `unit`, and each rule of
            a `Job` such as `kerf`, override the file, and `surplus` ("5%" or "any") lets items run over, as
            `Job.with_surplus` does. `stock_file` and `stock_sheet` say where else the stock is listed.
            `mix=True` lets all kinds of stock share bars. `sheet`, `decimal` ("point" or "comma"), `encoding`
            and `columns` settle what the file leaves open, as in `columns={"length": "Cut", "material": ["Alloy",
            "Temper"], "ignore": "Colour"}`. With `partial=True`, a material that has no stock is a job with 0 bars and
            not an error.
    """
    reading = read_list(path, **options)
    for sentence in reading.doubts + (reading.notes if explain else []):
        (explain or logging.getLogger("mocut").warning)(sentence)
    if reading.error:
        raise reading.error
    return reading.jobs


def read_job(path: Source | None = None, *, explain: Callable[[str], object] | None = None, **options: Any) -> Job:
    """The job in a file that holds just one.

    Args:
        path: The file, as for `read_jobs`.
        explain: Called with each sentence on how the file was read.
        **options: Those of `read_jobs`.
    """
    first, *more = read_jobs(path, explain=explain, **options)
    if more:
        names = ", ".join(quoted(job.name or "") for job in (first, *more[:9]))
        raise InputError(f"{source_name(path or '-')} holds {len(more) + 1} jobs ({names}): read_jobs reads them all")
    return first


def read_list(path: Source | None = None, **options: Any) -> ListReading:
    """As `read_jobs`, with all that there is to tell. An InputError is returned, not raised."""
    options = {key: list(value) if isinstance(value, Iterator) else value for key, value in options.items()}
    reader = _Reader(path)
    trials = Trials(lambda changed: reader.jobs(changed, Say(listens=False)), options)
    say = Say()
    reading = ListReading(tables=say.tables, sheets=say.sheets)
    try:
        reading.jobs = reader.jobs(options, say)
    except UnsettledError as error:
        reading.error, reading.choices = trials.settled(error)
    except InputError as error:
        reading.error = error
    for remark in say.remarks.values():
        sentence = remark.text if reading.error else trials.sentence(remark)
        (reading.doubts if remark.is_doubt else reading.notes).append(sentence)
    reading.doubts += dict.fromkeys(doubt for job in reading.jobs for doubt in job.reading.doubts)
    reading.jobs = [_told(job, reading) for job in reading.jobs]
    for job in reading.jobs if path is not None else ():
        which = f"{quoted(job.name)}: " if len(reading.jobs) > 1 and job.name else ""
        reading.notes.append(f"{which}{counted(job.pieces, 'piece')} of {counted(len(job.items), 'item')} in total")
    return reading


def _told(job: Job, reading: ListReading) -> Job:
    notes = tuple(dict.fromkeys([*job.reading.notes, *reading.notes]))
    if not notes and not reading.doubts:
        return job
    return replace(job, reading=replace(job.reading, notes=notes, doubts=tuple(reading.doubts)))


class _Reader:
    """Reads the same files under several sets of options, as trying hints takes."""

    def __init__(self, path: Source | None) -> None:
        self._path = path
        self._data: dict[int, bytes] = {}
        self._first: tuple[Options, list[Draft], Draft] | None = None

    def jobs(self, keywords: Mapping[str, Any], say: Say) -> list[Job]:
        options = Options.of(keywords)
        if self._first and self._first[0] == replace(options, mix=self._first[0].mix):
            _, drafts, given = self._first
        else:
            drafts, given = self._drafts(options, say)
            self._first = self._first or (options, drafts, given)
        with at(say.source):
            drafts = [merged(draft, given, say, options.mix) for draft in drafts] or [given]
            jobs = [job for draft in drafts for job in assemble(draft, say, options.mix, options.partial)]
        return options.with_surplus(jobs)

    def _bytes(self, path: Source) -> bytes:
        """Standard input and pipes can be read only once."""
        if id(path) not in self._data:
            self._data[id(path)] = read_bytes(path)
        return self._data[id(path)]

    def _drafts(self, options: Options, say: Say) -> tuple[list[Draft], Draft]:
        """What the file holds, and what the options and the stock file add."""
        given, drafts = options.draft(), []
        if options.stock_file == self._path == "-":
            raise InputError("standard input cannot hold both the job and the stock")
        if self._path is not None:
            say.source = source_name(self._path)
            with at(say.source):
                drafts = file_drafts(self._bytes(self._path), say.source, "pieces", options, say)
        if options.stock_file is not None:
            given.stock += self._stock_in(options.stock_file, options, say)
        with at(say.source):
            _check_names(options, say.tables)
        return drafts, given

    def _stock_in(self, path: Source, options: Options, say: Say) -> list[Entry]:
        name = source_name(path)
        with at(name):
            draft = file_drafts(self._bytes(path), name, "stock", options, say.of_stock_file(name))[0]
            # A store that has run empty is a header alone.
            if not draft.stock and (draft.items or not options.stock):
                raise InputError("it lists no stock")
        return [entry._replace(place=f"{name}: {entry.place}") for entry in draft.with_units().stock]


def _check_names(options: Options, tables: list[Table]) -> None:
    """Refuse a column that is in no table. One table may lack what another has."""
    headers = [[column.header for column in table.columns] for table in tables]
    for name in (*options.named.material, *options.named.ignore) if tables else ():
        if name != HEADINGS and all(column_named(titles, name) is None for titles in headers):
            known = ", ".join(quoted(title, 30) for titles in headers[:1] for title in titles[:20] if title)
            raise InputError(f"there is no column {quoted(name)}" + f": the headers are {known}" * bool(known))
