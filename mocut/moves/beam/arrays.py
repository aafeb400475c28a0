"""The arrays of the beam search. They are made here, in Python, which keeps its kernel quick to compile."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocut.model.rules import PatternRules
from mocut.runtime.compiled import Floats, Ints, ints

Records = NDArray[Any]

ENDLESS = 2**31 - 1  # a supply that is never counted down
HUGE = 2**62
PIECE_BITS = 32  # a cut is one number: the item, shifted by this, and its pieces
PIECES = 2**PIECE_BITS - 1

# A partial plan: its last run, and totals over all its runs. `score` is the charges of its bars less the values of
# its pieces, plus penalties. `key` hashes what it has cut.
STATE = np.dtype(
    [(name, np.int64) for name in ("parent", "bars", "stock", "kinds", "price", "capacity", "load_left", "key")]
    + [("score", np.float64)]
)
# A pattern being built, or a finished one: `gain` is its value over the bar's charge, less penalties.
PATTERN = np.dtype(
    [(name, np.int64) for name in ("place", "pieces", "stock", "kinds", "room", "slots", "stacks", "knives")]
    + [("gain", np.float64)]
)
# An item that a pattern may take, with bounds over it and all the later ones.
CHOICE = np.dtype(
    [(name, np.int64) for name in ("item", "size", "left", "finishes", "least_size", "least_whole")]
    + [(name, np.float64) for name in ("value", "density", "best_density", "bonus")]
)


class Items(NamedTuple):
    """Per item. `started` ones are open at the start, and `stays` ones at the end.

    The search corrects the `learnt` values. It sets `values` from them for each pass, and lists the items by
    falling value per length in `order`.
    """

    sizes: Ints
    demand: Ints
    started: Ints
    stays: Ints
    keys: Ints
    order: Ints
    learnt: Floats
    values: Floats


class Store(NamedTuple):
    """Per stock length. `prices` decide between finished plans, and `charges` between partial ones."""

    capacities: Ints
    prices: Ints
    supply: Ints
    keys: Ints
    charges: Floats


class BeamRules(NamedTuple):
    """The limits and the tuning of a pass. A level is `level_size` of stock capacity."""

    open_limit: int
    stack_limit: int
    pattern: PatternRules
    longest: int  # of the capacities
    least_load: int  # of any bar under max_scrap, or else 0
    branches: int
    most_work: int  # on the patterns for one state and stock
    level_size: int
    open_penalty: float
    run_penalty: float
    single_bars: bool


class Passes(NamedTuple):
    """Per pass: a factor on each item's value, and the learning rate. They end early on `enough_work`.

    `expected_charge` is about what the bars of a good plan are charged.
    """

    noise: Floats
    rates: Floats
    expected_charge: float
    enough_work: int


class Expanded(NamedTuple):
    """The states that made it into the beam. `left` has a column per item, then one per stock length."""

    states: Records
    left: NDArray[np.int32]


class Waiting(NamedTuple):
    """Per level, the best states yet, under a heap of `ranks` and `slots` with the worst on top."""

    states: Records
    cuts: Ints
    ranks: Floats
    slots: Ints
    sizes: Ints
    seen: Ints  # a key and its least price in each row


class Scratch(NamedTuple):
    """For one state: the items to choose from, the depth-first stack, and the best patterns with their cuts."""

    choices: Records
    stack: Records
    best: Records
    best_cuts: Ints
    markups: Floats  # per item, for the correction after a pass


def workspace(
    items: Items, store: Store, rules: BeamRules, levels: int, width: int, kinds: int
) -> tuple[Expanded, Waiting, Scratch, Expanded]:
    """Arrays for a pass whose patterns hold at most `kinds` different items, with the empty plan as state 0.

    The last takes the states of the best plan of all passes, from its end back.
    """
    count = len(items.sizes)
    most = 2 * levels * (width + 4) + 32 * count
    expanded = Expanded(np.empty(most, STATE), np.empty((most, count + len(store.supply)), np.int32))
    expanded.states[0] = (0, 0, 0, 0, 0, 0, items.sizes @ items.demand, 1, 0.0)
    expanded.left[0] = np.concatenate([items.demand, store.supply])
    waiting = Waiting(
        np.empty(levels * width, STATE),
        np.empty((levels * width, kinds), np.int64),
        np.empty((levels, width)),
        np.empty((levels, width), np.int64),
        np.zeros(levels, np.int64),
        np.zeros((1 << (32 * width).bit_length(), 2), np.int64),
    )
    scratch = Scratch(
        np.empty(count + 1, CHOICE),
        np.empty(kinds + 1, PATTERN),
        np.empty(rules.branches, PATTERN),
        np.empty((rules.branches, kinds), np.int64),
        np.empty(count),
    )
    path = min(most, 4 * levels + 32 * count)
    return expanded, waiting, scratch, Expanded(np.empty(path, STATE), np.empty_like(expanded.left[:path]))


def sample_arguments() -> tuple[object, ...]:
    """Arguments of the types that the kernel takes."""
    one, unit = ints([1]), np.ones(1)
    items, store = Items(one, one, one, one, one, one, unit, unit), Store(one, one, one, one, unit)
    rules = BeamRules(1, 1, PatternRules(), 1, 0, 1, 1, 1, 0.0, 0.0, True)
    passes = Passes(np.ones((1, 1)), unit, 1.0, 1)
    return items, store, rules, passes, *workspace(items, store, rules, 1, 1, 1), one
