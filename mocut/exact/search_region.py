"""The search region: where a better plan could still lie.

It is a union of search zones. Each is all the points that are at most its local upper bound in every objective.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from mocut.model.objectives import Point, covers

# Less than the gap between any two percentages of 63-bit numbers.
_HAIR = Fraction(1, 2**130)


def zones_beating(point: Point) -> list[Point]:
    """Zones that together hold exactly the points that beat this one."""
    return _split_zone(point, point)


class SearchRegion:
    """The zones that hold every point which no plan seen so far covers (Klamroth, Lacour & Vanderpooten 2015)."""

    def __init__(self, dimensions: int, is_empty: Callable[[Point], bool]) -> None:
        self._zones: list[Point] = [(math.inf,) * dimensions]
        self._is_empty = is_empty
        self._seen: set[Point] = set()

    def beside(self, points: Iterable[Point]) -> list[Point]:
        """The zones not known to be empty, once these points are taken out."""
        for point in points:
            if point not in self._seen:
                self._seen.add(point)
                self._take_out(point)
        self._zones = sorted(zone for zone in self._zones if not self._is_empty(zone))
        return self._zones

    def _take_out(self, point: Point) -> None:
        kept = [zone for zone in self._zones if not covers(point, zone)]
        parts = {part for zone in self._zones if covers(point, zone) for part in _split_zone(zone, point)}
        for part in sorted(parts, reverse=True):
            if not any(covers(part, zone) for zone in kept):
                kept.append(part)
        self._zones = kept


def _split_zone(zone: Point, point: Point) -> list[Point]:
    return [(*zone[:axis], _just_below(value), *zone[axis + 1 :]) for axis, value in enumerate(point)]


def _just_below(value: Any) -> Any:
    if isinstance(value, float):
        return math.nextafter(value, -math.inf)
    return value - (_HAIR if isinstance(value, Fraction) else 1)
