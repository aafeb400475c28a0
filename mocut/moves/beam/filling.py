"""The beam search's next bar: the best few patterns for one partial plan, found depth first."""

from mocut.moves.beam.arrays import HUGE, PIECE_BITS, BeamRules, Items, Scratch
from mocut.patterns.validity import may_leave
from mocut.runtime.compiled import Ints, inner


@inner
def may_remain(rules: BeamRules, load: int) -> bool:
    """Whether this load can be shared out over bars that are each full enough for `max_scrap`."""
    return not rules.least_load or -(-load // rules.longest) * rules.least_load <= load


@inner
def list_choices(items: Items, rules: BeamRules, left: Ints, scratch: Scratch) -> tuple[int, int, int, int]:
    """List the unfinished items, open ones first. Gives the counts of those, of all, of open items and of pieces."""
    choices, longest = scratch.choices, rules.longest
    begun = listed = held = pieces = 0
    for turn in range(2):
        begun = listed
        for item in items.order:
            if (items.started[item] > 0 or left[item] < items.demand[item]) == (turn == 0):
                held += turn == 0 and (left[item] > 0 or items.stays[item] > 0)
                pieces += left[item]
                choices[listed]["item"] = item
                listed += left[item] > 0
    end = choices[listed]
    end["best_density"] = end["bonus"] = 0.0
    end["least_size"] = end["least_whole"] = HUGE
    for place in range(listed - 1, -1, -1):
        choice, later = choices[place], choices[place + 1]
        item = choice["item"]
        size, value = items.sizes[item], items.values[item]
        whole = HUGE if items.stays[item] else size * left[item]
        choice["size"], choice["left"], choice["finishes"] = size, left[item], whole <= longest
        choice["value"], choice["density"] = value, value / size
        choice["best_density"] = max(later["best_density"], choice["density"])
        choice["least_size"] = min(later["least_size"], size)
        choice["least_whole"] = 0 if place < begun else min(later["least_whole"], whole)
        choice["bonus"] = later["bonus"] + rules.open_penalty * (place < begun and whole <= longest)
    return begun, listed, held, pieces


@inner
def fill_bar(
    rules: BeamRules, scratch: Scratch, begun: int, listed: int, found: int, least_gain: float, excess: int
) -> tuple[int, float, int]:
    """Fill the empty bar in `stack[0]` depth first, and add to the `found` best patterns.

    Gives their new number, the gain that a further pattern must beat, and the work done. An item that is not yet
    begun takes a slot, unless the bar holds all of it, and finishing an open item frees one. `excess` is the
    load that would remain after a full bar.
    """
    choices, stack, best, best_cuts, _ = scratch
    depth = place = work = 0
    while work < rules.most_work or (not found and work < 3 * rules.most_work):
        bar = stack[depth]
        room, slots, gain, knives = bar["room"], bar["slots"], bar["gain"], bar["knives"]
        pieces = 0
        while knives and depth + 1 < len(stack) and place < (listed if bar["stacks"] > 0 else begun):
            choice = choices[place]
            if choice["least_size"] > room or (slots <= 0 and choice["least_whole"] > room):
                break
            if gain + room * choice["best_density"] + choice["bonus"] <= least_gain:
                break
            work += 1
            size, later = choice["size"], choices[place + 1]
            if size * choice["left"] <= room and choice["left"] <= knives and choice["finishes"]:
                pieces = choice["left"]
                break
            if size <= room and (place < begun or slots > 0):
                pieces = 1 if 2 * size > room else min(room // size, knives, choice["left"])
                # Most items would be the bar's last, and are seen to be too little without a step down.
                last_slot = slots <= (place >= begun)
                no_more = later["least_size"] > room - size or (last_slot and later["least_whole"] > room - size)
                if not no_more or gain + pieces * choice["value"] - rules.open_penalty * (place >= begun) > least_gain:
                    break
                pieces = 0
            place += 1
        if not pieces:
            # Back up, and try the last item with one piece fewer.
            if not depth:
                break
            place, pieces = bar["place"], bar["pieces"] - 1
            depth -= 1
            bar, choice, later = stack[depth], choices[place], choices[place + 1]
            rest = (bar["room"] - pieces * choice["size"]) * later["best_density"] + later["bonus"]
            hopeless = bar["gain"] + pieces * choice["value"] + rest <= least_gain
            no_slot = place >= begun and bar["slots"] <= 0
            if not pieces or no_slot or (hopeless and choice["density"] >= later["best_density"]):
                place += 1
                continue
        depth += 1
        work += 4
        choice, fuller = choices[place], stack[depth]
        opens = (place >= begun) - (pieces == choice["left"] and choice["finishes"] > 0)
        fuller["place"], fuller["pieces"] = place, pieces
        fuller["room"] = bar["room"] - pieces * choice["size"]
        fuller["knives"] = bar["knives"] - pieces
        fuller["slots"] = bar["slots"] - opens
        fuller["stacks"] = bar["stacks"] - (place >= begun)
        fuller["gain"] = bar["gain"] + pieces * choice["value"] - rules.open_penalty * opens
        place += 1
        room = fuller["room"]
        if fuller["gain"] > least_gain and may_leave(rules.pattern, room) and may_remain(rules, excess + room):
            work += 8
            at = found
            if found == len(best):
                at = 0
                while best[at]["gain"] > least_gain:
                    at += 1
            found = max(found, at + 1)
            fuller["stock"], fuller["kinds"] = stack[0]["stock"], depth
            best[at] = fuller
            for kind in range(depth):
                step = stack[kind + 1]
                best_cuts[at, kind] = choices[step["place"]]["item"] << PIECE_BITS | step["pieces"]
            if found == len(best):
                least_gain = best[0]["gain"]
                for other in range(1, found):
                    least_gain = min(least_gain, best[other]["gain"])
    return found, least_gain, work
