"""The beam search's item values: set for each pass, and corrected by the plan that it finds."""

from mocut.moves.beam.arrays import PIECE_BITS, PIECES, Expanded, Items, Scratch, Store
from mocut.moves.beam.menu import has_bit
from mocut.runtime.compiled import Floats, Ints, inner


@inner
def set_values(items: Items, noise: Floats, expected_charge: float) -> None:
    """Values that add up to the charge of a good plan let the beam compare short and long runs fairly."""
    total = 0.0
    for item in range(len(noise)):
        total += items.learnt[item] * items.demand[item]
        expected_charge += items.tolls[item] * (2 - items.started[item] - items.stays[item])
    for item in range(len(noise)):
        items.values[item] = items.learnt[item] * noise[item] * expected_charge / total


@inner
def count_left(items: Items, expanded: Expanded, node: int, left: Ints) -> tuple[int, int, int]:
    """Set what a state leaves of each item. Gives the pieces and items left, and how many of those are not begun."""
    pieces = kinds = new = 0
    for item in range(len(left)):
        left[item] = 0 if has_bit(expanded.begun[node], item) else items.demand[item]
        new += left[item] > 0
    for place in range(expanded.states[node].held):
        left[expanded.open[node, place] >> PIECE_BITS] = expanded.open[node, place] & PIECES
    for item in range(len(left)):
        pieces, kinds = pieces + left[item], kinds + (left[item] > 0)
    return pieces, kinds, new


@inner
def correct_values(
    items: Items, store: Store, expanded: Expanded, scratch: Scratch, node: int, last_stock: int, rate: float
) -> float:
    """Move each learnt value towards what its pieces were charged in a finished plan. Gives the plan's charge."""
    later, markups, learnt = scratch.left, scratch.markups, items.learnt
    count_left(items, expanded, node, later)
    # The last bar is charged for its load alone.
    total = charge = store.charges[last_stock] * expanded.states[node].load_left / store.capacities[last_stock]
    worth = 0.0
    for item in range(len(later)):
        worth += later[item] * learnt[item]
        charge += items.tolls[item] * ((later[item] > 0) + (later[item] == items.demand[item]))
    for item in range(len(later)):
        markups[item] = later[item] * charge / worth
    while node:
        state, worth = expanded.states[node], 0.0
        charge = state.bars * store.charges[state.stock]
        total += charge
        for kind in range(state.kinds):
            item, made = expanded.cuts[node, kind] >> PIECE_BITS, state.bars * (expanded.cuts[node, kind] & PIECES)
            worth += made * learnt[item]
            charge += items.tolls[item] * ((later[item] == 0) + (later[item] + made == items.demand[item]))
            later[item] += made
        for kind in range(state.kinds):
            cut = expanded.cuts[node, kind]
            markups[cut >> PIECE_BITS] += state.bars * (cut & PIECES) * charge / worth
        node = state.parent
    for item in range(len(later)):
        learnt[item] *= 1 + rate * min(1.0, max(-0.5, markups[item] / items.demand[item] - 1))
    return total
