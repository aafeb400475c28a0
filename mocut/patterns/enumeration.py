"""Every pattern of a small job."""

from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts
from mocut.model.form import Form
from mocut.patterns.validity import fits, is_valid, may_drop_pieces
from mocut.runtime.compiled import Ints, ints

_BEGUN_PER_PATTERN = 4


class Patterns(NamedTuple):
    """Per pattern: its stock, and its pieces of each item."""

    stocks: Ints
    pieces: Ints

    def cuts(self, index: int) -> Cuts:
        return tuple((item, count) for item, count in enumerate(self.pieces[index].tolist()) if count)


def all_patterns(form: Form, demand: tuple[int, ...], most: int) -> Patterns | None:
    """All valid ways to cut a bar, with no more of an item than `demand`. None if there are more than `most`."""
    stocks = np.flatnonzero(ints(form.supply))
    empty_bars = len(stocks)
    pieces = np.zeros((empty_bars, len(demand)), np.int64)
    room, taken, distinct = ints(form.capacities)[stocks], *np.zeros((2, empty_bars), np.int64)
    for item, (size, wanted) in enumerate(zip(form.sizes, demand, strict=True)):
        more = np.minimum(np.minimum(room // size, form.rules.max_pieces - taken), wanted)
        choices = more * fits(form.rules, room - size, taken + 1, distinct + 1) + 1
        # Under max_scrap, most of the ways to begin a bar do not end in a pattern.
        if choices.sum(dtype=float) > most * (1 if may_drop_pieces(form.rules) else _BEGUN_PER_PATTERN) + empty_bars:
            return None
        parents = np.repeat(np.arange(len(room)), choices)
        counts = np.arange(len(parents)) - (choices.cumsum() - choices)[parents]
        stocks, pieces = stocks[parents], pieces[parents]
        room, taken, distinct = room[parents] - size * counts, taken[parents] + counts, distinct[parents] + (counts > 0)
        pieces[:, item] = counts
    valid = (taken > 0) & is_valid(form.rules, room, taken, distinct)
    return Patterns(stocks[valid], pieces[valid]) if valid.sum() <= most else None


def scarce_stock(form: Form) -> list[int]:
    """The stock lengths that a plan could run out of."""
    pieces = sum(form.max_demand)
    return [stock for stock, supply in enumerate(form.supply) if 0 < supply < pieces]
