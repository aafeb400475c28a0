"""Lengths, counts and prices as people write them: with units, feet and inches, and fractions."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from mocut.io.spelling import NUMBER, number_value, possible_marks
from mocut.model.errors import InputError, quoted
from mocut.model.numbers import exact, whole

MILLIMETRES = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "dm": Fraction(100),
    "m": Fraction(1000),
    "in": Fraction("25.4"),
    "ft": Fraction("304.8"),
    "yd": Fraction("914.4"),
}
UNIT_NAMES = {unit: unit for unit in MILLIMETRES} | {"m": "metres", "in": "inches", "ft": "feet", "yd": "yards"}
_METRE = "m(?:eters?|etres?|ètres?|etros?|etri)"
UNIT_WORDS = {
    "mm": rf"mm|мм|毫米|mil[lií]?i?{_METRE}",
    "cm": rf"cm|см|厘米|[cz]ent[ií]{_METRE}",
    "dm": "dm",
    "m": rf"{_METRE}|mtrs?|mts?|lfm|m|м|米",
    "in": r'inch(?:es)?|ins?|zoll|pouces?|po|pulgadas?|pulg|"',
    "ft": r"feet|foot|ft|fuss|fuß|pieds?|pies|'",
    "yd": "yards?|yds?",
}
UNIT = "(?:" + "|".join(UNIT_WORDS.values()) + r")\.?"
PIECES = (
    r"(?:x|pcs?|pces?|pieces?|pièces?|ea|each|off|nos?|units?|stk|stck|st|stück|stueck|mal|uds?|unid(?:ad|ades)?|un|u"
    r"|piezas?|pzas?|pz|stuks?|szt|шт|kpl|ks|db|bars?|rolls?|reels?|lengths?|根|本|件|支|個)\.?"
)
AMOUNT = rf"(?:(?:[0-9]+(?: ?- ?| |\+))?[0-9]+ ?/ ?[0-9]+|{NUMBER})"
FEET_AND_INCHES = rf"({NUMBER}) ?(?:{UNIT_WORDS['ft']})\.? ?-? ?({AMOUNT}) ?(?:(?:{UNIT_WORDS['in']})\.?)?"

_CURRENCY = r"(?:[a-z]{0,2}[$€£¥₹₽]|eur|euros?|usd|gbp|chf|cad|aud|nzd|sek|nok|dkk|pln|czk|mxn|brl|kr|zł|s?fr)\.?"
_FEET_AND_INCHES = re.compile(FEET_AND_INCHES)
_LENGTH = re.compile(rf"({AMOUNT}) ?({UNIT})?")
_COUNT = re.compile(rf"(?:x ?)?({NUMBER}) ?(?:{PIECES})?")
_PRICE = re.compile(rf"(?:{_CURRENCY} ?)?({NUMBER})(?:[.,]-)? ?(?:{_CURRENCY})?")
_LOOKALIKES = str.maketrans("′’‘´`″”“×−–—‐‑⁄", "'''''\"\"\"x-----/")
_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\xad"
_DATE = re.compile(
    r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}(?: [0-9:]+)?|[0-9]{1,2}[-. ]+[a-zä]{3}|[a-zä]{3}[- ][0-9]{2}"
)
_LONGEST = 80
_MOST_INCHES_AFTER_FEET = 12


class Measure(NamedTuple):
    """A length as written. `unit` is a key of MILLIMETRES, or None for a bare number."""

    value: Fraction
    unit: str | None = None
    notation: str | None = None


def typographic(text: str) -> str:
    """Single spaces, and ASCII for typographic quotes, dashes, digits and fractions."""
    if not text.isascii():
        text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
        text = "".join(map(_plain_character, text)).translate(_LOOKALIKES)
    return " ".join(text.replace("''", '"').split())


def plain(text: str) -> str:
    """`typographic`, in lower case."""
    return typographic(text).lower()


def _plain_character(character: str) -> str:
    if character in _INVISIBLE:
        return ""
    # Raised digits stay as they are, or 12² would become 122.
    if unicodedata.decomposition(character).startswith(("<fraction>", "<wide>", "<square>")):
        return unicodedata.normalize("NFKC", character)
    return str(unicodedata.decimal(character, character))


@lru_cache(maxsize=256)
def unit_named(word: str | None) -> str | None:
    """The key in MILLIMETRES of a unit, however it is spelt. None for any other word."""
    word = plain((word or "")[:_LONGEST]).removesuffix(".")
    return next((unit for unit, pattern in UNIT_WORDS.items() if re.fullmatch(pattern, word)), None)


def is_length(text: str) -> bool:
    """Whether a text has the shape of a length."""
    cleaned = _cleaned(text)
    return bool(_LENGTH.fullmatch(cleaned) or _FEET_AND_INCHES.fullmatch(cleaned))


def is_count(text: str) -> bool:
    """Whether a text has the shape of a quantity."""
    return _COUNT.fullmatch(_cleaned(text)) is not None


def numbers_in(text: str) -> list[str]:
    """The numbers of a length, count or price, as spelt. Other text has none."""
    cleaned = _cleaned(text)
    match = _LENGTH.fullmatch(cleaned) or _COUNT.fullmatch(cleaned) or _PRICE.fullmatch(cleaned)
    match = match or _FEET_AND_INCHES.fullmatch(cleaned)
    return [part for part in match.groups() if part and re.fullmatch(NUMBER, part)] if match else []


def read_length(given: object, what: str = "length", mark: str | None = None) -> Measure:
    """A length of 0 or more, from a number or from text. `mark` is the decimal mark, if it is known."""
    if not isinstance(given, str):
        return Measure(exact(given, what, zero=True))
    text = _cleaned(given)
    if match := _LENGTH.fullmatch(text):
        unit = unit_named(match[2]) if match[2] else None
        value = _mixed_number(match[1], mark or ("." if unit in ("in", "ft") and "." in match[1] else None), what)
        if match[2] == "'":
            return Measure(12 * value, "in", "feet")
        return Measure(value, unit, "fraction" if "/" in text else None)
    if match := _FEET_AND_INCHES.fullmatch(text):
        feet, inches = (_mixed_number(part, ".", what) for part in match.groups())
        if feet and inches > _MOST_INCHES_AFTER_FEET:
            raise InputError(f"{what} {quoted(given)} has more than 12 inches after its feet")
        return Measure(12 * feet + inches, "in", "feet")
    raise _not_a_number(given, what)


def read_count(given: object, what: str = "quantity", mark: str | None = None) -> int:
    """A whole number of 0 or more, such as 14, "14 pcs" or "1,200"."""
    if isinstance(given, str):
        if not (match := _COUNT.fullmatch(_cleaned(given))):
            raise _not_a_number(given, what)
        value = number_value(match[1], mark, what)
        if value.denominator != 1:
            raise InputError(f"{what} must be a whole number, not {quoted(given)}")
        return int(value)
    return whole(given, what, least=0)


def read_price(given: object, what: str = "cost", mark: str | None = None) -> Fraction:
    """A price of 0 or more, with or without a currency."""
    if not isinstance(given, str):
        return exact(given, what, zero=True)
    if not (match := _PRICE.fullmatch(_cleaned(given))):
        raise _not_a_number(given, what)
    return number_value(match[1], mark, what)


@lru_cache(maxsize=1024)
def _cleaned(text: str) -> str:
    if len(text) > 10 * _LONGEST or len(text := plain(text)) > _LONGEST:
        return ""
    # Exports keep a number as text by writing '1200 or ="1200".
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'").removeprefix("+").removeprefix("~").lstrip()


def _mixed_number(text: str, mark: str | None, what: str) -> Fraction:
    if "/" not in text:
        if not possible_marks(text):
            raise _not_a_number(text, what)
        return number_value(text, mark, what)
    *units, top, bottom = map(int, re.findall("[0-9]+", text))
    if not bottom or (units and top >= bottom):
        raise InputError(f"{what} {quoted(text)} is not a proper fraction")
    return exact(sum(units) + Fraction(top, bottom), what, zero=True)


def _not_a_number(text: str, what: str) -> InputError:
    if not text.strip():
        return InputError(f"{what} is missing")
    if re.match(r"-\s*[0-9.,]", plain(text[:_LONGEST])):
        return InputError(f"{what} cannot be negative: {quoted(text)}")
    hint = ""
    if text.startswith("="):
        hint = ": the formula has no saved value, so open the file in a spreadsheet program and save it"
    elif _DATE.fullmatch(plain(text[:_LONGEST])):
        hint = ": a spreadsheet may have turned it into a date"
    return InputError(f"{what} must be a number, not {quoted(text)}{hint}")
