"""Rows of text laid out in columns."""

from collections.abc import Collection, Sequence
from itertools import zip_longest

from mocut.cli.console import cell_width, safe, wrapped

_GUTTER = "  "
_NARROWEST = 24

# Keeps the words of one entry of a wrapping column on one line.
GLUE = "\N{NO-BREAK SPACE}"


def columns(
    rows: Sequence[Sequence[str]], width: int, left: Collection[int] = (), wrap: int | None = None
) -> list[str]:
    """A header and its rows. Columns are flush right, but for those in `left`. Column `wrap` gives way to `width`."""
    cells = [[safe(cell) for cell in row] for row in rows]
    widths = [max(map(cell_width, column)) for column in zip(*cells, strict=True)]
    if wrap is not None:
        others = sum(widths) - widths[wrap] + len(_GUTTER) * (len(widths) - 1)
        widths[wrap] = min(widths[wrap], max(_NARROWEST, width - others))
    cells.insert(1, ["-" * size for size in widths])
    lines = []
    for row in cells:
        stacks = [wrapped(cell, widths[at]) if at == wrap else [cell] for at, cell in enumerate(row)]
        for parts in zip_longest(*stacks, fillvalue=""):
            padded = (_padded(part, widths[at], at in left or at == wrap) for at, part in enumerate(parts))
            lines.append(_GUTTER.join(padded).replace(GLUE, " ").rstrip())
    return lines


def folded_table(rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """A table too wide for the terminal as several, each of which repeats the first column."""
    header = rows[0]
    lines: list[str] = []
    start = 1
    while start < len(header):
        end = len(header)
        while len((part := columns([[row[0], *row[start:end]] for row in rows], width, left=[0]))[1]) > width:
            if end == start + 1:
                break
            end -= 1
        lines += [""] * bool(lines) + part
        start = end
    return lines


def abridged(rows: Sequence[Sequence[str]], most: int, what: str, at: int, keep: int = 0) -> list[Sequence[str]]:
    """At most `most` rows. Those left out of the middle are counted in a row of their own, in column `at`.

    Row `keep` is not left out.
    """
    if len(rows) <= most:
        return list(rows)
    tail = most // 4
    head = most - tail - 1

    def gap(size: int) -> list[Sequence[str]]:
        return [[f"… {size:,} more {what} …" * (column == at) for column in range(len(rows[0]))]] * (size > 0)

    if head <= keep < len(rows) - tail:
        return [*rows[: head - 2], *gap(keep - head + 2), rows[keep], *gap(len(rows) - tail - keep - 1), *rows[-tail:]]
    return [*rows[:head], *gap(len(rows) - head - tail), *rows[-tail:]]


def _padded(text: str, width: int, left: bool) -> str:
    padding = " " * (width - cell_width(text))
    return text + padding if left else padding + text
