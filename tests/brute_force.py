"""An oracle for tiny jobs. It tries every sequence of bars, and shares no arithmetic with the product."""

import itertools
import math
import operator
from fractions import Fraction
from functools import cache

NAMES = (
    *("bars", "trim", "open_items", "last_trim", "cost", "trim_percent", "scrap", "trim_bars"),
    *("patterns", "setups", "open_stacks", "interruptions", "misplaced", "surplus"),
)


def true_front(job, objectives):
    """The front as a set of tuples of figure values, in the job's units. Empty when no plan exists."""
    return front_of(every_outcome(job), objectives)


def true_order_front(plan, objectives):
    """The front over all orders of a plan's bars, with bundles kept whole."""
    bundle = plan.job.bundle or 1
    bars = [
        (stock, tuple(dict(cuts).get(item, 0) for item in range(len(plan.job.items))))
        for count, stock, cuts in plan.runs
        for _ in range(count // bundle)
    ]
    orders = (tuple(bar for bar in order for _ in range(bundle)) for order in set(itertools.permutations(bars)))
    outcomes = (figures(plan.job, order) for order in orders)
    return front_of([outcome for outcome in outcomes if _keeps_limits(plan.job, outcome)], objectives)


def points(plans, objectives):
    """Plans in the form that `true_front` gives."""
    return {tuple(plan.figure(name) for name in _names(objectives)) for plan in plans}


def front_of(outcomes, objectives):
    names = _names(objectives)
    signs = [-1 if name == "last_trim" else 1 for name in names]
    front = []
    distinct = {tuple(map(each.get, names)) for each in outcomes}
    for point in sorted(tuple(map(operator.mul, signs, values)) for values in distinct):
        if not any(all(map(operator.le, other, point)) for other in front):
            front.append(point)
    return {tuple(sign * value for sign, value in zip(signs, point, strict=True)) for point in front}


@cache
def every_outcome(job):
    """The figures of the plans that keep the job's hard limits, each set of values once."""
    distinct = {tuple(figures(job, bars).values()) for bars in every_plan(job)}
    outcomes = [dict(zip(NAMES, values, strict=True)) for values in distinct]
    return [outcome for outcome in outcomes if _keeps_limits(job, outcome)]


def every_bar(job):
    """Each way to cut one bar, as (stock, pieces of each item)."""
    most = [item.max_quantity or item.quantity for item in job.items]
    return [
        (stock, pieces)
        for stock in range(len(job.stock))
        for pieces in itertools.product(*(range(count + 1) for count in most))
        if 0 < sum(pieces) <= (job.max_pieces or sum(most))
        and _length(job, pieces) + job.kerf * (sum(pieces) - 1) <= job.stock[stock].length - job.end_trim
        and sum(map(bool, pieces)) <= (job.max_distinct or len(most))
        and _scrap_is_allowed(job, stock, pieces)
    ]


def every_plan(job):
    """Each sequence of bars that meets the demand from the stock."""
    most = [item.max_quantity or item.quantity for item in job.items]
    choices, bundle = every_bar(job), job.bundle or 1

    @cache
    def endings(made, store):
        found = [()] if all(count >= item.quantity for count, item in zip(made, job.items, strict=True)) else []
        for stock, pieces in choices:
            after = tuple(count + bundle * more for count, more in zip(made, pieces, strict=True))
            if store[stock] >= bundle and all(map(operator.le, after, most)):
                left = (*store[:stock], store[stock] - bundle, *store[stock + 1 :])
                found += [((stock, pieces),) * bundle + ending for ending in endings(after, left)]
        return found

    return endings((0,) * len(most), tuple(math.inf if s.quantity is None else s.quantity for s in job.stock))


def figures(job, bars):
    """Every figure of a sequence of bars, straight from its definition."""
    of_bar, of_material = _measures(job)
    trim, cost, trim_percent, scrap, trim_bars, surplus = of_material(tuple(sorted(bars)))
    by_item = zip(job.items, zip(*[pieces for _, pieces in bars], strict=True), strict=True)
    spans, interruptions, misplaced = zip(*[_course(row, i.first_bar, i.last_bar) for i, row in by_item], strict=True)
    open_items, open_stacks = _peaks(spans, len(bars))
    return {
        "bars": len(bars),
        "trim": trim,
        "open_items": open_items,
        "last_trim": of_bar(*bars[-1])["offcut"],
        "cost": cost,
        "trim_percent": trim_percent,
        "scrap": scrap,
        "trim_bars": trim_bars,
        "patterns": len(set(bars)),
        "setups": 1 + sum(map(operator.ne, bars, bars[1:])),
        "open_stacks": open_stacks,
        "interruptions": sum(interruptions),
        "misplaced": sum(misplaced),
        "surplus": surplus,
    }


@cache
def _course(pieces_by_bar, first_bar, last_bar):
    """The first and last bar of one item, its interruptions, and its misplaced pieces."""
    bars = [number for number, pieces in enumerate(pieces_by_bar, 1) if pieces]
    return (
        (bars[0], bars[-1]) if bars else (0, 0),
        sum(later > earlier + 1 for earlier, later in itertools.pairwise(bars)),
        sum(pieces_by_bar[number - 1] for number in bars if not (first_bar or 1) <= number <= (last_bar or number)),
    )


@cache
def _peaks(spans, bars):
    """The most items open after a bar, and during one."""
    return (
        max(sum(first <= at < last for first, last in spans) for at in range(1, bars + 1)),
        max(sum(first <= at <= last for first, last in spans) for at in range(1, bars + 1)),
    )


_latest = {}


def _measures(job):
    """What order does not change, remembered: fractions are slow, and most sequences reorder the same bars."""
    if _latest.get("job") is job:
        return _latest["measures"]
    ordered = _plain(_length(job, [item.quantity for item in job.items]))

    @cache
    def of_bar(stock, pieces):
        entry = job.stock[stock]
        offcut = max(0, entry.length - job.end_trim - _length(job, pieces) - job.kerf * sum(pieces))
        return {
            "length": _plain(entry.length),
            "made": _plain(_length(job, pieces)),
            "cost": _plain(entry.length if entry.cost is None else entry.cost),
            "offcut": _plain(offcut),
            "kept": _plain(offcut) if job.min_offcut and offcut >= job.min_offcut else 0,
            "trim_bars": int(offcut > 0),
        }

    @cache
    def of_material(bars):
        names = ("length", "made", "cost", "kept", "trim_bars")
        length, made, cost, kept, trim_bars = (sum(of_bar(*bar)[name] for bar in bars) for name in names)
        trim = length - made
        return trim, cost, _percent(trim, length), trim - kept, trim_bars, made - ordered

    _latest.update(job=job, measures=(of_bar, of_material))
    return of_bar, of_material


def _plain(number):
    return int(number) if number == int(number) else number


@cache
def _percent(trim, length):
    return Fraction(100 * trim) / length


def _length(job, pieces):
    return sum(count * item.length for count, item in zip(pieces, job.items, strict=True))


def _scrap_is_allowed(job, stock, pieces):
    offcut = job.stock[stock].length - job.end_trim - _length(job, pieces) - job.kerf * sum(pieces)
    return job.max_scrap is None or offcut <= job.max_scrap or (job.min_offcut and offcut >= job.min_offcut)


def _keeps_limits(job, outcome):
    limits = (("open_items", job.max_open), ("open_stacks", job.max_stacks), ("patterns", job.max_patterns))
    return all(limit is None or outcome[name] <= limit for name, limit in limits)


def _names(objectives):
    return objectives.split(",") if isinstance(objectives, str) else list(objectives)
