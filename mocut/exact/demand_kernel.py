"""Dynamic programming over what remains to be cut: depth first, with a memo of lower bounds.

Plans are built from their last bar backwards, which fixes the last offcut first and changes no count of open items.
"""

import math

from mocut.exact.demand_arrays import Fields, Question, Rows, Stack, Staircases, sample_arguments
from mocut.runtime.compiled import Floats, Ints, inner, kernel

NONE_EXISTS, GAVE_UP = -1, -2
NEVER = 2**61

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
def _slot(memo: Ints, states: Ints, depth: int) -> int:
    """Where the memo holds the state at a depth, or the complement of where to put it. A full memo forgets."""
    words, mixed = memo.shape[1] - 1, 0
    for word in range(words):
        mixed = (mixed ^ states[depth, word]) * 0x2545F4914F6CDD1D
        mixed = (mixed ^ (mixed >> 29)) * 0x2545F4914F6CDD1D
    home = (mixed >> 32) & (len(memo) - 1)
    for probe in range(8):
        slot = home ^ probe
        if not memo[slot, words]:
            return ~slot
        same = True
        for word in range(words):
            same &= memo[slot, word] == states[depth, word]
        if same:
            return slot
    return ~(home ^ (mixed & 7))


@kernel(sample_arguments)
def cut_within(
    rows: Rows, stairs: Staircases, fields: Fields, question: Question, stack: Stack, memo: Ints, halt: Ints
) -> tuple[int, int]:
    """Look for a plan that answers the question. `stack.floors[0]` must be the worth of the demand.

    `memo` holds states and what they cost at least, under these same limits. Gives the number of bars, each of
    whose frames is then one past its row, or else NONE_EXISTS or GAVE_UP; and the work done.
    """
    takes, spare, prices, worth, draws, duals = rows
    groups, last_rows, allowed, most_open, most_stacks, most_work = question
    frames, states, floors = stack
    words = takes.shape[1]
    any_order = most_open >= NEVER and most_stacks >= NEVER
    depth = work = 0 * words
    for word in range(words):
        states[0, word] = fields.full[word]
    frame = frames[0]
    frame["row"], frame["end"], frame["allowed"], frame["least"], frame["store"] = 0, last_rows, allowed, NEVER, 0
    while work <= most_work and not halt[0]:
        frame, following = frames[depth], frames[depth + 1]
        free = depth > 0 or last_rows == 0
        if frame["end"] == 0:
            group = 0
            while group + 1 < len(groups) and not states[depth, groups[group]["word"]] & groups[group]["mask"]:
                group += 1
            frame["row"], frame["end"] = groups[group]["begin"], groups[group]["end"]
        begin, end, allowed, least = frame["row"], frame["end"], frame["allowed"], NEVER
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
                guards, marks, ones = fields.guards[word], fields.item_guards[word], fields.item_ones[word]
                before = states[depth, word] | guards
                after = before - takes[row - 1, word]
                left = (after - ones) & marks
                started = marks if any_order else (((fields.full[word] - (after ^ guards)) | guards) - ones) & marks
                # Room for a piece of an item that stays open is never worth leaving.
                if after & guards != guards or (free and left & started & spare[row - 1, word]):
                    fits = False
                    break
                states[depth + 1, word] = after ^ guards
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
                floor = max(floor, floors[depth + 1, column]) if column < duals else floor
            needed = prices[row - 1] + math.ceil(min(floor, NEVER))
            store = following["store"] = frame["store"] + draws[row - 1]
            for column in range(duals, worth.shape[1] if needed <= allowed else 0):
                stair = store * (worth.shape[1] - duals) + column - duals
                step = _first_from(
                    stairs.worth, stairs.edges[stair], stairs.edges[stair + 1], floors[depth + 1, column]
                )
                needed = max(needed, prices[row - 1] + stairs.prices[step])
                work += _STEP_WORK // 2
            if needed <= allowed and not unfinished:
                frame["row"] = row
                return depth + 1, work
            slot = _slot(memo, states, depth + 1) if needed <= allowed else -1
            if slot >= 0:
                needed = max(needed, prices[row - 1] + memo[slot, words])
            chosen = needed <= allowed
            least = least if chosen else min(least, needed)
        work += (row - begin) * (words + 1) // 2 + _STEP_WORK
        frame["row"], frame["least"] = row, min(frame["least"], least)
        if chosen:
            depth += 1
            following["end"], following["allowed"], following["least"] = 0, allowed - prices[row - 1], NEVER
            continue
        if depth == 0:
            return NONE_EXISTS, work
        slot = _slot(memo, states, depth)
        slot = max(slot, ~slot)
        for word in range(words):
            memo[slot, word] = states[depth, word]
        memo[slot, words] = least = frame["least"]
        depth -= 1
        frame = frames[depth]
        frame["least"] = min(frame["least"], least + prices[frame["row"] - 1])
    return GAVE_UP, work
