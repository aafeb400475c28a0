"""The sheets of an XLSX file, as text."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice, repeat
from typing import Any

from defusedxml.ElementTree import fromstring

from mocut.io.draft import MAX_ROWS
from mocut.io.lists.headers import MOST_COLUMNS
from mocut.io.lists.sheet import Merged, Row, Sheet, Stored
from mocut.io.measures import unit_named
from mocut.io.source import SIZE_LIMIT
from mocut.io.spelling import without_noise
from mocut.io.telling import Say
from mocut.model.errors import InputError, quoted
from mocut.model.limits import MAX_FILE_BYTES
from mocut.model.numbers import decimal_text

_MOST_PARTS = 2_000
_MOST_SHEETS = 200
_ROWS_AT_ONCE = 128
_MOST_DECIMALS = 6
_SIMPLEST_DENOMINATOR = 1_000
_UNSAVED_FORMULA = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_HIDDEN_ROW = re.compile(rb'<row [^<>]*hidden="(?:1|true)"')
_MERGED_DOWN = re.compile(rb'<mergeCell ref="([A-Z])([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')


class Workbook:
    """An XLSX file, of which only the sheets that are asked for are read."""

    def __init__(self, data: bytes, say: Say) -> None:
        self._data = data
        self._say = say
        with _damage_reported():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            _check_archive(self._archive)
            self._book = self._load(values=True)
        sheets = self._book.worksheets
        if len(sheets) > _MOST_SHEETS:
            raise InputError(f"the workbook has {len(sheets):,} sheets: the limit is {_MOST_SHEETS}")
        self.names: list[str] = [sheet.title for sheet in sheets]
        self.visible: list[str] = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
        self._said: set[str] = set()

    def name_of(self, wanted: object) -> str:
        """The sheet that the user means by a name, or by a number from 1."""
        text = str(wanted).strip()
        for name in sorted(self.names, key=lambda name: name != wanted):
            if name.strip().casefold() == text.casefold():
                return name
        if re.fullmatch("[0-9]{1,3}", text) and 1 <= int(text) <= len(self.names):
            return self.names[int(text) - 1]
        raise InputError(f"there is no sheet {quoted(wanted)}: the sheets are {sheets_text(self.names)}")

    def sheet(self, name: str) -> Sheet:
        continued: Merged = {}
        return Sheet(self._rows(name, continued), name, merged=continued)

    def has_hidden_rows(self, name: str) -> bool:
        return _HIDDEN_ROW.search(self._xml(name)) is not None

    def _say_once(self, topic: str, text: str, tell: Callable[[str], None]) -> None:
        if topic not in self._said:
            self._said.add(topic)
            tell(text)

    def _load(self, values: bool) -> Any:
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=values, keep_links=False)

    @cached_property
    def _formulas(self) -> Any:
        return self._load(values=False)

    @cached_property
    def _parts(self) -> dict[str, str]:
        """The name in the archive of each sheet."""
        book = next(path for kind, path in self._related("").values() if kind.endswith("/officeDocument"))
        related = self._related(book)
        sheets = fromstring(self._archive.read(book)).iterfind(".//{*}sheet")
        ids = {sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
        return {name: related[key][1] for name, key in ids.items()}

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """The type and the name of each part that one refers to, by the id of the reference."""
        folder, name = posixpath.split(part)
        links = fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        paths = {link: posixpath.normpath(posixpath.join("/", folder, link.get("Target"))) for link in links}
        return {link.get("Id"): (link.get("Type"), path.lstrip("/")) for link, path in paths.items()}

    def _xml(self, name: str) -> bytes:
        # When it streams a sheet, openpyxl tells nothing of merged cells and hidden rows.
        with _damage_reported():
            return self._archive.read(self._parts[name])

    def _rows(self, name: str, continued: Merged) -> Iterator[Row]:
        xml = self._xml(name)
        merges = {(int(top), ord(column) - ord("A")): int(bottom) for column, top, bottom in _MERGED_DOWN.findall(xml)}
        with _damage_reported():
            formulas = _cells(self._formulas[name]) if _UNSAVED_FORMULA.search(xml) else repeat(())
        del xml
        merged: dict[int, tuple[int, str]] = {}
        empty = None
        for number, (cells, written) in enumerate(zip(_cells(self._book[name]), formulas, strict=False), 1):
            if number > MAX_ROWS:
                raise InputError(f"sheet {quoted(name)} has more than {MAX_ROWS:,} rows, which is the limit")
            if cells is empty:
                continue
            texts = ["" if cell.value is None else self._text(cell) for cell in cells]
            for column, cell in enumerate(written):
                if cell.data_type == "f" and cells[column].value is None and cells[column].data_type == "n":
                    texts[column] = cell.value if isinstance(cell.value, str) else "={}"
            if not any(texts):
                empty = cells
                continue
            # A cell that is merged down over several rows holds for each of them.
            for column, (bottom, text) in merged.items():
                if number <= bottom and not texts[column]:
                    texts[column] = text
                    continued.setdefault(number, set()).add(column)
            if _is_struck_out(cells, texts):
                text = f"rows that are struck through, such as row {number}, count like any others"
                self._say_once("struck", text, self._say.doubt)
            while not texts[-1]:
                texts.pop()
            for column, text in enumerate(texts):
                if (number, column) in merges:
                    merged[column] = merges[number, column], text
            yield number, texts

    def _text(self, cell: Any) -> str:
        value = cell.value
        if isinstance(value, bool) or not isinstance(value, int | float):
            return str(value).replace("_x000D_", "").strip()
        try:
            unit, as_fraction = _format(cell.number_format or "")
        except IndexError:  # the cell names a style that the workbook lacks
            unit, as_fraction = "", False
        return Stored(self._number(value, as_fraction) + unit)

    def _number(self, value: float, as_fraction: bool) -> str:
        if isinstance(value, int) or not 1e-6 < value < 1e15:
            return str(value)
        decimal = Fraction(without_noise(repr(value)))
        is_short = (decimal * 10**_MOST_DECIMALS).denominator == 1
        simple = decimal.limit_denominator(_SIMPLEST_DENOMINATOR)
        if simple.denominator > 1 and abs(simple - decimal) < 1e-14 * value and (as_fraction or not is_short):
            whole, rest = divmod(simple, 1)
            return f"{whole} {rest}" if whole else str(rest)
        if not is_short:
            text = f"computed values such as {value!r} were rounded to {_MOST_DECIMALS} decimals"
            self._say_once("rounded", text, self._say)
        return decimal_text(round(decimal, _MOST_DECIMALS))


def sheets_text(names: list[str]) -> str:
    """Names of sheets, for a message."""
    return ", ".join(quoted(name) for name in names[:20])


def _check_archive(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    # No more is ever unpacked of a part than the size that it declares.
    if sum(part.file_size for part in parts) > MAX_FILE_BYTES or len(parts) > _MOST_PARTS:
        raise InputError(f"the workbook is too large when unpacked: {SIZE_LIMIT}, in at most {_MOST_PARTS:,} parts")
    names = archive.namelist()
    if "[Content_Types].xml" not in names or any(name.endswith("workbook.bin") for name in names):
        raise InputError("this is not an .xlsx workbook: save it as .xlsx or CSV")


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs write a wrong size, and openpyxl would stop at it.
    sheet.reset_dimensions()
    rows = sheet.iter_rows(max_col=MOST_COLUMNS)
    while True:
        with _damage_reported():
            batch = list(islice(rows, _ROWS_AT_ONCE))
        if not batch:
            return
        yield from batch


def _is_struck_out(cells: tuple[Any, ...], texts: list[str]) -> bool:
    number = next(
        (cell for cell, text in zip(cells, texts, strict=True) if isinstance(text, Stored) and cell.value), None
    )
    with suppress(IndexError):  # the cell names a style that the workbook lacks
        return number is not None and bool(number.font.strike)
    return False


@lru_cache(maxsize=256)
def _format(number_format: str) -> tuple[str, bool]:
    """The unit that a number format shows, as in 0.0 "mm", and whether it shows fractions."""
    positive = number_format.split(";")[0]
    literal = "".join(text or letter for text, letter in re.findall(r'"([^"]*)"|\\(.)', positive))
    unit = unit_named(literal)
    return f" {unit}" if unit else "", "?/" in positive


@contextmanager
def _damage_reported() -> Iterator[None]:
    """A damaged workbook can make the ZIP and XML libraries raise nearly anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"the workbook is damaged and cannot be read: {quoted(str(error), 100)}") from None
