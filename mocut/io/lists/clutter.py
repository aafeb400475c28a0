"""Rows that are no pieces: page footers, totals, remarks, and goods that are not cut."""

import re

from mocut.io import vocabulary
from mocut.io.lists import stock_words
from mocut.io.lists.grid import is_number
from mocut.io.lists.headers import Cells, measure_in
from mocut.io.lists.sums import calls_total
from mocut.io.measures import is_count
from mocut.io.vocabulary import says

_LEADING_CELLS = 3


def plain_clutter(cells: Cells) -> str | None:
    """Why a row is skipped, if its words alone show it."""
    first = next(cell for cell in cells if cell)
    if first[0].isdigit():
        return None
    if first.startswith(("# ", "//")):
        return "marked as a comment"
    if says(vocabulary.TOTAL_ALONE, re.sub(": [0-9]+$", "", first)):
        return "with a total"
    # "Side" and "Sheet" name parts too.
    is_page = says(vocabulary.PAGE, first.partition(" ")[0]) and not says("(?:sheet|side|blatt|blad|лист).*", first)
    return "with a page number" if is_page and says(vocabulary.FOOTER, " ".join(cells)) else None


def odd_clutter(cells: Cells) -> str | None:
    """Why a row that lacks a length or a quantity is skipped, if its words show it."""
    filled = [cell for cell in cells if cell]
    words = [cell for cell in filled if not is_number(cell)]
    if filled[0].startswith("#") and not re.match("#(?:N/A|REF|VAL|DIV|NA|NU|#|[0-9]+$)", filled[0]):
        return "marked as a comment"
    if says(vocabulary.FOOTER, " ".join(filled)) or any(
        says(vocabulary.FOOTER, text) for text in (*words, " ".join(filled[-2:]))
    ):
        return "with a page number"
    named = [*words[:1], *(word for word in words[1:_LEADING_CELLS] if re.search("[:0-9]", word))]
    if any(says(f"(?:{vocabulary.SIGNATURE})(?: .*)?", word) for word in named):
        return "with a date or a signature"
    return "with a total" if any(map(calls_total, words[:_LEADING_CELLS])) else None


def is_no_length(text: str) -> bool:
    """Whether a cell says that there is no length, as a dash, a 0 or "Each" does."""
    if re.fullmatch(r"0+(?:[.,]0+)?(?: ?(?:mm|m|in|\"))?|0' ?- ?0\"", text):
        return True
    return (
        len(text) < 10
        and not text[:1].isdigit()
        and not text.startswith("#")
        and (says(stock_words.NO_VALUE, text) or (is_count(f"1 {text}") and text.isalpha()))
    )


def has_other_separator(filled: Cells) -> bool:
    """Whether a row is one cell only because it is separated in another way than the rest."""
    cells = r"(?:^|[;,\t])[0-9.]+[;,\t ]+[0-9.]+(?:$|[;,\t])|^\S+ [0-9.]+ [0-9.]+$"
    return len(filled) == 1 and re.search(cells, filled[0][:200]) is not None


def is_remark(filled: Cells, length: str, quantity: str | None) -> bool:
    """Whether a row is a remark or a heading, rather than a piece with something wrong."""
    if len(filled) == 1:
        if filled[0][0].isalpha() and (len(filled[0].split()) > 2 or filled[0].endswith(":")):
            return True
        if length and not re.search("[0-9]", filled[0]) and quantity == "":
            return len(filled[0]) > len("n/a") and filled[0][0].isalpha()
    if (
        quantity == ""
        and length[:1].isalpha()
        and (len(length.split()) > 1 or measure_in(length))
        and length == filled[0]
    ):
        return True
    are_named = all(re.match(r"[^\W\d][^:]*: ", cell) for cell in filled)
    return (
        (not length and quantity == "") or any(cell[0].isalpha() and cell.endswith(":") for cell in filled) or are_named
    )
