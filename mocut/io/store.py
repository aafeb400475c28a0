"""The store as a stock file, which the next job can read."""

import csv
import io
import itertools
import logging
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from mocut.io.atomic import FilePath, path_name, write_bytes
from mocut.io.cut_list import cell_text, printable
from mocut.io.reading import read_list
from mocut.io.results import one_or_more
from mocut.model.errors import InputError
from mocut.model.numbers import decimal_text
from mocut.model.plan import Plan
from mocut.model.store import store_after

_SEPARATORS = {".csv": ",", ".tsv": "\t", "": ","}
_PLACES = 4  # as many as a workbook is given

_Value = str | int | Fraction | None


def write_store(
    plan: Plan | Iterable[Plan], path: FilePath, *, decimal: str | None = None, sheet: str | None = None
) -> None:
    """Save the store as it is after the cutting, in the form that `read_jobs(stock_file=...)` reads.

    It lists the bars not cut, the offcuts of at least the job's `min_offcut`, and the stock of all other materials
    that was read with the job.

    Args:
        plan: The plan that is cut, or one for each material.
        path: A name that ends in .csv, .tsv or .xlsx, or "-" for standard output. It may be the stock file itself,
            which is replaced in one step. If that file holds more than a store does, such as further columns, a copy
            is kept beside it, and a warning of the logger "mocut" names the copy.
        decimal: The decimal mark of a CSV: "point", or "comma", which goes with semicolons between the cells. By
            default it is a comma only where a file with semicolons is replaced.
        sheet: The name of a workbook's sheet. By default "Stock".
    """
    check_store_path(path)
    if decimal not in (None, "point", "comma", ".", ","):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    old = b""
    with suppress(OSError):
        old = Path(path).read_bytes() if path != "-" and os.path.isfile(path) else b""
    header = old.partition(b"\n")[0]
    comma = decimal in ("comma", ",") if decimal else header.count(b";") > header.count(b",")
    plans = one_or_more(plan, Plan)
    data = store_bytes(plans, Path(path).suffix.lower(), comma, sheet)
    if old and (more := _beyond_a_store(path, old, plans)):
        copy = _name_for_copy(Path(path))
        write_bytes(copy, old)
        logging.getLogger("mocut").warning(
            f"the store lacks the {more} of {path_name(path)}, so the old file is kept as {path_name(copy)}"
        )
    write_bytes(path, data)


def store_bytes(plans: Iterable[Plan], suffix: str, comma: bool = False, sheet: str | None = None) -> bytes:
    """The content of a store whose name has this ending. `comma` is for a decimal comma."""
    header, rows = _store_table(list(plans))
    if suffix == ".xlsx":
        from mocut.io.cut_list_workbook import workbook_bytes

        title = sheet if sheet and re.fullmatch(r"[^\\/?*:\[\]]{1,31}", sheet) and sheet.isprintable() else "Stock"
        return workbook_bytes([(title, header, rows or [[None] * len(header)])])
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if comma and suffix != ".tsv" else _SEPARATORS[suffix])
    writer.writerow(map(cell_text, header))
    writer.writerows([_cell(value, comma) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig" if suffix and not text.getvalue().isascii() else "utf-8")


def check_store_path(path: FilePath) -> None:
    """Refuse a name whose ending is not that of a store."""
    name = path_name(path)
    if Path(path).suffix.lower() not in (".xlsx", *_SEPARATORS):
        raise InputError(f"cannot write {name}: the name of a store ends in .csv, .tsv or .xlsx")


def _store_table(plans: list[Plan]) -> tuple[list[str], list[list[_Value]]]:
    job, store = plans[0].job, store_after(plans)
    if any(plan.job.unit != job.unit for plan in plans):
        raise InputError("one store cannot hold jobs in different units: give them one with --unit")
    traits = max((len(row.material) for row in store), default=0)
    columns: dict[str, list[_Value]] = {
        "Material" + f" {n + 1}" * bool(n): [printable(row.material[n]) if row.material[n:] else None for row in store]
        for n in range(traits)
    }
    in_fractions = job.notation in ("fraction", "feet")
    columns[f"Length ({printable(job.unit)})" if job.unit else "Length"] = [
        _exactly(r.length, in_fractions) for r in store
    ]
    columns["Quantity"] = [row.quantity for row in store]
    if any(row.cost is not None for row in store):
        columns["Cost"] = [row.cost for row in store]
    if any(row.label for row in store):
        columns["Label"] = [row.label and printable(row.label) for row in store]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def _exactly(length: Fraction, as_fraction: bool) -> _Value:
    """Rounding could promise more than an offcut has, so a length that needs it is written as a fraction."""
    if length.denominator == 1 or not (as_fraction or 10**_PLACES % length.denominator):
        return length
    units, rest = divmod(length.numerator, length.denominator)
    return f"{units} {rest}/{length.denominator}"


def _cell(value: _Value, comma: bool) -> str:
    if not isinstance(value, Fraction):
        return cell_text(value)
    text = decimal_text(value, rounded_places=_PLACES)
    # Three decimals could be taken for thousands.
    text += "0" * bool(re.fullmatch(r"[0-9]{1,3}\.[0-9]{3}", text))
    return text.replace(".", ",") if comma else text


def _beyond_a_store(path: FilePath, old: bytes, plans: list[Plan]) -> str:
    """In words, what a stock file holds that the store after these plans does not."""
    reading = read_list(None, stock_file=path, items="1x1", mix=True)
    unused = [
        column for table in reading.tables for column in table.columns if not column.roles and any(column.samples)
    ]
    found = ["other columns"] * bool(unused)
    found += ["skipped rows"] * any("skipped" in text for text in (*reading.notes, *reading.doubts))
    known = {row.material for rows in (store_after(plans), *(plan.job.reading.store for plan in plans)) for row in rows}
    listed = {row.material for job in reading.jobs for row in job.reading.store}
    found += ["other materials"] * bool(listed - known)
    with suppress(BadZipFile), ZipFile(io.BytesIO(old)) as book:
        found += ["other sheets"] * (sum(name.startswith("xl/worksheets/sheet") for name in book.namelist()) > 1)
    return " and ".join(found)


def _name_for_copy(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.before{number or ''}") for number in itertools.count())
    return next(name for name in names if not os.path.lexists(name))
