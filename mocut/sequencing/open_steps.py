"""A partial order of patterns in the search for few open items, and the steps that extend it and take it back.

A pattern whose items are all started costs nothing, so it is cut at once, and the started items are the whole state.
"""

from typing import Any, NamedTuple

import numpy as np

from mocut.runtime.compiled import Ints, Records, inner, new_record, record_type
from mocut.sequencing.incidence import Incidence
from mocut.sequencing.open_items import most_open

_FAR = 3

# `left` counts an item's patterns not yet cut, and the two marks are random. `fresh` and `seen` are scratch.
_ITEM = record_type("started left mark_a mark_b fresh seen")
# `missing` counts a pattern's items not yet started. The items that a `slow` one finishes count as open.
_PATTERN = record_type("missing slow")
# `backlog` adds up the patterns that each open item waits for, to at most _FAR. The marks hash the started items.
_TOTALS = record_type("opened closed cut backlog mark_a mark_b work")


class PartialOrder(NamedTuple):
    """`opened`, `closed` and `cut` list the items and the patterns so far, as many as `totals` says."""

    links: Incidence
    totals: Any
    items: Records
    patterns: Records
    opened: Ints
    closed: Ints
    cut: Ints


def empty_order(links: Incidence, slow: Ints, marks: Ints) -> PartialOrder:
    """Nothing is cut yet. `marks` has two random numbers for each item."""
    items, patterns = np.zeros(len(links.user_starts) - 1, _ITEM), np.zeros(len(slow), _PATTERN)
    items["left"], items["mark_a"], items["mark_b"] = np.diff(links.user_starts), marks[::2], marks[1::2]
    patterns["missing"], patterns["slow"] = np.diff(links.starts), slow
    lists = (np.zeros(len(each), np.int64) for each in (items, items, patterns))
    return PartialOrder(links, new_record(_TOTALS), items, patterns, *lists)


@inner
def _finish(order: PartialOrder, pattern: int) -> None:
    links, totals = order.links, order.totals
    order.cut[totals.cut] = pattern
    totals.cut += 1
    for at in range(links.starts[pattern], links.starts[pattern + 1]):
        item = order.items[links.items[at]]
        item.left -= 1
        totals.backlog -= item.left < _FAR
        totals.work += 1
        if item.left == 0:
            order.closed[totals.closed] = links.items[at]
            totals.closed += 1


@inner
def _cut(order: PartialOrder, pattern: int) -> int:
    """Cut a pattern, then all that it makes free. Gives the most items open meanwhile."""
    links, totals, patterns = order.links, order.totals, order.patterns
    closed_before = totals.closed
    _finish(order, pattern)
    in_work = totals.opened + patterns[pattern].missing - closed_before
    peak = most_open(in_work, totals.closed - closed_before, patterns[pattern].slow > 0)
    for at in range(links.starts[pattern], links.starts[pattern + 1]):
        name = links.items[at]
        item, first_use, end = order.items[name], links.user_starts[name], links.user_starts[name + 1]
        if item.started:
            continue
        item.started = 1
        order.opened[totals.opened] = name
        totals.opened += 1
        totals.backlog += min(end - first_use, _FAR)
        totals.mark_a ^= item.mark_a
        totals.mark_b ^= item.mark_b
        totals.work += end - first_use + 2
        for use in range(first_use, end):
            user = links.users[use]
            patterns[user].missing -= 1
            if patterns[user].missing == 0 and user != pattern:
                _finish(order, user)
    return peak


@inner
def take_step(order: PartialOrder, step: int) -> int:
    """Finish item `step`, or cut pattern `~step`. Gives the most items open meanwhile."""
    if step < 0:
        return _cut(order, ~step)
    links, size, peak = order.links, len(order.items), 0
    while order.items[step].left:
        # A single bar goes last, where the items that it starts replace the one that it finishes.
        chosen, least = links.users[links.user_starts[step]], 2 * size + 1
        for use in range(links.user_starts[step], links.user_starts[step + 1]):
            pattern = order.patterns[links.users[use]]
            rank = pattern.missing + (1 - pattern.slow) * size
            if pattern.missing and rank < least:
                chosen, least = links.users[use], rank
        peak = max(peak, _cut(order, chosen))
    return peak


@inner
def undo_steps(order: PartialOrder, opened: int, closed: int, cut: int) -> None:
    """Go back to where the totals were these."""
    links, totals = order.links, order.totals
    for index in range(cut, totals.cut):
        for at in range(links.starts[order.cut[index]], links.starts[order.cut[index] + 1]):
            order.items[links.items[at]].left += 1
    for index in range(opened, totals.opened):
        name = order.opened[index]
        item = order.items[name]
        item.started = 0
        totals.mark_a ^= item.mark_a
        totals.mark_b ^= item.mark_b
        for use in range(links.user_starts[name], links.user_starts[name + 1]):
            order.patterns[links.users[use]].missing += 1
    totals.opened, totals.closed, totals.cut = opened, closed, cut


@inner
def list_item_steps(order: PartialOrder, only_open: bool, steps: Ints) -> int:
    """List the items that could be finished next, and note in `fresh` how many items each would start."""
    links, totals, items = order.links, order.totals, order.items
    count = 0
    for index in range(totals.opened if only_open else len(items)):
        name = order.opened[index] if only_open else index
        if items[name].left == 0:
            continue
        totals.work += 2
        stamp, fresh = totals.work, 0
        for use in range(links.user_starts[name], links.user_starts[name + 1]):
            user = links.users[use]
            if order.patterns[user].missing:
                totals.work += (links.starts[user + 1] - links.starts[user]) // 2
                for at in range(links.starts[user], links.starts[user + 1]):
                    other = items[links.items[at]]
                    fresh += (other.started == 0) & (other.seen != stamp)
                    other.seen = stamp
        items[name].fresh, steps[count] = fresh, name
        count += 1
    return count
