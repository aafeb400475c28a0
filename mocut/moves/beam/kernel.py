"""The beam search: partial plans grow run by run, and the best few at each level of stock used go on."""

import numpy as np

from mocut.moves.beam.arrays import (
    ENDLESS,
    BeamRules,
    Expanded,
    Items,
    Menu,
    Passes,
    Scratch,
    Shortlists,
    Store,
    sample_arguments,
)
from mocut.moves.beam.correction import correct_values, count_left, set_values
from mocut.moves.beam.filling import fill_base, list_bases, list_open
from mocut.moves.beam.heaps import sort_heap
from mocut.moves.beam.menu import draw_up
from mocut.moves.beam.queueing import admit, queue_runs
from mocut.patterns.validity import is_valid
from mocut.runtime.compiled import Ints, inner, kernel
from mocut.runtime.draws import scrambled


@inner
def _mark_dropped(expanded: Expanded, waiting: Shortlists, first: int, nodes: int, dropped: Ints) -> None:
    """Those items that every state has begun, of the ones from `first` on and the parents of all that wait."""
    levels, width = waiting.ranks.shape
    for word in range(len(dropped)):
        dropped[word] = -1
        for node in range(first, nodes):
            dropped[word] &= expanded.begun[node, word]
        for level in range(levels):
            for slot in range(waiting.sizes[level]):
                dropped[word] &= expanded.begun[waiting.entries[level * width + slot].parent, word]


@inner
def _copy_path(expanded: Expanded, node: int, path: Expanded) -> int:
    """Gives the number of runs from `node` back to the empty plan, or -1 if `path` has no room for them."""
    steps, at = 0, node
    while at:
        steps, at = steps + 1, expanded.states[at].parent
    if steps > len(path.states):
        return -1
    for step in range(steps):
        path.states[step] = expanded.states[node]
        for kind in range(path.states[step].kinds):
            path.cuts[step, kind] = expanded.cuts[node, kind]
        node = expanded.states[node].parent
    return steps


@kernel(sample_arguments)
def beam_passes(
    items: Items,
    store: Store,
    rules: BeamRules,
    passes: Passes,
    expanded: Expanded,
    waiting: Shortlists,
    bases: Shortlists,
    best: Shortlists,
    menu: Menu,
    scratch: Scratch,
    path: Expanded,
    halt: Ints,
) -> tuple[int, int, int]:
    """The runs of the best plan in `path` (-1 if none was found), the stock of its last bar, and the work done."""
    levels, width = waiting.ranks.shape
    zero = width - width  # not a literal, for which numba would compile each helper a second time
    steps, best_stock, best_room, work = -1, 0, 0, 0
    best_price, expected_charge = ENDLESS, passes.expected_charge
    for turn in range(len(passes.rates)):
        if work >= passes.enough_work or halt[0]:
            break
        set_values(items, passes.noise[turn], expected_charge)
        # A new key at the root makes all that earlier passes have seen unlike this one's states.
        expanded.states[0].key = scrambled(turn + 1)
        winner, last_stock, least_price, most_room = zero - 1, zero, ENDLESS, 0
        first = level = zero
        nodes, width_here, menu_until = zero + 1, width, ENDLESS
        while first < nodes:
            if expanded.states[first].load_left < menu_until:
                menu_until = expanded.states[first].load_left * 0.55
                _mark_dropped(expanded, waiting, first, nodes, menu.dropped)
                work += draw_up(items, rules, menu)
            ahead = min(level + 1, levels - 1)
            for node in range(first, nodes):
                state = expanded.states[node]
                if state.price > least_price or halt[0]:
                    continue
                pieces = kinds = new = done = 0
                if state.load_left <= rules.longest:
                    pieces, kinds, new = count_left(items, expanded, node, scratch.left)
                held = expanded.open[node, : state.held]
                list_open(items, rules, held, menu.summary[0].per_length, scratch.choices, scratch.left)
                least_gain = state.score - waiting.ranks[ahead, 0] - 1e-6 if waiting.sizes[ahead] == width else -np.inf
                least_promise = least_gain
                bases.sizes[0] = best.sizes[0] = 0
                for stock in range(len(store.prices)):
                    price, room = state.price + store.prices[stock], store.capacities[stock] - state.load_left
                    if not expanded.supply[node, stock] or price > least_price:
                        continue
                    fits = is_valid(rules.pattern, room, pieces, kinds) and state.held + new <= rules.stack_limit
                    if fits and (price < least_price or room > most_room):
                        winner, last_stock, least_price, most_room = node, stock, price, room
                    bar = scratch.stack[0]
                    bar.stock, bar.room, bar.gain = stock, store.capacities[stock], -store.charges[stock]
                    bar.slots, bar.stacks = rules.open_limit - state.held, rules.stack_limit - state.held
                    bar.kinds, bar.knives = 0, rules.pattern.max_pieces
                    least_promise, spent = list_bases(rules, menu, scratch, state.held, bases, least_promise)
                    work += spent
                sort_heap(bases.ranks[0], bases.slots[0], bases.sizes[0])
                for word in range(len(scratch.begun)):
                    scratch.begun[word] = expanded.begun[node, word]
                for place in range(bases.sizes[0]):
                    allowed = rules.most_work * (1 if best.sizes[0] else 4) - done
                    if -bases.ranks[0, place] <= least_gain or allowed <= 0:
                        break
                    slot = bases.slots[0, place]
                    base = scratch.stack[0] = bases.entries[slot]
                    for kind in range(base.kinds):
                        scratch.cuts[kind] = bases.cuts[slot, kind]
                    load_left = state.load_left - store.capacities[base.stock]
                    least_gain, spent = fill_base(rules, menu, scratch, best, least_gain, load_left, allowed // 2 + 1)
                    done += spent + 4
                queue_runs(items, store, rules, expanded, waiting, best, scratch, node, level, width_here)
                work += done + 30 + 4 * state.held + 25 * best.sizes[0]
            while level < levels - 1 and not waiting.sizes[level]:
                level, width_here = level + 1, width
            # Short runs stay within their level. Each further round there is half as wide, so they cannot swamp it.
            width_here = max(1, width_here // 2)
            first, nodes = nodes, admit(items, expanded, waiting, level, nodes)
        for level in range(levels):
            waiting.sizes[level] = 0
        if winner < 0:
            continue
        charge = correct_values(items, store, expanded, scratch, winner, last_stock, passes.rates[turn])
        expected_charge = min(expected_charge, charge)
        if least_price < best_price or (least_price == best_price and most_room > best_room):
            copied = _copy_path(expanded, winner, path)
            if copied >= 0:
                steps, best_stock, best_price, best_room = copied, last_stock, least_price, most_room
    return steps, best_stock, work
