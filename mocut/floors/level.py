"""The floor under one limit: the relaxation first, then tighter forms of it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocut.floors.marked_lp import MarkedLp
from mocut.floors.marks import END, MIDDLE, MarkedColumn, MarkedCuts, allowances
from mocut.floors.master import SparseMaster, WarmSparseMaster
from mocut.floors.rows import FloorRows, Tightening
from mocut.floors.starts import lone_bars, lone_valuation, plain_valuation
from mocut.floors.subtours import broken_subtours
from mocut.lp import Relaxation
from mocut.lp.bounds import least_purchase, reachable, rounded_up
from mocut.model.bound import lp_figure
from mocut.model.form import UNLIMITED
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_MOST_ITEMS = 1200  # beyond them, only valuations that need no LP are tried
_MOST_SUBTOUR_ITEMS = 150
_MOST_TIGHTENINGS = 8
_LIKELY_GAIN = 0.15  # bars, of tightening at two or more open items
_SPLIT_ROWS = 900
_RELAXATION_TICKS, _TIGHTENING_TICKS = 3e6, 1.2e6
_TICKS_FOR_DIGITS = 3e5  # after which an LP stops, once its rounded value is certain


class Proof(NamedTuple):
    """What no plan within a limit goes below. `material`, `bars` and `cost` are UNLIMITED if there is no such plan.

    `lp` is in the unit of `Bound.lp`. The others are in the units of `Form.prices`.
    """

    material: int = 0
    bars: int = 0
    cost: int = 0
    lp: float = 0.0
    converged: bool = False

    def joined(self, other: "Proof") -> "Proof":
        return Proof(*map(max, self, other))  # type: ignore[arg-type]


class Level:
    """One limit on "open_items" or "open_stacks". Only one thread may work on it at a time."""

    def __init__(
        self,
        relaxation: Relaxation,
        cuts: MarkedCuts,
        figure: str,
        limit: int,
        master: type[SparseMaster] = WarmSparseMaster,
    ) -> None:
        self.figure, self.limit, self._relaxation, self._master = figure, limit, relaxation, master
        self._problem, self._cuts, self._allowed = relaxation.problem.unbanded, cuts, allowances(figure, limit)
        self.lp: MarkedLp | None = None
        self.proof = Proof()
        self.tightenings = 0
        self._tightening: Tightening | None = None
        self._ticks = 0.0
        self.solved = self.exhausted = False

    def start(self, bars: Sequence[MarkedColumn], work: Work) -> None:
        """Set the relaxation up, with some columns that are within the limit."""
        problem, cuts = self._problem, self._cuts
        valuations = [plain_valuation(problem, cuts, self._relaxation.certificate.duals)]
        valuations += [lone_valuation(problem, cuts)] * (self.limit == 1)
        self.lp = MarkedLp(FloorRows(problem, cuts, Tightening()), self._allowed, self._master)
        self.lp.start_from(valuations, [*bars, *lone_bars(problem, cuts, self._allowed[0])], work)
        self.solved = self.exhausted = len(cuts.items) > _MOST_ITEMS
        self._note()

    def advance(self, work: Work) -> None:
        """Go on with the LP until it is `solved` or the work is spent. A solved one is first made tighter."""
        if self.solved:
            self._tighten(work)
        assert self.lp
        while not self.solved and not work.spent:
            before = work.left
            self.lp.advance(work)
            self._ticks += before - work.left
            self.solved = self.lp.finished or self._is_good_enough(self.lp)
        self._note()
        if self.solved:
            self._tightening = self._next_tightening(self.lp)
            self.exhausted = self._tightening is None

    def duals(self) -> tuple[Floats, Floats]:
        """Per item, the value of a piece and the price of a mark in the best valuation so far. 0 where there is none.

        Only the relaxation itself has such duals, and not its tighter forms.
        """
        values, tolls = np.zeros((2, len(self._problem.demand)))
        if self.lp and (best := self.lp.best):
            cuts = self._cuts
            middle, end = cuts.marks == MIDDLE, cuts.marks == END
            tolls[cuts.items[cuts.places[end]]] = best.cuts[middle] - best.cuts[end]
            values[cuts.items] = np.maximum(best.items + 2 * tolls[cuts.items], 0) / self._problem.demand[cuts.items]
        return values, tolls

    def _is_good_enough(self, lp: MarkedLp) -> bool:
        floor = max(self._relaxation.floor, self.proof.material, rounded_up(self._problem, lp.bound))
        certain = rounded_up(self._problem, lp.value * (1 - 1e-8)) <= floor
        return self._ticks > (_TICKS_FOR_DIGITS if certain else self._most_ticks)

    @property
    def _most_ticks(self) -> float:
        return _TIGHTENING_TICKS if self.tightenings else _RELAXATION_TICKS

    def _next_tightening(self, lp: MarkedLp) -> Tightening | None:
        problem, now = self._problem, lp.rows.tightening
        if lp.best is None or lp.bound == math.inf or not self.limit or self._ticks > self._most_ticks:
            return None
        if self.figure == "open_items" and self.limit > 1:
            short_by = max(self.proof.material, self._relaxation.floor) / problem.unit - lp.bound
            if short_by > _LIKELY_GAIN or lp.bound < self._relaxation.certificate.value + 1e-6:
                return None
        if not self.tightenings:
            # A plan of one bar has no two outer ones.
            return Tightening(_SPLIT_ROWS, 2 * (int(problem.sizes @ problem.demand) > int(problem.capacities.max())))
        forms_chains = self.figure == "open_items" and len(self._cuts.items) <= _MOST_SUBTOUR_ITEMS
        broken = (
            broken_subtours(self._cuts, self.limit, lp.used)
            if forms_chains and self.tightenings < _MOST_TIGHTENINGS
            else []
        )
        return now._replace(subtours=(*now.subtours, *broken), limit=self.limit) if broken else None

    def _tighten(self, work: Work) -> None:
        earlier = self.lp
        assert earlier and earlier.best and self._tightening
        self.lp = MarkedLp(FloorRows(self._problem, self._cuts, self._tightening), self._allowed, self._master)
        self.lp.start_from([earlier.best], earlier.bars, work)
        self.tightenings, self._ticks, self.solved = self.tightenings + 1, 0.0, False

    def _note(self) -> None:
        assert self.lp
        job, material = self._relaxation.job, self._relaxation.material
        floors, values = {}, {}
        for figure in {material, "bars", "cost"}:
            order, certificate = self.lp.certificate(job.form.prices(figure))
            floors[figure] = reachable(order, least_purchase(order, certificate, 2000))
            values[figure] = certificate.value * order.unit * (float(job.form.cost_step) if figure == "cost" else 1)
        proof = Proof(floors[material], floors["bars"], floors["cost"])
        if UNLIMITED in proof:
            proof = Proof(UNLIMITED, UNLIMITED, UNLIMITED)
        if not self.tightenings:
            ratios = zip(job.form.prices(material), job.form.prices(lp_figure(job)), strict=True)
            same_prices = (
                len(job.stock) == 1 or len({other / own if own else other for own, other in ratios} - {0}) == 1
            )
            proof = proof._replace(lp=values[lp_figure(job)], converged=self.lp.converged and same_prices)
        self.proof = self.proof.joined(proof)
