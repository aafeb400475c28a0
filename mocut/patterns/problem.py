"""A least-price cutting problem as arrays: a whole job, or what is left of one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts, Run
from mocut.model.form import UNLIMITED, Form
from mocut.patterns.validity import PatternRules, may_drop_pieces, may_leave
from mocut.runtime.compiled import Floats, Ints, ints

_NARROW = 0.85


class Column(NamedTuple):
    """A pattern on one stock length."""

    stock: int
    cuts: Cuts


def columns_of(runs: Iterable[Run]) -> list[Column]:
    """The patterns of some runs."""
    return [Column(stock, cuts) for _, stock, cuts in runs]


@dataclass(frozen=True, eq=False)
class Problem:
    """Cut `demand` at the least price. The LP counts prices in `weights`: `prices` over `unit`.

    Where pieces may be dropped from a pattern, it is enough to cover the demand. A `banded` problem, which has a
    `max_scrap`, must meet it exactly, or exceed it by no more than `spare` pieces of each item.
    """

    sizes: Ints
    demand: Ints
    capacities: Ints
    supply: Ints
    prices: Ints
    rules: PatternRules
    spare: Ints | None = None

    @classmethod
    def of(cls, form: Form, material: str) -> "Problem":
        """A job at the low end of its ranges, but for pieces that fill bars: no plan takes less material."""
        # No plan cuts more bars than pieces, so a larger store is as good as an endless one.
        pieces = sum(form.max_demand)
        supply = [UNLIMITED if bars >= pieces else bars for bars in form.supply]
        arrays = (form.sizes, form.demand, form.capacities, supply, form.prices(material))
        sizes, demand, capacities, store, prices = map(ints, arrays)
        spare = ints(form.max_demand) - demand if form.has_ranges and not may_drop_pieces(form.rules) else None
        return cls(sizes, demand, capacities, store, prices, form.rules, spare)

    @cached_property
    def banded(self) -> bool:
        """Whether some loads are forbidden, so that a pattern with a piece less may be invalid."""
        return not may_drop_pieces(self.rules)

    @cached_property
    def narrow(self) -> bool:
        """Whether bars must be so full that the last few cannot take up the trim of a fraction of a bar."""
        return self.banded and bool((self.least_loads >= _NARROW * self.capacities)[self.supply > 0].all())

    @property
    def unbanded(self) -> "Problem":
        """The relaxation in which a bar may leave any offcut."""
        return replace(self, rules=self.rules._replace(scrap_room=UNLIMITED, offcut_room=UNLIMITED), spare=None)

    @cached_property
    def most(self) -> Ints:
        """The most pieces of each item that runs may cut."""
        return self.demand if self.spare is None else self.demand + self.spare

    @cached_property
    def dearest(self) -> int:
        """If any runs meet the demand, then some do at no more than this price."""
        pieces, stock = int(self.demand.sum()), list(zip(self.prices.tolist(), self.supply.tolist(), strict=True))
        dearest = min(sum(price * min(bars, pieces) for price, bars in stock), self.unit * pieces)
        if self.banded:
            load = sum(map(mul, self.sizes.tolist(), self.most.tolist()))
            rates = zip(stock, self.least_loads.tolist(), strict=True)
            dearest = min(dearest, max((load * price // least for (price, bars), least in rates if bars), default=0))
        return dearest

    @cached_property
    def least_loads(self) -> Ints:
        """For each stock, a load that no valid pattern goes below."""
        shortest = self.sizes.min(initial=UNLIMITED, where=self.most > 0)
        lone_piece = may_leave(self.rules, self.capacities - shortest)
        return np.where(lone_piece, shortest, self.capacities - self.rules.scrap_room)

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
        return 1000.0 if len(self.limited) or self.banded else 2.0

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
        spare = None if self.spare is None else self.spare + np.minimum(demand, 0)
        return replace(self, demand=np.maximum(demand, 0), supply=supply, spare=spare)

    def worth(self, values: Floats, rounding: float = 0.0) -> float:
        """The least that the pieces of a plan are worth at these values, less a share for `rounding`."""
        if not self.banded:
            return float(values @ self.demand) * (1 - rounding)
        terms = values * np.where(values < 0, self.most, self.demand)
        return float(terms.sum() - rounding * np.abs(terms).sum())

    def exceeds(self, column: Column) -> bool:
        """Whether a column has more pieces of some unfinished item than may be cut."""
        return any(0 < self._most[item] < pieces for item, pieces in column.cuts)

    def clipped(self, columns: Iterable[Column]) -> list[Column]:
        """The columns without the pieces that may not be cut, less those left empty or invalid."""
        cut = ((stock, self._clipped(stock, cuts, self._most)) for stock, cuts in columns)
        return [Column(stock, cuts) for stock, cuts in cut if cuts]

    def within(self, runs: Iterable[Run]) -> list[Run]:
        """As much of each run in turn as demand and supply allow. Surplus pieces are left off where they can be."""
        wanted, most, supply, kept = self.demand.tolist(), list(self._most), self.supply.tolist(), []
        for count, stock, cuts in runs:
            count = min(count, supply[stock])
            while count and (cuts := self._clipped(stock, cuts, most)):
                bars = min(count, *(most[item] // pieces for item, pieces in cuts))
                if self.spare is not None and (bars := min(bars, max(-(-wanted[item] // n) for item, n in cuts))) < 1:
                    break
                for item, pieces in cuts:
                    wanted[item] -= bars * pieces
                    most[item] -= bars * pieces
                kept.append(Run(bars, stock, cuts))
                supply[stock] -= bars
                count -= bars
        return kept

    def _clipped(self, stock: int, cuts: Cuts, most: list[int]) -> Cuts:
        fewer = tuple([(item, min(n, most[item])) for item, n in cuts if most[item]])
        if self.banded and fewer != cuts:
            room = self.capacities[stock] - sum([self.sizes[item] * n for item, n in fewer])
            return fewer if may_leave(self.rules, room) else ()
        return fewer

    @cached_property
    def _most(self) -> list[int]:
        return self.most.tolist()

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
