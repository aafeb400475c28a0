"""Which limits on open items are worth searching under, and how much."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mocut.hybrid.focus import SETTLED_CLAIM, focused
from mocut.method import Search
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.subproblem import OpenLimits, Subproblem, first_values, material_rank, order_figure
from mocut.runtime.compiled import Floats

_LOW_LIMITS = 6  # up to here, every limit has a full claim
_EVERY_LIMIT_BELOW = 20
_IDLE_WORK = 800.0  # halves a subproblem's claim
_IDLE_WORK_PER_EFFORT = 500.0
_MOST_EFFORT = 24.0
_CLOSED_SHARE = 0.6
_GAP_POWER = 0.7  # a claim grows as this power of the bars between plan and floor
_MOST_GAP_FACTOR = 5.0
_FLOOR_SHARE = 0.95
_AVERAGING = 0.15


@dataclass
class _Record:
    """A subproblem's learnt values and their running mean, its best rank, and its work in all and since that."""

    values: Floats
    mean: Floats
    tolls: Floats
    best: tuple[int, int] | None = None
    work: float = 0.0
    idle: float = 0.0
    picked: bool = False
    has_floor_values: bool = False

    @property
    def effort(self) -> float:
        return min(_MOST_EFFORT, 1 + (self.idle + self.work / 4) / _IDLE_WORK_PER_EFFORT)


class Subproblems:
    """One subproblem per limit, from the lowest that a plan could keep up to that of the plan of least material."""

    def __init__(self, search: Search, rng: np.random.Generator) -> None:
        self._search, self._rng = search, rng
        self._figure = order_figure(search.job, search.objectives)
        self._records: dict[OpenLimits, _Record] = {}
        self._claims: dict[OpenLimits, float] = {}
        self._lowest = search.staircase.lowest_limit(self._figure or "open_stacks")
        self.review()

    def review(self) -> None:
        """Take note of the archive as it now is."""
        search = self._search
        plans = sorted(search.archive.plans, key=lambda plan: material_rank(plan, search.objectives))
        self._claims = self._claims_of_limits(plans)
        for limits in self._claims:
            if limits not in self._records:
                values = first_values(search.relaxation, self._rng)
                self._records[limits] = _Record(values, values, np.zeros_like(values))
            record, best = self._records[limits], next(filter(limits.allow, plans), None)
            if best and (rank := material_rank(best, search.objectives)) != record.best:
                record.best, record.idle = rank, record.idle / 2
            if self._figure and not record.has_floor_values:
                self._take_floor_values(record, (self._figure, getattr(limits, self._figure)))

    def _take_floor_values(self, record: _Record, key: tuple[str, int]) -> None:
        """The duals under a limit are a far better start than the plain ones."""
        if duals := self._search.staircase.duals.get(key):
            values, tolls = duals
            record.values = record.mean = _FLOOR_SHARE * values + (1 - _FLOOR_SHARE) * record.values
            record.tolls = _FLOOR_SHARE * tolls
            record.has_floor_values = True

    def pick(self) -> tuple[Subproblem, float]:
        """A copy of a subproblem for one move, and the effort to spend. After a turn each, idle ones come up less."""
        claims = self._claims
        limits = next((limits for limits in claims if claims[limits] >= 1 and not self._records[limits].picked), None)
        if limits is None:
            idle = np.array([self._records[limits].idle for limits in claims])
            odds = np.array(list(claims.values())) / (1 + idle / _IDLE_WORK)
            limits = list(claims)[self._rng.choice(len(odds), p=odds / odds.sum())]
        record = self._records[limits]
        record.picked = True
        # The values swing about their best, as in any subgradient method, so their mean is often nearer to it.
        values = record.mean if self._rng.random() < 0.5 else record.values
        return Subproblem(limits, values.copy(), record.tolls), record.effort

    def learn(self, limits: OpenLimits, lesson: Floats, work: float) -> None:
        """Apply the factors by which a move changed its copy of the values."""
        record = self._records[limits]
        record.work += work
        record.idle += work
        if (lesson != 1).any():
            record.values = np.clip(record.values * lesson, 1e-18, 1e9)
            record.mean = record.mean + _AVERAGING * (record.values - record.mean)

    def _claims_of_limits(self, plans: Sequence[Plan]) -> dict[OpenLimits, float]:
        job, objectives, figure = self._search.job, self._search.objectives, self._figure
        hard = OpenLimits(job.limits.get("open_items", UNLIMITED), job.limits.get("open_stacks", UNLIMITED))
        if figure is None or figure not in objectives:
            return {hard: 1.0}
        numbers = sorted(focused(self._claims_of_numbers(plans, figure), self._search.region, figure, plans).items())
        spares = (0, 1, UNLIMITED) if "open_stacks" in objectives else (UNLIMITED,)
        claims: dict[OpenLimits, float] = {}
        for number, claim in numbers:
            for spare in spares:
                wanted = (UNLIMITED, number) if figure == "open_stacks" else (number, max(1, number + spare))
                limits = OpenLimits(*map(min, wanted, hard))
                claims[limits] = max(claim, claims.get(limits, 0.0))
        return claims

    def _claims_of_numbers(self, plans: Sequence[Plan], figure: str) -> dict[int, float]:
        """`plans` are in order of material."""
        leaders: dict[int, Plan] = {}  # the plans that are the best at their own limit
        for plan in plans:
            if getattr(plan.tally, figure) < min(leaders, default=UNLIMITED):
                leaders[getattr(plan.tally, figure)] = plan
        top = max(leaders, default=_LOW_LIMITS)
        low = range(self._lowest, min(top, _EVERY_LIMIT_BELOW))
        claims = {limit: min(1.0, _LOW_LIMITS / max(1, limit)) ** 3 for limit in low}
        claims |= {limit - 1: max(0.6, claims.get(limit - 1, 0)) for limit in leaders if limit > self._lowest}
        claims |= {top: SETTLED_CLAIM} if plans and self._is_ideal(plans[0]) else {top: 0.5, top + 1: 0.2}
        for limit in low:
            best = next((plan for plan in plans if getattr(plan.tally, figure) <= limit), None)
            if (gap := self._gap(figure, limit, best)) > 0:
                claims[limit] *= min(_MOST_GAP_FACTOR, max(1.0, gap) ** _GAP_POWER)
            else:
                # Only a longer last trim is left to gain there.
                minds_last_trim = best and "last_trim" in self._search.objectives
                claims[limit] = claims[limit] * _CLOSED_SHARE if minds_last_trim else min(claims[limit], SETTLED_CLAIM)
        return claims | {limit: SETTLED_CLAIM for limit, plan in leaders.items() if plan.proven}

    def _gap(self, figure: str, limit: int, best: Plan | None) -> float:
        """About the bars between the best plan within a limit and its floor. 0 too if there can be no such plan."""
        problem = self._search.relaxation.problem
        least = problem.price(best.runs) if best else UNLIMITED
        return (least - self._search.staircase.floor(**{figure: limit})) / problem.unit

    def _is_ideal(self, plan: Plan) -> bool:
        """Whether no plan has a better material rank, however many items it leaves open."""
        relaxation = self._search.relaxation
        material = relaxation.problem.price(plan.runs)
        longest = relaxation.longest_offcuts.get(material, UNLIMITED) * ("last_trim" in self._search.objectives)
        return material <= relaxation.floor and plan.tally.last_trim >= longest
