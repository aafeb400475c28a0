"""A box in objective space, in which a search is asked to spend its effort."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.figures import FIGURES
from mocut.model.numbers import Number, exact, finite
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan

# By objective: (low, high) with None for an open end, or the worst value allowed.
RegionChoice = Mapping[str, Number | tuple[Number | None, Number | None] | None]
Edge = Fraction | float

# About this share of the effort still goes to the rest of the front, whose plans are parents for the region too.
SHARE_OUTSIDE = 0.15
_NEIGHBOURS = 3
_JUST_OUTSIDE = 1e-15  # floats may not tell a value from the edge that it is beyond


class Region:
    """Checked ranges on objectives, in the job's units and with both ends included. False when there are none."""

    def __init__(self, objectives: Objectives, choice: RegionChoice | None = None) -> None:
        if not isinstance(choice, Mapping | None):
            raise InputError(f"a region maps objectives to ranges, as {{'open_items': (2, 3)}}, not {quoted(choice)}")
        self._ranges: dict[str, tuple[Edge, Edge]] = {}
        for name, given in (choice or {}).items():
            if name not in objectives:
                raise unknown_name("objective in the region", name, objectives.names)
            if not isinstance(given, tuple | list):
                given = (given, None) if name in objectives.maximised else (None, given)
            if len(given) != 2:
                raise InputError(f"the region's range of {name} must be one number or a (low, high) pair")
            low, high = _edge(given[0], name, -math.inf), _edge(given[1], name, math.inf)
            if low > high:
                raise InputError(f"the region's range of {name} is empty: {given[0]} is above {given[1]}")
            if (low, high) != (-math.inf, math.inf):
                self._ranges[name] = low, high

    def __bool__(self) -> bool:
        return bool(self._ranges)

    def range(self, name: str) -> tuple[Edge, Edge]:
        """The least and the greatest value of an objective. An open end is infinite."""
        return self._ranges.get(name, (-math.inf, math.inf))

    def distance(self, plan: Plan, ignoring: str | None = None) -> float:
        """0 for a plan in the region. Otherwise how far outside it lies, relative to the edges that it is beyond."""
        total = 0.0
        for name, (low, high) in self._ranges.items():
            if name != ignoring and not low <= (value := plan.figure(name)) <= high:
                edge = float(low if value < low else high)
                total += max(_JUST_OUTSIDE, abs(float(value) - edge) / max(abs(edge), abs(float(value))))
        return total

    def favoured(self, plans: Sequence[Plan]) -> list[Plan]:
        """The plans in the region and the few nearest to it, in their order. Empty without a region."""
        if not self:
            return []
        distances = [self.distance(plan) for plan in plans]
        reach = max(sorted(filter(None, distances))[:_NEIGHBOURS], default=0.0)
        return [plan for plan, distance in zip(plans, distances, strict=True) if distance <= reach]


def _edge(value: object, name: str, open_end: float) -> Edge:
    if value is None or value == open_end:
        return open_end
    if name in FIGURES:
        return exact(value, f"the region's limit on {name}", zero=True)
    if (number := finite(value)) is None:
        raise InputError(f"the region's limit on {name} must be a finite number, not {quoted(value)}")
    return number
