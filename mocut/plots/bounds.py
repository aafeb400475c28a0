"""The bounds of a result in the units of an axis: flat lines, and the staircase of floors."""

from typing import NamedTuple

from mocut.display import summary
from mocut.model.bound import STAIRCASES, lp_figure
from mocut.model.result import Result


class BoundLine(NamedTuple):
    """A value of a figure that no plan can go below."""

    value: float
    label: str


def bound_lines(result: Result, name: str) -> list[BoundLine]:
    """The LP bound and its rounded-up value in the units of a figure, as far as they bound that figure."""
    job, bound = result.job, result.bound
    if lp_figure(job) == "bars":
        relaxed, rounded = bound.lp, float(bound.bars)
        labels = f"{relaxed:,.2f} bars", summary.counted(bound.bars, "bar")
    elif name == "bars" and len(job.stock) > 1:
        return [BoundLine(bound.bars, f"lower bound: {summary.counted(bound.bars, 'bar')}")]
    else:
        relaxed, rounded = bound.lp, float(bound.cost)
        measure = "cost" if job.priced else "stock"
        labels = f"{measure} {relaxed:,.2f}", f"{measure} {summary.number_text(job, 'cost', bound.cost)}"
    low, high = (_implied(result, name, value) for value in (relaxed, rounded))
    if low is None or high is None:
        return []
    if rounded - relaxed <= 1e-9 * rounded:
        return [BoundLine(high, f"LP bound: {labels[1]}")]
    return [BoundLine(low, f"LP bound: {labels[0]}"), BoundLine(high, f"rounded up: {labels[1]}")]


def floor_steps(result: Result, along: str, name: str, least: int) -> list[tuple[int, float]]:
    """The floor under figure `name`, from a limit of `least` on figure `along`: each limit where it drops, and to what.

    Empty where the floors do not run along the one figure, or say nothing of the other.
    """
    if along not in STAIRCASES:
        return []
    job, bound = result.job, result.bound
    drops = {(step.limit or 0) + 1 for step in (*bound.by_open, *bound.by_stacks)}
    steps: list[tuple[int, float]] = []
    for limit in sorted({least, *(drop for drop in drops if drop > least)}):
        floor = bound.floor(**{along: limit})
        value = floor.bars if name == "bars" else _implied(result, name, float(getattr(floor, lp_figure(job))))
        if value is not None and (not steps or value != steps[-1][1]):
            steps.append((limit, value))
    return steps


def _implied(result: Result, name: str, used: float) -> float | None:
    """The least value of a figure in a plan that uses `used`, counted as `Bound.lp` is. None if that says nothing."""
    job, bar = result.job, result.job.stock[0]
    if name == lp_figure(job):
        return used
    if lp_figure(job) == "bars":
        stock = used * float(bar.length)
    elif not job.priced:
        stock = used
    elif len(job.stock) == 1 and bar.cost:
        stock = used * float(bar.length / bar.cost)
    else:
        return None
    trim = max(0.0, stock - float(sum(item.length * (item.max_quantity or item.quantity) for item in job.items)))
    implied = {
        "cost": stock,
        "bars": stock / float(bar.length),
        "trim": trim,
        "trim_percent": 100 * trim / (stock or 1),
    }
    return implied.get(name)
