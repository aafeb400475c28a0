"""Bills of materials in which a row for an assembly, with its quantity, stands above its parts."""

import re
from collections.abc import Sequence

from mocut.io.lists import header_words as known
from mocut.io.lists import stock_words
from mocut.io.lists.grid import cell, rough_amount
from mocut.io.lists.headers import Cells
from mocut.io.lists.layout import Layout
from mocut.io.vocabulary import holds, says

_ITEM_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)*")


def assembly_factors(layout: Layout, rows: Sequence[Cells], is_piece: Sequence[bool]) -> tuple[list[int], set[int]]:
    """How many times each row is wanted, and the indices of the rows that stand for assemblies."""
    factors = [1] * len(rows)
    parents: set[int] = set()
    quantity = layout.columns.get("quantity")
    if quantity is None or layout.kind == "stock" or "members" in layout.columns or all(is_piece):
        return factors, parents
    depths = next(filter(None, (_depths(layout, column, rows, is_piece) for column in layout.grid.columns[:6])), [])
    depths = depths or _depths_by_gaps(layout, rows, is_piece)
    above: list[tuple[int, int]] = []  # the depth of each open assembly, and how many there are of it in all
    for index, depth in enumerate(depths):
        above = [each for each in above if each[0] < depth]
        factors[index] = above[-1][1] if above else 1
        count = rough_amount(cell(rows[index], quantity), layout.grid.mark)
        if count and not is_piece[index] and depths[index + 1 : index + 2] > [depth]:
            parents.add(index)
            above.append((depth, factors[index] * int(count.value)))
    # Where the header says so, the parts are already counted over all assemblies.
    return ([1] * len(rows) if layout.grid.headers[quantity].is_total else factors), parents


def _depths_by_gaps(layout: Layout, rows: Sequence[Cells], is_piece: Sequence[bool]) -> list[int]:
    """Assemblies such as "Beam" may each head their parts, with neither a length nor the stock that all parts have."""
    heads = [index for index, piece in enumerate(is_piece) if not piece]
    if len(heads) < 2 or heads[0] or not all(any(is_piece[index + 1 : index + 2]) for index in heads):
        return []
    texts = [" ".join(rows[index]) for index in heads]
    are_members = all(
        holds(f"{stock_words.MEMBERS}|{known.MEMBERS}", text) and not holds(f"{stock_words.HARDWARE}|plates?", text)
        for text in texts
    )
    lack_stock = any(
        all(bool(cell(row, column)) == piece for row, piece in zip(rows, is_piece, strict=True))
        for column, found in enumerate(layout.grid.headers)
        if found.aspect in ("profile", "material", "grade")
    )
    return list(map(int, is_piece)) if are_members and lack_stock else []


def _depths(layout: Layout, column: int, rows: Sequence[Cells], is_piece: Sequence[bool]) -> list[int]:
    """How deep each row lies, if a column shows it: by 1.2 under 1, by a level, or by being filled for assemblies."""
    if column in (layout.columns["length"], layout.columns["quantity"]):
        return []
    title, texts = layout.grid.titles[column], [cell(row, column) for row in rows]
    listed = set(texts)
    if all(map(_ITEM_NUMBER.fullmatch, filter(None, texts))) and any("." in text for text in listed):
        nested = [text for text in listed if "." in text]
        return [text.count(".") for text in texts] if all(text.rpartition(".")[0] in listed for text in nested) else []
    if says("bom level|level|lvl|stufe|ebene", title) and all(re.fullmatch(r"\.*[0-9]", text) for text in listed):
        return [int(text[-1]) for text in texts]
    is_own_column = any(texts) and not any(text and piece for text, piece in zip(texts, is_piece, strict=True))
    return [int(not text) for text in texts] if is_own_column and holds(known.MEMBERS, title) else []
