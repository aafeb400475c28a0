"""Every pattern of a small job."""

from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts
from mocut.model.form import Form
from mocut.runtime.compiled import Ints, ints


class Patterns(NamedTuple):
    """Per pattern: its stock, and its pieces of each item."""

    stocks: Ints
    pieces: Ints

    def cuts(self, index: int) -> Cuts:
        return tuple((item, count) for item, count in enumerate(self.pieces[index].tolist()) if count)


def all_patterns(form: Form, demand: tuple[int, ...], most: int) -> Patterns | None:
    """All ways to cut a bar, with no more of an item than `demand`. None if there are more than `most`."""
    stocks = np.flatnonzero(ints(form.supply))
    empty_bars = len(stocks)
    pieces = np.zeros((empty_bars, len(demand)), np.int64)
    room, knives = ints(form.capacities)[stocks], np.full(empty_bars, form.max_pieces)
    for item, (size, wanted) in enumerate(zip(form.sizes, demand, strict=True)):
        choices = np.minimum(np.minimum(room // size, knives), wanted) + 1
        if choices.sum() > most + empty_bars:
            return None
        parents = np.repeat(np.arange(len(room)), choices)
        counts = np.arange(len(parents)) - (choices.cumsum() - choices)[parents]
        stocks, pieces = stocks[parents], pieces[parents]
        room, knives = room[parents] - size * counts, knives[parents] - counts
        pieces[:, item] = counts
    used = pieces.any(axis=1)
    return Patterns(stocks[used], pieces[used])


def scarce_stock(form: Form) -> list[int]:
    """The stock lengths that a plan could run out of."""
    pieces = sum(form.max_demand)
    return [stock for stock, supply in enumerate(form.supply) if 0 < supply < pieces]
