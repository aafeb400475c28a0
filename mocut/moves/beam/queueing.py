"""The beam search's partial plans: queued at their level of stock used, and admitted when its turn comes."""

from mocut.moves.beam.arrays import ENDLESS, PIECE_BITS, PIECES, BeamRules, Expanded, Items, Scratch, Shortlists, Store
from mocut.moves.beam.filling import may_remain
from mocut.moves.beam.heaps import push, sort_heap
from mocut.moves.beam.menu import has_bit
from mocut.runtime.compiled import inner
from mocut.runtime.draws import scrambled


@inner
def queue_runs(
    items: Items,
    store: Store,
    rules: BeamRules,
    expanded: Expanded,
    waiting: Shortlists,
    best: Shortlists,
    scratch: Scratch,
    node: int,
    level: int,
    width_here: int,
) -> None:
    """Queue each pattern as often as demand allows, once less, a random number of times, and once."""
    state, (levels, width), seen = expanded.states[node], waiting.ranks.shape, scratch.seen
    for index in range(best.sizes[0]):
        pattern = best.entries[index]
        stock = pattern.stock
        # Nothing is finished inside a run, so all its items count as open.
        most = 1 if rules.stack_limit - pattern.stacks > rules.open_limit else expanded.supply[node, stock]
        key, loss, starting, finishing = store.keys[stock], store.charges[stock], rules.run_penalty, 0.0
        for kind in range(pattern.kinds):
            item, pieces = best.cuts[index, kind] >> PIECE_BITS, best.cuts[index, kind] & PIECES
            left = scratch.left[item]
            if not has_bit(expanded.begun[node], item):
                left, starting = items.demand[item], starting + items.tolls[item] + rules.open_penalty
            if left // pieces < most:
                most, finishing = left // pieces, 0.0
            if most * pieces == left and not items.stays[item]:
                finishing += items.tolls[item] - rules.open_penalty
            key += pieces * items.keys[item]
            loss -= pieces * items.values[item]
        load = store.capacities[stock] - pattern.room
        count = most
        for turn in range(4 if rules.single_bars else 3):
            if turn == 1:
                count -= 1
            elif turn and count > 1 and width_here > 1:
                count = 1 + scrambled(state.key + key) % (count - 1) if turn == 2 else 1
            elif turn:
                break
            # The last bar is never queued: the state before it is the finished plan.
            load_left = state.load_left - count * load
            if not count or not load_left or not may_remain(rules, load_left):
                continue
            score = state.score + count * loss + starting + finishing * (turn == 0)
            capacity, price = (
                state.capacity + count * store.capacities[stock],
                state.price + count * store.prices[stock],
            )
            to, child_key = min(capacity // rules.level_size, levels - 1), state.key + count * key
            hashed, size = scrambled(child_key), waiting.sizes[to]
            rank = score + hashed * (1e-6 / 2**62)  # ties fall at random
            full, row = size >= (width if to > level else width_here), hashed & (len(seen) - 1)
            if (full and rank >= waiting.ranks[to, 0]) or (seen[row, 0] == child_key and seen[row, 1] <= price):
                continue
            # In a narrow round, the one state that pushes this one out may lead back to it.
            if to > level or width_here > 2:
                seen[row, 0], seen[row, 1] = child_key, price
            row = to * width + push(waiting.ranks[to], waiting.slots[to], size, full, rank)
            waiting.sizes[to] += not full
            child = waiting.entries[row]
            child.parent, child.bars, child.stock, child.kinds = node, count, stock, pattern.kinds
            child.price, child.capacity, child.load_left = price, capacity, load_left
            child.key, child.score = child_key, score
            for kind in range(pattern.kinds):
                waiting.cuts[row, kind] = best.cuts[index, kind]


@inner
def admit(items: Items, expanded: Expanded, waiting: Shortlists, level: int, nodes: int) -> int:
    """Move the states waiting at a level into the beam, best first. Gives the new number of states."""
    states, cuts, held, begun, supply = expanded
    size, waiting.sizes[level] = waiting.sizes[level], 0
    sort_heap(waiting.ranks[level], waiting.slots[level], size)
    # As the room for states runs out, only the best goes on.
    size = min(size, max(1, 3 * len(states) // 4 - nodes), len(states) - nodes)
    for node in range(nodes, nodes + size):
        row = level * waiting.ranks.shape[1] + waiting.slots[level, node - nodes]
        states[node] = waiting.entries[row]
        state = states[node]
        parent, count = state.parent, states[state.parent].held
        for column in range(begun.shape[1]):
            begun[node, column] = begun[parent, column]
        for column in range(supply.shape[1]):
            supply[node, column] = supply[parent, column]
        supply[node, state.stock] -= state.bars * (supply[node, state.stock] < ENDLESS)
        for place in range(count):
            held[node, place] = held[parent, place]
        for kind in range(state.kinds):
            cut = cuts[node, kind] = waiting.cuts[row, kind]
            item, place = cut >> PIECE_BITS, 0
            while place < count and held[node, place] >> PIECE_BITS != item:
                place += 1
            if place == count:
                held[node, place], count = item << PIECE_BITS | items.demand[item], count + 1
                begun[node, item >> 6] |= 1 << (item & 63)
            held[node, place] -= state.bars * (cut & PIECES)
            if not held[node, place] & PIECES and not items.stays[item]:
                count -= 1
                held[node, place] = held[node, count]
        state.held = count
    return nodes + size
