"""From records of text to a draft: numbers, units, and the rows that are switched off."""

import unicodedata
from fractions import Fraction
from typing import Any

from mocut.io import vocabulary
from mocut.io.draft import LENGTH_SETTINGS, Draft, Entry
from mocut.io.lists.decimal_mark import settle_mark
from mocut.io.lists.records import Record, Records
from mocut.io.lists.sheet import Stored
from mocut.io.measures import MILLIMETRES, Measure, read_count, read_length, read_price, unit_named
from mocut.io.source import at
from mocut.io.telling import Hint, UnsettledError
from mocut.io.vocabulary import says
from mocut.model.errors import InputError, quoted

_MOST_ROUNDING = Fraction(1, 20)  # of a piece
_ITEM_COUNTS = ("max_quantity", "first_bar", "last_bar")


def interpret(records: Records, mark: str | None, usual_mark: str | None = None) -> Draft:
    """The draft that the records describe. `mark` is the decimal mark that the user named, if any."""
    wanted = _switched_on(records)
    draft = _Interpreter(records, mark or settle_mark(wanted, records.other_numbers, usual_mark, records.say)).draft(
        wanted
    )
    records.tell_skipped()
    return draft


def _switched_on(records: Records) -> list[Record]:
    answers = {record.cells["enabled"] for record in records.found if "enabled" in record.cells}
    has_yes, has_no = (any(says(words, answer) for answer in answers) for words in (vocabulary.YES, vocabulary.NO))
    # An empty cell is the opposite of whatever the user troubled to write.
    when_empty = {"enabled": None if has_yes and has_no else not has_yes, "disabled": False}
    wanted = []
    for record in records.found:
        answer = {
            role: _answer(records, record, role, empty) for role, empty in when_empty.items() if role in record.cells
        }
        if answer.get("enabled", True) and not answer.get("disabled"):
            wanted.append(record)
        else:
            records.skip(record.row, "switched off", record.cells.get("label", ""), record.times)
    return wanted


def _answer(records: Records, record: Record, role: str, when_empty: bool | None) -> bool:
    text = record.cells[role]
    if not text and when_empty is not None:
        return when_empty
    if says(vocabulary.YES, text) or says(vocabulary.NO, text):
        return says(vocabulary.YES, text)
    place = records.place(record.row, record.titles.get(role))
    hint = Hint({"columns": {"enabled": "none"}}, "to ignore the column")
    raise UnsettledError(f"{place}: expected yes or no, not {quoted(text)}", [hint])


class _Interpreter:
    def __init__(self, records: Records, mark: str | None) -> None:
        self.records = records
        self.mark = mark
        self.result = Draft()

    def draft(self, wanted: list[Record]) -> Draft:
        for record in wanted:
            if record.kind == "settings":
                self._settings(record)
            elif record.kind == "stock":
                self._stock(record)
            else:
                self._pieces(record)
        return self.result

    def _read(self, record: Record, role: str, reader: Any) -> Any:
        text = record.cells.get(role, "")
        with at(self.records.place(record.row, record.titles.get(role))):
            return reader(text, role, "." if isinstance(text, Stored) else self.mark)

    def _length(self, record: Record, role: str = "length") -> Measure:
        length: Measure = self._read(record, role, read_length)
        if length.unit:
            return length
        if (word := record.cells.get("unit")) and not unit_named(word):
            place = self.records.place(record.row, record.titles.get("unit"))
            raise InputError(f"{place}: unknown unit {quoted(word)}: use {', '.join(MILLIMETRES)}")
        usual = record.units.get("length", self.records.unit)
        return length._replace(unit=unit_named(word) if word else record.units.get(role) or usual)

    def _entry(self, record: Record, length: Measure, details: dict[str, Any]) -> Entry:
        place = self.records.place(record.row)
        if not length.value:
            place = self.records.place(record.row, record.titles.get("length"))
            raise InputError(f"{place}: length must be above 0, not {quoted(record.cells['length'])}")
        details["label"] = _tidy(record.cells.get("label", ""))
        return Entry(place, length, details, record.material)

    def _pieces(self, record: Record) -> None:
        details = {role: self._read(record, role, read_count) for role in _ITEM_COUNTS if record.cells.get(role)}
        quantity = self._read(record, "quantity", read_count) if "quantity" in record.cells else 1
        if "members" in record.cells:
            quantity *= self._read(record, "members", read_count)
        if not quantity and not details.get("max_quantity"):
            self.records.skip(record.row, "with a quantity of 0", record.cells.get("label", ""), record.times)
            return
        length = self._length(record)
        if "total_length" in record.cells and "quantity" not in record.cells:
            quantity = self._pieces_in_total(record, length)
        elif "total_length" in record.cells and record.titles["total_length"] == record.titles["length"]:
            length = length._replace(value=length.value / max(quantity, 1))
        details["quantity"] = quantity * record.times
        if "max_quantity" in details:
            details["max_quantity"] *= record.times
        self.result.items.append(self._entry(record, length, details))

    def _pieces_in_total(self, record: Record, length: Measure) -> int:
        total = self._length(record, "total_length")
        if total.unit and not length.unit:
            place = self.records.place(record.row, record.titles["length"])
            raise InputError(
                f"{place}: the quantity is a running length, so the length needs a unit, here or in its header"
            )
        scale = MILLIMETRES[total.unit] / MILLIMETRES[length.unit] if total.unit and length.unit else 1
        pieces = total.value * scale / (length.value or total.value or 1)
        if not round(pieces) or abs(pieces - round(pieces)) > _MOST_ROUNDING:
            raise InputError(
                f"{self.records.place(record.row)}: there is no quantity, and the total length"
                f" {quoted(record.cells['total_length'])} is no multiple of {quoted(record.cells['length'])}"
            )
        return round(pieces)

    def _stock(self, record: Record) -> None:
        length = self._length(record)
        details: dict[str, Any] = {}
        if (quantity := record.cells.get("quantity")) and quantity != "-" and not says(vocabulary.UNLIMITED, quantity):
            details["quantity"] = self._read(record, "quantity", read_count) * record.times
        if record.cells.get("cost"):
            details["cost"] = self._read(record, "cost", read_price)
            if per := record.units.get("cost"):
                if not length.unit:
                    place = self.records.place(record.row, record.titles.get("length"))
                    raise InputError(
                        f"{place}: the price is per {per}, so the length needs a unit, here or in its header"
                    )
                details["cost"] *= length.value * MILLIMETRES[length.unit] / MILLIMETRES[per]
        self.result.stock.append(self._entry(record, length, details))

    def _settings(self, record: Record) -> None:
        settings = self.result.settings
        for key in (key for key in LENGTH_SETTINGS if key in record.cells):
            length = self._length(record, key)
            if (before := settings.get(key)) and "adds" in record.cells and before.unit == length.unit:
                length = length._replace(value=before.value + length.value)
            elif before and before != length:
                raise InputError(f"{self.records.place(record.row)}: {key} is given twice, in different ways")
            settings[key] = length
        settings |= {key: _tidy(record.cells[key]) for key in ("name", "note") if key in record.cells}


def _tidy(text: str) -> str | None:
    return unicodedata.normalize("NFC", " ".join(text.split())) or None
