"""The front of a tiny job in any objectives: labels over what remains to be cut, in plain Python."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import add, le
from typing import Any, NamedTuple

from mocut.model.figures import Cuts, Run, load
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.runtime.budget import Budget

_SUMS = ("bars", "trim", "cost", "new_stock", "scrap", "trim_bars", "patterns", "setups", "interruptions", "misplaced")
_PEAKS = ("open_items", "open_stacks", "last_trim")
_ORDERED = {"open_items", "open_stacks", "interruptions", "misplaced"}
_STEPS_PER_PLAN = 20
_MOST_COUNTED = 60

Label = tuple[int, ...]
Trail = tuple[Run, Any] | None  # the last run, and the trail before it


class Option(NamedTuple):
    """A pattern. Each of its bars comes out of `store`, if it has one."""

    stock: int
    cuts: Cuts
    store: int | None


class _State(NamedTuple):
    """What the rest of a plan depends on. A part that no objective needs stays at its default."""

    left: tuple[int, ...]
    stores: tuple[int, ...]
    previous_items: frozenset[int] = frozenset()
    bars: int = 0
    previous: int = -1
    used: frozenset[int] = frozenset()
    trail: Trail = None


class LabelSearch:
    """Keeps, for each state, the partial plans that no other beats in the figures that matter.

    With `whole_stores`, every store must be emptied: that orders the bars of a given plan. `keep_limits` drops
    the plans over the job's hard limits.
    """

    def __init__(
        self,
        job: Job,
        objectives: Objectives,
        options: Sequence[Option],
        stores: Sequence[int],
        *,
        whole_stores: bool = False,
        keep_limits: bool = True,
    ) -> None:
        self._form, self._options, self._stores = job.form, options, tuple(stores)
        self._whole_stores = whole_stores
        limits = {"open_items": job.max_open, "patterns": job.max_patterns}
        self._limits = {name: most for name, most in limits.items() if most is not None}
        # For given pieces, the percentage rises with the trim.
        figures = {"trim" if name == "trim_percent" else name for name in objectives.names} | set(self._limits)
        if any(job.form.remnants):
            figures.add("new_stock")  # so that the archive can choose the plan that uses remnants first
        self._figures = figures - {"patterns"} if whole_stores else figures
        if not keep_limits:
            self._limits = {}
        self._sums = [name for name in _SUMS if name in self._figures]
        self._peaks = [name for name in _PEAKS if name in self._figures]
        self._opaque = bool(objectives.own)
        self._ordered = self._opaque or bool(figures & _ORDERED)
        # Otherwise a best plan cuts each pattern in one run, so that runs count both patterns and setups.
        self._bar_by_bar = self._opaque or ("misplaced" in figures and bool(job.form.places))
        self._offcuts = [job.form.offcut(stock, load(job.form, cuts)) for stock, cuts, _ in options]

    def steps(self, made: Sequence[int]) -> float:
        """A rough count of the steps that `plans` takes."""
        sequences = self._count_sequences(self._stores if self._whole_stores else made)
        if self._opaque:
            return _STEPS_PER_PLAN * sequences
        options, figures = len(self._options), self._figures
        if self._whole_stores:
            states = math.prod(count + 1 if self._bar_by_bar else 2 for count in self._stores)
        else:
            states = math.prod(count + 1 for count in (*made, *self._stores))
            if self._bar_by_bar:
                states *= max(1, sum(made) // 4) * (options**2 if "patterns" in figures else 1)
            elif figures & {"patterns", "setups"}:
                states *= max(1, max(made) // 4)
        if "interruptions" in figures or (self._bar_by_bar and "setups" in figures):
            states *= max(1, options // 2 if self._whole_stores else min(options, 2 ** len(made)) // 4)
        return min(states * (options if self._ordered else -(-options // 3)), 2 * sequences)

    def _count_sequences(self, counts: Sequence[int]) -> float:
        """At most how many plans there are: orders of the bars, or of the pieces with a new bar possible at each."""
        if sum(counts) > _MOST_COUNTED:
            return math.inf
        orders = math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))
        kinds = len({stock for stock, _, _ in self._options})
        return orders if self._whole_stores else orders * (kinds + 1) ** (sum(counts) - 1)

    def plans(self, made: Sequence[int], budget: Budget, most_steps: float) -> list[list[Run]] | None:
        """Plans that cut exactly `made`, with the whole front among them. None if the budget or the steps ran out."""
        names = [*self._sums, *self._peaks]
        most = [self._limits.get(name, math.inf) for name in names]
        split = len(self._sums)
        start = (0,) * split + tuple(-(2**62) * (name == "last_trim" and self._ordered) for name in self._peaks)
        layers: dict[int, dict[_State, dict[Label, Trail]]] = defaultdict(dict)
        layers[sum(made)][_State(tuple(made), self._stores)] = {start: None}
        while layers and (pieces := max(layers)):
            for state, labels in layers.pop(pieces).items():
                if budget.halt[0] or most_steps < 0:
                    return None
                for run, after, figures in self._steps_from(state, made):
                    sums, peaks = [figures[name] for name in self._sums], [figures[name] for name in self._peaks]
                    most_steps -= 1 + len(labels) / 2
                    for label, trail in labels.items():
                        new = (*map(add, label, sums), *map(max, label[split:], peaks))
                        if not self._ordered and self._peaks:
                            # In any order, the bar with the longest offcut can go last.
                            new = (*new[:-1], min(label[-1], peaks[-1]))
                        if all(map(le, new, most)):
                            _keep(layers[sum(after.left)].setdefault(after, {}), new, (run, trail))
        return [self._runs(trail) for labels in layers[0].values() for trail in labels.values()]

    def _steps_from(self, state: _State, made: Sequence[int]) -> Iterator[tuple[Run, _State, dict[str, int]]]:
        first = next(item for item, pieces in enumerate(state.left) if pieces)
        started = {item for item, pieces in enumerate(state.left) if 0 < pieces < made[item]}
        for index, (stock, cuts, store) in enumerate(self._options):
            if not self._ordered and cuts[0][0] != first:
                continue
            most = min(state.left[item] // pieces for item, pieces in cuts)
            for count in self._counts(most if store is None else min(most, state.stores[store])):
                run = Run(count, stock, cuts)
                after = self._after(state, index, run)
                yield run, after, self._added(state, started, index, run, after)

    def _counts(self, most: int) -> range:
        if self._bar_by_bar or not (self._whole_stores or self._figures & {"patterns", "setups"}):
            return range(1, min(most, 1) + 1)
        return range(max(most, 1) if self._whole_stores else 1, most + 1)

    def _after(self, state: _State, index: int, run: Run) -> _State:
        left, stores, figures = list(state.left), list(state.stores), self._figures
        for item, pieces in run.cuts:
            left[item] -= run.count * pieces
        if (store := self._options[index].store) is not None:
            stores[store] -= run.count
        unfinished = frozenset(item for item, _ in run.cuts if left[item] and "interruptions" in figures)
        if not self._bar_by_bar:
            return _State(tuple(left), tuple(stores), unfinished)
        return _State(
            tuple(left),
            tuple(stores),
            unfinished,
            state.bars + 1,
            index if "setups" in figures else -1,
            state.used | {index} if "patterns" in figures else state.used,
            (run, state.trail) if self._opaque else None,
        )

    def _added(self, state: _State, started: set[int], index: int, run: Run, after: _State) -> dict[str, int]:
        """What a run adds to the figures that are sums, and what it reaches in those that are peaks."""
        form, offcut = self._form, self._offcuts[index]
        count, stock, cuts = run
        items = {item for item, _ in cuts}
        in_work = len(started | items)
        trim = form.stock_lengths[stock] - sum(pieces * (form.sizes[item] - form.kerf) for item, pieces in cuts)
        places = ((pieces, form.places[item]) for item, pieces in cuts if item in form.places)
        return {
            "bars": count,
            "trim": count * trim,
            "cost": count * form.costs[stock],
            "new_stock": 0 if form.remnants[stock] else count * form.stock_lengths[stock],
            "scrap": count * (trim - offcut * (offcut >= form.min_offcut)),
            "trim_bars": count * (offcut > 0),
            "patterns": index not in state.used,
            "setups": index != state.previous,
            "interruptions": len(started & items - state.previous_items),
            "misplaced": sum(pieces for pieces, (first, last) in places if not first <= after.bars <= last),
            "open_items": in_work if count > 1 else in_work - sum(not after.left[item] for item in items),
            "open_stacks": in_work,
            "last_trim": -(2**62) if self._ordered and any(after.left) else -offcut,
        }

    def _runs(self, trail: Trail) -> list[Run]:
        runs = []
        while trail:
            run, trail = trail
            runs.append(run)
        if self._ordered:
            return runs[::-1]
        return sorted(runs, key=lambda run: (self._form.offcut(run.stock, load(self._form, run.cuts)), run[1:]))


def _keep(labels: dict[Label, Trail], new: Label, trail: Trail) -> None:
    if not any(all(map(le, old, new)) for old in labels):
        for old in [old for old in labels if all(map(le, new, old))]:
            del labels[old]
        labels[new] = trail
