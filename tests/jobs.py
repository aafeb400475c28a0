"""Jobs that several test files share: the paper's, and seeded random tiny ones."""

import random

from mocut import Item, Job, Stock

PROBLEM_1 = Job(14, {3: 5, 4: 2, 5: 1, 6: 2, 7: 4, 8: 2, 9: 1, 10: 3}, name="Problem 1")
PROBLEM_2 = Job(25, {5: 7, 6: 12, 7: 15, 8: 7, 9: 4, 10: 6, 11: 8, 12: 1}, name="Problem 2")
SINUANY = Job(600, {123.5: 150, 103.5: 60, 30.5: 60, 17.5: 60}, name="Sinuany-Stern")
PAPER_MACHINE = Job(
    5600,
    zip(
        (1380, 1520, 1560, 1710, 1820, 1880, 1930, 2000, 2050, 2100, 2140, 2150, 2200),
        (22, 25, 12, 14, 18, 18, 20, 10, 12, 14, 16, 18, 20),
        strict=True,
    ),
    name="paper machine",
)


def tiny_job(seed, *, several_stock=False, ranges=False, places=False, most_pieces=7):
    """A job that has a plan and is small enough for brute force. Kerf, end trim and knives come at random."""
    rng = random.Random(seed)
    lengths = rng.sample(range(2, 13), rng.randint(2, 4))
    quantities = [1] * len(lengths)
    for _ in range(rng.randint(1, most_pieces - len(lengths))):
        quantities[rng.randrange(len(lengths))] += 1
    items = []
    for length, quantity in zip(lengths, quantities, strict=True):
        more = {}
        if ranges and rng.random() < 0.5:
            more["max_quantity"] = quantity + 1
        if places and rng.random() < 0.7:
            more["first_bar"] = rng.randint(1, 3)
            more["last_bar"] = more["first_bar"] + rng.randint(0, 1)
        items.append(Item(length, quantity, **more))
    stock = [(rng.randint(14, 22), None)]
    if several_stock:
        stock += [(rng.randint(6, 24), rng.choice([None, 1, 2])) for _ in range(rng.randint(1, 2))]
    priced = several_stock and rng.random() < 0.5
    return Job(
        [Stock(length, count, rng.randint(0 if count else 1, 9) if priced else None) for length, count in stock],
        items,
        kerf=rng.choice([0, 0, 0.5, 1]),
        end_trim=rng.choice([0, 0, 1]),
        min_offcut=rng.choice([None, 3, 5]),
        max_pieces=rng.choice([None, None, None, 2, 3]),
    )


def triplets(bars):
    """Pieces that fill so many bars of 1,000 exactly, three to each, after Falkenauer (1996)."""
    rng, lengths = random.Random(bars), []
    for _ in range(bars):
        first = rng.randint(380, 490)
        second = rng.randint(250, (1000 - first) // 2)
        lengths += [first, second, 1000 - first - second]
    return Job(1000, {length: lengths.count(length) for length in lengths})
