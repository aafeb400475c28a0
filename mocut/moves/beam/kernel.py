"""The beam search: partial plans grow run by run, and the best few at each level of stock used go on."""

import numpy as np

from mocut.moves.beam.arrays import (
    ENDLESS,
    Expanded,
    Items,
    Passes,
    Rules,
    Scratch,
    Store,
    Waiting,
    sample_arguments,
)
from mocut.runtime.compiled import Floats, Ints, inner, kernel
from mocut.runtime.draws import scrambled

_HUGE = 2**62
_PIECE_BITS = 32  # a cut is one number: the item, shifted by this, and its pieces
_PIECES = 2**_PIECE_BITS - 1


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
def _list_choices(items: Items, rules: Rules, left: Ints, longest: int, scratch: Scratch) -> tuple[int, int, int, int]:
    """List the unfinished items, open ones first. Gives the counts of those, of all, of open items and of pieces."""
    choices = scratch.choices
    begun = listed = held = pieces = 0
    for turn in range(2):
        begun = listed
        for item in items.order:
            if (items.started[item] > 0 or left[item] < items.demand[item]) == (turn == 0):
                held += turn == 0 and (left[item] > 0 or items.stays[item] > 0)
                pieces += left[item]
                choices[listed]["item"] = item
                listed += left[item] > 0
    end = choices[listed]
    end["best_density"] = end["bonus"] = 0.0
    end["least_size"] = end["least_whole"] = _HUGE
    for place in range(listed - 1, -1, -1):
        choice, later = choices[place], choices[place + 1]
        item = choice["item"]
        size, value = items.sizes[item], items.values[item]
        whole = _HUGE if items.stays[item] else size * left[item]
        choice["size"], choice["left"], choice["finishes"] = size, left[item], whole <= longest
        choice["value"], choice["density"] = value, value / size
        choice["best_density"] = max(later["best_density"], choice["density"])
        choice["least_size"] = min(later["least_size"], size)
        choice["least_whole"] = 0 if place < begun else min(later["least_whole"], whole)
        choice["bonus"] = later["bonus"] + rules.open_penalty * (place < begun and whole <= longest)
    return begun, listed, held, pieces


@inner
def _best_patterns(
    rules: Rules, scratch: Scratch, begun: int, listed: int, found: int, least_gain: float
) -> tuple[int, float, int]:
    """Fill the empty bar in `stack[0]` depth first, and add to the `found` best patterns.

    Gives their new number, the gain that a further pattern must beat, and the work done. An item that is not yet
    begun takes a slot, unless the bar holds all of it, and finishing an open item frees one.
    """
    choices, stack, best, best_cuts, _ = scratch
    depth = place = work = 0
    while work < rules.most_work or (not found and work < 3 * rules.most_work):
        bar = stack[depth]
        room, slots, gain, knives = bar["room"], bar["slots"], bar["gain"], bar["knives"]
        pieces = 0
        while knives and depth + 1 < len(stack) and place < (listed if bar["stacks"] > 0 else begun):
            choice = choices[place]
            if choice["least_size"] > room or (slots <= 0 and choice["least_whole"] > room):
                break
            if gain + room * choice["best_density"] + choice["bonus"] <= least_gain:
                break
            work += 1
            size, later = choice["size"], choices[place + 1]
            if size * choice["left"] <= room and choice["left"] <= knives and choice["finishes"]:
                pieces = choice["left"]
                break
            if size <= room and (place < begun or slots > 0):
                pieces = 1 if 2 * size > room else min(room // size, knives, choice["left"])
                # Most items would be the bar's last, and are seen to be too little without a step down.
                last_slot = slots <= (place >= begun)
                no_more = later["least_size"] > room - size or (last_slot and later["least_whole"] > room - size)
                if not no_more or gain + pieces * choice["value"] - rules.open_penalty * (place >= begun) > least_gain:
                    break
                pieces = 0
            place += 1
        if not pieces:
            # Back up, and try the last item with one piece fewer.
            if not depth:
                break
            place, pieces = bar["place"], bar["pieces"] - 1
            depth -= 1
            bar, choice, later = stack[depth], choices[place], choices[place + 1]
            rest = (bar["room"] - pieces * choice["size"]) * later["best_density"] + later["bonus"]
            hopeless = bar["gain"] + pieces * choice["value"] + rest <= least_gain
            no_slot = place >= begun and bar["slots"] <= 0
            if not pieces or no_slot or (hopeless and choice["density"] >= later["best_density"]):
                place += 1
                continue
        depth += 1
        work += 4
        choice, fuller = choices[place], stack[depth]
        opens = (place >= begun) - (pieces == choice["left"] and choice["finishes"] > 0)
        fuller["place"], fuller["pieces"] = place, pieces
        fuller["room"] = bar["room"] - pieces * choice["size"]
        fuller["knives"] = bar["knives"] - pieces
        fuller["slots"] = bar["slots"] - opens
        fuller["stacks"] = bar["stacks"] - (place >= begun)
        fuller["gain"] = bar["gain"] + pieces * choice["value"] - rules.open_penalty * opens
        place += 1
        if fuller["gain"] > least_gain:
            work += 8
            at = found
            if found == len(best):
                at = 0
                while best[at]["gain"] > least_gain:
                    at += 1
            found = max(found, at + 1)
            fuller["stock"], fuller["kinds"] = stack[0]["stock"], depth
            best[at] = fuller
            for kind in range(depth):
                step = stack[kind + 1]
                best_cuts[at, kind] = choices[step["place"]]["item"] << _PIECE_BITS | step["pieces"]
            if found == len(best):
                least_gain = best[0]["gain"]
                for other in range(1, found):
                    least_gain = min(least_gain, best[other]["gain"])
    return found, least_gain, work


@inner
def _queue_runs(
    items: Items,
    store: Store,
    rules: Rules,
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
            item, pieces = scratch.best_cuts[index, kind] >> _PIECE_BITS, scratch.best_cuts[index, kind] & _PIECES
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
            if not count or count * load == state["load_left"]:
                continue
            score = state["score"] + count * loss + rules.open_penalty * (opened - closed * (turn == 0))
            score += rules.run_penalty
            capacity, price = state["capacity"] + count * store.capacities[stock], state["price"]
            price += count * store.prices[stock]
            to = min(capacity // rules.level_size, levels - 1)
            child_key = state["key"] + count * key
            hashed, size = scrambled(child_key), waiting.sizes[to]
            rank = score + hashed * (1e-6 / _HUGE)  # ties fall at random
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
            child["price"], child["capacity"], child["load_left"] = price, capacity, state["load_left"] - count * load
            child["key"], child["score"] = child_key, score
            for kind in range(pattern["kinds"]):
                waiting.cuts[to * width + slot, kind] = scratch.best_cuts[index, kind]


@inner
def _admit(expanded: Expanded, waiting: Waiting, level: int, nodes: int, first_stock: int) -> int:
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
            left[nodes, cut >> _PIECE_BITS] -= state["bars"] * (cut & _PIECES)
        if left[nodes, first_stock + state["stock"]] < ENDLESS:
            left[nodes, first_stock + state["stock"]] -= state["bars"]
        nodes += 1
    waiting.sizes[level] = 0
    return nodes


@inner
def _one_pass(
    items: Items, store: Store, rules: Rules, expanded: Expanded, waiting: Waiting, scratch: Scratch, halt: Ints
) -> tuple[int, int, int]:
    """The state that one more bar finishes best (or -1), that bar's stock, and the work done.

    Best is the least price, and then the longest offcut on that last bar.
    """
    levels, width = waiting.ranks.shape
    count, longest = len(items.sizes), 0
    for capacity in store.capacities:
        longest = max(longest, capacity)
    winner, last_stock, best_price, best_room = -1, 0, _HUGE, 0
    zero = count - count  # not a literal, for which numba would compile each helper a second time
    first = level = work = zero
    nodes, width_here = zero + 1, width
    while first < nodes:
        for node in range(nodes - 1, first - 1, -1):
            state, left = expanded.states[node], expanded.left[node]
            if state["price"] > best_price or halt[0]:
                continue
            begun, listed, held, pieces = _list_choices(items, rules, left, longest, scratch)
            ahead, found = min(level + 1, levels - 1), zero
            least_gain = state["score"] - waiting.ranks[ahead, 0] - 1e-6 if waiting.sizes[ahead] == width else -np.inf
            for stock in range(len(store.prices)):
                price, room = state["price"] + store.prices[stock], store.capacities[stock] - state["load_left"]
                if not left[count + stock] or price > best_price:
                    continue
                fits = room >= 0 and pieces <= rules.max_pieces and held + listed - begun <= rules.stack_limit
                if fits and (price < best_price or room > best_room):
                    winner, last_stock, best_price, best_room = node, stock, price, room
                bar = scratch.stack[0]
                bar["stock"], bar["room"], bar["knives"] = stock, store.capacities[stock], rules.max_pieces
                bar["slots"], bar["stacks"] = rules.open_limit - held, rules.stack_limit - held
                bar["gain"] = -store.charges[stock]
                found, least_gain, done = _best_patterns(rules, scratch, begun, listed, found, least_gain)
                work += done
            _queue_runs(items, store, rules, expanded, waiting, scratch, node, found, level, width_here)
            work += 40 + count + 40 * found
        while level < levels - 1 and not waiting.sizes[level]:
            level, width_here = level + 1, width
        # Short runs stay within their level. Each further round there is half as wide, so they cannot swamp it.
        width_here = max(1, width_here // 2)
        first, nodes = nodes, _admit(expanded, waiting, level, nodes, count)
    return winner, last_stock, work


@inner
def _set_values(items: Items, noise: Floats, expected_charge: float) -> None:
    """Values that add up to the charge of a good plan let the beam compare short and long runs fairly."""
    values, order, total = items.values, items.order, 0.0
    for item in range(len(values)):
        total += items.learnt[item] * items.demand[item]
    for item in range(len(values)):
        values[item] = items.learnt[item] * noise[item] * expected_charge / total
    for place in range(1, len(order)):
        item = order[place]
        while place and values[order[place - 1]] / items.sizes[order[place - 1]] < values[item] / items.sizes[item]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = item


@inner
def _correct(
    items: Items, store: Store, expanded: Expanded, markups: Floats, node: int, last_stock: int, rate: float
) -> float:
    """Move each learnt value towards what its pieces were charged in a finished plan. Gives the plan's charge."""
    left, count, total = expanded.left, len(items.sizes), 0.0
    # The last bar is charged for its load alone.
    charge = store.charges[last_stock] * expanded.states[node]["load_left"] / store.capacities[last_stock]
    later = -1
    for item in range(count):
        markups[item] = 0.0
    while True:
        worth = 0.0
        for item in range(count):
            worth += (left[node, item] - (left[later, item] if later >= 0 else 0)) * items.learnt[item]
        for item in range(count):
            markups[item] += (left[node, item] - (left[later, item] if later >= 0 else 0)) * charge / worth
        total += charge
        if not node:
            break
        state = expanded.states[node]
        charge, later, node = state["bars"] * store.charges[state["stock"]], node, state["parent"]
    for item in range(count):
        items.learnt[item] *= 1 + rate * min(1.0, max(-0.5, markups[item] / items.demand[item] - 1))
    return total


@inner
def _copy_path(expanded: Expanded, node: int, path: Expanded) -> int:
    """Gives the number of states from `node` back to the empty plan, or 0 if `path` has no room for them."""
    steps, at = 1, node
    while at:
        steps, at = steps + 1, expanded.states[at]["parent"]
    if steps > len(path.states):
        return 0
    for step in range(steps):
        path.states[step] = expanded.states[node]
        for column in range(path.left.shape[1]):
            path.left[step, column] = expanded.left[node, column]
        node = expanded.states[node]["parent"]
    return steps


@kernel(sample_arguments)
def beam_passes(
    items: Items,
    store: Store,
    rules: Rules,
    passes: Passes,
    expanded: Expanded,
    waiting: Waiting,
    scratch: Scratch,
    path: Expanded,
    halt: Ints,
) -> tuple[int, int, int]:
    """The states of the best plan in `path` (0 if none was found), the stock of its last bar, and the work done."""
    steps = best_stock = best_room = work = 0
    best_price, expected_charge = _HUGE, passes.expected_charge
    for turn in range(len(passes.rates)):
        if work >= passes.enough_work or halt[0]:
            break
        _set_values(items, passes.noise[turn], expected_charge)
        # A new key at the root makes all that earlier passes have seen unlike this one's states.
        expanded.states[0]["key"] = scrambled(turn + 1)
        for level in range(len(waiting.sizes)):
            waiting.sizes[level] = 0
        node, stock, done = _one_pass(items, store, rules, expanded, waiting, scratch, halt)
        work += done
        if node < 0:
            continue
        charge = _correct(items, store, expanded, scratch.markups, node, stock, passes.rates[turn])
        expected_charge = min(expected_charge, charge)
        state = expanded.states[node]
        price, room = state["price"] + store.prices[stock], store.capacities[stock] - state["load_left"]
        better = price < best_price or (price == best_price and room > best_room)
        copied = _copy_path(expanded, node, path) if better else 0
        if copied:
            steps, best_stock, best_price, best_room = copied, stock, price, room
    return steps, best_stock, work
