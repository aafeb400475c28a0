"""Splitting a sheet into the tables that stand one under the other in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from mocut.io import vocabulary
from mocut.io.lists.clutter import odd_clutter
from mocut.io.lists.grid import cell, rough_amount
from mocut.io.lists.header_rows import HeaderRows, whole_header
from mocut.io.lists.headers import LENGTH_ROLES, Cells, header, header_strength, is_header
from mocut.io.lists.records import Records
from mocut.io.lists.sheet import Row
from mocut.io.measures import is_length
from mocut.io.roles import Named
from mocut.io.telling import Say
from mocut.io.vocabulary import mentions, says
from mocut.model.errors import InputError, quoted

_MOST_HEADERS = 1_000
_DASHED_FEET = re.compile("[0-9]{1,2}-(?:0?[0-9]|1[01])(?:-(?:0?[0-9]|1[0-5]))?")


@dataclass
class HeadedRows:
    """The rows under a header. `title` is "stock", "pieces" or "summary" where a title above it says so."""

    number: int
    titles: list[str]
    title: str | None
    rows: list[Row] = field(default_factory=list)

    def join_feet_and_inches(self) -> None:
        """Make one column of a length that is split over two."""
        for feet, (left, right) in enumerate(pairwise(map(header, self.titles))):
            if (left.unit, right.unit) != ("ft", "in") or "length" not in left.ranks or right.aspect:
                continue
            inches = [rough_amount(cell(cells, feet + 1), ".") for _, cells in self.rows]
            if any(inches) and all(each.value < 12 for each in inches if each):
                self.titles = [*self.titles[:feet], "Length (ft-in)", "", *self.titles[feet + 2 :]]
                for (_, cells), rest in zip(self.rows, inches, strict=True):
                    if is_length(cell(cells, feet)) or rest:
                        whole = cell(cells, feet).rstrip("'") or "0"
                        cells[feet : feet + 2] = [f"{whole}' {cell(cells, feet + 1) or 0}", ""]
                return

    def spell_out_dashed_feet(self, say: Say) -> None:
        """Rebar and truss programs write 12' 6" as 12-06, and add sixteenths as in 12-06-08."""
        for column, title in enumerate(self.titles):
            found = header(title)
            if "length" not in found.ranks or found.aspect or found.unit not in (None, "ft"):
                continue
            rows = [cells for _, cells in self.rows if cell(cells, column)[:1].isdigit()]
            if not all(_DASHED_FEET.fullmatch(cells[column]) for cells in rows):
                continue
            written = [cells[column] for cells in rows]
            # No date has a part that is 0.
            if not any(text.count("-") == 1 or "-00" in text for text in written) or len(written) < 2:
                continue
            for cells in rows:
                feet, inches, sixteenths, *_ = map(int, [*cells[column].split("-"), "0"])
                cells[column] = f"{feet}' {inches}" + f" {sixteenths}/16" * bool(sixteenths) + '"'
            say.doubt(f"{quoted(written[0])} and its like were read as feet and inches: {rows[0][column]}")


def title_kind(cells: Cells) -> str | None:
    """What a row that is a title, such as "Stock", says of the rows below."""
    filled = [text for text in cells if text]
    if len(filled) != 1:
        return None
    if says(vocabulary.STOCK_TITLE, filled[0]):
        return "stock"
    if says(vocabulary.PARTS_TITLE, filled[0]):
        return "pieces"
    return "summary" if mentions(vocabulary.SUMMARY_TITLE, filled[0]) else None


def blocks(rows: Sequence[Row], first: HeaderRows, usual: str, records: Records, named: Named) -> Iterator[HeadedRows]:
    """The tables from the first header on. A header that is only repeated, as on a new page, starts none."""
    titles = [title_kind(cells) for _, cells in rows[: first.start]]
    block = HeadedRows(
        rows[first.start][0], first.titles, next((t for t in reversed(titles) if t in ("stock", "pieces")), None)
    )
    repeats = {_filled(cells) for _, cells in rows[first.start : first.end]}
    lengths = _length_columns(block.titles)
    index, count, title = first.end, 1, None
    while index < len(rows):
        number, cells = rows[index]
        index += 1
        if any(cell(cells, column)[:1].isdigit() for column in lengths) and _filled(cells) not in repeats:
            if title in ("stock", "pieces") and title != (block.title or usual):
                yield block
                records.say(f"the rows from {records.place(number)} on are {title}")
                block = HeadedRows(number, block.titles, title)
            block.rows.append((number, cells))
            title = None
        elif _filled(cells) in repeats and title in (None, block.title or usual):
            records.skip(number, "repeating the header")
        elif found := title_kind(cells):
            title = found
        elif _is_new_header(cells, block.titles, named):
            count += 1
            if count > _MOST_HEADERS:
                raise InputError(f"there are more than {_MOST_HEADERS:,} header rows, which is the limit")
            is_last_row_above = bool(block.rows) and block.rows[-1] is rows[index - 2]
            whole = whole_header(rows, index - 1, index - 1 - is_last_row_above)
            del block.rows[len(block.rows) - (index - 1 - whole.start) :]
            yield block
            block, index, title = HeadedRows(number, whole.titles, title), whole.end, None
            repeats = {_filled(cells) for _, cells in rows[whole.start : whole.end]}
            lengths = _length_columns(block.titles)
        else:
            block.rows.append((number, cells))
    yield block


def _filled(cells: Cells) -> tuple[str, ...]:
    return tuple(filter(None, cells))


def _length_columns(titles: Cells) -> list[int]:
    found = [column for column, title in enumerate(titles) if header(title).ranks.keys() & {*LENGTH_ROLES, "quantity"}]
    return found or list(range(len(titles)))


def _is_new_header(cells: Cells, titles: Cells, named: Named) -> bool:
    if any(text[:1].isdigit() for text in cells[:2]) or any(text.endswith(":") for text in cells):
        return False
    strength = header_strength(cells, named)
    return (strength > (len(titles) > 1) and (strength > 2 or not odd_clutter(cells))) or is_header(cells)
