"""From a draft to jobs: one unit throughout, and one job per material."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

from mocut.io.draft import LENGTH_SETTINGS, MAX_MATERIALS, Draft, Entry
from mocut.io.materials import (
    Catalogue,
    Key,
    Material,
    is_part_of,
    material_key,
    material_names,
    material_text,
    sizes_clash,
)
from mocut.io.source import at
from mocut.io.telling import Hint, NoStockError, Say
from mocut.io.units import Units, settle_units
from mocut.model.entries import NO_STOCK
from mocut.model.errors import PARTIAL_HINT, InputError, quoted
from mocut.model.job import Item, Job, Stock
from mocut.model.reading import Reading, StoreRow

_Built = TypeVar("_Built", Item, Stock)
_MATERIALS_NAMED = 10


def assemble(draft: Draft, say: Say, mix: bool = False, partial: bool = False) -> list[Job]:
    """The jobs of a draft, in the order in which their materials first appear. With `mix`, all are one.

    With `partial`, a material may have no stock.
    """
    if not draft.items:
        raise InputError("there are no pieces to cut: list them in the file, or give --item LENGTHxQUANTITY")
    if not draft.stock:
        raise NoStockError("there is no stock to cut from: give its length, as in --stock 6000")
    units = settle_units(draft, say)
    groups = [[draft.items[row] for row in rows] for rows in _rows_by_material(draft.items).values()]
    if len(groups) > MAX_MATERIALS and not mix:
        raise InputError(f"there are {len(groups):,} materials: the limit is {MAX_MATERIALS:,}")
    store = _Store(draft.stock, units, say, partial)
    materials = [items[0].material for items in groups]
    names = material_names(materials)
    if mix and (len(groups) > 1 or not materials[0]):
        if len(groups) > 1:
            say(f"{len(groups):,} kinds of stock share bars, as was asked: {_listed(filter(None, names))}")
        return [_job(draft, draft.items, None, (), store, store.rows_for_any(materials))]
    if names == [None] and (only := store.only_material(materials[0])):
        return [_job(draft, draft.items, material_names([only])[0], only, store, list(range(len(draft.stock))))]
    if len(groups) > 1:
        say(f"{len(groups):,} kinds of stock are kept apart", Hint({"mix": True}, "lets them share bars"))
    jobs = []
    for items, material, name in zip(groups, materials, names, strict=True):
        if len(groups) > 1 and not material_key(material):
            say.doubt(f"pieces without a material, first in {items[0].place}, make a job of their own")
        with at(items[0].place):
            rows = store.rows_for(material)
        with at(f"material {quoted(name)}" if name else None):
            jobs.append(_job(draft, items, name, material, store, rows))
    store.tell_of_sharing(jobs)
    return jobs


def built(kind: type[_Built], entries: Iterable[Entry], units: Units) -> list[_Built]:
    """Entries as Items or as Stock."""
    found = []
    for entry in entries:
        with at(entry.place):
            found.append(kind(units.value(entry.length), **entry.details))
    return found


class _Store:
    """All the stock of a draft, and the rows of it that serve each material."""

    def __init__(self, entries: list[Entry], units: Units, say: Say, partial: bool) -> None:
        self.units, self.say = units, say
        self.stock = built(Stock, entries, units)
        self.listed = tuple(
            StoreRow(_texts(entry.material), stock.length, stock.quantity, stock.cost, stock.label, entry.from_option)
            for entry, stock in zip(entries, self.stock, strict=True)
        )
        self._for_none = [len(entries)] * partial
        if partial:
            self.stock.append(Stock(self.stock[0].length, 0, label=NO_STOCK))
            self.listed += (StoreRow((), self.stock[0].length, 0, None, NO_STOCK),)
        self._rows = _rows_by_material(entries)
        self._for_all = self._rows.pop((), [])
        self._materials = {key: entries[rows[0]].material for key, rows in self._rows.items()}
        self._catalogue = Catalogue(self._materials.values())

    def only_material(self, wanted: Material) -> Material:
        """The material of a store that has just one, for pieces that name none or only hint at theirs."""
        if len(self._materials) != 1 or self._catalogue.same(wanted):
            return ()
        (only,) = self._materials.values()
        if wanted and not self._catalogue.near(wanted):
            if sizes_clash(wanted, only):
                return ()
            self.say.doubt(f"the pieces, which are {_quoted(wanted)}, are cut from stock listed as {_quoted(only)}")
        return only

    def rows_for(self, wanted: Material) -> list[int]:
        keys = self._catalogue.same(wanted) if wanted else []
        if wanted and not keys and (keys := self._catalogue.near(wanted)):
            if len(keys) > 1:
                raise InputError(f"the stock for {_quoted(wanted)} could be any of {self._named(keys)}: say which")
            is_vaguer = all(is_part_of(trait, wanted) for trait in self._materials[keys[0]])
            tell = self.say if is_vaguer else self.say.doubt
            tell(f"the pieces of {_quoted(wanted)} are cut from stock listed as {self._named(keys)}")
        if not (keys or self._for_all or self._for_none):
            which = f"material {_quoted(wanted)}" if wanted else "pieces without a material"
            raise InputError(f"there is no stock for {which}, only for {self._named(self._materials)}. {PARTIAL_HINT}")
        return [row for key in keys for row in self._rows[key]] + self._for_all or self._for_none

    def rows_for_any(self, materials: list[Material]) -> list[int]:
        """The stock of any of these materials, or all of it if none is theirs. Equal stock on sale counts once."""
        keys = {key for each in materials if each for key in self._catalogue.same(each) or self._catalogue.near(each)}
        rows = sorted([row for key in keys or self._rows for row in self._rows[key]] + self._for_all)
        on_sale = {self.stock[row]: row for row in reversed(rows)}
        return [row for row in rows if self.stock[row].quantity is not None or on_sale[self.stock[row]] == row]

    def tell_of_sharing(self, jobs: list[Job]) -> None:
        uses = Counter(row for job in jobs for row in job.reading.store_rows if self.stock[row].quantity)
        for material in dict.fromkeys(self.listed[row].material for row, count in uses.items() if count > 1):
            which = f"listed as {quoted(' '.join(material))}" if material else "that names no material"
            self.say.doubt(f"stock {which} is counted in full for each material that it serves")

    def _named(self, keys: Iterable[Key]) -> str:
        return _listed(material_text(self._materials[key]) for key in keys)


def _rows_by_material(entries: Iterable[Entry]) -> dict[Key, list[int]]:
    groups: dict[Key, list[int]] = {}
    for row, entry in enumerate(entries):
        groups.setdefault(material_key(entry.material) if entry.material else (), []).append(row)
    return groups


def _job(draft: Draft, items: list[Entry], name: str | None, material: Material, store: _Store, rows: list[int]) -> Job:
    units = store.units
    settings = {**draft.settings, "unit": units.name, "notation": units.notation}
    settings |= {key: units.value(settings[key]) for key in LENGTH_SETTINGS if key in settings}
    if name:
        settings["name"] = name
    stock = [store.stock[row] for row in rows]
    reading = Reading(draft.reading.notes, draft.reading.doubts, _texts(material), store.listed, tuple(rows))
    job = Job(stock, built(Item, items, units), **settings, reading=reading)
    if job.stock != tuple(stock):
        store.say("beside stock that is free, stock without a price costs its length")
    return job


def _texts(material: Material) -> tuple[str, ...]:
    return tuple(trait.text for trait in material)


def _quoted(material: Material) -> str:
    return quoted(material_text(material))


def _listed(names: Iterable[str]) -> str:
    found = list(names)
    return ", ".join(map(quoted, found[:_MATERIALS_NAMED])) + " and more" * (len(found) > _MATERIALS_NAMED)
