"""The hybrid's moves, and one application of a move as a task for a worker.

Work counts in about milliseconds of one core. It is reckoned from what was done, and never from a clock.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocut.lp import Relaxation
from mocut.model.plan import Plan
from mocut.moves import diving, rebuild, reorder, secondary
from mocut.moves.guide import Guide, Move
from mocut.moves.niche import Limits, Niche
from mocut.runtime.compiled import Floats

REBUILD_COST = 20.0
_BEAM_WORK_PER_UNIT = 200_000

# Moves within a niche, and their shares of the work.
REBUILDS: dict[str, tuple[rebuild.Rebuild, float]] = {
    "construct": (rebuild.construct, 5.0),
    "rebuild_tail": (rebuild.rebuild_tail, 2.5),
    "splice": (rebuild.splice, 0.5),
    "end_on_shortest": (rebuild.end_on_shortest, 0.2),
}
MOVES = {move.name: move for move in (*diving.MOVES, *reorder.MOVES, *secondary.MOVES)}


class Brood(NamedTuple):
    """What one move made, the work it took, and what it proved of the LP and learnt of its niche."""

    move: str
    plans: Sequence[Plan]
    work: float
    relaxation: Relaxation
    lesson: tuple[Limits, Floats] | None = None


def rebuilt(name: str, parent: Plan, mate: Plan, guide: Guide, niche: Niche, rng: np.random.Generator) -> Brood:
    """Apply one of the REBUILDS."""
    before = niche.values.copy()
    child = REBUILDS[name][0](parent, mate, guide, niche, rng)
    work = niche.work / _BEAM_WORK_PER_UNIT + 1 + len(parent.runs) / 25
    return Brood(name, [child] if child else [], work, guide.relaxation, (niche.limits, niche.values / before))


def moved(move: Move, parent: Plan, mate: Plan, guide: Guide, cost: float, rng: np.random.Generator) -> Brood:
    """Apply one of the MOVES."""
    return Brood(move.name, move.make(parent, mate, guide, rng), cost, guide.relaxation)
