"""Making children: which move, with how much effort, and what it earned."""

import copy
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mocut.hybrid.bounding import Bounding
from mocut.hybrid.subproblems import Subproblems
from mocut.hybrid.workers import Workers
from mocut.method import Search
from mocut.model.objectives import covers
from mocut.model.plan import Plan
from mocut.moves.catalogue import MOVES
from mocut.moves.move import Move, MoveContext, Offspring
from mocut.moves.parents import Parents, of_least_material
from mocut.moves.subproblem import Subproblem, beam_serves_all, order_figure, standing
from mocut.runtime.compiled import Floats

_SPECIALIST = 3.0  # the factor on the share of a move that serves all that is wanted
_IDLE_WORK = 500.0
_LEAST_WORK = 0.1  # or a search whose moves do nothing would never end
_MOST_EFFORT = 256.0
_MOST_COST = 2000.0  # moves limit their own work on huge jobs


@dataclass
class Earnings:
    """What a move has cost, and how often it has improved the front. `idle` is its work since it last did."""

    tries: int = 0
    work: float = 0.0
    gains: int = 0
    idle: float = 0.0


class _Attempt(NamedTuple):
    """One use of a move: its estimated work, and its subproblem with the values that this had before."""

    move: Move
    estimate: float
    subproblem: Subproblem | None
    values_before: Floats | None


class Breeder:
    """Keeps the workers busy with moves on `parents`, and offers each child to the search."""

    def __init__(
        self, search: Search, seeds: Sequence[Plan], threads: int, without: Collection[str], rng: np.random.Generator
    ) -> None:
        job, objectives = search.job, search.objectives
        self._search, self._rng = search, rng
        self._workers: Workers[tuple[_Attempt, Offspring]] = Workers(threads)
        self._subproblems = Subproblems(search, rng)
        self._size = max(1.0, len(job.items) / 40)
        self._moves = [move for move in MOVES.values() if move.suits(job, objectives) and move.name not in without]
        # The beam has most of the work where it serves every objective, and a little where other moves must.
        serves_all = beam_serves_all(job, objectives)
        self._beam_share = 1.0 if serves_all else 0.25 if order_figure(job, objectives) else 0.015
        self._bounding = Bounding(search, without)
        self.earnings: dict[str, Earnings] = defaultdict(Earnings)
        self.work = self.work_at_last_gain = 0.0
        self.adopt(seeds)

    @property
    def kernels(self) -> list[str]:
        """The modules whose kernels its moves call."""
        return [module for move in self._moves for module in move.kernels]

    def adopt(self, population: Sequence[Plan]) -> None:
        """Take parents from these plans from now on."""
        self._parents = Parents(population, self._search, self._rng)

    def start(self, move: Move) -> None:
        """Start one move, if the search has a use for it."""
        if move not in self._useful_moves():
            return
        subproblem, effort = self._subproblems.pick() if move.in_subproblem else (None, self._effort(move))
        while (couple := move.parents(self._parents, subproblem)) is None and move.fallback in self._moves:
            move = move.fallback
        parent, mate = couple or of_least_material(self._parents, subproblem)
        if not subproblem and self._parents.passes_over(parent):
            return
        # A wider beam makes fewer passes.
        estimate = self._cost(move) * (effort**0.5 if subproblem else effort)
        attempt = _Attempt(move, estimate, subproblem, subproblem.values.copy() if subproblem else None)
        context, (rng,) = self._context(effort, subproblem), self._rng.spawn(1)
        self._workers.start(lambda: (attempt, attempt.move.apply(parent, mate, context, rng)), estimate)

    def start_bounding(self) -> None:
        """Start the next task on the floors, if one is due."""
        if move := self._bounding.next_move(self.work):
            attempt, plan = _Attempt(move, move.cost, None, None), self._parents.by_material[0]
            context, (rng,) = self._context(1.0, None), self._rng.spawn(1)
            self._workers.start(lambda: (attempt, attempt.move.apply(plan, plan, context, rng)), move.cost)

    def children(self) -> Sequence[Plan]:
        """The children of the next move to end."""
        self.start_bounding()
        while self._workers.has_room:
            self.start(self._chosen())
        return self._offered(*self._workers.take())

    def close(self) -> None:
        """End the moves under way. Their children count only if time ran out, as they would differ between runs."""
        cut_short = self._search.budget.spent
        self._search.budget.end()
        for outcome in self._workers.close():
            if cut_short:
                self._offered(*outcome)

    def _chosen(self) -> Move:
        moves = self._useful_moves()
        odds = np.array([self._odds(move) for move in moves])
        return moves[self._rng.choice(len(moves), p=odds / odds.sum())]

    def _odds(self, move: Move) -> float:
        if move.in_subproblem:
            return move.share * self._beam_share / move.cost
        staleness = 1 + self.earnings[move.name].idle / _IDLE_WORK
        job, objectives = self._search.job, self._search.objectives
        wanted = {*objectives.names, *job.limits} - {objectives.material}
        share = move.share * (_SPECIALIST if wanted and wanted <= set(move.serves(objectives)) else 1)
        return share / (move.cost * self._effort(move)) / staleness**0.5

    def _useful_moves(self) -> list[Move]:
        return [move for move in self._moves if not move.settled(self._search, self._parents.by_material[0])]

    def _cost(self, move: Move) -> float:
        return min(_MOST_COST, move.cost * self._size) if move.grows else move.cost

    def _effort(self, move: Move) -> float:
        """It grows with the tries that have gained nothing: after some forty quick ones, or two slow ones."""
        tries = max(2.0, min(40.0, 200 / move.cost))
        return min(_MOST_EFFORT, (1 + self.earnings[move.name].idle / (tries * self._cost(move))) ** 0.75)

    def _context(self, effort: float, subproblem: Subproblem | None) -> MoveContext:
        # Each move has a relaxation of its own, so that what one proves reaches the others at a fixed point.
        search, relaxation = self._search, copy.copy(self._search.relaxation)
        relaxation.longest_offcuts = dict(relaxation.longest_offcuts)
        return MoveContext(search.job, search.objectives, relaxation, search.budget, effort, subproblem)

    def _offered(self, attempt: _Attempt, offspring: Offspring) -> Sequence[Plan]:
        search, earnings = self._search, self.earnings[attempt.move.name]
        work = attempt.estimate if offspring.work is None else max(_LEAST_WORK, offspring.work)
        self.work += work
        earnings.tries += 1
        earnings.work += work
        earnings.idle += work
        if offspring.record_proof:
            offspring.record_proof(search)
            self._subproblems.review()
        if attempt.subproblem and attempt.values_before is not None:
            self._subproblems.learn(attempt.subproblem.limits, attempt.subproblem.values / attempt.values_before, work)
        plans = [search.objectives.measured(plan) for plan in offspring.plans]
        for plan in plans:
            if search.evaluations == search.max_evaluations:
                break
            closest = search.archive.closest
            if (search.offer(plan) and self._stands_out(plan)) or search.archive.closest is not closest:
                earnings.gains += 1
                earnings.idle = 0.0
                self.work_at_last_gain = self.work
                self._subproblems.review()
        return plans

    def _stands_out(self, plan: Plan) -> bool:
        objectives = self._search.objectives
        own = standing(plan, objectives)
        others = (standing(other, objectives) for other in self._search.archive.plans)
        return not any(other != own and covers(other, own) for other in others)
