"""Emptying the worst bars of a plan into the others, with no regard for order."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from mocut.model.figures import Cuts, Run, load
from mocut.moves.exchange.kernel import (
    MOST_PIECES,
    ExchangeSettings,
    Packing,
    PieceValues,
    empty_offers,
    exchange_pieces,
)
from mocut.moves.move import MoveContext
from mocut.patterns.greedy import greedy, length_values
from mocut.patterns.problem import Column
from mocut.runtime.compiled import ints
from mocut.runtime.work import Work

_WORK = 200_000
_WORK_PER_UNIT = 30_000
_TICKS_PER_UNIT = 1000
_GREEDY_TICKS = 200_000
_MOST_BARS = 400
_BARS_PER_RUN = 6
_MOST_LOOSE = 160
_MOST_ROUNDS = 5
_MOST_ROUNDS_WHEN_SHORT = 8
_EXTRA_PIECES = 4


def repacked(runs: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> tuple[list[Run], float]:
    """Runs after exchanges, repeated while they save material, and the work that took.

    The runs given may leave pieces uncut, and so may those returned, where the stock or the rules allow no better.
    """
    problem, total = context.relaxation.problem, 0.0

    def shortfall_and_price(some: Sequence[Run]) -> tuple[int, int]:
        return int(problem.after(some).demand @ problem.sizes), problem.price(some)

    best, score = list(runs), shortfall_and_price(runs)
    for turn in range(1, _MOST_ROUNDS_WHEN_SHORT + 1):
        exchanged, work = _exchanged(best, context, rng)
        filled, more_work = filled_up(exchanged, context, rng)
        total += work + more_work
        found = shortfall_and_price(filled)
        goes_on = score[0] > 0 if found >= score else found[0] > 0 or turn < _MOST_ROUNDS
        if found <= score:
            best, score = filled, found
        if not goes_on or context.budget.spent:
            break
    return best, total


def filled_up(runs: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> tuple[list[Run], float]:
    """The runs, then as many of the pieces that they leave as knapsack fills can cut, and the work that took."""
    relaxation, work = context.relaxation, Work(context.budget, _GREEDY_TICKS)
    rest = relaxation.problem.after(runs)
    # Under max_scrap every valid bar is nearly full, and what counts is to try other ones.
    noise = np.exp((0.2 if rest.banded else 0.002) * rng.standard_normal(len(rest.sizes)))
    values = length_values(rest, 1 + 0.1 * rng.random() ** 2) * noise
    more, _ = greedy(rest, values, work, relaxation.stock_duals / rest.unit)
    return [*runs, *more], (_GREEDY_TICKS - work.left) / _TICKS_PER_UNIT + len(runs) / 100


def _exchanged(runs: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> tuple[list[Run], float]:
    """The bars after one search, without the pieces that it leaves loose."""
    form, problem = context.job.form, context.relaxation.problem
    aside, bars = _taking_part(runs, context, rng)
    loose = problem.after([*aside, *(Run(1, *bar) for bar in bars)])
    in_store = np.flatnonzero(loose.supply > 0)
    if not len(in_store) or not 0 < loose.demand.sum() < _MOST_LOOSE - MOST_PIECES:
        return list(runs), 0.0
    stocks = [bar.stock for bar in bars]
    if problem.after(runs).demand.any():
        # The store has run short, so all that is left of it takes part.
        stocks += rng.permutation(np.repeat(in_store, np.minimum(loose.supply[in_store], _BARS_PER_RUN))).tolist()
    else:
        stocks.append(int(rng.choice(in_store)))
    if len(stocks) < 2:
        return list(runs), 0.0

    loose_pieces = np.repeat(np.arange(len(loose.demand)), loose.demand).tolist()
    if loose.spare is not None:
        # Pieces beyond the order may be what fills a bar far enough.
        extras = np.repeat(np.arange(len(loose.spare)), np.minimum(loose.spare, _EXTRA_PIECES))
        loose_pieces += rng.permutation(extras)[: rng.integers(_EXTRA_PIECES + 1)].tolist()
    contents = [[item for item, pieces in bar.cuts for _ in range(pieces)] for bar in bars]
    contents += [[]] * (len(stocks) - len(bars)) + [loose_pieces]
    counts = ints([len(held) for held in contents])
    pieces, filled = np.zeros((len(contents), _MOST_LOOSE), np.int64), np.arange(_MOST_LOOSE) < counts[:, None]
    items, pieces[filled] = np.unique([item for held in contents for item in held], return_inverse=True)
    sizes = problem.sizes[items]
    rooms = np.append(problem.capacities[stocks], 0) - (sizes[pieces] * filled).sum(axis=1)

    packing, best = Packing(pieces, counts, rooms), Packing(pieces.copy(), counts.copy(), rooms.copy())
    usual = (sizes / sizes.max()) ** (1 + 0.06 * rng.random() ** 2)
    values = PieceValues(sizes, sizes.astype(np.float64), usual, usual.copy())
    # Few trades keep to max_scrap, and it takes a far higher value to bring one about.
    raise_by = 10 ** rng.uniform(-4, -0.7 if problem.banded else -2.3)
    settings = ExchangeSettings(raise_by, 0.04 * rng.random(), int(_WORK * context.effort))
    pattern = np.empty(2 * MOST_PIECES, np.int64)
    work = exchange_pieces(packing, values, form.rules, settings, empty_offers(), pattern, best, context.budget.halt)

    found = Counter({Column(stock, cuts): 0 for _, stock, cuts in runs})
    for count, stock, cuts in aside:
        found[Column(stock, cuts)] += count
    for stock, held, count in zip(stocks, items[best.pieces[:, :MOST_PIECES]].tolist(), best.counts, strict=False):
        found[Column(stock, _cuts(held[:count]))] += count > 0
    exchanged = [Run(int(count), *column) for column, count in found.items() if count]
    return exchanged, work / _WORK_PER_UNIT + len(bars) / 100


def _taking_part(runs: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> tuple[list[Run], list[Column]]:
    """The runs that stay aside, and the single bars that trade. A few bars, most with much trim, are in neither."""
    form, counts = context.job.form, [run.count for run in runs]
    wasted = np.array([1 - load(form, cuts) / form.capacities[stock] for _, stock, cuts in runs])
    worst_first = np.argsort(-(wasted + 1e-3) * np.exp(rng.standard_normal(len(runs))))
    for place in worst_first[: rng.choice((2, 3, 3, 3, 4))].tolist():
        counts[place] -= 1
    bars: list[Column] = []
    for place in worst_first.tolist():
        _, stock, cuts = runs[place]
        if len(bars) < _MOST_BARS and sum(pieces for _, pieces in cuts) <= MOST_PIECES:
            taken = min(counts[place], _BARS_PER_RUN)
            counts[place] -= taken
            bars += [Column(stock, cuts)] * taken
    return [run._replace(count=count) for run, count in zip(runs, counts, strict=True) if count], bars


def _cuts(held: list[int]) -> Cuts:
    return tuple([(item, held.count(item)) for item in sorted(set(held))])
