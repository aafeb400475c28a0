"""Proving plans and whole fronts, by showing that the zones in which a better plan would lie are empty."""

from functools import cache, cached_property

from mocut.exact.demand import Limits
from mocut.exact.feasibility import FeasibilityOracle
from mocut.exact.remnants import use_remnants_first
from mocut.exact.search_region import SearchRegion, zones_beating
from mocut.exact.tiny import TinySearch
from mocut.exact.zone_limits import ZoneLimits, limits_say_all
from mocut.method import Search, limits_missed
from mocut.model.errors import NoPlanError
from mocut.model.job import HARD_LIMITS
from mocut.model.objectives import Point
from mocut.model.plan import Plan

# At effort 1.
_WORK = 40_000_000
_TINY_STEPS = 50_000
_FEW_PIECES_FACTOR = 100

_SHARE_FOR_NEWS = 0.03


class Prover:
    """Marks the plans of a search that nothing can beat, and offers any better ones that it meets.

    It remembers what it has learnt and what it has tried, so it can be called often. Its work is counted over
    all calls: a higher `effort` allows more, and a changed front a little more.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._limits = cache(ZoneLimits(search).limits)
        self._limits_say_all = limits_say_all(search)
        self._oracle = FeasibilityOracle(search)
        self._region = SearchRegion(len(search.objectives.names), lambda zone: not self._unsettled([zone]))
        self._last_situation: object = None
        self._complete = False

    def prove(self, effort: float = 1.0) -> bool:
        """True when the archive is the whole front. Raises NoPlanError on showing that no plan exists."""
        if not self._complete and self._last_situation != self._situation(effort):
            if self._search.relaxation.bound.patterns is not None:
                self._limits.cache_clear()  # its floors may have risen
            self._complete = self._prove(effort)
            self._last_situation = self._situation(effort)
            if self._complete and self._search.archive and self._limits_say_all and self._oracle.can_search(effort):
                use_remnants_first(self._search, _WORK // 4)
        if self._complete:
            if not self._search.archive:
                raise NoPlanError(f"no plan exists: {self._why_none(effort)}", proven=True)
            for plan in self._search.archive.plans:
                self._mark(plan)
            objectives, has_ranges = self._search.objectives, self._search.job.form.has_ranges
            # With ranges of demand, the least trim is not the least stock.
            if objectives.material in objectives and not (objectives.material == "trim" and has_ranges):
                self._search.staircase.raise_to_front(self._search.archive.plans)
        return self._complete

    def _situation(self, effort: float) -> object:
        relaxation = self._search.relaxation
        return (
            effort,
            self._points(),
            relaxation.floor,
            relaxation.bound,
            dict(relaxation.longest_offcuts),
            dict(self._search.staircase.proofs),
        )

    def _prove(self, effort: float) -> bool:
        oracle = self._oracle
        allowance = max(effort * _WORK, oracle.work + effort * _WORK * _SHARE_FOR_NEWS)
        while (unsettled := self._review(effort)) is not None:
            if self._search.spent:
                return False
            if not self._limits_say_all and self._tiny.steps <= (steps := self._tiny_steps(effort)):
                return self._tiny.run(steps)
            if oracle.work >= allowance or not oracle.advance(unsettled, effort, allowance - oracle.work):
                return False
        return True

    def _review(self, effort: float) -> list[Limits] | None:
        """Mark the plans that are now proven. Gives the limits worth settling next, or None if the front is whole."""
        search, oracle = self._search, self._oracle
        wanted, all_proven = [], True
        for plan in search.archive.plans:
            oracle.note(plan)
        for plan in search.archive.plans:
            if plan.proven or not (unsettled := self._unsettled(zones_beating(search.objectives.point(plan)))):
                self._mark(plan)
                continue
            all_proven = False
            if all(oracle.may_settle(limits, effort) for limits in unsettled):
                wanted += unsettled
        if all_proven or (self._limits_say_all and oracle.can_search(effort)):
            if not (unsettled := self._unsettled(self._region.beside(self._points()))):
                return None
            wanted += unsettled
        return wanted

    def _unsettled(self, zones: list[Point]) -> list[Limits]:
        """The limits of the zones that are not known to be empty."""
        return [limits for limits in map(self._limits, zones) if limits and not self._oracle.is_impossible(limits)]

    def _points(self) -> list[Point]:
        return [self._search.objectives.point(plan) for plan in self._search.archive.plans]

    def _mark(self, plan: Plan) -> None:
        if not plan.proven:
            self._search.archive.add(plan.marked(proven=True))

    @cached_property
    def _tiny(self) -> TinySearch:
        return TinySearch(self._search)

    def _tiny_steps(self, effort: float) -> float:
        """A job of few pieces gets all that it may need, once a search has had the time to find some plans."""
        return effort * _TINY_STEPS * (_FEW_PIECES_FACTOR if effort >= 1 and self._tiny.has_few_pieces else 1)

    def _why_none(self, effort: float) -> str:
        search, job = self._search, self._search.job
        self._approach_limits(effort)
        if closest := search.archive.closest:
            return limits_missed(closest)
        if self._tiny.finished or self._oracle.is_impossible(Limits()) or not job.limits:
            longest = job.length_text(max(entry.length for entry in job.stock))
            return f"there is too little stock. It takes at least 1 more bar of {longest}"
        return "none keeps to " + " and ".join(f"{HARD_LIMITS[name]} of {most}" for name, most in job.limits.items())

    def _approach_limits(self, effort: float) -> None:
        """Look for the plan that comes closest to the hard limits, which no plan keeps."""
        job, oracle = self._search.job, self._oracle
        if job.max_patterns is not None and not self._tiny.finished and self._tiny.steps <= self._tiny_steps(effort):
            self._tiny.run(self._tiny_steps(effort))
        allowance = oracle.work + effort * _WORK / 4
        peaks = {name: most for name, most in job.limits.items() if name in Limits._fields}
        wider = [Limits(**{name: most + more for name, most in peaks.items()}) for more in (1, 2, 3)]
        for limits in dict.fromkeys([Limits(), *wider]):
            while oracle.work < allowance and not self._search.spent and not oracle.is_impossible(limits):
                if not oracle.advance([limits], effort, allowance - oracle.work):
                    break
