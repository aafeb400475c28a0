"""A job whose bars are cut in bundles, as a job in which each bundle is one bar.

Every run is then a whole number of bundles by construction. Nothing is finished on the first bar of a bundle, so a
plan's open items equal its open stacks, and both are the open stacks of the plan in bundles.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from mocut.model.bound import Bound, Floor
from mocut.model.entries import Item
from mocut.model.errors import NoPlanError
from mocut.model.job import Job
from mocut.model.numbers import Exact
from mocut.model.objectives import Objective, Objectives
from mocut.model.plan import Plan

# The figures to which each bar of a bundle adds the same.
_PER_BAR = ("bars", "trim", "cost", "scrap", "trim_bars", "misplaced", "surplus")
# Stands in for `misplaced` where a preferred place begins or ends inside a bundle.
_MISPLACED = "_misplaced"


class Bundling:
    """Converts between `given`, which counts bars and pieces, and `job`, which counts bundles of them.

    Raises NoPlanError if whole bundles cannot meet the demand or the limits.
    """

    def __init__(self, given: Job) -> None:
        self.given = given
        self.size = size = given.form.bundle
        _check(given)
        self._items = [number for number, most in enumerate(given.form.max_demand) if most >= size]
        self._numbers = {item: number for number, item in enumerate(self._items)}
        self.job = replace(
            given,
            stock=tuple(replace(entry, quantity=entry.quantity and entry.quantity // size) for entry in given.stock),
            items=tuple(_in_bundles(given.items[number], number, size) for number in self._items),
            bundle=None,
            max_open=None,
            max_stacks=min((most for most in (given.max_open, given.max_stacks) if most), default=None),
        )
        self._aligned = all(
            (item.first_bar or 1) % size == 1 and (item.last_bar or 0) % size == 0 for item in given.items
        )

    def in_bars(self, plan: Plan) -> Plan:
        """A plan of `job` as a plan of the given job."""
        runs = [
            (count * self.size, stock, [(self._items[item], pieces) for item, pieces in cuts])
            for count, stock, cuts in plan.runs
        ]
        extra = {name: value for name, value in plan.extra.items() if name != _MISPLACED}
        return Plan(self.given, runs).marked(proven=plan.proven, extra=extra)

    def in_bundles(self, plan: Plan) -> Plan:
        """A plan of the given job as a plan of `job`."""
        runs = [
            (count // self.size, stock, [(self._numbers[item], pieces) for item, pieces in cuts])
            for count, stock, cuts in plan.runs
        ]
        return Plan(self.job, runs).marked(proven=plan.proven, extra=plan.extra)

    def name(self, figure: str) -> str:
        """The objective of `job` that ranks plans as this objective of the given job does."""
        if figure == "misplaced" and not self._aligned:
            return _MISPLACED
        return "open_stacks" if figure == "open_items" else figure

    def objectives(self, given: Objectives) -> list[str | Objective]:
        """The objectives of `job` whose front is that of the given ones."""
        own = {**given.own, _MISPLACED: Objective(_MISPLACED, lambda plan: plan.tally.misplaced)}
        return [
            replace(own[name], function=partial(self._value, own[name])) if name in own else name
            for name in dict.fromkeys(map(self.name, given.names))
        ]

    def scale(self, figure: str) -> tuple[int, Fraction]:
        """The factor and then the addend that turn the objective `name(figure)` into `figure`, in the job's units."""
        if self.name(figure) not in _PER_BAR:
            return 1, Fraction(0)
        inner, outer = self.job.form, self.given.form
        rounded_up = self.size * inner.ordered_length * inner.step - outer.ordered_length * outer.step
        return self.size, rounded_up * (figure == "surplus")

    def bound(self, bound: Bound) -> Bound:
        """A bound of `job` as a bound of the given job."""
        steps = tuple(map(self._scaled, bound.by_stacks or bound.by_open))
        by_patterns = tuple(map(self._scaled, bound.by_patterns))
        return replace(self._scaled(bound), by_open=steps, by_stacks=steps, by_patterns=by_patterns)

    def _scaled(self, floor: Floor | Bound) -> Any:
        lp = float(f"{floor.lp * self.size:.12g}")
        return replace(floor, lp=lp, bars=floor.bars * self.size, cost=Exact(floor.cost * self.size))

    def _value(self, objective: Objective, plan: Plan) -> float:
        return objective.value(self.in_bars(plan))


def _in_bundles(item: Item, number: int, size: int) -> Item:
    # The label keeps apart items that rounding makes alike.
    return Item(
        item.length,
        -(-item.quantity // size),
        str(number),
        max_quantity=item.max_quantity and item.max_quantity // size,
        first_bar=item.first_bar and -(-item.first_bar // size),
        last_bar=item.last_bar and -(-item.last_bar // size),
    )


def _check(job: Job) -> None:
    form = job.form
    for item, (least, most) in enumerate(zip(form.demand, form.max_demand, strict=True)):
        if most // form.bundle * form.bundle < least:
            wanted = f"{least:,}" + f" to {most:,}" * (most > least)
            raise NoPlanError(
                f"no plan exists: with a bundle of {form.bundle}, pieces come {form.bundle} at a time,"
                f" and {job.item_name(item)} is ordered {wanted} times",
                proven=True,
            )
    if job.max_open == 0:
        raise NoPlanError("no plan exists: a bundle leaves its items open, and max_open is 0", proven=True)
