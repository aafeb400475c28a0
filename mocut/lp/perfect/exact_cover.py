"""An exact cover of the pieces by patterns without waste: a beam search led by belief propagation.

Messages between pieces and patterns estimate how likely each pattern is in a cover, and the Bethe free entropy how many
covers there are (Mézard & Montanari 2009). The search branches on the piece whose pattern is surest, and goes on with
the partial covers that have the most completions.
"""

import math
from typing import NamedTuple

import numpy as np

from mocut.lp.perfect.full_patterns import full_patterns
from mocut.model.figures import Run
from mocut.patterns.problem import Problem
from mocut.runtime.compiled import Floats, Ints, inner, ints, kernel
from mocut.runtime.work import Work

_FIRST_BREADTH = 10_000  # the beam's width times the patterns of a partial cover
_FIRST_SWEEPS, _SWEEPS = 50, 3
_ENTRIES_PER_TICK = 50


class _Level(NamedTuple):
    """Partial covers. Each can still use the `patterns` from its entry in `starts` up to the next.

    `messages` are from each piece of those patterns. `guesses` estimate the entropy after taking the pattern, for
    those that hold the piece to branch on. Each cover has so many pieces `left`, and came from the `step` so numbered.
    """

    starts: Ints
    patterns: Ints
    messages: Floats
    guesses: Floats
    entropies: Floats
    left: Ints
    step: Ints


def exact_cover(problem: Problem, bars: int, work: Work, rng: np.random.Generator) -> list[Run] | None:
    """Runs that cut every piece from so many bars, with no more pieces on one than the mean rounded up."""
    pieces = int(problem.demand.sum())
    full = full_patterns(problem, -(-pieces // bars), work)
    breadth = _FIRST_BREADTH
    while full and len(np.union1d(full.members, [pieces])) > pieces and not work.spent:
        cover, was_cut = _beam(full.members, pieces, breadth, work, rng)
        if cover:
            return [Run(1, *full.column(pattern)) for pattern in cover]
        if not was_cut:
            break
        breadth *= 2
    return None


def _new_level(covers: int, entries: int, most: int) -> _Level:
    starts, left, step = np.zeros((3, covers + 1), np.int64)
    messages, guesses = np.empty((entries, most)), np.empty(entries)
    return _Level(starts, np.empty(entries, np.int64), messages, guesses, np.zeros(covers), left, step)


def _beam(members: Ints, pieces: int, breadth: int, work: Work, rng: np.random.Generator) -> tuple[list[int], bool]:
    """The patterns of a cover, or none. And whether any partial cover was dropped on the way."""
    # A last pattern of no pieces is the step to the root.
    members = np.vstack([members, np.full(members.shape[1], pieces)])
    piece_keys = np.append(rng.integers(2**62, size=pieces), 0)
    pattern_keys, noise = np.bitwise_xor.reduce(piece_keys[members], axis=1), rng.uniform(1, 1.1, pieces + 1)
    level = _new_level(1, len(members), members.shape[1])
    level.patterns[:], level.messages[:], level.starts[1], level.left[0] = (
        np.arange(len(members)),
        0.3,
        len(members) - 1,
        pieces,
    )
    steps, keys, was_cut = ints([[0, len(members) - 1]]), ints([0]), False
    history: list[Ints] = []
    while len(steps) and not work.spent:
        longest = int(np.diff(level.starts)[steps[:, 0]].max())
        width = max(1, breadth // (longest + 100))
        parents, level = level, _new_level(2 * width, 2 * width * longest, members.shape[1])
        sweeps = _SWEEPS if history else _FIRST_SWEEPS
        made = _expand(members, parents, steps, level, noise, np.zeros((3, pieces + 1)), sweeps)
        work.spend(150 + (sweeps + 3) * (level.starts[made] + made * pieces / 8) / _ENTRIES_PER_TICK)
        history.append(steps[level.step[:made]])
        keys = keys[history[-1][:, 0]] ^ pattern_keys[history[-1][:, 1]]
        if made and not level.left[made - 1]:
            return _traced(history), was_cut
        kept = np.argsort(-level.entropies[:made], kind="stable")[:width]
        owners = np.repeat(np.arange(made), np.diff(level.starts[: made + 1]))
        entries = np.flatnonzero(level.guesses[: len(owners)] > -np.inf)
        entries = entries[np.isin(owners[entries], kept)]
        entries = entries[np.argsort(-level.guesses[entries], kind="stable")]
        _, firsts = np.unique(keys[owners[entries]] ^ pattern_keys[level.patterns[entries]], return_index=True)
        entries = entries[np.sort(firsts)]
        steps, was_cut = np.column_stack([owners[entries], level.patterns[entries]]), was_cut or made > width
    return [], was_cut


def _traced(history: list[Ints]) -> list[int]:
    cover, place = [], -1
    for steps in history[:0:-1]:
        place, pattern = steps[place]
        cover.append(int(pattern))
    return cover


@inner
def _propagate(members: Ints, level: _Level, cover: int, sums: Floats, next_sums: Floats, update: bool) -> None:
    """One damped sweep, if `update`. `sums` become each piece's sum of the messages from its patterns."""
    padding = len(sums) - 1
    for piece in range(len(sums)):
        next_sums[piece] = 0.0
    for entry in range(level.starts[cover], level.starts[cover + 1]):
        row, messages, odds, new_odds = members[level.patterns[entry]], level.messages[entry], 1.0, 1.0
        for place in range(len(row)):
            odds *= messages[place]
        for place in range(len(row)):
            if row[place] == padding:
                messages[place] = 1.0
            elif update:
                others = max(0.0, sums[row[place]] - odds / messages[place]) + 1e-4 * sums[row[place]]
                messages[place] = min(1e6, max(1e-6, math.sqrt(messages[place] / others)))
            new_odds *= messages[place]
        for place in range(len(row)):
            next_sums[row[place]] += new_odds / messages[place]
    for piece in range(len(sums)):
        sums[piece] = next_sums[piece]


@inner
def _judge(members: Ints, level: _Level, cover: int, sums: Floats, sureness: Floats, noise: Floats) -> None:
    """Work out a cover's entropy, choose its piece to branch on, and guess at the entropy of each branch."""
    entropy, surest, padding = 0.0, 0, len(sums) - 1
    for piece in range(padding):
        entropy += math.log(sums[piece]) if sums[piece] else 0.0
        sureness[piece] = 0.0
    for entry in range(level.starts[cover], level.starts[cover + 1]):
        row, odds, size = members[level.patterns[entry]], 1.0, 0
        for place in range(len(row)):
            odds, size = odds * level.messages[entry, place], size + (row[place] < padding)
        entropy -= (size - 1) * math.log(1 + odds)
        level.guesses[entry] = odds / (1 + odds)
        for piece in row:
            sureness[piece] += level.guesses[entry] ** 2 * noise[piece]
    for piece in range(padding):
        surest = piece if sureness[piece] > sureness[surest] else surest
    for entry in range(level.starts[cover], level.starts[cover + 1]):
        holds = False
        for piece in members[level.patterns[entry]]:
            holds |= piece == surest
        level.guesses[entry] = entropy + math.log(level.guesses[entry]) if holds else -np.inf
    level.entropies[cover] = entropy


def _sample() -> tuple[object, ...]:
    return ints([[0]]), _new_level(1, 1, 1), ints([[0]]), _new_level(1, 1, 1), np.zeros(1), np.zeros((3, 1)), 0


@kernel(_sample)
def _expand(
    members: Ints, parents: _Level, steps: Ints, level: _Level, noise: Floats, spare: Floats, sweeps: int
) -> int:
    """Take steps (parent, pattern) until the level is full or a cover is whole. Gives the number of covers made."""
    taken, sums, made, padding = spare[0], spare[1], 0, len(noise) - 1
    for step in range(len(steps)):
        parent, row, end = steps[step, 0], members[steps[step, 1]], level.starts[made]
        left = parents.left[parent]
        for piece in row:
            taken[piece], left = (step + 1) * (piece < padding), left - (piece < padding)
        for entry in range(parents.starts[parent], parents.starts[parent + 1]):
            level.patterns[end], free = parents.patterns[entry], True
            for place in range(len(row)):
                level.messages[end, place] = parents.messages[entry, place]
                free &= taken[members[parents.patterns[entry], place]] != step + 1
            end += free
        level.starts[made + 1], level.left[made], level.step[made] = end, left, step
        if not left:
            return made + 1
        for sweep in range(sweeps + 1):
            _propagate(members, level, made, sums, spare[2], sweep > 0)
            covered = 0
            for piece in range(padding):
                covered += sums[piece] > 0
            if covered < left:
                break
        else:
            _judge(members, level, made, sums, spare[2], noise)
            made += 1
            if made == len(level.entropies):
                break
    return made
