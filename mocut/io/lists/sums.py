"""Rows that add up the rows above them."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import isclose
from typing import NamedTuple

from mocut.io.lists import stock_words
from mocut.io.lists.grid import amount
from mocut.io.vocabulary import TOTAL, holds, mentions

_GROUP_FOOTER = re.compile(r"(.+): [0-9]+")


class Line(NamedTuple):
    """A row's words, its length and its quantity, as written. The quantity is None where the list has none."""

    words: Sequence[str]
    length: str
    quantity: str | None


@dataclass
class _Sums:
    rows: int = 0
    pieces: float = 0
    cut_pieces: float = 0
    column: float = 0
    length: float = 0

    def add(self, length: float | None, quantity: float) -> None:
        self.rows += 1
        self.pieces += quantity
        if length:
            self.cut_pieces += quantity
            self.column += length
            self.length += length * quantity

    def has_length(self, length: float) -> bool:
        return any(isclose(length * scale, each) for each in (self.column, self.length) for scale in (1, 1000))

    def has_pieces(self, quantity: float) -> bool:
        return quantity in (self.pieces, self.cut_pieces)


def totals_among(lines: Sequence[Line], mark: str | None, known: Collection[int] = ()) -> dict[int, bool]:
    """The indices of the totals, those `known` included, each with whether that is certain."""
    has_words = 2 * sum(bool(line.words) for line in lines) >= len(lines)
    called = [any(map(calls_total, line.words)) for line in lines]
    found: dict[int, bool] = {}
    if not any(called) and not known and all(line.words and ":" not in "".join(line.words) for line in lines):
        return found
    group, whole = _Sums(), _Sums()
    for index, line in enumerate(lines):
        length, quantity = (each.value if (each := amount(text or "", mark)) else None for text in line[1:])
        is_footer = index > 0 and _is_group_footer(line, lines[index - 1])
        is_bare = not line.words and (has_words or index == len(lines) - 1 or not line.length)
        if index in known or is_footer or (called[index] and _agrees_in_part(line, length, quantity, group, whole)):
            found[index] = True
        elif is_bare and any(_agrees(length, quantity, sums, has_words, bool(found)) for sums in (group, whole)):
            found[index] = length is None or (quantity is None and line.quantity is not None)
        if index in found:
            group = _Sums()
        else:
            for sums in (group, whole):
                sums.add(length, 1 if line.quantity is None else quantity or 0)
    return found


def leading_totals(lines: Iterable[Line], mark: str | None) -> list[int]:
    """The indices of the rows that add up the rows below them, as in a pivot table, if all groups have one."""
    found: list[int] = []
    below, length, quantity = _Sums(), 0.0, 0.0
    index = 0
    for index, line in enumerate(lines):
        own_length, own_quantity = (each.value if (each := amount(text or "", mark)) else 0 for text in line[1:])
        if line.quantity is None:
            return []
        if not found or (below.rows and below.has_pieces(quantity) and below.has_length(length)):
            found.append(index)
            below, length, quantity = _Sums(), own_length, own_quantity
        elif below.pieces >= quantity:
            return []
        else:
            below.add(own_length, own_quantity)
    is_whole = below.rows and below.has_pieces(quantity) and below.has_length(length)
    return found if is_whole and 1 < len(found) < (index + 1) / 2 else []


@lru_cache(maxsize=4096)
def calls_total(text: str) -> bool:
    return mentions(TOTAL, text)


def _is_group_footer(line: Line, above: Line) -> bool:
    """Whether a row is like "2x10: 5" under the rows of "2x10"."""
    return any(
        (match := _GROUP_FOOTER.fullmatch(word)) and match[1] in above.words for word in line.words if ":" in word
    )


def _agrees_in_part(line: Line, length: float | None, quantity: float | None, *above: _Sums) -> bool:
    """Whether a row with the word "total" is one. "Total rail" is a piece unless both its numbers are sums."""
    check = all if any(holds(stock_words.MEMBERS, word) for word in line.words if calls_total(word)) else any
    return any(
        sums.rows
        and check(test(value) for test, value in ((sums.has_length, length), (sums.has_pieces, quantity)) if value)
        for sums in above
    )


def _agrees(length: float | None, quantity: float | None, above: _Sums, has_words: bool, follows_total: bool) -> bool:
    if not above.rows or (length, quantity) == (None, None):
        return False
    if (quantity is not None and not above.has_pieces(quantity)) or (
        length is not None and not above.has_length(length)
    ):
        return False
    if length is None:
        return True
    # A row that only repeats the one above may well be a piece, and without words so may a sum of lengths alone.
    if above.rows == 1:
        return has_words and (follows_total or not isclose(length, above.column))
    return has_words or quantity is not None
