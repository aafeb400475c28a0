"""First-fit decreasing, run by run: its time follows the number of items, not of pieces."""

import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice

from mocut.model.figures import Cuts, Run, load
from mocut.model.form import Form
from mocut.model.rules import fits
from mocut.runtime.budget import Budget

_STOCK_TRIED = 8
_FILLS_PER_RETRY = 30
_MOST_RETRIES = 40
_RETRIES_TIMES_ITEMS = 1_000


def first_fit_decreasing(form: Form, prices: Sequence[int], budget: Budget, seed: int = 0) -> list[Run] | None:
    """Runs that cut the low end of the demand, or None when every try runs out of stock.

    Each pattern takes the stock on which it is cheapest per length. If the store runs out, the next try takes
    the stock that wastes least, and later tries also vary the patterns at random.
    """
    runs = _Packer(form, prices).pack(budget) or _Packer(form, form.capacities).pack(budget)
    rng = random.Random(seed)
    for _ in range(min(_MOST_RETRIES, _RETRIES_TIMES_ITEMS // len(form.sizes))):
        if runs or budget.spent:
            break
        runs = _Packer(form, form.capacities, rng).pack(budget)
    return runs


class _Packer:
    """One pass over the demand. With `rng`, each pattern is the best of several varied fills."""

    def __init__(self, form: Form, prices: Sequence[int], rng: random.Random | None = None) -> None:
        self.form, self.prices, self.rng = form, prices, rng
        self.left, self.supply = list(form.demand), list(form.supply)
        wanted = (item for item, pieces in enumerate(self.left) if pieces)
        self.items = sorted(wanted, key=lambda item: (form.sizes[item], -item))
        self.sizes = [form.sizes[item] for item in self.items]
        usable = [stock for stock, bars in enumerate(self.supply) if bars and form.capacities[stock]]
        self.by_price = sorted(usable, key=lambda s: (prices[s], not form.remnants[s], form.capacities[s]))
        self.by_rate = sorted(usable, key=lambda s: (prices[s] / form.capacities[s], -form.capacities[s]))

    def pack(self, budget: Budget) -> list[Run] | None:
        runs = []
        while self.items:
            # A late plan is better than none, so a spent budget only narrows the choice of stock.
            fills = self._fills(1 if budget.halt[0] else _STOCK_TRIED)
            best = min(fills, key=lambda fill: self.prices[fill[0]] / load(self.form, fill[1]), default=None)
            if best is None:
                return None
            runs.append(self._cut(best[1]))
        return runs

    def _fills(self, stock_tried: int) -> Iterator[tuple[int, Cuts]]:
        capacities, longest = self.form.capacities, self.sizes[-1]
        for stock in islice((stock for stock in self.by_rate if capacities[stock] >= longest), stock_tried):
            yield stock, self._fill(capacities[stock], None)
            for _ in range(_FILLS_PER_RETRY if self.rng else 0):
                yield stock, self._fill(capacities[stock], self.rng)

    def _fill(self, room: int, rng: random.Random | None) -> Cuts:
        """One bar, longest pieces first. `rng` leaves some out, though never the first."""
        cuts: list[tuple[int, int]] = []
        rules, taken, place = self.form.rules, 0, len(self.items)
        while (
            fits(rules, room, taken + 1, len(cuts) + 1) and (place := bisect_right(self.sizes, room, hi=place) - 1) >= 0
        ):
            item, size = self.items[place], self.sizes[place]
            pieces = min(self.left[item], room // size, rules.max_pieces - taken)
            if rng and rng.random() < 0.7:
                pieces = rng.randint(0 if cuts else 1, pieces)
            if pieces:
                cuts.append((item, pieces))
                room -= pieces * size
                taken += pieces
        return tuple(cuts)

    def _cut(self, cuts: Cuts) -> Run:
        """Cut a pattern from the cheapest stock that holds it, as often as demand and store allow."""
        filled, capacities = load(self.form, cuts), self.form.capacities
        stock = next(stock for stock in self.by_price if capacities[stock] >= filled)
        count = min(self.supply[stock], *(self.left[item] // pieces for item, pieces in cuts))
        for item, pieces in cuts:
            self.left[item] -= count * pieces
            if not self.left[item]:
                place = self.items.index(item, bisect_right(self.sizes, self.form.sizes[item] - 1))
                del self.items[place], self.sizes[place]
        self.supply[stock] -= count
        if not self.supply[stock]:
            self.by_price.remove(stock)
            self.by_rate.remove(stock)
        return Run(count, stock, cuts)
