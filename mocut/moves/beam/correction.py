"""The beam search's item values: set for each pass, and corrected by the plan that it finds."""

from mocut.moves.beam.arrays import Expanded, Items, Store
from mocut.runtime.compiled import Floats, inner


@inner
def set_values(items: Items, noise: Floats, expected_charge: float) -> None:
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
def correct_values(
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
