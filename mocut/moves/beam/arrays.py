"""The arrays of the beam search. They are made here, in Python, which keeps its kernel quick to compile."""

from typing import NamedTuple

import numpy as np

from mocut.model.rules import PatternRules
from mocut.runtime.compiled import Floats, Ints, Records, ints, record_type

ENDLESS = 2**62  # a supply that is never counted down
PIECE_BITS = 40  # a cut is one number: the item, shifted by this, and its pieces
PIECES = 2**PIECE_BITS - 1

# A partial plan: its last run, the number of items that it `held` open after that, and totals over all its runs.
# `score` is the charges of its bars less the values of its pieces, plus tolls. `key` hashes what it has cut.
STATE = record_type("parent bars stock kinds held price capacity load_left key", "score")
# A pattern, finished or not: `gain` is its value less its bar's charge and its tolls. It has room for `slots` more open
# items, `stacks` more new ones and `knives` more pieces. `place` is where its last cut stands in the list of choices.
PATTERN = record_type("place stock kinds room slots stacks knives", "gain")
# So many pieces of an item that is not yet begun, with the best gain of any such cut that is no longer.
NEW_CUT = record_type("item pieces size whole", "gain best_gain")
# An open item, with bounds over it and all the later ones. `bonus` is the most that finishing them gains.
OPEN_ITEM = record_type("item size left closes", "value finish density bonus")
# Of a menu: the number of partial cuts, and the most that any cut gains in all, per length and per piece.
MENU_SUMMARY = record_type("partial", "per_cut per_length per_piece")

# The rows of `Menu.ceilings`: no further cut, one partial cut, whole cuts with 0 to 3 partial ones, and any cuts.
NOTHING, ONE_PARTIAL, WHOLES, ANYTHING = 0, 1, 2, 6


class Items(NamedTuple):
    """Per item. `started` ones are open at the start, and `stays` ones at the end.

    The search corrects the `learnt` values, and sets `values` from them for each pass. A plan pays an item's toll when
    it starts the item and again when it finishes it.
    """

    sizes: Ints
    demand: Ints
    started: Ints
    stays: Ints
    keys: Ints
    tolls: Floats
    learnt: Floats
    values: Floats


class Store(NamedTuple):
    """Per stock length. `prices` decide between finished plans, and `charges` between partial ones."""

    capacities: Ints
    prices: Ints
    keys: Ints
    charges: Floats


class BeamRules(NamedTuple):
    """The limits and the tuning of a pass. A level is `level_size` of stock capacity."""

    open_limit: int
    stack_limit: int
    pattern: PatternRules
    longest: int  # of the capacities
    least_load: int  # of any bar under max_scrap, or else 0
    most_work: int  # on the patterns for one state
    level_size: int
    cell_bits: int  # a length, shifted by this, is a column of the menu's tables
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
    """The states that made it into the beam, and for each: the cuts of its last run, its open items as cuts of the
    pieces that are left, a bit for each item that it has begun, and the bars left in store."""

    states: Records
    cuts: Ints
    open: Ints
    begun: Ints
    supply: Ints


class Shortlists(NamedTuple):
    """Lists of the best few states or patterns, each with its cuts. List i is rows `i * width` and on.

    Row i of `ranks` is a heap of `sizes[i]` entries with the worst on top, and `slots` says where each is kept.
    """

    entries: Records
    cuts: Ints
    ranks: Floats
    slots: Ints
    sizes: Ints


class Menu(NamedTuple):
    """The cuts that can start an item: the partial ones and then the whole ones, each by rising size.

    `listed` holds those of `every` whose item some state has not begun: `dropped` has a bit for each other item. By
    cell of room, `fitting` gives the end of the partial and of the whole cuts that may fit, and `ceilings` the most
    that further cuts can gain.
    """

    every: Records
    listed: Records
    dropped: Ints
    fitting: Ints
    ceilings: Floats
    summary: Records


class Scratch(NamedTuple):
    """For one state: its open items, and the depth-first stack with its cuts and begun items.

    `left` and `markups` are per item. `seen` has a state's key and its least price in each row.
    """

    choices: Records
    stack: Records
    cuts: Ints
    begun: Ints
    left: Ints
    markups: Floats
    seen: Ints


class Shape(NamedTuple):
    """The sizes of a pass. A pattern holds at most `kinds` different items."""

    levels: int
    width: int
    kinds: int
    most_open: int
    bases: int
    branches: int


def shortlists(entry: np.dtype, lists: int, width: int, kinds: int) -> Shortlists:
    rows = np.empty(lists * width, entry), np.empty((lists * width, kinds), np.int64)
    return Shortlists(*rows, np.empty((lists, width)), np.empty((lists, width), np.int64), np.zeros(lists, np.int64))


def _expanded(rows: int, items: Items, store: Store, shape: Shape) -> Expanded:
    columns = shape.kinds, shape.most_open + shape.kinds, len(items.sizes) // 64 + 1, len(store.prices)
    return Expanded(np.empty(rows, STATE), *(np.empty((rows, each), np.int64) for each in columns))


def workspace(
    items: Items, store: Store, supply: Ints, new_cuts: Records, cells: int, shape: Shape
) -> tuple[Expanded, Shortlists, Shortlists, Shortlists, Menu, Scratch, Expanded]:
    """The beam with the empty plan as state 0, the states waiting at each level, the bases and the patterns of one
    state, the menu, the scratch arrays, and room for the states of the best plan from its end back."""
    count, (levels, width, kinds, most_open, bases, branches) = len(items.sizes), shape
    expanded = _expanded(2 * levels * (width + 4) + 32 * count, items, store, shape)
    started, words = np.flatnonzero(items.started), expanded.begun.shape[1]
    expanded.states[0] = (0, 0, 0, 0, len(started), 0, 0, items.sizes @ items.demand, 1, 0.0)
    expanded.open[0, : len(started)] = started << PIECE_BITS | items.demand[started]
    expanded.begun[0], expanded.supply[0] = 0, supply
    np.bitwise_or.at(expanded.begun[0], started >> 6, 1 << (started & 63))
    tables = np.empty((2, cells), np.int64), np.zeros((ANYTHING + 1, cells))
    menu = Menu(new_cuts, np.empty_like(new_cuts), np.empty(words, np.int64), *tables, np.empty(1, MENU_SUMMARY))
    scratch = Scratch(
        np.empty(most_open + 1, OPEN_ITEM),
        np.empty(kinds + 1, PATTERN),
        np.empty(kinds, np.int64),
        np.empty(words, np.int64),
        np.empty(count, np.int64),
        np.empty(count),
        np.zeros((1 << (32 * width).bit_length(), 2), np.int64),
    )
    waiting, path = shortlists(STATE, levels, width, kinds), _expanded(4 * levels + 32 * count, items, store, shape)
    best_bases, best_patterns = shortlists(PATTERN, 1, bases, kinds), shortlists(PATTERN, 1, branches, kinds)
    return expanded, waiting, best_bases, best_patterns, menu, scratch, path


def sample_arguments() -> tuple[object, ...]:
    """Arguments of the types that the kernel takes."""
    one, unit = ints([1]), np.ones(1)
    items, store = Items(one, one, one, one, one, unit, unit, unit), Store(one, one, one, unit)
    rules = BeamRules(1, 1, PatternRules(), 1, 0, 1, 1, 0, 0.0, 0.0, True)
    arrays = workspace(items, store, one, np.empty(1, NEW_CUT), 1, Shape(1, 1, 1, 1, 1, 1))
    return items, store, rules, Passes(np.ones((1, 1)), unit, 1.0, 1), *arrays, one
