"""The columns that describe the stock, and the material that they give each row."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from mocut.io.lists import stock_words
from mocut.io.lists.descriptions import is_size, without_length
from mocut.io.lists.grid import cell, is_number, rough_amount
from mocut.io.lists.headers import Cells
from mocut.io.lists.layout import Layout
from mocut.io.materials import ANY_ASPECT, DIMENSIONS, NAMING, Material, Trait
from mocut.io.vocabulary import says

_ORDER = ("profile", "type", "description", "material", "grade", "size", "diameter", "width", "height", "thickness")
_FORMS = {"diameter": "Ø{}", "weight per area": "{} gsm"}
# No stock is without these, so an empty cell can only mean "as above".
_ESSENTIAL = ("profile", "description", "material", "size", "diameter", "width", "thickness", "weight per area")
_DITTO_MARKS = ('"', "''", "〃", "„", "”", "»", '-"-', "-//-", "々", "↑", "↓")


class DescribingColumn(NamedTuple):
    """A column, and what it says of the stock of each row."""

    column: int
    aspect: str
    texts: list[str]


class Describer:
    """Collects the columns that describe the stock of a table's rows of data."""

    def __init__(self, layout: Layout, rows: Sequence[Cells]) -> None:
        self.layout, self.grid, self.rows = layout, layout.grid, rows
        self.found: list[DescribingColumn] = []
        self._repeating: list[list[bool]] = []

    @property
    def columns(self) -> dict[int, str]:
        """The aspect of each column that describes stock."""
        return {each.column: each.aspect for each in self.found}

    @property
    def has_sizes(self) -> bool:
        """Whether the columns found so far give the section."""
        sized = [
            each for each in self.found if any(is_size(Trait(each.aspect, text)) for text in set(each.texts) if text)
        ]
        # One side of a section is not all of it.
        return len(sized) > 1 or any(each.aspect not in DIMENSIONS for each in sized)

    @cached_property
    def lengths(self) -> list[float | None]:
        column = self.layout.columns["length"]
        return [
            found.value if (found := rough_amount(cell(row, column), self.grid.mark)) else None for row in self.rows
        ]

    def materials(self) -> list[Material]:
        if not self.found:
            return [()] * len(self.rows)
        ordered = sorted(self.found, key=lambda each: (*_ORDER, each.aspect).index(each.aspect))
        aspects = [each.aspect for each in ordered]
        material = cache(lambda texts: tuple(Trait(*pair) for pair in zip(aspects, texts, strict=True) if pair[1]))
        return [material(texts) for texts in zip(*(each.texts for each in ordered), strict=True)]

    def texts(self, column: int) -> list[str]:
        """A column's cells, with ditto marks spelt out and dashes left out."""
        texts: list[str] = []
        for text in map(cache(_unless_ditto), (cell(row, column) for row in self.rows)):
            texts.append("".join(texts[-1:]) if text is None else text)
        return texts

    def without_lengths(self, texts: list[str]) -> list[str]:
        return list(map(cache(without_length), texts, self.lengths))

    def add(self, column: int, aspect: str, texts: list[str]) -> None:
        if not any(texts):
            return
        empty = [not cell(row, column) for row in self.rows]
        if empty in self._repeating or (aspect in _ESSENTIAL and self._is_grouped(texts, empty)):
            self.layout.say.doubt(f"empty cells in {self.grid.title(column)} were taken to repeat the one above")
            self._repeating.append(empty)
            for row in (row for row, is_empty in enumerate(empty) if is_empty):
                texts[row] = texts[row - 1]
        if aspect in NAMING and aspect in self.columns.values():
            aspect = ANY_ASPECT
        title, form = self.grid.titles[column], _FORMS.get(aspect, "{}")
        if aspect not in (*_ORDER, *_FORMS) and not says("material [0-9]+|", title):
            form = re.sub(r"[{}]| ?[(\[].*", "", " ".join(title.split())) + " {}"
        shown = cache(lambda text: form.format(text) if is_number(text) else text)
        self.found.append(DescribingColumn(column, aspect, list(map(shown, texts))))

    def _is_grouped(self, texts: list[str], empty: list[bool]) -> bool:
        """Whether a value is printed only on the first row of its group."""
        if empty[0] or any(text and text == below for text, below in pairwise(texts)):
            return False
        groups = sum(below and not is_empty for is_empty, below in pairwise(empty))
        # In a store, a row without a material serves them all.
        return groups > (self.layout.kind == "stock") and 2 * sum(empty) > empty.count(False)


def _unless_ditto(text: str) -> str | None:
    """None for a ditto mark."""
    if len(text) < 15 and not text[:1].isdigit():
        if text in _DITTO_MARKS or says(stock_words.DITTO, text):
            return None
        if says(stock_words.NO_VALUE, text):
            return ""
    return " ".join(text.split())
