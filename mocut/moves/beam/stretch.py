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
from mocut.moves.beam.arrays import (
    ENDLESS,
    PIECE_BITS,
    PIECES,
    BeamRules,
    Expanded,
    Items,
    Passes,
    Shape,
    Store,
    workspace,
)
from mocut.moves.beam.kernel import beam_passes
from mocut.moves.beam.menu import new_cuts
from mocut.runtime.compiled import Floats, Ints

_BASES = 32
_BRANCHES = 20
_WORK_PER_STATE = 3000
_MOST_OPEN = 48
_LEVELS_PER_ITEM = 1.5
_MOST_KINDS = 64
_MOST_BYTES = 2**27
_CELL_BITS = 11  # the menu's tables have at most 2**11 cells
_OPEN_PENALTY = 0.01
_MOST_NOISE = 0.002
_RATE_PER_ITEM = 0.002  # the more items, the smaller the share of each in a plan's faults
_LEAST_RATE, _MOST_RATE = 0.08, 0.6
_MOST_PASSES = 8
_ENOUGH_WORK = 10_000_000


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
        self, values: Floats, tolls: Floats, settings: BeamSettings, rng: np.random.Generator, halt: Ints
    ) -> tuple[list[Run] | None, Floats, int]:
        """The best runs of a few passes (None if there are none), the values as corrected by them, and the work."""
        count, longest = len(values), int(self.capacities.max())
        expected = settings.expected_charge
        if expected is None:
            expected = float(values @ self.demand - tolls @ (2 - self.started - self.stays))
        # What the limits cost over the LP sets the scale of all that is random, so that it suits tight and loose jobs.
        excess = max(0.02, expected - float(self.duals @ self.demand))
        spread = min(_MOST_NOISE, 0.2 * excess / self._bars) * rng.random((_MOST_PASSES, 1))
        noise = np.exp(spread * rng.standard_normal((_MOST_PASSES, count)))
        rate = min(_MOST_RATE, max(_LEAST_RATE, _RATE_PER_ITEM * count))
        passes = Passes(noise, rate * rng.random(_MOST_PASSES), expected, _ENOUGH_WORK)
        keys = rng.integers(2**62, size=count + len(self.stock))
        items = Items(self.sizes, self.demand, self.started, self.stays, keys, tolls, values.copy(), values.copy())
        supply = np.where(self.supply < self.demand.sum(), self.supply, ENDLESS)
        store = Store(self.capacities, self.prices, keys[count:] * (supply < ENDLESS), self.charges)
        level_size, levels, bars_per_level, kinds = self._shape
        most_open = min(self.open_limit, count, max(_MOST_OPEN, int(self.started.sum())))
        rules = BeamRules(
            open_limit=most_open,
            stack_limit=self.stack_limit,
            pattern=self.rules,
            longest=longest,
            least_load=self.least_load,
            most_work=_WORK_PER_STATE,
            level_size=level_size,
            cell_bits=max(0, longest.bit_length() - _CELL_BITS),
            open_penalty=_OPEN_PENALTY * 4 ** rng.uniform(-1, 1),
            run_penalty=settings.run_penalty,
            single_bars=bars_per_level == 1,
        )
        width = max(1, min(settings.width, _MOST_BYTES // (levels * (count // 8 + 24 * kinds + 8 * most_open + 200))))
        shape = Shape(levels, width, kinds, most_open, _BASES, _BRANCHES)
        cuts = new_cuts(items, longest, self.rules.max_pieces)
        arrays = workspace(items, store, supply, cuts, (longest >> rules.cell_bits) + 1, shape)
        steps, last_stock, work = beam_passes(items, store, rules, passes, *arrays, halt)
        return (self._runs(arrays[-1], steps, last_stock) if steps >= 0 else None), items.learnt, work

    def _runs(self, path: Expanded, steps: int, last_stock: int) -> list[Run]:
        """The runs along a path, and a last bar with all that they leave, in the job's numbering."""
        states, numbers, left = path.states[:steps][::-1], self.items.tolist(), self.demand.tolist()
        runs, columns = [], (states["bars"], self.stock[states["stock"]], states["kinds"], path.cuts[:steps][::-1])
        for count, stock, kinds, cuts in zip(*(column.tolist() for column in columns), strict=True):
            for cut in cuts[:kinds]:
                left[cut >> PIECE_BITS] -= count * (cut & PIECES)
            runs.append(
                Run(count, stock, tuple(sorted([(numbers[cut >> PIECE_BITS], cut & PIECES) for cut in cuts[:kinds]])))
            )
        return [
            *runs,
            Run(1, int(self.stock[last_stock]), tuple(cut for cut in zip(numbers, left, strict=True) if cut[1])),
        ]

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
