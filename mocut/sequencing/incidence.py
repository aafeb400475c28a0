"""Which items each run cuts, and which runs cut each item."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocut.runtime.compiled import Ints, ints


class Incidence(NamedTuple):
    """Both ways as compressed rows: `items` from `starts[run]` on, and `users` from `user_starts[item]` on."""

    starts: Ints
    items: Ints
    user_starts: Ints
    users: Ints


def incidence(rows: Sequence[Sequence[int]]) -> Incidence:
    """Index the items of each run both ways. Items are renumbered."""
    lengths = ints([len(row) for row in rows])
    _, items, uses = np.unique(ints([item for row in rows for item in row]), return_inverse=True, return_counts=True)
    users = np.repeat(np.arange(len(rows)), lengths)[np.argsort(items, kind="stable")]
    return Incidence(ints([0, *lengths.cumsum().tolist()]), ints(items), ints([0, *uses.cumsum().tolist()]), users)
