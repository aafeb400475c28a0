"""Local search from a parent: lower one objective while the others hold, or give way a little."""

import math
from collections.abc import Sequence

import numpy as np

from mocut.model.objectives import covers
from mocut.model.plan import Plan
from mocut.moves.annealing.aims import aim, chosen_lead
from mocut.moves.annealing.walk import Aim, walked
from mocut.moves.guide import Guide

_WORK = 270_000
_NUDGES = 8
_AIMLESS = Aim({}, spare=0, recut_share=0.15, ordered=True)


def improve(parent: Plan, mate: Plan, guide: Guide, rng: np.random.Generator) -> Sequence[Plan]:
    """Anneal towards a random objective."""
    parent = favoured(parent, mate, guide, rng)
    lead = chosen_lead(parent, guide.objectives.names, guide, rng)
    child = walked(parent, aim(parent, lead, rng.random() < 0.5, guide, rng), guide, rng, _WORK * guide.effort)
    return [] if child is parent else [child]


def favoured(parent: Plan, mate: Plan, guide: Guide, rng: np.random.Generator) -> Plan:
    """Mostly the one of less material, as that end of a front is the hardest, or else the one nearer the limits."""
    if rng.random() < (0.5 if parent.excess else 0.3):
        return min(parent, mate, key=lambda plan: plan.excess)
    return min(parent, mate, key=lambda plan: getattr(plan.tally, guide.objectives.material))


def polished(plan: Plan, lead: str, guide: Guide, rng: np.random.Generator) -> Sequence[Plan]:
    """A newly built plan, and what a walk that lowers `lead` makes of it."""
    work = _WORK * guide.effort * (1 if plan.excess else 1 / 3)
    yielding = plan.excess > 0 and rng.random() < 0.4
    return [plan, walked(plan, aim(plan, lead, yielding, guide, rng), guide, rng, work)]


def nudge(parent: Plan, _: Plan, guide: Guide, rng: np.random.Generator) -> Sequence[Plan]:
    """Small blind changes, each kept if no objective suffers. It is all that can be done for the user's own ones."""
    objectives = guide.objectives
    current = trial = objectives.measured(parent)
    for _turn in range(math.ceil(_NUDGES * guide.effort / (1 + len(parent.runs) / 30))):
        if guide.budget.halt[0]:
            break
        few_steps = 4 * min(len(current.runs), 150) + 40
        trial = objectives.measured(walked(current, _AIMLESS, guide, rng, few_steps))
        if trial.excess <= current.excess and covers(objectives.point(trial), objectives.point(current)):
            current = trial
    return [plan for plan in dict.fromkeys((current, trial)) if plan != parent]
