"""BPPLIB text: the number of lines to come, the capacity, and then a weight, or a weight and a demand, a line."""

import re
from collections import Counter
from itertools import islice

from mocut.io.decoding import lines
from mocut.io.draft import Draft, Entry
from mocut.io.measures import Measure
from mocut.io.source import at
from mocut.io.telling import Say
from mocut.model.errors import InputError, quoted
from mocut.model.limits import MAX_ITEMS
from mocut.model.numbers import exact, whole

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_START = re.compile(rf"\s*([0-9]{{1,15}})[ \t]*\n\s*({_NUMBER})[ \t]*\n\s*({_NUMBER})([ \t]+[0-9]+)?[ \t]*(?:\n|$)")


def is_bpplib(text: str, has_stock: bool) -> bool:
    """Whether a text is BPPLIB rather than a bare list of lengths, which needs stock from elsewhere."""
    if not (start := _START.match(text)):
        return False
    if start[4] or not has_stock:
        return True
    return sum(not line.isspace() for line in lines(text)) == int(start[1]) + 2


def bpplib_draft(text: str, say: Say) -> Draft:
    """The job in a text that `is_bpplib`."""
    numbered = ((number, tuple(line.split())) for number, line in enumerate(lines(text), 1) if not line.isspace())
    (_, (announced,)), (stock_line, (capacity,)) = islice(numbered, 2)
    demand: Counter[str] = Counter()
    places: dict[str, int] = {}
    width = rows = 0
    for number, words in numbered:
        width, rows = width or len(words), rows + 1
        if len(words) != width:
            wanted = "a length and a quantity" if width == 2 else "one length"
            raise InputError(f"line {number}: expected {wanted}, as on the lines before, not {quoted(' '.join(words))}")
        if width == 1:
            demand[words[0]] += 1
        else:
            with at(f"line {number}"):
                demand[words[0]] += whole(words[1], "quantity")
        places.setdefault(words[0], number)
        if len(places) > MAX_ITEMS:
            raise InputError(f"the job has more than {MAX_ITEMS:,} different items, which is the limit")
    if rows != int(announced):
        raise InputError(
            f"read as BPPLIB, the first line announces {int(announced):,} items, but {rows:,} follow the capacity."
            + " If this is a plain list of lengths, give the stock with --stock" * (width == 1)
        )
    say(f"BPPLIB text: the number of items, the stock length {capacity}, and the items")
    items = [_entry(places[length], length, {"quantity": quantity}) for length, quantity in demand.items()]
    return Draft(items, [_entry(stock_line, capacity, {})])


def _entry(line: int, length: str, details: dict[str, int]) -> Entry:
    with at(f"line {line}"):
        return Entry(f"line {line}", Measure(exact(length, "length")), details)
