"""Making children: which move, with how much effort, and what it earned."""

import copy
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from mocut.hybrid.niches import Niches
from mocut.hybrid.parents import Parents
from mocut.hybrid.tasks import MOVES, REBUILD_COST, REBUILDS, Brood, moved, rebuilt
from mocut.hybrid.workers import Workers
from mocut.method import Search
from mocut.model.objectives import covers
from mocut.model.plan import Plan
from mocut.moves.guide import Guide, Move
from mocut.moves.niche import Limits, order_figure, standing

_BEAM_FIGURES = {"trim", "cost", "bars", "open_items", "open_stacks", "last_trim"}
_IDLE_WORK = 500.0
_MOST_EFFORT = 256.0
_MOST_COST = 2000.0  # moves limit their own work on huge jobs


@dataclass
class Earnings:
    """What a move has cost, and how often it has improved the front. `idle` is its work since it last did."""

    tries: int = 0
    work: float = 0.0
    gains: int = 0
    idle: float = 0.0


class Breeder:
    """Keeps the workers busy with moves on `parents`, and offers each child to the search."""

    def __init__(
        self, search: Search, seeds: Sequence[Plan], threads: int, without: Collection[str], rng: np.random.Generator
    ) -> None:
        job, objectives = search.job, search.objectives
        self._search, self._rng, self._without = search, rng, without
        self._workers: Workers[Brood] = Workers(threads)
        self._niches = Niches(search, rng)
        self._size = max(1.0, len(job.items) / 40)
        self._moves = [move for move in MOVES.values() if move.suits(job, objectives) and move.name not in without]
        # The beam has most of the work where it serves every objective, and a little where other moves must.
        serves_all = set(objectives.names) <= _BEAM_FIGURES and job.max_patterns is None and not job.form.has_ranges
        self._rebuild_share = 1.0 if serves_all else 0.25 if order_figure(job, objectives) else 0.05
        self.earnings: dict[str, Earnings] = defaultdict(Earnings)
        self.work = self.work_at_last_gain = 0.0
        self.adopt(seeds)

    def adopt(self, population: Sequence[Plan]) -> None:
        """Take parents from these plans from now on."""
        self._parents = Parents(population, self._search.objectives, self._rng)

    def start(self, name: str) -> None:
        """Start one move by name, if the search has a use for it."""
        if name in REBUILDS and name not in self._without:
            self._start_rebuild(name)
        elif name in MOVES and MOVES[name] in self._useful_moves():
            self._start_move(MOVES[name])

    def children(self) -> Sequence[Plan]:
        """The children of the next move to end."""
        while self._workers.has_room:
            self.start(self._chosen())
        return self._offered(self._workers.take())

    def close(self) -> None:
        """End the moves under way. Their children count only if time ran out, as they would differ between runs."""
        cut_short = self._search.budget.spent
        self._search.budget.end()
        for brood in self._workers.close():
            if cut_short:
                self._offered(brood)

    def _chosen(self) -> str:
        odds = {
            name: share * self._rebuild_share / REBUILD_COST
            for name, (_, share) in REBUILDS.items()
            if name not in self._without
        }
        for move in self._useful_moves():
            staleness = 1 + self.earnings[move.name].idle / _IDLE_WORK
            odds[move.name] = move.share / (move.cost * self._effort(move)) / staleness**0.5
        weights = np.array(list(odds.values()))
        return list(odds)[self._rng.choice(len(odds), p=weights / weights.sum())]

    def _useful_moves(self) -> list[Move]:
        relaxation = self._search.relaxation
        least = relaxation.problem.price(self._parents.leanest.runs)
        settled = {"dive": least <= relaxation.floor, "dive_for_last_trim": least in relaxation.longest_offcuts}
        return [move for move in self._moves if not settled.get(move.name)]

    def _cost(self, move: Move) -> float:
        return min(_MOST_COST, move.cost * self._size)

    def _effort(self, move: Move) -> float:
        """It grows with the tries that have gained nothing: after some forty quick ones, or two slow ones."""
        tries = max(2.0, min(40.0, 200 / move.cost))
        return min(_MOST_EFFORT, (1 + self.earnings[move.name].idle / (tries * self._cost(move))) ** 0.75)

    def _start_move(self, move: Move) -> None:
        parents, effort = self._parents, self._effort(move)
        parent = parents.by_tournament()
        if move.name == "dive_for_last_trim":
            parent = parents.leanest
        elif move.name in ("dive_again", "reorder") and self._rng.random() < 0.7:
            parent = parents.lean()
        cost = effort * self._cost(move)
        task = partial(moved, move, parent, parents.by_tournament(), self._guide(effort), cost, *self._rng.spawn(1))
        self._workers.start(task, cost)

    def _start_rebuild(self, name: str) -> None:
        niche, effort = self._niches.pick()
        parents, limits = self._parents, niche.limits
        best = parents.best_within(limits)
        if name == "end_on_shortest" and not (best and self._could_end_shorter(best, limits)):
            name = "rebuild_tail"
        parent = mate = best or parents.leanest
        if best is None:
            name = "rebuild_tail" if "construct" in self._without else "construct"
        elif name not in ("construct", "end_on_shortest"):
            parent, mate = parents.lean_within(limits), parents.lean_within(limits)
        cost = REBUILD_COST * effort**0.5 * (self._size if name in ("construct", "end_on_shortest") else 1)
        self._workers.start(partial(rebuilt, name, parent, mate, self._guide(effort), niche, *self._rng.spawn(1)), cost)

    def _could_end_shorter(self, best: Plan, limits: Limits) -> bool:
        form = best.job.form
        longest = max(form.capacities) - min(form.sizes) - form.kerf
        return "last_trim" in self._search.objectives and not any(
            limits.allow(plan) and plan.tally.last_trim >= longest and plan.tally.bars <= best.tally.bars + 1
            for plan in self._search.archive.plans
        )

    def _guide(self, effort: float) -> Guide:
        # Each move has a relaxation of its own, so that what one proves reaches the others at a fixed point.
        search, relaxation = self._search, copy.copy(self._search.relaxation)
        relaxation.longest_offcuts = dict(relaxation.longest_offcuts)
        return Guide(search.job, search.objectives, relaxation, search.budget, effort)

    def _offered(self, brood: Brood) -> Sequence[Plan]:
        search, earnings = self._search, self.earnings[brood.move]
        self.work += brood.work
        earnings.tries += 1
        earnings.work += brood.work
        earnings.idle += brood.work
        if brood.relaxation.floor > search.relaxation.floor:
            search.relaxation.raise_floor(brood.relaxation.floor)
        search.relaxation.longest_offcuts |= brood.relaxation.longest_offcuts
        if brood.lesson:
            self._niches.learn(*brood.lesson, brood.work)
        plans = [search.objectives.measured(plan) for plan in brood.plans]
        for plan in plans:
            if search.evaluations == search.max_evaluations:
                break
            closest = search.archive.closest
            if (search.offer(plan) and self._stands_out(plan)) or search.archive.closest is not closest:
                earnings.gains += 1
                earnings.idle = 0.0
                self.work_at_last_gain = self.work
                self._niches.review()
        return plans

    def _stands_out(self, plan: Plan) -> bool:
        objectives = self._search.objectives
        own = standing(plan, objectives)
        others = (standing(other, objectives) for other in self._search.archive.plans)
        return not any(other != own and covers(other, own) for other in others)
