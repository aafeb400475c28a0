"""Quantities that are weights, areas, volumes or running lengths, and so no numbers of pieces."""

from mocut.io.lists import header_words as known
from mocut.io.lists.grid import cell
from mocut.io.lists.headers import measure_in
from mocut.io.lists.layout import Layout
from mocut.io.measures import is_count, unit_named
from mocut.io.vocabulary import holds, says
from mocut.model.errors import InputError, quoted

NOT_PIECES = {"weight": "a weight", "area": "an area", "volume": "a volume", "length": "a running length"}
ADVICE = "Add a column 'Quantity' with the number of pieces of each row"
_LONGEST_IN_METRES = 200


def measure_of(layout: Layout, column: int) -> str | None:
    """What a column measures, if that is not pieces."""
    grid = layout.grid
    found = grid.headers[column]
    in_cells = [measure_in(value) for value in grid.values(column)[:20] if value[0].isdigit() and not is_count(value)]
    measure = found.measure or measure_in(f"1 {found.unit}") or next(filter(None, in_cells), None)
    if measure in NOT_PIECES:
        return measure
    if layout.measure_above and says("qty|quantity|menge|quantite|cantidad|order(?:ed)?|demand|amount", found.words):
        return layout.measure_above
    return "length" if found.unit or holds(known.RUNNING_LENGTH, found.words) or grid.has_units(column) else None


def refusal(layout: Layout, column: int, measure: str) -> str:
    sample = "".join(f", such as {quoted(value)}" for value in layout.grid.values(column)[:1])
    return f"column {layout.grid.title(column)} holds {NOT_PIECES[measure]}{sample}, which is no number of pieces"


def check_unit_column(layout: Layout) -> None:
    """A column of units may be that of the quantity. Then it must say pieces wherever there is a length."""
    grid, columns = layout.grid, layout.columns
    if "unit" not in columns or "unit" in layout.named.single:
        return
    column, length = columns["unit"], columns["length"]
    units = {cell(row, column) for row, one in zip(grid.rows, grid.amounts(length), strict=True) if one and one.value}
    in_metres = {unit_named(unit) for unit in units} == {"m"} and column == columns["quantity"] + 1
    of_quantity = (
        any(not unit_named(unit) for unit in grid.values(column) if is_count(f"1 {unit}") or measure_in(f"1 {unit}"))
        or (layout.unit("length") and {unit_named(unit) for unit in units} - {layout.unit("length"), None})
        or (in_metres and (grid.has_units(length) or min(grid.numbers(length)) > _LONGEST_IN_METRES))
    )
    if not of_quantity:
        return
    del columns["unit"]
    layout.spent.add(column)
    for unit in sorted(filter(None, units)):
        if (measure := measure_in(f"1 {unit}") or ("length" if unit_named(unit) else None)) in NOT_PIECES:
            raise InputError(
                f"column {grid.title(column)} says {quoted(unit)}, so {grid.title(columns['quantity'])} holds"
                f" {NOT_PIECES[measure]}, which is no number of pieces. {ADVICE}"
            )
