"""Reading a sheet of pieces or stock: headers, titles, totals and the rows between them."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from mocut.io import vocabulary
from mocut.io.lists.columns import NAMEABLE, Cells, Named, find_layout, header_strength, values_in
from mocut.io.lists.headerless import headerless_layout
from mocut.io.lists.layout_review import review
from mocut.io.lists.records import Records
from mocut.io.lists.section import Section, is_unit_row
from mocut.io.lists.sheet import HEAD_ROWS, Row, Sheet
from mocut.io.measures import is_length, unit_named
from mocut.io.source import at
from mocut.io.telling import Column, Table
from mocut.io.vocabulary import says
from mocut.model.errors import InputError

_MOST_HEADERS = 1_000
_MOST_ODD_ROWS = 20_000


def header_row(sheet: Sheet, named: Named) -> int | None:
    """The number of the first header row, if there is one."""
    rows = [cells for _, cells in sheet.head]
    strengths = [header_strength(cells, named) for cells in rows]
    for index, strength in enumerate(strengths):
        below = rows[index + 1 : index + 4]
        # A title such as "Lengths", or a row of group names, has the real header under it.
        rivals = [strengths[index + n] for n, cells in enumerate(below, 1) if not is_unit_row(cells)]
        if strength > 1 and not (rivals and rivals[0] >= strength):
            return sheet.head[index][0]
        if strength == 1 and not any(rivals) and (not below or any(is_length(cell) for row in below for cell in row)):
            return sheet.head[index][0]
    return None


def read_table(sheet: Sheet, records: Records, named: Named, kind: str) -> None:
    """Collect the rows of a sheet, as "pieces" or "stock" unless a title in it says otherwise."""
    _TableReader(sheet, records, named, kind).read()


class _TableReader:
    def __init__(self, sheet: Sheet, records: Records, named: Named, kind: str) -> None:
        self.sheet, self.records, self.named = sheet, records, named
        self.usual_kind = kind
        self.titled_kind: str | None = None
        self.rest: Iterator[Row] = iter(sheet)
        self.ahead: deque[Row] = deque()
        self.headers = self.odd_rows = 0

    def read(self) -> None:
        start = header_row(self.sheet, _names_for(self.usual_kind, self.named))
        section = None
        if start is None:
            layout, start = headerless_layout(self.sheet, _names_for(self.usual_kind, self.named), self.records.say)
            section = Section(layout, self.usual_kind, self.records, self.sheet.separator)
            sample = [cells for number, cells in self.sheet.head if number >= start]
            review(layout, self.usual_kind, sample, self.named, self.records.say)
        while row := (self.ahead.popleft() if self.ahead else next(self.rest, None)):
            number, cells = row
            if number < start:
                self._remark(number, cells, "above the table")
            elif section is None:
                section = self._section(number, cells, None)
            elif not section.take(number, cells):
                section = self._odd_row(number, cells, section)

    def _odd_row(self, number: int, cells: list[str], section: Section) -> Section:
        """Deal with a row that is not plainly data, and give the section that the next row is in."""
        self.odd_rows += 1
        if self.odd_rows > _MOST_ODD_ROWS:
            raise InputError(f"more than {_MOST_ODD_ROWS:,} rows have no length, which is the limit")
        filled = [cell for cell in cells if cell]
        values = section.values(cells)
        if section.is_empty and is_unit_row(cells):
            section.take_units(cells)
            self.records.skip(number, "of units")
        elif header_strength(cells, self.named) > (len(section.layout.columns) > 1):
            return self._section(number, cells, section)
        elif section.is_total(cells):
            self.records.skip(number, "with a total", filled[0])
        elif _is_comment(filled[0]):
            self.records.skip(number, "marked as a comment", filled[0])
        elif self._heading(number, cells):
            if self.titled_kind not in (None, section.kind):
                self.records.say(f"the rows after {self.records.place(number)} are {self.titled_kind}")
            section.restart(self.titled_kind)
        elif _is_note(filled, values):
            self.records.skip(number, "without a length or a quantity", filled[0])
        else:
            section.add(number, cells)
        return section

    def _remark(self, number: int, cells: list[str], reason: str) -> None:
        if not self._heading(number, cells):
            self.records.skip(number, reason, next(filter(None, cells)))

    def _heading(self, number: int, cells: list[str]) -> bool:
        """Take a row that sets something for the rows below: "Kerf: 3", "Material: oak", or a title like "Stock"."""
        filled = [cell for cell in cells if cell]
        if len(filled) == 1:
            for kind, words in (("stock", vocabulary.STOCK_TITLE), ("pieces", vocabulary.PARTS_TITLE)):
                if says(words, filled[0]):
                    self.titled_kind = kind
                    return True
            filled = [part.strip() for part in re.split("[:=]", filled[0], maxsplit=1)]
        if len(filled) == 3 and unit_named(filled[2]):
            filled = [filled[0], f"{filled[1]} {filled[2]}"]
        taken = len(filled) == 2 and self.records.take_setting(number, *filled)
        return taken or self.records.take_unit_note(number, " ".join(filled))

    def _section(self, number: int, titles: list[str], before: Section | None) -> Section:
        kind, self.titled_kind = self.titled_kind, None
        if before and titles == list(before.layout.titles) and kind is None:
            self.records.skip(number, "repeating the header")
            return before
        self.headers += 1
        if self.headers > _MOST_HEADERS:
            raise InputError(f"there are more than {_MOST_HEADERS:,} header rows, which is the limit")
        self.ahead.extend(islice(self.rest, HEAD_ROWS - len(self.ahead)))
        sample = []
        for _, cells in self.ahead:
            if header_strength(cells, self.named) > 1:
                break
            if not is_unit_row(cells):
                sample.append(cells)
        with at(self.records.place(number)):
            layout = find_layout(titles, sample, _names_for(kind or self.usual_kind, self.named, titles))
            if "length" not in layout.columns and "stock_length" not in layout.columns:
                raise InputError("no column holds lengths: name it, as in --column length=2")
            kind = "stock" if "length" not in layout.columns else kind or self.usual_kind
            section = Section(layout, kind, self.records, self.sheet.separator)
            review(layout, kind, sample, self.named, self.records.say)
        columns = [
            Column(n + 1, title, tuple(values_in(sample, n)[:3]), tuple(r for r, c in layout.columns.items() if c == n))
            for n, title in enumerate(layout.titles)
        ]
        self.records.say.tables.append(Table(self.records.say.source, self.sheet.name, number, kind, tuple(columns)))
        for column in layout.unused():
            if says(vocabulary.MEASURED, layout.titles[column]):
                self.records.other_numbers += values_in(sample, column)
        return section


def _names_for(kind: str, named: Named, titles: Cells = ()) -> Named:
    """Those of the user's columns that are meant for a table of this kind, with these headers."""
    if kind == "stock":
        return {role: name for role, name in named.items() if role not in NAMEABLE}
    names = {role: name for role, name in named.items() if role in NAMEABLE or name in titles}
    return {**names, "disabled": None} if "enabled" in names else names


def _is_comment(text: str) -> bool:
    return text.startswith(("#", "//")) and not text.startswith(("#N/A", "#REF", "#VAL", "#DIV", "#NA", "#NU", "##"))


def _is_note(filled: list[str], values: dict[str, str]) -> bool:
    """Whether a row is a remark or a heading, rather than a piece with something wrong."""
    if len(filled) == 1:
        # These are the cells of a row that has another separator than the rest.
        if re.search(r"(?:^|[;,\t ])[0-9.]+[;,\t ]+[0-9.]+(?:$|[;,\t])", filled[0][:200]):
            return False
        if filled[0][0].isalpha() and (len(filled[0].split()) > 2 or filled[0].endswith(":")):
            return True
        if values["length"] and not re.search("[0-9]", filled[0]) and values.get("quantity") == "":
            return len(filled[0]) > len("n/a") and filled[0][0].isalpha()
    return not values["length"] and not values.get("quantity", values.get("label"))
