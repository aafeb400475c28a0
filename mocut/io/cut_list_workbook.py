"""Tables as a workbook that prints well: one sheet each.

openpyxl makes the workbook, its styles and its headers. The rows are put in as XML, since a large job has half a
million cells and openpyxl builds several objects for each.
"""

import io
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from html import escape
from itertools import pairwise, product
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from mocut.io.draft import MAX_ROWS
from mocut.model.errors import InputError
from mocut.model.numbers import decimal_text

_WIDEST = 45
_PLAIN = {int, str, type(None)}
_LONGEST_TEXT = 32_767  # that a cell may hold
_ROW = "\0"  # stands for the number of the row, so that equal cells of a column are written once
_END_OF_ROWS = b"</sheetData>"
_BOLD = Font(bold=True)
_GREY = PatternFill("solid", fgColor="E7E7E7")
_RULE = Border(top=Side(style="thin"))
_LEFT, _RIGHT = Alignment(horizontal="left"), Alignment(horizontal="right")
_TEXT_COLUMNS = ("Material", "Unit", "Label", "Stock label", "Source", "Keep offcut", "Advice", "Kind", "Remark")


def workbook_bytes(tables: Sequence[tuple[str, list[str], list[list[Any]]]]) -> bytes:
    """An XLSX file of (title, header, rows) tables. Text stays text, also when it starts with "="."""
    if any(len(rows) >= MAX_ROWS for _, _, rows in tables):
        raise InputError(f"the cut list has more than the {MAX_ROWS:,} rows of a sheet: write it as CSV")
    book = Workbook(write_only=True)
    bodies = []
    for title, header, rows in tables:
        sheet = book.create_sheet(title)
        columns = [
            [value if type(value) in _PLAIN else _cell_number(value) for value in column]
            for column in zip(*rows, strict=True)
        ]
        _head(sheet, header, columns)
        bodies.append("".join(_rows_xml(sheet, header, columns)).encode())
    frame, file = io.BytesIO(), io.BytesIO()
    book.save(frame)
    parts = {sheet.path.lstrip("/"): body for sheet, body in zip(book.worksheets, bodies, strict=True)}
    with ZipFile(frame) as source, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(_END_OF_ROWS, parts.get(name, b"") + _END_OF_ROWS))
    return file.getvalue()


def _cell_number(value: Fraction) -> float:
    return value.numerator if value.denominator == 1 else float(decimal_text(value, rounded_places=4))


def _head(sheet: Any, header: list[str], columns: list[list[Any]]) -> None:
    for number, (name, column) in enumerate(zip(header, columns, strict=True), 1):
        width = max(len(str(value or "")) for value in {name, *column})
        sheet.column_dimensions[get_column_letter(number)].width = (
            min(width, _WIDEST * (3 if name in ("Advice", "Remark") else 1)) + 3
        )
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.oddHeader.left.text = "&A"
    sheet.oddFooter.right.text = "&P / &N"
    cells = [_styled(sheet, name in _TEXT_COLUMNS, _like_a_formula(name), False) for name in header]
    for cell, name in zip(cells, header, strict=True):
        cell.value, cell.data_type, cell.font, cell.fill = name, "s", _BOLD, _GREY
    sheet.append(cells)


def _like_a_formula(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(("=", "+", "-", "@"))


def _styled(sheet: Any, left: bool, quoted: bool, ruled: bool) -> Any:
    cell = WriteOnlyCell(sheet)
    cell.alignment = _LEFT if left else _RIGHT
    # Editing the cell would otherwise turn it into a formula.
    cell.quotePrefix = quoted
    if ruled:
        cell.border = _RULE
    return cell


def _rows_xml(sheet: Any, header: list[str], columns: list[list[Any]]) -> Iterator[str]:
    styles = {look: _styled(sheet, *look).style_id for look in product((False, True), repeat=3)}
    # A rule above each run shows where the saw is set anew.
    runs = list(zip(*columns[: header.index("Run") + 1], strict=True)) if "Run" in header else [()] * len(columns[0])
    ruled = [False, *(before != run for before, run in pairwise(runs))]
    written = []
    for number, (name, column) in enumerate(zip(header, columns, strict=True), 1):
        write = cache(partial(_cell_xml, styles, get_column_letter(number), name in _TEXT_COLUMNS))
        written.append(map(write, column, ruled))
    for number, cells in enumerate(zip(*written, strict=True), 2):
        yield f'<row r="{number}">{"".join(cells).replace(_ROW, str(number))}</row>'


def _cell_xml(styles: dict[tuple[bool, ...], int], letter: str, left: bool, value: Any, ruled: bool) -> str:
    start = f'<c r="{letter}{_ROW}" s="{styles[left, _like_a_formula(value), ruled]}"'
    if isinstance(value, str):
        text = escape(value[:_LONGEST_TEXT].replace(_ROW, " "))
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    return f"{start}/>" * ruled if value is None else f"{start}><v>{value}</v></c>"
