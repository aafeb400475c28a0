"""Giving the columns of a table their roles."""

from mocut.io import vocabulary
from mocut.io.lists import header_words as known
from mocut.io.lists.headers import headers_text, measure_in
from mocut.io.lists.layout import Layout, best_ranked
from mocut.io.lists.length_column import choose_length
from mocut.io.lists.quantity_column import choose_quantity
from mocut.io.measures import is_count, is_length, unit_named
from mocut.io.roles import PIECE_ROLES, Name, column_named
from mocut.io.vocabulary import says
from mocut.model.errors import InputError, quoted

_STOCK_ROLES = {"stock_length": "length", "stock_quantity": "quantity"}


def assign_roles(layout: Layout) -> None:
    """Fill in a layout by the columns that the user named, then by the headers and the values."""
    named, titles = _names_for(layout), layout.grid.titles
    layout.ignored |= {column for name in layout.named.ignore if (column := column_named(titles, name)) is not None}
    for role, name in named.items():
        if name is not None and (column := column_named(titles, name)) is not None:
            layout.columns[role] = column
        elif name is not None:
            raise InputError(f"there is no column {quoted(name)}: {headers_text(titles)}")
    _choose(layout, named, "kind", "stock_length", "max_quantity", "unit")
    if layout.kind == "stock" or "stock_length" in layout.columns:
        _choose(layout, named, "stock_quantity")
    if layout.kind == "stock":
        layout.columns = {_STOCK_ROLES.get(role, role): column for role, column in layout.columns.items()}
    choose_length(layout)
    if "stock_length" not in named and _is_section(layout):
        del layout.columns["stock_length"]
    choose_quantity(layout, {_STOCK_ROLES.get(role, role) if layout.kind == "stock" else role for role in named})
    _choose(layout, named, "label", "enabled", *["disabled"] * ("enabled" not in named), "first_bar", "last_bar")
    if layout.kind == "stock" or layout.columns.keys() & {"kind", "stock_length"}:
        _choose(layout, named, *["cost"] * (layout.kind == "stock" or "kind" in layout.columns))


def _is_section(layout: Layout) -> bool:
    """Whether "Stock size" is too small to be the length of the stock."""
    grid, column = layout.grid, layout.columns.get("stock_length")
    if column is None or grid.headers[column].aspect != "size":
        return False
    pairs = zip(grid.amounts(column), grid.amounts(layout.columns["length"]), strict=True)
    is_one_unit = grid.headers[column].unit in (None, layout.unit("length"))
    return is_one_unit and any(bar and one and bar.unit == one.unit and bar.value < one.value for bar, one in pairs)


def _names_for(layout: Layout) -> dict[str, Name | None]:
    """Those of the user's columns that are meant for this table."""
    names = layout.named.single.items()
    if layout.kind == "stock":
        return {role: name for role, name in names if role not in PIECE_ROLES}
    return {role: name for role, name in names if role in PIECE_ROLES or name in (None, *layout.grid.titles)}


def _choose(layout: Layout, named: dict[str, Name | None], *roles: str) -> None:
    for role in (role for role in roles if role not in named and role not in layout.columns):
        values = layout.grid.values
        ranks = {column: rank for column, rank in layout.ranked(role).items() if _bears_out(role, rank, values(column))}
        if role == "label" and "quantity" not in layout.columns:
            # With a row per piece, a serial number as the label would make every piece an item of its own.
            ranks = {column: rank for column, rank in ranks.items() if rank < known.SERIAL_LABEL}
        # An empty column gives way to one that is filled in.
        if best := best_ranked({column: rank for column, rank in ranks.items() if values(column)} or ranks):
            layout.columns[role] = best[0]


def _bears_out(role: str, rank: int, values: list[str]) -> bool:
    """Whether a column's values bear out a header that has other meanings too, such as "Use" or "Unit"."""
    if role == "stock_length":
        return not values or any(map(is_length, values))
    if role == "enabled" and rank:
        return all(says(f"{vocabulary.YES}|{vocabulary.NO}", value) for value in values)
    if role == "unit":
        words = [value for value in values if not value[0].isdigit()]
        is_unit = (unit_named(word) or is_count(f"1 {word}") or measure_in(f"1 {word}") for word in set(words))
        return 2 * len(words) > len(values) and any(is_unit)
    if role == "kind":
        return any(says(f"{vocabulary.STOCK_TITLE}|{vocabulary.PARTS_TITLE}", value) for value in values)
    return True
