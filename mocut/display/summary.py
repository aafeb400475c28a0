"""A result in plain words, for the terminal, the notebook and the report alike."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from mocut.model.figures import FIGURES
from mocut.model.job import Job
from mocut.model.objectives import point
from mocut.model.plan import Plan
from mocut.model.result import Result, lp_figure

_STEPS_TOLD = 4

_SINGULAR = {"trim_bars": "bar with trim"}

STOPPED = {
    "proven": "it had proved its front",
    "done": "it was done",
    "stalled": "it found nothing better",
    "evaluations": "it had used its evaluations",
    "time": "its time was up",
    "interrupted": "it was interrupted",
}


class TradeOff(NamedTuple):
    """An alternative to the recommended plan, and a sentence that says what it gains and at what price."""

    plan: Plan
    text: str


def kind(name: str) -> str:
    """The kind of a figure, or "own" for one of the user's objectives."""
    return FIGURES[name].kind if name in FIGURES else "own"


def title(name: str) -> str:
    """What a figure, or one of the user's own objectives, is called."""
    return FIGURES[name].title if name in FIGURES else name.replace("_", " ")


def heading(job: Job, name: str) -> str:
    """A figure's title with its unit, for a column or an axis."""
    return f"{title(name)} ({job.unit})" if kind(name) == "length" and job.unit else title(name)


def number_text(job: Job, name: str, value: Fraction | float) -> str:
    """A value of a figure, without its unit."""
    if _is_length(job, name):
        return re.sub(r"^\d{5,}", lambda digits: f"{int(digits[0]):,}", job.length_text(Fraction(value)))
    if kind(name) in ("cost", "percent"):
        return f"{float(value):,.2f}"
    return f"{int(value):,}" if value == int(value) else f"{float(value):,.6g}"


def length_with_unit(job: Job, length: Fraction | int) -> str:
    """A length in the job's notation and unit."""
    return job.length_text(length) + _unit(job)


def counted(count: int, noun: str) -> str:
    """For example "1 bar" or "1,200 bars"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def amount(job: Job, name: str, value: Fraction | float) -> str:
    """A value with what it measures: "3 open items", "trim 585 mm"."""
    if kind(name) == "count":
        return f"{number_text(job, name, value)} {_noun(name, value)}"
    return (
        f"trim {_value(job, name, value)}" if kind(name) == "percent" else f"{title(name)} {_value(job, name, value)}"
    )


def material_figure(job: Job, name: str) -> str:
    """The figure in which people count `name`: trim is counted in bars wherever it rises and falls with them."""
    as_bars = name in ("trim", "trim_percent") and len(job.stock) == 1 and not job.form.has_ranges
    return "bars" if as_bars else name


def plan_text(result: Result, plan: Plan) -> str:
    """A plan's bars and objectives on one line."""
    return ", ".join(
        amount(result.job, name, plan.figure(name)) for name in dict.fromkeys(("bars", *result.objectives))
    )


def bound_text(result: Result, plan: Plan) -> str:
    """How far a plan is from the lower bound, and from that on patterns where there is one."""
    return f"{_material_text(result, plan)} {_patterns_text(result, plan)}".strip()


def _patterns_text(result: Result, plan: Plan) -> str:
    bound = result.bound
    if bound.patterns is None:
        return ""
    fewest = max([bound.patterns, *((step.limit or 0) + 1 for step in bound.by_patterns if step.bars > plan.bars)])
    if fewest == 1:
        return ""
    if fewest == bound.patterns:
        return f"Every plan has at least {counted(fewest, 'pattern')}."
    overall = f", and every plan at least {bound.patterns:,}" * (bound.patterns > 1)
    return f"A plan of up to {counted(plan.bars, 'bar')} has at least {counted(fewest, 'pattern')}{overall}."


def _material_text(result: Result, plan: Plan) -> str:
    job, bound = result.job, result.bound
    relaxed = f"the LP bound is {'' if bound.converged else 'at least '}{bound.lp:,.2f}"
    if lp_figure(job) == "bars":
        over, best = plan.bars - bound.bars, "use fewer bars"
        distance, least = f"It is {counted(over, 'bar')}", f"{bound.bars:,}"
    else:
        over, best = plan.cost - bound.cost, "cost less" if job.priced else "use less stock"
        distance = f"{'Its cost' if job.priced else 'The stock it uses'} is {_value(job, 'cost', over)}"
        least = _value(job, "cost", bound.cost)
    if over <= 0:
        return f"No plan can {best}: {relaxed}, and {least} is the least possible."
    return f"{distance} above the lower bound of {least}: {relaxed}, a gap of {result.gap(plan):.2f}%."


def trade_offs(result: Result) -> list[TradeOff]:
    """What it takes, in the first objective, to do better than the recommended plan in each of the others.

    `last_trim` is weighed only when there is nothing else to weigh, since any plan can buy it with a bar.
    """
    first, *others = result.objectives
    weighed = [name for name in others if name != "last_trim"] or others
    return [
        TradeOff(plan, _sentence(result, plan, first, name))
        for name in weighed
        for plan in _first_and_last(list(_steps(result, first, name)))
    ]


def _steps(result: Result, first: str, name: str) -> Iterator[Plan]:
    """The plans that are better in `name` than the recommended one, each at its least price in `first`."""
    (reached,) = point(result.plans[0], [name], result.maximised)
    for plan in sorted(result.plans, key=lambda plan: point(plan, [first, name], result.maximised)):
        (value,) = point(plan, [name], result.maximised)
        if value < reached:
            reached = value
            yield plan


def _first_and_last(steps: list[Plan]) -> list[Plan]:
    return steps if len(steps) <= _STEPS_TOLD else [*steps[: _STEPS_TOLD - 1], steps[-1]]


def _sentence(result: Result, plan: Plan, first: str, name: str) -> str:
    job, start = result.job, result.plans[0]
    name = material_figure(job, name)
    old, new = start.figure(name), plan.figure(name)
    if kind(name) == "count":
        gain = f"Going from {amount(job, name, old)} to {number_text(job, name, new)}"
    else:
        verb = "Raising" if new > old else "Lowering"
        gain = f"{verb} {title(name)} from {_value(job, name, old)} to {_value(job, name, new)}"
    if plan.figure(first) == start.figure(first):
        # The plan is on the front, so it gives way in some other objective.
        worse = (n for n, a, b in zip(result.objectives, result.point(start), result.point(plan), strict=True) if b > a)
        first = next(worse, first)
    return f"{gain} {_price(job, material_figure(job, first), start, plan)}."


def _price(job: Job, name: str, start: Plan, plan: Plan) -> str:
    old, new = start.figure(name), plan.figure(name)
    change = max(new - old, old - new)
    if new < old:
        return f"lowers {title(name)} by {_value(job, name, change)}, to {_value(job, name, new)}"
    share = f", +{float(100 * change / old):.1f}%" if name in ("bars", "cost") and old else ""
    total = f"({_value(job, name, new)} in all{share})"
    if kind(name) == "count":
        return f"takes {number_text(job, name, change)} more {_noun(name, change)} {total}"
    return f"adds {_value(job, name, change)} to {title(name)} {total}"


def _noun(name: str, count: Fraction | float) -> str:
    return _SINGULAR.get(name, title(name).removesuffix("s")) if count == 1 else title(name)


def _value(job: Job, name: str, value: Fraction | float) -> str:
    return number_text(job, name, value) + (_unit(job) if _is_length(job, name) else "%" * (kind(name) == "percent"))


def _is_length(job: Job, name: str) -> bool:
    return kind(name) == "length" or (name == "cost" and not job.priced)


def _unit(job: Job) -> str:
    # Feet and inches carry their own marks.
    return f" {job.unit}" if job.unit and job.notation != "feet" else ""
