"""The beam search: partial plans grow run by run, and the best few at each level of stock used go on."""

import numpy as np

from mocut.moves.beam.arrays import HUGE, BeamRules, Expanded, Items, Passes, Scratch, Store, Waiting, sample_arguments
from mocut.moves.beam.correction import correct_values, set_values
from mocut.moves.beam.filling import fill_bar, list_choices
from mocut.moves.beam.queueing import admit, queue_runs
from mocut.patterns.validity import is_valid
from mocut.runtime.compiled import Ints, inner, kernel
from mocut.runtime.draws import scrambled


@inner
def _one_pass(
    items: Items, store: Store, rules: BeamRules, expanded: Expanded, waiting: Waiting, scratch: Scratch, halt: Ints
) -> tuple[int, int, int]:
    """The state that one more bar finishes best (or -1), that bar's stock, and the work done.

    Best is the least price, and then the longest offcut on that last bar.
    """
    levels, width = waiting.ranks.shape
    count = len(items.sizes)
    winner, last_stock, best_price, best_room = -1, 0, HUGE, 0
    zero = count - count  # not a literal, for which numba would compile each helper a second time
    first = level = work = zero
    nodes, width_here = zero + 1, width
    while first < nodes:
        for node in range(nodes - 1, first - 1, -1):
            state, left = expanded.states[node], expanded.left[node]
            if state["price"] > best_price or halt[0]:
                continue
            begun, listed, held, pieces = list_choices(items, rules, left, scratch)
            ahead, found = min(level + 1, levels - 1), zero
            least_gain = state["score"] - waiting.ranks[ahead, 0] - 1e-6 if waiting.sizes[ahead] == width else -np.inf
            for stock in range(len(store.prices)):
                price, room = state["price"] + store.prices[stock], store.capacities[stock] - state["load_left"]
                if not left[count + stock] or price > best_price:
                    continue
                fits = is_valid(rules.pattern, room, pieces, listed) and held + listed - begun <= rules.stack_limit
                if fits and (price < best_price or room > best_room):
                    winner, last_stock, best_price, best_room = node, stock, price, room
                bar = scratch.stack[0]
                bar["stock"], bar["room"], bar["knives"] = stock, store.capacities[stock], rules.pattern.max_pieces
                bar["slots"], bar["stacks"] = rules.open_limit - held, rules.stack_limit - held
                bar["gain"] = -store.charges[stock]
                found, least_gain, done = fill_bar(rules, scratch, begun, listed, found, least_gain, -room)
                work += done
            queue_runs(items, store, rules, expanded, waiting, scratch, node, found, level, width_here)
            work += 40 + count + 40 * found
        while level < levels - 1 and not waiting.sizes[level]:
            level, width_here = level + 1, width
        # Short runs stay within their level. Each further round there is half as wide, so they cannot swamp it.
        width_here = max(1, width_here // 2)
        first, nodes = nodes, admit(expanded, waiting, level, nodes, count)
    return winner, last_stock, work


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
    rules: BeamRules,
    passes: Passes,
    expanded: Expanded,
    waiting: Waiting,
    scratch: Scratch,
    path: Expanded,
    halt: Ints,
) -> tuple[int, int, int]:
    """The states of the best plan in `path` (0 if none was found), the stock of its last bar, and the work done."""
    steps = best_stock = best_room = work = 0
    best_price, expected_charge = HUGE, passes.expected_charge
    for turn in range(len(passes.rates)):
        if work >= passes.enough_work or halt[0]:
            break
        set_values(items, passes.noise[turn], expected_charge)
        # A new key at the root makes all that earlier passes have seen unlike this one's states.
        expanded.states[0]["key"] = scrambled(turn + 1)
        for level in range(len(waiting.sizes)):
            waiting.sizes[level] = 0
        node, stock, done = _one_pass(items, store, rules, expanded, waiting, scratch, halt)
        work += done
        if node < 0:
            continue
        charge = correct_values(items, store, expanded, scratch.markups, node, stock, passes.rates[turn])
        expected_charge = min(expected_charge, charge)
        state = expanded.states[node]
        price, room = state["price"] + store.prices[stock], store.capacities[stock] - state["load_left"]
        better = price < best_price or (price == best_price and room > best_room)
        copied = _copy_path(expanded, node, path) if better else 0
        if copied:
            steps, best_stock, best_price, best_room = copied, stock, price, room
    return steps, best_stock, work
