"""Whether any plan keeps given limits (an epsilon-constraint problem): what is known, and what to find out next."""

import math
from collections import Counter
from collections.abc import Iterable

from mocut.exact.demand import MOST_PATTERNS, DemandSearch, Limits, count_states, demand_patterns
from mocut.exact.demand_kernel import NEVER
from mocut.lp import last_trim_ceiling
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.patterns.validity import may_drop_pieces

# At effort 1. Beyond the likely number of states only a tight bound can end a search, and then it does so soon.
_LIKELY_STATES = 10**8
_POSSIBLE_STATES = 10**10
_PATTERNS = 20_000
_UNLIKELY_TRY = 400_000

_FIRST_TRY = 100_000
_WORK_PER_CEILING = 1_500_000
_WORK_PER_QUESTION = 50_000
_WORK_PER_RUN = 3_000


class FeasibilityOracle:
    """Limits that no plan keeps, limits that some plan does, and the `work` spent on finding out."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._prices = search.job.form.prices(search.objectives.material)
        self._impossible: list[Limits] = []
        self._reached: set[Limits] = set()
        self._tried: Counter[Limits] = Counter()
        self._ceilings: set[int] = set()
        self._states: dict[int, int] = {}
        self._demand: DemandSearch | None = None
        self._patterns_tried = 0
        self.work = 0

    def is_impossible(self, limits: Limits) -> bool:
        """Whether it has been shown that no plan keeps these limits."""
        relaxation = self._search.relaxation
        return (
            # Where no plan keeps a limit, its floor is as high as no limit on material.
            min(limits.material, NEVER - 1) < self._search.staircase.floor(limits.open_items, limits.open_stacks)
            or any(
                limits.material <= most and limits.last_trim > top for most, top in relaxation.longest_offcuts.items()
            )
            or any(map(limits.within, self._impossible))
        )

    def is_reached(self, limits: Limits) -> bool:
        """Whether a plan is known that keeps these limits."""
        return any(reached.within(limits) for reached in self._reached)

    def note(self, plan: Plan) -> None:
        """Remember that a plan exists."""
        material = sum(count * self._prices[stock] for count, stock, _ in plan.runs)
        self._reached.add(Limits(material, plan.tally.open_items, plan.tally.open_stacks, plan.tally.last_trim))

    def can_search(self, effort: float) -> bool:
        """Whether the job is small enough for a search over its remaining demand."""
        form, most = self._search.job.form, int(min(effort * _PATTERNS, MOST_PATTERNS))
        if form.has_ranges and not may_drop_pieces(form.rules):
            return False  # it cuts the least demand, and a better plan may need extra pieces to fill its bars
        if self._demand is None and most > self._patterns_tried and self._count_states(1) <= effort * _POSSIBLE_STATES:
            self._patterns_tried, relaxation = most, self._search.relaxation
            if patterns := demand_patterns(form, most):
                self._demand = DemandSearch(
                    form, patterns, self._prices, relaxation.certificate.duals * relaxation.problem.unit
                )
        return self._demand is not None

    def may_settle(self, limits: Limits, effort: float) -> bool:
        """Whether there is anything left to try on these limits."""
        return self._ceiling_may_settle(limits) or bool(self._questions(limits, effort))

    def advance(self, unsettled: Iterable[Limits], effort: float, most_work: float) -> bool:
        """Work on the limits that have had the least work so far. False when there is nothing left to try."""
        unsettled = list(unsettled)
        questions = [question for limits in unsettled for question in self._questions(limits, effort)]
        question = min(questions, key=self._tried.__getitem__, default=None)
        ceiling = next(filter(self._ceiling_may_settle, unsettled), None)
        if ceiling and (question is None or self._tried[question] > _WORK_PER_CEILING / 4):
            self._find_ceiling(ceiling.material)
        elif question:
            self._tried[question] = max(_FIRST_TRY, 4 * self._tried[question])
            self._ask(question, int(min(self._tried[question], most_work)))
        return bool(ceiling or question)

    def _questions(self, limits: Limits, effort: float) -> list[Limits]:
        """Limits that no order of bars keeps are far quicker to rule out with the order left free."""
        if not self.can_search(effort):
            return []
        return [
            question
            for question in (limits.any_order, limits)
            if not self.is_reached(question)
            and (
                self._tried[question] < effort * _UNLIKELY_TRY
                or self._count_states(min(question.open_items, question.open_stacks)) <= effort * _LIKELY_STATES
            )
        ]

    def _count_states(self, most_open: int) -> int:
        if most_open not in self._states:
            self._states[most_open] = count_states(self._search.job.form, most_open)
        return self._states[most_open]

    def _ask(self, limits: Limits, work: int) -> None:
        assert self._demand is not None
        search = self._search
        runs, settled, done = self._demand.find(limits, work, search.budget.halt)
        self.work += done + _WORK_PER_QUESTION + _WORK_PER_RUN * len(runs or ())
        if runs:
            plan = Plan(search.job, runs)
            self.note(plan)
            search.offer(plan)
        elif settled:
            self._rule_out(limits)
            if limits.material < NEVER:
                self._raise_floor(limits)

    def _raise_floor(self, impossible: Limits) -> None:
        search, floor = self._search, impossible.material + (math.gcd(*self._prices) or 1)
        if impossible == Limits(impossible.material):
            search.relaxation.raise_floor(floor)
        elif impossible == Limits(impossible.material, open_items=impossible.open_items):
            search.staircase.raise_floor("open_items", impossible.open_items, floor)
        elif impossible == Limits(impossible.material, open_stacks=impossible.open_stacks):
            search.staircase.raise_floor("open_stacks", impossible.open_stacks, floor)

    def _ceiling_may_settle(self, limits: Limits) -> bool:
        return (
            limits.last_trim > 0
            and limits.material < NEVER
            and limits.material not in self._ceilings
            and not self.is_reached(limits.any_order)
        )

    def _find_ceiling(self, material: int) -> None:
        self._ceilings.add(material)
        self.work += _WORK_PER_CEILING
        ceiling = last_trim_ceiling(self._search.relaxation, material, self._search.budget)
        self._rule_out(Limits(material, last_trim=ceiling + 1))

    def _rule_out(self, limits: Limits) -> None:
        self._impossible = [*(other for other in self._impossible if not other.within(limits)), limits]
