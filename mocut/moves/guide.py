"""What every move is given beside its parents."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from mocut.lp import Relaxation
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.runtime.budget import Budget


@dataclass(frozen=True)
class Guide:
    """The job, the objectives and the solved LP. Moves run in threads, so they only read it.

    `effort` scales the work of one move. At 1 a move takes a few milliseconds, and a search raises it when
    it stops gaining.
    """

    job: Job
    objectives: Objectives
    relaxation: Relaxation
    budget: Budget
    effort: float = 1.0


@dataclass(frozen=True)
class Move:
    """`make(parent, mate, guide, rng)` gives any number of new plans. `suits` says whether a search needs it.

    `cost` is about the milliseconds that it takes on a job of 40 items, and `share` its claim on the search's work.
    """

    name: str
    make: Callable[[Plan, Plan, Guide, np.random.Generator], Sequence[Plan]]
    suits: Callable[[Job, Objectives], bool]
    cost: float = 5.0
    share: float = 1.0


def counts_patterns(job: Job, objectives: Objectives) -> bool:
    """Whether the search wants few patterns."""
    return "patterns" in objectives or "setups" in objectives or job.max_patterns is not None
