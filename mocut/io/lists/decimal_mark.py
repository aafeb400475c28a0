"""Settling whether 1,200 is above or below 2, by the rest of the file."""

import re
from collections.abc import Iterable, Sequence

from mocut.io.draft import LENGTH_SETTINGS
from mocut.io.lists.records import Record
from mocut.io.lists.sheet import Stored
from mocut.io.measures import numbers_in
from mocut.io.spelling import MARKS, is_ambiguous, marks_shown, possible_marks
from mocut.io.telling import Say
from mocut.model.errors import quoted

_NUMERIC_ROLES = ("length", "total_length", "quantity", "max_quantity", "cost", *LENGTH_SETTINGS)
_NUMBER_AND_UNIT = re.compile(r"([0-9.,]{1,20})\s?([a-z]*)")
# One reading must bring the lengths this many times closer together than the other does.
_DECISIVE_SPREAD = 100
_USUAL_SPREAD = 10


def settle_mark(records: Sequence[Record], others: Iterable[str], usual: str | None, say: Say) -> str | None:
    """The decimal mark for ambiguous numbers, or None when the file does not show it.

    `others` are cells that are not used. `usual` is the mark that goes with the separator or the unit, if any.
    """
    numbers = _spelt(record.cells.get(role, "") for record in records for role in _NUMERIC_ROLES)
    doubtful = [number for number in numbers if is_ambiguous(number)]
    if not doubtful:
        return None
    shown = marks_shown(numbers) or marks_shown(_spelt(others))
    if len(shown) > 1:
        return None
    if shown:
        ((mark, example),) = shown.items()
        reason = f"as {quoted(example)} shows"
    elif by_size := _mark_by_size(records):
        mark, reason = by_size, "going by the size of the other lengths"
    elif by_counts := _mark_by_counts(records, usual):
        mark, reason = by_counts, "since quantities are whole"
    elif usual and any(usual in number for number in doubtful):
        mark, reason = usual, "as is usual in such a file"
    else:
        return None
    if not shown and usual and mark != usual:
        # The hints disagree. Only a 0 at the end, as in 1.200, makes a plain CSV's decimal point doubtful.
        if any(number.endswith("0") for number in doubtful):
            return None
        mark, reason = usual, "as is usual in such a file"
    read_as = "decimals" if mark in doubtful[0] else "thousands"
    tell = say if shown or mark == usual else say.doubt
    tell(f"{quoted(doubtful[0])} and its like were read as {read_as}: the decimal mark is a {MARKS[mark]}, {reason}")
    return mark


def _spelt(texts: Iterable[str]) -> list[str]:
    """The numbers with a point or a comma in them."""
    marked = (text for text in texts if not isinstance(text, Stored) and ("," in text or "." in text))
    return [number for text in dict.fromkeys(marked) for number in numbers_in(text)]


def _mark_by_counts(records: Sequence[Record], usual: str | None) -> str | None:
    """A quantity of 1,200 is in thousands. One of 1,000 may be a 1 with three decimals, unless others have none."""
    quantities = [record.cells.get("quantity", "") for record in records]
    some_plain = any(quantity.isdigit() for quantity in quantities)
    for number in filter(is_ambiguous, _spelt(quantities)):
        mark = "." if "," in number else ","
        if some_plain or mark == usual or not number.endswith("000"):
            return mark
    return None


def _mark_by_size(records: Sequence[Record]) -> str | None:
    texts = {record.cells.get("length", "") for record in records if record.kind == "pieces"}
    found = [(text, match) for text in texts if (match := _NUMBER_AND_UNIT.fullmatch(text))]
    if len({match[2] for _, match in found}) > 1:
        return None
    bare = [Stored(match[1]) if isinstance(text, Stored) else match[1] for text, match in found]
    bare = [text for text in bare if possible_marks(text)]
    plain = [size for text in bare if not _in_doubt(text) and (size := _size(text, _own_mark(text)))]
    doubtful = [text for text in bare if _in_doubt(text)]
    if not plain or not doubtful:
        return None
    spread = {}
    for mark in MARKS:
        sizes = plain + [_size(text, mark) for text in doubtful]
        spread[mark] = max(sizes) / min(sizes)
    best, other = sorted(MARKS, key=spread.__getitem__)
    is_usual = spread[best] <= _USUAL_SPREAD and spread[other] > _DECISIVE_SPREAD
    return best if is_usual or spread[other] >= _DECISIVE_SPREAD * spread[best] else None


def _in_doubt(text: str) -> bool:
    return is_ambiguous(text) and not isinstance(text, Stored)


def _own_mark(text: str) -> str:
    return "." if isinstance(text, Stored) else possible_marks(text)[0]


def _size(text: str, mark: str) -> float:
    return float("0" + text.replace("," if mark == "." else ".", "").replace(",", "."))
