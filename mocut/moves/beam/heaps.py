"""The heaps of the beam search's shortlists, which have the worst entry on top so that a better one can replace it."""

from mocut.runtime.compiled import Floats, Ints, inner


@inner
def _sink(ranks: Floats, slots: Ints, size: int, rank: float, slot: int) -> None:
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and ranks[child + 1] > ranks[child]
        if ranks[child] <= rank:
            break
        ranks[at], slots[at] = ranks[child], slots[child]
        at = child
    ranks[at], slots[at] = rank, slot


@inner
def push(ranks: Floats, slots: Ints, size: int, full: bool, rank: float) -> int:
    """Enter a rank, in place of the worst if the heap is `full`. Gives the slot that is to keep the new entry."""
    if full:
        slot = slots[0]
        _sink(ranks, slots, size, rank, slot)
        return slot
    at = size
    while at and ranks[(at - 1) >> 1] < rank:
        ranks[at], slots[at] = ranks[(at - 1) >> 1], slots[(at - 1) >> 1]
        at = (at - 1) >> 1
    ranks[at], slots[at] = rank, size
    return size


@inner
def sort_heap(ranks: Floats, slots: Ints, size: int) -> None:
    """Put a heap in order, best first."""
    for last in range(size - 1, 0, -1):
        rank, slot = ranks[last], slots[last]
        ranks[last], slots[last] = ranks[0], slots[0]
        _sink(ranks, slots, last, rank, slot)
