"""Telling how a table is read, and what is left out of it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from mocut.io import vocabulary
from mocut.io.lists.columns import MATERIAL_ROLES, Cells, Layout, Named, header, values_in
from mocut.io.measures import is_count, is_length
from mocut.io.telling import Say
from mocut.io.vocabulary import says
from mocut.model.errors import InputError, quoted

_COLUMNS_NAMED = 20


def review(layout: Layout, kind: str, sample: Sequence[Cells], named: Named, say: Say) -> None:
    """Say which columns are used, and refuse a layout that leaves a likely quantity unread."""
    used = [f"{role.replace('_', ' ')} from column {layout.title(column)}" for role, column in layout.columns.items()]
    say(f"{kind}: {', '.join(used)}")
    unused = {column: values for column in layout.unused() if (values := values_in(sample, column))}
    if unused:
        say(f"columns not used: {', '.join(layout.title(column) for column in list(unused)[:_COLUMNS_NAMED])}")
    for column in unused:
        title = layout.titles[column]
        rank = header(title).ranks.get("length")
        if rank is not None and rank <= vocabulary.SURE_LENGTHS and "length" not in named:
            chosen = layout.title(layout.columns["length"])
            say(f"the length to cut is {chosen}, not {quoted(title)}: --column length={column + 1} changes that")
        elif says(vocabulary.CROSS_SECTION, title) and _differs_within_a_material(layout, column, sample):
            say(f"rows differ in {quoted(title)} but share bars: --column material={column + 1} keeps them apart")
    if "quantity" in layout.columns:
        return
    suspects = [column for column, values in unused.items() if _may_be_counts(layout.titles[column], values)]
    if suspects and not named.keys() & {"quantity", "stock_quantity"}:
        option, meaning = (
            ("stock_quantity", "stock is unlimited") if kind == "stock" else ("quantity", "each row is one piece")
        )
        raise InputError(
            f"no column is headed as the quantity, but column {layout.title(suspects[0])} may hold it:"
            f" give --column {option}={suspects[0] + 1}, or --column {option}=none if {meaning}"
        )
    say(f"there is no quantity column, so {'the stock is unlimited' if kind == 'stock' else 'each row is one piece'}")


def _differs_within_a_material(layout: Layout, column: int, sample: Sequence[Cells]) -> bool:
    material = [layout.columns[role] for role in MATERIAL_ROLES if role in layout.columns]
    pairs = {
        (tuple(row[each] for each in material if each < len(row)), row[column])
        for row in sample
        if values_in([row], column)
    }
    return len(pairs) > len({key for key, _ in pairs})


def _may_be_counts(title: str, values: list[str]) -> bool:
    if says(vocabulary.NOT_COUNTS, title) or header(title).ranks.keys() & {"label", "cost"}:
        return False
    counts = [
        value
        for value in values
        if re.fullmatch("[0-9]{1,9}([.,]0+)?", value) or (is_count(value) and not is_length(value))
    ]
    if 2 * len(counts) <= len(values):
        return False
    numbers = [int(re.sub("[^0-9]", "", value)) for value in counts]
    row_numbers = numbers[0] <= 1 and all(later == earlier + 1 for earlier, later in pairwise(numbers))
    return not (row_numbers and says(vocabulary.ROW_NUMBER, title))
