"""What a caller or the command line adds to a file, or overrides in it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from mocut.io.draft import COUNT_SETTINGS, LENGTH_SETTINGS, Draft, Entry
from mocut.io.materials import material_key
from mocut.io.measures import Measure, read_count, read_length, read_price
from mocut.io.roles import Name, Named, checked_names
from mocut.io.source import Source, at
from mocut.io.spelling import MARKS
from mocut.io.telling import Say
from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.job import Item, Job, Stock
from mocut.model.numbers import Number
from mocut.model.surplus import surplus_share

_TIMES = re.compile("[xX×*]")


@dataclass(frozen=True)
class Options:
    """The keywords of `read_jobs`."""

    stock: Number | Stock | Iterable[Number | Stock] | None = None
    items: str | Mapping[Any, int] | Iterable[str | Item | tuple[Number, int]] | None = None
    kerf: Number | None = None
    end_trim: Number | None = None
    min_offcut: Number | None = None
    max_pieces: int | str | None = None
    max_open: int | str | None = None
    max_patterns: int | str | None = None
    max_scrap: Number | None = None
    max_distinct: int | str | None = None
    bundle: int | str | None = None
    max_stacks: int | str | None = None
    surplus: str | None = None
    unit: str | None = None
    sheet: str | int | None = None
    columns: Mapping[str, Name | Sequence[Name] | None] | None = None
    mix: bool = False
    partial: bool = False
    stock_file: Source | None = None
    stock_sheet: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Options":
        """Options from keywords, with a misspelt one refused."""
        known = [field.name for field in fields(cls)]
        for key in keywords:
            if key not in known:
                raise unknown_name("option", key, known)
        options = cls(**keywords)
        if not isinstance(options.mix, bool | None):
            raise InputError(f"mix must be True or False, not {quoted(options.mix)}")
        for key in ("unit", "encoding"):
            if not isinstance(value := getattr(options, key), str | None):
                raise InputError(f"{key} must be text, not {quoted(value)}")
        if options.surplus is not None:
            surplus_share(options.surplus)
        return options

    @cached_property
    def named(self) -> Named:
        return checked_names(self.columns or {})

    @property
    def has_stock(self) -> bool:
        return self.stock_file is not None or bool(_several(self.stock))

    @property
    def mark(self) -> str | None:
        """The decimal mark that was named, as "." or ","."""
        for mark, word in MARKS.items():
            if self.decimal in (mark, word):
                return mark
        if self.decimal is not None:
            raise unknown_name("decimal mark", self.decimal, MARKS.values())
        return None

    def with_surplus(self, jobs: list[Job]) -> list[Job]:
        """The jobs with the surplus that was allowed, if any."""
        return jobs if self.surplus is None else [job.with_surplus(self.surplus) for job in jobs]

    def draft(self) -> Draft:
        """The stock, items and settings among the options."""
        settings: dict[str, Any] = {"unit": self.unit} if self.unit else {}
        for key in (*LENGTH_SETTINGS, *COUNT_SETTINGS):
            if (value := getattr(self, key)) is not None:
                settings[key] = (
                    self._length(value, key) if key in LENGTH_SETTINGS else read_count(value, key, self.mark)
                )
        items = self.items.items() if isinstance(self.items, Mapping) else _several(self.items)
        if isinstance(self.stock, Mapping):
            raise InputError("stock must be a length, a Stock, or a list of them")
        stock = [self._stock(entry)._replace(from_option=True) for entry in _several(self.stock)]
        return Draft([self._item(item) for item in items], stock, settings)

    def _mark_in(self, value: object) -> str | None:
        # On a command line a point is a decimal point, whatever the files use.
        return "." if isinstance(value, str) and "." in value else self.mark

    def _length(self, value: object, what: str = "length") -> Measure:
        return read_length(value, what, self._mark_in(value))

    def _stock(self, given: object) -> Entry:
        if isinstance(given, Stock):
            return _ready_made("stock", given)
        place = f"stock {quoted(given)}"
        with at(place):
            if not isinstance(given, str):
                return Entry(place, self._length(given), {})
            rest, priced, cost = given.partition("@")
            length, *quantity = _TIMES.split(rest, maxsplit=1)
            details: dict[str, Any] = {"cost": read_price(cost, "cost", self._mark_in(cost))} if priced else {}
            if quantity:
                details["quantity"] = read_count(quantity[0], "quantity", self.mark)
            return Entry(place, self._length(length), details)

    def _item(self, given: object) -> Entry:
        if isinstance(given, Item):
            return _ready_made("item", given)
        parts = _TIMES.split(given, maxsplit=1) if isinstance(given, str) else given
        if not isinstance(parts, list | tuple) or len(parts) not in (2, 3):
            raise InputError(f"item {quoted(given)} must be a length and a quantity, as in 1200x14")
        place = f"item {quoted(given if isinstance(given, str) else parts[0])}"
        with at(place):
            details = {
                "quantity": read_count(parts[1], "quantity", self.mark),
                "label": parts[2] if parts[2:] else None,
            }
            return Entry(place, self._length(parts[0]), details)


def merged(file: Draft, given: Draft, say: Say, mix: bool) -> Draft:
    """A file's draft with the options applied: their items are added, and the rest replaces the file's."""
    if "unit" in given.settings:
        file = file.with_units()
    if given.stock and file.stock:
        say("the stock given as an option replaces the stock in the file")
    if given.items and not mix and len({material_key(entry.material) for entry in file.items}) > 1:
        raise InputError("--item cannot be added to a file of several materials: add a row to the file")
    material = file.items[0].material if file.items else ()
    return Draft(
        file.items + [entry._replace(material=material) for entry in given.items],
        given.stock or file.stock,
        file.settings | given.settings,
        file.reading,
    )


def _several(given: object) -> list[object]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _ready_made(kind: str, given: Item | Stock) -> Entry:
    details = dict(vars(given))
    return Entry(f"{kind} {given.length}", Measure(details.pop("length")), details)
