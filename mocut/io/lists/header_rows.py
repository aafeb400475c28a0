"""Finding the header of a table, which may stand on several rows."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from mocut.io.lists import header_words as known
from mocut.io.lists.headers import MOST_COLUMNS, Cells, header, header_strength, measure_in
from mocut.io.lists.sheet import HEAD_ROWS, Row
from mocut.io.measures import PIECES, is_length, unit_named
from mocut.io.roles import Named
from mocut.io.vocabulary import STOCK, holds, says


class HeaderRows(NamedTuple):
    """The rows from index `start` up to `end` are a header with these titles."""

    start: int
    end: int
    titles: list[str]


def first_header(rows: Sequence[Row], named: Named) -> int | None:
    """The index of the first row that heads a column of lengths."""
    head = [cells for _, cells in rows[:HEAD_ROWS]]
    strengths = [header_strength(cells, named) for cells in head]
    for index, strength in enumerate(strengths):
        below = head[index + 1 : index + 4]
        # A title such as "Lengths", a title block or a row of group names has the real header under it.
        rivals = [strengths[index + n] for n, cells in enumerate(below, 1) if not is_unit_row(cells)]
        has_values = not below or any(is_length(cell) for row in below for cell in row)
        if strength > 1 and not (rivals and rivals[0] >= strength) and not _is_title_block(head[index], rivals):
            return index
        if strength == 1 and not any(rivals) and has_values and not _is_title_block(head[index], strengths[index:]):
            return index
    return None


def with_header_on_top(rows: list[Row], named: Named) -> list[Row]:
    """On a drawing, a table may grow upwards from its header."""
    if len(rows) < 2 or header_strength(rows[-1][1], named) < 3 or first_header(rows[:-1], named) is not None:
        return rows
    titles, above = rows[-1][1], rows[-2][1]
    return [rows[-1], *rows[:-1]] if len(above) == len(titles) and sum(map(is_length, above)) > 1 else rows


def _is_title_block(cells: Cells, later: list[int]) -> bool:
    """Whether a row is like "Stock length, 6000, Material, Oak", with a header to come."""
    return max(later, default=0) > 1 and any(cell[:1].isdigit() or cell.endswith(":") for cell in cells)


def whole_header(rows: Sequence[Row], index: int, earliest: int) -> HeaderRows:
    """The header around a row, with the group names above it and the subheadings and units below it."""
    start, end, titles = index, index + 1, rows[index][1][:MOST_COLUMNS]
    if index > earliest and rows[index - 1][0] == rows[index][0] - 1 and _is_upper_row(rows[index - 1][1], titles):
        start, titles = index - 1, _joined_titles(rows[index - 1][1], titles)
    while end < min(len(rows), index + 4):
        cells = rows[end][1][:MOST_COLUMNS]
        if is_unit_row(cells):
            titles = [_with_unit(title, unit) for title, unit in zip_longest(titles, cells, fillvalue="")]
        elif _is_lower_row(cells, titles):
            titles = _joined_titles(titles, cells)
        elif not _numbers_the_columns(cells, titles):
            break
        end += 1
    return HeaderRows(start, end, titles)


def is_unit_row(cells: Cells) -> bool:
    filled = [cell for cell in cells if cell.strip("-[]()")]
    return not any(cell[0].isdigit() for cell in filled) and 2 * sum(map(_is_unit, filled)) >= len(filled) > 0


def _is_unit(text: str) -> bool:
    word = text.strip("()[] ").removeprefix("in ")
    return len(word) < 12 and bool(
        unit_named(word) or (len(word) < 5 and measure_in(f"1 {word}")) or re.fullmatch(PIECES, word.lower())
    )


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit.strip('()[] ')})".strip() if unit.strip("-[]()") and unit != title else title


def _numbers_the_columns(cells: Cells, titles: Cells) -> bool:
    filled = [cell.strip("()") for cell in cells if cell]
    return len(filled) >= max(4, sum(map(bool, titles))) and filled == [str(n + 1) for n in range(len(filled))]


def _is_upper_row(cells: Cells, titles: Cells) -> bool:
    filled = [cell for cell in cells if cell]
    if any(re.search("[0-9]{2}|:", cell) for cell in filled) or len(filled) < 1 + bool(cells[0]):
        return False
    return 2 * sum(header(cell).is_known or header(cell).is_total for cell in filled) >= len(filled) + (len(filled) < 3)


def _is_lower_row(cells: Cells, titles: Cells) -> bool:
    """Whether a row goes on with the header, and is neither a piece nor a heading."""
    above = [*titles, *[""] * (len(cells) + 1 - len(titles))]
    own = {column: text for column, text in enumerate(cells) if text and text != above[column]}
    if not own or any(text.endswith(":") for text in own.values()):
        return False
    if any(is_length(text) and header(above[c]).ranks.keys() & {"length", "quantity"} for c, text in own.items()):
        return False
    # Under a group name, the subheadings may be anything, such as the diameters under "Total length".
    if len(own) > 1 and 0 not in own and all(not above[column] or not above[column + 1] for column in own):
        return not all(above[column] for column in own)
    is_heading = len(own) < 3 and (0 in own or any(header(text).aspect for text in own.values()))
    has_digits = any(re.search("[0-9]{2}|^[0-9]", text) for text in own.values())
    return not (is_heading or has_digits) and 2 * sum(map(_is_header_word, own.values())) > len(own)


def _is_header_word(text: str) -> bool:
    return header(text).is_known or holds(
        f"{known.TOTAL}|{known.EACH}|{known.MEMBERS}|{known.RAW}|{known.FINISHED}", text
    )


def _joined_titles(upper: Cells, lower: Cells) -> list[str]:
    """Titles from two rows. A group name holds for the columns up to the next one."""
    titles, group = [], ""
    for above, below in zip_longest(upper[:MOST_COLUMNS], lower, fillvalue=""):
        group = above or (group if below else "")
        if not group or not below or group == below:
            titles.append(below or above)
        else:
            titles.append(f"{group} {below}" if _needs_group(group, below, bool(above)) else below)
    return titles


def _needs_group(group: str, title: str, is_above: bool) -> bool:
    """Whether a group name changes what a title means, as "Total" does to "Length" and "Weight" to "Each"."""
    own, of_group = header(title), header(group)
    if not own.is_known or says(f"{known.TOTAL}|{known.EACH}|{known.MEMBERS}", own.words) or not own.words:
        return True
    changes = f"{known.TOTAL}|{known.EACH}|{known.RAW}|{known.CUT}|{known.FINISHED}|{STOCK}|{known.NOT_OF_STOCK}"
    has_size = bool(own.ranks.keys() & {"length", "quantity"} or own.aspect)
    return (has_size and says(changes, group)) or (is_above and bool(of_group.measure or says("(?:.* )?of", group)))
