"""Cut lists for the workshop, as CSV and XLSX."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from operator import itemgetter
from pathlib import Path

from mocut.display.cut_list import CutList, cut_list
from mocut.display.shortage import buying_text
from mocut.io.atomic import FilePath, path_name, write_bytes
from mocut.io.results import one_or_more
from mocut.model.errors import InputError
from mocut.model.job import Job
from mocut.model.numbers import decimal_text
from mocut.model.plan import Plan

Value = str | int | Fraction | None
Table = tuple[str, list[str], list[list[Value]]]  # title, header, rows
Layout = tuple[str, list[str], Callable[[CutList], Iterable[list[Value]]]]

# More equal pieces than this side by side share a row, which gives the position of the last cut.
_MOST_ROWS_PER_ITEM = 100
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_SEPARATORS = {".csv": ",", ".tsv": "\t", "": ","}


def write_cut_list(plan: Plan | Iterable[Plan], path: FilePath) -> None:
    """Save what to cut, what to buy and what to keep, and of a partial plan what is not cut.

    Args:
        plan: A plan, or one for each material.
        path: A name that ends in .xlsx, .csv or .tsv. "-" writes CSV to standard output.
    """
    check_cut_list_path(path)
    write_bytes(path, cut_list_bytes(one_or_more(plan, Plan), Path(path).suffix.lower()))


def cut_list_bytes(plans: Iterable[Plan], suffix: str) -> bytes:
    """The content of a cut list whose name has this ending."""
    lists = [cut_list(plan) for plan in plans]
    tables = _tables(lists, _layouts(lists)) + _remarks([each.job for each in lists])
    if suffix == ".xlsx":
        from mocut.io.cut_list_workbook import workbook_bytes

        return workbook_bytes(tables)
    text = _delimited(tables, _SEPARATORS[suffix])
    # Excel needs the byte-order mark to see UTF-8, and other programs are better off without it.
    return text.encode("utf-8-sig" if suffix and not text.isascii() else "utf-8")


def csv_without_cuts(plan: Plan) -> tuple[list[str], str]:
    """A plan's CSV for the report, whose script writes the cuts: all their header's cells, and what follows them."""
    listing = cut_list(plan)
    cuts, *rest = _layouts([listing])
    after = _delimited([("", [], []), *_tables([listing], rest), *_remarks([plan.job])], ",")
    return [csv_field(name) for name in cuts[1]], after.removeprefix("\r\n")


def csv_field(text: str) -> str:
    """Text as it stands in a cut list's CSV."""
    text = cell_text(printable(text))
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text else text


def check_cut_list_path(path: FilePath) -> None:
    """Refuse a name whose ending is not that of a cut list."""
    name = path_name(path)
    if Path(path).suffix.lower() not in (".xlsx", *_SEPARATORS):
        raise InputError(f"cannot write {name}: the name of a cut list ends in .csv, .tsv or .xlsx")


def safe_cell(text: str) -> str:
    """Text for a CSV cell that no spreadsheet will run as a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text


def printable(text: str) -> str:
    """Text with a space for each control character."""
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text)


def _layouts(lists: list[CutList]) -> Sequence[Layout]:
    units = {each.job.unit for each in lists}
    unit = f" ({lists[0].job.unit})" if len(units) == 1 and lists[0].job.unit else ""
    cuts = ["Run", "Bars", "Bar numbers", f"Stock{unit}", "Stock label", "Label", f"Length{unit}", "Pieces per bar"]
    return (
        ("Cuts", [*cuts, f"Cut at{unit}", f"Offcut{unit}", "Keep offcut", "Extra pieces", "Bundles"], _cut_rows),
        (
            "Purchases",
            ["Source", f"Stock{unit}", "Stock label", "Bars", f"Total length{unit}", "Price", "Cost"],
            _purchase_rows,
        ),
        ("Offcuts to keep", [f"Offcut{unit}", "Count"], _offcut_rows),
    )


def _tables(lists: list[CutList], layouts: Sequence[Layout]) -> list[Table]:
    units = {each.job.unit for each in lists}
    tables = []
    for title, header, rows_of in layouts:
        rows: list[list[Value]] = []
        for number, each in enumerate(lists, 1):
            start: list[Value] = [each.job.name or f"job {number}"] * (len(lists) > 1)
            start += [each.job.unit] * (len(units) > 1)
            rows += (start + row for row in rows_of(each)) if start else rows_of(each)
        if rows:
            header = ["Material"] * (len(lists) > 1) + ["Unit"] * (len(units) > 1) + header
            tables.append(_tidied(title, header, rows))
    return tables


def _remarks(jobs: list[Job]) -> list[Table]:
    """What is not cut and what to buy for it, and how the list was read."""
    shortages = [each for job in jobs for each in job.shortages]
    named = len(jobs) > 1 or any(each.whole for each in shortages)
    uncut: list[list[Value]] = []
    buying: list[list[Value]] = []
    for each in shortages:
        name, rest = each.rest.name if named else None, each.rest
        uncut += [[name, item.label, _length(rest, item.length), rest.unit, item.quantity] for item in rest.items]
        buying.append([name, buying_text(each).replace("×", "x")])
    told: list[list[Value]] = [
        [kind, text]
        for kind, sentences in (("CHECK", "doubts"), ("note", "notes"))
        for text in dict.fromkeys(text for job in jobs for text in getattr(job.reading, sentences))
    ]
    tables = (
        ("Not cut", ["Material", "Label", "Length", "Unit", "Pieces not cut"], uncut),
        ("To buy for what is not cut", ["Material", "Advice"], buying),
        ("How the list was read", ["Kind", "Remark"], told),
    )
    return [_tidied(title, header, rows) for title, header, rows in tables if rows]


def _tidied(title: str, header: list[str], rows: list[list[Value]]) -> Table:
    """A table with printable text, and without the columns that hold nothing."""
    names, columns = [], []
    for place, name in enumerate(header):
        column = list(map(itemgetter(place), rows))
        if (kinds := set(map(type, column))) != {type(None)}:
            names.append(printable(name))
            columns.append([printable(v) if isinstance(v, str) else v for v in column] if str in kinds else column)
    return title, names, list(map(list, zip(*columns, strict=True)))


def _length(job: Job, length: Fraction) -> Value:
    """A number for sums, unless the job is written in feet or fractions."""
    if job.notation in (None, "decimal"):
        return length
    text = job.length_text(length)
    # A spreadsheet takes 3/4 for a date, and 0 3/4 for a number.
    return f"0 {text}" if re.fullmatch("[0-9]+/[0-9]+", text) else text


def _cut_rows(listing: CutList) -> Iterator[list[Value]]:
    # The report's cut_list.js writes the same rows, and a test compares the two.
    job = listing.job
    for row in listing.rows:
        numbers = row.first_bar if row.bars == 1 else f"{row.first_bar} to {row.last_bar}"
        start: list[Value] = [row.number, row.bars, numbers, _length(job, row.stock.length), row.stock.label]
        lines: list[list[Value]] = []
        for cut in row.cuts:
            together = cut.pieces if cut.pieces > _MOST_ROWS_PER_ITEM else 1
            piece = [*start, cut.label, _length(job, cut.length), together]
            for last in range(together - 1, cut.pieces, together):
                extra = cut.extra_bars(last) if cut.extra and together == 1 else cut.extra
                lines.append([*piece, _length(job, cut.position(last)), None, None, extra or None, row.bundles])
        lines[-1][-4:-2] = [_length(job, row.offcut), "keep" if row.kept else None]
        yield from lines


def _purchase_rows(listing: CutList) -> Iterator[list[Value]]:
    job, purchases = listing.job, listing.purchases
    for each in purchases:
        source, stock = "from store" if each.from_store else "buy", each.stock
        yield [
            source,
            _length(job, stock.length),
            stock.label,
            each.bars,
            _length(job, each.length),
            stock.cost,
            each.cost,
        ]
    if len(purchases) > 1:
        length = _length(job, sum((each.length for each in purchases), Fraction(0)))
        cost = sum(each.cost or 0 for each in purchases) if job.priced else None
        yield ["total", None, None, sum(each.bars for each in purchases), length, None, cost]


def _offcut_rows(listing: CutList) -> Iterator[list[Value]]:
    for offcut in listing.offcuts:
        yield [_length(listing.job, offcut.length), offcut.count]


def _delimited(tables: list[Table], separator: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    for number, (title, header, rows) in enumerate(tables):
        if number:
            writer.writerows([[], [title]])
        writer.writerow(map(cell_text, header))
        writer.writerows(map(cell_text, row) for row in rows)
    return text.getvalue()


def cell_text(value: Value) -> str:
    """A value as it goes into a CSV."""
    if isinstance(value, str):
        # Excel in much of Europe splits a CSV at semicolons, whatever the quotes, and would find a formula there.
        return ";".join(safe_cell(part) for part in value.split(";"))
    return "" if value is None else decimal_text(value, rounded_places=4)
