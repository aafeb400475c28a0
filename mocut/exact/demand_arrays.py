"""The arguments of the search over what remains to be cut.

A state is the pieces left of each item and the bars left of each limited stock, as bit fields in a few words.
A guard bit above each field lets one subtraction test and update all the fields of a word.
"""

from typing import NamedTuple

import numpy as np

from mocut.runtime.compiled import Floats, Ints, Records, ints

# One bar of the plan being built: the next row to try and the end of its rows, the price still allowed, the least
# that any row tried needs, and the state of the store.
FRAME = np.dtype([(name, np.int64) for name in ("row", "end", "allowed", "least", "store")])
# The rows from `begin` to `end`, by rising reduced cost, for the states that meet `mask` in their `word`.
GROUP = np.dtype([(name, np.int64) for name in ("word", "mask", "begin", "end")])


class Fields(NamedTuple):
    """Per word: the first state, the guard bits of all fields and of the items', and the items' lowest bits."""

    full: Ints
    guards: Ints
    item_guards: Ints
    item_ones: Ints


class Rows(NamedTuple):
    """Per pattern: what it `takes` from a state, and the guard bits of the items of which it could take one more.

    It has a `worth` under several sets of values. The first `duals` sets value no pattern above its price. Each of
    the others has a staircase of purchases per state of the store, to which the pattern adds its `draws`.
    """

    takes: Ints
    spare: Ints
    prices: Ints
    worth: Floats
    draws: Ints
    duals: int


class Staircases(NamedTuple):
    """Rising worth and its least price, for one staircase after another between `edges`."""

    edges: Ints
    worth: Floats
    prices: Ints


class Question(NamedTuple):
    """Is there a plan within these limits that ends on one of the first `last_rows`, or on any if that is 0?

    A state tries the first of the `groups` whose mask it meets, or the last.
    """

    groups: Records
    last_rows: int
    price: int
    open_items: int
    open_stacks: int
    most_work: int


class Stack(NamedTuple):
    """Per bar of the plan being built: its frame, the state before it, and that state's worth under each set."""

    frames: Records
    states: Ints
    floors: Floats


def sample_arguments() -> tuple[object, ...]:
    """Arguments of the types that the kernel takes."""
    one, table, reals = ints([1]), ints([[1]]), np.ones((1, 1))
    return (
        Rows(table, table, one, reals, one, 1),
        Staircases(one, np.ones(1), one),
        Fields(one, one, one, one),
        Question(np.empty(1, GROUP), 1, 1, 1, 1, 1),
        Stack(np.empty(1, FRAME), table, reals),
        table,
        one,
    )
