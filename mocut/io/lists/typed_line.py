"""The numbers and the label on one typed line."""

import re
from typing import NamedTuple

from mocut.io.measures import AMOUNT, FEET_AND_INCHES, PIECES, UNIT, is_length, typographic

_END = r"(?![^\s,;:)@*x]|[,:][0-9]|x[a-z])"
_OPERAND = rf"(?:{re.sub(r'[(](?![?])', '(?:', FEET_AND_INCHES)}|{AMOUNT}(?: ?{UNIT}| ?(?!x){PIECES})?){_END}"
_START = r"(?<![^\s(:])(?<![0-9] (?=[0-9]+/))"
_PRODUCT = re.compile(rf"{_START}(?P<left>{_OPERAND})(?P<sign> ?[x*@] ?)(?P<right>{_OPERAND})", re.I)
_SPACED = re.compile(
    rf"{_START}(?P<left>{_OPERAND})(?P<sign>,? (?:(?:of|at|[aà]|de|je|zu|-|=|qty:?) )?|: ?)(?P<right>{_OPERAND})", re.I
)
_SINGLE = re.compile(rf"{_START}{_OPERAND}", re.I)
_COUNTED = rf"[0-9]+ ?{PIECES}"
_AROUND_LABEL = re.compile(rf"(?P<count>{_COUNTED}) (?P<label>[^0-9]+?):? (?P<length>{_OPERAND})", re.I)
_COUNT_LAST = re.compile(rf"(?:(?P<label>[^0-9]+?):? )?(?P<length>{_OPERAND}),? (?P<count>[0-9]+ ?x)", re.I)
# "6 830" may be one number, unless the list also has lines like "14 1200".
TWO_OR_THOUSANDS = re.compile(r"^([0-9]{1,3}) (?=[0-9]{3}(?![0-9/]))")
LONGEST_LINE = 300


class TypedLine(NamedTuple):
    numbers: tuple[str, ...]
    label: str


def has_product(line: str) -> bool:
    """Whether a line holds something like 14 x 1200."""
    return _PRODUCT.search(typographic(line[:LONGEST_LINE])) is not None


def parsed_line(line: str) -> TypedLine | None:
    if TWO_OR_THOUSANDS.match(line) and not has_product(line) and not (is_length(line) and line[-1].isalpha()):
        return None
    if is_length(line):
        return TypedLine((line,), "")
    # "4x Rail 1200" and "Rail 1200 4x".
    if whole := _AROUND_LABEL.fullmatch(line) or _COUNT_LAST.fullmatch(line):
        return TypedLine((whole["count"], whole["length"]), whole["label"] or "")
    return _found_within(line)


def _found_within(line: str) -> TypedLine | None:
    """The one product, pair or length in a line, with the rest as its label."""
    matches = list(_PRODUCT.finditer(line))
    if len(matches) > 1:
        # In "4 x 96 2x4 stud", the one without spaces is a section.
        matches = [match for match in matches if " " in match["sign"]]
    elif not matches:
        matches = list(_SPACED.finditer(line)) or list(_SINGLE.finditer(line))
    if len(matches) != 1:
        return None
    match = matches[0]
    before, after = line[: match.start()], line[match.end() :]
    if re.search(r"[0-9] ?[x*@] ?$|(?<!\S)-$", before, re.I) or re.match(r" ?[x*@](?![a-z])", after, re.I):
        return None
    label = " ".join(filter(None, (before.strip(" -:=,;("), after.strip(" -:=,;)"))))
    if label.count("(") > label.count(")"):
        label = label[1:] if label.startswith("(") else label + ")"
    # Beside a label that is or ends in a number, nothing says which numbers are meant.
    spaced_product = match.re is _PRODUCT and " " in match["sign"]
    if not spaced_product and (_SINGLE.search(label) or (label[:1].isdigit() and match.re is _SINGLE)):
        return None
    if before.strip() and TWO_OR_THOUSANDS.match(match[0]):
        return None
    if match.re is _SINGLE:
        return TypedLine((match[0],), label) if is_length(match[0]) else None
    left, sign, right = match["left"], match["sign"].lower(), match["right"]
    # In "14x 1200" and "1200 x14", the x clings to the quantity.
    return TypedLine(
        (left + "x" * (sign == "x " and left.isdigit()), "x" * (sign == " x" and right.isdigit()) + right), label
    )
