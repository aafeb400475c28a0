"""Lists as people type them: "14 x 1200.5 Rail", "Post: 830 mm x 6", "3 @ 43 1/8", or a length a line."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from mocut.io import vocabulary
from mocut.io.decoding import lines
from mocut.io.lists.descriptions import description, is_size, stock_in_texts
from mocut.io.lists.headers import header
from mocut.io.lists.headings import is_typed_piece
from mocut.io.lists.pairs import length_side, size, usual_side
from mocut.io.lists.records import Record, Records
from mocut.io.lists.sums import Line, totals_among
from mocut.io.materials import Trait
from mocut.io.measures import AMOUNT, FEET_AND_INCHES, PIECES, UNIT, is_length, typographic
from mocut.io.vocabulary import mentions, says
from mocut.model.errors import InputError, quoted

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
_BULLET = re.compile(r"^(?:[-*•·]|[0-9]{1,3}[.)]) ")
_SETTING = re.compile(r"([^0-9:=]{1,40}?) ?(?:[:=] ?(.+)| ([0-9.].*))")
# "6 830" may be one number, unless the list also has lines like "14 1200".
_TWO_OR_THOUSANDS = re.compile(r"^([0-9]{1,3}) (?=[0-9]{3}(?![0-9/]))")
_TWO_NUMBERS = re.compile(r"^ *(?:[0-9]{4,9}(?:[.,][0-9]+)? +[0-9]+|[0-9]+ +(?:[0-9]{1,2}|[0-9]{4,9}))(?![0-9/])", re.M)
_SAMPLE = 20_000
_FLATTEST_SECTION = 6
_LONGEST_LINE = 300
_MOST_REMARKS = 10_000
# A "length" this many times below the list's usual one, beside a large "quantity", was typed the other way round.
_SUSPICIOUS = 10
_FORM = "write each line like '14 x 1200 Rail'"


class _Line(NamedTuple):
    numbers: tuple[str, ...]
    label: str


def has_product(line: str) -> bool:
    """Whether a line holds something like 14 x 1200."""
    return _PRODUCT.search(typographic(line[:_LONGEST_LINE])) is not None


def read_typed(text: str, records: Records, kind: str) -> None:
    """Collect the lines of a typed list, as "pieces" or "stock" until a heading says otherwise."""
    seen: dict[str, list[Record]] = {}
    pairs: dict[str, list[tuple[Record, tuple[str, str]]]] = {"pieces": [], "stock": []}
    remarks = 0
    in_columns = _TWO_NUMBERS.search(text[:_SAMPLE]) is not None
    sections = _section_lines(text[:_SAMPLE])
    for number, given in enumerate(map(str.strip, lines(text)), 1):
        if not given or given in seen:
            for twin in seen.get(given, ()):
                twin.times += 1
            continue
        if len(given) > _LONGEST_LINE:
            raise InputError(f"line {number} is too long to be a piece: {quoted(given)}")
        line = _BULLET.sub("", typographic(given))
        if line in sections:
            records.say.doubt(f"line {number} was taken for a section, and not for pieces: {quoted(line)}")
            line += ":"
        if in_columns and not has_product(line):
            line = _TWO_OR_THOUSANDS.sub(r"\1 x ", line)
        line_kind, line = _heading(number, line, records) or (kind, line)
        if not line or _is_remark(number, line, records):
            # After a heading or a new material, an equal line means something else.
            seen.clear()
            kind, remarks = line_kind, remarks + 1
            if remarks > _MOST_REMARKS:
                raise InputError(f"more than {_MOST_REMARKS:,} lines have no length, which is the limit")
            continue
        seen[given] = []
        for (first, *second), cells in _parts(number, line, line_kind):
            record = Record(line_kind, number, {**cells, "length": " ".join([first, *second])})
            record.material = records.headings.material(())
            records.add(record)
            seen[given].append(record)
            if second:
                pairs[line_kind].append((record, (first, second[0])))
    for found in pairs.values():
        _assign(found, records)
    _refuse_numbered_title(records)
    _drop_totals(records)
    records.headings.tell()


def _section_lines(sample: str) -> set[str]:
    """Lines such as "2x4", where they stand above lines that are written in another way, such as "8 @ 72"."""
    found = [line for line in map(typographic, sample.split("\n")) if has_product(line)]
    sides = [re.fullmatch("([0-9]{1,3})x([0-9]{1,3})", line) for line in found]
    is_section = [bool(match and 0 < int(match[2]) <= _FLATTEST_SECTION * int(match[1])) for match in sides]
    if sum(is_section) < 2 or not is_section[0] or is_section[-1] or any(map(all, pairwise(map(bool, sides)))):
        return set()
    return {line for line, section in zip(found, is_section, strict=True) if section}


def _heading(number: int, line: str, records: Records) -> tuple[str, str] | None:
    """For a line such as "Stock:" or "Stock: 3 x 6000", the kind that it names and the rest of it."""
    match = _SETTING.fullmatch(line)
    name, rest = (match[1], match[2] or match[3]) if match else (line, "")
    if says(vocabulary.STOCK_TITLE, name) or says(vocabulary.SETTINGS["stock"], name):
        if rest:
            records.say(f"line {number} gives stock: {quoted(rest)}")
        return "stock", rest
    return ("pieces", rest) if says(vocabulary.PARTS_TITLE, name) and (":" in line or not rest) else None


def _is_remark(number: int, line: str, records: Records) -> bool:
    """Take a line that is a setting, and skip one that is a comment, a title or a total."""
    if line.startswith(("# ", "//")) or (line.startswith("#") and not has_product(line)):
        records.skip(number, "marked as a comment")
    elif _takes_setting(number, line, records) or (_may_be_heading(line) and _takes_heading(number, line, records)):
        return True
    elif mentions(vocabulary.TOTAL, re.split("[0-9]", line)[0]) and not has_product(line):
        records.skip(number, "with a total", line)
    elif not re.search("[0-9]", line) or (line.endswith(":") and line[0].isalpha()):
        records.skip(number, "without a length", line)
    else:
        return False
    return True


def _may_be_heading(line: str) -> bool:
    """Whether a line has no piece in it. "IPE 200" and "SHS 40x40x3" have none, and "Tube 1200" has one."""
    if not re.search("[0-9]", line) or line.endswith(":"):
        return True
    name, colon, value = line.partition(":")
    if colon and header(name).aspect:
        return not is_typed_piece(value.strip())
    found = description(line)
    if not found.is_pure or found.has("size", "measure") or re.search(r"[0-9] [x*@] [0-9]+(?:$|[^x*]*$)", line):
        return False
    return _parsed(line) is None or not line[0].isdigit()


def _takes_heading(number: int, line: str, records: Records) -> bool:
    return records.take_heading(number, [line], {} if records.found or line.endswith(":") else None)


def _drop_totals(records: Records) -> None:
    pieces = [record for record in records.found if record.kind == "pieces" and record.times == 1]
    lines = [
        Line([r.cells["label"]] * bool(r.cells["label"]), r.cells["length"], r.cells.get("quantity")) for r in pieces
    ]
    for index, is_certain in totals_among(lines, None).items():
        records.found.remove(pieces[index])
        records.skip(pieces[index].row, "with a total", pieces[index].cells["label"], is_doubtful=not is_certain)


def describe_by_labels(records: Records) -> None:
    """Keep apart the lines whose labels name different stock, as "4 x 1200 SHS 40x40" does."""
    for kind in ("pieces", "stock"):
        found = [record for record in records.found if record.kind == kind and not any(map(is_size, record.material))]
        stock, doubtful = stock_in_texts([record.cells.get("label", "") for record in found])
        if doubtful:
            records.say.doubt(f"the label {quoted(doubtful)} may name other stock: put such lines under 'Material: …'")
        for record in found if stock else ():
            if text := (stock or {}).get(record.cells.get("label", "")):
                record.material += (Trait("description", text),)


def _takes_setting(number: int, line: str, records: Records) -> bool:
    match = _SETTING.fullmatch(line)
    if match and records.take_setting(number, match[1], match[2] or match[3]):
        return True
    return records.take_unit_note(number, line)


def _parts(number: int, line: str, kind: str) -> Iterator[tuple[tuple[str, ...], dict[str, str]]]:
    """The numbers of each entry on a line, with its label and its price."""
    parts = re.split(r", |; ?| \+ ", line.rstrip(",;"))
    if not all(has_product(part) or (is_length(part) and (kind == "stock" or len(parts) > 2)) for part in parts):
        parts = [line.rstrip(",;")]
    for part in parts:
        rest, _, price = part.partition("@") if kind == "stock" else (part, "", "")
        found = _parsed(rest.strip())
        if found is None:
            raise InputError(f"line {number}: cannot tell the length and the quantity in {quoted(part)}: {_FORM}")
        yield found.numbers, {"label": found.label, "cost": price.strip()}


def _parsed(line: str) -> _Line | None:
    if _TWO_OR_THOUSANDS.match(line) and not has_product(line) and not (is_length(line) and line[-1].isalpha()):
        return None
    if is_length(line):
        return _Line((line,), "")
    # "4x Rail 1200" and "Rail 1200 4x".
    if whole := _AROUND_LABEL.fullmatch(line) or _COUNT_LAST.fullmatch(line):
        return _Line((whole["count"], whole["length"]), whole["label"] or "")
    return _found_within(line)


def _found_within(line: str) -> _Line | None:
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
    if before.strip() and _TWO_OR_THOUSANDS.match(match[0]):
        return None
    if match.re is _SINGLE:
        return _Line((match[0],), label) if is_length(match[0]) else None
    left, sign, right = match["left"], match["sign"].lower(), match["right"]
    # In "14x 1200" and "1200 x14", the x clings to the quantity.
    return _Line(
        (left + "x" * (sign == "x " and left.isdigit()), "x" * (sign == " x" and right.isdigit()) + right), label
    )


def _refuse_numbered_title(records: Records) -> None:
    """Refuse a line like "Shed 2024" above a list whose other lines do not look like it."""
    pieces = [record for record in records.found if record.kind == "pieces"]
    labelled_singles = [bool(record.cells["label"]) and "quantity" not in record.cells for record in pieces]
    if pieces and labelled_singles[0] and pieces[0].cells["length"].isdigit() and not all(labelled_singles):
        raise InputError(f"line {pieces[0].row} may be a title or a piece: start it with '# ' or with '1 x '")


def _assign(pairs: list[tuple[Record, tuple[str, str]]], records: Records) -> None:
    """Decide for each line which of its two numbers is the length."""
    usual = usual_side([pair for _, pair in pairs])
    sides = [usual if (side := length_side(pair)) is None else side for _, pair in pairs]
    lengths = [size(pair[side]) for (_, pair), side in zip(pairs, sides, strict=True) if side is not None]
    typical = median_high(lengths or [0])
    told = False
    for (record, pair), side in zip(pairs, sides, strict=True):
        by_habit = length_side(pair) is None
        if side is None or (by_habit and _SUSPICIOUS * size(pair[side]) < min(typical, size(pair[1 - side]))):
            raise InputError(
                f"line {record.row}: either of {quoted(pair[0])} and {quoted(pair[1])} could be the length:"
                " give the length a unit, as in '14 x 1200 mm', or write the quantity as '14 pcs'"
            )
        record.cells |= {"length": pair[side], "quantity": pair[1 - side]}
        if by_habit and not told:
            told = True
            order = "quantity, then length" if side else "length, then quantity"
            records.say(f"lines were read as {order}: line {record.row} is {pair[1 - side]} of length {pair[side]}")
