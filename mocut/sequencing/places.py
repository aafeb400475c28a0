"""The order with the fewest misplaced pieces: a transportation problem from patterns to stretches of bars."""

from collections.abc import Sequence

import highspy
import numpy as np

from mocut.model.figures import Run
from mocut.model.form import Form
from mocut.runtime.compiled import ints
from mocut.runtime.highs import highs_model, run_highs


def best_placed(
    form: Form, runs: Sequence[Run], lasts: Sequence[int], most_cells: float, seconds: float
) -> list[Run] | None:
    """Runs with the fewest misplaced pieces, near their present order, ending with one of `lasts` if any.

    None when patterns times stretches is above `most_cells`, or the time runs out.
    """
    counts = ints([run.count for run in runs])
    bars = int(counts.sum())
    ends = {bar for first, last in form.places.values() for bar in (first - 1, last) if bar < bars}
    edges = ints(sorted({0, bars - bool(lasts), bars, *ends}))
    lengths = np.diff(edges)
    if len(runs) * len(lengths) > most_cells:
        return None
    misplaced = np.zeros((len(runs), len(lengths)))
    for row, run in zip(misplaced, runs, strict=True):
        for item, pieces in run.cuts:
            if place := form.places.get(item):
                row += pieces * ((edges[1:] < place[0]) | (edges[1:] > place[1]))
    # No cycle of exchanges can add up this pull towards the present order to a whole piece.
    drift = ((counts.cumsum() - counts / 2)[:, None] - (edges[1:] - lengths / 2)) / bars
    costs = misplaced * (min(misplaced.shape) + 1) + drift**2
    allowed = np.full(costs.shape, float(bars))
    if lasts:
        allowed[:, -1] = np.isin(np.arange(len(runs)), lasts)

    rows, columns = np.indices(costs.shape).reshape(2, -1)
    totals = np.concatenate([counts, lengths]).astype(np.float64)
    entries = np.column_stack([rows, len(runs) + columns]).ravel().astype(np.int32)
    solver = highs_model(presolve="off", solver="simplex", time_limit=seconds)
    solver.addRows(len(totals), totals, totals, 0, entries[:0], entries[:0], totals[:0])
    starts = np.arange(0, len(entries), 2, dtype=np.int32)
    ones = np.ones(len(entries))
    solver.addCols(
        costs.size, costs.ravel(), np.zeros(costs.size), allowed.ravel(), len(entries), starts, entries, ones
    )
    run_highs(solver)
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    placed = np.rint(solver.getSolution().col_value).astype(np.int64).reshape(costs.shape)
    ordered: list[Run] = []
    for stretch, following in zip(placed.T, [*placed.T[1:], 0 * counts], strict=True):
        # A pattern that runs on from the stretch before, or into the next, needs no new setup.
        before = ordered[-1][1:] if ordered else None
        for index in sorted(
            np.flatnonzero(stretch).tolist(), key=lambda at: (runs[at][1:] != before, following[at] > 0)
        ):
            ordered.append(runs[index]._replace(count=int(stretch[index])))
    return ordered
