"""Jobs as JSON."""

import math
from collections.abc import Mapping
from dataclasses import fields as dataclass_fields
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from mocut.io.assembling import assemble
from mocut.io.draft import COUNT_SETTINGS, LENGTH_SETTINGS, MAX_ENTRIES, MAX_MATERIALS, TEXT_SETTINGS, Draft, Entry
from mocut.io.json_text import documents, fields, listed, shown, to_json
from mocut.io.measures import read_count, read_length, read_price
from mocut.io.source import at
from mocut.io.spelling import without_noise
from mocut.io.telling import SILENT
from mocut.model.errors import InputError, quoted
from mocut.model.job import Item, Job, Stock
from mocut.model.limits import MAX_ITEMS, MAX_STOCK_LENGTHS
from mocut.model.numbers import decimal_text, exact
from mocut.model.reading import Reading

FORMAT = 1

_JOB_KEYS = (*TEXT_SETTINGS, *LENGTH_SETTINGS, *COUNT_SETTINGS, "stock", "items")
_ITEM_KEYS = tuple(field.name for field in dataclass_fields(Item))
_STOCK_KEYS = tuple(field.name for field in dataclass_fields(Stock))
_LEAST_DIGITS = 20
_FIGURE_DECIMALS = 8


def job_json(job: Job) -> str:
    """A job as one line of JSON.

    Args:
        job: The job. Its lengths stay exact.
    """
    return to_json(job_data(job))


def job_from_json(text: str) -> Job:
    """The job that `job_json` wrote.

    Args:
        text: The JSON of one job.
    """
    found = documents(text)
    if len(found) > 1:
        raise InputError(f"expected one job, but there are {len(found):,}")
    return assemble(job_draft(found[0]), SILENT)[0]


def job_data(job: Job) -> dict[str, Any]:
    """A job as plain data, in which every number has a finite decimal."""
    settings = {key: getattr(job, key) for key in _JOB_KEYS[:-2]}
    settings |= {key: settings[key] or None for key in ("kerf", "end_trim")}
    lengths = [entry.length for entry in job.stock] + [item.length for item in job.items]
    factor = decimal_factor(lengths + [settings[key] for key in LENGTH_SETTINGS if settings[key]], job)
    cost_factor = decimal_factor([entry.cost for entry in job.stock if entry.cost], job)
    factors = dict.fromkeys(("length", *LENGTH_SETTINGS), factor) | {"cost": cost_factor}
    return {
        **with_decimals(settings, factors),
        "stock": [with_decimals({key: getattr(entry, key) for key in _STOCK_KEYS}, factors) for entry in job.stock],
        "items": [with_decimals({key: getattr(item, key) for key in _ITEM_KEYS}, factors) for item in job.items],
    }


def decimal_factor(numbers: list[Fraction], job: Job) -> Fraction:
    """A factor of 1, or a hair more, that gives all the numbers finite decimals.

    Rounding each on its own would not do: three thirds must still fill a bar of 1 exactly, for a program that
    reads only the decimals.
    """
    denominator = math.lcm(*(number.denominator for number in numbers))
    awkward = denominator // math.gcd(denominator, 10 ** denominator.bit_length())
    largest_figure = math.ceil(max(numbers, default=1) * sum(job.form.max_demand))
    power = 10 ** (max(_LEAST_DIGITS, len(str(largest_figure)) + _FIGURE_DECIMALS) + len(str(awkward)))
    return Fraction(power + -power % awkward, power)


def with_decimals(values: Mapping[str, Any], factors: Mapping[str, Fraction]) -> dict[str, Any]:
    """The values that are set, scaled. Those that would not read back the same are repeated under "exact"."""
    data = {key: value for key, value in values.items() if value is not None}
    fractions = {}
    for key in [key for key in data if key in factors]:
        value = data[key]
        data[key] = value * factors[key]
        if data[key] != value or without_noise(text := decimal_text(value)) != text:
            fractions[key] = f"{value.numerator}/{value.denominator}"
    return {**data, "exact": fractions} if fractions else data


def with_fractions(data: dict[str, Any]) -> dict[str, Any]:
    """Undoes `with_decimals`."""
    values = dict(data)
    for key, text in fields(values.pop("exact", {}), "'exact'", None).items():
        value, written = exact(text, f"the exact {quoted(key)}", zero=True), values.get(key)
        if not isinstance(written, int | Decimal) or not math.isclose(Decimal(written), value, rel_tol=1e-12):
            raise InputError(
                f"{quoted(key)} is {shown(written)}, but 'exact' says {text}: change or remove 'exact' too"
            )
        values[key] = value
    return values


def check_format(document: object) -> None:
    """Refuse a file of another format than ours."""
    number = document.get("format") if isinstance(document, dict) else None
    if number is None or (number == FORMAT and number is not True):
        return
    if isinstance(number, int) and number > FORMAT:
        raise InputError(
            f"this is format {quoted(number)}, from a newer mocut. This one reads format {FORMAT}: upgrade it"
        )
    raise InputError(f"'format' must be {FORMAT}, not {shown(number)}")


def json_drafts(text: str) -> list[Draft]:
    """The jobs in a JSON file: each on its own, in a list, or inside a plan or a result."""
    found = [entry for value in documents(text) for entry in (value if isinstance(value, list) else [value])]
    if not found:
        raise InputError("the list of jobs is empty")
    if len(found) > MAX_MATERIALS:
        raise InputError(f"there are {len(found):,} jobs: the limit is {MAX_MATERIALS:,} in one file")
    drafts = []
    for number, document in enumerate(found, 1):
        with at(f"job {number}" if len(found) > 1 else None):
            check_format(document)
            is_held = isinstance(document, dict) and "job" in document
            drafts.append(held_job_draft(document) if is_held else job_draft(document))
    return drafts


def reading_data(job: Job) -> dict[str, Any]:
    """The key "reading" of a result, if there is anything to tell."""
    sentences = {"notes": job.reading.notes, "doubts": job.reading.doubts}
    return {"reading": sentences} if any(sentences.values()) else {}


def held_job_draft(document: Mapping[str, Any]) -> Draft:
    """The job of a result or of a plan, with how it was read."""
    data = fields(document.get("reading") or {}, "'reading'", None)
    notes, doubts = (listed(data.get(key, []), f"'{key}' in 'reading'") for key in ("notes", "doubts"))
    if not all(isinstance(sentence, str) and sentence.isprintable() for sentence in notes + doubts):
        raise InputError("the notes and doubts in 'reading' must be lines of text")
    with at("job"):
        return replace(job_draft(document["job"]), reading=Reading(tuple(notes), tuple(doubts)))


def job_draft(document: object) -> Draft:
    """A parsed JSON job as a draft, with its items and stock in the order written."""
    check_format(document)
    data = with_fractions(fields(document, "a job", (*_JOB_KEYS, "format", "exact")))
    settings = {key: data[key] for key in TEXT_SETTINGS if key in data}
    settings |= {key: _number(key, data[key]) for key in (*LENGTH_SETTINGS, *COUNT_SETTINGS) if key in data}
    stock, items = data.get("stock", []), data.get("items", [])
    stock = [s if isinstance(s, dict) else {"length": s} for s in (stock if isinstance(stock, list) else [stock])]
    if len(stock) > MAX_STOCK_LENGTHS:
        raise InputError(f"the job has {len(stock):,} stock lengths: the limit is {MAX_STOCK_LENGTHS:,}")
    _check_variety(listed(items, "'items'"))
    return Draft(
        _entries(items, "items", _ITEM_KEYS, ("length", "quantity")),
        _entries(stock, "stock", _STOCK_KEYS, ("length",)),
        settings,
    )


def _check_variety(items: list[object]) -> None:
    """Refuse too many items before the work of reading each."""
    kinds = set()
    for item in items:
        if isinstance(item, dict) and isinstance(length := item.get("length"), int | Decimal | str):
            kinds.add((length, label if isinstance(label := item.get("label"), str) else None))
            if len(kinds) > MAX_ITEMS:
                raise InputError(f"the job has more than {MAX_ITEMS:,} different items, which is the limit")
    if len(items) > MAX_ENTRIES:
        raise InputError(f"'items' has {len(items):,} entries: the limit is {MAX_ENTRIES:,}")


def _entries(given: list[Any], name: str, known: tuple[str, ...], required: tuple[str, ...]) -> list[Entry]:
    entries = []
    for index, value in enumerate(given):
        place = f"{name}[{index}]"
        with at(place):
            data = with_fractions(fields(value, "it", (*known, "exact"), required))
            details = {key: entry if key == "label" else _number(key, entry) for key, entry in data.items()}
            entries.append(Entry(place, details.pop("length"), details))
    return entries


def _number(key: str, value: object) -> Any:
    if isinstance(value, Decimal):
        value = Decimal(without_noise(str(value)))
    elif isinstance(value, bool | dict):
        raise InputError(f"{key} must be a number, not {shown(value)}")
    mark = "." if isinstance(value, str) and "." in value else None
    if key == "length" or key in LENGTH_SETTINGS:
        return read_length(value, key, mark)
    return read_price(value, key, mark) if key == "cost" else read_count(value, key)
