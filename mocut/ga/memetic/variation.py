"""Sampling, crossover and mutation, as functions of genomes. They may run in threads."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mocut.ga.memetic.genome import Brood, Genome
from mocut.ga.memetic.repair import by_exchanges, limits_near, reached_by, share_in_any_order
from mocut.model.figures import Run, load, pieces_made
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan
from mocut.moves import rebuild
from mocut.moves.catalogue import MOVES
from mocut.moves.exchange.repacking import filled_up
from mocut.moves.move import Move, MoveContext
from mocut.moves.recut import recut
from mocut.moves.subproblem import OpenLimits, Subproblem, beam_serves_all, first_values, order_figure
from mocut.runtime.compiled import Floats

# The limit on open items of each founder in turn. None is for a plan made in any order.
_FOUNDERS = (None, 2, 1, 3, 4, None, 2, 5, 3, 6, 0, 8)
_BEAM_COST, _EXCHANGE_COST = 20.0, 12.0
_ORDINARY_ITEMS = 40
_SPLICES = 0.2  # of the crossovers under a limit
_NEW_LIMITS = 0.3  # of the new tails


def sampled(turn: int, context: MoveContext, rng: np.random.Generator) -> Brood:
    """The founder with this number: knapsack fills and exchanges, or a beam search under a limit on open items."""
    limit = _FOUNDERS[turn % len(_FOUNDERS)]
    if limit is None or (order_figure(context.job, context.objectives) is None and limit > 1):
        return _founded_by_exchanges(context, rng)
    return _founded_by_beam(limit, context, rng)


def any_plan(turn: int, context: MoveContext, rng: np.random.Generator) -> Brood:
    """A further try where no founder was found, so with as many items open as the job allows."""
    context = replace(context, effort=1 + turn / len(_FOUNDERS))
    # Under max_scrap, exchanges find little to trade.
    if turn % (8 if context.relaxation.problem.banded else 2):
        return _founded_by_beam(len(context.job.items), context, rng)
    return _founded_by_exchanges(context, rng)


def _founded_by_exchanges(context: MoveContext, rng: np.random.Generator) -> Brood:
    runs, work = filled_up((), context, rng)
    brood = by_exchanges("sampling", runs, None, first_values(context.relaxation, rng), context, rng)
    return brood._replace(work=brood.work + work)


def _founded_by_beam(limit: int, context: MoveContext, rng: np.random.Generator) -> Brood:
    problem, limits = context.relaxation.problem, limits_near(OpenLimits(limit, limit + 1), 0, context, rng)
    subproblem = Subproblem.without_tolls(limits, first_values(context.relaxation, rng))
    # Under max_scrap, it may take a few pieces beyond the order to fill every bar.
    made = rng.integers(problem.demand, np.minimum(problem.most, problem.demand + rng.integers(4)) + 1)
    found = recut((), (), (), made, context, subproblem, rng)
    plans = [] if found is None else [Plan(context.job, found)]
    return Brood("sampling", plans, subproblem.values, 1 + subproblem.work)


def crossed(first: Genome, second: Genome, context: MoveContext, rng: np.random.Generator) -> Brood:
    """A child with the mean of its parents' values, and some of the runs of both."""
    first = first._replace(least_charge=min(first.least_charge, second.least_charge))
    in_any_order, context, plan = share_in_any_order(first, context), first.context_for_child(context), first.plan
    # The values of a young line have learnt little, and would undo what an older one has.
    share = 1 / (1 + ((1 + second.age) / (1 + first.age)) ** 2)
    values = first.values**share * second.values ** (1 - share)
    if rng.random() < in_any_order:
        runs, work = filled_up(_fullest_first(plan, second.plan, rng), context, rng)
        brood = by_exchanges("fullest_first", runs, plan, values, context, rng)
        return brood._replace(work=brood.work + work)
    name, move = ("splice", rebuild.SPLICE) if rng.random() < _SPLICES else ("mean_values", rebuild.CONSTRUCT)
    return _refilled(move, 0, plan, second.plan, values, context, rng)._replace(operation=name)


def mutated(parent: Genome, context: MoveContext, rng: np.random.Generator) -> Brood:
    """One change, drawn so that each kind that suits the objectives gets its share of the work."""
    in_any_order = share_in_any_order(parent, context)
    context, plan, job, objectives = parent.context_for_child(context), parent.plan, context.job, context.objectives
    step = _limit_change(parent, context, rng)
    size = max(1, len(job.items) / _ORDINARY_ITEMS)
    serves_all = beam_serves_all(job, objectives)
    share = 8.0 if serves_all else 2.5
    beam = share * (1 - in_any_order) / _BEAM_COST

    def refill(move: Move, step: int) -> Callable[..., Brood]:
        return partial(_refilled, move, step, plan, plan, parent.values)

    changes: list[tuple[float, Callable[..., Brood]]] = [
        (share * in_any_order / _EXCHANGE_COST, partial(by_exchanges, "exchange", plan.runs, plan, parent.values)),
        (0.25 * beam / size, refill(rebuild.CONSTRUCT, step)),
        (0.7 * beam, refill(rebuild.REBUILD_TAIL, step * (rng.random() < _NEW_LIMITS))),
        (beam * min(0.3, 2 / len(job.items)) / size * ("last_trim" in objectives), refill(rebuild.END_ON_SHORTEST, 0)),
    ]
    for move in borrowed_moves(job, objectives):
        # A plan that was built under a tight limit is seldom bettered by a new order.
        claim = move.share * (in_any_order if serves_all else 1)
        changes.append((claim / (move.cost * size), partial(_moved, move, parent, size)))
    odds = np.array([odds for odds, _ in changes])
    return changes[rng.choice(len(odds), p=odds / odds.sum())][1](context, rng)


def borrowed_moves(job: Job, objectives: Objectives) -> list[Move]:
    """The hybrid's moves for order and for further objectives, as far as they suit these and solve no LP."""
    return [move for move in MOVES.values() if not (move.uses_lp or move.in_subproblem) and move.suits(job, objectives)]


def _limit_change(parent: Genome, context: MoveContext, rng: np.random.Generator) -> int:
    """A change of the limit on open items. It is more often up for the plan of least material, as none lies above."""
    far = 1 + int(rng.random() * parent.plan.tally.open_items / 2)
    return far if rng.random() < (0.55 if parent.is_leanest(context) else 0.3) else -far


def _refilled(
    move: Move, step: int, plan: Plan, mate: Plan, values: Floats, context: MoveContext, rng: np.random.Generator
) -> Brood:
    """Apply a move of the beam search, under the plan's own limits plus `step`."""
    subproblem = Subproblem.without_tolls(limits_near(reached_by(plan), step, context, rng), values.copy())
    plans, work, _ = move.apply(plan, mate, replace(context, subproblem=subproblem), rng)
    learnt = not step and bool((subproblem.values != values).any())
    return Brood(move.name, plans, subproblem.values, work or move.cost, learnt)


def _moved(move: Move, parent: Genome, size: float, context: MoveContext, rng: np.random.Generator) -> Brood:
    plans, work, _ = move.apply(parent.plan, parent.plan, context, rng)
    return Brood(move.name, plans, parent.values, work or move.cost * context.effort * size)


def _fullest_first(first: Plan, second: Plan, rng: np.random.Generator) -> Sequence[Run]:
    """The runs of both plans, the fullest first, each as often as the pieces and the bars still allow.

    This is the crossover of Quiroz-Castellanos et al. (2015), on runs.
    """
    form, runs = first.job.form, (*first.runs, *second.runs)
    left = list(map(max, pieces_made(form, first.runs), pieces_made(form, second.runs)))
    supply, kept = list(form.supply), []
    wasted = np.array([1 - load(form, cuts) / form.capacities[stock] for _, stock, cuts in runs])
    for place in np.argsort((wasted + 1e-6) * np.exp(0.5 * rng.standard_normal(len(runs)))).tolist():
        count, stock, cuts = runs[place]
        if count := min(count, supply[stock], *[left[item] // pieces for item, pieces in cuts]):
            kept.append(Run(count, stock, cuts))
            supply[stock] -= count
            for item, pieces in cuts:
                left[item] -= count * pieces
    return kept
