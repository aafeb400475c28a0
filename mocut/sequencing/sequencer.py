"""Better orders for the bars of a plan.

Cutting all bars of a pattern together, where its last bar was, makes no figure worse but `misplaced`. So the
searches for the other figures order whole patterns.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts, Run, load
from mocut.model.form import Form
from mocut.model.plan import Plan
from mocut.runtime.budget import Budget
from mocut.runtime.draws import random_state
from mocut.sequencing.incidence import incidence
from mocut.sequencing.path_kernel import new_tour, three_opt
from mocut.sequencing.peaks import OpenSearch
from mocut.sequencing.places import best_placed
from mocut.sequencing.weighted_kernel import Weighting, anneal_order, as_sequences

PEAK_FIGURES = ("open_items", "open_stacks")
SUM_FIGURES = ("interruptions", "setups", "misplaced")
_KERNELS = {"open_items": "open_kernel", "open_stacks": "open_kernel", "interruptions": "path_kernel"}

# At effort 1, and for a plan of ordinary size.
_OPEN_WORK = 150_000
_PATH_TRIES = 6_000
_ANNEALING_WORK = 100_000
_PLACE_CELLS = 10_000

_SPLIT_RUNS = 150
_MANY_RUNS = 200
_MOST_PLACE_CELLS = 200_000
_NEIGHBOURS = 30


class Ordering(NamedTuple):
    """A plan in a new order, and whether no order with such a last bar does better in the figure asked for."""

    plan: Plan
    proven: bool


def grouped(runs: Sequence[Run]) -> list[Run]:
    """One run per pattern, in the place of its last bar."""
    counts: dict[tuple[int, Cuts], int] = {}
    for count, stock, cuts in runs:
        counts[stock, cuts] = counts.pop((stock, cuts), 0) + count
    return [Run(count, *pattern) for pattern, count in counts.items()]


def offcuts(form: Form, runs: Sequence[Run]) -> list[int]:
    """The offcut of each run's bars."""
    return [form.offcut(stock, load(form, cuts)) for _, stock, cuts in runs]


class Sequencer:
    """Reorders plans so that the last offcut is at least `last_trim`, in the form's steps.

    No result is worse than the plan given, once a run with such an offcut has been moved to its end. `by_lp` lets
    an LP find the order with fewest misplaced pieces.
    """

    def __init__(
        self, budget: Budget, rng: np.random.Generator, effort: float = 1.0, last_trim: int = 0, by_lp: bool = True
    ) -> None:
        self._by_lp = by_lp
        self._budget, self._rng, self._effort, self._last_trim = budget, rng, effort, last_trim

    def best(self, plan: Plan, figure: str) -> Ordering:
        """The best order found for one figure."""
        plan = self._well_ended(plan)
        if figure == "misplaced":
            return self._best_placed(plan)
        plan = _in_order(plan, grouped(plan.runs))
        if figure != "setups" and self._budget.interrupted:
            return Ordering(plan, False)  # or a first run would still compile a kernel
        if figure in PEAK_FIGURES:
            return self._fewest_open(plan, figure)
        return self._fewest_interruptions(plan) if figure == "interruptions" else Ordering(plan, True)

    def weighted(self, plan: Plan, limits: Mapping[str, int], weights: Mapping[str, float]) -> Plan:
        """The order found that is least over the `limits` on peaks, and then has the least weighted sums."""
        plan, form = self._well_ended(plan), plan.job.form
        runs = _in_short_runs(plan.runs, self._rng) if weights.get("misplaced") and plan.tally.misplaced else plan.runs
        if len(runs) < 2:
            return plan
        sequences = as_sequences(form, runs, self._may_end(form, runs))
        weighting = Weighting(**{name: float(value) for name, value in {**limits, **weights}.items()})
        work = int(self._effort * min(max(_ANNEALING_WORK, 500 * len(runs)), 20 * len(runs) ** 3))
        anneal_order(sequences, weighting, work, random_state(self._rng), self._budget.halt)
        return _in_order(plan, [runs[index] for index in sequences.best])

    def _may_end(self, form: Form, runs: Sequence[Run]) -> list[bool]:
        return [offcut >= self._last_trim for offcut in offcuts(form, runs)]

    def _well_ended(self, plan: Plan) -> Plan:
        if plan.tally.last_trim >= self._last_trim:
            return plan
        runs = list(plan.runs)
        runs.append(runs.pop(self._lasts(plan.job.form, runs)[-1]))
        return Plan(plan.job, runs)

    def _lasts(self, form: Form, runs: Sequence[Run]) -> list[int]:
        """The runs that may end the plan, or none when all may."""
        if not self._last_trim:
            return []
        lasts = [index for index, may in enumerate(self._may_end(form, runs)) if may]
        return lasts if len(lasts) < len(runs) else []

    def _fewest_open(self, plan: Plan, figure: str) -> Ordering:
        runs = plan.runs
        search = OpenSearch(runs, figure == "open_stacks", self._lasts(plan.job.form, runs), self._rng)
        work = int(self._effort * _OPEN_WORK * size_factor(plan))
        order, proven = search.below(getattr(plan.tally, figure), work, self._budget.halt)
        return Ordering(Plan(plan.job, [runs[index] for index in order]) if order else plan, proven)

    def _fewest_interruptions(self, plan: Plan) -> Ordering:
        if plan.tally.interruptions and len(plan.runs) > _MANY_RUNS:
            plan = min(plan, Plan(plan.job, _nearest_neighbours(plan.runs)), key=lambda each: each.tally.interruptions)
        if not plan.tally.interruptions:
            return Ordering(plan, True)
        runs = plan.runs
        links, tour = (
            incidence([[item for item, _ in run.cuts] for run in runs]),
            new_tour(self._may_end(plan.job.form, runs)),
        )
        tries = int(self._effort * min(max(_PATH_TRIES, 50 * len(runs)), 20 * len(runs) ** 2))
        if three_opt(links, tour, plan.tally.interruptions, tries, random_state(self._rng), self._budget.halt):
            plan = Plan(plan.job, [runs[index] for index in tour.best[1:-1]])
        return Ordering(plan, not plan.tally.interruptions)

    def _best_placed(self, plan: Plan) -> Ordering:
        if not plan.tally.misplaced:
            return Ordering(plan, True)
        form, runs = plan.job.form, grouped(plan.runs)
        most_cells = min(self._effort * _PLACE_CELLS, _MOST_PLACE_CELLS)
        placed = self._by_lp and best_placed(form, runs, self._lasts(form, runs), most_cells, self._budget.seconds_left)
        if placed:
            return Ordering(min(plan, Plan(plan.job, placed), key=lambda each: each.tally.misplaced), True)
        by_place = self._well_ended(Plan(plan.job, _by_preferred_place(form, runs)))
        plan = self.weighted(min(plan, by_place, key=lambda each: each.tally.misplaced), {}, {"misplaced": 1})
        return Ordering(plan, not plan.tally.misplaced)


def random_weights(
    plan: Plan, figures: Sequence[str], rng: np.random.Generator
) -> tuple[dict[str, int], dict[str, float]]:
    """Limits near a plan's peaks and weights for its sums, which aim `Sequencer.weighted` at a point beside it."""
    limits = {name: getattr(plan.tally, name) + int(rng.integers(-1, 2)) for name in PEAK_FIGURES if name in figures}
    hard = {name: most for name, most in plan.job.limits.items() if name in PEAK_FIGURES}
    limits |= {name: min(limits.get(name, most), most) for name, most in hard.items()}
    weights = {name: float(np.exp(rng.normal())) for name in SUM_FIGURES if name in figures}
    return limits, {name: weight / max(weights.values()) for name, weight in weights.items()}


def sequencing_kernels(figures: Iterable[str]) -> set[str]:
    """The modules of the kernels that `Sequencer.best` calls for these figures."""
    return {f"mocut.sequencing.{_KERNELS[name]}" for name in figures if name in _KERNELS}


def size_factor(plan: Plan) -> float:
    """How many times the usual work it takes to go through a large plan's orders once."""
    cuts = sum(len(run.cuts) for run in plan.runs)
    return max(1.0, 4 * cuts * min(plan.tally.open_stacks, 1000) / _OPEN_WORK)


def _in_order(plan: Plan, runs: Sequence[Run]) -> Plan:
    return plan if tuple(runs) == plan.runs else Plan(plan.job, runs)


def _nearest_neighbours(runs: Sequence[Run]) -> list[Run]:
    """From the last run backwards, each time the run that shares the most items."""
    waiting = dict.fromkeys(range(len(runs)))
    users: dict[int, dict[int, None]] = defaultdict(dict)
    for index, run in enumerate(runs):
        for item, _ in run.cuts:
            users[item][index] = None
    order, shared = [], Counter[int]()
    while waiting:
        index = max(shared, key=shared.__getitem__) if shared else waiting.popitem()[0]
        waiting.pop(index, None)
        order.append(runs[index])
        shared.clear()
        for item, _ in runs[index].cuts:
            del users[item][index]
            shared.update(islice(users[item], _NEIGHBOURS))
    return order[::-1]


def _in_short_runs(runs: Sequence[Run], rng: np.random.Generator) -> list[Run]:
    """The same order in shorter runs, which can then move apart: single bars, if there are few enough."""
    most_parts = max(1, _SPLIT_RUNS // len(runs))
    parts = []
    for run in runs:
        cuts = np.sort(rng.choice(run.count - 1, min(run.count, most_parts) - 1, replace=False)) + 1
        parts += [run._replace(count=count) for count in np.diff([0, *cuts.tolist(), run.count]).tolist()]
    return parts


def _by_preferred_place(form: Form, runs: Sequence[Run]) -> list[Run]:
    """Runs sorted by the middle of the preferred place of their most numerous item. The others keep their place."""
    bars, targets, cut = sum(run.count for run in runs), [], 0
    for count, _, cuts in runs:
        wishes = [(pieces, form.places[item]) for item, pieces in cuts if item in form.places]
        _, (first, last) = max(wishes, default=(0, (cut + 1, cut + count)))
        targets.append(first + min(last, bars))
        cut += count
    return [runs[index] for index in np.argsort(targets, kind="stable")]
