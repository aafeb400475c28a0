"""A least-price cutting problem as arrays: a whole job, or what is left of one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts, Run
from mocut.model.form import UNLIMITED, Form
from mocut.runtime.compiled import Floats, Ints, ints


class Column(NamedTuple):
    """A pattern on one stock length."""

    stock: int
    cuts: Cuts


def columns_of(runs: Iterable[Run]) -> list[Column]:
    """The patterns of some runs."""
    return [Column(stock, cuts) for _, stock, cuts in runs]


@dataclass(frozen=True, eq=False)
class Problem:
    """Cut at least `demand` at the least price. The LP counts prices in `weights`: `prices` over `unit`."""

    sizes: Ints
    demand: Ints
    capacities: Ints
    supply: Ints
    prices: Ints
    max_pieces: int

    @classmethod
    def of(cls, form: Form, material: str) -> "Problem":
        """A job at the low end of its ranges of demand: no plan takes less material than the best for that."""
        # No plan cuts more bars than pieces, so a larger store is as good as an endless one.
        pieces = sum(form.max_demand)
        supply = [UNLIMITED if bars >= pieces else bars for bars in form.supply]
        arrays = (form.sizes, form.demand, form.capacities, supply, form.prices(material))
        sizes, demand, capacities, store, prices = map(ints, arrays)
        return cls(sizes, demand, capacities, store, prices, form.max_pieces)

    @cached_property
    def unit(self) -> int:
        """The price of the dearest bar."""
        return max(1, int(self.prices.max()))

    @cached_property
    def weights(self) -> Floats:
        """The price of each stock, scaled to at most 1."""
        return self.prices / self.unit

    @cached_property
    def price_step(self) -> int:
        """Every plan's price is a multiple of this."""
        return math.gcd(*self.prices.tolist()) or 1

    @cached_property
    def limited(self) -> Ints:
        """The stock that can run out."""
        return np.flatnonzero(self.supply < UNLIMITED)

    @cached_property
    def items_left(self) -> int:
        """How many items have any demand."""
        return int(np.count_nonzero(self.demand))

    @cached_property
    def penalty(self) -> float:
        """The weight of a piece left uncut, which keeps a master feasible."""
        return 1000.0 if len(self.limited) else 2.0

    def price(self, runs: Iterable[Run]) -> int:
        """What the bars of these runs cost."""
        return sum(run.count * int(self.prices[run.stock]) for run in runs)

    def after(self, runs: Iterable[Run]) -> "Problem":
        """What is left to do once these runs are cut."""
        demand, supply = self.demand.copy(), self.supply.copy()
        for count, stock, cuts in runs:
            if supply[stock] < UNLIMITED:
                supply[stock] -= count
            for item, pieces in cuts:
                demand[item] -= count * pieces
        return replace(self, demand=np.maximum(demand, 0), supply=supply)

    def exceeds(self, column: Column) -> bool:
        """Whether a column has more pieces of some unfinished item than are wanted."""
        return any(0 < self._wanted[item] < pieces for item, pieces in column.cuts)

    def clipped(self, columns: Iterable[Column]) -> list[Column]:
        """The columns without the pieces that are not wanted, less those left empty."""
        wanted = self._wanted
        cut = (
            (stock, tuple([(item, min(n, wanted[item])) for item, n in cuts if wanted[item]]))
            for stock, cuts in columns
        )
        return [Column(stock, cuts) for stock, cuts in cut if cuts]

    def within(self, runs: Iterable[Run]) -> list[Run]:
        """As much of each run in turn as demand and supply allow. Surplus pieces are left off."""
        wanted, supply, kept = list(self._wanted), self.supply.tolist(), []
        for count, stock, cuts in runs:
            count = min(count, supply[stock])
            while count and (cuts := tuple([(item, min(n, wanted[item])) for item, n in cuts if wanted[item]])):
                bars = min(count, *(wanted[item] // pieces for item, pieces in cuts))
                for item, pieces in cuts:
                    wanted[item] -= bars * pieces
                kept.append(Run(bars, stock, cuts))
                supply[stock] -= bars
                count -= bars
        return kept

    @cached_property
    def _wanted(self) -> list[int]:
        return self.demand.tolist()

    def with_stock(self, capacity: int, supply: int, price: int) -> "Problem":
        """The same problem with one more stock length, numbered last."""
        return replace(
            self,
            capacities=np.append(self.capacities, capacity),
            supply=np.append(self.supply, supply),
            prices=np.append(self.prices, price),
        )

    def topped_up(self) -> "Problem":
        """The problem of how many more of the longest bars it takes, once all the stock in store is used."""
        return replace(self, prices=0 * self.prices).with_stock(self.capacities.max(), UNLIMITED, 1)
