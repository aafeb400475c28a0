"""Numbers as people spell them: decimal points or commas, and thousands separators."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from mocut.io.telling import Hint, UnsettledError
from mocut.model.errors import InputError, quoted
from mocut.model.numbers import exact

MARKS = {".": "point", ",": "comma"}

# Digits with whatever may stand between them. A space or an apostrophe only ever sets off thousands.
NUMBER = (
    r"(?:[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9/])(?:[.,][0-9]+)?|[0-9]+(?:[.,][0-9]+)*\.?|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
)

_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# S stands for the thousands separator. The last form is Indian: 12,34,567.
_WHOLE_PART = r"[0-9]*|[1-9][0-9]{0,2}([S '])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:[S][0-9]{2})+[S][0-9]{3}"
_WELL_FORMED = {
    mark: re.compile(rf"(?:{_WHOLE_PART.replace('S', other)})(?:[{mark}][0-9]*)?(?:e[-+]?[0-9]+)?")
    for mark, other in ((".", ","), (",", "."))
}
_FLOAT_DIGITS = 15
_TYPED_DIGITS = 12


def is_ambiguous(number: str) -> bool:
    """Whether a number is like 1,200, which may be above or below 2."""
    return _EITHER.fullmatch(number) is not None


def possible_marks(number: str) -> list[str]:
    """The decimal marks under which a number is well formed."""
    return [mark for mark, pattern in _WELL_FORMED.items() if pattern.fullmatch(number)]


def marks_shown(numbers: Iterable[str]) -> dict[str, str]:
    """Each decimal mark that some number can only be read with, and the first such number."""
    shown: dict[str, str] = {}
    for number in numbers:
        if len(marks := possible_marks(number)) == 1:
            shown.setdefault(marks[0], number)
    return shown


def number_value(number: str, mark: str | None, what: str) -> Fraction:
    """The value of a match of NUMBER. `mark` is the decimal mark for an ambiguous one, or None if not known."""
    if not is_ambiguous(number):
        marks = possible_marks(number)
        if not marks:
            raise InputError(f"{what} must be a number, not {quoted(number)}")
        mark = marks[0]
    elif mark is None:
        small, large = number.replace(",", ".").rstrip("0").rstrip("."), re.sub("[.,]", "", number)
        raise UnsettledError(
            f"{what} {quoted(number)} is ambiguous: it may be {small} or {large}",
            [Hint({"decimal": word}, f"for {small if each in number else large}") for each, word in MARKS.items()],
        )
    plain = re.sub("[ ',]" if mark == "." else "[ '.]", "", number).replace(",", ".")
    return exact(without_noise(plain), what, zero=True)


def without_noise(number: str) -> str:
    """A decimal with the binary noise of a program that wrote it removed: 0.30000000000000004 is 0.3."""
    if len(number) <= _FLOAT_DIGITS + 1 or not re.fullmatch(r"[0-9]*\.[0-9]+", number):
        return number
    rounded = Decimal(format(float(number), f".{_FLOAT_DIGITS}g")).normalize()
    digits = len(Decimal(number).as_tuple().digits)
    return str(rounded) if digits > _FLOAT_DIGITS and len(rounded.as_tuple().digits) <= _TYPED_DIGITS else number
