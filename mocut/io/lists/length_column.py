"""Finding the column that holds the length of one piece."""

from itertools import permutations
from statistics import median

from mocut.io.lists import header_words as known
from mocut.io.lists.headers import headers_text
from mocut.io.lists.layout import Layout, best_ranked
from mocut.io.telling import UnsettledError
from mocut.io.vocabulary import QUANTITY, holds, says
from mocut.model.errors import InputError

_LEAST_ROLL_METRES = 25
_LEAST_WHOLE_LENGTH = 100
_TIMES_SMALLER = 10


def choose_length(layout: Layout) -> None:
    """Set the role "length", or refuse the table. Where it is also "total_length", the quantity divides it."""
    columns = layout.columns
    if "length" not in columns:
        columns["length"] = columns["total_length"] if "total_length" in columns else _found_length(layout)
        _tell_of_rivals(layout)
    elif (piece := _piece_of(layout, columns["length"])) is not None:
        total, one = layout.grid.title(columns["length"]), layout.grid.title(piece)
        layout.say.doubt(f"{total} was named as the length, but it is {one} times the quantity")
    elif layout.grid.headers[columns["length"]].ranks.get("length", 0) >= known.SIZE_RANK and _is_slitting(layout):
        layout.roll_length = next(iter(best_ranked(_headed_as_length(layout, known.SIZE_RANK - 1))), None)


def _found_length(layout: Layout) -> int:
    grid = layout.grid
    ranks = _headed_as_length(layout)
    if (width := _slit_width(layout, ranks)) is not None:
        return width
    best = best_ranked(ranks)
    totals = list(layout.ranked("total_length"))
    is_sure = bool(best) and ranks[best[0]] < known.SIZE_RANK
    with_units = [column for column in layout.free() if grid.has_units(column) and not grid.headers[column].aspect]
    for total in best if is_sure else [*totals, *best, *with_units]:
        if (piece := _piece_of(layout, total)) is not None:
            layout.say(
                f"{grid.title(total)} is {grid.title(piece)} times the quantity, so it is not one piece's length"
            )
            layout.spent.add(total)
            best = [column for column in best if is_sure and column != total and ranks[column] == ranks[total]]
            return _agreed_column(layout, list(dict.fromkeys([piece, *best])))
    for total, piece in permutations(with_units if not best else (), 2):
        if grid.is_multiple(total, piece):
            layout.spent.add(total)
            return piece
    is_width = bool(best) and ranks[best[0]] == known.WIDTH_RANK
    if totals and not is_sure and not (is_width and (_is_slitting(layout) or not layout.ranked("quantity"))):
        return _from_total(layout, totals[0])
    if is_width:
        heights = [c for c in layout.free() if grid.headers[c].aspect == "height" and c in grid.numeric]
        return _agreed_column(
            layout, best + heights + [column for column, rank in ranks.items() if rank == known.BY_UNIT]
        )
    if not best and len(with_units) != 1:
        raise _no_length(layout)
    column = _agreed_column(layout, best or with_units)
    if says(QUANTITY, grid.headers[column].words) and layout.kind == "pieces":
        # A bill of materials adds up the lengths of equal parts as their quantity.
        return _from_total(layout, column)
    if ranks.get(column, known.BY_UNIT) == known.BY_UNIT and grid.headers[column].words not in ("", "x"):
        layout.say.doubt(f"no column is headed as the length, and {grid.title(column)} was taken for it by its unit")
    return column


def _headed_as_length(layout: Layout, worst: int = known.BY_UNIT) -> dict[int, int]:
    """The columns that are headed as a length. One without numbers gives way to the others."""
    ranks = {column: rank for column, rank in layout.ranked("length").items() if rank <= worst}
    grid = layout.grid
    if known.WIDTH_RANK in ranks.values():
        # Beside a width, "Cuts" counts the strips, and "Mass" weighs them.
        ranks = {c: rank for c, rank in ranks.items() if grid.titles[c].lower() not in ("cuts", "mass")}
    filled = {c: rank for c, rank in ranks.items() if c in grid.numeric or (rank < known.SIZE_RANK and grid.numbers(c))}
    sure = {column: rank for column, rank in ranks.items() if rank <= known.SURE_LENGTH or not grid.rows}
    return filled if not sure or min(filled.values(), default=known.SIZE_RANK) < known.SIZE_RANK else sure


def _is_slitting(layout: Layout) -> bool:
    return any(holds(known.SLITTING, title) for title in layout.grid.titles)


def _slit_width(layout: Layout, ranks: dict[int, int]) -> int | None:
    """Rolls are slit by their width, and their length is what is wound on them."""
    grid = layout.grid
    widths = [column for column, rank in ranks.items() if rank == known.WIDTH_RANK]
    lengths = best_ranked({column: rank for column, rank in ranks.items() if rank < known.SIZE_RANK})
    if (
        not lengths
        and "stock_length" in layout.columns
        and holds(known.ROLLS, grid.titles[layout.columns["stock_length"]])
    ):
        lengths = [layout.columns["stock_length"]]
    if len(widths) != 1 or not lengths or not grid.numbers(lengths[0]):
        return None
    units = {grid.headers[lengths[0]].unit, *(each.unit for each in grid.amounts(lengths[0]) if each)}
    is_wound = units & {"m", "yd"} and median(grid.numbers(lengths[0])) >= _LEAST_ROLL_METRES
    if not is_wound and not _is_slitting(layout):
        return None
    layout.roll_length = lengths[0]
    if layout.columns.get("stock_length") == lengths[0]:
        del layout.columns["stock_length"]
    text = f"these look like rolls, so they are slit by {grid.title(widths[0])}, not cut by {grid.title(lengths[0])}"
    layout.say.doubt(text)
    return widths[0]


def _piece_of(layout: Layout, total: int) -> int | None:
    """The column that, times the quantity, makes this one."""
    grid = layout.grid
    named = [layout.columns["quantity"]] if "quantity" in layout.columns else []
    counts = [column for column in (*named, *layout.ranked("quantity")) if grid.is_whole(column)]
    factors = [(count,) for count in counts] + [(count, more) for count in counts for more in layout.ranked("members")]
    for column in (
        c for c in layout.free() if c in grid.numeric and 2 * len(grid.numbers(c)) > len(grid.numbers(total))
    ):
        found = grid.headers[column]
        is_length = found.ranks.get("length", known.WIDTH_RANK) != known.WIDTH_RANK or "total_length" in found.ranks
        is_length = is_length or (grid.has_units(column) and not found.aspect)
        is_length = is_length or says(f"(?:base|unit) (?:{QUANTITY})", found.words)
        is_unknown = (not found.is_known or says(f"{known.EACH}|{known.CUT}", found.words)) and len(found.words) > 1
        if (is_length or is_unknown) and any(grid.is_product(total, column, *f, least=2 - is_length) for f in factors):
            return column
    return None


def _agreed_column(layout: Layout, columns: list[int]) -> int:
    """The one column among these, or the first if they agree."""
    grid = layout.grid
    first, *others = columns
    if any(grid.titles[column] == grid.titles[first] and grid.values(column) for column in others):
        raise InputError(
            f"several columns are headed {grid.title(first)}: if these are lists side by side,"
            " put one under the other, and otherwise rename the columns"
        )
    if others := [column for column in others if not grid.are_equal(first, column)]:
        hints = [layout.hint("length", column, f"for {grid.title(column)}") for column in (first, *others)]
        raise UnsettledError(f"columns {grid.title(first)} and {grid.title(others[0])} could both be the length", hints)
    return first


def _from_total(layout: Layout, total: int) -> int:
    """A table whose only length is called a total."""
    grid = layout.grid
    counts = {column: rank for column, rank in layout.ranked("quantity").items() if column != total}
    quantity = layout.columns.get("quantity", next(iter(best_ranked(counts)), None))
    pairs = [] if quantity is None else list(zip(grid.amounts(total), grid.amounts(quantity), strict=True))
    several = [(whole.value, count.value) for whole, count in pairs if whole and count and count.value > 1]
    if pairs and not several:
        return total
    legs = [column for column in layout.free() if says("[a-h]", grid.headers[column].words)]
    sums = [sum(each.value for each in row if each) for row in zip(*map(grid.amounts, legs), strict=True)]
    if legs and all(
        one and abs(one.value - added) < 0.2 * added for one, added in zip(grid.amounts(total), sums, strict=True)
    ):
        return total
    hints = [layout.hint("total_length", total, "to divide it by the quantity")] * bool(several)
    # Lengths that every quantity divides are totals, as their header says.
    if len(several) < 2 or any(whole % count for whole, count in several):
        hints.append(layout.hint("length", total, "only if it is one piece's length after all"))
    raise UnsettledError(f"{grid.title(total)} is a total, and no column gives the length of one piece", hints)


def _no_length(layout: Layout) -> InputError:
    grid = layout.grid
    numeric = [column for column in layout.free() if column in grid.numeric and grid.numbers(column)]
    open_columns = [c for c in numeric if not grid.headers[c].is_known or grid.headers[c].aspect in ("height", "size")]
    columns = [c for c in open_columns if not (grid.counts_rows(c) and len(grid.rows) > 1)]
    wholes = [column for column in numeric if grid.is_whole(column)]
    columns = [c for c in columns if not any(grid.is_product(c, a, b, least=2) for a in columns for b in wholes)]
    sizes = {column: median(grid.numbers(column)) for column in columns}
    least = min(max(sizes.values(), default=0) / _TIMES_SMALLER, _LEAST_WHOLE_LENGTH)
    columns = [column for column in columns if sizes[column] >= least or column not in wholes]
    return UnsettledError(
        f"no column is headed as the length: {headers_text(grid.titles)}",
        [layout.hint("length", column, f"if it is {grid.title(column)}") for column in columns],
        "Put 'Length' above the length of one piece",
    )


def _tell_of_rivals(layout: Layout) -> None:
    grid, chosen = layout.grid, layout.columns["length"]
    for column in _headed_as_length(layout, known.SURE_LENGTH):
        if (
            column not in (*layout.spent, layout.roll_length)
            and grid.values(column)
            and not grid.are_equal(column, chosen)
        ):
            text = f"the length to cut is {grid.title(chosen)}, not {grid.title(column)}"
            layout.say(text, layout.hint("length", column, "changes that"))
