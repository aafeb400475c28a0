"""What a column of a list can be, and the `columns` option, which says so outright."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from mocut.io.vocabulary import folded
from mocut.model.errors import InputError, quoted, unknown_name

PIECE_ROLES = (
    *("length", "quantity", "label", "members", "total_length"),
    *("enabled", "unit", "max_quantity", "first_bar", "last_bar"),
)
STOCK_ROLES = ("stock_length", "stock_quantity", "cost")
REPEATABLE = ("material", "ignore")
ROLES = (*PIECE_ROLES, *REPEATABLE, *STOCK_ROLES)
HEADINGS = "headings"  # in place of a material column: the lines that stand above groups of rows

Name = str | int  # a header, a number from 1 or a letter


@dataclass(frozen=True)
class Named:
    """The columns that the user named. A role with None is left unread."""

    single: Mapping[str, Name | None] = field(default_factory=dict)
    material: tuple[Name, ...] = ()
    ignore: tuple[Name, ...] = ()
    finds_materials: bool = True

    def __bool__(self) -> bool:
        return bool(self.single or self.material or self.ignore or not self.finds_materials)

    def by_header(self, titles: Sequence[str]) -> "Named":
        """The names for a further table, in which a column of the one with these titles has another number."""

        def headers(names: tuple[Name, ...]) -> tuple[Name, ...]:
            found = (name if (column := column_named(titles, name)) is None else titles[column] for name in names)
            return tuple(filter(None, found))

        return replace(self, material=headers(self.material), ignore=headers(self.ignore))


def checked_names(columns: object) -> Named:
    """The `columns` option, checked."""
    if not isinstance(columns, Mapping):
        raise InputError(f"columns must map a role to a header, as in {{'length': 'Size'}}, not {quoted(columns)}")
    names: dict[str, list[Name | None]] = {}
    for role, given in columns.items():
        if role not in ROLES:
            raise unknown_name("kind of column", role, ROLES)
        for name in as_list(given) if role in REPEATABLE else [given]:
            if name is not None and not isinstance(name, Name):
                raise InputError(f"the {role} column must be a header or a number, not {quoted(name)}")
            names.setdefault(role, []).append(None if name in ("", "none") else name)
    material, ignore = (names.pop(role, []) for role in REPEATABLE)
    return Named(
        {role: name for role, (name,) in names.items()},
        tuple(name for name in material if name is not None),
        tuple(name for name in ignore if name is not None),
        None not in material,
    )


def column_named(titles: Sequence[str], name: Name) -> int | None:
    """The column, counted from 0, that has this header, number or letter."""
    text = str(name).strip()
    for same in (str, folded) if isinstance(name, str) else ():
        if same(text) and same(text) in (keys := [same(title) for title in titles]):
            return keys.index(same(text))
    if re.fullmatch("[0-9]{1,3}", text) and 1 <= int(text) <= len(titles):
        return int(text) - 1
    if re.fullmatch("[A-Z]", text) and ord(text) - ord("A") < len(titles):
        return ord(text) - ord("A")
    return None


def with_columns(columns: Mapping[str, object] | None, more: Mapping[str, object]) -> dict[str, object]:
    """The `columns` option with further names, which add to a repeatable role and replace any other."""
    joined = dict(columns or {})
    for role, name in more.items():
        joined[role] = [*as_list(joined[role]), *as_list(name)] if role in REPEATABLE and role in joined else name
    return joined


def as_list(given: object) -> list[object]:
    return list(given) if isinstance(given, list | tuple) else [given]
