"""JSON text with exact decimals."""

import json
import math
import re
from collections.abc import Collection, Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral
from typing import Any

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.limits import MAX_ITEMS
from mocut.model.numbers import decimal_text

_ROUNDED_PLACES = 12
_LONGEST_NUMBER = 400
# Parsed JSON takes many times the memory of its text. Only runs, which are small lists, come in millions.
_MOST_VALUES = 1_000_000
_MOST_VALUES_WITH_RUNS = 20_000_000
_SPACE = re.compile(r"\s*")
_CONTROL = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_HINTS = (
    (r"//|/\*|#", "JSON has no comments"),
    (r"['“”‘’]", 'JSON needs straight double quotes (")'),
    (r",?\s*[\]}]", "a comma before a closing bracket is not allowed"),
    (r"\s*$", "the file ends too early"),
)


def to_json(data: Any) -> str:
    """Plain data as one line of JSON. Fractions are written as decimals, exactly wherever that is possible.

    Args:
        data: Text, numbers and None, or lists and dicts of them.
    """
    if isinstance(data, str):
        # Some programs split lines at these, and terminals obey others.
        return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(data, ensure_ascii=False))
    if data is None or isinstance(data, bool):
        return json.dumps(data)
    if isinstance(data, int | Integral):
        return str(int(data))
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(to_json, data)) + "]"
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{to_json(str(key))}: {to_json(value)}" for key, value in data.items()) + "}"
    if isinstance(data, float | Decimal) and not math.isfinite(data):
        return "null"
    if isinstance(data, float):
        return repr(float(data))
    if isinstance(data, Fraction | Decimal):
        return decimal_text(Fraction(data), _ROUNDED_PLACES)
    if isinstance(data, set | frozenset):
        return to_json(sorted(data))
    if hasattr(data, "tolist"):
        return to_json(data.tolist())
    raise InputError(f"{quoted(data)} cannot be written as JSON: it is a {type(data).__name__}")


def documents(text: str) -> list[Any]:
    """The JSON values that follow each other in a text. Numbers with decimals come as Decimals."""
    _check_size(text)
    decoder = json.JSONDecoder(parse_float=_decimal, parse_constant=Decimal, object_pairs_hook=_object)
    found: list[Any] = []
    position = 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            if found and text[space.end()] not in "{[":
                raise json.JSONDecodeError("Extra data", text, space.end())
            value, position = decoder.raw_decode(text, space.end())
            found.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {_cause(error)}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits") from None
    if not found:
        raise InputError("the file is empty")
    return found


def fields(value: object, what: str, known: Collection[str] | None, required: Collection[str] = ()) -> dict[str, Any]:
    """A JSON object without its nulls, checked for missing keys and for any that are not `known`."""
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object in {{ }}, not {shown(value)}")
    for key in value:
        if known is not None and key not in known:
            raise unknown_name("key", key, known)
    for key in required:
        if value.get(key) is None:
            raise InputError(f"{what} has no '{key}'")
    return {key: entry for key, entry in value.items() if entry is not None}


def listed(value: object, what: str) -> list[Any]:
    """A JSON list."""
    if not isinstance(value, list):
        raise InputError(f"{what} must be a list in [ ], not {shown(value)}")
    return value


def shown(value: object) -> str:
    """A JSON value as a message quotes it."""
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    return "an object" if isinstance(value, dict) else quoted(value)


def _check_size(text: str) -> None:
    limit = _MOST_VALUES_WITH_RUNS if '"runs"' in text else _MOST_VALUES
    if sum(map(text.count, ",[{")) > limit:
        raise InputError(f"too much JSON: the limit is {limit:,} values, and a job has at most {MAX_ITEMS:,} items")


def _decimal(text: str) -> Decimal:
    try:
        number = Decimal(text)
        if len(text) <= _LONGEST_NUMBER and abs(number.adjusted()) <= _LONGEST_NUMBER:
            return number
    except InvalidOperation:
        pass
    raise InputError(f"the number {quoted(text)} is out of range")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} is given twice in one object")
        found[key] = value
    return found


def _cause(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + 30]
    hint = next((hint for pattern, hint in _HINTS if re.match(pattern, rest)), None)
    return hint or f"{error.msg.removesuffix(' at').lower()} at {quoted(rest)}"
