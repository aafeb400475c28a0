"""Random jobs in the manner of CUTGEN1 (Gau & Wäscher 1995)."""

import math
import random
from itertools import accumulate, pairwise

from mocut.model.errors import InputError
from mocut.model.job import Job
from mocut.model.limits import MAX_ITEMS
from mocut.model.numbers import Number, exact, whole

_SHARE_STEPS = 2**32


def generate(
    *,
    items: int = 20,
    stock: int = 10_000,
    shortest: Number = 0.01,
    longest: Number = 0.5,
    mean_quantity: Number = 10,
    seed: int = 1,
) -> Job:
    """A random job with one stock length. The same arguments always give the same job.

    Args:
        items: How many lengths are drawn. They are whole numbers, drawn evenly. As in CUTGEN1, a length that is drawn
            twice becomes one item, so a narrow range gives fewer.
        stock: The stock length, as a whole number of any unit.
        shortest: The least length of an item, as a fraction of the stock length.
        longest: The greatest, as a fraction of at most 1.
        mean_quantity: Pieces per item. `items * mean_quantity` pieces are shared among the items at random.
        seed: A whole number from 0.
    """
    items, stock, seed = whole(items, "items"), whole(stock, "stock"), whole(seed, "the seed", least=0)
    low, high, mean = exact(shortest, "shortest"), exact(longest, "longest"), exact(mean_quantity, "mean_quantity")
    if items > MAX_ITEMS:
        raise InputError(f"items must be at most {MAX_ITEMS:,}, not {items:,}")
    for name, share in (("shortest", low), ("longest", high)):
        if share > 1:
            raise InputError(f"{name} is a fraction of the stock length, so it must be at most 1, not {share}")
    if low > high:
        raise InputError(f"shortest ({low}) must not be above longest ({high})")
    if mean < 1:
        raise InputError(f"mean_quantity must be at least 1, not {mean}")
    least, most = math.ceil(low * stock), math.floor(high * stock)
    if least > most:
        raise InputError(f"no whole length lies between {low} and {high} of a stock of {stock}")

    # Python promises a lasting sequence for random() alone, so every draw goes through it.
    draw = random.Random(seed).random
    lengths = sorted((least + int(draw() * (most - least + 1)) for _ in range(items)), reverse=True)
    shares = [1 + int(draw() * _SHARE_STEPS) for _ in range(items)]
    return Job(
        stock,
        zip(lengths, _quantities(round(items * mean), shares), strict=True),
        name=f"generated_{items}_{seed}",
        note=f"items={items}, stock={stock}, shortest={low}, longest={high}, mean_quantity={mean}, seed={seed}",
    )


def _quantities(pieces: int, shares: list[int]) -> list[int]:
    """One piece each, and the rest in proportion to the shares."""
    spare, total = pieces - len(shares), sum(shares)
    marks = (spare * reached // total for reached in accumulate(shares, initial=0))
    return [1 + end - start for start, end in pairwise(marks)]
