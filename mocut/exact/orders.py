"""The front of the orders of one plan's bars: proven where the size allows, and searched for otherwise."""

import numpy as np

from mocut.exact.labels import LabelSearch, Option
from mocut.method import Search
from mocut.model.figures import pieces_made
from mocut.model.objectives import Point, covers
from mocut.model.plan import Plan
from mocut.model.result import Stopped
from mocut.sequencing.sequencer import (
    PEAK_FIGURES,
    SUM_FIGURES,
    Sequencer,
    grouped,
    offcuts,
    random_weights,
    size_factor,
)

_LABEL_STEPS = 1_000_000
_LABELS_AT_EFFORT = 16
_STALLED_EFFORT = 1024
_MOST_EFFORT = 4096
_WEIGHTINGS_PER_ROUND = 24
_SHUFFLED_RUNS_PER_EFFORT = 100


class OrderSearch:
    """Works in rounds, each with four times the effort of the last, and offers what it finds."""

    def __init__(self, search: Search, plan: Plan) -> None:
        self._search, self._plan = search, plan
        self._rng = np.random.default_rng(search.seed)
        wanted = {*search.objectives.names, *plan.job.limits}
        if not (plan.job.form.places and "misplaced" in wanted):
            # Every order that is offered then has one run per pattern.
            wanted -= {"misplaced", "setups"}
            self._plan = Plan(plan.job, grouped(plan.runs))
        self._figures = [name for name in (*PEAK_FIGURES, *SUM_FIGURES) if name in wanted]
        self._longest = max(offcuts(plan.job.form, plan.runs)) if "last_trim" in wanted else 0
        self._orders: dict[Point, Plan] = {}  # the front of those figures, with the orders over a limit in it
        self._settled: set[tuple[str, int]] = set()
        self._gains = 0
        search.offer(plan)
        self._offer(self._plan)

    def run(self) -> Stopped:
        """Search until the front is proven, or has stalled, or the time is up."""
        search, job, effort = self._search, self._plan.job, 1
        if job.max_patterns is not None and self._plan.tally.patterns > job.max_patterns:
            return "proven"
        runs, made = grouped(self._plan.runs), pieces_made(job.form, self._plan.runs)
        options = [Option(stock, cuts, index) for index, (_, stock, cuts) in enumerate(runs)]
        labels = LabelSearch(job, search.objectives, options, [run.count for run in runs], made=made)
        while True:
            gains = self._gains
            if self._sweep(effort) and not search.objectives.own:
                return "proven"
            if len(self._figures) > 1:
                self._weigh(effort)
            if search.objectives.own:
                self._shuffle(effort)
            if effort == _LABELS_AT_EFFORT and labels.steps() <= _LABEL_STEPS:
                found = labels.plans(search.budget, _LABEL_STEPS)
                for order in found or ():
                    self._offer(Plan(job, order))
                if found is not None:
                    return "proven"
            if spent := search.spent:
                return spent
            size = effort * size_factor(self._orders[min(self._orders)])
            if size >= (_STALLED_EFFORT if gains == self._gains else _MOST_EFFORT):
                return "stalled"
            effort *= 4

    def _sweep(self, effort: float) -> bool:
        """Improve each figure alone, for ever longer last offcuts. True when that has proven the whole front."""
        if self._longest:
            self._improve(self._longest, effort)
        last_trim, proven = 0, True
        while last_trim <= self._longest and not self._search.spent:
            proven &= self._improve(last_trim, effort)
            points = [point for point in self._orders if -point[-1] >= last_trim]
            first = min(points)
            proven &= all(covers(first[:-1], point[:-1]) for point in points)
            last_trim = -first[-1] + 1
        return proven and last_trim > self._longest

    def _improve(self, last_trim: int, effort: float) -> bool:
        """True when the least of each figure is known, among the orders with such a last offcut."""
        sequencer = Sequencer(self._search.budget, self._rng, effort, last_trim)
        if all(-point[-1] < last_trim for point in self._orders):
            self._offer(sequencer.best(self._plan, "setups").plan)
        for axis, figure in enumerate(self._figures):
            if (figure, last_trim) in self._settled:
                continue
            start = min((point[axis], point) for point in self._orders if -point[-1] >= last_trim)[1]
            plan, proven = sequencer.best(self._orders[start], figure) if start[axis] else (self._orders[start], True)
            self._offer(plan)
            if proven or not self._point(plan)[axis]:
                self._settled.add((figure, last_trim))
        return all((figure, last_trim) in self._settled for figure in self._figures)

    def _weigh(self, effort: float) -> None:
        for _ in range(_WEIGHTINGS_PER_ROUND):
            plan = self._pick(list(self._orders.values()))
            last_trim = self._pick(list(self._orders.values())).tally.last_trim if self._longest else 0
            sequencer = Sequencer(self._search.budget, self._rng, max(1, effort / 16), last_trim)
            self._offer(sequencer.weighted(plan, *random_weights(plan, self._figures, self._rng)))
            if self._search.spent:
                return

    def _shuffle(self, effort: float) -> None:
        """Move runs about at random, which is all that can be done for an objective of the user's own."""
        for _ in range(int(effort * _SHUFFLED_RUNS_PER_EFFORT / len(self._plan.runs))):
            runs = list(self._pick(self._search.archive.plans or [self._plan]).runs)
            for _ in range(self._rng.geometric(0.5)):
                low, middle, high = np.sort(self._rng.integers(len(runs) + 1, size=3))
                runs[low:high] = runs[middle:high] + runs[low:middle][:: self._rng.choice([1, -1])]
            self._offer(Plan(self._plan.job, runs))
            if self._search.spent:
                return

    def _pick(self, plans: list[Plan]) -> Plan:
        return plans[self._rng.integers(len(plans))]

    def _offer(self, plan: Plan) -> None:
        self._gains += self._search.offer(plan)
        point = self._point(plan)
        if not any(covers(other, point) for other in self._orders):
            self._gains += 1
            self._orders = {other: kept for other, kept in self._orders.items() if not covers(point, other)}
            self._orders[point] = plan

    def _point(self, plan: Plan) -> Point:
        values = {name: getattr(plan.tally, name) for name in self._figures}
        for name, most in plan.job.limits.items():
            if name in values and name not in self._search.objectives:
                values[name] = max(0, values[name] - most)
        return (*values.values(), -min(plan.tally.last_trim, self._longest))
