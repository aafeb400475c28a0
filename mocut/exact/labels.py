"""The front of a tiny job in any objectives: labels over what remains to be cut, in plain Python."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import mul
from typing import Any, NamedTuple

from mocut.exact.label_figures import Added, LabelFigures, Labels
from mocut.model.figures import Cuts, Run, load
from mocut.model.form import UNLIMITED
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.runtime.budget import Budget

_STEPS_PER_PLAN = 20
_MOST_COUNTED = 60
_BY_HISTORY = ("patterns", "setups", "interruptions", "misplaced")

Left = tuple[int, ...]
Trail = tuple[Run, Any] | None  # the last run, and the trail before it


class Option(NamedTuple):
    """A pattern. Each of its bars comes out of `store`, if it has one."""

    stock: int
    cuts: Cuts
    store: int | None


class _History(NamedTuple):
    """What the rest of a plan depends on, beside the pieces left. A part that cannot matter stays at its default.

    Sets of items and of options are bits.
    """

    stores: tuple[int, ...]
    previous_items: int = 0
    bars: int = 0
    previous: int = 0
    promised: int = 0  # the options that were cut and will be again
    trail: Trail | bool = None


class _Step(NamedTuple):
    """A run that may come next, the pieces left after it, and what it does to a label whatever the history."""

    option: int
    run: Run
    left: Left
    resumed_items: int  # those of its items that were started before
    unfinished_items: int
    added: Added


class LabelSearch:
    """Keeps, for each state, the partial plans that no other beats in the figures that matter.

    An item is unstarted while all its most pieces are left. Its first run settles how many it gets. With `made`,
    exactly those pieces are cut and every store is emptied: that orders the bars of a given plan. `keep_limits`
    drops the plans over the job's hard limits.
    """

    def __init__(
        self,
        job: Job,
        objectives: Objectives,
        options: Sequence[Option],
        stores: Sequence[int],
        *,
        made: Sequence[int] | None = None,
        keep_limits: bool = True,
    ) -> None:
        form = self._form = job.form
        self._options, self._stores, self._whole_stores = options, tuple(stores), made is not None
        self._least, self._most = (tuple(made or pieces) for pieces in (form.demand, form.max_demand))
        self._offcuts = [form.offcut(stock, load(form, cuts)) for stock, cuts, _ in options]
        self._figures = figures = LabelFigures(job, objectives, self._offcuts, self._whole_stores, keep_limits)
        self._opaque = bool(objectives.own)
        # Otherwise a best plan cuts each pattern in one run, so that runs count both patterns and setups.
        self._bar_by_bar = self._opaque or ("misplaced" in figures and bool(form.places))
        self._outlook, self._all_fit = cache(self._outlook_from), cache(self._all_fit_in)

    def steps(self) -> float:
        """A rough count of the steps that `plans` takes."""
        sequences = self._count_sequences(self._stores if self._whole_stores else self._most)
        if self._opaque:
            return _STEPS_PER_PLAN * sequences
        options, figures, most = len(self._options), self._figures, self._most
        if self._whole_stores:
            states = math.prod(count + 1 if self._bar_by_bar else 2 for count in self._stores)
        else:
            states = math.prod(count + 1 for count in (*most, *self._stores))
            states *= 1 + sum(high - low for low, high in zip(self._least, most, strict=True))
            if self._bar_by_bar:
                states *= max(1, sum(most) // 4) * (options if "patterns" in figures else 1)
            elif "patterns" in figures or "setups" in figures:
                states *= max(1, max(most) // 4)
        if "interruptions" in figures or (self._bar_by_bar and "setups" in figures):
            states *= max(1, options // 2 if self._whole_stores else min(options, 2 ** len(most)) // 4)
        return min(states * (options if figures.ordered else -(-options // 3)), 2 * sequences)

    def _count_sequences(self, counts: Sequence[int]) -> float:
        """At most how many plans there are: orders of the bars, or of the pieces with a new bar possible at each."""
        if sum(counts) > _MOST_COUNTED:
            return math.inf
        orders = math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))
        kinds = len({stock for stock, _, _ in self._options})
        return (
            orders
            if self._whole_stores
            else 2 ** (self._least != self._most) * orders * (kinds + 1) ** (sum(counts) - 1)
        )

    def plans(self, budget: Budget, most_steps: float, known: Sequence[Plan] = ()) -> list[list[Run]] | None:
        """Plans that hold the whole front, together with the `known` ones. None if the budget or the steps ran out."""
        figures = self._figures
        figures.compete_with(() if self._opaque else known)
        layers: dict[int, dict[Left, dict[_History, Labels]]] = defaultdict(lambda: defaultdict(dict))
        starts = ({most, most * (least > 0)} for least, most in zip(self._least, self._most, strict=True))
        for left in itertools.product(*starts):
            layers[sum(left)][left][_History(self._stores)] = {figures.start: (0, None)}
        while layers and (pieces := max(layers)):
            for left, histories in layers.pop(pieces).items():
                for step in self._steps_from(left) if histories else ():
                    if budget.halt[0] or most_steps < 0:
                        return None
                    most_steps -= self._extend(step, histories, layers[sum(step.left)][step.left])
        ends = (labels for histories in layers[0].values() for labels in histories.values())
        return [self._runs(trail) for labels in ends for _, trail in labels.values()]

    def _extend(self, step: _Step, histories: dict[_History, Labels], following: dict[_History, Labels]) -> float:
        """Add a run to the partial plans that leave the same pieces. Gives the steps that it took."""
        figures, run, bit, steps = self._figures, step.run, 1 << step.option, 1.0
        pattern, setup, interruption, misplaced = map(figures.unit, _BY_HISTORY)
        store, pieces_left = self._options[step.option].store, sum(step.left)
        unfinished = step.unfinished_items if interruption else 0
        options, horizon, to_come = self._outlook(step.left)
        places = [(pieces, *self._form.places[item]) for item, pieces in run.cuts if item in self._form.places]
        for (stores, previous_items, bars, previous, promised, trail), labels in histories.items():
            if store is not None:
                if stores[store] < run.count:
                    continue
                stores = (*stores[:store], stores[store] - run.count, *stores[store + 1 :])
            if stores and max(stores) > pieces_left:
                stores = tuple([min(count, pieces_left) for count in stores])
            sums = step.added[0] + (0 if promised & bit else pattern) + (0 if previous & bit else setup)
            sums += interruption * (step.resumed_items & ~previous_items).bit_count()
            if misplaced:
                sums += misplaced * sum([pieces for pieces, first, last in places if not first <= bars + 1 <= last])
            # Each bar settles whether its pattern will be cut again, so that the others can be forgotten.
            for again in (promised & ~bit, promised | bit) if pattern and bit & options else (promised & ~bit,):
                if again and not self._all_fit(again, step.left):
                    continue
                latest = bit & options if setup else 0
                after = _History(
                    stores, unfinished, min(bars + 1, horizon), latest, again, self._opaque and (run, trail)
                )
                extended = following.get(after) or {}
                one_more = pattern * (pieces_left > 0 and not again)
                figures.extend(labels, run, (sums, *step.added[1:]), to_come + one_more, extended)
                if extended:
                    following[after] = extended
                steps += len(labels) * (4 + len(extended)) / 100
            steps += 0.25
        return steps

    def _steps_from(self, left: Left) -> Iterator[_Step]:
        first = next(item for item, pieces in enumerate(left) if pieces)
        started = {item for item, pieces in enumerate(left) if 0 < pieces < self._most[item]}
        for index, (stock, cuts, store) in enumerate(self._options):
            if not self._figures.ordered and cuts[0][0] != first:
                continue
            most = min([left[item] // pieces for item, pieces in cuts])
            for count in self._counts(most if store is None else min(most, self._stores[store]), store):
                for after, surplus in self._remainders(left, count, cuts):
                    items, run = {item for item, _ in cuts}, Run(count, stock, cuts)
                    in_work, unfinished = len(started | items), [item for item in items if after[item]]
                    open_items = in_work if count > 1 else in_work - len(items) + len(unfinished)
                    others = {"open_items": open_items, "open_stacks": in_work, "surplus": surplus}
                    added = self._figures.of_run(run, self._offcuts[index], not any(after), others)
                    yield _Step(index, run, after, _as_mask(started & items), _as_mask(unfinished), added)

    def _counts(self, most: int, store: int | None) -> Sequence[int]:
        figures = self._figures
        if self._bar_by_bar or not (self._whole_stores or "patterns" in figures or "setups" in figures):
            return range(1, min(most, 1) + 1)
        if self._whole_stores and store is not None:
            return [most] * (most == self._stores[store])
        return range(1, most + 1)

    def _remainders(self, left: Left, count: int, cuts: Cuts) -> Iterator[tuple[Left, int]]:
        """What a run may leave, each with the length of the extra pieces that this commits the plan to."""
        choices = []
        for item, pieces in cuts:
            rest, length = left[item] - count * pieces, self._form.sizes[item] - self._form.kerf
            spare = self._most[item] - self._least[item] if left[item] == self._most[item] else 0
            choices.append([(item, rest - fewer, (spare - fewer) * length) for fewer in range(min(spare, rest) + 1)])
        for choice in itertools.product(*choices):
            after = list(left)
            for item, rest, _ in choice:
                after[item] = rest
            yield tuple(after), sum([length for _, _, length in choice])

    def _outlook_from(self, left: Left) -> tuple[int, int, int]:
        """The options that can still be cut, the last bar at which a place begins or ends, and the least to come."""
        form, unit = self._form, self._figures.unit
        due = (least if n == most else n for n, least, most in zip(left, self._least, self._most, strict=True))
        bars = -(-sum(map(mul, due, form.sizes)) // max(1, *form.capacities))
        to_come = bars * (unit("bars") + min(form.costs) * unit("cost"))
        if not self._bar_by_bar:
            return 0, 0, to_come
        fitting = (n for n, option in enumerate(self._options) if all(left[i] >= p for i, p in option.cuts))
        edges = (edge for item, place in self._form.places.items() if left[item] for edge in place)
        return _as_mask(fitting), max((edge for edge in edges if edge < UNLIMITED), default=0), to_come

    def _all_fit_in(self, options: int, left: Left) -> bool:
        """Whether there are pieces left for one bar of each of these options."""
        rest = list(left)
        while options:
            for item, pieces in self._options[index := options.bit_length() - 1].cuts:
                rest[item] -= pieces
            options ^= 1 << index
        return min(rest) >= 0

    def _runs(self, trail: Trail) -> list[Run]:
        runs = []
        while trail:
            run, trail = trail
            runs.append(run)
        if self._figures.ordered:
            return runs[::-1]
        return sorted(runs, key=lambda run: (self._form.offcut(run.stock, load(self._form, run.cuts)), run[1:]))


def _as_mask(numbers: Iterable[int]) -> int:
    return sum([1 << number for number in numbers])
