"""Text as a table: finding the separator, and splitting at it."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from mocut.io.decoding import lines
from mocut.io.lists.headers import header_strength
from mocut.io.lists.sheet import HEAD_ROWS, Row, Sheet
from mocut.io.lists.tagged import is_tagged
from mocut.io.lists.typed_line import has_product
from mocut.io.measures import is_count, is_length
from mocut.io.roles import Named
from mocut.model.errors import InputError, quoted

NO_SEPARATOR = "\x1f"
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "  ": "runs of spaces", " ": "spaces"}

_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE_WIDTH = 5_000


def delimited_sheet(text: str, named: Named) -> Sheet | None:
    """The table in a text, or None if the text is not laid out as one."""
    if declared := _DECLARED.match(text):
        separator: str | None = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        sample = [line[:_SAMPLE_WIDTH] for line in islice(filter(str.strip, lines(text)), HEAD_ROWS)]
        separator = _separator(sample, named)
    return Sheet(_rows(lines(text), separator), separator=separator) if separator else None


def _separator(sample: list[str], named: Named) -> str | None:
    tables = {}
    for separator in SEPARATORS:
        if any(separator in line for line in sample):
            tables[separator] = [cells for _, cells in _split_lines(sample, separator) if any(cells)]
    for separator, rows in tables.items():
        if separator.strip(" ") and is_tagged(rows):
            return separator
    whole_lines = [line.strip().strip('"') for line in sample]
    one_column = any(header_strength([title], named) and is_length(below) for title, below in pairwise(whole_lines))
    # A sentence is easily taken for a header when it is split at its spaces.
    at_spaces = [] if one_column or any(map(_is_typed, sample)) else [" "]
    # A separator that splits every row alike beats spaces, also where no header is known.
    even = [each for each in "\t;|," if len(sample) > 1 and len({len(row) for row in tables.get(each, ())}) == 1]
    for candidates in (["\t", ";", ",", "|"], *([] if even else [["  "], at_spaces])):
        scores = {each: _header_score(tables[each], named, each) for each in candidates if each in tables}
        if any(scores.values()):
            return max(scores, key=scores.__getitem__)
    if one_column:
        return NO_SEPARATOR
    return next((each for each in "\t;|," if each in tables and _is_grid(tables[each], each, sample)), None)


def _header_score(rows: list[list[str]], named: Named, separator: str) -> int:
    best = 0
    for cells, below in pairwise([*rows, []]):
        strength = header_strength(cells, named) if len(cells) > 1 else 0
        if strength > 1 or (separator != " " and any(map(is_length, below or ["0"]))):
            # A separator that only stands inside a header, as in "Length, mm", does not split the rows alike.
            best = max(best, 2 * strength + 3 * (strength > 0 and len(cells) == len(below)))
    return best


def _is_grid(rows: list[list[str]], separator: str, sample: list[str]) -> bool:
    """Whether rows without a known header are a table all the same, and not typed lines with decimal commas."""
    body = [cells for cells in rows if len(cells) > 1]
    numbers = [sum(is_length(cell) or is_count(cell) for cell in cells) for cells in body]
    if len(body) < len(rows) - 2 or 2 * sum(map(bool, numbers)) < len(body) or not any(numbers):
        return False
    if separator != ",":
        return True
    lone_numbers = any(len(cells) == 1 and is_length(cells[0]) for cells in rows)
    return not lone_numbers and (max(numbers) > 1 or not any(map(_is_typed, sample)))


def _is_typed(line: str) -> bool:
    """Whether a product in a line is a quantity times a length, unlike the section in "Tube 40x40,1200"."""
    return has_product(line) and not re.match(r"[^0-9,]+[0-9]+x[0-9]+,", line)


def _split_lines(text_lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == "  ":
        text_lines, separator = (re.sub(r"\s{2,}|\t", "\x1f", line.strip()) for line in text_lines), "\x1f"
    elif separator == " ":
        text_lines = (re.sub(r" (?=[(\[])", "\xa0", " ".join(line.split())) for line in text_lines)
    reader = csv.reader(text_lines, delimiter=separator, skipinitialspace=separator != " ")
    number = 1
    try:
        for cells in reader:
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f'row {number}: a quote (") is opened and never closed') from None


def _rows(text_lines: Iterable[str], separator: str) -> Iterator[Row]:
    for number, cells in _split_lines(text_lines, separator):
        if "\n" in "".join(cells):
            _check_quotes(number, cells, separator)
        yield number, cells


def _check_quotes(number: int, cells: list[str], separator: str) -> None:
    """Refuse a stray quote that has swallowed the rows after it."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            if separator in line and any(is_length(part) for part in line.split(separator)[:20]):
                raise InputError(f'row {number}: a quote (") is opened and not closed on its line, at {quoted(cell)}')
