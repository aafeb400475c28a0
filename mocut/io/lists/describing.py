"""Finding the columns that describe the stock, by their headers and by their values."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from mocut.io.lists import header_words as known
from mocut.io.lists import stock_words
from mocut.io.lists.descriptions import are_product_sizes, description, stock_in_texts, without_length
from mocut.io.lists.grid import amount, cell, is_number
from mocut.io.lists.headers import Cells
from mocut.io.lists.layout import Layout
from mocut.io.materials import ANY_ASPECT, NAMING, Material, Trait, is_size
from mocut.io.roles import column_named
from mocut.io.telling import Hint
from mocut.io.vocabulary import NO, PART, YES, folded, holds, says
from mocut.model.errors import quoted

_ORDER = ("profile", "type", "description", "material", "grade", "size", "diameter", "width", "height", "thickness")
_DITTO_MARKS = ('"', "''", "〃", "„", "”", "»", '-"-', "-//-", "々", "↑", "↓")
_MOST_TEXTS_JUDGED = 2_000
_SAME_WEIGHT = 1.05
_ANGLES = {0, 15, 22.5, 30, 45, 60, 67.5, 90, 135, 180}


class Source(NamedTuple):
    """A column, and what it says of the stock of each row."""

    column: int
    aspect: str
    texts: list[str]


class Describer:
    """The material of each of a table's rows of data."""

    def __init__(self, layout: Layout, rows: Sequence[Cells]) -> None:
        self.layout, self.grid, self.rows = layout, layout.grid, rows
        self.sources: list[Source] = []
        named = [
            column for name in layout.named.material if (column := column_named(self.grid.titles, name)) is not None
        ]
        if layout.named.finds_materials:
            self._by_headers([column for column in layout.free() if column not in layout.spent], named)
        for column in dict.fromkeys(named):
            if column not in self.columns:
                self._add(column, self.grid.headers[column].aspect or "material", self._cells(column))
        if layout.named.finds_materials:
            self._by_values()
        self.sources.sort(key=lambda source: (*_ORDER, source.aspect).index(source.aspect))

    @property
    def columns(self) -> dict[int, str]:
        """The aspect of each column that describes stock."""
        return {source.column: source.aspect for source in self.sources}

    @property
    def has_sizes(self) -> bool:
        """Whether the columns found so far give the section."""
        return any(is_size(Trait(each.aspect, text)) for each in self.sources for text in set(each.texts) if text)

    def materials(self) -> list[Material]:
        aspects = [source.aspect for source in self.sources]
        material = cache(lambda texts: tuple(Trait(*pair) for pair in zip(aspects, texts, strict=True) if pair[1]))
        return [material(texts) for texts in zip(*(each.texts for each in self.sources), strict=True)] or [()] * len(
            self.rows
        )

    @cached_property
    def _lengths(self) -> list[float | None]:
        column = self.layout.columns["length"]
        return [found.value if (found := amount(cell(row, column), self.grid.mark)) else None for row in self.rows]

    def _cells(self, column: int) -> list[str]:
        """A column's texts, with ditto marks spelt out."""
        texts, tidy = [], cache(lambda text: "" if says(stock_words.NO_VALUE, text[:20]) else " ".join(text.split()))
        for row in self.rows:
            text = cell(row, column)
            is_ditto = len(text) < 15 and (text in _DITTO_MARKS or says(stock_words.DITTO, text))
            texts.append(texts[-1] if is_ditto and texts else tidy(text))
        return texts

    def _without_lengths(self, texts: list[str]) -> list[str]:
        return list(map(cache(without_length), texts, self._lengths))

    def _add(self, column: int, aspect: str, texts: list[str]) -> None:
        if not any(texts):
            return
        if aspect in ("profile", "material", "diameter", "size", "description", "weight per area") and _is_grouped(
            texts
        ):
            self.layout.say.doubt(f"empty cells in {self.grid.title(column)} were taken to repeat the one above")
            for row in range(1, len(texts)):
                texts[row] = texts[row] or texts[row - 1]
        if aspect in NAMING and aspect in self.columns.values():
            aspect = ANY_ASPECT
        title = self.grid.titles[column]
        form = {"diameter": "Ø{}", "weight per area": "{} gsm", "weight per length": "{} kg/m"}.get(aspect, "{}")
        if aspect not in (*_ORDER, "weight per area") and not says(r"material [0-9]+|", title):
            form = re.sub(r"[{}]| ?[(\[].*", "", " ".join(title.split())) + " {}"
        shown = cache(lambda text: form.format(text) if is_number(text) else text)
        self.sources.append(Source(column, aspect, list(map(shown, texts))))

    def _by_headers(self, free: list[int], named: list[int]) -> None:
        grid = self.grid
        aspects = {column: aspect for column in free if (aspect := self._aspect(column))}
        raw = {aspect for column, aspect in aspects.items() if holds(known.RAW, grid.titles[column])}
        for column in sorted(aspects, key=lambda column: _naming_rank(aspects[column], grid.titles[column])):
            aspect, texts = aspects[column], self._cells(column)
            # The saw cuts the raw size, whatever the finished one.
            is_finished = aspect in raw and aspect not in NAMING and not holds(known.RAW, grid.titles[column])
            if column not in named and (is_finished or self._is_of_product(column, aspects, texts)):
                self.layout.spent.add(column)
            elif aspect != "weight per length":
                self._add(column, aspect, self._without_lengths(texts) if aspect in ("size", "profile") else texts)
        if (column := self.layout.roll_length) is not None and column in free:
            self._add(column, "roll length", self._cells(column))

    def _aspect(self, column: int) -> str | None:
        grid = self.grid
        found = grid.headers[column]
        if says("material [0-9]+", found.words):
            return ANY_ASPECT
        if found.aspect or not grid.values(column):
            return found.aspect
        if says("tube|pipe|cable|wire|paper|board", found.words) and not grid.is_whole(column):
            return ANY_ASPECT if len(set(grid.values(column))) < len(grid.values(column)) else None
        if column not in grid.numeric:
            return None
        letters = [each.words for each in grid.headers]
        # A, B, C and so on are the legs of a bent bar. A diameter d stands apart from them.
        is_leg = {"a", "b"} <= set(letters) and ("c" in letters or column < letters.index("a"))
        is_leg = (
            is_leg
            and letters.index("a") <= column
            and all(len(each) <= 3 for each in letters[letters.index("a") : column])
        )
        if says("wall|wt", found.words) and max(grid.numbers(column), default=0) < 50:
            return "thickness" if self._has_size_header() else None
        return None if is_leg else known.LETTER_ASPECTS.get(found.words)

    def _has_size_header(self) -> bool:
        return any(each.aspect in ("size", "diameter", "profile") for each in self.grid.headers)

    def _is_of_product(self, column: int, aspects: dict[int, str], texts: list[str]) -> bool:
        """Whether a width, height or size is that of the window or frame which the pieces go round."""
        grid, length = self.grid, self.layout.columns["length"]
        if aspects[column] == "size":
            return grid.are_equal(column, length) if column in grid.numeric else are_product_sizes(texts, self._lengths)
        sides = [each for each, aspect in aspects.items() if aspect in ("width", "height")]
        if column not in sides or grid.headers[length].aspect in ("width", "height"):
            return column in sides
        rows = list(zip(grid.amounts(length), *map(grid.amounts, sides), strict=True))
        near = sum(
            any(one and side and 0.75 < one.value / (side.value or -1) < 1.35 for side in rest) for one, *rest in rows
        )
        return len(sides) > 1 and near > 0.6 * len(rows)

    def _by_values(self) -> None:
        layout, grid = self.layout, self.grid
        label = layout.columns.get("label")
        taken = {*self.columns, *layout.spent, *layout.ignored}
        open_columns = [c for c in (*layout.free(), label) if c is not None and c not in taken and grid.values(c)]
        self._by_filled_column(open_columns)
        unjudged = [column for column in open_columns if column in grid.numeric or not self._by_words(column)]
        for column in unjudged:
            if column not in layout.spent and not grid.headers[column].measure:
                self._by_repeats(column)
        for column in unjudged:
            if grid.headers[column].aspect == "weight per length" and self._weights_differ(column):
                self._add(column, "weight per length", self._cells(column))

    def _by_filled_column(self, columns: list[int]) -> None:
        """A bar schedule may have a column for each diameter, and fill the one that applies."""
        sections = {c: found for c in columns if (found := stock_words.SECTION.search(self.grid.titles[c]))}
        filled = [[found[0] for column, found in sections.items() if cell(row, column)] for row in self.rows]
        if len(sections) > 1 and not self.has_sizes and all(len(each) == 1 for each in filled):
            self._add(min(sections), "diameter", [each[0] for each in filled])
        self.layout.spent |= set(sections)

    def _by_words(self, column: int) -> bool:
        """Take a column whose cells name stock, as "SHS 40x40x3" does."""
        found, texts = self.grid.headers[column], self._cells(column)
        is_name = found.ranks.get("label", known.SERIAL_LABEL) < 2 or says(f"{PART}|", found.words)
        only_pure = not is_name and found.group in ("note", "neutral")
        if (is_name or only_pure) and (sizes := [each.texts for each in self.sources if each.aspect == "profile"]):
            # Beside a profile such as IPE 200, a name is only a name.
            texts = [text * (not re.search("[0-9]", size)) for text, size in zip(texts, sizes[0], strict=True)]
        if not any(texts) or found.measure or len(set(texts[: 2 * _MOST_TEXTS_JUDGED])) > _MOST_TEXTS_JUDGED:
            return False
        texts = self._without_lengths(texts)
        if are_product_sizes(texts, self._lengths):
            self.layout.spent.add(column)
            return False
        stock, doubtful = stock_in_texts(texts, only_pure, may_be_marks=is_name and found.ranks.get("label") != 1)
        if doubtful:
            self._doubt_joined(column, f"{quoted(doubtful)} in {self.grid.title(column)} may name other stock")
        if stock:
            self._add(
                column, "type" if found.group == "type" else "description", [stock.get(text, "") for text in texts]
            )
        return bool(stock)

    def _by_repeats(self, column: int) -> None:
        """Take a column of few values that are each shared by several lengths, as an article number is."""
        found, grid, texts = self.grid.headers[column], self.grid, self._cells(column)
        is_description = found.ranks.get("label") == 1
        if found.group not in ("article", "type") and not is_description and (found.is_known or len(found.words) == 1):
            return
        lengths: dict[str, set[float | None]] = {}
        for text, length in zip(texts, self._lengths, strict=True):
            lengths.setdefault(folded(text), set()).add(length)
        values = [value for value in lengths if value]
        if not values or len(values) > _MOST_TEXTS_JUDGED or self._is_plainly_no_stock(column, values):
            return
        has_bare_sizes = any(
            stock_words.CHAIN.fullmatch(each.texts[0]) and each.texts[0][0].isdigit() for each in self.sources
        )
        if found.group == "type" and has_bare_sizes:
            self._add(column, "type", texts)
            return
        shared = sum(len(lengths[value]) > 1 for value in values)
        materials = self.materials()
        if not shared or len(set(zip(materials, map(folded, texts), strict=True))) == len(set(materials)):
            return
        is_code = all(re.search("[0-9]{3}", value) for value in values)
        is_likely = found.group == "article" or (is_code if is_description else 2 * shared >= len(values))
        if not found.is_known:
            is_likely = not self.sources and shared >= 2 and 2 * shared >= len(values)
        if is_likely and not self.has_sizes:
            self._add(column, "type", texts)
            hint = Hint({"columns": {"ignore": column + 1}}, "lets them share bars")
            self.layout.say.doubt(f"rows that differ in {grid.title(column)} were taken to be of different stock", hint)
        elif found.group == "article" or (not self.has_sizes and 2 * shared >= len(values)):
            self._doubt_joined(column, f"rows differ in {grid.title(column)} but share bars")

    def _is_plainly_no_stock(self, column: int, values: list[str]) -> bool:
        if column in self.grid.numeric and self.grid.headers[column].group != "article":
            numbers = set(self.grid.numbers(column))
            return numbers <= _ANGLES or (min(numbers, default=0) <= 1 and self.grid.is_whole(column))
        dates = all(re.fullmatch("[0-9]+ [0-9]+ [0-9]+(?: .*)?", value) for value in values)
        parts = sum(description(value).has("part") and not description(value).has("shape") for value in values)
        return dates or all(says(f"{YES}|{NO}|[lr]h?", value) for value in values) or 2 * parts > len(values)

    def _weights_differ(self, column: int) -> bool:
        """Whether rows that are alike so far differ in their weight per length by more than rounding."""
        weights: dict[Material, set[float]] = {}
        for material, row in zip(self.materials(), self.rows, strict=True):
            if (found := amount(cell(row, column), self.grid.mark or ".")) and found.value:
                weights.setdefault(material, set()).add(found.value)
        return any(max(each) > _SAME_WEIGHT * min(each) for each in weights.values())

    def _doubt_joined(self, column: int, text: str) -> None:
        self.layout.say.doubt(text, Hint({"columns": {"material": column + 1}}, "keeps its values apart"))


def _is_grouped(texts: list[str]) -> bool:
    """Whether a value is printed only on the first row of its group."""
    filled = [text for text in texts if text]
    repeats = any(text and text == texts[row + 1] for row, text in enumerate(texts[:-1]))
    return bool(texts[0]) and len(filled) < len(texts) and not repeats


def _naming_rank(aspect: str, title: str) -> int:
    """Of several columns of materials, the one with the lowest rank names the job."""
    patterns = known.NAMING_HEADERS.get(aspect, [])
    return next((rank for rank, pattern in enumerate(patterns) if says(pattern, title)), len(patterns))
