"""An order as it stands in the page's form, and the jobs that it reads as."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mocut.explorer.fields import OBJECTIVES, ROLE_MENUS, RULES, SAW, SWITCHES, TIME_LIMITS, in_page_words
from mocut.io.options import Options
from mocut.io.reading import ListReading, read_list
from mocut.io.roles import REPEATABLE, as_list, column_named, with_columns
from mocut.io.source import Content
from mocut.io.telling import NoStockError, Table
from mocut.model.errors import InputError
from mocut.model.job import Job
from mocut.model.limits import MAX_STOCK_LENGTHS
from mocut.model.objectives import Objectives

PASTED = "the pasted list"
SETTINGS = tuple(each.name for each in (*SAW, *RULES))
_TEXTS = ("pieces", *SETTINGS, *SWITCHES, "first", "time_limit")

StockRow = tuple[str, str, str]  # length, bars in store, price


@dataclass(frozen=True)
class Order:
    """All as it was typed. `files` holds the uploads for "pieces" and "stock".

    `settled` holds the keywords of `read_jobs` that say how to read the list, as chosen from the page's menus.
    """

    texts: Mapping[str, str] = field(default_factory=dict)
    stock: tuple[StockRow, ...] = ()
    weighed: tuple[str, ...] = ("open_items", "last_trim")
    files: Mapping[str, Content] = field(default_factory=dict)
    settled: Mapping[str, Any] = field(default_factory=dict)

    def form(self) -> dict[str, Any]:
        """The form as the page sends and takes it."""
        return {"texts": dict(self.texts), "stock": self.stock, "weighed": self.weighed}

    def with_form(self, form: Mapping[str, Any]) -> "Order":
        """The order with a form from the page. Nothing but the fields above is taken from it."""
        texts, stock, weighed = form.get("texts"), form.get("stock"), form.get("weighed")
        if not (
            isinstance(texts, dict)
            and _are_texts(list(texts.values()))
            and _are_texts(weighed)
            and isinstance(stock, list)
            and all(_are_texts(row) and len(row) == 3 for row in stock)
            and len(stock) <= MAX_STOCK_LENGTHS
            and texts.get("time_limit", "") in TIME_LIMITS
        ):
            raise InputError("this is not the page's form")
        texts = {name: _valid(texts[name]) for name in _TEXTS if name in texts}
        rows = tuple((_valid(length), _valid(bars), _valid(price)) for length, bars, price in stock)
        # Columns are settled by number, which says nothing of a list with another first line.
        same_list = "pieces" in self.files or _first_line(texts) == _first_line(self.texts)
        chosen = tuple(name for name in OBJECTIVES if name in form["weighed"])
        return Order(texts, rows, chosen, self.files, self.settled if same_list else {})

    def with_file(self, kind: str, content: Content | None) -> "Order":
        """The order with an upload in place of the last one, or with none."""
        files = {key: file for key, file in {**self.files, kind: content}.items() if file is not None}
        return replace(self, files=files, settled={} if kind == "pieces" else self.settled)

    def with_settled(self, options: Mapping[str, Any]) -> "Order":
        """The order with more keywords of `read_jobs`. Those that have a field go there, to be seen and undone."""
        typed = {
            key: "on" * value if key in SWITCHES else str(value) for key, value in options.items() if key in _TEXTS
        }
        rest = {key: value for key, value in options.items() if key not in typed}
        return replace(self, texts={**self.texts, **typed}, settled={**self.settled, **rest})

    def with_role(self, table: Table, number: int, role: str) -> "Order":
        """The order with column `number` of a table read as `role`, and as nothing else."""
        if role not in ROLE_MENUS[table.kind] or not 1 <= number <= len(table.columns):
            raise InputError("there is no such column or role")
        headers = [column.header for column in table.columns]
        kept: dict[str, object] = {}
        for old_role, names in self.settled.get("columns", {}).items():
            others = [name for name in as_list(names) if column_named(headers, str(name)) != number - 1]
            if others:
                kept[old_role] = others if old_role in REPEATABLE else others[0]
        # A number would name a column of the pieces too.
        name = headers[number - 1] or number if table.kind == "stock" else number
        return self.with_settled({"columns": with_columns(kept, {role: name})})

    def text(self, name: str) -> str:
        return self.texts.get(name, "").strip()

    @property
    def source(self) -> Content | None:
        """The list of pieces: an upload, or else what was pasted."""
        return self.files.get("pieces") or (Content(PASTED, self.texts["pieces"]) if self.text("pieces") else None)

    @property
    def time_limit(self) -> float | None:
        return float(self.text("time_limit")) if self.text("time_limit") else None

    def objectives(self, job: Job) -> tuple[str, ...]:
        """The first objective, which is the material unless another was chosen, and those weighed against it."""
        return tuple(dict.fromkeys([self.text("first") or ("cost" if job.priced else "trim"), *self.weighed]))


@dataclass(frozen=True)
class CheckedOrder:
    """An order as read, with a message for each field that is wrong. `missing` are those that are only blank."""

    reading: ListReading
    errors: dict[str, str]
    missing: dict[str, str]

    @property
    def jobs(self) -> list[Job]:
        return [] if self.errors else self.reading.jobs


def check_order(order: Order) -> CheckedOrder:
    """Read an order. A field that cannot be read is left out, so that the faults of the others show as well."""
    errors: dict[str, str] = {}
    options: dict[str, Any] = {**order.settled, "stock_file": order.files.get("stock")}
    options |= {name: bool(order.text(name)) for name in SWITCHES}
    # The decimal mark goes first, since the other fields are read by it.
    given = {name: order.text(name) for name in ("decimal", *SETTINGS) if order.text(name)}
    if "pieces" not in order.files:
        given.pop("encoding", None)  # pasted text is text already
    for name, value in (given | {"stock": order.stock}).items():
        try:
            option = {name: _stock_option(order.stock) if name == "stock" else value}
            Options.of(options | option).draft()
            options |= option
        except InputError as error:
            errors[name] = in_page_words(str(error))
    if order.source is None:
        return CheckedOrder(ListReading(), errors, {"pieces": "Paste the pieces to cut, or choose a file."})
    reading = read_list(order.source, **options)
    if isinstance(reading.error, NoStockError):
        return CheckedOrder(reading, errors, {"stock": "Give the length of the bars that you cut from."})
    if reading.error:
        message = str(reading.error).removeprefix(f"{PASTED}: ")
        # The page offers the ways out as buttons.
        message = message.partition(": give --")[0] if reading.choices else message
        errors.setdefault(_field_at_fault(order.source, options, reading), in_page_words(message))
    for job in reading.jobs:
        try:
            Objectives(job, order.objectives(job))
        except InputError as error:
            errors["objectives"] = in_page_words(str(error))
    return CheckedOrder(reading, errors, {})


def _field_at_fault(source: Content, options: dict[str, Any], failed: ListReading) -> str:
    """The field without which the error goes away, or else the list."""

    def mends(*names: str) -> bool:
        error = read_list(source, **{key: value for key, value in options.items() if key not in names}).error
        return error is None or isinstance(error, NoStockError)

    message, filled = str(failed.error), [name for name in SETTINGS if name in options]
    if filled and mends(*filled):
        return next((name for name in filled if mends(name)), filled[0])
    if (upload := options["stock_file"]) and message.startswith(upload.name):
        return "stock"
    return "stock" if not failed.choices and "stock" in message and mends("stock", "stock_file") else "pieces"


def _stock_option(rows: Sequence[StockRow]) -> list[str]:
    entries = []
    for number, row in enumerate(rows, 1):
        length, bars, price = (text.strip() for text in row)
        if length:
            entries.append(length + f"x{bars}" * bool(bars) + f"@{price}" * bool(price))
        elif bars or price:
            raise InputError(f"stock {number} needs a length")
    return entries


def _are_texts(given: Any) -> bool:
    return isinstance(given, list) and all(isinstance(text, str) for text in given)


def _valid(text: str) -> str:
    # A browser lets half of a surrogate pair through.
    return text.encode(errors="replace").decode()


def _first_line(texts: Mapping[str, str]) -> str:
    return texts.get("pieces", "").strip().partition("\n")[0]
