"""What is to be cut, and from what."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from mocut.model.entries import Item, Stock, item_list, merge_key, optional_count, optional_text, set_fields, stock_list
from mocut.model.errors import quoted, unknown_name
from mocut.model.form import Form, common_step
from mocut.model.notation import NOTATIONS, length_text
from mocut.model.numbers import Exact, Number, exact
from mocut.model.reading import Reading
from mocut.model.rules import UNLIMITED, PatternRules
from mocut.model.surplus import most_pieces

__all__ = ["HARD_LIMITS", "Item", "Job", "Shortage", "Stock", "merge_key"]

# The keys of a job that limit a figure of the whole plan, by that figure.
HARD_LIMITS = {"open_items": "max_open", "open_stacks": "max_stacks", "patterns": "max_patterns"}


class Shortage(NamedTuple):
    """Pieces that a partial plan does not cut.

    Attributes:
        rest: Those pieces as a job, with the stock and rules of the whole order.
        bars: How many more of the longest bar were found to hold those that fit it. None if the rules left no way.
        proven: Whether no plan cuts a greater length.
        whole: Whether `rest` is another job of the same list, of which nothing at all is cut.
    """

    rest: "Job"
    bars: int | None
    proven: bool
    whole: bool = False


@dataclass(frozen=True, init=False)
class Job:
    """An order book, the stock to cut it from, and the rules of the saw.

    Args:
        stock: A length, a Stock, or a list of either.
        items: A mapping of lengths to quantities, or a list of Items or (length, quantity) pairs. Items that differ
            in quantity alone are merged.
        kerf: The width of the saw cut. This and every other length is in the job's unit.
        end_trim: The length lost from every bar before cutting, both ends together.
        min_offcut: The length from which an offcut is worth keeping.
        max_scrap: The longest offcut that a bar may leave, unless it leaves at least `min_offcut`.
        max_pieces: The most pieces on one bar.
        max_distinct: The most different items on one bar.
        bundle: The bars cut at a time. Every run's count is a multiple of it.
        max_open: A hard limit on `open_items`.
        max_stacks: A hard limit on `open_stacks`.
        max_patterns: A hard limit on `patterns`.
        name: Free text.
        unit: The unit of all lengths, such as "mm". It is shown, and never converted.
        note: Free text.
        notation: How lengths are printed: "decimal", "fraction" or "feet".
        reading: How the job was read from a list, which `read_jobs` fills in. Jobs that differ only in it are equal.
        shortages: What was left out of the order, which `solve(partial=True)` fills in. Equality ignores it too.
    """

    stock: tuple[Stock, ...]
    items: tuple[Item, ...]
    kerf: Exact
    end_trim: Exact
    min_offcut: Exact | None
    max_pieces: int | None
    max_open: int | None
    max_patterns: int | None
    name: str | None
    unit: str | None
    note: str | None
    notation: str | None
    max_scrap: Exact | None
    max_distinct: int | None
    bundle: int | None
    max_stacks: int | None
    reading: Reading = field(compare=False, repr=False)
    shortages: tuple[Shortage, ...] = field(compare=False, repr=False)

    def __init__(
        self,
        stock: Number | Stock | Iterable[Number | Stock],
        items: Mapping[Any, int] | Iterable[Item | tuple[Number, int]],
        *,
        kerf: Number | None = None,
        end_trim: Number | None = None,
        min_offcut: Number | None = None,
        max_scrap: Number | None = None,
        max_pieces: int | None = None,
        max_distinct: int | None = None,
        bundle: int | None = None,
        max_open: int | None = None,
        max_stacks: int | None = None,
        max_patterns: int | None = None,
        name: str | None = None,
        unit: str | None = None,
        note: str | None = None,
        notation: str | None = None,
        reading: Reading | None = None,
        shortages: Iterable[Shortage] = (),
    ) -> None:
        if notation is not None and notation not in NOTATIONS:
            raise unknown_name("notation", notation, NOTATIONS)
        set_fields(
            self,
            stock=stock_list(stock),
            items=item_list(items),
            kerf=exact(0 if kerf is None else kerf, "kerf", zero=True),
            end_trim=exact(0 if end_trim is None else end_trim, "end_trim", zero=True),
            min_offcut=None if min_offcut is None else exact(min_offcut, "min_offcut"),
            max_pieces=optional_count(max_pieces, "max_pieces"),
            max_open=optional_count(max_open, "max_open", 0),
            max_scrap=None if max_scrap is None else exact(max_scrap, "max_scrap", zero=True),
            max_distinct=optional_count(max_distinct, "max_distinct"),
            bundle=optional_count(bundle, "bundle"),
            max_stacks=optional_count(max_stacks, "max_stacks"),
            max_patterns=optional_count(max_patterns, "max_patterns"),
            name=optional_text(name, "name"),
            unit=optional_text(unit, "unit"),
            note=optional_text(note, "note"),
            notation=notation,
            reading=reading or Reading(),
            shortages=tuple(shortages),
        )
        set_fields(self, form=_integer_form(self))

    if TYPE_CHECKING:
        # Set once in __init__, and kept out of the fields so that equality and replace() ignore it.
        @property
        def form(self) -> Form: ...

    @property
    def priced(self) -> bool:
        """Whether the stock has prices of its own."""
        return self.stock[0].cost is not None

    @property
    def uncut(self) -> tuple[Item, ...]:
        """The pieces of the order that this job leaves out, for lack of stock."""
        return tuple(item for each in self.shortages if not each.whole for item in each.rest.items)

    @cached_property
    def pieces(self) -> int:
        """How many pieces are ordered, at the low end of any range."""
        return sum(item.quantity for item in self.items)

    @cached_property
    def limits(self) -> dict[str, int]:
        """The hard limits that are set, by the figure that each one limits."""
        return {figure: most for figure, key in HARD_LIMITS.items() if (most := getattr(self, key)) is not None}

    def with_surplus(self, surplus: str) -> "Job":
        """The same job, in which every item without a `max_quantity` may run over.

        Args:
            surplus: A share of each item's quantity, such as "5%", which is rounded down to whole pieces, or "any".
        """
        most = most_pieces(self.form, surplus)
        pairs = zip(self.items, most, strict=True)
        return replace(self, items=tuple(replace(item, max_quantity=item.max_quantity or n) for item, n in pairs))

    def length_text(self, length: Fraction | int) -> str:
        """A length in this job's notation, without the unit.

        Args:
            length: In the job's unit.
        """
        return length_text(length, self.notation)

    def item_name(self, index: int) -> str:
        """How a message names an item: by its label, if it has one, and its length.

        Args:
            index: The item's place in `items`, from 0.
        """
        item = self.items[index]
        length = f"length {self.length_text(item.length)}"
        return f"{quoted(item.label)} ({length})" if item.label else f"the item of {length}"


def _integer_form(job: Job) -> Form:
    """Scale a job. Refuses one whose numbers are too fine for 64-bit integers."""
    most = [item.max_quantity or item.quantity for item in job.items]
    lengths = [entry.length for entry in job.stock]
    prices = [entry.length if entry.cost is None else entry.cost for entry in job.stock]
    step = common_step([*(item.length for item in job.items), *lengths, job.kerf, job.end_trim], sum(most), "lengths")
    cost_step = common_step(prices, sum(most), "prices")
    min_offcut = min(math.ceil(job.min_offcut / step), UNLIMITED) if job.min_offcut else UNLIMITED
    on_sale = {entry.length for entry in job.stock if entry.quantity is None}
    longest = max(lengths)
    return Form(
        step=step,
        cost_step=cost_step,
        kerf=job.kerf // step,
        min_offcut=min_offcut,
        rules=_pattern_rules(job, step, min_offcut),
        bundle=job.bundle or 1,
        sizes=tuple((item.length + job.kerf) // step for item in job.items),
        demand=tuple(item.quantity for item in job.items),
        max_demand=tuple(most),
        places={
            index: (item.first_bar or 1, item.last_bar or UNLIMITED)
            for index, item in enumerate(job.items)
            if item.first_bar or item.last_bar
        },
        capacities=tuple(max(0, (length - job.end_trim + job.kerf) // step) for length in lengths),
        stock_lengths=tuple(length // step for length in lengths),
        costs=tuple(price // cost_step for price in prices),
        supply=tuple(UNLIMITED if entry.quantity is None else entry.quantity for entry in job.stock),
        remnants=tuple(
            entry.quantity is not None and (entry.cost == 0 or entry.length < longest or entry.length in on_sale)
            for entry in job.stock
        ),
    )


def _pattern_rules(job: Job, step: Fraction, min_offcut: int) -> PatternRules:
    """A rule that no pattern can break is left out, so that it slows no search."""
    rules = PatternRules(max_pieces=job.max_pieces or UNLIMITED)
    if job.max_distinct and job.max_distinct < min(len(job.items), rules.max_pieces):
        one_too_many = sum(sorted(item.length for item in job.items)[: job.max_distinct + 1])
        if one_too_many + job.max_distinct * job.kerf <= max(entry.length for entry in job.stock) - job.end_trim:
            rules = rules._replace(max_distinct=job.max_distinct)
    longest_offcut = max(entry.length for entry in job.stock) - job.end_trim - min(item.length for item in job.items)
    if job.max_scrap is not None and job.max_scrap < longest_offcut and job.max_scrap // step + 1 < min_offcut:
        kerf = job.kerf // step
        rules = rules._replace(scrap_room=job.max_scrap // step + kerf, offcut_room=min(min_offcut + kerf, UNLIMITED))
    return rules
