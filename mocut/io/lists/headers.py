"""What the cells of a header row mean."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from mocut.io.lists import header_words as known
from mocut.io.lists.stock_words import SECTION
from mocut.io.measures import UNIT, plain, unit_named
from mocut.io.roles import Named
from mocut.io.vocabulary import LENGTH, folded, holds, says
from mocut.model.errors import quoted

Cells = Sequence[str]

MOST_COLUMNS = 256
LENGTH_ROLES = {"length", "stock_length", "total_length"}

_UNIT_IN_HEADER = re.compile(rf"(?:^|[ (\[,._/]|(?<=[\u3040-\ud7ff]))(?:(?:in|en) )?({UNIT})(?:[)\]]|$)")
_RATE = re.compile(rf"(.*?) ?\(?[€$£]? ?(?:/|per |pro |je |par |por |au ) ?({UNIT}|ml|lf)\)?")
_PER_LENGTH = re.compile(
    r"(?:kg|lbs?|кг)(?: per)? (?:m|ft|lfm|ml|м)$|\bplf$|(?:weight|wt) (?:per )?(?:m|met\w+|ft|foot)\b"
)
_PER_MEMBER = re.compile(r"([^/]+?) ?/ ?(\w+)\.?")
_LAST_WORD = re.compile(r"[ (\[,/]+(\w+)[.)\]]*$")
_RUNNING_UNITS = {"ml": "m", "lf": "ft"}
_LONGEST_HEADER = 80


class Header(NamedTuple):
    """What a header may mean: roles with their ranks, lower being surer, and the unit of length that it names.

    `measure` is "weight", "area", "volume" or "price". `aspect` is what it says of the stock. `group` tells of other
    columns: "article", "type", "numbered", "note" or "neutral".
    """

    ranks: Mapping[str, int]
    words: str = ""
    unit: str | None = None
    measure: str | None = None
    aspect: str | None = None
    group: str | None = None

    @property
    def is_known(self) -> bool:
        sure_ranks = any(role != "length" or rank != known.BY_UNIT for role, rank in self.ranks.items())
        return sure_ranks or any((self.measure, self.aspect, self.group))

    @property
    def is_total(self) -> bool:
        return holds(known.TOTAL, self.words)

    @property
    def is_each(self) -> bool:
        return holds(known.EACH, self.words)


@lru_cache(maxsize=4096)
def header(text: str) -> Header:
    """What one cell would mean as a header."""
    if not text or len(text) > _LONGEST_HEADER or (text[0].isdigit() and not text.startswith(("2D ", "3D "))):
        return Header({})
    text = re.sub("(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2}$)", " ", text).replace("⌀", "ø").replace("∅", "ø")
    text = text.replace("#", " no ") if len(text) > 1 else text
    if (per := _PER_MEMBER.fullmatch(text)) and says(known.MEMBERS, per[2]) and "quantity" in header(per[1]).ranks:
        text = f"{per[1]} per {per[2]}"
    lowered = plain(text)
    if (rate := _RATE.fullmatch(lowered)) and says(known.HEADERS["cost"][0], rate[1]):
        return Header({"cost": 1}, folded(text), unit_named(_RUNNING_UNITS.get(rate[2], rate[2])), "price")
    if _PER_LENGTH.search(folded(text)):
        return Header({}, folded(text), measure="weight", aspect="weight per length")
    units = {unit_named(match[1]) for match in _UNIT_IN_HEADER.finditer(lowered)}
    # "Length (ft-in)" names no one unit: its values carry their own.
    unit = units.pop() if len(units) == 1 and not re.search(r"\b(?:ft|feet)\b.*\bin", lowered) else None
    words = folded(_UNIT_IN_HEADER.sub(" ", lowered) if unit else text)
    ranks = _role_ranks(words) or _role_ranks(folded(re.sub(r"[(\[].*", "", text))) or _misspelt(words)
    measure = None if "length" in ranks and not holds(known.PRICE, words) and unit else measure_in(text)
    # A header such as Ø16 names one diameter, and is none of a column of diameters.
    aspect = None if SECTION.search(text) else _aspect(words)
    if measure and aspect != "weight per area" and not (says(LENGTH, words) or words == "mass"):
        ranks.pop("length", None)
    found = Header(ranks, words, unit, None if aspect else measure, aspect, None if aspect else _group(words))
    return _with_lengths(found)


def _with_lengths(found: Header) -> Header:
    """Tell the length of one piece from the stock's, from a total, and from a mere unit."""
    ranks, words = dict(found.ranks), found.words
    is_length = "length" in ranks or "stock_length" in ranks or (found.unit and "quantity" not in ranks)
    if found.aspect == "diameter":
        ranks = {role: rank for role, rank in ranks.items() if role not in LENGTH_ROLES}
    elif not found.measure and (
        (found.is_total and (is_length or holds(f"{LENGTH}|l", words) or (found.unit and says(known.TOTAL, words))))
        or (says(f"(?:total )?(?:{known.RUNNING_LENGTH})", words) and "length" not in ranks)
    ):
        ranks = {"total_length": 0}
        if holds(known.RUNNING_LENGTH, words):
            found = found._replace(unit=found.unit or ("ft" if holds("lf|ft|feet", words) else "m"))
    elif "stock_length" in ranks:
        ranks.pop("length", None)
    elif words == "x" or (found.unit and not found.is_known and not says("[a-z]", words)):
        ranks["length"] = known.BY_UNIT
    return found._replace(ranks=ranks)


def _role_ranks(words: str) -> dict[str, int]:
    ranks: dict[str, int] = {}
    for role, patterns in known.HEADERS.items():
        for rank, pattern in enumerate(patterns):
            if says(pattern, words):
                ranks.setdefault(role, rank)
    return ranks


def _misspelt(words: str) -> dict[str, int]:
    near = (role for role, spellings in known.MISSPELT.items() if get_close_matches(words, spellings, cutoff=0.82))
    return {} if _aspect(words) else {role: len(known.HEADERS[role]) - 3 + (role == "quantity") for role in near}


def measure_in(text: str) -> str | None:
    """Whether a header, a unit or a cell speaks of a "weight", an "area", a "volume" or a "price"."""
    if holds(known.PRICE, text):
        return "price"
    last = _LAST_WORD.search(re.sub("(?<=[0-9])(?=[^0-9.,])", " ", plain(text[:_LONGEST_HEADER])))
    if last and says(known.SHORT_WEIGHTS, last[1]) and re.match(r"[0-9]|.*[(\[,/]|.* in ", text):
        return "weight"
    return next((measure for measure, words in known.MEASURES.items() if holds(words, text)), None)


def _aspect(words: str) -> str | None:
    aspect = next((aspect for aspect, pattern in known.ASPECTS.items() if holds(pattern, words)), None)
    if aspect == "weight per area" or says("bf|surface (?:finish|treatment)|section area", words):
        return aspect
    is_other = holds(f"{known.NOT_OF_STOCK}|{known.TOTAL}|{LENGTH}", words) or "quantity" in _role_ranks(words)
    return None if measure_in(words) or is_other else aspect


def _group(words: str) -> str | None:
    if says("shape code|system type|(?:bend|cut|end|joint|window|door|frame) type", words):
        return "neutral"
    if says(known.ARTICLE, words) or says(f"(?:{known.ARTICLE}) (?:no|nr|number|code)", words):
        return "article"
    if says(known.NUMBERED, words):
        return "neutral"
    groups = {
        "note": known.NOTE,
        "neutral": f"{known.NEUTRAL}|{known.NOT_OF_STOCK}",
        "type": known.TYPE,
        "numbered": known.NUMBERED,
    }
    return next((group for group, pattern in groups.items() if holds(pattern, words)), None)


def header_strength(cells: Cells, named: Named) -> int:
    """How many known headers a row holds, or 0 if it is no header of lengths."""
    cells = [cell for cell in cells[:MOST_COLUMNS] if cell]
    # A column's number must not make a header of a row that holds the same number.
    wanted = {folded(name): role for role, name in named.single.items() if isinstance(name, str) and not name.isdigit()}
    # Data rows end here, before the dearer look at each word.
    if 2 * sum(cell[0].isdigit() and folded(cell) not in wanted for cell in cells) >= max(len(cells) - 1, 1):
        return 0
    roles = [{wanted[folded(cell)]} if folded(cell) in wanted else _roles(cell) for cell in cells]
    return sum(map(bool, roles)) if any(found & LENGTH_ROLES for found in roles) else 0


def _roles(cell: str) -> set[str]:
    found = header(cell)
    # "Length: 6000" and "Total length:" are remarks.
    if re.search("[:=] ?[0-9]", cell) or (cell.endswith(":") and found.is_total):
        return set()
    return {*found.ranks, *filter(None, [found.aspect, found.measure])}


def is_header(cells: Cells) -> bool:
    """Whether a row is a header of some table, with or without lengths."""
    filled = [cell for cell in cells[:MOST_COLUMNS] if cell]
    if len(filled) < 2 or any(cell[0].isdigit() or cell.endswith(":") for cell in filled):
        return False
    found = [header(cell) for cell in filled]
    return any("quantity" in each.ranks for each in found) and 2 * sum(each.is_known for each in found) > len(found)


def headers_text(titles: Cells) -> str:
    """The columns that there are, for a message."""
    shown = [quoted(title, 30) for title in titles if title][:20]
    return f"the headers are {', '.join(shown)}" if shown else f"the columns are numbered 1 to {len(titles)}"
