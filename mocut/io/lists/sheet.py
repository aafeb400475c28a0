"""A grid of text, from a workbook or from a delimited file."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

Row = tuple[int, list[str]]  # the row's number, and its cells without surrounding spaces
Merged = dict[int, set[int]]  # by row, the columns whose cells are merged with those above

HEAD_ROWS = 100

_FILLER = re.compile(r"[-=_:|+ \t,;]*")


class Stored(str):
    """A number that a workbook stores as one, so that its point is a decimal point in every language."""


class Sheet:
    """Rows with more in them than a drawn line, read once and as they are needed. `head` is the first of them."""

    def __init__(
        self, rows: Iterable[Row], name: str | None = None, separator: str | None = None, merged: Merged | None = None
    ) -> None:
        self.name = name
        self.separator = separator
        self.merged = {} if merged is None else merged
        self._rest = (row for row in rows if not _FILLER.fullmatch("".join(row[1])))
        self.head = list(islice(self._rest, HEAD_ROWS))

    def __iter__(self) -> Iterator[Row]:
        return chain(self.head, self._rest)
