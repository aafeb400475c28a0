"""The rows under one header, as records."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mocut.io import vocabulary
from mocut.io.lists import stock_words
from mocut.io.lists.assemblies import assembly_factors
from mocut.io.lists.by_headers import describe_by_headers
from mocut.io.lists.by_values import describe_by_values
from mocut.io.lists.clutter import has_other_separator, is_no_length, is_remark, odd_clutter, plain_clutter
from mocut.io.lists.describing import Describer
from mocut.io.lists.descriptions import description
from mocut.io.lists.grid import cell, is_number
from mocut.io.lists.headers import Cells
from mocut.io.lists.layout import Layout
from mocut.io.lists.records import Record, Records
from mocut.io.lists.sheet import Row, Sheet
from mocut.io.lists.sums import Line, calls_total, leading_totals, may_sum_up, totals_among
from mocut.io.materials import Material
from mocut.io.measures import is_length
from mocut.io.vocabulary import holds, says
from mocut.model.errors import InputError, quoted

MOST_ODD_ROWS = 20_000

_STOCK_ROLES = {"stock_length": "length", "stock_quantity": "quantity"}


class _Shape(NamedTuple):
    has_numbers: bool
    is_piece: bool
    is_whole_piece: bool  # its quantity is a number too


class Section:
    """Turns rows into records by one layout. Equal rows make one record."""

    def __init__(self, layout: Layout, records: Records, sheet: Sheet, rows: Sequence[Row]) -> None:
        self.layout, self.records, self.separator = layout, records, sheet.separator
        self._merged = sheet.merged
        self.titles = {role: layout.grid.title(column) for role, column in layout.columns.items()}
        self.units = {role: unit for role in layout.columns if (unit := layout.unit(role))}
        self._seen: dict[tuple[object, ...], Record] = {}
        self._widths: dict[int, int] = {}  # the first row with each number of cells
        self._members = ""
        self._rows = rows
        self._aspects = {column: found.aspect for column, found in enumerate(layout.grid.headers) if found.aspect}
        has_types = any(found.aspect or found.group == "type" for found in layout.grid.headers)
        self._names_rows = has_types or "label" in layout.columns
        self._shapes: dict[tuple[str, ...], _Shape] = {}
        self._telling = [layout.columns.get(role) for role in ("length", "quantity", "stock_length", "kind")]
        self._clutter = self._find_clutter()
        self._listed = [row for row in rows if row[0] not in self._clutter and self._shape(row[1]).has_numbers]
        heads = leading_totals((self._line(cells) for _, cells in self._listed), layout.grid.mark)
        self._group_heads = {self._listed[index][0] for index in heads}
        self._listed = [row for row in self._listed if row[0] not in self._group_heads]
        pieces = {number: cells for number, cells in self._listed if self._shape(cells).is_piece}
        self.describer = Describer(layout, list(pieces.values()))
        describe_by_headers(self.describer)
        describe_by_values(self.describer)
        self._materials = dict(zip(pieces, self.describer.materials(), strict=True))

    def read(self) -> None:
        numbers = [number for number, _ in self._listed]
        is_piece = [number in self._materials for number in numbers]
        factors, parents = assembly_factors(self.layout, [cells for _, cells in self._listed], is_piece)
        times = {number: factor for number, factor in zip(numbers, factors, strict=True) if factor != 1}
        if any(number in self._materials for number in times):
            self.records.say.doubt("the quantity of each part was multiplied by that of the assembly above it")
        self._clutter |= {numbers[index]: "for an assembly" for index in parents}
        for number, cells in self._rows:
            if number in self._clutter:
                self.records.skip(number, self._clutter[number], next(filter(None, cells)))
            elif number in self._group_heads:
                self.records.skip(number, "with the total of the rows below", next(filter(None, cells)))
                self.records.take_heading(number, [text * (not is_number(text)) for text in cells], self._aspects)
            elif number in self._materials:
                self._add(number, cells, self._materials[number], times.get(number, 1))
            else:
                self._odd_row(number, cells)

    @cached_property
    def _sections(self) -> set[str]:
        texts = {text for each in self.describer.found for text in each.texts}
        return {text for text in texts if description(text).has("section")}

    def _cell(self, cells: Cells, role: str) -> str:
        return cell(cells, self.layout.columns.get(role))

    def _quantity(self, cells: Cells) -> str | None:
        """None where a row needs no quantity."""
        needs_none = "quantity" not in self.layout.columns or self._kind(cells) == "stock"
        return None if needs_none else self._cell(cells, "quantity")

    def _kind(self, cells: Cells) -> str:
        word = self._cell(cells, "kind")
        return "stock" if word and says(vocabulary.STOCK_TITLE, word) else self.layout.kind

    def _shape(self, cells: Cells) -> _Shape:
        key = tuple(cell(cells, column) for column in self._telling)
        if key not in self._shapes:
            length, _, stock_length, _ = key
            quantity = self._quantity(cells)
            has_length = is_length(length) and not is_no_length(length)
            is_piece = (has_length and quantity != "") or (not length and is_length(stock_length))
            self._shapes[key] = _Shape(any(map(is_number, key[:3])), is_piece, is_piece and is_number(quantity or "1"))
        return self._shapes[key]

    def _words(self, cells: Cells) -> list[str]:
        label = self.layout.columns.get("label")
        return [text for column, text in enumerate(cells) if text and (column == label or not is_number(text))]

    def _line(self, cells: Cells) -> Line:
        words, quantity = self._words(cells), self._quantity(cells)
        if quantity is None and not self._names_rows:
            # A length that happens to be the sum of those above is too little to make a total.
            words = list(filter(may_sum_up, words))
        return Line(words, self._cell(cells, "length"), quantity)

    def _find_clutter(self) -> dict[int, str]:
        """The rows to skip, with the reason for each."""
        found, listed, odd = {}, [], 0
        counted = {self.layout.columns[role] for role in ("length", "quantity") if role in self.layout.columns}
        for number, cells in self._rows:
            reason = (
                "that only goes on with the one above"
                if counted <= self._merged.get(number, set())
                else plain_clutter(cells)
            )
            if not self._shape(cells).is_whole_piece:
                reason, odd = reason or odd_clutter(cells), odd + 1
                if odd > MOST_ODD_ROWS:
                    raise InputError(f"more than {MOST_ODD_ROWS:,} rows have no length, which is the limit")
            elif says(vocabulary.TOTAL_ALONE, self._cell(cells, "label")):
                reason = "with a total"
            if reason:
                found[number] = reason
            if reason == "with a total" or (not reason and self._shape(cells).has_numbers):
                listed.append((number, cells))
        if self.layout.kind == "stock":
            return found
        lines = [self._line(cells) for _, cells in listed]
        known = {index for index, (number, _) in enumerate(listed) if number in found}
        totals = totals_among(lines, self.layout.grid.mark, known)
        if len(totals) == 1 and not self.layout.columns.keys() & {"quantity", "label"}:
            # One row that only lacks its material may be a sum by chance.
            totals = {index: is_sure for index, is_sure in totals.items() if is_sure or lines[index].words}
        for index, (number, _) in enumerate(listed):
            if index in totals:
                found[number] = "with a total"
            if totals.get(index) is False:
                self.records.say.doubt(
                    f"{self.records.place(number)} adds up the rows above it, and was taken for a total"
                )
            elif index not in totals and any(
                calls_total(word) and not holds(stock_words.MEMBERS, word) for word in lines[index].words
            ):
                self.records.say.doubt(f"{self.records.place(number)} speaks of a total, but was read as a piece")
        return found

    def _odd_row(self, number: int, cells: list[str]) -> None:
        """Deal with a row that is not plainly a piece. One that may be a piece is passed on, to be refused."""
        filled = [text for text in cells if text]
        length, quantity = self._cell(cells, "length"), self._quantity(cells)
        if self.records.take_setting_row(number, filled):
            return
        if has_other_separator(filled):
            raise InputError(f"{self.records.place(number)} is separated unlike the other rows: {quoted(filled[0])}")
        is_short = not self._shape(cells).has_numbers and (len(filled) == 1 or not is_number(length))
        may_be_heading = is_short and (is_remark(filled, length, quantity) or quantity is None or len(filled) == 1)
        if may_be_heading and self.records.take_heading(number, cells, self._aspects):
            return
        if is_remark(filled, length, quantity) or (quantity is None and not length and not self._cell(cells, "label")):
            self.records.skip(number, "without a length or a quantity", filled[0])
        elif not (is_no_length(length) and self._skips_as_uncut(number, cells)):
            self._add(number, cells, (), 1)

    def _skips_as_uncut(self, number: int, cells: Cells) -> bool:
        """Skip a row without a length, unless it looks like the pieces around it."""
        words = [word for word in self._words(cells) if word != self._cell(cells, "length")]
        name = self._cell(cells, "label") or next(iter(words), "")
        if any(holds(stock_words.HARDWARE, word) for word in words):
            self.records.skip(number, "without a length", name)
            return True
        if not words and not self._sections:
            is_total = sum(map(is_number, filter(None, cells))) > 2
            if is_total:
                self.records.skip(number, "with a total")
            return is_total
        found = description(name)
        if found.is_pure and found.is_sure and not self.describer.has_sizes:
            return self.records.take_heading(number, [name], {})
        is_member = not found.has("unknown") and holds(stock_words.MEMBERS, name) and not holds("plates?", name)
        is_like_pieces = self._sections.intersection(words) if self._sections else is_member
        if is_like_pieces and self._cell(cells, "quantity") != "0":
            return False
        self.records.skip(number, "that may lack its length", name, is_doubtful=True)
        return True

    def _add(self, number: int, cells: Cells, material: Material, times: int) -> None:
        self._check_width(number, cells)
        values = {role: cell(cells, column) for role, column in self.layout.columns.items()}
        material = self.records.headings.material(material)
        if "members" in values:
            if not values["members"] and self._members:
                self.records.say.doubt(f"empty cells in {self.titles['members']} were taken to repeat the one above")
            values["members"] = self._members = values["members"] or self._members
        elif self.records.headings.members and "quantity" in values:
            times *= self._members_in_heading(*self.records.headings.members)
        if values.get("stock_length"):
            self._take_stock(number, values, material)
            if not values["length"]:
                return
        if twin := self._seen.get(key := (material, *values.values())):
            twin.times += times
            return
        kind = self._kind(cells)
        self._seen[key] = self.records.add(Record(kind, number, values, self.titles, self.units, times, material))

    def _members_in_heading(self, place: str, members: int) -> int:
        is_each = self.layout.grid.headers[self.layout.columns["quantity"]].is_each
        if members > 1:
            self.records.say.doubt(
                f"{place} asks for {members}, and the rows below it were {'not ' * (not is_each)}multiplied by that"
            )
        return members if is_each else 1

    def _take_stock(self, number: int, values: dict[str, str], material: Material) -> None:
        """Take the stock that a row of pieces names, once."""
        cells = {new: values[role] for role, new in _STOCK_ROLES.items() if role in values}
        if (key := ("stock", material, *cells.values())) not in self._seen:
            titles = {new: self.titles[role] for role, new in _STOCK_ROLES.items() if role in values}
            units = {"length": unit} if (unit := self.units.get("stock_length")) else {}
            self._seen[key] = self.records.add(Record("stock", number, cells, titles, units, material=material))

    def _check_width(self, number: int, cells: Cells) -> None:
        """Refuse a row that a separator inside a cell has shifted, as an unquoted 1,200 or 1200,5 does."""
        expected = len(self.layout.grid.titles)
        self._widths.setdefault(len(cells), number)
        if self.separator == ",":
            widest = max(self._widths)
            if any(cells[expected:]) or (widest > expected and len(self._widths) > 1):
                raise InputError(
                    f"{self.records.place(self._widths[widest])} has {widest} cells under {expected} headers:"
                    " put quotes around any number or label that holds a comma"
                )
        elif self.separator in (" ", "  ") and len(cells) != expected:
            label_last = self.layout.columns.get("label") == expected - 1
            if not (label_last and len(cells) == expected - 1):
                raise InputError(
                    f"{self.records.place(number)} has {len(cells)} cells under {expected} headers:"
                    " separate the columns with tabs, semicolons or commas"
                )
