"""Drawing the weights of one annealing run: which objective falls, which hold, and which gives way."""

import math
from collections.abc import Iterable

import numpy as np

from mocut.model.figures import FIGURES
from mocut.model.form import UNLIMITED
from mocut.model.plan import Plan
from mocut.moves.annealing.search import Energy, Term
from mocut.moves.move import MoveContext

_MATERIAL = ("trim", "cost", "bars", "trim_percent")
_SEQUENCE_TERMS = ("open_excess", "stack_excess", "interruptions", "misplaced", "last_trim")
_TERM_OF = {"patterns": "setups", "open_items": "open_excess", "open_stacks": "stack_excess"}
# The share of annealing runs that mind only their lead and the material, and so find the ends of a front.
_SINGLE_MINDED = 0.25


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A random number whose every order of magnitude between the two is as likely."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def chosen_lead(plan: Plan, figures: Iterable[str], context: MoveContext, rng: np.random.Generator) -> str:
    """One of these figures to lower: one that the search is about, and seldom one that cannot fall."""
    objectives, job = context.objectives, context.job
    at_floor = not job.form.has_ranges and context.relaxation.problem.price(plan.runs) <= context.relaxation.floor
    odds = {name: 0.5 if name in _MATERIAL else 1.0 for name in figures if name in objectives and name in FIGURES}
    if not odds:
        return objectives.material
    for name in odds:
        if getattr(plan.tally, name) == 0 or (name == objectives.material and at_floor):
            odds[name] = 0.02
    return rng.choice(list(odds), p=np.divide(list(odds.values()), sum(odds.values()))).item()


def random_energy(plan: Plan, lead: str, yielding: bool, context: MoveContext, rng: np.random.Generator) -> Energy:
    """Weights that lower `lead` and hold the other objectives. If `yielding`, one of those may rise a little.

    A plan with too many patterns has no other lead than those, and may yield any amount of material.
    """
    job, tally, material = context.job, plan.tally, context.objectives.material
    held = [name for name in context.objectives.names if name in FIGURES and name != lead]
    room = UNLIMITED if job.max_patterns is None else job.max_patterns - tally.patterns
    if room < 0:
        lead, held = "patterns", [] if yielding and rng.random() < 0.5 else [material]
    elif rng.random() < _SINGLE_MINDED:
        held = [name for name in held if name in _MATERIAL]
    giving = held[rng.integers(len(held))] if yielding and held else None
    for_patterns = lead in ("patterns", "setups")

    units, strength = _units(plan, rng), log_uniform(rng, 3, 6 if for_patterns else 10)
    price = max(1, context.relaxation.problem.price(plan.runs))
    terms = {material: Term(1 / price)}
    limits = {"open_items": UNLIMITED, "open_stacks": UNLIMITED}
    for name in (*held, lead):
        unit = units[name]
        if name in limits:
            limits[name] = getattr(tally, name) - (name == lead) + (name == giving)
            term = Term(strength / 2 if name == lead else strength)
        elif name == lead:
            term = Term(strength / unit)
        elif name == giving:
            far = rng.random() < 0.3
            most = 2 + _most_given(name, plan, far) / unit
            steps = int(most if far and rng.random() < 0.4 else log_uniform(rng, 1, most))
            term = Term(min(0.3, 1 / steps) / unit, 2 * strength / unit, 1.001 * steps * unit)
        else:
            term = Term(0.3 / unit, 2 * strength / unit)
        terms[_TERM_OF.get(name, name)] = term
    for name in limits:
        if name in job.limits and room >= 0:
            limits[name], terms[_TERM_OF[name]] = min(job.limits[name], limits[name]), Term(strength)
    if 0 <= room < UNLIMITED:
        term = terms.get("setups", Term(strength / 2, 0, room))
        terms["setups"] = Term(term.weight, max(strength, term.penalty), min(room, term.allowance))

    bar, spare = tally.stock_length / tally.bars, UNLIMITED
    if steps_allowed := [terms[name].allowance / units[name] for name in (*held, lead) if name in _MATERIAL]:
        # Where material does not go by whole bars, the way down may first lead up by one.
        bars = max(steps_allowed) * units["trim"] / bar + (units["trim"] < bar)
        spare = int(bars * context.relaxation.problem.unit)
    if lead in (*_MATERIAL, "trim_bars", "scrap", "last_trim"):
        terms["trim_spread"] = Term(log_uniform(rng, 3, 30) / math.sqrt(bar))
    if for_patterns and spare > 0.03 * price:
        terms["crowding"] = Term(log_uniform(rng, 2, 15) / bar)
    ordered = not terms.keys().isdisjoint(_SEQUENCE_TERMS)
    recombining = 0.05 if "setups" not in terms else 0.3 if ordered else 0.85
    return Energy(terms, spare, recombining, ordered, *limits.values())


def _most_given(name: str, plan: Plan, far: bool) -> float:
    """The most by which a figure gives way: a quarter of itself, or if `far` what twice as many bars would add."""
    tally = plan.tally
    if not far:
        return float(getattr(tally, name)) / 4
    kind = FIGURES[name].kind
    return 2 * {"count": tally.bars, "length": tally.stock_length, "cost": tally.cost, "percent": 50}[kind]


def _units(plan: Plan, rng: np.random.Generator) -> dict[str, float]:
    """What counts as one step of each figure. With one stock length and exact demand, material goes by whole bars."""
    form, tally = plan.job.form, plan.tally
    bar, fine = tally.stock_length / tally.bars, log_uniform(rng, 0.002, 0.05)
    share = 1.0 if len(form.costs) == 1 and not form.has_ranges else fine
    return dict.fromkeys(FIGURES, 1.0) | {
        "trim": share * bar,
        "cost": share * max(1, tally.cost) / tally.bars,
        "trim_percent": share * 100 / tally.bars,
        "scrap": fine * bar,
        "surplus": fine * bar,
        "last_trim": fine * bar,
    }
