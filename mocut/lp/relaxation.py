"""The relaxation of a job, and the bound that it gives."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from mocut.lp.aggregation import Aggregation
from mocut.lp.bounds import Certificate, certify, least_purchase, length_certificate, reachable, rounded_up
from mocut.lp.generation import Outcome, generate_columns
from mocut.lp.master import MOST_ROWS, WarmMaster
from mocut.model.errors import PARTIAL_HINT, NoPlanError
from mocut.model.form import UNLIMITED
from mocut.model.job import Job
from mocut.model.numbers import Exact
from mocut.model.result import Bound, lp_figure
from mocut.patterns.greedy import greedy, length_values
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Column, Problem, columns_of
from mocut.patterns.validity import may_drop_pieces
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import Floats, ints
from mocut.runtime.work import Work

_TICKS = 3e6
_SIDE_TICKS = 2e5
_TIME_SHARE = 0.35


class Relaxation:
    """The solved LP of a job whose bars are priced by `job.form.prices(material)`. In those units:

    `duals` value one piece of each item, `stock_duals` are the surcharge on one bar of each limited stock, and no
    plan's material is below `floor`. `columns` are the patterns generated, and `used` those of the LP's optimum with
    their fractional counts, unless only its grouped form was solved. `first_runs` are a greedy plan, if stock allows.
    Under `max_scrap` the values of the `certificate` may be negative, so the duals are those of `plain_certificate`,
    which ignores that rule and holds for any pattern that fits.
    It takes about `time_share` of a time limit at most. Raises NoPlanError when it shows that no plan exists.
    """

    def __init__(self, job: Job, material: str, budget: Budget, time_share: float = _TIME_SHARE) -> None:
        self.job, self.material = job, material
        self.problem = problem = Problem.of(job.form, material)
        check_fit(job, problem)
        work = Work(budget, _TICKS, time_share)
        runs, complete = greedy(problem, length_values(problem, 1.02), work)
        self.first_runs = tuple(runs) if complete else None
        self.columns: Sequence[Column] = columns_of(runs)
        outcome, master = self._solved(problem, work)
        self.used = tuple(master.used()) if master else ()
        if master:
            self.columns = tuple(master.columns)
        self.certificate = outcome.certificate
        self.plain_certificate = self.certificate
        if problem.banded:
            work = Work(budget, _SIDE_TICKS, time_share / 4)
            self.plain_certificate = self._solved(problem.unbanded, work)[0].certificate
        self.duals = self.plain_certificate.duals * problem.unit
        self.stock_duals = self.plain_certificate.surcharges * problem.unit
        self.floor = max(_floor(problem, outcome), rounded_up(problem, self.plain_certificate.value))
        self.longest_offcuts: dict[int, int] = {}  # by material: the last trims that are proven best

        work = Work(budget, _TICKS, time_share / 2)
        if not complete:
            self._check_supply(work)
        cost, cost_floor, cost_converged = self._priced("cost", outcome, work)
        bars, bars_floor, bars_converged = self._priced("bars", outcome, work.part(_SIDE_TICKS))
        if UNLIMITED in (cost_floor, bars_floor):
            raise too_little_stock(job, 1)
        step = job.form.cost_step
        lp, converged = (bars, bars_converged) if lp_figure(job) == "bars" else (cost * float(step), cost_converged)
        self.bound = Bound(float(f"{lp:.12g}"), bars_floor, Exact(cost_floor * step), converged)

    @property
    def surcharged_weights(self) -> Floats:
        """What a bar of each stock costs in the LP, its scarcity included, in about one bar."""
        return self.problem.weights + self.stock_duals / self.problem.unit

    def raise_floor(self, floor: int) -> None:
        """Record a proof that no plan's material is below `floor`. The `bound` follows."""
        self.floor = max(self.floor, floor)
        bars, cost = (self.converted(self.floor, figure) for figure in ("bars", "cost"))
        cost_floor = max(self.bound.cost, Exact(cost * self.job.form.cost_step))
        self.bound = replace(self.bound, bars=max(self.bound.bars, bars), cost=cost_floor)

    def converted(self, floor: int, figure: str) -> int:
        """What a floor on the material means for another figure, at the kindest rate between the two."""
        pairs = zip(self.job.form.prices(figure), self.problem.prices.tolist(), strict=True)
        return min((-(-floor * other // own) for other, own in pairs if own), default=0)

    def _priced(self, figure: str, outcome: Outcome, work: Work) -> tuple[float, int, bool]:
        """The LP's value, the floor and whether the LP converged, when bars are priced by `figure`."""
        own, problem = self.problem, replace(self.problem, prices=ints(self.job.form.prices(figure)))
        if np.array_equal(own.prices // own.price_step, problem.prices // problem.price_step):
            floor = self.floor // own.price_step * problem.price_step
        else:
            outcome, _ = self._solved(problem, work)
            floor = max(_floor(problem, outcome), self.converted(self.floor, figure))
        certificate, solution, converged = outcome
        # A master that still leaves pieces uncut has not found the optimum.
        if converged and solution and solution.value - certificate.value <= 1e-6 * (1 + solution.value):
            return min(max(0.0, solution.value * problem.unit), floor), floor, True
        return certificate.value * problem.unit, floor, False

    def _solved(self, problem: Problem, work: Work) -> tuple[Outcome, WarmMaster | None]:
        """The LP, and its master. Its grouped form goes first, and is all that a very large job has time for."""
        aggregation, start = Aggregation(problem), None
        if aggregation.helps and (aggregation.keeps_rules or len(problem.sizes) > MOST_ROWS):
            runs, _ = greedy(aggregation.shorter, length_values(aggregation.shorter, 1.02), work)
            grouped, _ = _generated(aggregation.shorter, columns_of(runs), work.part(work.left / 3), None)
            start = max(
                aggregation.certificate(grouped.certificate), length_certificate(problem), key=attrgetter("value")
            )
            if problem.spare is not None:
                # The aggregation's ceilings are for patterns with no extra pieces.
                start = certify(problem, start.duals, Pricer(problem, start.duals, work).ceilings())
            if aggregation.exact or len(problem.sizes) > MOST_ROWS:
                return Outcome(start, grouped.solution, aggregation.exact and grouped.converged), None
        # Extra pieces that fill the bars of a banded problem have no place in its relaxation.
        columns = self.columns if problem.spare is self.problem.spare else problem.clipped(self.columns)
        return _generated(problem, columns, work, start)

    def _check_supply(self, work: Work) -> None:
        if self.problem.banded:
            # With all stock free, a bound above 0 shows that no mix of valid patterns meets the demand.
            free = replace(self.problem, prices=0 * self.problem.prices)
            if self.floor > self.problem.dearest or self._solved(free, work)[0].certificate.value > 0:
                raise too_little_stock(self.job, 1)
            return
        topped_up = self.problem.topped_up()
        outcome, _ = self._solved(topped_up, work)
        missing = rounded_up(topped_up, outcome.certificate.value)
        if missing or self.floor == UNLIMITED:
            raise too_little_stock(self.job, max(1, missing))


def too_little_stock(job: Job, missing: int) -> NoPlanError:
    """The error for a job that is proven to need at least so many more of its longest bars."""
    if not may_drop_pieces(job.form.rules):
        # More bars need not help then.
        scrap = job.length_text(job.max_scrap or 0)
        return NoPlanError(f"no plan exists: this stock cannot meet the order under max_scrap of {scrap}", proven=True)
    longest = job.length_text(max(stock.length for stock in job.stock))
    bars = f"{missing:,} more {'bar' if missing == 1 else 'bars'} of {longest}"
    return NoPlanError(
        f"no plan exists: there is too little stock. It takes at least {bars}. {PARTIAL_HINT}", proven=True
    )


def _generated(
    problem: Problem, columns: Sequence[Column], work: Work, start: Certificate | None
) -> tuple[Outcome, WarmMaster]:
    ticks = work.left

    def enough(bound: float, value: float) -> bool:
        # The last digits can cost more than all the rest.
        gap, spent = value - bound, ticks - work.left
        return (spent > _TICKS / 10 and gap < 1e-3) or (spent > _TICKS / 3 and gap < 2e-5 * value)

    master = WarmMaster(problem)
    master.add(columns)
    return generate_columns(problem, master, work, enough, start), master


def _floor(problem: Problem, outcome: Outcome) -> int:
    certificates = (outcome.certificate, length_certificate(problem))
    return reachable(problem, max(least_purchase(problem, certificate) for certificate in certificates))


def check_fit(job: Job, problem: Problem) -> None:
    """Raises NoPlanError if some item is longer than all the stock."""
    longest = int(np.argmax(problem.capacities))
    for item in np.flatnonzero((problem.sizes > problem.capacities[longest]) & (problem.demand > 0))[:1]:
        trimmed = f", less an end trim of {job.length_text(job.end_trim)}" if job.end_trim else ""
        room = f"the longest is {job.length_text(job.stock[longest].length)}{trimmed}"
        raise NoPlanError(f"no plan exists: {job.item_name(item)} fits no stock ({room}). {PARTIAL_HINT}", proven=True)
