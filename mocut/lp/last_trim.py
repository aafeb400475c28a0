"""The offcut of the last bar: how long it can be within some material, and plans that make it long.

Both shorten one bar. A last bar loaded with at most `room` is a free bar of that capacity, with its stock's price
and one of its bars set aside.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from mocut.lp.bounds import certify, least_purchase
from mocut.lp.descent import descend
from mocut.lp.diving import Diver
from mocut.lp.master import MOST_ROWS
from mocut.lp.relaxation import Relaxation
from mocut.lp.residual import ResidualLp
from mocut.model.figures import Run, load, pieces_made
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.patterns.greedy import length_values
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.patterns.validity import is_valid_pattern, may_leave
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import Floats, ints
from mocut.runtime.work import Work

_CEILING_TICKS = 300_000
_CEILING_TIME_SHARE = 0.2
_PURCHASE_NODES = 100
_LENGTH_SHARE = 0.2


def last_trim_ceiling(relaxation: Relaxation, material_used: int, budget: Budget) -> int:
    """No plan with at most this material, in `form.prices(material)` units, has a longer last offcut, in form steps."""
    work = Work(budget, _CEILING_TICKS, _CEILING_TIME_SHARE)
    form, ceiling = relaxation.job.form, 0
    for stock in _longest_first(relaxation.problem):
        if form.offcut(stock, min(form.sizes)) <= ceiling:
            break
        last = _LastBar(relaxation, relaxation.problem, stock, material_used)
        ceiling = max(ceiling, form.offcut(stock, last.least_room(form.offcut(stock, ceiling), work)))
    return min(ceiling, relaxation.longest_offcuts.get(material_used, ceiling))


def longest_last_trim(
    relaxation: Relaxation, plan: Plan, budget: Budget, rng: np.random.Generator, effort: float = 1.0
) -> Iterator[Plan]:
    """Plans with no more material than `plan`, and ever longer offcuts on the last bar. Open items are ignored.

    If it shows that its last plan cannot be beaten, `last_trim_ceiling` knows that from then on.
    """
    form = plan.job.form
    # Leaving out optional pieces would add to the trim.
    problem = (
        replace(relaxation.problem, demand=ints(pieces_made(form, plan.runs)), spare=None)
        if relaxation.material == "trim"
        else relaxation.problem
    )
    material = problem.price(plan.runs)
    work = Work(budget, effort * min(2e6, 2e5 + 5e3 * len(form.sizes)))
    if (better := _lightest_last(plan, plan.runs)).tally.last_trim > plan.tally.last_trim:
        yield (plan := better)
    bars = [_LastBar(relaxation, problem, stock, material) for stock in _longest_first(problem)]
    ticks = 20_000 + 500 * len(form.sizes)
    while bars and not work.spent:
        for last in list(bars):
            # The last bar beats the plan's when it holds less than `high`.
            high = form.offcut(last.stock, plan.tally.last_trim)
            room = low = last.least_room(high, work.part(work.left / 3))
            while low < high and not work.spent:
                if runs := last.cut(room, plan.runs, work.part(ticks), rng):
                    yield (plan := _lightest_last(plan, runs))
                    high = form.offcut(last.stock, plan.tally.last_trim)
                else:
                    low = room + 1
                room = low + (high - low) // 3
            if last.room >= high:
                bars.remove(last)
        ticks *= 3
    if not bars and np.array_equal(problem.demand, form.demand):
        relaxation.longest_offcuts[material] = plan.tally.last_trim


def _longest_first(problem: Problem) -> list[int]:
    return [stock for stock in np.argsort(-problem.capacities, kind="stable").tolist() if problem.supply[stock]]


def _lightest_last(plan: Plan, runs: Sequence[Run]) -> Plan:
    form = plan.job.form
    place = max(range(len(runs)), key=lambda each: form.offcut(runs[each].stock, load(form, runs[each].cuts)))
    return Plan(plan.job, [*runs[:place], *runs[place + 1 :], runs[place]])


class _LastBar:
    """The plans within `material` that end on a bar of `stock`. None of them loads it with less than `room`."""

    def __init__(self, relaxation: Relaxation, problem: Problem, stock: int, material: int) -> None:
        # The bounds ignore max_scrap, which would count the room of the shortened bar and not of the real one.
        self.stock, self._problem, self._real = stock, problem.unbanded, problem
        self._relaxation = relaxation
        self.room = int(problem.sizes.min())
        self._most = (material - int(problem.prices[stock])) // problem.price_step * problem.price_step
        self._holds = UNLIMITED  # a room in which the LP was found to succeed
        self._columns: Sequence[Column] = relaxation.columns
        self._values = relaxation.plain_certificate.duals

    def least_room(self, enough: int, work: Work) -> int:
        """Raise `room` as far as the LP shows, or to `enough`."""
        self._exclude(self._problem.sizes.astype(np.float64), enough, work)
        self._exclude(self._values, enough, work)
        for probe in count():
            top = min(enough, self._holds)
            if self.room >= top or work.spent or self._problem.items_left > MOST_ROWS:
                break
            # The duals of one room exclude many more, so the lowest is often the answer. Halving makes sure.
            room = (self.room + top) // 2 if probe % 2 else self.room
            shortened = self._shortened(room)
            lp = ResidualLp(shortened, self._fitting(shortened, self._columns))
            allowed = self._most / shortened.unit + 1e-9
            values = lp.solve(shortened, work, partial(_within, allowed)).certificate.duals
            self._columns = lp.columns()
            self._exclude(values, enough, work)
            if self.room <= room:
                self._holds = room
            else:
                self._values = values
        capacity, rules = int(self._real.capacities[self.stock]), self._real.rules
        if not may_leave(rules, capacity - self.room):
            self.room = capacity - rules.scrap_room
        return self.room

    def cut(self, room: int, runs: Sequence[Run], work: Work, rng: np.random.Generator) -> list[Run] | None:
        """Runs whose last bar holds at most `room`, if any are found. `runs` are the best so far."""
        if self._real.banded:
            return self._cut_banded(room, runs, work, rng)
        shortened = self._shortened(room)
        start = certify(shortened, self._values, Pricer(shortened, self._values, work).ceilings())
        diver = Diver(shortened, self._fitting(shortened, [*self._columns, *columns_of(runs)]), self._most, rng, start)
        diver.best = shortened.within(runs[:-1])
        found = next(descend(diver, work, rng), None)
        if found is None:
            if diver.finished:
                self.room = room + 1
            return None
        short = len(self._problem.prices)
        shortest_piece = ((int(shortened.sizes.argmin()), 1),)
        last = Run(1, self.stock, next((run.cuts for run in found if run.stock == short), shortest_piece))
        return [*self._problem.after([last]).within(run for run in found if run.stock != short), last]

    def _cut_banded(self, room: int, runs: Sequence[Run], work: Work, rng: np.random.Generator) -> list[Run] | None:
        """Choose the last bar first, as the most valuable valid one, and then dive for the others."""
        real, capacity = self._real, int(self._real.capacities[self.stock])
        if not may_leave(real.rules, capacity - room):
            room = capacity - real.rules.offcut_room
        one_bar = replace(self._problem, capacities=ints([max(0, room)]), supply=ints([1]), prices=ints([1]))
        values = (self._values + _LENGTH_SHARE * length_values(real)) * rng.uniform(1, 1.02, len(real.sizes))
        pricer = Pricer(one_bar, values, work)
        for _, cuts in pricer.best(np.zeros(1), pricer.ticks)[0]:
            if is_valid_pattern(self._relaxation.job.form, self.stock, cuts):
                rest = real.after([last := Run(1, self.stock, cuts)])
                columns = [*self._relaxation.columns, *columns_of(runs)]
                found = next(descend(Diver(rest, columns, self._most, rng), work, rng), None)
                return None if found is None else [*found, last]
        return None

    def _shortened(self, room: int) -> Problem:
        return self._problem.after([Run(1, self.stock, ())]).with_stock(room, 1, 0)

    def _fitting(self, shortened: Problem, columns: Sequence[Column]) -> list[Column]:
        short, sizes = len(self._problem.prices), shortened.sizes
        return [
            column
            for column in columns
            if column.stock < short or sum(sizes[item] * n for item, n in column.cuts) <= shortened.capacities[short]
        ]

    def _exclude(self, values: Floats, enough: int, work: Work) -> None:
        """Raise `room` past all in which the bars within the material are worth less than the demand."""
        if self.room >= enough or work.spent:
            return
        shortened = self._shortened(enough)
        pricer = Pricer(shortened, values, work)
        ceilings = pricer.ceilings()
        while self.room < enough:
            room = (self.room + enough) // 2
            ceilings[-1] = pricer.ceilings(ints([room]))[0]
            if least_purchase(shortened, certify(shortened, values, ceilings), _PURCHASE_NODES) > self._most:
                self.room = room + 1
            else:
                enough = room
            work.spend(50 + 2 * len(ceilings))


def _within(allowed: float, bound: float, value: float) -> bool:
    """Whether the LP has been solved far enough: it succeeds, or it fails and the duals are nearly the best."""
    return value <= allowed or bound - allowed > 0.8 * (value - allowed)
