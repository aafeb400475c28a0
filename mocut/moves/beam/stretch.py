"""Cutting a stretch of a plan under a limit on open items: a beam search whose item values learn from each pass.

The learning is sequential value correction (Belov & Scheithauer 2007), measured against the values themselves: an
item gains value when its bars were worth less than their charge, so the next pass places it sooner.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Run
from mocut.model.rules import PatternRules
from mocut.moves.beam.arrays import ENDLESS, BeamRules, Expanded, Items, Passes, Store, workspace
from mocut.moves.beam.kernel import beam_passes
from mocut.runtime.compiled import Floats, Ints

_BRANCHES = 8
_WORK_PER_STATE = 8000
_WORK_PER_STATE_OF_MANY = 2500  # with many items to choose from, a good pattern turns up sooner
_MANY_ITEMS = 70
_LEVELS_PER_ITEM = 1.5
_MOST_KINDS = 64
_MOST_BYTES = 2**27
_LEARNING_RATE = 0.35
_MOST_PASSES = 8
_ENOUGH_WORK = 3_500_000


class BeamSettings(NamedTuple):
    """How wide to search, and for what. Charges and penalties count in about one bar."""

    width: int
    expected_charge: float | None  # of a good plan, if one is known
    run_penalty: float


@dataclass(frozen=True)
class Stretch:
    """Pieces to cut between a fixed head and tail of a plan, with the stock and the limits that those leave.

    `items` and `stock` are the job's numbers for the entries of the other arrays. Items that are `started` are open at
    the start, and those that `stay` have pieces in the tail. Charges and duals count in about one bar. Under
    `max_scrap`, no bar holds less than `least_load`.
    """

    items: Ints
    sizes: Ints
    demand: Ints
    started: Ints
    stays: Ints
    duals: Floats
    stock: Ints
    capacities: Ints
    prices: Ints
    supply: Ints
    charges: Floats
    open_limit: int
    stack_limit: int
    rules: PatternRules
    least_load: int

    def cut(
        self, values: Floats, settings: BeamSettings, rng: np.random.Generator, halt: Ints
    ) -> tuple[list[Run] | None, Floats, int]:
        """The best runs of a few passes (None if there are none), the values as corrected by them, and the work."""
        count = len(values)
        expected = float(values @ self.demand) if settings.expected_charge is None else settings.expected_charge
        # What the limits cost over the LP sets the scale of all that is random, so that it suits tight and loose jobs.
        excess = max(0.02, expected - float(self.duals @ self.demand))
        spread = min(0.02, 0.2 * excess / self._bars) * rng.random((_MOST_PASSES, 1))
        noise = np.exp(spread * rng.standard_normal((_MOST_PASSES, count)))
        passes = Passes(noise, _LEARNING_RATE * rng.random(_MOST_PASSES), expected, _ENOUGH_WORK)
        keys, order = rng.integers(2**62, size=count + len(self.stock)), np.argsort(-values / self.sizes, kind="stable")
        items = Items(self.sizes, self.demand, self.started, self.stays, keys, order, values.copy(), values.copy())
        supply = np.minimum(self.supply, ENDLESS)
        stock_keys = keys[count:] * (supply < ENDLESS)
        store = Store(self.capacities, self.prices, supply, stock_keys, self.charges)
        level_size, levels, bars_per_level, kinds = self._shape
        rules = BeamRules(
            open_limit=self.open_limit,
            stack_limit=self.stack_limit,
            pattern=self.rules,
            longest=int(self.capacities.max()),
            least_load=self.least_load,
            branches=_BRANCHES,
            most_work=_WORK_PER_STATE if count < _MANY_ITEMS else _WORK_PER_STATE_OF_MANY,
            level_size=level_size,
            open_penalty=max(0.001, 0.05 * excess / count) * 3 ** rng.uniform(-1, 1),
            run_penalty=settings.run_penalty,
            single_bars=bars_per_level == 1,
        )
        width = max(1, min(settings.width, _MOST_BYTES // (levels * (8 * count + 8 * kinds + 260))))
        arrays = workspace(items, store, rules, levels, width, kinds)
        steps, last_stock, work = beam_passes(items, store, rules, passes, *arrays, halt)
        return (self._runs(arrays[-1], steps, last_stock) if steps else None), items.learnt, work

    def _runs(self, path: Expanded, steps: int, last_stock: int) -> list[Run]:
        """The runs along a path, in the job's numbering."""
        states, left = path.states[:steps][-2::-1], path.left[:steps][::-1, : len(self.items)]
        counts, stocks = np.append(states["bars"], 1), np.append(states["stock"], last_stock)
        made = -np.diff(left, axis=0, append=0)
        rows, columns = np.nonzero(made)
        cuts = list(zip(self.items[columns].tolist(), (made[rows, columns] // counts[rows]).tolist(), strict=True))
        ends = np.cumsum(np.bincount(rows)).tolist()
        described = zip(counts.tolist(), self.stock[stocks].tolist(), [0, *ends], ends, strict=False)
        return [Run(count, stock, tuple(cuts[start:end])) for count, stock, start, end in described]

    @cached_property
    def _bars(self) -> int:
        """About the fewest bars that the pieces take."""
        by_length = int(self.sizes @ self.demand) // int(self.capacities.max())
        return max(by_length, int(self.demand.sum()) // self.rules.max_pieces) + 1

    @cached_property
    def _shape(self) -> tuple[int, int, int, int]:
        """The capacity in a level, the number of levels, the bars in one, and the most items on one bar."""
        longest, count, bars = int(self.capacities.max()), len(self.items), self._bars
        per_level = max(1, round(bars / (_LEVELS_PER_ITEM * count)))
        kinds = int(np.searchsorted(np.cumsum(np.sort(self.sizes)), longest, "right"))
        level_size = per_level * int(self.capacities.mean())
        # Even next fit leaves bars half full on average, but for one bar an item.
        levels = (2 * bars + count) * longest // level_size + 3
        return (
            level_size,
            levels,
            per_level,
            max(1, min(kinds, self.rules.max_pieces, self.rules.max_distinct, _MOST_KINDS)),
        )
