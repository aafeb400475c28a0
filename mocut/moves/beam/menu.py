"""The beam search's menu: the cuts that can start an item, and tables of the most that they can add to a bar.

All states of a pass share it, so it is drawn up a few times a pass and not once a state.
"""

import numpy as np

from mocut.moves.beam.arrays import ANYTHING, NEW_CUT, ONE_PARTIAL, WHOLES, BeamRules, Items, Menu
from mocut.runtime.compiled import Floats, Ints, Records, inner

_MOST_CUTS = 4096
_COUNTS_OF_ANY_ITEM = 32


def new_cuts(items: Items, longest: int, max_pieces: int) -> Records:
    """`Menu.every`. An item of very many pieces a bar is listed with only some of its counts."""
    fitting = np.minimum(longest // items.sizes, max_pieces) * (1 - items.started)
    wholes = np.flatnonzero((items.demand <= fitting) & (items.stays == 0))
    most = np.minimum(fitting, items.demand - 1 + items.stays)
    counts = np.minimum(most, max(_COUNTS_OF_ANY_ITEM, _MOST_CUTS // len(most)))
    partial = np.repeat(np.arange(len(most)), counts)
    steps = np.arange(len(partial)) - (np.cumsum(counts) - counts)[partial]
    cuts = np.zeros(len(partial) + len(wholes), NEW_CUT)
    cuts["item"], cuts["whole"][len(partial) :] = np.append(partial, wholes), 1
    cuts["pieces"] = np.append(
        1 + steps * (most[partial] - 1) // np.maximum(counts[partial] - 1, 1), items.demand[wholes]
    )
    cuts["size"] = cuts["pieces"] * items.sizes[cuts["item"]]
    return cuts[np.lexsort((cuts["size"], cuts["whole"]))]


@inner
def has_bit(bits: Ints, item: int) -> bool:
    return bits[item >> 6] >> (item & 63) & 1 > 0


@inner
def _raise_to(ceilings: Floats, lower: Floats, gain: float) -> None:
    for cell in range(len(ceilings)):
        reached = lower[cell] + gain
        ceilings[cell] = reached if reached > ceilings[cell] else ceilings[cell]


@inner
def draw_up(items: Items, rules: BeamRules, menu: Menu) -> int:
    """List the cuts of the items that are not `dropped`, and fill the tables. Gives the work done."""
    listed, fitting, ceilings, summary = menu.listed, menu.fitting, menu.ceilings, menu.summary[0]
    cells, bits = ceilings.shape[1], rules.cell_bits
    summary.per_cut = summary.per_length = summary.per_piece = best = 0.0
    summary.partial = count = steps = 0
    for cell in range(cells):
        fitting[0, cell] = fitting[1, cell] = 0
        ceilings[WHOLES, cell] = 0.0
    for cut in menu.every:
        if has_bit(menu.dropped, cut.item):
            continue
        toll = items.tolls[cut.item]
        gain = cut.pieces * items.values[cut.item] - toll - (toll if cut.whole else rules.open_penalty)
        best = np.inf if cut.whole else max(best, gain)
        cut.gain, cut.best_gain = gain, best
        listed[count], first = cut, cut.size >> bits
        count += 1
        summary.partial += 1 - cut.whole
        fitting[cut.whole, first] = count
        summary.per_cut = max(summary.per_cut, gain)
        summary.per_length = max(summary.per_length, gain / cut.size)
        summary.per_piece = max(summary.per_piece, gain / cut.pieces)
        if cut.whole:
            steps += 4 * (cells - first)
            for cell in range(cells - 1, first - 1, -1):
                ceilings[WHOLES, cell] = max(ceilings[WHOLES, cell], ceilings[WHOLES, cell - first] + gain)
    partial, whole = 0, summary.partial
    for cell in range(cells):
        fitting[0, cell] = partial = max(partial, fitting[0, cell])
        fitting[1, cell] = whole = max(whole, fitting[1, cell])
        ceilings[ONE_PARTIAL, cell] = listed[partial - 1].best_gain if partial else 0.0
        ceilings[ANYTHING, cell] = (((cell + 1) << bits) - 1) * summary.per_length
    for row in range(WHOLES + 1, min(ANYTHING, WHOLES + 1 + min(rules.open_limit, rules.stack_limit))):
        best = -1.0
        for cell in range(cells):
            ceilings[row, cell] = 0.0
        for cell in range(cells):
            if ceilings[ONE_PARTIAL, cell] > best:
                best, steps = ceilings[ONE_PARTIAL, cell], steps + cells - cell
                _raise_to(ceilings[row, cell:], ceilings[row - 1], best)
    return len(menu.every) + 2 * cells + steps // 32
