"""A whole job in one table, with a key at the start of each row, as optiCutter exports it."""

from collections.abc import Sequence

from mocut.io.lists.records import Record, Records
from mocut.io.lists.sheet import Sheet
from mocut.io.materials import Trait
from mocut.io.measures import is_length
from mocut.model.errors import InputError, quoted

# For each key: the kind of record, and the roles of the cells that follow. None is a cell that is not used.
_KEYS: dict[str, tuple[str, tuple[str | None, ...]]] = {
    "P": ("pieces", ("length", "quantity", "label", "material")),
    "S": ("stock", ("length", "quantity", "material", "cost", None)),
    "N": ("settings", ("name",)),
    "M": ("settings", ("note",)),
    "K": ("settings", ("kerf",)),
    "LT": ("settings", ("end_trim",)),
    "RT": ("settings", ("end_trim",)),
    "MR": ("settings", ("min_offcut",)),
}
_IGNORED = ("@", "#", "O")


def is_tagged(rows: Sequence[Sequence[str]]) -> bool:
    """Whether the first rows of a table start with keys."""
    keyed = [row for row in rows if len(row) > 1 and row[0].upper() in _KEYS]
    others = [row for row in rows if row[0].upper() not in _KEYS and not _is_ignored(row[0])]
    has_lengths = any(row[0].upper() in ("P", "S") and is_length(row[1]) for row in keyed)
    # Under a header, the same letters are labels.
    return has_lengths and 4 * len(others) < len(keyed) and rows[0] not in others


def read_tagged(sheet: Sheet, records: Records) -> None:
    """Collect the rows of a sheet that `is_tagged`."""
    records.say("each row starts with a key: P for pieces, S for stock, K for the kerf")
    seen: dict[tuple[str, ...], Record] = {}
    for number, row in sheet:
        key, *cells = row
        if twin := seen.get(tuple(row)):
            twin.times += 1
        elif _is_ignored(key):
            records.skip(number, "with a comment or an option")
        elif key.upper() not in _KEYS:
            raise InputError(f"{records.place(number)}: unknown key {quoted(key)}: the keys are {', '.join(_KEYS)}")
        elif any(cells):
            kind, roles = _KEYS[key.upper()]
            if any(cells[len(roles) :]) and roles not in (("name",), ("note",)):
                raise InputError(f"{records.place(number)}: key {key} takes {len(roles)} cells, but more follow it")
            values = {role: cell for role, cell in zip(roles, cells + [""] * len(roles), strict=False) if role}
            titles = {role: str(column) for column, role in enumerate(roles, 2) if role}
            material = (Trait("material", name),) if (name := " ".join(values.pop("material", "").split())) else ()
            if key.upper() in ("LT", "RT"):
                values["adds"] = key
            seen[tuple(row)] = records.add(Record(kind, number, values, titles, material=material))


def _is_ignored(key: str) -> bool:
    return key.upper() in _IGNORED or key.startswith(("@", "#"))
