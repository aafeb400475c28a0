"""A beam search that builds runs one after another, and carries each item on until it is finished."""

import math
from typing import NamedTuple

import numpy as np

from mocut.patterns.validity import PatternRules, fits, may_leave
from mocut.runtime.compiled import Floats, Ints, Records, inner, ints, kernel, record_type

_STATE = record_type("parent count stock", floats="score")
# One item of the pattern being built: its place in the order and its pieces, then the totals before it.
_LEVEL = record_type("place taken room pieces bars carried", floats="worth")


class Tariff(NamedTuple):
    """A run loses its price less its pieces' `values`, and `penalty` for each unfinished item that it interrupts.

    Each value cut earns `hope`, the loss that it is expected to bring. New items are tried in the order of a row
    of `orders`, for up to `nodes_each` nodes on each stock.
    """

    sizes: Ints
    values: Floats
    orders: Ints
    capacities: Ints
    prices: Floats
    rules: PatternRules
    penalty: float
    hope: float
    nodes_each: int


class Trail(NamedTuple):
    """By step and state: its last run, that run's `pieces` of each item, and the demand and the supply then left.

    The last state of each step is kept for a finished plan. `wanted` and `levels` are scratch.
    """

    states: Records
    pieces: Ints
    demand: Ints
    supply: Ints
    wanted: Ints
    levels: Records


def new_trail(steps: int, width: int, carried: Ints, demand: Ints, supply: Ints) -> Trail:
    """It starts after a run that has these `carried` pieces."""
    states = np.zeros((steps, width + 1), _STATE)
    states["score"].flat[1:] = np.inf
    pieces, left, store = (np.empty((steps, width + 1, len(each)), np.int64) for each in (carried, demand, supply))
    pieces[0, 0], left[0, 0], store[0, 0] = carried, demand, supply
    return Trail(states, pieces, left, store, demand.copy(), np.empty(len(demand) + 1, _LEVEL))


def sample_arguments() -> tuple[object, ...]:
    one, unit = ints([1]), np.ones(1)
    return Tariff(one, unit, ints([[0]]), one, unit, PatternRules(), 0.0, 0.0, 1), new_trail(1, 1, one, one, one), one


@inner
def _record(trail: Trail, step: int, target: int, depth: int) -> None:
    """Complete a state whose run has the pattern of the levels up to `depth`."""
    state = trail.states[step, target]
    for item in range(len(trail.wanted)):
        trail.pieces[step, target, item] = 0
        trail.demand[step, target, item] = trail.demand[step - 1, state.parent, item]
    for stock in range(trail.supply.shape[2]):
        trail.supply[step, target, stock] = trail.supply[step - 1, state.parent, stock]
    trail.supply[step, target, state.stock] -= state.count
    for number in range(depth + 1):
        item, taken = trail.wanted[trail.levels[number].place], trail.levels[number].taken
        trail.pieces[step, target, item] = taken
        trail.demand[step, target, item] -= state.count * taken


@kernel(sample_arguments)
def contiguous_beam(tariff: Tariff, trail: Trail, halt: Ints) -> int:
    """Fill the trail, and give the last step of the best plan, or 0 if there is none."""
    sizes, values, orders, capacities, prices, rules, penalty, hope, nodes_each = tariff
    states, order, levels = trail.states, trail.wanted, trail.levels
    items, width = len(sizes), states.shape[1] - 1
    least, last_step = math.inf, 0
    for step in range(1, len(states)):
        worst = 0
        for parent in range(width):
            left, score = trail.demand[step - 1, parent], states[step - 1, parent].score
            if score == math.inf or halt[0]:
                continue
            # The unfinished items of the run before go first.
            wanted = unfinished = pieces_left = 0
            density = value_left = 0.0
            for turn in range(2 * items):
                item = orders[(step + parent) % len(orders), turn % items]
                if left[item] > 0 and (trail.pieces[step - 1, parent, item] > 0) == (turn < items):
                    order[wanted] = item
                    wanted += 1
                    unfinished += turn < items
                    pieces_left += left[item]
                    value_left += left[item] * values[item]
                    density = max(density, values[item] / sizes[item])
            if score - hope * value_left >= least:
                continue
            for stock in range(len(prices)):
                level = levels[0]
                level.place, level.room, level.bars = -1, capacities[stock], trail.supply[step - 1, parent, stock]
                level.taken, level.pieces, level.carried, level.worth = 0, 0, 0, 0.0
                depth, nodes = 0 * step, nodes_each * (level.bars > 0)
                while depth >= 0 and nodes > 0:
                    nodes -= 1
                    level = levels[depth]
                    place, taken = level.place, level.taken - 1
                    while taken < 1 and place + 1 < wanted:
                        place += 1
                        size = sizes[order[place]]
                        if fits(rules, level.room - size, level.pieces + 1, depth + 1):
                            taken = min(min(level.room // size, rules.max_pieces - level.pieces), left[order[place]])
                    if taken < 1:
                        depth -= 1
                        continue
                    level.place, level.taken, item = place, taken, order[place]
                    room, pieces = level.room - taken * sizes[item], level.pieces + taken
                    bars, worth = min(level.bars, left[item] // taken), level.worth + taken * values[item]
                    carried = level.carried + (place < unfinished)
                    reached = score + bars * (prices[stock] - (1 + hope) * worth) + penalty * (unfinished - carried)
                    finishes = bars * pieces == pieces_left
                    kept = may_leave(rules, room) & (reached < (least if finishes else states[step, worst].score))
                    for other in range(width * (kept & (not finishes))):
                        # An equal score is most likely the same runs in another order.
                        kept &= abs(states[step, other].score - reached) >= 1e-10
                    if kept:
                        target = width if finishes else worst
                        state = states[step, target]
                        state.parent, state.count, state.stock, state.score = parent, bars, stock, reached
                        _record(trail, step, target, depth)
                        if finishes:
                            least, last_step = reached, step
                        for other in range(width):
                            if states[step, other].score > states[step, worst].score:
                                worst = other
                    gain = (1 + hope) * (worth + room * density) - prices[stock]
                    dropped = min(place + 1, unfinished) - carried
                    if score - (gain * bars if gain > 0 else gain) + penalty * dropped < states[step, worst].score:
                        depth += 1
                        level = levels[depth]
                        level.place, level.taken, level.room, level.pieces = place, 0, room, pieces
                        level.bars, level.carried, level.worth = bars, carried, worth
    return last_step
