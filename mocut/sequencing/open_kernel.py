"""An order of patterns that keeps few items open: cyclic best-first search over the set of items started.

A pattern whose items are all started costs nothing, so it is cut at once, and the started items are the whole
state. A step finishes one item (Chu & Stuckey 2009) or cuts one pattern. The search takes the most promising
state of each depth in turn, like a beam that widens, and is exact when it runs out of states.
"""

import numpy as np
from numpy.typing import NDArray

from mocut.runtime.compiled import Ints, inner, kernel
from mocut.sequencing.open_items import most_open

FOUND, NONE_EXISTS, GAVE_UP = range(3)

# How to step, quickest first. BY_ITEM misses no order when every pattern is slow, and BY_PATTERN never does.
BY_OPEN_ITEM, BY_ITEM, BY_PATTERN = range(3)

# The counters of a state. The backlog adds up the patterns that each open item waits for, to at most _FAR.
_OPENED, _CLOSED, _CUT, _BACKLOG, _MARK_A, _MARK_B, _WORK = range(7)
_FAR = 3
# The columns of a node. Nodes of one depth form a skew heap.
_PARENT, _STEP, _RANK, _LEFT, _RIGHT, _NODE_MARK_A, _NODE_MARK_B = range(7)

Graph = tuple[Ints, Ints, Ints, Ints, Ints, Ints]
State = tuple[Ints, Ints, Ints, Ints, Ints, Ints, Ints]


@inner
def _finish(graph: Graph, state: State, pattern: int) -> None:
    starts, items, _, _, _, _ = graph
    counters, _, left, _, _, closed, order = state
    order[counters[_CUT]] = pattern
    counters[_CUT] += 1
    for at in range(starts[pattern], starts[pattern + 1]):
        left[items[at]] -= 1
        counters[_BACKLOG] -= left[items[at]] < _FAR
        if left[items[at]] == 0:
            closed[counters[_CLOSED]] = items[at]
            counters[_CLOSED] += 1
    counters[_WORK] += starts[pattern + 1] - starts[pattern]


@inner
def _cut(graph: Graph, state: State, pattern: int) -> int:
    """Cut a pattern, then all that it makes free. Gives the most items open meanwhile."""
    starts, items, user_starts, users, slow, marks = graph
    counters, started, _, missing, opened, _, _ = state
    closed_before = counters[_CLOSED]
    _finish(graph, state, pattern)
    peak = most_open(
        counters[_OPENED] + missing[pattern] - closed_before, counters[_CLOSED] - closed_before, slow[pattern] > 0
    )
    for at in range(starts[pattern], starts[pattern + 1]):
        item = items[at]
        if started[item]:
            continue
        started[item] = 1
        opened[counters[_OPENED]] = item
        counters[_OPENED] += 1
        counters[_BACKLOG] += min(user_starts[item + 1] - user_starts[item], _FAR)
        counters[_MARK_A] ^= marks[2 * item]
        counters[_MARK_B] ^= marks[2 * item + 1]
        counters[_WORK] += user_starts[item + 1] - user_starts[item] + 2
        for use in range(user_starts[item], user_starts[item + 1]):
            missing[users[use]] -= 1
            if missing[users[use]] == 0 and users[use] != pattern:
                _finish(graph, state, users[use])
    return peak


@inner
def _take(graph: Graph, state: State, step: int) -> int:
    """Finish item `step`, or cut pattern `~step`. Gives the most items open meanwhile."""
    _, _, user_starts, users, slow, _ = graph
    _, started, left, missing, _, _, _ = state
    if step < 0:
        return _cut(graph, state, ~step)
    peak = 0
    while left[step]:
        # A single bar goes last, where the items that it starts replace the one that it finishes.
        chosen, least = users[user_starts[step]], 2 * len(started) + 1
        for use in range(user_starts[step], user_starts[step + 1]):
            pattern = users[use]
            rank = missing[pattern] + (1 - slow[pattern]) * len(started)
            if missing[pattern] and rank < least:
                chosen, least = pattern, rank
        peak = max(peak, _cut(graph, state, chosen))
    return peak


@inner
def _undo(graph: Graph, state: State, opened_then: int, closed_then: int, cut_then: int) -> None:
    starts, items, user_starts, users, _, marks = graph
    counters, started, left, missing, opened, _, order = state
    for index in range(cut_then, counters[_CUT]):
        for at in range(starts[order[index]], starts[order[index] + 1]):
            left[items[at]] += 1
    for index in range(opened_then, counters[_OPENED]):
        item = opened[index]
        started[item] = 0
        counters[_MARK_A] ^= marks[2 * item]
        counters[_MARK_B] ^= marks[2 * item + 1]
        for use in range(user_starts[item], user_starts[item + 1]):
            missing[users[use]] += 1
    counters[_OPENED], counters[_CLOSED], counters[_CUT] = opened_then, closed_then, cut_then


@inner
def _item_steps(graph: Graph, state: State, only_open: bool, steps: Ints, fresh: Ints, seen: Ints) -> int:
    """List the items that could be finished next, and in `fresh` how many items each would start."""
    starts, items, user_starts, users, _, _ = graph
    counters, started, left, missing, opened, _, _ = state
    count = 0
    for index in range(counters[_OPENED] if only_open else len(left)):
        item = opened[index] if only_open else index
        if left[item] == 0:
            continue
        counters[_WORK] += 2
        stamp, new = counters[_WORK], 0
        for use in range(user_starts[item], user_starts[item + 1]):
            if missing[users[use]]:
                counters[_WORK] += (starts[users[use] + 1] - starts[users[use]]) // 2
                for at in range(starts[users[use]], starts[users[use] + 1]):
                    new += (started[items[at]] == 0) & (seen[items[at]] != stamp)
                    seen[items[at]] = stamp
        fresh[item], steps[count] = new, item
        count += 1
    return count


@inner
def _merge(nodes: Ints, one: int, other: int) -> int:
    """Merge two skew heaps. Node 0 is the empty heap, and lends its left link as the handle."""
    tail = 0
    while one and other:
        if nodes[other, _RANK] < nodes[one, _RANK]:
            one, other = other, one
        nodes[tail, _LEFT] = one
        tail, one = one, nodes[one, _RIGHT]
        nodes[tail, _RIGHT] = nodes[tail, _LEFT]
    nodes[tail, _LEFT] = one + other
    return nodes[0, _LEFT]


@kernel("UniTuple(i8[::1], 6), UniTuple(i8[::1], 7), i8[::1], i8, i8, i8, i8[:, ::1], i4[::1], i8[::1]")
def order_within(
    graph: Graph,
    state: State,
    firsts: Ints,
    limit: int,
    stepping: int,
    most_work: int,
    nodes: Ints,
    table: NDArray[np.int32],
    halt: Ints,
) -> tuple[int, int]:
    """Look for an order with at most `limit` items open that begins with one of `firsts`, if any are given.

    `graph` lists the items of each pattern and the patterns of each item, says which patterns are slow (the
    items that they finish count as open), and has two random marks per item. `state` holds the counters, then
    per item whether it is started and how many of its patterns are left, per pattern its items not started,
    and the items opened, items closed and patterns cut, in order. The first dive may overrun `most_work`.
    Gives the outcome and the peak found.
    """
    slow = graph[4]
    counters, _, left, missing, _, closed, _ = state
    size, zero = len(left), 0 * len(left)  # not a literal, for which each helper would be compiled again
    heaps, fresh, seen = np.zeros(size + 1, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    steps = np.zeros(size + len(missing), np.int64)
    quick = 0
    for pattern in range(len(slow)):
        quick |= 1 - slow[pattern]
    node = current = depth = peak = zero
    used, diving = zero + 1, True
    while True:
        count = zero
        if node and nodes[node, _PARENT] == current:
            steps[0], count = nodes[node, _STEP], 1
        else:
            _undo(graph, state, zero, zero, zero)
            counters[_BACKLOG], peak, above = zero, zero, node
            while above:
                steps[count], above = nodes[above, _STEP], nodes[above, _PARENT]
                count += 1
        for index in range(count):
            peak = max(peak, _take(graph, state, steps[count - 1 - index]))
        current = node
        opened, finished, cut, backlog = counters[_OPENED], counters[_CLOSED], counters[_CUT], counters[_BACKLOG]
        if finished == size:
            return FOUND, peak
        if (counters[_WORK] > most_work and not diving) or used + len(steps) > len(nodes) or halt[0]:
            return GAVE_UP, zero

        count, most_fresh = zero, limit - opened + finished + quick * size
        forced = node == 0 and len(firsts) > 0
        if forced or stepping == BY_PATTERN:
            for index in range(len(firsts) if forced else len(missing)):
                steps[count] = ~(firsts[index] if forced else index)
                count += missing[~steps[count]] > 0
        else:
            count = _item_steps(graph, state, stepping == BY_OPEN_ITEM and opened > finished, steps, fresh, seen)
            if stepping == BY_OPEN_ITEM:
                for index in range(count):
                    most_fresh = min(most_fresh, fresh[steps[index]] + 1)

        newest = used
        for index in range(count):
            step = steps[index]
            if step >= 0 and fresh[step] > most_fresh:
                continue
            wanted = _take(graph, state, step) <= limit
            if step >= 0:
                # An item that can be finished on the way, for fewer new items, goes first.
                for at in range(finished, counters[_CLOSED]):
                    wanted &= fresh[closed[at]] == fresh[step] or stepping == BY_OPEN_ITEM
            still_open = counters[_OPENED] - counters[_CLOSED]
            # The commitment lemma: a step that leaves no more open, and passes nothing better, is safe.
            direct = step >= 0 or counters[_OPENED] == opened + 1 or counters[_CUT] == cut + 1
            safe = wanted and direct and not forced and still_open <= opened - finished
            if safe:
                used = newest
            if wanted:
                nodes[used, _PARENT], nodes[used, _STEP] = node, step
                nodes[used, _RANK] = ((3 * still_open + counters[_BACKLOG]) << 10) + (counters[_MARK_B] & 1023)
                nodes[used, _LEFT] = counters[_OPENED if stepping == BY_PATTERN else _CLOSED]
                nodes[used, _NODE_MARK_A], nodes[used, _NODE_MARK_B] = counters[_MARK_A], counters[_MARK_B]
                used += 1
            _undo(graph, state, opened, finished, cut)
            counters[_BACKLOG] = backlog
            if safe:
                break

        listed, used = used, newest
        for child in range(newest, listed):
            mark_a, mark_b, level = nodes[child, _NODE_MARK_A], nodes[child, _NODE_MARK_B], nodes[child, _LEFT]
            slot = mark_a % len(table)
            while table[slot] and (
                nodes[table[slot], _NODE_MARK_A] != mark_a or nodes[table[slot], _NODE_MARK_B] != mark_b
            ):
                slot = (slot + 1) % len(table)
            if not table[slot]:
                for column in range(nodes.shape[1]):
                    nodes[used, column] = nodes[child, column]
                nodes[used, _LEFT] = nodes[used, _RIGHT] = 0
                table[slot] = used
                heaps[level] = _merge(nodes, heaps[level], used)
                used += 1
            counters[_WORK] += 10

        node = zero
        for _ in range(size + 1):
            depth = depth + 1 if depth < size else zero
            if heaps[depth]:
                node = heaps[depth]
                heaps[depth] = _merge(nodes, nodes[node, _LEFT], nodes[node, _RIGHT])
                break
        if not node:
            return NONE_EXISTS, zero
        diving &= nodes[node, _PARENT] == current
