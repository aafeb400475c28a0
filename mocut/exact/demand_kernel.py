"""Dynamic programming over what remains to be cut: depth first, with a memo of lower bounds.

A state is the pieces left of each item and the bars left of each limited stock, as bit fields in a few words.
A guard bit above each field lets one subtraction test and update all the fields of a word. Plans are built
from their last bar backwards, which fixes the last offcut first and changes no count of open items.
"""

import math

from mocut.runtime.compiled import Floats, Ints, inner, kernel

NONE_EXISTS, GAVE_UP = -1, -2
NEVER = 2**61

# The rows of `fields`: the first state, and the guard bits of all fields, of items, and the items' lowest bits.
_FULL, _GUARDS, _ITEM_GUARDS, _ITEM_ONES = range(4)
# The columns of a frame of the search. The state follows them.
_ROW, _END, _ALLOWED, _LEAST, _STORE, _STATE = range(6)
FRAME_HEAD = _STATE

_STEP_WORK = 12


@inner
def _bits(word: int) -> int:
    count = 0
    while word:
        word &= word - 1
        count += 1
    return count


@inner
def _first_from(rising: Floats, low: int, high: int, value: float) -> int:
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if rising[middle] < value else (low, middle)
    return low


@inner
def _slot(memo: Ints, frames: Ints, depth: int) -> int:
    """Where the memo holds a frame's state, or the complement of where to put it. A full memo forgets."""
    words, mixed = memo.shape[1] - 1, 0
    for word in range(words):
        mixed = (mixed ^ frames[depth, _STATE + word]) * 0x2545F4914F6CDD1D
        mixed = (mixed ^ (mixed >> 29)) * 0x2545F4914F6CDD1D
    home = (mixed >> 32) & (len(memo) - 1)
    for probe in range(8):
        slot = home ^ probe
        if not memo[slot, words]:
            return ~slot
        same = True
        for word in range(words):
            same &= memo[slot, word] == frames[depth, _STATE + word]
        if same:
            return slot
    return ~(home ^ (mixed & 7))


@kernel(
    "i8[:, ::1], i8[:, ::1], i8[::1], f8[:, ::1], i8[::1], i8, i8[::1], f8[::1], i8[::1], i8[:, ::1], i8[:, ::1],"
    " i8, i8, i8, i8, i8[:, ::1], f8[:, ::1], i8[:, ::1], i8, i8[::1]"
)
def cut_within(
    takes: Ints,
    spare: Ints,
    prices: Ints,
    worth: Floats,
    draws: Ints,
    rates: int,
    stair_edges: Ints,
    stair_worth: Floats,
    stair_prices: Ints,
    fields: Ints,
    groups: Ints,
    last_rows: int,
    allowed: int,
    most_open: int,
    most_stacks: int,
    frames: Ints,
    floors: Floats,
    memo: Ints,
    most_work: int,
    halt: Ints,
) -> tuple[int, int]:
    """Look for a plan that costs at most `allowed`, within the limits, that ends with one of the first rows.

    A row is a pattern: what it `takes` from a state, the guard bits of the items that its `spare` room would
    hold, its price, and its `worth` under several sets of values. The first `rates` sets are duals, which value
    no row above its price. Each of the others has a staircase of purchases per state of the store.
    Each of `groups` is a word, a mask and a range of rows sorted by reduced cost: a state tries the first group
    whose mask it meets, or the last. `floors[0]` is the value of the demand under each set. `memo`
    holds states and what they cost at least, under these same limits. Gives the number of bars, whose rows are
    then `frames[:bars, 0] - 1`, or else NONE_EXISTS or GAVE_UP; and the work done.
    """
    words = takes.shape[1]
    any_order = most_open >= NEVER and most_stacks >= NEVER
    depth = work = 0 * words
    for word in range(words):
        frames[0, _STATE + word] = fields[_FULL, word]
    frames[0, _STORE] = 0
    frames[0, _ROW], frames[0, _END], frames[0, _ALLOWED], frames[0, _LEAST] = 0, last_rows, allowed, NEVER
    while work <= most_work and not halt[0]:
        free = depth > 0 or last_rows == 0
        if frames[depth, _END] == 0:
            group = 0
            while group + 1 < len(groups) and not frames[depth, _STATE + groups[group, 0]] & groups[group, 1]:
                group += 1
            frames[depth, _ROW], frames[depth, _END] = groups[group, 2], groups[group, 3]
        begin, end, allowed, least = frames[depth, _ROW], frames[depth, _END], frames[depth, _ALLOWED], NEVER
        slack = allowed - floors[depth, 0] if free else math.inf
        chosen, row = False, begin
        while row < end and not chosen:
            if prices[row] - worth[row, 0] > slack:
                floor = floors[depth, 0] + prices[row] - worth[row, 0]
                least = min(least, max(allowed + 1, math.ceil(min(floor, NEVER))))
                break
            row += 1
            fits, unfinished, still_open, in_work = True, 0, 0, 0
            for word in range(words):
                guards, marks, ones = fields[_GUARDS, word], fields[_ITEM_GUARDS, word], fields[_ITEM_ONES, word]
                before = frames[depth, _STATE + word] | guards
                after = before - takes[row - 1, word]
                left = (after - ones) & marks
                started = marks if any_order else (((fields[_FULL, word] - (after ^ guards)) | guards) - ones) & marks
                # Room for a piece of an item that stays open is never worth leaving.
                if after & guards != guards or (free and left & started & spare[row - 1, word]):
                    fits = False
                    break
                frames[depth + 1, _STATE + word] = after ^ guards
                unfinished |= left
                if not any_order:
                    still_open += _bits(left & started)
                    in_work += _bits((before - ones) & started) if most_stacks < NEVER else 0
            if not fits or still_open > most_open or in_work > most_stacks:
                continue
            work += _STEP_WORK
            floor = 0.0
            for column in range(worth.shape[1]):
                floors[depth + 1, column] = floors[depth, column] - worth[row - 1, column]
                floor = max(floor, floors[depth + 1, column]) if column < rates else floor
            needed = prices[row - 1] + math.ceil(min(floor, NEVER))
            store = frames[depth + 1, _STORE] = frames[depth, _STORE] + draws[row - 1]
            for column in range(rates, worth.shape[1] if needed <= allowed else 0):
                stair = store * (worth.shape[1] - rates) + column - rates
                step = _first_from(stair_worth, stair_edges[stair], stair_edges[stair + 1], floors[depth + 1, column])
                needed = max(needed, prices[row - 1] + stair_prices[step])
                work += _STEP_WORK // 2
            if needed <= allowed and not unfinished:
                frames[depth, _ROW] = row
                return depth + 1, work
            slot = _slot(memo, frames, depth + 1) if needed <= allowed else -1
            if slot >= 0:
                needed = max(needed, prices[row - 1] + memo[slot, words])
            chosen = needed <= allowed
            least = least if chosen else min(least, needed)
        work += (row - begin) * (words + 1) // 2 + _STEP_WORK
        frames[depth, _ROW], frames[depth, _LEAST] = row, min(frames[depth, _LEAST], least)
        if chosen:
            depth += 1
            frames[depth, _END], frames[depth, _ALLOWED], frames[depth, _LEAST] = 0, allowed - prices[row - 1], NEVER
            continue
        if depth == 0:
            return NONE_EXISTS, work
        slot = _slot(memo, frames, depth)
        slot = max(slot, ~slot)
        for word in range(words):
            memo[slot, word] = frames[depth, _STATE + word]
        memo[slot, words] = least = frames[depth, _LEAST]
        depth -= 1
        frames[depth, _LEAST] = min(frames[depth, _LEAST], least + prices[frames[depth, _ROW] - 1])
    return GAVE_UP, work
