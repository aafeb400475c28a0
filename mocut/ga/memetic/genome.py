"""What an individual hands on, and what one act of breeding gives."""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mocut.model.plan import Plan
from mocut.moves.move import MoveContext
from mocut.moves.subproblem import bar_charges
from mocut.runtime.compiled import Floats

_AGE_PER_EFFORT = 30
_MOST_EFFORT = 24.0


class Genome(NamedTuple):
    """A plan, and the worth of one piece of each item in about one bar, by which the beam search refills its children.

    `age` counts the children that it and its ancestors have had: an older line gets more effort for each.
    `least_charge` is the least material that it has met in any plan, in about bars.
    """

    plan: Plan
    values: Floats
    age: int = 0
    least_charge: float = math.inf

    def is_leanest(self, context: MoveContext) -> bool:
        """Whether it has met no plan of less material."""
        return charge_of(self.plan, context) <= self.least_charge

    def wastes_a_bar(self, context: MoveContext) -> bool:
        """Whether even the least material that it has met is a bar more than the pieces' bare length."""
        problem = context.relaxation.problem
        return float(context.relaxation.duals @ problem.demand) / problem.unit + 1 <= self.least_charge < math.inf

    def context_for_child(self, context: MoveContext) -> MoveContext:
        """The context with this line's effort, and with its values in place of the lengths where trim is unavoidable.

        The beam search scales its noise by how far a plan lies above what the pieces are worth. By their lengths,
        that would be far too much on a job whose pieces fit together badly.
        """
        relaxation, problem = context.relaxation, context.relaxation.problem
        if self.wastes_a_bar(context):
            relaxation, worth = copy.copy(relaxation), (self.least_charge - 1) * problem.unit
            relaxation.duals = self.values * worth / (self.values @ problem.demand)
        return replace(context, relaxation=relaxation, effort=min(_MOST_EFFORT, 1 + self.age / _AGE_PER_EFFORT))

    def after(self, brood: "Brood") -> "Genome":
        """The parent once it has had a brood. It keeps what was learnt, whether or not a child survives."""
        return self._replace(values=brood.values if brood.learnt else self.values, age=self.age + 1)


class Brood(NamedTuple):
    """The plans that one operation made, which may be none, the values that they inherit, and the work it took.

    Work counts in about milliseconds of one core. The values are `learnt` if they were corrected on a whole plan under
    the parent's own limits.
    """

    operation: str
    plans: Sequence[Plan]
    values: Floats
    work: float
    learnt: bool = False


def charge_of(plan: Plan, context: MoveContext) -> float:
    """A plan's material, in about bars."""
    charges = bar_charges(context.relaxation).tolist()
    return sum(count * charges[stock] for count, stock, _ in plan.runs)
