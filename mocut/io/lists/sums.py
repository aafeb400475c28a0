"""Rows that add up the rows above them."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import isclose
from typing import NamedTuple

from mocut.io.lists import stock_words
from mocut.io.lists.grid import rough_amount
from mocut.io.vocabulary import TOTAL, holds, mentions

_GROUP_FOOTER = re.compile(r"(.+): ([0-9]{1,9})")
_ROUNDING = 5e-4  # programs add up the lengths before they round them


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
        slack = _ROUNDING if self.pieces > 1 else 1e-9
        sums = (self.column, self.length)
        return any(isclose(length * scale, each, rel_tol=slack) for each in sums for scale in (1, 1000))

    def has_pieces(self, quantity: float) -> bool:
        return quantity in (self.pieces, self.cut_pieces)

    def agree(self, length: float | None, quantity: float | None, check: Callable[[list[bool]], bool]) -> bool:
        """Whether `all` or `any` of a row's numbers are these sums."""
        tests = [test(value) for test, value in ((self.has_length, length), (self.has_pieces, quantity)) if value]
        return bool(self.rows and tests and check(tests))


def totals_among(lines: Sequence[Line], mark: str | None, known: Collection[int] = ()) -> dict[int, bool]:
    """The indices of the totals, those `known` included, each with whether that is certain."""
    open_lines = [index for index in reversed(range(len(lines))) if index not in known]
    # Footers may look just like pieces. Then every group must have one.
    footers = leading_totals((lines[index] for index in open_lines), mark, needs_quantity=not known)
    pairs = [(lines[open_lines[index]].words, lines[open_lines[index + 1]].words) for index in footers]
    if pairs and all(own and set(own) <= set(above) for own, above in pairs):
        return {open_lines[index]: False for index in footers} | dict.fromkeys(known, True)
    if not known and all(line.words and line.quantity and not any(map(may_sum_up, line.words)) for line in lines):
        return {}
    # Footers that repeat their group's name are believed only if there are several, down to the last group.
    named = [line._replace(words=()) if _only_repeats(line, above) else line for above, line in pairwise(lines)]
    if named != list(lines[1:]) and open_lines:
        found = _added_up([lines[0], *named], mark, known)
        if len(found) > 1 and open_lines[0] in found:
            return found
    return _added_up(lines, mark, known)


def _added_up(lines: Sequence[Line], mark: str | None, known: Collection[int]) -> dict[int, bool]:
    """A bare row that only repeats the one above is a total where every group has one, and otherwise a piece."""
    found, sizes = _totals(lines, mark, known, least_rows=1)
    return found if max(sizes, default=2) > 1 else _totals(lines, mark, known, least_rows=2)[0]


def _totals(
    lines: Sequence[Line], mark: str | None, known: Collection[int], least_rows: int
) -> tuple[dict[int, bool], list[int]]:
    """The totals, and how many rows each of those without words adds up."""
    has_words = 2 * sum(bool(line.words) for line in lines) >= len(lines)
    found: dict[int, bool] = {}
    sizes = []
    group, whole = _Sums(), _Sums()
    for index, line in enumerate(lines):
        length, quantity = (each.value if (each := rough_amount(text or "", mark)) else None for text in line[1:])
        called = [word for word in line.words if calls_total(word)]
        is_bare = not line.words and (has_words or index == len(lines) - 1 or not line.length)
        agreeing = [sums for sums in (group, whole) if (called or is_bare) and sums.agree(length, quantity, all)]
        is_footer = index > 0 and _is_group_footer(line, lines[index - 1], group, length)
        if index in known or is_footer or (called and agreeing):
            found[index] = True
        elif called and not any(holds(stock_words.MEMBERS, word) for word in called):
            if any(sums.rows > 1 and sums.agree(length, quantity, any) for sums in (group, whole)):
                found[index] = False
        elif is_bare and agreeing and _may_be_bare_total(length, quantity, agreeing[0], has_words, least_rows):
            found[index] = length is None or (quantity is None and line.quantity is not None)
            sizes.append(agreeing[0].rows)
        if index in found:
            group = _Sums()
        else:
            for sums in (group, whole):
                sums.add(length, 1 if line.quantity is None else quantity or 0)
    return found, sizes


def leading_totals(lines: Iterable[Line], mark: str | None, needs_quantity: bool = True) -> list[int]:
    """The indices of the rows that add up the rows below them, as in a pivot table, if all groups have one."""
    found: list[int] = []
    below, length, quantity = _Sums(), 0.0, 0.0
    index = 0

    def is_complete() -> bool:
        return bool(below.rows) and (line.quantity is None or below.has_pieces(quantity)) and below.has_length(length)

    for index, line in enumerate(lines):
        own_length, own_quantity = (each.value if (each := rough_amount(text or "", mark)) else 0 for text in line[1:])
        if line.quantity is None and needs_quantity:
            return []
        if not found or is_complete():
            found.append(index)
            below, length, quantity = _Sums(), own_length, own_quantity
        elif below.column >= length if line.quantity is None else below.pieces >= quantity:
            return []
        else:
            below.add(own_length, 1 if line.quantity is None else own_quantity)
    return found if 1 < len(found) < (index + 1) / 2 and is_complete() else []


@lru_cache(maxsize=4096)
def calls_total(text: str) -> bool:
    return mentions(TOTAL, text)


def may_sum_up(text: str) -> bool:
    return calls_total(text) or (":" in text and _GROUP_FOOTER.fullmatch(text) is not None)


def _only_repeats(line: Line, above: Line) -> bool:
    """Whether a row has less in it than the one above, and no words of its own."""
    has_less = len(line.words) < len(above.words) or (line.quantity == "" and bool(above.quantity))
    return not line.quantity and has_less and set(line.words) <= set(above.words)


def _is_group_footer(line: Line, above: Line, group: _Sums, length: float | None) -> bool:
    """Whether a row is like "2x10: 5" under the five pieces of "2x10"."""
    footers = [match for word in line.words if ":" in word and (match := _GROUP_FOOTER.fullmatch(word))]
    is_sum = not line.quantity and length is not None and group.has_length(length)
    return any(
        match[1] in above.words or ((line.quantity == match[2] or is_sum) and group.has_pieces(int(match[2])))
        for match in footers
    )


def _may_be_bare_total(
    length: float | None, quantity: float | None, above: _Sums, has_words: bool, least_rows: int
) -> bool:
    if length is None:
        return True
    if above.rows == 1:
        return has_words and (least_rows == 1 or not isclose(length, above.column))
    # Where no row has words, a length that is the sum of those above is too little to go by.
    return has_words or quantity is not None
