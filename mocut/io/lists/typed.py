"""Lists as people type them: "14 x 1200.5 Rail", "Post: 830 mm x 6", "3 @ 43 1/8", or a length a line."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_high

from mocut.io import vocabulary
from mocut.io.decoding import lines
from mocut.io.lists.descriptions import description, is_size, stock_in_texts
from mocut.io.lists.headers import header
from mocut.io.lists.headings import is_typed_piece
from mocut.io.lists.pairs import length_side, size, usual_side
from mocut.io.lists.records import Record, Records
from mocut.io.lists.sums import Line, totals_among
from mocut.io.lists.typed_line import LONGEST_LINE, TWO_OR_THOUSANDS, has_product, parsed_line
from mocut.io.materials import Trait
from mocut.io.measures import is_length, typographic
from mocut.io.vocabulary import mentions, says
from mocut.model.errors import InputError, quoted

_BULLET = re.compile(r"^(?:[-*•·]|[0-9]{1,3}[.)]) ")
_SETTING = re.compile(r"([^0-9:=]{1,40}?) ?(?:[:=] ?(.+)| ([0-9.].*))")
_TWO_NUMBERS = re.compile(r"^ *(?:[0-9]{4,9}(?:[.,][0-9]+)? +[0-9]+|[0-9]+ +(?:[0-9]{1,2}|[0-9]{4,9}))(?![0-9/])", re.M)
_SAMPLE = 20_000
_FLATTEST_SECTION = 6
_MOST_REMARKS = 10_000
# A "length" this many times below the list's usual one, beside a large "quantity", was typed the other way round.
_SUSPICIOUS = 10
_FORM = "write each line like '14 x 1200 Rail'"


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
        if len(given) > LONGEST_LINE:
            raise InputError(f"line {number} is too long to be a piece: {quoted(given)}")
        line = _BULLET.sub("", typographic(given))
        if line in sections:
            records.say.doubt(f"line {number} was taken for a section, and not for pieces: {quoted(line)}")
            line += ":"
        if in_columns and not has_product(line):
            line = TWO_OR_THOUSANDS.sub(r"\1 x ", line)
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
    return parsed_line(line) is None or not line[0].isdigit()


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
        found = parsed_line(rest.strip())
        if found is None:
            raise InputError(f"line {number}: cannot tell the length and the quantity in {quoted(part)}: {_FORM}")
        yield found.numbers, {"label": found.label, "cost": price.strip()}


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
