"""Local search from a parent: lower one objective while the others hold, or give way a little."""

import math
from collections.abc import Sequence

import numpy as np

from mocut.model.objectives import covers
from mocut.model.plan import Plan
from mocut.moves.annealing.search import Energy, annealed
from mocut.moves.annealing.weights import chosen_lead, random_energy
from mocut.moves.move import MoveContext

_WORK = 270_000
_CLIMBING_STEPS = 8
_FLAT = Energy({}, spare=0, recombining=0.15, ordered=True)


def improve(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Anneal towards a random objective."""
    parent = favoured(parent, mate, context, rng)
    lead = chosen_lead(parent, context.objectives.names, context, rng)
    child = annealed(
        parent, random_energy(parent, lead, rng.random() < 0.5, context, rng), context, rng, _WORK * context.effort
    )
    return [] if child is parent else [child]


def favoured(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Plan:
    """Mostly the one of less material, as that end of a front is the hardest, or else the one nearer the limits."""
    if rng.random() < (0.5 if parent.excess else 0.3):
        return min(parent, mate, key=lambda plan: plan.excess)
    return min(parent, mate, key=lambda plan: getattr(plan.tally, context.objectives.material))


def polished(plan: Plan, lead: str, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """A newly built plan, and what an annealing run that lowers `lead` makes of it."""
    work = _WORK * context.effort * (1 if plan.excess else 1 / 3)
    yielding = plan.excess > 0 and rng.random() < 0.4
    return [plan, annealed(plan, random_energy(plan, lead, yielding, context, rng), context, rng, work)]


def hill_climb(parent: Plan, _: Plan, context: MoveContext, rng: np.random.Generator) -> Sequence[Plan]:
    """Small blind changes, each kept if no objective suffers. It is all that can be done for the user's own ones."""
    objectives = context.objectives
    current = trial = objectives.measured(parent)
    for _turn in range(math.ceil(_CLIMBING_STEPS * context.effort / (1 + len(parent.runs) / 30))):
        if context.budget.halt[0]:
            break
        few_steps = 4 * min(len(current.runs), 150) + 40
        trial = objectives.measured(annealed(current, _FLAT, context, rng, few_steps))
        if trial.excess <= current.excess and covers(objectives.point(trial), objectives.point(current)):
            current = trial
    return [plan for plan in dict.fromkeys((current, trial)) if plan != parent]
