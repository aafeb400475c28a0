"""An order of patterns that keeps few items open: cyclic best-first search over the set of items started.

A step finishes one item (Chu & Stuckey 2009) or cuts one pattern. The search takes the most promising state of each
depth in turn, like a beam that widens, and is exact when it runs out of states.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocut.runtime.compiled import Ints, Records, inner, ints, kernel, record_type
from mocut.sequencing.incidence import incidence
from mocut.sequencing.open_steps import PartialOrder, empty_order, list_item_steps, take_step, undo_steps

FOUND, NONE_EXISTS, GAVE_UP = range(3)

# How to step, quickest first. BY_ITEM misses no order when every pattern is slow, and BY_PATTERN never does.
BY_OPEN_ITEM, BY_ITEM, BY_PATTERN = range(3)

# Nodes of one depth form a skew heap. Until a node joins one, `left` holds its depth.
_NODE = record_type("parent step rank left right mark_a mark_b")


class OrderGoal(NamedTuple):
    """At most `limit` items open, beginning with one of `firsts` if any. The first dive may overrun `most_work`."""

    firsts: Ints
    limit: int
    stepping: int
    most_work: int
    all_slow: bool


class SearchTree(NamedTuple):
    """`table` finds a node by its marks, `heaps` has the top one of each depth, and `steps` is scratch."""

    nodes: Records
    table: NDArray[np.int32]
    heaps: Ints
    steps: Ints


def empty_tree(order: PartialOrder, nodes: int) -> SearchTree:
    """Room for this many nodes, and for a first dive."""
    steps = len(order.items) + len(order.patterns)
    nodes += 40 * steps
    heaps = np.zeros(len(order.items) + 1, np.int64)
    return SearchTree(np.empty(nodes, _NODE), np.zeros(2 * nodes, np.int32), heaps, np.zeros(steps, np.int64))


def sample_arguments() -> tuple[object, ...]:
    one = ints([0])
    order = empty_order(incidence([[0]]), one, ints([0, 0]))
    return order, OrderGoal(one, 1, 1, 1, True), empty_tree(order, 1), one


@inner
def _merge(nodes: Records, one: int, other: int) -> int:
    """Merge two skew heaps. Node 0 is the empty heap, and lends its left link as the handle."""
    tail = nodes[0]
    while one and other:
        if nodes[other].rank < nodes[one].rank:
            one, other = other, one
        tail.left = one
        tail = nodes[one]
        one, tail.right = tail.right, tail.left
    tail.left = one + other
    return nodes[0].left


@inner
def _queue(tree: SearchTree, newest: int, listed: int) -> int:
    """Of the nodes from `newest` to before `listed`, keep and queue those not met before. Gives the nodes in use."""
    nodes, table, heaps, _ = tree
    used = newest
    for child in range(newest, listed):
        node = nodes[child]
        slot, depth = node.mark_a % len(table), node.left
        while table[slot] and (nodes[table[slot]].mark_a != node.mark_a or nodes[table[slot]].mark_b != node.mark_b):
            slot = (slot + 1) % len(table)
        if not table[slot]:
            node.left = node.right = 0
            nodes[used], table[slot] = node, used
            heaps[depth] = _merge(nodes, heaps[depth], used)
            used += 1
    return used


@kernel(sample_arguments)
def order_within(order: PartialOrder, goal: OrderGoal, tree: SearchTree, halt: Ints) -> tuple[int, int]:
    """Look for an order that meets the goal, and leave it in `order.cut`. Gives the outcome and its peak."""
    totals, items, (nodes, _, heaps, steps), stepping = order.totals, order.items, tree, goal.stepping
    size, zero = len(items), 0 * len(items)  # not a literal, for which each helper would be compiled again
    node = current = depth = peak = zero
    used, diving = zero + 1, True
    while True:
        count = zero
        if node and nodes[node].parent == current:
            steps[0], count = nodes[node].step, 1
        else:
            undo_steps(order, zero, zero, zero)
            totals.backlog, peak, above = zero, zero, node
            while above:
                steps[count], above = nodes[above].step, nodes[above].parent
                count += 1
        for index in range(count):
            peak = max(peak, take_step(order, steps[count - 1 - index]))
        current = node
        opened, closed, cut, backlog = totals.opened, totals.closed, totals.cut, totals.backlog
        if closed == size:
            return FOUND, peak
        if (totals.work > goal.most_work and not diving) or used + len(steps) > len(nodes) or halt[0]:
            return GAVE_UP, zero

        count, most_fresh = zero, goal.limit - opened + closed + (0 if goal.all_slow else size)
        forced = (node == 0) & (len(goal.firsts) > 0)
        if forced or stepping == BY_PATTERN:
            for index in range(len(goal.firsts) if forced else len(order.patterns)):
                steps[count] = ~(goal.firsts[index] if forced else index)
                count += order.patterns[~steps[count]].missing > 0
        else:
            count = list_item_steps(order, (stepping == BY_OPEN_ITEM) & (opened > closed), steps)
            for index in range(count * (stepping == BY_OPEN_ITEM)):
                most_fresh = min(most_fresh, items[steps[index]].fresh + 1)

        listed = used
        for index in range(count):
            step = steps[index]
            if step >= 0 and items[step].fresh > most_fresh:
                continue
            wanted = take_step(order, step) <= goal.limit
            if step >= 0 and stepping != BY_OPEN_ITEM:
                # An item that can be finished on the way, for fewer new items, goes first.
                for at in range(closed, totals.closed):
                    wanted &= items[order.closed[at]].fresh == items[step].fresh
            still_open = totals.opened - totals.closed
            # The commitment lemma: a step that leaves no more open, and passes nothing better, is safe.
            direct = (step >= 0) | (totals.opened == opened + 1) | (totals.cut == cut + 1)
            safe = wanted & direct & (not forced) & (still_open <= opened - closed)
            if safe:
                listed = used
            if wanted:
                child = nodes[listed]
                child.parent, child.step, child.mark_a, child.mark_b = node, step, totals.mark_a, totals.mark_b
                child.rank = ((3 * still_open + totals.backlog) << 10) + (totals.mark_b & 1023)
                child.left = totals.opened if stepping == BY_PATTERN else totals.closed
                listed += 1
            undo_steps(order, opened, closed, cut)
            totals.backlog = backlog
            if safe:
                break
        totals.work += 10 * (listed - used)
        used = _queue(tree, used, listed)

        node = zero
        for _turn in range(size + 1):
            depth = depth + 1 if depth < size else zero
            if heaps[depth]:
                node = heaps[depth]
                heaps[depth] = _merge(nodes, nodes[node].left, nodes[node].right)
                break
        if not node:
            return NONE_EXISTS, zero
        diving &= nodes[node].parent == current
