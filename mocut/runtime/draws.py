"""The kernels' one random generator. Passing numpy's to a kernel would cost 20 µs a call.

It is Knuth's 64-bit linear congruential generator, of which only the high bits are used. Its state is an array of one.
"""

import numpy as np

from mocut.runtime.compiled import Ints, inner


def random_state(rng: np.random.Generator) -> Ints:
    """A fresh state for a kernel to draw from."""
    return rng.integers(2**63, size=1)


@inner
def _advanced(state: Ints) -> int:
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return state[0]


@inner
def draw_share(state: Ints) -> float:
    """A number from 0 up to, but not including, 1."""
    return ((_advanced(state) >> 24) & (2**40 - 1)) / 2**40


@inner
def draw_below(state: Ints, limit: int) -> int:
    """A whole number from 0 up to, but not including, a `limit` of at most 2**31."""
    return (((_advanced(state) >> 32) & 0xFFFFFFFF) * limit) >> 32


@inner
def scrambled(key: int) -> int:
    """A number below 2**62 that looks random, and is always the same for one key."""
    key = (key ^ (key >> 31)) * 0x2545F4914F6CDD1D
    key = (key ^ (key >> 29)) * 0x5851F42D4C957F2D
    return (key ^ (key >> 32)) & (2**62 - 1)
