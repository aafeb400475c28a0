"""What an individual hands on, and what one act of breeding gives."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mocut.model.plan import Plan
from mocut.moves.move import MoveContext
from mocut.moves.subproblem import first_values
from mocut.runtime.compiled import Floats

_AGE_PER_EFFORT = 30
_MOST_EFFORT = 24.0


class Genome(NamedTuple):
    """A plan, and the worth of one piece of each item in about one bar, by which the beam search refills its children.

    `age` counts the children that it and its ancestors have had. An older line gets more effort for each.
    """

    plan: Plan
    values: Floats
    age: int = 0

    @classmethod
    def of(cls, plan: Plan, context: MoveContext, rng: np.random.Generator) -> "Genome":
        """A plan from elsewhere, with values from the lengths."""
        return cls(plan, first_values(context.relaxation, rng))

    def with_effort(self, context: MoveContext) -> MoveContext:
        """The context for making one child."""
        return replace(context, effort=min(_MOST_EFFORT, 1 + self.age / _AGE_PER_EFFORT))

    def after(self, brood: "Brood") -> "Genome":
        """The parent once it has had a brood. It keeps what was learnt, whether or not a child survives."""
        values = self.values if brood.lesson is None else np.clip(self.values * brood.lesson, 1e-18, 1e9)
        return Genome(self.plan, values, self.age + 1)


class Brood(NamedTuple):
    """The plans that one operation made, which may be none, the values that they inherit, and the work it took.

    Work counts in about milliseconds of one core. `lesson` holds the factors by which the values were corrected, if
    that was under the parent's own limits.
    """

    operation: str
    plans: Sequence[Plan]
    values: Floats
    work: float
    lesson: Floats | None = None
