"""What the bound and simple counting say about a zone of plans."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from mocut.exact.demand import Limits
from mocut.exact.demand_kernel import NEVER
from mocut.method import Search
from mocut.model.figures import FIGURES
from mocut.model.form import Form
from mocut.model.objectives import Point
from mocut.patterns.validity import may_drop_pieces, may_leave


def least_figures(form: Form) -> dict[str, int]:
    """A value that no plan goes below, for each figure. `last_trim` is negated, as in a point."""
    room = max(capacity for capacity, supply in zip(form.capacities, form.supply, strict=True) if supply)
    rules = form.rules
    ordered = [(size, pieces) for size, pieces in zip(form.sizes, form.demand, strict=True) if pieces]
    # Every item is in some pattern, and no two that are longer than half a bar share one.
    patterns = max(
        -(-sum(size for size, _ in ordered) // room),
        -(-len(ordered) // min(rules.max_pieces, rules.max_distinct)),
        sum(2 * size > room for size, _ in ordered),
    )
    if not form.has_ranges:
        bars = math.gcd(*form.demand)
        load = sum(size * pieces for size, pieces in ordered)
        patterns = max(patterns, 1 + (load > bars * room or sum(form.demand) > bars * rules.max_pieces))
    longest_room = room - min(form.sizes)
    return {
        **dict.fromkeys(FIGURES, 0),
        "open_items": int(any(size * pieces > room or pieces > rules.max_pieces for size, pieces in ordered)),
        "open_stacks": 1,
        "patterns": patterns,
        "setups": patterns,
        "last_trim": -max(0, (longest_room if may_leave(rules, longest_room) else rules.scrap_room) - form.kerf),
    }


class ZoneLimits:
    """Turns a zone into limits that all its plans keep, the job's hard limits included."""

    def __init__(self, search: Search) -> None:
        self._search = search
        form = self._form = search.job.form
        self._least = least_figures(form)
        self._prices = form.prices(search.objectives.material)
        self._longest_made = sum(n * (size - form.kerf) for n, size in zip(form.max_demand, form.sizes, strict=True))
        self._can_be_open = sum(
            pieces > 1 for pieces in (form.demand if may_drop_pieces(form.rules) else form.max_demand)
        )

    def limits(self, zone: Point) -> Limits | None:
        """None when the zone is plainly empty."""
        form, job, bound = self._form, self._search.job, self._search.bound
        objectives = self._search.objectives
        most: dict[str, Any] = dict.fromkeys(FIGURES, math.inf)
        most |= {name: edge for name, edge in zip(objectives.names, zone, strict=True) if name not in objectives.own}
        for name, limit in job.limits.items():
            most[name] = min(most[name], limit)
        most["open_items"] = min(most["open_items"], most["open_stacks"])
        if job.min_offcut is None:
            most["trim"] = min(most["trim"], most["scrap"])
        most["patterns"] = min(most["patterns"], most["setups"])
        floor = bound.floor(patterns=most["patterns"])
        least: dict[str, Any] = self._least | {"bars": floor.bars, "cost": floor.cost / form.cost_step}
        least["patterns"] = max(least["patterns"], bound.patterns or 0)
        if any(most[name] < least[name] for name in FIGURES) or (most["last_trim"] < 0 and most["trim_bars"] < 1):
            return None
        material = min(self._material_limits(most), default=NEVER)
        if material < max(self._search.relaxation.floor, floor.bars * min(self._prices)):
            return None
        return Limits(
            material=material - material % (math.gcd(*self._prices) or 1) if material < NEVER else NEVER,
            open_items=most["open_items"]
            if most["open_items"] < min(self._can_be_open, most["open_stacks"])
            else NEVER,
            open_stacks=most["open_stacks"] if most["open_stacks"] < len(form.sizes) else NEVER,
            # Dropping the optional pieces of a plan harms no other figure here, but may drop its last bar.
            last_trim=0 if form.has_ranges else max(0, -most["last_trim"]),
        )

    def _material_limits(self, most: dict[str, Any]) -> Iterator[int]:
        length = most["trim"] + self._longest_made
        if most["trim_percent"] < 100:
            length = min(length, 100 * self._longest_made // (100 - most["trim_percent"]))
        for figure, limit in (("trim", length), ("cost", most["cost"]), ("bars", most["bars"])):
            pairs = set(zip(self._prices, self._form.prices(figure), strict=True))
            if limit < math.inf and all(other or not own for own, other in pairs):
                yield max((limit * own // other for own, other in pairs if other), default=0)


def limits_say_all(search: Search) -> bool:
    """Whether the plans within a zone's limits are exactly those of the zone."""
    job, material = search.job, search.objectives.material
    figures = {"open_items", "open_stacks", "last_trim", "surplus"}
    for names, figure in ((("trim", "trim_percent"), "trim"), (("cost",), "cost"), (("bars",), "bars")):
        pairs = set(zip(job.form.prices(material), job.form.prices(figure), strict=True)) - {(0, 0)}
        if all(map(all, pairs)) and len({Fraction(own, other) for own, other in pairs}) <= 1:
            figures.update(names)
    if job.form.has_ranges:
        # The plans that cut the least demand stand for all only if no optional piece can do any good.
        figures -= {"trim", "trim_percent", "last_trim"} if may_drop_pieces(job.form.rules) else figures
    return set(search.objectives.names) <= figures - search.objectives.own.keys() and job.max_patterns is None
