"""Which corner of the trade-off between patterns and material a move attacks.

A move reads its target off its two parents, so that it also makes sense of any two plans.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mocut.method import Search
from mocut.model.plan import Plan
from mocut.moves.annealing.weights import log_uniform
from mocut.moves.move import MoveContext
from mocut.moves.parents import Couple, Parents
from mocut.moves.subproblem import Subproblem


class Target(NamedTuple):
    """A plan is wanted with at most so many patterns, at no more than this price."""

    patterns: int
    price: int


def target_of(parent: Plan, mate: Plan, context: MoveContext, rng: np.random.Generator) -> Target:
    """As many patterns as the parent for less, if it is its own mate. Else fewer, for less than a mate with fewer."""
    problem, limit = context.relaxation.problem, context.job.max_patterns or parent.patterns
    price, step = problem.price(parent.runs), problem.price_step
    if mate is parent and price > context.relaxation.floor and parent.patterns <= limit:
        return Target(parent.patterns, price - step)
    patterns = min(limit, parent.patterns - 1) if rng.random() < 0.5 else parent.patterns - 1
    if mate.patterns <= patterns and problem.price(mate.runs) > price:
        return Target(patterns, problem.price(mate.runs) - step)
    return Target(patterns, price + int(log_uniform(rng, problem.unit / 2, problem.unit + 4 * price)) // step * step)


def pattern_steps(parents: Parents) -> list[Plan]:
    """The plans that none beats in both patterns and material, with the least material first."""
    search = parents.search
    problem, job = search.relaxation.problem, search.job
    plans = [*parents.plans, *search.archive.plans]
    plans = [plans[place] for place in parents.rng.permutation(len(plans))]
    in_order = [plan for plan in plans if plan.excess <= max(0, plan.patterns - (job.max_patterns or plan.patterns))]
    counted = "patterns" in search.objectives or "setups" in search.objectives
    steps: list[Plan] = []
    for plan in sorted(in_order or plans, key=lambda plan: (problem.price(plan.runs), plan.patterns)):
        if not steps or (plan.patterns < steps[-1].patterns and (counted or steps[-1].excess)):
            steps.append(plan)
    return steps


def at_open_corner(parents: Parents, _: Subproblem | None) -> Couple:
    """A step of the staircase, with itself or with the next step. Corners that the bound has closed are left out."""
    steps, search = pattern_steps(parents), parents.search
    limit = search.job.max_patterns or steps[0].patterns
    couples = [(plan, plan) for plan in steps if plan.patterns <= limit and is_open(search, plan.patterns, plan)]
    couples += [(plan, fewer) for plan, fewer in pairwise(steps) if is_open(search, plan.patterns - 1, fewer)]
    counted = "patterns" in search.objectives or "setups" in search.objectives
    if not couples or (steps[-1].patterns > (search.relaxation.bound.patterns or 1) and (counted or steps[-1].excess)):
        couples.append((steps[-1], steps[-1].marked()))
    # The corners of least material are the hardest, and the most wanted.
    odds = np.array([1 / (8 + steps.index(plan)) for plan, _ in couples])
    return couples[parents.rng.choice(len(couples), p=odds / odds.sum())]


def is_open(search: Search, patterns: int, plan: Plan) -> bool:
    """Whether a plan of so many patterns might take less material than this one."""
    relaxation = search.relaxation
    cheapest_bar = int(relaxation.problem.prices.min())
    floor = max(relaxation.floor, cheapest_bar * relaxation.bound.floor(patterns=patterns).bars)
    return relaxation.problem.price(plan.runs) > floor


def of_little_material(parents: Parents, _: Subproblem | None) -> Couple:
    """The step of least material or any other, with the next step."""
    steps = pattern_steps(parents)
    place = int(parents.rng.integers(len(steps))) if parents.rng.random() < 0.35 else 0
    return steps[place], steps[place + 1] if place + 1 < len(steps) else steps[place].marked()
