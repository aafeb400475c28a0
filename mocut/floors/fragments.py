"""A plan with one item open, built in no order: chains of items that grow by joining, until all is cut."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from mocut.floors.marks import END, MIDDLE
from mocut.model.figures import Run
from mocut.patterns.problem import Problem

Marked = tuple[int, int, int]  # an item, its pieces and its marks


class Fragments:
    """The bars fixed so far. `far_end[item]` is the item at the other end of its chain."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.left: list[int] = problem.demand.tolist()
        self.marks_left = np.full(len(self.left), 2)
        self.far_end = list(range(len(self.left)))
        self.runs: list[Run] = []
        self.lone_ends = 0
        self._supply: list[int] = problem.supply.tolist()
        self._ends: dict[int, list[tuple[Run, int | None]]] = defaultdict(list)  # with the item that each joins
        self._middles: dict[int, list[Run]] = defaultdict(list)
        self._alone: list[Run] = []

    def copy(self) -> "Fragments":
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(part) for name, part in vars(self).items()})
        return twin

    def fix(self, stock: int, cuts: Sequence[Marked], count: int = 1) -> bool:
        """Cut up to `count` such bars, unless they clash with those before. Pieces beyond the demand are left off."""
        cuts = [(item, min(pieces, self.left[item]), marks) for item, pieces, marks in cuts]
        ends = [item for item, _, marks in cuts if marks == END]
        if (
            not self._supply[stock]
            or any(not pieces or marks > self.marks_left[item] for item, pieces, marks in cuts)
            or any(marks == MIDDLE and self.marks_left[item] == 2 for item, _, marks in cuts)
            or (len(ends) == 2 and self.far_end[ends[0]] == ends[1])
        ):
            return False
        count = min(1 if ends else count, self._supply[stock], *(self.left[item] // n for item, n, _ in cuts))
        run = Run(count, stock, tuple(sorted((item, pieces) for item, pieces, _ in cuts)))
        self.runs.append(run)
        self._supply[stock] -= count
        for item, pieces, marks in cuts:
            self.left[item] -= count * pieces
            self.marks_left[item] -= marks
            if marks == MIDDLE:
                self._middles[item] = [*self._middles[item], run]
            elif marks == END:
                self._ends[item] = [*self._ends[item], (run, next((other for other in ends if other != item), None))]
        if len(ends) == 2:
            one, other = (self.far_end[item] for item in ends)
            self.far_end[one], self.far_end[other] = other, one
        elif all(marks > END for _, _, marks in cuts):
            self._alone.append(run)
        self.lone_ends += len(ends) == 1
        return True

    def sequence(self) -> list[Run]:
        """The runs chain by chain, ending on the emptiest bar that can be last."""
        chains, seen = [[run] for run in self._alone], set[int]()
        for item in sorted({*self._ends, *self._middles}):
            if item not in seen and sum(other is not None for _, other in self._ends[item]) < 2:
                chains.append(list(self._chain(item, seen)))
        for chain in chains:
            if self._room(chain[0]) > self._room(chain[-1]):
                chain.reverse()
        return [run for chain in sorted(chains, key=lambda chain: self._room(chain[-1])) for run in chain]

    def _chain(self, item: int | None, seen: set[int]) -> Iterator[Run]:
        first = True
        while item is not None:
            seen.add(item)
            lone = [run for run, other in self._ends[item] if other is None]
            onward = [(run, other) for run, other in self._ends[item] if other is not None and other not in seen]
            if first and lone:
                yield lone.pop()
            yield from sorted(self._middles[item], key=self._room)
            yield from lone + [run for run, _ in onward]
            item, first = onward[0][1] if onward else None, False

    def _room(self, run: Run) -> int:
        return int(self.problem.capacities[run.stock] - sum(self.problem.sizes[item] * n for item, n in run.cuts))
