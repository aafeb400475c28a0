"""What the readers of tables and typed lists collect: cells by role, still as text."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from mocut.io import vocabulary
from mocut.io.draft import MAX_ENTRIES, MAX_MATERIALS, counted
from mocut.io.lists.headers import Cells
from mocut.io.lists.headings import Headings
from mocut.io.materials import Material
from mocut.io.measures import UNIT, is_length, plain, unit_named
from mocut.io.roles import Named
from mocut.io.telling import Say
from mocut.io.vocabulary import says
from mocut.model.errors import InputError, quoted
from mocut.model.limits import MAX_ITEMS, MAX_STOCK_LENGTHS

_ROWS_NAMED = 5
_UNIT_NOTE = re.compile(
    rf"(?:dimensions|lengths|sizes|ma(?:ss|ß)e|längen|cotes|longueurs|medidas)(?: are)? [ie]n ({UNIT})(?!\w)"
)
_UNIT_AFTER_NAME = re.compile(rf"[(\[]({UNIT})[)\]]")


@dataclass
class Record:
    """A row of pieces, of stock or of settings, met `times` times. `titles` and `units` are those of its columns."""

    kind: str
    row: int
    cells: dict[str, str]
    titles: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    times: int = 1
    material: Material = ()


class Records:
    """The records of one sheet or text, and the rows that were skipped."""

    def __init__(self, row_word: str, say: Say, named: Named, sheet: str | None = None) -> None:
        self.say = say
        self.found: list[Record] = []
        self.headings = Headings(named, say)
        self._titles: set[str] = set()
        self._doubtful: set[str] = set()
        self.unit: str | None = None
        self.other_numbers: list[str] = []  # from columns that are not used, to show the decimal mark
        self._row_word = row_word
        self._sheet = sheet
        self._skipped: Counter[str] = Counter()
        self._examples: dict[str, list[str]] = defaultdict(list)
        self._kinds: dict[tuple[str, Material], set[tuple[str, str]]] = defaultdict(set)

    def place(self, row: int, column: str | None = None) -> str:
        """How a message names a row, or a cell."""
        sheet = f"sheet {quoted(self._sheet)}, " if self._sheet else ""
        return f"{sheet}{self._row_word} {row}" + (f", column {column}" if column else "")

    def add(self, record: Record) -> Record:
        """Keep a record. A list that is over the limits is refused here, before all of it is read."""
        cells = record.cells
        self.found.append(record)
        if len(self.found) > MAX_ENTRIES:
            raise InputError(f"there are more than {MAX_ENTRIES:,} different rows, which is the limit")
        if record.kind != "settings" and _is_surely_wanted(cells):
            kinds = self._kinds[record.kind, record.material]
            kinds.add((cells.get("length", ""), cells.get("label", "")))
            if len(self._kinds) > 2 * MAX_MATERIALS:
                raise InputError(f"there are more than {MAX_MATERIALS:,} materials, which is the limit")
            limit, what = (MAX_STOCK_LENGTHS, "stock lengths") if record.kind == "stock" else (MAX_ITEMS, "items")
            # One more row may yet turn out to be a total.
            if len(kinds) > limit + 1:
                raise InputError(f"the job has more than {limit:,} different {what}, which is the limit")
        return record

    def skip(self, row: int, reason: str, text: str = "", times: int = 1, is_doubtful: bool = False) -> None:
        """Note that a row is not used."""
        if is_doubtful:
            self._doubtful.add(reason)
        self._skipped[reason] += times
        if len(examples := self._examples[reason]) < _ROWS_NAMED:
            examples.append(f"{row} ({quoted(text, 30)})" if text else str(row))

    def tell_skipped(self) -> None:
        for reason, count in self._skipped.items():
            rows = ", ".join(self._examples[reason]) + " and more" * (count > len(self._examples[reason]))
            tell = self.say.doubt if reason in self._doubtful else self.say
            tell(f"skipped {counted(count, self._row_word)} {reason}: {self._row_word}{'s' * (count > 1)} {rows}")

    def take_heading(self, row: int, cells: Cells, aspects: Mapping[int, str] | None = None) -> bool:
        """Take a row that names the stock of those below. Above the table there are no `aspects` of its columns."""
        text = " ".join(filter(None, cells))
        # A title comes again on every page.
        if text in self._titles:
            return False
        taken = self.headings.take(self.place(row), cells, aspects or {}, above_table=aspects is None)
        if aspects is None and not taken:
            self._titles.add(text)
        return taken

    def take_setting_row(self, row: int, filled: Cells) -> bool:
        """Take a row whose cells set something, such as "Kerf", "3" and "mm"."""
        if len(filled) == 1:
            filled = [part.strip() for part in re.split("[:=]", filled[0], maxsplit=1)]
        if len(filled) == 3 and unit_named(filled[2]):
            filled = [filled[0], f"{filled[1]} {filled[2]}"]
        return (len(filled) == 2 and self.take_setting(row, *filled)) or self.take_unit_note(row, " ".join(filled))

    def take_setting(self, row: int, name: str, value: str) -> bool:
        """Take a row such as "Kerf: 3", if it is one."""
        in_name = _UNIT_AFTER_NAME.search(plain(name[:100]))
        bare_name = _UNIT_AFTER_NAME.sub("", plain(name[:100]))
        key = next((key for key, words in vocabulary.SETTINGS.items() if says(words, bare_name)), None)
        units = {"length": unit} if in_name and (unit := unit_named(in_name[1])) else {}
        if key == "unit" and unit_named(value):
            self.unit = unit_named(value)
        elif key == "stock" and is_length(value):
            self.add(Record("stock", row, {"length": value}, units=units))
        elif key in ("kerf", "end_trim", "min_offcut") and is_length(value):
            self.add(Record("settings", row, {key: value}, units=units))
        else:
            return False
        self.say(f"{self.place(row)} sets the {key.replace('_', ' ')}: {quoted(value)}")
        return True

    def take_unit_note(self, row: int, text: str) -> bool:
        """Take a remark such as "All dimensions in mm", if it is one."""
        match = _UNIT_NOTE.search(plain(text[:200]))
        return bool(match and self.take_setting(row, "unit", match[1]))


def _is_surely_wanted(cells: Mapping[str, str]) -> bool:
    enabled = "enabled" not in cells or says(vocabulary.YES, cells["enabled"])
    return enabled and not says(vocabulary.YES, cells.get("disabled", "")) and cells.get("quantity") != "0"
