"""A beam search that builds runs one after another, and carries each item on until it is finished."""

import math

from mocut.runtime.compiled import Floats, Ints, kernel

# A row of the trail is one run: these columns, then its pieces of each item, what is left of each, and the bars left.
PARENT, COUNT, STOCK, PIECES = range(4)
_PLACE, _TAKEN, _ROOM, _KNIVES, _BARS, _CARRIED = range(6)


@kernel(
    "i8[::1], f8[::1], i8[::1], f8[::1], i8, f8, f8, i8, i8[:, ::1], i8[:, :, ::1], f8[:, ::1], i8[:, ::1], i8[::1]"
)
def contiguous_beam(
    sizes: Ints,
    values: Floats,
    capacities: Ints,
    prices: Floats,
    knives: int,
    penalty: float,
    hope: float,
    nodes_each: int,
    orders: Ints,
    trail: Ints,
    scores: Floats,
    path: Ints,
    halt: Ints,
) -> int:
    """Fill `trail[step, state]` from `trail[0, 0]`, and give the last step of the best plan, or 0 if there is none.

    That plan ends in the last state of its step, which the beam leaves free. A run loses its price less its pieces'
    `values`, and `penalty` for each unfinished item of the run before that it leaves out. Each value cut earns `hope`,
    the loss that it is expected to bring. New items are tried in the order of a row of `orders`, whose last row is
    scratch like `path`. `scores` must start infinite, but for the first.
    """
    items, width = len(sizes), scores.shape[1] - 1
    order, left = orders[len(orders) - 1], PIECES + items
    least, last_step, density = math.inf, 0, 0.0
    for step in range(1, len(trail)):
        worst = 0
        for state in range(width):
            before, score = trail[step - 1, state], scores[step - 1, state]
            if score == math.inf or halt[0]:
                continue
            wanted = unfinished = pieces_left = 0
            density = value_left = 0.0
            for turn in range(2 * items):
                item = orders[(step + state) % (len(orders) - 1), turn % items]
                if before[left + item] > 0 and (before[PIECES + item] > 0) == (turn < items):
                    order[wanted] = item
                    wanted += 1
                    unfinished += turn < items
                    pieces_left += before[left + item]
                    value_left += before[left + item] * values[item]
                    density = max(density, values[item] / sizes[item])
            if score - hope * value_left >= least:
                continue
            for stock in range(len(prices)):
                path[0, _PLACE], path[0, _TAKEN], path[0, _ROOM], path[0, _KNIVES] = -1, 0, capacities[stock], knives
                path[0, _BARS], path[0, _CARRIED] = before[left + items + stock], 0
                depth, nodes = 0, nodes_each * (before[left + items + stock] > 0)
                while depth >= 0 and nodes > 0:
                    nodes -= 1
                    place, pieces, room = path[depth, _PLACE], path[depth, _TAKEN] - 1, path[depth, _ROOM]
                    while pieces < 1 and place + 1 < wanted:
                        place += 1
                        if sizes[order[place]] <= room:
                            pieces = min(
                                room // sizes[order[place]], min(path[depth, _KNIVES], before[left + order[place]])
                            )
                    if pieces < 1:
                        depth -= 1
                        continue
                    path[depth, _PLACE], path[depth, _TAKEN] = place, pieces
                    room -= pieces * sizes[order[place]]
                    bars = min(path[depth, _BARS], before[left + order[place]] // pieces)
                    carried = path[depth, _CARRIED] + (place < unfinished)
                    worth, cut = 0.0, 0
                    for level in range(depth + 1):
                        worth += path[level, _TAKEN] * values[order[path[level, _PLACE]]]
                        cut += path[level, _TAKEN]
                    reached = score + bars * (prices[stock] - (1 + hope) * worth) + penalty * (unfinished - carried)
                    target = -1
                    if bars * cut == pieces_left:
                        if reached < least:
                            least, last_step, target = reached, step, width
                    elif reached < scores[step, worst]:
                        target = worst
                        for other in range(width):
                            if abs(scores[step, other] - reached) < 1e-10:
                                target = -1  # most likely the same runs in another order
                    if target >= 0:
                        after = trail[step, target]
                        after[PARENT], after[COUNT], after[STOCK], scores[step, target] = state, bars, stock, reached
                        for column in range(PIECES, len(after)):
                            after[column] = before[column] * (column >= left)
                        after[left + items + stock] -= bars
                        for level in range(depth + 1):
                            after[PIECES + order[path[level, _PLACE]]] = path[level, _TAKEN]
                            after[left + order[path[level, _PLACE]]] -= bars * path[level, _TAKEN]
                        for other in range(width):
                            if scores[step, other] > scores[step, worst]:
                                worst = other
                    gain = (1 + hope) * (worth + room * density) - prices[stock]
                    dropped = min(place + 1, unfinished) - carried
                    if score - (gain * bars if gain > 0 else gain) + penalty * dropped < scores[step, worst]:
                        depth += 1
                        path[depth, _PLACE], path[depth, _TAKEN], path[depth, _ROOM] = place, 0, room
                        path[depth, _KNIVES], path[depth, _BARS], path[depth, _CARRIED] = knives - cut, bars, carried
    return last_step
