"""The exchange search: each bar in turn trades up to three of its pieces for loose ones that are worth more.

Where no bar can gain, the loose pieces gain value, so that sooner or later they push others out. About two bars'
worth stay loose, as in Buljubašić & Vasquez (2016): with fewer, the trim spreads over all bars and is hard to gather.
"""

from typing import NamedTuple

import numpy as np

from mocut.patterns.validity import PatternRules, is_valid
from mocut.runtime.compiled import Floats, Ints, inner, ints, kernel
from mocut.runtime.draws import scrambled

MOST_PIECES = 40  # on a bar that takes part
_OFFERED = 10  # loose pieces that are on offer at one time
_MOST_OFFERS = 128
_TRIPLES_UP_TO = 5  # pieces on a bar
_HUGE = 2**62


class Packing(NamedTuple):
    """Per bar: the item of each piece, how many pieces there are, and the room left.

    The last two rows are an empty spare bar, and the loose pieces as if on a bar of no length.
    """

    pieces: Ints
    counts: Ints
    rooms: Ints


class PieceValues(NamedTuple):
    """Per item: its size, that again as a float, the value that it fades back to, and its value now."""

    sizes: Ints
    lengths: Floats
    usual: Floats
    values: Floats


class Offers(NamedTuple):
    """Sets of loose pieces, as bits, by rising size and worth. The second row is for merging."""

    sizes: Ints
    worths: Floats
    members: Ints


class ExchangeSettings(NamedTuple):
    """When no bar can gain, loose pieces gain the share `raise_by`, and all values lose `fading` of past gains."""

    raise_by: float
    fading: float
    most_work: int


def empty_offers() -> Offers:
    """The workspace of one search."""
    shape = (2, 2 * _MOST_OFFERS)
    return Offers(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape, np.int64))


@inner
def _list_offers(packing: Packing, sizes: Ints, values: Floats, offers: Offers, turn: int) -> int:
    """List the sets of loose pieces that no smaller set is worth as much as (Nemhauser & Ullmann 1969)."""
    loose, count = packing.pieces[-1], packing.counts[-1]
    if count > _OFFERED:
        for place in range(_OFFERED):
            other = place + scrambled(turn + place) % (count - place)
            loose[place], loose[other] = loose[other], loose[place]
    listed = 1
    for place in range(min(count, _OFFERED)):
        if listed > _MOST_OFFERS:
            break
        size, value = sizes[loose[place]], values[loose[place]]
        for at in range(listed):
            offers.sizes[1, at], offers.worths[1, at] = offers.sizes[0, at], offers.worths[0, at]
            offers.members[1, at] = offers.members[0, at]
        old, listed, without, within = listed, 1, 1, 0
        while within < old:
            takes = without == old or offers.sizes[1, within] + size < offers.sizes[1, without]
            at = within if takes else without
            within, without = within + takes, without + 1 - takes
            worth = offers.worths[1, at] + takes * value
            if worth > offers.worths[0, listed - 1]:
                offers.sizes[0, listed], offers.worths[0, listed] = offers.sizes[1, at] + takes * size, worth
                offers.members[0, listed] = offers.members[1, at] | (takes << place)
                listed += 1
    return listed


@inner
def _traded(packing: Packing, bar: int, given: int, taken: int, pattern: Ints) -> int:
    """Write the pieces that a bar would hold after a trade. Gives their number."""
    count = 0
    for place in range(packing.counts[bar]):
        pattern[count] = packing.pieces[bar, place]
        count += 1 - (given >> place & 1)
    for place in range(_OFFERED):
        if taken >> place & 1:
            pattern[count] = packing.pieces[-1, place]
            count += 1
    return count


@inner
def _distinct(pattern: Ints, count: int) -> int:
    distinct = 0
    for place in range(count):
        first = 0
        while pattern[first] != pattern[place]:
            first += 1
        distinct += first == place
    return distinct


@inner
def _best_trade(
    packing: Packing,
    sizes: Ints,
    values: Floats,
    rules: PatternRules,
    offers: Offers,
    listed: int,
    bar: int,
    pattern: Ints,
) -> tuple[int, int, int, int]:
    """The pieces that a bar best gives and takes, as bits, the room that it then has, and the work done."""
    held, count = packing.pieces[bar], packing.counts[bar]
    best_gain, best_given, best_taken, best_room, work = 0.0, 0, 0, packing.rooms[bar], 0
    # Place -1 stands for no piece.
    for first in range(-1, count):
        for second in range(-1, max(0, first)):
            for third in range(-1, max(0, second) if count <= _TRIPLES_UP_TO else 0):
                room, worth, given = packing.rooms[bar], 0.0, 0
                if first >= 0:
                    room, worth, given = room + sizes[held[first]], values[held[first]], 1 << first
                if second >= 0:
                    room, worth, given = room + sizes[held[second]], worth + values[held[second]], given | 1 << second
                if third >= 0:
                    room, worth, given = room + sizes[held[third]], worth + values[held[third]], given | 1 << third
                work += 1
                at, span = 0, listed
                while span > 1:
                    half = span >> 1
                    at += half * (offers.sizes[0, at + half] <= room)
                    span -= half
                while at >= 0 and offers.worths[0, at] - worth * (1 + 1e-9) > best_gain:
                    left, taken = room - offers.sizes[0, at], offers.members[0, at]
                    pieces = _traded(packing, bar, given, taken, pattern)
                    work += pieces
                    if pieces <= MOST_PIECES and is_valid(rules, left, pieces, _distinct(pattern, pieces)):
                        best_gain, best_given, best_taken, best_room = offers.worths[0, at] - worth, given, taken, left
                    at -= 1
    return best_given, best_taken, best_room, work


@inner
def _trade(packing: Packing, bar: int, given: int, taken: int, room: int, pattern: Ints) -> None:
    count = _traded(packing, bar, given, taken, pattern)
    loose, kept = packing.pieces[-1], 0
    for place in range(packing.counts[-1]):
        loose[kept] = loose[place]
        kept += place >= _OFFERED or not taken >> place & 1
    for place in range(packing.counts[bar]):
        if given >> place & 1:
            loose[kept] = packing.pieces[bar, place]
            kept += 1
    for place in range(count):
        packing.pieces[bar, place] = pattern[place]
    packing.rooms[-1] += packing.rooms[bar] - room
    packing.counts[-1], packing.counts[bar], packing.rooms[bar] = kept, count, room


@inner
def _copy(packing: Packing, copy: Packing) -> None:
    for row in range(len(packing.counts)):
        copy.counts[row], copy.rooms[row] = packing.counts[row], packing.rooms[row]
        for place in range(packing.counts[row]):
            copy.pieces[row, place] = packing.pieces[row, place]


def _sample_arguments() -> tuple[object, ...]:
    one, unit = ints([1]), np.ones(1)
    packing, settings = Packing(ints([[1]]), one, one), ExchangeSettings(0.1, 0.1, 1)
    return packing, PieceValues(one, unit, unit, unit), PatternRules(), settings, empty_offers(), one, packing, one


@kernel(_sample_arguments)
def exchange_pieces(
    packing: Packing,
    piece_values: PieceValues,
    rules: PatternRules,
    settings: ExchangeSettings,
    offers: Offers,
    pattern: Ints,
    best: Packing,
    halt: Ints,
) -> int:
    """Leave in `best` the packing met that has least left loose once the spare bar is filled. Gives the work done."""
    sizes, lengths, usual, values = piece_values
    spare = len(packing.counts) - 2
    work = bar = idle = listed = spare - spare  # not a literal, for which numba would compile each helper again
    least, changed, fresh = _HUGE, True, True
    while True:
        loose = -packing.rooms[-1]
        if changed and loose - packing.rooms[spare] <= least:
            listed = _list_offers(packing, sizes, lengths, offers, work)
            given, taken, room, done = _best_trade(packing, sizes, lengths, rules, offers, listed, spare, pattern)
            work += listed + done
            if loose - packing.rooms[spare] + room <= least:
                least = loose - packing.rooms[spare] + room
                work += spare // 2
                _copy(packing, best)
                _trade(best, spare, given, taken, room, pattern)
        count = packing.counts[-1]
        if not least or work >= settings.most_work or halt[0] or count + 3 >= packing.pieces.shape[1]:
            return work
        if fresh:
            listed = _list_offers(packing, sizes, values, offers, work)
            work += listed
        given, taken, room, done = _best_trade(packing, sizes, values, rules, offers, listed, bar, pattern)
        work += done
        changed = fresh = taken != 0
        idle += 1
        if changed:
            _trade(packing, bar, given, taken, room, pattern)
            idle = 0
        elif idle == spare:
            for item in range(len(values)):
                values[item] += settings.fading * (usual[item] - values[item])
            for place in range(count):
                values[packing.pieces[-1, place]] *= 1 + settings.raise_by
            idle, fresh = 0, True
        bar = bar + 1 if bar + 1 < spare else 0
