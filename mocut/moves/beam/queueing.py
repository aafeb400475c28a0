"""The beam search's partial plans: queued at their level of stock used, and admitted when its turn comes."""

from mocut.moves.beam.arrays import (
    ENDLESS,
    HUGE,
    PIECE_BITS,
    PIECES,
    BeamRules,
    Expanded,
    Items,
    Scratch,
    Store,
    Waiting,
)
from mocut.moves.beam.filling import may_remain
from mocut.runtime.compiled import Floats, Ints, inner
from mocut.runtime.draws import scrambled


@inner
def _replace_worst(ranks: Floats, slots: Ints, level: int, size: int, rank: float, slot: int) -> None:
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and ranks[level, child + 1] > ranks[level, child]
        if ranks[level, child] <= rank:
            break
        ranks[level, at], slots[level, at] = ranks[level, child], slots[level, child]
        at = child
    ranks[level, at], slots[level, at] = rank, slot


@inner
def queue_runs(
    items: Items,
    store: Store,
    rules: BeamRules,
    expanded: Expanded,
    waiting: Waiting,
    scratch: Scratch,
    node: int,
    found: int,
    level: int,
    width_here: int,
) -> None:
    """Queue each pattern as often as demand allows, once less, a random number of times, and once."""
    state, left, ranks, slots = expanded.states[node], expanded.left, waiting.ranks, waiting.slots
    levels, width = ranks.shape
    for index in range(found):
        pattern = scratch.best[index]
        stock = pattern["stock"]
        # Nothing is finished inside a run, so all its items count as open.
        most = left[node, len(items.sizes) + stock]
        if rules.stack_limit - pattern["stacks"] > rules.open_limit:
            most = 1
        key, loss, opened, closed = store.keys[stock], store.charges[stock], 0, 0
        for kind in range(pattern["kinds"]):
            item, pieces = scratch.best_cuts[index, kind] >> PIECE_BITS, scratch.best_cuts[index, kind] & PIECES
            if most * pieces > left[node, item]:
                most, closed = left[node, item] // pieces, 0
            closed += most * pieces == left[node, item] and not items.stays[item]
            opened += not items.started[item] and left[node, item] == items.demand[item]
            key += pieces * items.keys[item]
            loss -= pieces * items.values[item]
        load = store.capacities[stock] - pattern["room"]
        count = most
        for turn in range(4 if rules.single_bars else 3):
            if turn == 1:
                count -= 1
            elif turn and count > 1 and width_here > 1:
                count = 1 + scrambled(state["key"] + key) % (count - 1) if turn == 2 else 1
            elif turn:
                break
            # The last bar is never queued: the state before it is the finished plan.
            load_left = state["load_left"] - count * load
            if not count or not load_left or not may_remain(rules, load_left):
                continue
            score = state["score"] + count * loss + rules.open_penalty * (opened - closed * (turn == 0))
            score += rules.run_penalty
            capacity, price = state["capacity"] + count * store.capacities[stock], state["price"]
            price += count * store.prices[stock]
            to = min(capacity // rules.level_size, levels - 1)
            child_key = state["key"] + count * key
            hashed, size = scrambled(child_key), waiting.sizes[to]
            rank = score + hashed * (1e-6 / HUGE)  # ties fall at random
            full = size >= (width if to > level else width_here)
            row = hashed & (len(waiting.seen) - 1)
            if (full and rank >= ranks[to, 0]) or (waiting.seen[row, 0] == child_key and waiting.seen[row, 1] <= price):
                continue
            # In a narrow round, the one state that pushes this one out may lead back to it.
            if to > level or width_here > 2:
                waiting.seen[row, 0], waiting.seen[row, 1] = child_key, price
            if full:
                slot = slots[to, 0]
                _replace_worst(ranks, slots, to, size, rank, slot)
            else:
                slot = at = size
                waiting.sizes[to] += 1
                while at and ranks[to, (at - 1) // 2] < rank:
                    ranks[to, at], slots[to, at] = ranks[to, (at - 1) // 2], slots[to, (at - 1) // 2]
                    at = (at - 1) // 2
                ranks[to, at], slots[to, at] = rank, slot
            child = waiting.states[to * width + slot]
            child["parent"], child["bars"], child["stock"], child["kinds"] = node, count, stock, pattern["kinds"]
            child["price"], child["capacity"], child["load_left"] = price, capacity, load_left
            child["key"], child["score"] = child_key, score
            for kind in range(pattern["kinds"]):
                waiting.cuts[to * width + slot, kind] = scratch.best_cuts[index, kind]


@inner
def admit(expanded: Expanded, waiting: Waiting, level: int, nodes: int, first_stock: int) -> int:
    """Move the states waiting at a level into the beam, worst first. Gives the new number of states."""
    ranks, slots, left = waiting.ranks, waiting.slots, expanded.left
    for size in range(waiting.sizes[level] - 1, -1, -1):
        row = level * ranks.shape[1] + slots[level, 0]
        _replace_worst(ranks, slots, level, size, ranks[level, size], slots[level, size])
        # As the room for states runs out, only the best goes on.
        if nodes >= len(left) or (size and 4 * nodes >= 3 * len(left)):
            continue
        state = expanded.states[nodes] = waiting.states[row]
        for column in range(left.shape[1]):
            left[nodes, column] = left[state["parent"], column]
        for kind in range(state["kinds"]):
            cut = waiting.cuts[row, kind]
            left[nodes, cut >> PIECE_BITS] -= state["bars"] * (cut & PIECES)
        if left[nodes, first_stock + state["stock"]] < ENDLESS:
            left[nodes, first_stock + state["stock"]] -= state["bars"]
        nodes += 1
    waiting.sizes[level] = 0
    return nodes
