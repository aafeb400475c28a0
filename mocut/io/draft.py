"""A job as a reader finds it: not yet in one unit, not yet split by material, and perhaps not whole."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mocut.io.materials import Material
from mocut.io.measures import Measure, unit_named
from mocut.model.reading import Reading

LENGTH_SETTINGS = ("kerf", "end_trim", "min_offcut", "max_scrap")
COUNT_SETTINGS = ("max_pieces", "max_distinct", "bundle", "max_open", "max_stacks", "max_patterns")
TEXT_SETTINGS = ("name", "unit", "note", "notation")

MAX_ROWS = 2**20  # as in a spreadsheet
MAX_ENTRIES = 100_000
MAX_MATERIALS = 1_000


class Entry(NamedTuple):
    """One item or stock. `details` are the further arguments of Item or Stock, and `place` is for messages."""

    place: str
    length: Measure
    details: dict[str, Any]
    material: Material = ()
    from_option: bool = False


@dataclass
class Draft:
    """`settings` are the keywords of Job, with lengths as Measures. `reading` is that of a saved result."""

    items: list[Entry] = field(default_factory=list)
    stock: list[Entry] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)

    def measures(self) -> list[Measure]:
        """Every length above 0."""
        settings = [self.settings[key] for key in LENGTH_SETTINGS if key in self.settings]
        lengths = [entry.length for entry in (*self.items, *self.stock)]
        return [measure for measure in lengths + settings if measure.value]

    def with_units(self) -> "Draft":
        """The same draft with its own unit on every bare length, so that it can be converted to another."""
        unit = unit_named(name) if isinstance(name := self.settings.get("unit"), str) else None

        def marked(length: Measure) -> Measure:
            return length._replace(unit=length.unit or unit)

        return replace(
            self,
            items=[entry._replace(length=marked(entry.length)) for entry in self.items],
            stock=[entry._replace(length=marked(entry.length)) for entry in self.stock],
            settings={key: marked(value) if key in LENGTH_SETTINGS else value for key, value in self.settings.items()},
        )


def counted(number: int, noun: str) -> str:
    """Such as "1 row" or "1,200 rows"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"
