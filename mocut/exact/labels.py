"""The front of a tiny job in any objectives: labels over what remains to be cut, in plain Python."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import add, le
from typing import Any, NamedTuple

from mocut.exact.label_figures import Label, LabelFigures
from mocut.model.figures import Cuts, Run, load
from mocut.model.form import UNLIMITED
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.runtime.budget import Budget

_STEPS_PER_PLAN = 20
_MOST_COUNTED = 60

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
    used: int = 0
    trail: Trail = None


class _Step(NamedTuple):
    """A run that may come next, the pieces left after it, and what it adds to a label whatever the history."""

    option: int
    run: Run
    left: Left
    added: dict[str, int]
    started_items: int
    unfinished_items: int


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
        self._figures = figures = LabelFigures(job, objectives, self._whole_stores, keep_limits)
        self._opaque = bool(objectives.own)
        # Otherwise a best plan cuts each pattern in one run, so that runs count both patterns and setups.
        self._bar_by_bar = self._opaque or ("misplaced" in figures and bool(form.places))
        self._offcuts = [form.offcut(stock, load(form, cuts)) for stock, cuts, _ in options]
        self._outlooks: dict[Left, tuple[int, int]] = {}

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

    def plans(self, budget: Budget, most_steps: float) -> list[list[Run]] | None:
        """Plans with the whole front among them. None if the budget or the steps ran out."""
        figures = self._figures
        layers: dict[int, dict[Left, dict[_History, dict[Label, Trail]]]] = defaultdict(lambda: defaultdict(dict))
        starts = ({most, most * (least > 0)} for least, most in zip(self._least, self._most, strict=True))
        for left in itertools.product(*starts):
            layers[sum(left)][left][_History(self._stores)] = {figures.start: None}
        while layers and (pieces := max(layers)):
            for left, histories in layers.pop(pieces).items():
                for step in self._steps_from(left):
                    if budget.halt[0] or most_steps < 0:
                        return None
                    most_steps -= self._extend(step, histories, layers[sum(step.left)][step.left])
        ends = (labels for histories in layers[0].values() for labels in histories.values())
        return [self._runs(trail) for labels in ends for trail in labels.values()]

    def _extend(
        self, step: _Step, histories: dict[_History, dict[Label, Trail]], following: dict[_History, dict[Label, Trail]]
    ) -> float:
        """Add a run to the partial plans that leave the same pieces. Gives the steps that it took."""
        figures, steps = self._figures, 0.5
        split, peak, most = figures.sums, figures.peak, figures.most
        for history, labels in histories.items():
            if (after := self._after(history, step)) is None:
                continue
            added = self._added(history, step)
            sums, peaks = added[:split], added[split:]
            steps += (1 + len(labels)) / 2
            for label, trail in labels.items():
                new = (*map(add, label, sums), *map(peak, label[split:], peaks))
                if not most or all(map(le, new, most)):
                    figures.keep(following.setdefault(after, {}), new, (step.run, trail))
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
                    added = self._figures.of_run(run, self._offcuts[index], is_last=not any(after)) | {
                        "open_items": in_work if count > 1 else in_work - len(items) + len(unfinished),
                        "open_stacks": in_work,
                        "surplus": surplus,
                        "shortfall": -surplus,
                    }
                    yield _Step(index, run, after, added, _bits(started & items), _bits(unfinished))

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

    def _after(self, history: _History, step: _Step) -> _History | None:
        """None if the store lacks the bars."""
        stores, figures = history.stores, self._figures
        if (store := self._options[step.option].store) is not None:
            if stores[store] < step.run.count:
                return None
            stores = (*stores[:store], stores[store] - step.run.count, *stores[store + 1 :])
        if stores and max(stores) > (pieces := sum(step.left)):
            stores = tuple([min(bars, pieces) for bars in stores])
        unfinished = step.unfinished_items if "interruptions" in figures else 0
        if not self._bar_by_bar:
            return _History(stores, unfinished)
        options, horizon = self._outlook(step.left)
        return _History(
            stores,
            unfinished,
            min(history.bars + 1, horizon),
            1 << step.option & options if "setups" in figures else 0,
            (history.used | 1 << step.option) & options if "patterns" in figures else 0,
            (step.run, history.trail) if self._opaque else None,
        )

    def _outlook(self, left: Left) -> tuple[int, int]:
        """The options that can still be cut, and the number of bars after which no preferred place begins or ends."""
        if left not in self._outlooks:
            fitting = (n for n, option in enumerate(self._options) if all(left[i] >= p for i, p in option.cuts))
            edges = (edge for item, place in self._form.places.items() if left[item] for edge in place)
            self._outlooks[left] = _bits(fitting), max((edge for edge in edges if edge < UNLIMITED), default=0)
        return self._outlooks[left]

    def _added(self, history: _History, step: _Step) -> list[int]:
        added, places = step.added, self._form.places
        added["patterns"] = not history.used >> step.option & 1
        added["setups"] = not history.previous >> step.option & 1
        added["interruptions"] = (step.started_items & ~history.previous_items).bit_count()
        added["misplaced"] = self._bar_by_bar and sum(
            [
                n
                for item, n in step.run.cuts
                if item in places and not places[item][0] <= history.bars + 1 <= places[item][1]
            ]
        )
        return [added[name] for name in self._figures.names]

    def _runs(self, trail: Trail) -> list[Run]:
        runs = []
        while trail:
            run, trail = trail
            runs.append(run)
        if self._figures.ordered:
            return runs[::-1]
        return sorted(runs, key=lambda run: (self._form.offcut(run.stock, load(self._form, run.cuts)), run[1:]))


def _bits(numbers: Iterable[int]) -> int:
    return sum([1 << number for number in numbers])
