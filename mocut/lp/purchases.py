"""With several stock lengths, deciding what to buy before how to cut it (Benders decomposition).

The LP buys fractions of bars, so its optimum can be far from every plan. With whole bars bought, it is close again.
"""

from dataclasses import replace

import highspy
import numpy as np

from mocut.lp.bounds import ROUNDING, Certificate, length_certificate
from mocut.lp.integer import MOST_PIECES, add_row, is_trusted, solve_whole, solver_prices
from mocut.lp.residual import ResidualLp
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.highs import highs_model
from mocut.runtime.work import Work

_SOLVE_TICKS = 30_000
_MOST_STOCK = 40


def worth_planning(problem: Problem) -> bool:
    """Whether there is a choice of what to buy, and one small enough for the integer program."""
    paid_for = int(np.count_nonzero(problem.prices * (problem.supply > 0)))
    return 1 < paid_for <= _MOST_STOCK and int(problem.demand.sum()) <= MOST_PIECES


class Buyer:
    """Proposes numbers of bars that pass every test learnt so far. `floor` is what no purchase can go below."""

    def __init__(self, problem: Problem, columns: list[Column], certificate: Certificate) -> None:
        self._problem = problem
        self.floor = 0
        # No plan cuts more bars than pieces.
        self._most_bars = np.minimum(problem.supply, problem.demand.sum())
        self._tests: list[tuple[Floats, float]] = []
        for known in (certificate, length_certificate(problem)):
            self._learn(known.duals, known.ceilings)
        self.lp = ResidualLp(self._shortage(self._most_bars), columns)

    def propose(self, most: int, work: Work, rng: np.random.Generator | None) -> Ints | None:
        """The cheapest purchase within `most` that the LP can cut the demand from, or a cheap one at random."""
        problem = self._problem
        noise = rng.uniform(0.98, 1.02, len(problem.prices)) if rng else 1.0
        seen = set()
        while not work.spent:
            bars, finished = solve_whole(self._model(most, noise), work.part(_SOLVE_TICKS))
            if finished and is_trusted(problem, most) and (bars is None or not rng):
                self.floor = max(self.floor, most + problem.price_step if bars is None else int(bars @ problem.prices))
            if bars is None or bars.tobytes() in seen:
                break
            seen.add(bars.tobytes())
            missing = self.lp.solve(
                self._shortage(bars), work, lambda bound, value: value < 1e-7 or bound > value / 1.1
            ).certificate
            if missing.value < 1e-7:
                return bars
            self._learn(missing.duals, Pricer(problem, missing.duals, work).ceilings())
        return None

    def _shortage(self, bars: Ints) -> Problem:
        return replace(self._problem, supply=bars).topped_up()

    def _learn(self, values: Floats, ceilings: Floats) -> None:
        """The bars bought must be worth the demand."""
        if (scale := ceilings.max()) > 0:
            # The solver drops tiny factors, and a larger one only weakens the test.
            needed = self._problem.worth(values, ROUNDING)
            self._tests.append((np.maximum(ceilings / scale, 1e-6), needed / scale - 1e-6))

    def _model(self, most: int, noise: Floats | float) -> highspy.Highs:
        problem = self._problem
        prices, allowed = solver_prices(problem, most)
        every = np.arange(len(prices))
        model = highs_model(mip_heuristic_run_feasibility_jump=False)
        most_bars = self._most_bars.astype(np.float64)
        model.addVars(len(prices), most_bars * (prices == 0), most_bars)
        model.changeColsCost(len(prices), every.astype(np.int32), prices * noise)
        add_row(model, -np.inf, allowed, every, prices)
        for worth, needed in self._tests:
            add_row(model, needed, np.inf, every, worth)
        return model
