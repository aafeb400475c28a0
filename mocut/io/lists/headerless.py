"""Tables that have no header that we know."""

from collections.abc import Sequence

from mocut.io.lists.header_rows import HeaderRows, whole_header
from mocut.io.lists.headers import MOST_COLUMNS, headers_text, is_header
from mocut.io.lists.layout import Layout
from mocut.io.lists.pairs import usual_side
from mocut.io.lists.sheet import HEAD_ROWS, Row
from mocut.io.measures import is_length
from mocut.io.roles import column_named
from mocut.io.telling import UnsettledError
from mocut.model.errors import InputError

_ADVICE = "Add a header row such as 'length,quantity,label'"


def unknown_header(rows: Sequence[Row]) -> HeaderRows:
    """The row above the first numbers, or a header of no rows and empty titles."""
    head = [cells for _, cells in rows[:HEAD_ROWS]]
    if (index := next((index for index, cells in enumerate(head) if is_header(cells)), None)) is not None:
        return whole_header(rows, index, 0)
    start = next((index for index, cells in enumerate(head) if any(map(is_length, cells))), None)
    if start is None:
        raise InputError(f"no lengths were found: {headers_text(head[0])}" if head else "it is empty")
    width = min(max(map(len, head[start:])), MOST_COLUMNS)
    above = head[start - 1][:MOST_COLUMNS] if start else []
    if sum(map(bool, above)) > 1:
        return HeaderRows(start - 1, start, [*above, *[""] * (width - len(above))])
    return HeaderRows(start, start, [""] * width)


def assign_by_values(layout: Layout, separator: str | None) -> None:
    """Tell the length from the quantity by the look of the numbers, unless the user named the length."""
    grid, single = layout.grid, layout.named.single
    prefix = "stock_" * (layout.kind == "stock")
    if single.get(f"{prefix}length"):
        return
    names = [*filter(None, single.values()), *layout.named.material, *layout.named.ignore]
    named = {column_named(grid.titles, name) for name in names}
    numeric = [column for column in grid.numeric if column not in named]
    hints = [layout.hint("length", column) for column in numeric if not grid.counts_rows(column)]
    if len(numeric) == 2 and f"{prefix}quantity" not in single:
        rows = [row for row in grid.rows if len(row) > numeric[1]]
        pairs = [(row[numeric[0]], row[numeric[1]]) for row in rows if row[numeric[0]] and row[numeric[1]]]
        if (side := usual_side(pairs)) is None:
            raise UnsettledError("there is no header, and either column of numbers could be the length", hints, _ADVICE)
        layout.columns["length"] = numeric[side]
        if len(grid.rows) < 3 or not grid.counts_rows(numeric[1 - side]):
            layout.columns["quantity"] = numeric[1 - side]
        else:
            hints = [
                layout.hint("quantity", numeric[1 - side]),
                layout.hint("quantity", None, "if it numbers the rows"),
            ]
            raise UnsettledError(f"there is no header, and column {numeric[1 - side] + 1} goes 1, 2, 3", hints, _ADVICE)
    elif len(numeric) == 1:
        layout.columns["length"] = numeric[0]
    else:
        raise UnsettledError("there is no header to say which column is the length", hints, _ADVICE)
    texts = [column for column in layout.free() if column not in (*grid.numeric, *named) and grid.values(column)]
    if "label" not in single and texts:
        layout.columns["label"] = texts[0]
    layout.say("there is no header, so the columns were told apart by their values")
    if separator == "," and all(len(row) == 2 and "".join(row).isdigit() for row in grid.rows):
        layout.say.doubt("if the commas are decimal commas, add a first line that says 'length'")
