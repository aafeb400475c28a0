"""Diving: fix columns of the LP's optimum, solve what is left, and step back where the bound says it cannot win.

After Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa (2019), with random restarts in place of their tabu lists.
"""

from collections.abc import Generator, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mocut.lp.bounds import Certificate, least_purchase, rounded_up
from mocut.lp.residual import ResidualLp
from mocut.model.figures import Run
from mocut.patterns.greedy import greedy, length_values
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.runtime.work import Work

_CHILDREN = 3
_DEAD_ENDS = 8
_BARS_PER_FIX = 40
_NODE_TICKS = 20_000
_SMALL_LP = 200
_WHOLE = 1e-6
_GAP_SHARE = 0.1
_NOISE = 0.3
_HELD_BACK = 0.5


class _Node(NamedTuple):
    problem: Problem
    runs: list[Run]
    lp: ResidualLp
    certificate: Certificate
    steps: Iterator[list[Run]]


class Diver:
    """Looks for runs that meet `problem` at a price of at most `most`, and lowers `most` with each find.

    `floor` is a price that no runs can go below, as far as the dives have shown. `best` are the last runs
    found, or any to start from. With `varied`, the first dive is as random as the later ones.
    """

    def __init__(
        self,
        problem: Problem,
        columns: Iterable[Column],
        most: int,
        rng: np.random.Generator,
        start: Certificate | None = None,
        varied: bool = False,
    ) -> None:
        self.problem, self.floor = problem, 0
        self.most = most // problem.price_step * problem.price_step
        self.certificate = start
        self._columns = columns
        self.best: list[Run] | None = None
        self._rng = rng
        self._dives = int(varied)
        self._target = 0

    @cached_property
    def lp(self) -> ResidualLp:
        """The LP of the whole problem, which gathers columns from dive to dive."""
        return ResidualLp(self.problem, [*self._columns, *columns_of(self.best or ())])

    @property
    def finished(self) -> bool:
        """Whether it is proven that nothing is left to find."""
        return self.floor > self.most

    def dive(self, work: Work) -> Iterator[list[Run]]:
        """One dive, which gives up after a few dead ends. The first is the greediest, and later ones vary more."""
        self._dives += 1
        stack: list[_Node] = []
        runs: list[Run] = []
        problem, lp, start = self.problem, self.lp, self.certificate
        dead_ends = 0
        while dead_ends <= _DEAD_ENDS and not self.finished and not work.spent:
            node = yield from self._visit(problem, runs, lp, start, work)
            if node:
                stack.append(node)
            else:
                dead_ends += 1
            while stack and not (step := next(stack[-1].steps, [])):
                stack.pop()
            if not stack:
                return
            parent = stack[-1]
            problem, runs, lp, start = parent.problem.after(step), parent.runs + step, parent.lp, parent.certificate

    def _visit(
        self, problem: Problem, runs: list[Run], lp: ResidualLp, start: Certificate | None, work: Work
    ) -> Generator[list[Run], None, _Node | None]:
        """Solve the LP of what `runs` leave, and try to finish greedily. Returns None at a dead end."""
        paid = problem.price(runs)
        if not problem.demand.any():
            yield from self.offer(runs)
            return None
        if len(lp.items) > max(_SMALL_LP, 2 * int(np.count_nonzero(problem.most))):
            lp = ResidualLp(problem, lp.columns())
        allowed = (self.most - paid) / problem.unit

        def enough(bound: float, value: float) -> bool:
            # The LP need only be solved closely where little is lost before the next whole price.
            room = min(allowed, rounded_up(problem, bound) / problem.unit) - bound
            return bound > allowed or value - bound <= _GAP_SHARE * room + 1e-7

        ticks = _NODE_TICKS + 200 * len(lp.items) + (0 if runs else work.left / 3)
        certificate, solution, _ = lp.solve(problem, work.part(ticks), enough, start)
        floor = paid + least_purchase(problem, certificate, 200)
        if not runs:
            self.floor, self.certificate = max(self.floor, floor), certificate
        if floor > min(self.most, paid + problem.dearest if problem.banded else self.most) or not solution:
            return None
        if self._dives % 2 and problem.narrow:
            # Left to itself, the LP fixes the fullest bars first, and the last few then cannot be filled.
            if not runs:
                dearer = problem.price_step * (int(self._rng.geometric(0.6)) - 1) * (self._dives > 2)
                self._target = min(floor + dearer, self.most)
            target = max(self._target, floor) - paid
            weight = target / problem.unit + _WHOLE
            lp.solve(problem, work.part(ticks), lambda _, value: value <= weight, certificate, target)
        used = lp.used()
        work.spend(300 + 10 * len(used))
        whole = problem.within(Run(int(bars + _WHOLE), *column) for column, bars in used)
        # The duals alone see no difference between many patterns, and none at all in items that are worth nothing.
        values = certificate.duals + 0.05 * length_values(problem, 1.1)
        rest, complete = greedy(problem.after(whole), values, work, certificate.surcharges)
        if complete:
            yield from self.offer(runs + whole + rest)
        if floor > self.most:
            return None
        return _Node(problem, runs, lp, certificate, self._steps(problem, used, whole))

    def offer(self, runs: list[Run]) -> Iterator[list[Run]]:
        """Yield the runs if they are cheap enough, and from then on look for cheaper ones."""
        if (price := self.problem.price(runs)) <= self.most:
            self.best, self.most = runs, price - self.problem.price_step
            yield runs

    def _steps(self, problem: Problem, used: list[tuple[Column, float]], whole: list[Run]) -> Iterator[list[Run]]:
        """What to fix next, best guess first: whole bars of the optimum, then single columns that are nearly whole."""
        rng, varied = self._rng, self._dives > 1
        if not used:
            return
        # The last bar of a run is held back at times, because the end of a dive needs pieces to choose from.
        held = rng.random(len(whole)) < (_HELD_BACK if varied else 0)
        fewer = (run._replace(count=run.count - int(hold)) for run, hold in zip(whole, held, strict=True))
        if bulk := problem.within(fewer):
            yield bulk
        bars = np.array([bars for _, bars in used])
        order = np.argsort(-np.minimum(bars, 1) - _NOISE * varied * rng.random(len(used)), kind="stable").tolist()
        if (several := int(np.minimum(bars, 1).sum() / _BARS_PER_FIX)) > 1:
            yield _apart(problem, [used[place][0] for place in order[:several]])
        for place in order[:_CHILDREN]:
            if step := problem.within([Run(max(1, int(bars[place]) - 1), *used[place][0])]):
                yield step


def _apart(problem: Problem, columns: list[Column]) -> list[Run]:
    """One bar of each column that shares no item with an earlier one."""
    taken: set[int] = set()
    runs = []
    for column in problem.clipped(columns):
        if taken.isdisjoint(items := [item for item, _ in column.cuts]):
            taken.update(items)
            runs.append(Run(1, *column))
    return problem.within(runs)
