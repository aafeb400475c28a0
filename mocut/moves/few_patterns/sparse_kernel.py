"""Beam search for few runs that meet a demand exactly, from a pool of patterns. Each level adds one run."""

import math
from typing import NamedTuple

import numpy as np

from mocut.moves.few_patterns.completions import Partials, empty_partials, log_completions, narrowed
from mocut.moves.few_patterns.listing import Pool, empty_pool
from mocut.moves.few_patterns.part import Part, sample_part, variable
from mocut.runtime.compiled import Floats, Ints, inner, ints, kernel
from mocut.runtime.draws import scrambled

_JUDGED, _PROPOSED = 3, 18  # children for each place in the beam
_FIRST_STEPS, _STEPS = 30, 3
_FEW_WAYS = 4
_MOST_COUNTS = 24


class Beam(NamedTuple):
    """`plans` has two halves, which the levels use in turn. `kept` numbers the `width` best of a level.

    A step is (parent, pattern, count). `proposals` are the most promising ones, in order of their `guesses`, and
    `steps[level, plan]` made each plan. `scores` and `keys` are by plan, and `noise` is by pattern.
    """

    plans: Partials
    kept: Ints
    scores: Floats
    keys: Ints
    proposals: Ints
    guesses: Floats
    steps: Ints
    noise: Floats
    burdens: Floats
    ticks: Ints


def new_beam(part: Part, pool: Pool, width: int, runs: int, noise: Floats) -> Beam:
    """A workspace for a search of at most so many runs. The caller gives plan 0 its funds and slack."""
    number = 2 * _JUDGED * width
    plans = empty_partials(part, pool, number)
    plans.demand[0], plans.supply[0], plans.listed[0] = part.least, part.supply, pool.size[0]
    plans.patterns[0], plans.longest[0] = np.arange(pool.size[0]), part.least.max()
    return Beam(
        plans=plans,
        kept=np.zeros(width, np.int64),
        scores=np.zeros(number),
        keys=np.zeros(number, np.int64),
        proposals=np.zeros((_PROPOSED * width + 1, 3), np.int64),
        guesses=np.zeros(_PROPOSED * width + 1),
        steps=np.zeros((runs, number, 3), np.int64),
        noise=noise,
        burdens=np.zeros(len(part.sizes)),
        ticks=ints([0]),
    )


@inner
def _burden(demand: int) -> float:
    """About the runs that an item still needs. The estimate of completions is blind to items that end together."""
    return 1 + 0.2 * math.log(demand) if demand else 0.0


@inner
def _propose(pool: Pool, beam: Beam, parent: int) -> None:
    """Enter each pattern at its longest run. If some item has few patterns left, enter just those, at every count."""
    plans, guesses, proposals = beam.plans, beam.guesses, beam.proposals
    demand, critical, fewest = plans.demand[parent], -1, _FEW_WAYS + 1
    for item in range(len(demand)):
        beam.burdens[item] = _burden(demand[item])
        if demand[item] and plans.ways[parent, item] < fewest:
            critical, fewest = item, plans.ways[parent, item]
    for entry in range(plans.listed[parent]):
        pattern, longest = plans.patterns[parent, entry], plans.longest[parent, entry]
        shortest = longest + (critical >= 0)
        for place in range(pool.distinct[pattern]):
            if pool.items[pattern, place] == critical:
                spare = (plans.cover[parent, critical] - demand[critical]) // pool.pieces[pattern, place]
                shortest = max(1, longest - min(spare, _MOST_COUNTS))
        for count in range(shortest, longest + 1):
            guess = beam.scores[parent] + beam.noise[pattern] + plans.thrift[parent] * count * pool.losses[pattern]
            for place in range(pool.distinct[pattern]):
                item, pieces = pool.items[pattern, place], count * pool.pieces[pattern, place]
                guess += _burden(demand[item] - pieces) - beam.burdens[item] - pieces * plans.pulls[parent, item]
            rank = len(guesses) - 1
            while rank and guess < guesses[rank - 1]:
                guesses[rank] = guesses[rank - 1]
                for field in range(3):
                    proposals[rank, field] = proposals[rank - 1, field]
                rank -= 1
            guesses[rank], proposals[rank, 0], proposals[rank, 1], proposals[rank, 2] = guess, parent, pattern, count


@inner
def _take_step(part: Part, pool: Pool, plans: Partials, step: Ints, child: int) -> int:
    """Make a child by one step. Returns a hash of the demand that it has left, which is 0 for none."""
    parent, pattern, count = step[0], step[1], step[2]
    for item in range(len(part.sizes)):
        plans.demand[child, item], plans.pulls[child, item] = plans.demand[parent, item], plans.pulls[parent, item]
    for stock in range(len(part.supply)):
        plans.supply[child, stock] = plans.supply[parent, stock] - count * (stock == pool.stock[pattern])
    for place in range(pool.distinct[pattern]):
        plans.demand[child, pool.items[pattern, place]] -= count * pool.pieces[pattern, place]
    plans.funds[child] = plans.funds[parent] - count * part.prices[pool.stock[pattern]]
    plans.slack[child] = max(0.0, plans.slack[parent] - count * pool.losses[pattern])
    plans.thrift[child] = plans.thrift[parent]
    key = 0
    for item in range(len(part.sizes)):
        if plans.demand[child, item]:
            key = scrambled(key + (plans.demand[child, item] << 16) + item) | 1
    return key


@inner
def _score_plan(pool: Pool, beam: Beam, plan: int, steps: int) -> None:
    score = 0.0
    for _ in range(steps):
        score = -log_completions(pool, beam.plans, plan)
    for item in range(len(beam.burdens)):
        score += _burden(beam.plans.demand[plan, item])
    beam.scores[plan] = score
    beam.ticks[0] += steps * (5 * beam.plans.listed[plan] + 3 * len(beam.burdens))


def _sample() -> tuple[object, ...]:
    part = sample_part()
    pool = empty_pool(part, 0)
    return part, pool, new_beam(part, pool, 1, 1, np.zeros(1)), ints([0])


@kernel(_sample)
def search_runs(part: Part, pool: Pool, beam: Beam, halt: Ints) -> tuple[int, int]:
    """The level and the number of a plan that meets the demand, or -1 for both."""
    plans, half, root = beam.plans, len(beam.scores) // 2, beam.kept[0]
    if not narrowed(part, pool, plans, root, root, root - 1):
        return -1, -1
    _score_plan(pool, beam, root, variable(_FIRST_STEPS))
    kept = 1
    for level in range(len(beam.steps)):
        for rank in range(len(beam.guesses)):
            beam.guesses[rank] = np.inf
        for rank in range(kept):
            _propose(pool, beam, beam.kept[rank])
            beam.ticks[0] += 5 * plans.listed[beam.kept[rank]]
        first = child = half * (1 - level % 2)
        kept = 0
        for rank in range(len(beam.guesses) - 1):
            if beam.guesses[rank] == np.inf or child == first + half or halt[0]:
                break
            step = beam.proposals[rank]
            for field in range(3):
                beam.steps[level, child, field] = step[field]
            key = beam.keys[child] = _take_step(part, pool, plans, step, child)
            if not key:
                return level, child
            twin = first
            while beam.keys[twin] != key:
                twin += 1
            beam.ticks[0] += len(part.sizes) + 2 * plans.listed[step[0]] * (twin == child)
            if twin < child or not narrowed(part, pool, plans, step[0], child, step[1]):
                continue
            _score_plan(pool, beam, child, variable(_STEPS))
            place, kept = kept, min(kept + 1, len(beam.kept))
            while place and beam.scores[child] < beam.scores[beam.kept[place - 1]]:
                if place < kept:
                    beam.kept[place] = beam.kept[place - 1]
                place -= 1
            if place < kept:
                beam.kept[place] = child
            child += 1
    return -1, -1
