"""The layout of a table that has no header that we know."""

from mocut.io.lists.columns import MOST_COLUMNS, Cells, Layout, Named, find_layout, headers_text, values_in
from mocut.io.lists.pairs import usual_side
from mocut.io.lists.sheet import Sheet
from mocut.io.measures import is_count, is_length
from mocut.io.telling import Say
from mocut.model.errors import InputError

_ADVICE = "add a header row such as 'length,quantity,label', or name the columns, as in --column length=2"


def headerless_layout(sheet: Sheet, named: Named, say: Say) -> tuple[Layout, int]:
    """The layout by the `columns` option or by the look of the values, and the number of the first row of data."""
    start = next((index for index, (_, cells) in enumerate(sheet.head) if any(map(is_length, cells))), None)
    if start is None:
        raise InputError(f"no lengths were found: {headers_text(sheet.head[0][1])}" if sheet.head else "it is empty")
    rows = [cells for _, cells in sheet.head[start:]]
    width = min(max(map(len, rows)), MOST_COLUMNS)
    above: Cells = sheet.head[start - 1][1] if start else []
    titles = [*above, *[""] * (width - len(above))] if sum(map(bool, above)) > 1 else [""] * width
    if named.get("length"):
        return find_layout(titles, rows, named), sheet.head[start][0]
    if any(titles):
        raise InputError(f"no column is headed as the length: {headers_text(titles)}. Name it, as in --column length=2")
    layout = find_layout(titles, rows, named)
    filled = {column: values for column in layout.unused() if (values := values_in(rows, column))}
    numeric = [column for column, values in filled.items() if 2 * sum(map(_is_number, values)) > len(values)]
    if len(numeric) == 2 and "quantity" not in named:
        pairs = [(row[numeric[0]], row[numeric[1]]) for row in rows if all(values_in([row], c) for c in numeric)]
        if (side := usual_side(pairs)) is None:
            raise InputError(f"there is no header, and either column of numbers could be the length: {_ADVICE}")
        layout.columns |= {"length": numeric[side], "quantity": numeric[1 - side]}
    elif len(numeric) == 1:
        layout.columns["length"] = numeric[0]
    else:
        raise InputError(f"there is no header to say which column is the length: {_ADVICE}")
    if "label" not in named and (texts := [column for column in filled if column not in numeric]):
        layout.columns["label"] = texts[0]
    say("there is no header, so the columns were told apart by their values")
    if sheet.separator == "," and all(len(row) == 2 and "".join(row).isdigit() for row in rows):
        say("if those commas are decimal commas, add a first line that says 'length'")
    return layout, sheet.head[start][0]


def _is_number(text: str) -> bool:
    return is_length(text) or is_count(text)
