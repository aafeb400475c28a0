"""A job scaled once to exact integers. Every algorithm sees only this form."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from mocut.model.errors import InputError
from mocut.model.limits import MAX_STEPS_PER_BAR, MAX_STEPS_PER_PLAN
from mocut.model.numbers import decimal_text
from mocut.model.rules import UNLIMITED, PatternRules, fits

__all__ = ["UNLIMITED", "Form", "common_step"]


@dataclass(frozen=True)
class Form:
    """Lengths count in `step`s and prices in `cost_step`s. A limit that the job does not set is UNLIMITED.

    One kerf is added to each piece (`sizes`) and to each bar (`capacities`), so pieces fit a bar exactly when
    their sizes sum to at most its capacity.
    """

    step: Fraction
    cost_step: Fraction
    kerf: int
    min_offcut: int
    rules: PatternRules
    bundle: int
    # Per item.
    sizes: tuple[int, ...]
    demand: tuple[int, ...]
    max_demand: tuple[int, ...]
    places: dict[int, tuple[int, int]]  # first and last bar, for the items that have a preferred place
    # Per stock length.
    capacities: tuple[int, ...]
    stock_lengths: tuple[int, ...]
    costs: tuple[int, ...]
    supply: tuple[int, ...]
    remnants: tuple[bool, ...]  # limited stock that is free, or shorter than the longest, or also on sale

    @property
    def has_ranges(self) -> bool:
        return self.demand != self.max_demand

    @cached_property
    def ordered_length(self) -> int:
        """The length of the pieces ordered, at the low end of any range."""
        return sum(pieces * (size - self.kerf) for pieces, size in zip(self.demand, self.sizes, strict=True))

    @property
    def fits_whole(self) -> bool:
        """Whether each item's least quantity fits the longest bar at once."""
        longest, orders = max(self.capacities), zip(self.sizes, self.demand, strict=True)
        return all(fits(self.rules, longest - size * pieces, pieces, 1) for size, pieces in orders)

    def offcut(self, stock: int, load: int) -> int:
        """What is left of a bar that holds pieces whose sizes sum to `load`."""
        return max(0, self.capacities[stock] - load - self.kerf)

    def prices(self, figure: str) -> tuple[int, ...]:
        """What one bar of each stock adds to `figure`: its cost, one bar, or else its length."""
        if figure == "cost":
            return self.costs
        return (1,) * len(self.costs) if figure == "bars" else self.stock_lengths


def common_step(numbers: Iterable[Fraction], pieces: int, what: str) -> Fraction:
    """The largest unit in which all the numbers are whole."""
    values = [number for number in numbers if number]
    if not values:
        return Fraction(1)
    largest, step = max(values), values[0]
    most_steps = min(MAX_STEPS_PER_BAR, MAX_STEPS_PER_PLAN // pieces)
    for value in values:
        step = Fraction(math.gcd(step.numerator, value.numerator), math.lcm(step.denominator, value.denominator))
        if largest > most_steps * step:
            raise InputError(
                f"the {what} are too fine to count exactly: {decimal_text(value)} beside {decimal_text(largest)}"
                f" takes more than {most_steps:,} steps. Round them to fewer decimals"
            )
    return step
