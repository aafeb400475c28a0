"""Perfect packings in which most bars hold a piece longer than half of them.

A long piece is best completed by as few pieces as will do, since whatever else could stand in their place is easier
to fit elsewhere. So an LP chooses among the full patterns of a long piece and one or two others. It is solved by an
interior point method, whose answer is near 1 only for a pattern that all the optima agree on. The surest are cut, and
the usual search takes the rest. If that fails, it gets more of the order back.
"""

import numpy as np

from mocut.lp.descent import descend
from mocut.lp.diving import Diver
from mocut.lp.master import add_columns, new_model
from mocut.lp.perfect.full_patterns import full_patterns
from mocut.model.figures import Run
from mocut.patterns.problem import Column, Problem
from mocut.runtime.compiled import Floats
from mocut.runtime.highs import run_highs
from mocut.runtime.work import Work

_PIECES_LEFT = (40, 70, 110, 160, 220, 300)
_TICKS_PER_PIECE = 5000


def around_long_pieces(problem: Problem, bars: int, work: Work, rng: np.random.Generator) -> list[Run] | None:
    """Runs that cut every piece from so many bars, if any are found."""
    if (full := full_patterns(problem, 3, work)) is None:
        return None
    longest = np.append(problem.sizes[full.items], 0)[full.members].max(axis=1, initial=0)
    columns = list(dict.fromkeys(map(full.column, np.flatnonzero(2 * longest > problem.capacities[0]).tolist())))
    if not columns:
        return None
    shares = _central_optimum(problem, columns, work)
    ranked = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares > 0.5)]
    surest = problem.within(Run(max(1, int(shares[number])), *columns[number]) for number in ranked)
    surest = [run for run in surest if sum(problem.sizes[item] * n for item, n in run.cuts) == problem.capacities[0]]
    left = problem.demand.sum() - np.cumsum([run.count * sum(pieces for _, pieces in run.cuts) for run in surest])
    for kept in dict.fromkeys(np.count_nonzero(left >= pieces) for pieces in _PIECES_LEFT):
        if not kept or left[kept - 1] > 2 * _PIECES_LEFT[-1] or work.spent:
            break
        cut = surest[:kept]
        rest = Diver(problem.after(cut), columns, bars * int(problem.prices[0]) - problem.price(cut), rng)
        for runs in descend(rest, work.part(_TICKS_PER_PIECE * left[kept - 1]), rng):
            return cut + runs
    return None


def _central_optimum(problem: Problem, columns: list[Column], work: Work) -> Floats:
    """The bars of each column, when as many are cut as the demand allows."""
    model = new_model(problem)
    add_columns(model, problem, columns)
    items, numbers = np.arange(len(problem.sizes), dtype=np.int32), np.arange(len(columns), dtype=np.int32)
    model.changeRowsBounds(len(items), items, np.zeros(len(items)), problem.demand.astype(np.float64))
    model.changeColsCost(len(columns), numbers, -np.ones(len(columns)))
    for option, value in (("solver", "ipm"), ("run_crossover", "off"), ("time_limit", work.seconds_left)):
        model.setOptionValue(option, value)
    run_highs(model)
    work.spend(len(columns) * len(items) / 10)
    solution = model.getSolution()
    return np.array(solution.col_value) if solution.value_valid else np.zeros(len(columns))
