"""Seeded random jobs under the rules of machines, in any combination."""

import random

from mocut import Item, Job, Stock


def tiny_ruled_job(seed, most_bundles=6):
    """A job small enough for brute force, with at least one rule. It may have no plan."""
    rng = random.Random(seed)
    bundle = rng.choice([1, 1, 1, 2, 3])
    lengths = rng.sample(range(2, 12), rng.randint(2, 4))
    least, spare = [1] * len(lengths), [0] * len(lengths)
    for _ in range(most_bundles - len(lengths)):
        rng.choice([least, least, spare] if seed % 2 else [least])[rng.randrange(len(lengths))] += 1
    items = []
    for length, bundles, more in zip(lengths, least, spare, strict=True):
        short = rng.randrange(bundle) if more else 0
        first = rng.randint(1, 2 * bundle) if rng.random() < 0.4 else None
        items.append(
            Item(
                length,
                0 if more and items and rng.random() < 0.2 else bundles * bundle - short,
                max_quantity=(bundles + more) * bundle + short if more else None,
                first_bar=first,
                last_bar=first and first + rng.randint(0, bundle),
            )
        )
    stock = [(rng.randint(13, 22), rng.choice([None, None, None, 3 * bundle]))]
    stock += [(rng.randint(6, 24), rng.choice([None, bundle, bundle + 1])) for _ in range(rng.choice([0, 0, 1]))]
    priced = rng.random() < 0.3
    rules = {
        "max_scrap": rng.choice([None, 0, 1, 2, 2.5, 4, 6]),
        "max_distinct": rng.choice([None, None, 1, 2, 2]),
        "max_pieces": rng.choice([None, None, None, 3]),
        "max_stacks": rng.choice([None, None, None, 2]),
        "max_open": rng.choice([None] * 5 + [1]),
        "max_patterns": rng.choice([None] * 5 + [2]),
    }
    return Job(
        [Stock(length, count, rng.randint(0, 9) if priced else None) for length, count in stock],
        items,
        kerf=rng.choice([0, 0, 0.5, 1]),
        end_trim=rng.choice([0, 0, 1]),
        min_offcut=rng.choice([None, 5, 8]),
        bundle=bundle,
        **rules,
    )


def mill_job(seed):
    """Some dozens of pieces: too many for brute force, and few enough for an integer program over every pattern."""
    rng = random.Random(seed)
    bundle, spare = rng.choice([1, 1, 2]), rng.choice([0, 0, 1, 3])
    quantities = {length: bundle * rng.randint(2, 12) for length in rng.sample(range(90, 480), rng.randint(4, 7))}
    stock = [(1000, rng.choice([None, None, None, 25])), (rng.randint(500, 1200), rng.choice([None, 4]))]
    priced = rng.random() < 0.4
    return Job(
        [Stock(n, count, rng.randint(0 if count else 5, 20) if priced else None) for n, count in stock[: 1 + seed % 2]],
        [Item(length, n, max_quantity=n + spare if spare else None) for length, n in quantities.items()],
        kerf=rng.choice([0, 3]),
        max_scrap=rng.choice([None, 15, 40, 80, 200]),
        min_offcut=rng.choice([None, None, 300]),
        max_distinct=rng.choice([None, 2, 3]),
        max_pieces=rng.choice([None, None, 4]),
        bundle=bundle,
    )
