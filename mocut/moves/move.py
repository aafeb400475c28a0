"""What a move is: the record that describes it, what it is given, and what it gives back.

Work counts in about milliseconds of one core. It is reckoned from what was done, and never from a clock.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mocut.lp import Relaxation
from mocut.method import Search
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves.parents import Couple, Parents, by_tournament
from mocut.moves.subproblem import Subproblem
from mocut.runtime.budget import Budget


@dataclass(frozen=True)
class MoveContext:
    """The job, the objectives and the solved LP. Moves run in threads, so each has its own copy of the relaxation.

    `effort` scales the work of one move. At 1 a move takes a few milliseconds, and a search raises it when
    it stops gaining. `subproblem` is there for a move that is `in_subproblem`. A move that can do with or without an
    LP asks `may_solve_lp`.
    """

    job: Job
    objectives: Objectives
    relaxation: Relaxation
    budget: Budget
    effort: float = 1.0
    subproblem: Subproblem | None = None
    may_solve_lp: bool = True


class Offspring(NamedTuple):
    """What a move made. `work` is what it really took, if it counted that: else it is charged its estimate.

    `record_proof` tells the search what the move proved. It is called in the search's thread, at a fixed point.
    """

    plans: Sequence[Plan]
    work: float | None = None
    record_proof: Callable[[Search], object] | None = None


@dataclass(frozen=True)
class Move:
    """All that the hybrid knows of a move.

    Args:
        name: Its name in the statistics and in `without=`.
        make: `make(parent, mate, context, rng)` gives any number of new plans, bare or as `Offspring`.
        suits: Whether a search for these objectives of this job needs it at all.
        cost: About the milliseconds that it takes at effort 1 on a job of 40 items.
        share: Its claim on the search's work.
        parents: Picks the parent and the mate, or gives None if the population holds none that will do.
        fallback: What runs in its place when there is no such parent.
        settled: Whether nothing is left for it to gain, given the population's plan of least material.
        in_subproblem: Whether it works under one limit on open items. That subproblem then sets its effort.
        grows: Whether its cost grows with the number of items.
        uses_lp: Whether it solves an LP, which keeps it out of the methods that use none.
        kernels: The modules whose kernels it calls, beside those for patterns and for the search's figures of order.
        serves: The figures that it is made for. Its share is larger in a search for those and material alone.
    """

    name: str
    make: Callable[[Plan, Plan, MoveContext, np.random.Generator], Sequence[Plan] | Offspring]
    suits: Callable[[Job, Objectives], bool] = lambda *_: True
    cost: float = 5.0
    share: float = 1.0
    parents: Callable[[Parents, Subproblem | None], Couple | None] = by_tournament
    fallback: "Move | None" = None
    settled: Callable[[Search, Plan], bool] = lambda *_: False
    in_subproblem: bool = False
    grows: bool = True
    uses_lp: bool = False
    kernels: tuple[str, ...] = ()
    serves: Callable[[Objectives], Iterable[str]] = lambda _: ()

    def apply(self, parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Offspring:
        """Make the move once."""
        made = self.make(parent, mate, context, rng)
        return made if isinstance(made, Offspring) else Offspring(made)


def counts_patterns(job: Job, objectives: Objectives) -> bool:
    """Whether the search wants few patterns."""
    return "patterns" in objectives or "setups" in objectives or job.max_patterns is not None
