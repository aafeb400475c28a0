"""Listing the patterns of a part that lose least."""

from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.part import Part, sample_part
from mocut.patterns.validity import fits, may_leave
from mocut.runtime.compiled import Floats, Ints, inner, kernel

_MOST_PATTERNS = 3000
_MOST_DISTINCT = 16
_CELLS = 2048
_MOST_NODES = 1_000_000
_NO_LOSS = 1e-7


class Pool(NamedTuple):
    """Patterns by number. Each has `distinct` entries in its row of `items` and of `pieces`.

    Its loss is the charge for its stock less the values of its pieces. `size` holds how many patterns there are.
    """

    stock: Ints
    distinct: Ints
    items: Ints
    pieces: Ints
    losses: Floats
    size: Ints


class _Walk(NamedTuple):
    """`ceilings[item, room // scale]` bounds the value of the items from that one on. The others are by depth."""

    ceilings: Floats
    scale: int
    items: Ints
    pieces: Ints
    rooms: Ints
    knives: Ints
    values: Floats


def empty_pool(part: Part, spare: int) -> Pool:
    """Room for a full list, and for so many `spare` patterns."""
    rows = _MOST_PATTERNS + spare
    width = min(_MOST_DISTINCT, part.rules.max_distinct, max(1, int(part.capacities.max() // part.sizes.min())))
    stock, distinct = np.zeros((2, rows), np.int64)
    items, pieces = np.zeros((2, rows, width), np.int64)
    return Pool(stock, distinct, items, pieces, np.zeros(rows), np.zeros(1, np.int64))


def low_loss_patterns(part: Part, gap: float, known: list[tuple[int, Ints]]) -> tuple[Pool | None, int]:
    """The patterns that lose at most `gap`, or as many as there is room for, with the `known` ones. And the ticks.

    None if too many patterns lose nothing at all.
    """
    pool, walk = empty_pool(part, len(known)), _new_walk(part)
    threshold, nodes = _list_patterns(part, pool, walk, gap + _NO_LOSS)
    ticks = nodes + walk.ceilings.size // 2
    if threshold < 0:
        return None, ticks
    for stock, pieces in known:
        pieces = np.minimum(pieces, part.least)
        items, loss = np.flatnonzero(pieces), part.charges[stock] - part.values @ pieces
        if loss > threshold and 0 < len(items) <= pool.items.shape[1]:
            row = pool.size[0]
            pool.stock[row], pool.distinct[row], pool.losses[row] = stock, len(items), loss
            pool.items[row, : len(items)], pool.pieces[row, : len(items)] = items, pieces[items]
            pool.size[0] += 1
    return pool, ticks


def _new_walk(part: Part) -> _Walk:
    longest = int(part.capacities.max())
    scale = longest // _CELLS + 1
    items, pieces, rooms, knives = np.zeros((4, _MOST_DISTINCT + 1), np.int64)
    ceilings = np.zeros((len(part.sizes) + 1, longest // scale + 1))
    return _Walk(ceilings, scale, items, pieces, rooms, knives, np.zeros(_MOST_DISTINCT + 1))


@inner
def _fill_ceilings(part: Part, walk: _Walk) -> None:
    for item in range(len(part.sizes) - 1, -1, -1):
        size = max(1, part.sizes[item] // walk.scale)
        for room in range(walk.ceilings.shape[1]):
            with_it = walk.ceilings[item, room - size] + part.values[item] if room >= size else 0.0
            walk.ceilings[item, room] = max(walk.ceilings[item + 1, room], with_it)


@inner
def _thin_out(pool: Pool, threshold: float) -> None:
    kept = 0
    for row in range(pool.size[0]):
        if pool.losses[row] <= threshold:
            pool.stock[kept], pool.distinct[kept], pool.losses[kept] = (
                pool.stock[row],
                pool.distinct[row],
                pool.losses[row],
            )
            for place in range(pool.distinct[row]):
                pool.items[kept, place], pool.pieces[kept, place] = pool.items[row, place], pool.pieces[row, place]
            kept += 1
    pool.size[0] = kept


def _sample() -> tuple[object, ...]:
    part = sample_part()
    return part, empty_pool(part, 0), _new_walk(part), 0.0


@kernel(_sample)
def _list_patterns(part: Part, pool: Pool, walk: _Walk, threshold: float) -> tuple[float, int]:
    """Depth first, lowering the threshold whenever the pool is full. Gives it, or -1 on giving up, and the nodes."""
    _fill_ceilings(part, walk)
    nodes = 0
    for stock in range(len(part.capacities)):
        depth, charge = 0, part.charges[stock]
        walk.items[0], walk.pieces[0], walk.rooms[0], walk.knives[0], walk.values[0] = (
            0,
            0,
            part.capacities[stock],
            0,
            0.0,
        )
        while depth >= 0:
            nodes += 1
            if nodes > _MOST_NODES or threshold < _NO_LOSS / 2:
                return -1.0, nodes
            item, pieces = walk.items[depth], walk.pieces[depth] + 1
            if item == len(part.sizes) or (
                walk.values[depth] + walk.ceilings[item, walk.rooms[depth] // walk.scale] < charge - threshold
            ):
                depth -= 1
                continue
            room, knives = walk.rooms[depth] - pieces * part.sizes[item], walk.knives[depth] + pieces
            if pieces > part.least[item] or not fits(part.rules, room, knives, depth + 1):
                walk.items[depth], walk.pieces[depth] = item + 1, 0
                continue
            walk.pieces[depth] = pieces
            value = walk.values[depth] + pieces * part.values[item]
            if charge - value <= threshold and may_leave(part.rules, room):
                row = pool.size[0]
                pool.stock[row], pool.distinct[row], pool.losses[row] = stock, depth + 1, max(0.0, charge - value)
                for place in range(depth + 1):
                    pool.items[row, place], pool.pieces[row, place] = walk.items[place], walk.pieces[place]
                pool.size[0] += 1
                while pool.size[0] >= _MOST_PATTERNS and threshold >= _NO_LOSS / 2:
                    threshold *= 0.7
                    nodes += _MOST_PATTERNS
                    _thin_out(pool, threshold)
            if depth + 1 < pool.items.shape[1]:
                depth += 1
                walk.items[depth], walk.pieces[depth] = item + 1, 0
                walk.rooms[depth], walk.knives[depth], walk.values[depth] = room, knives, value
    return threshold, nodes
