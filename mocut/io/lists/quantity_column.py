"""Finding the column that holds the number of pieces, and any that multiplies it."""

import re
from collections.abc import Collection
from itertools import permutations

from mocut.io.lists import header_words as known
from mocut.io.lists import stock_words
from mocut.io.lists.grid import cell
from mocut.io.lists.layout import Layout, best_ranked
from mocut.io.lists.not_pieces import ADVICE, NOT_PIECES, check_unit_column, measure_of, refusal
from mocut.io.telling import UnsettledError
from mocut.io.vocabulary import PART, QUANTITY, holds, says
from mocut.model.errors import InputError, quoted

_LEAST_ORDER_NUMBER = 100
_ONE_DIAMETER = re.compile(r"[ø⌀φTYH] ?[0-9]{1,2}|[0-9]{1,2} ?mm(?: dia)?", re.I)  # heads the total lengths of its bars


def choose_quantity(layout: Layout, named: Collection[str]) -> None:
    """Set the roles "quantity" and "members" where the table has them. `named` are the roles that the user gave."""
    columns, grid = layout.columns, layout.grid
    if "quantity" not in columns and "quantity" not in named and (found := _found(layout)) is not None:
        columns["quantity"] = found
    if "quantity" not in columns:
        if "total_length" not in columns:
            meaning = "the stock is unlimited" if layout.kind == "stock" else "each row is one piece"
            layout.say(f"there is no quantity column, so {meaning}")
        return
    if measure := measure_of(layout, columns["quantity"]):
        raise InputError(f"{refusal(layout, columns['quantity'], measure)}. {ADVICE}")
    check_unit_column(layout)
    if layout.kind == "pieces" and "members" not in named and not grid.headers[columns["quantity"]].is_total:
        _choose_members(layout)
    counts = [columns[role] for role in ("quantity", "members") if role in columns]
    for total in _total_columns(layout):
        misfits = grid.misfits(total, columns["length"], *counts, least=0)
        if misfits is None and total in layout.ranked("total_length"):
            layout.say.doubt(f"{grid.title(total)} is not the length times the quantity that were read")
        for row in (misfits or [])[:3]:
            whole, one, count = (quoted(cell(row, column)) for column in (total, columns["length"], counts[0]))
            layout.say.doubt(f"{grid.title(total)} is {whole} in a row that was read as {count} of {one}")


def _found(layout: Layout) -> int | None:
    grid = layout.grid
    headed = layout.ranked("quantity")
    measured = {column: measure for column in headed if (measure := measure_of(layout, column))}
    ranks = {c: rank for c, rank in headed.items() if c not in measured and (grid.is_whole(c) or not rank)}
    ranks = {column: rank for column, rank in ranks.items() if grid.values(column)} or ranks
    ranks = {column: rank for column, rank in ranks.items() if not _is_something_else(layout, column, len(ranks))}
    members = [*layout.ranked("members"), *(c for column in ranks for c in _named_as_member(layout, column))]
    if (product := _product(layout, ranks, members)) is not None:
        return product
    ranks = {column: rank for column, rank in ranks.items() if column not in members} or ranks
    # The total length shows the quantity, whatever its header.
    has_total = any(grid.headers[column].is_total and rank != 1 for column, rank in ranks.items())
    for column in () if has_total else (*ranks, *_suspects(layout)):
        if any(
            grid.is_product(total, layout.columns["length"], column, least=int(column not in ranks))
            for total in _total_columns(layout)
        ):
            return column
    if ranks:
        return _best(layout, ranks, members)
    if members and grid.is_whole(members[0]) and not _suspects(layout):
        return members[0]
    return _without_quantity(layout, measured)


def _is_something_else(layout: Layout, column: int, rivals: int) -> bool:
    """Whether "Order" holds the numbers of orders, or "Total" a total length."""
    grid, numbers = layout.grid, layout.grid.numbers(column)
    if grid.headers[column].words == "order":
        return rivals > 1 or grid.counts_rows(column) or _LEAST_ORDER_NUMBER < min(numbers) > 0.8 * max(numbers)
    pairs = zip(grid.amounts(column), grid.amounts(layout.columns["length"]), strict=True)
    multiples = [not total.value % one.value for total, one in pairs if total and one and one.value]
    if says(known.TOTAL, grid.headers[column].words) and len(multiples) > 1 and all(multiples):
        layout.spent.add(column)
    return column in layout.spent


def _total_columns(layout: Layout) -> list[int]:
    """The columns that may hold a total length."""
    grid = layout.grid
    others = [c for c in layout.free() if says(known.TOTAL, grid.headers[c].words) or c in layout.spent]
    others += [column for column in layout.free() if _ONE_DIAMETER.fullmatch(grid.titles[column])]
    return [column for column in (*layout.ranked("total_length"), *others) if column in grid.numeric]


def _named_as_member(layout: Layout, column: int) -> list[int]:
    """Beside "Qty per skid", the column "Skid qty" or "Skids"."""
    member = re.search(r"\b(?:per|pro|je|par|por) (\w+)$", layout.grid.headers[column].words)
    others = [other for other in layout.free() if other != column and layout.grid.is_whole(other)]
    counted = (
        f"{member[1]}s|(?:no of )?{member[1]}s? ?(?:{QUANTITY})|(?:no of|{QUANTITY}) {member[1]}s?" if member else None
    )
    return [other for other in others if counted and re.fullmatch(counted, layout.grid.headers[other].words)]


def _product(layout: Layout, ranks: dict[int, int], members: list[int]) -> int | None:
    """The column that is the product of two others, as the bars in all are of the members and the bars in each."""
    grid = layout.grid
    factors = [column for column in dict.fromkeys((*ranks, *members, *_suspects(layout))) if grid.is_whole(column)]
    for total in sorted(ranks, key=lambda column: not grid.headers[column].is_total):
        for one, other in permutations(factors, 2):
            is_count_column = (one in ranks or one in members) and set(grid.numbers(one)) != {1}
            if is_count_column and grid.is_product(total, one, other, scaled=False):
                text = f"{grid.title(total)} is {grid.title(one)} times {grid.title(other)}"
                are_counts = {one, other} <= {*ranks, *members} or grid.headers[one].is_each
                if says(known.TOTAL, grid.titles[total]) and not are_counts:
                    hints = [layout.hint("quantity", each, f"for {grid.title(each)}") for each in (total, one)]
                    raise UnsettledError(f"{text}, and may or may not be a number of pieces", hints)
                layout.say(text)
                layout.spent |= {one, other}
                return total
    return None


def _best(layout: Layout, ranks: dict[int, int], members: list[int]) -> int:
    grid = layout.grid
    totals = [c for c in ranks if grid.headers[c].is_total and not says(known.TOTAL, grid.headers[c].words)]
    first, *others = best_ranked({c: rank for c, rank in ranks.items() if c not in totals} or ranks)
    if len(totals) == 1 and totals[0] != first:
        pairs = zip(grid.amounts(totals[0]), grid.amounts(first), strict=True)
        is_multiple = all(not total.value % one.value for total, one in pairs if total and one and one.value)
        if is_multiple or members or grid.headers[first].is_each:
            if not is_multiple:
                layout.say.doubt(f"{grid.title(totals[0])} was used, though it is no multiple of {grid.title(first)}")
            return totals[0]
        others = totals
    if others := [column for column in others if not grid.are_equal(first, column)]:
        hints = [layout.hint("quantity", column, f"for {grid.title(column)}") for column in (first, *others)]
        raise UnsettledError(
            f"columns {grid.title(first)} and {grid.title(others[0])} could both be the quantity", hints
        )
    for column in (c for c in ranks if holds("remaining|outstanding|open|left|balance|offen|rest", grid.titles[c])):
        if not grid.are_equal(first, column):
            text = f"the quantity to cut is {grid.title(first)}, not {grid.title(column)}"
            layout.say.doubt(text, layout.hint("quantity", column, "changes that"))
    things = f"{known.ROLLS}|{known.MEMBERS}|{stock_words.MEMBERS}|{stock_words.SHAPES}|{PART}"
    if (
        ranks[first] > 1
        and says("[a-z]+ count|(?:number|no) of [a-z]+", grid.titles[first])
        and not holds(things, grid.titles[first])
    ):
        layout.say.doubt(
            f"{grid.title(first)} was taken for the quantity", layout.hint("quantity", None, "if it is not")
        )
    return first


def _choose_members(layout: Layout) -> None:
    """Multiply pieces per member by the members."""
    grid, length, quantity = layout.grid, layout.columns["length"], layout.columns["quantity"]
    members = [c for c in layout.ranked("members") if c not in layout.spent and set(grid.numbers(c)) - {1}]
    members += _named_as_member(layout, quantity)
    others = [c for c in (*members, *layout.free()) if grid.is_whole(c) and not grid.headers[c].aspect]
    totals = _total_columns(layout)
    unknown = [c for c in layout.free() if c in grid.numeric and not grid.headers[c].is_known]
    # A column that is mostly 10 or 12 must not be taken for what only converts a unit.
    unexplained = [total for total in (*totals, *unknown) if not grid.is_product(total, length, quantity, least=0)]
    shown = [
        column
        for column in others
        for total in (totals if column in members else []) + unexplained
        if grid.is_product(total, length, quantity, column, least=1 + (total not in totals))
    ]
    is_each = grid.headers[quantity].is_each
    if shown or (members and is_each):
        layout.columns["members"] = column = (shown or members)[0]
        layout.say(f"the pieces are {grid.title(quantity)} times {grid.title(column)}")
    elif members and not any(grid.is_product(total, length, quantity) for total in totals):
        raise UnsettledError(
            f"{grid.title(quantity)} may count all pieces, or those of each of the members in {grid.title(members[0])}",
            [layout.hint("members", members[0], "to multiply them"), layout.hint("members", None, "not to")],
        )
    elif members:
        text = f"{grid.title(quantity)} was not multiplied by {grid.title(members[0])}, as the total length is not"
        layout.say.doubt(text, layout.hint("members", members[0], "does that"))
    elif is_each and holds(known.MEMBERS, grid.titles[quantity]) and not layout.ranked("members"):
        layout.say.doubt(f"{grid.title(quantity)} counts the pieces of one member, and no column counts the members")


def _without_quantity(layout: Layout, measured: dict[int, str]) -> int | None:
    grid, length = layout.grid, layout.columns["length"]
    suspects = _suspects(layout)
    hints = [layout.hint("quantity", column, f"if {grid.title(column)} counts the pieces") for column in suspects]
    is_width = grid.headers[length].ranks.get("length", 0) >= known.SIZE_RANK
    totals = [c for c in (*layout.ranked("total_length"), *layout.spent) if grid.numbers(c)]
    totals += [c for c, measure in measured.items() if measure == "length" and grid.is_multiple(c, length)]
    if totals and not is_width and layout.kind == "pieces":
        layout.columns["total_length"] = totals[0]
        layout.say(f"the quantity is {grid.title(totals[0])} divided by the length")
        return None
    for column in (column for column in layout.free() if column in grid.numeric and layout.kind == "pieces"):
        found = grid.headers[column]
        measure = "length" if column in totals or column == layout.roll_length else found.measure
        if grid.titles[column].lower() == "mass" and is_width:
            measured.setdefault(column, "weight")
        if measure in NOT_PIECES and not found.aspect and (is_width or found.is_total):
            measured.setdefault(column, measure)
    numbered = [column for column in suspects if _is_number_off(layout, column)]
    if len(suspects) == 1 and numbered and not (measured and (is_width or layout.ranked("quantity"))):
        layout.say.doubt(
            f"{grid.title(numbered[0])} was taken for the quantity", layout.hint("quantity", None, "if it is not")
        )
        return numbered[0]
    for column, measure in measured.items():
        raise UnsettledError(refusal(layout, column, measure), hints, ADVICE)
    if suspects:
        meaning = "stock is unlimited" if layout.kind == "stock" else "each row is one piece"
        raise UnsettledError(
            f"no column is headed as the quantity, but column {grid.title(suspects[0])} may hold it",
            [*hints[:3], layout.hint("quantity", None, f"if {meaning}")],
        )
    return None


def _is_number_off(layout: Layout, column: int) -> bool:
    """Whether "No." is a quantity. The numbers of rows come first, do not repeat, and go up or leave no gaps."""
    numbers = layout.grid.numbers(column)
    if not says("no|n|num|number", layout.grid.titles[column]):
        return False
    are_serials = numbers == sorted(numbers) or max(numbers) - min(numbers) < len(numbers)
    return len(set(numbers)) < len(numbers) or (column > 0 and not are_serials)


def _suspects(layout: Layout) -> list[int]:
    """The columns of whole numbers that nothing else explains."""
    grid = layout.grid

    def may_count(column: int) -> bool:
        found = grid.headers[column]
        if says(known.ROW_NUMBER, found.words):
            return not grid.counts_rows(column)
        # "No. to make" counts, where "Order no." numbers.
        if found.group == "numbered" and not found.ranks and says("(?:no|number) .*", found.words):
            return True
        return not found.is_known and not found.unit and not says(f"[a-z]|{known.EACH}", found.words)

    found = [column for column in layout.free() if grid.is_whole(column) and may_count(column)]
    return [column for column in found if not grid.counts_rows(column)] or found
