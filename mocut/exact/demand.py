"""Whether any plan stays within limits on material, open items, open stacks and the last offcut."""

import math
from typing import NamedTuple

import numpy as np

from mocut.exact.demand_arrays import FRAME, GROUP, Fields, Question, Rows, Stack, Staircases
from mocut.exact.demand_kernel import GAVE_UP, NEVER, cut_within
from mocut.exact.purchases import purchases
from mocut.model.figures import Run
from mocut.model.form import Form
from mocut.patterns.enumeration import Patterns, all_patterns, scarce_stock
from mocut.patterns.validity import fits, may_drop_pieces
from mocut.runtime.compiled import Floats, Ints, ints
from mocut.sequencing.sequencer import grouped

MOST_PIECES = 200_000
MOST_PATTERNS = 100_000

_MOST_FIELDS = 40
_WORD_BITS = 63
_MEMO_CELLS = 2**23
_MEMOS_KEPT = 5
# Far above the rounding error of adding up one value per piece.
_ROUNDING = 1e-9


class Limits(NamedTuple):
    """At most this much material and this many open, and a last offcut of at least this. NEVER is no limit."""

    material: int = NEVER
    open_items: int = NEVER
    open_stacks: int = NEVER
    last_trim: int = 0

    def within(self, other: "Limits") -> bool:
        """Whether every plan that keeps these limits keeps the other ones."""
        return all(own <= theirs for own, theirs in zip(self[:3], other[:3], strict=True)) and self[3] >= other[3]

    @property
    def any_order(self) -> "Limits":
        return Limits(material=self.material, last_trim=self.last_trim)


class Verdict(NamedTuple):
    """The runs of a plan within the limits, if one was found. Otherwise `settled` says that there is none."""

    runs: list[Run] | None
    settled: bool
    work: int


def demand_patterns(form: Form, most: int = MOST_PATTERNS) -> Patterns | None:
    """The patterns for a DemandSearch, or None when the job is too large for one."""
    if len(form.sizes) + len(scarce_stock(form)) > _MOST_FIELDS or sum(form.demand) > MOST_PIECES:
        return None
    return all_patterns(form, form.demand, most)


def count_states(form: Form, most_open: int = NEVER) -> int:
    """How many vectors of remaining demand and stock have at most `most_open` items open."""
    stores = math.prod(form.supply[stock] + 1 for stock in scarce_stock(form))
    if most_open >= len(form.demand):
        return stores * math.prod(wanted + 1 for wanted in form.demand)
    by_open = [1]
    for wanted in filter(None, form.demand):
        pairs = zip([*by_open, 0], [0, *by_open], strict=True)
        by_open = [2 * same + (wanted - 1) * fewer for same, fewer in pairs][: most_open + 1]
    return stores * sum(by_open)


class DemandSearch:
    """Searches the plans that cut the least demand. `duals` only speed it up: any values give right answers."""

    def __init__(self, form: Form, patterns: Patterns, prices: tuple[int, ...], duals: Floats) -> None:
        self._form, self._patterns = form, patterns
        self._unit = math.gcd(*prices) or 1
        self._dearest = sum(form.demand) * max(prices) // self._unit
        self._memos: dict[tuple[int, int], Ints] = {}
        scarce = scarce_stock(form)
        full = ints([*form.demand, *(form.supply[stock] for stock in scarce)])
        takes = np.hstack([patterns.pieces, patterns.stocks[:, None] == ints(scarce)])
        stock_prices, duals = ints(prices) // self._unit, duals / self._unit
        price = stock_prices[patterns.stocks]
        rates = _feasible_duals(form, takes, price, duals)
        bought = purchases(form, patterns, stock_prices, np.column_stack([np.maximum(duals, 0), form.sizes]))
        values = np.hstack([rates, np.pad(bought.values, ((0, len(scarce)), (0, 0)))])
        worth = takes @ values
        floors = np.empty((sum(form.demand) + 2, values.shape[1]))
        floors[0] = full @ values - _ROUNDING * (full @ np.abs(values) + price.max(initial=1))

        sizes, items = ints(form.sizes), len(form.sizes)
        room = ints(form.capacities)[patterns.stocks] - patterns.pieces @ sizes
        pieces, held = patterns.pieces.sum(axis=1, keepdims=True), patterns.pieces > 0
        spare = fits(form.rules, room[:, None] - sizes, pieces + 1, held.sum(axis=1, keepdims=True) + ~held)
        # A piece can be moved to a bar that has room only if the bar that loses it stays valid.
        spare &= may_drop_pieces(form.rules)
        ones, guards = _bit_fields(full)
        self._fields = Fields(full @ ones, guards.sum(axis=0), guards[:items].sum(axis=0), ones[:items].sum(axis=0))
        self._stack = Stack(np.empty(len(floors), FRAME), np.empty((len(floors), ones.shape[1]), np.int64), floors)

        # Three copies of the patterns: as last bars, for any step, and grouped by their longest item.
        by_room = np.lexsort((price, -room))
        by_cost = np.lexsort((room, price - worth[:, 0]))
        longest_first = np.argsort(-sizes, kind="stable")
        lead = (patterns.pieces[:, longest_first] > 0).argmax(axis=1)
        by_lead = by_cost[np.argsort(lead[by_cost], kind="stable")]
        rows = self._rows = np.concatenate([by_room, by_cost, by_lead])
        columns = (takes @ ones, spare @ guards[:items], price, worth, bought.draws[patterns.stocks])
        self._table = Rows._make([*(column[rows] for column in columns), rates.shape[1]])
        self._stairs = Staircases(bought.edges, bought.worth, bought.prices)
        self._offcuts = room - form.kerf
        edges = 2 * len(price) + np.searchsorted(lead[by_lead], np.arange(items + 1))
        masks = (guards - ones)[longest_first]
        self._by_lead = np.array(
            list(zip(masks.argmax(axis=1), masks.max(axis=1), edges, edges[1:], strict=False)), GROUP
        )
        self._by_cost = np.array([(0, 0, len(price), 2 * len(price))], GROUP)

    def find(self, limits: Limits, work: int, halt: Ints) -> Verdict:
        """Look for a plan within the limits. What one call learns speeds up the next."""
        last_rows = int((self._offcuts >= limits.last_trim).sum()) if limits.last_trim > 0 else 0
        if limits.material < 0 or (limits.last_trim > 0 and not last_rows):
            return Verdict(None, True, 0)
        # When order does not matter, the next bar may as well hold the longest piece left.
        groups = self._by_lead if limits == limits.any_order else self._by_cost
        allowed = min(limits.material // self._unit, self._dearest)
        question = Question(groups, last_rows, allowed, limits.open_items, limits.open_stacks, work)
        memo = self._memo(limits, work)
        bars, done = cut_within(self._table, self._stairs, self._fields, question, self._stack, memo, halt)
        if bars < 0:
            return Verdict(None, bars != GAVE_UP, done)
        cut = self._rows[self._stack.frames["row"][:bars] - 1][::-1]
        firsts = np.flatnonzero(np.diff(cut, prepend=-1))
        counts = np.diff(firsts, append=bars).tolist()
        runs = [
            Run(count, int(self._patterns.stocks[index]), self._patterns.cuts(index))
            for count, index in zip(counts, cut[firsts], strict=True)
        ]
        return Verdict(grouped(runs), True, done)

    def _memo(self, limits: Limits, work: int) -> Ints:
        key, columns = (limits.open_items, limits.open_stacks), len(self._fields.full) + 1
        wanted = min(work // 50, 2 * count_states(self._form, min(key)), _MEMO_CELLS // columns // 2)
        memo = self._memos.pop(key, None)
        if memo is None or len(memo) < wanted:
            memo = np.zeros((1 << max(wanted, 8).bit_length(), columns), np.int64)
        self._memos = {**dict(list(self._memos.items())[1 - _MEMOS_KEPT :]), key: memo}
        return memo


def _bit_fields(full: Ints) -> tuple[Ints, Ints]:
    """Per field, its lowest bit and its guard bit, each in the column of its word."""
    ones, guards = np.zeros((2, len(full), len(full)), np.int64)
    word = bit = 0
    for field, most in enumerate(full.tolist()):
        width = max(1, most.bit_length())
        if bit + width >= _WORD_BITS:
            word, bit = word + 1, 0
        ones[field, word], guards[field, word] = 1 << bit, 1 << (bit + width)
        bit += width + 1
    return ones[:, : word + 1], guards[:, : word + 1]


def _feasible_duals(form: Form, takes: Ints, price: Ints, duals: Floats) -> Floats:
    """Columns of values per piece and per scarce bar, scaled so that no pattern is worth more than its price.

    They start from the LP's duals, from the lengths, and from counting the pieces of each length and up.
    """
    sizes, items = ints(form.sizes), len(form.sizes)
    counted = [sizes >= size for size in np.unique(sizes)[-8:]]
    values = np.column_stack([duals, sizes, *counted]).astype(np.float64)
    worth = takes[:, :items] @ values
    on_sale = ~takes[:, items:].any(axis=1)
    rates = np.divide(
        price[on_sale, None], worth[on_sale], out=np.full_like(worth[on_sale], np.inf), where=worth[on_sale] > 0
    )
    rate = rates.min(axis=0, initial=np.inf)
    # With nothing on sale to cap it, a high rate makes running out of stock look dear.
    steep = 1000 * price.max(initial=1) / np.maximum(worth.max(axis=0, initial=0), 1)
    rate = np.where(np.isinf(rate), steep, rate)
    rate[0] = min(rates[:, 0].min(initial=1.0), 1.0)
    excess = worth * rate - price[:, None]
    surcharges = [excess[uses > 0].max(axis=0, initial=0) for uses in takes[:, items:].T]
    return np.vstack([values * rate, *(-surcharge for surcharge in surcharges)])
