"""The columns of one table, and the arithmetic between them."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import isclose, prod
from typing import NamedTuple

from mocut.io.lists.headers import Cells, header
from mocut.io.lists.sheet import Stored
from mocut.io.measures import MILLIMETRES, is_count, is_length, numbers_in, read_count, read_length
from mocut.io.spelling import marks_shown
from mocut.model.errors import InputError, quoted

SAMPLE_ROWS = 200

_MOST_NUMERIC_COLUMNS = 40
_MOST_ROWS = 0.8
# A total may be in another unit than the piece.
_SCALES = (1, 1000, 100, 10, 12, 0.001, 0.01, 0.1, 1 / 12)
_MOST_ROUNDING = 0.03
_THREE_DECIMALS = re.compile(r"[0-9]+\.[0-9]{3} ?(?:in|ft|\")|[0-9]{3}\.[0-9]{3} ?mm")  # too long to be thousands


class Amount(NamedTuple):
    """A number as written, the most by which it may have been rounded, and its unit of length."""

    value: float
    rounding: float
    unit: str | None


def rough_amount(text: str, mark: str | None) -> Amount | None:
    """The number in a cell, roughly. Without a known `mark`, 1,200 is in thousands."""
    if text.isascii() and text.isdigit() and len(text) < 20:
        return Amount(float(text), 0.5, None)
    has_point = isinstance(text, Stored) or (not mark and _THREE_DECIMALS.fullmatch(text))
    return _amount(text, "." if has_point else mark or ("," if "." in text else "."))


@lru_cache(maxsize=4096)
def _amount(text: str, mark: str) -> Amount | None:
    try:
        value, unit, _ = read_length(text, mark=mark) if is_length(text) else (read_count(text, mark=mark), None, None)
    except InputError:
        return None
    decimals = re.search("[.,]([0-9]+)", text) if value.denominator > 1 else None
    return Amount(float(value), 0.5 / 10 ** len(decimals[1][:9]) if decimals else 0.5, unit)


def cell(cells: Cells, column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def is_number(text: str) -> bool:
    return text.isdigit() or (bool(text) and (is_length(text) or is_count(text)))


class Grid:
    """The titles of a table and its first rows of data. `mark` is the decimal mark, if it is known."""

    def __init__(self, titles: Cells, rows: Sequence[Cells], mark: str | None) -> None:
        self.titles, self.rows = titles, rows
        self.headers = [header(title) for title in titles]
        self.columns = range(len(titles))
        self._named_mark = mark
        self._amounts: dict[int, list[Amount | None]] = {}

    @cached_property
    def mark(self) -> str | None:
        texts = {text for row in self.rows for text in row if re.search("[0-9][.,][0-9]", text[:30])}
        shown = marks_shown(number for text in texts if not isinstance(text, Stored) for number in numbers_in(text))
        return self._named_mark or (next(iter(shown)) if len(shown) == 1 else None)

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that mostly hold numbers."""
        found = [c for c in self.columns if 2 * sum(map(is_number, values := self.values(c))) > len(values)]
        return found[:_MOST_NUMERIC_COLUMNS]

    def title(self, column: int) -> str:
        """How a message names a column."""
        return quoted(self.titles[column]) if self.titles[column] else str(column + 1)

    def values(self, column: int) -> list[str]:
        """The cells of a column that are not empty."""
        return [row[column] for row in self.rows if column < len(row) and row[column]]

    def amounts(self, column: int) -> list[Amount | None]:
        if column not in self._amounts:
            self._amounts[column] = [rough_amount(cell(row, column), self.mark) for row in self.rows]
        return self._amounts[column]

    def numbers(self, column: int) -> list[float]:
        return [each.value for each in self.amounts(column) if each]

    def is_whole(self, column: int) -> bool:
        """Whether a column could hold quantities."""
        found = [each for each in self.amounts(column) if each]
        whole = sum(each.value.is_integer() and not each.unit for each in found)
        has_fractions = any("/" in value for value in self.values(column))
        return column in self.numeric and not has_fractions and whole >= _MOST_ROWS * len(found) > 0

    def has_units(self, column: int) -> bool:
        """Whether most numbers of a column are written with a unit of length."""
        return 2 * sum(bool(each and each.unit) for each in self.amounts(column)) >= len(self.numbers(column)) > 0

    def counts_rows(self, column: int) -> bool:
        """Whether a column goes 1, 2, 3."""
        numbers = self.numbers(column)
        return bool(numbers) and numbers[0] <= 1 and numbers == [numbers[0] + n for n in range(len(numbers))]

    def are_equal(self, one: int, other: int) -> bool:
        return self.numbers(one) == self.numbers(other)

    def is_multiple(self, total: int, size: int) -> bool:
        """Whether the lengths in `total`, which carry a unit, are whole multiples of those in `size`."""
        pairs = zip(self.amounts(total), self.amounts(size), strict=True)
        both = [(whole, one) for whole, one in pairs if whole and one and one.value]
        ratios = [whole.value / one.value for whole, one in both]
        are_whole = all(ratio >= 1 and isclose(ratio, round(ratio)) for ratio in ratios)
        are_alike = all(whole.unit and one.unit in (whole.unit, None) for whole, one in both)
        return len(ratios) > 1 and max(ratios) > 1 and are_whole and are_alike

    def misfits(self, total: int, size: int, *counts: int, scaled: bool = True, least: int = 1) -> list[Cells] | None:
        """The rows in which `total` is not `size` times the `counts`, or None if that is no rule of this table.

        It takes `least` rows in which no count is 1 to show a rule. With `scaled`, the total is a rounded length.
        """
        if len({total, size, *counts}) < 2 + len(counts):
            return None
        columns = [self.amounts(column) for column in (total, size, *counts)]
        found = [(row, [a for a in each if a]) for row, *each in zip(self.rows, *columns, strict=True) if all(each)]
        for scale in _SCALES if scaled else (0,):
            wrong, telling = [], [0] * len(counts)
            for row, (whole, one, *times) in found:
                if _is_product(whole, one, prod(each.value for each in times), scale):
                    telling = [n + (each.value > 1 and one.value > 0) for n, each in zip(telling, times, strict=True)]
                else:
                    wrong.append(row)
                    if len(wrong) > (1 - _MOST_ROWS) * len(found) + 1e-9:
                        break
            else:
                if min(telling) >= least:
                    return wrong
        return None

    def is_product(self, total: int, size: int, *counts: int, scaled: bool = True, least: int = 1) -> bool:
        return self.misfits(total, size, *counts, scaled=scaled, least=least) is not None


def _is_product(total: Amount, one: Amount, times: float, scale: float) -> bool:
    """With a scale of 0, the numbers are counts and must agree exactly."""
    if not scale:
        return total.value == one.value * times
    if total.unit and one.unit:
        scale = float(MILLIMETRES[total.unit] / MILLIMETRES[one.unit])
    slack = min(scale * total.rounding + times * one.rounding, _MOST_ROUNDING * times * one.value)
    return abs(scale * total.value - times * one.value) <= slack
