"""The entries of a job: its items and its stock."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mocut.model.errors import InputError, quoted
from mocut.model.limits import MAX_ITEMS, MAX_PIECES, MAX_STOCK_LENGTHS
from mocut.model.numbers import Exact, Number, exact, whole

# A job needs some stock, so a material that has none gets 0 bars with this label.
NO_STOCK = "no stock listed"


def set_fields(target: object, **fields: object) -> None:
    for name, value in fields.items():
        object.__setattr__(target, name, value)


def optional_count(value: object, what: str, least: int = 1) -> int | None:
    return None if value is None else whole(value, what, least=least)


def optional_text(value: object, what: str) -> str | None:
    if value is None:
        return None
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {quoted(value)}")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise InputError(f"{what} is not valid Unicode: {quoted(value)}") from None
    return value or None


@dataclass(frozen=True, init=False)
class Item:
    """One order: `quantity` pieces of `length`, or any number up to `max_quantity` if that is given.

    Args:
        length: Of one piece, in the job's unit.
        quantity: The pieces ordered.
        label: Free text.
        max_quantity: The most pieces that may be cut, where extra ones are welcome.
        first_bar: The start of its preferred place in the sequence, as a bar number from 1.
        last_bar: The end of that place, as a bar number from 1.
    """

    length: Exact
    quantity: int
    label: str | None
    max_quantity: int | None
    first_bar: int | None
    last_bar: int | None

    def __init__(
        self,
        length: Number,
        quantity: int = 1,
        label: str | None = None,
        *,
        max_quantity: int | None = None,
        first_bar: int | None = None,
        last_bar: int | None = None,
    ) -> None:
        quantity = whole(quantity, "quantity", least=1 if max_quantity is None else 0)
        first_bar = optional_count(first_bar, "first_bar")
        set_fields(
            self,
            length=exact(length, "length"),
            quantity=quantity,
            label=optional_text(label, "label"),
            max_quantity=optional_count(max_quantity, "max_quantity", max(quantity, 1)),
            first_bar=first_bar,
            last_bar=optional_count(last_bar, "last_bar", first_bar or 1),
        )


@dataclass(frozen=True, init=False)
class Stock:
    """A length on sale or in store.

    Args:
        length: Of one bar, in the job's unit.
        quantity: The bars in store. None means unlimited.
        cost: The price of one bar, in any currency. None means its length.
        label: Free text.
    """

    length: Exact
    quantity: int | None
    cost: Exact | None
    label: str | None

    def __init__(
        self, length: Number, quantity: int | None = None, cost: Number | None = None, label: str | None = None
    ) -> None:
        set_fields(
            self,
            length=exact(length, "stock length"),
            quantity=optional_count(quantity, "stock quantity", 0),
            cost=None if cost is None else exact(cost, "cost", zero=True),
            label=optional_text(label, "label"),
        )


def stock_list(given: Any) -> tuple[Stock, ...]:
    if isinstance(given, Mapping):
        raise InputError("stock must be a length, a Stock, or a list of them")
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    stock = tuple(entry if isinstance(entry, Stock) else Stock(entry) for entry in (given if several else [given]))
    if not stock:
        raise InputError("the job has no stock")
    if len(stock) > MAX_STOCK_LENGTHS:
        raise InputError(f"the job has {len(stock):,} stock lengths: the limit is {MAX_STOCK_LENGTHS:,}")
    unpriced = [entry for entry in stock if entry.cost is None]
    if 0 < len(unpriced) < len(stock):
        if not any(entry.cost for entry in stock):
            # Free remnants set no currency, so new stock can go on costing its length.
            return tuple(replace(entry, cost=entry.length) if entry.cost is None else entry for entry in stock)
        raise InputError(f"stock {unpriced[0].length} has no cost while other stock has one: price all of it or none")
    return stock


def item_list(given: Any) -> tuple[Item, ...]:
    if not isinstance(given, Iterable) or isinstance(given, str):
        raise InputError(f"items must map lengths to quantities, or be a list of Items, not {quoted(given)}")
    merged: dict[object, Item] = {}
    for number, entry in enumerate(given.items() if isinstance(given, Mapping) else given, 1):
        item = _item(entry, number)
        key = merge_key(item)
        if twin := merged.get(key):
            most = twin.max_quantity and item.max_quantity and twin.max_quantity + item.max_quantity
            item = replace(twin, quantity=twin.quantity + item.quantity, max_quantity=most)
        merged[key] = item
        if len(merged) > MAX_ITEMS:
            raise InputError(f"the job has more than {MAX_ITEMS:,} different items, which is the limit")
    if not any(item.quantity for item in merged.values()):
        raise InputError("the job has no items to cut")
    pieces = sum(item.max_quantity or item.quantity for item in merged.values())
    if pieces > MAX_PIECES:
        raise InputError(f"the job has {pieces:,} pieces: the limit is {MAX_PIECES:,}")
    return tuple(merged.values())


def merge_key(item: Item) -> tuple[object, ...]:
    """Items with the same key are one item of a job."""
    return item.length, item.label, item.max_quantity is None, item.first_bar, item.last_bar


def _item(entry: object, number: int) -> Item:
    if isinstance(entry, Item):
        return entry
    if not isinstance(entry, tuple | list) or len(entry) not in (2, 3):
        raise InputError(f"item {number} must be an Item or a (length, quantity) pair, not {quoted(entry)}")
    try:
        return Item(*entry)
    except InputError as error:
        raise InputError(f"item {number}: {error}") from None
