"""An oracle for tiny jobs. It tries every sequence of bars, and shares no arithmetic with the product."""

import itertools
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
    for point in sorted({tuple(s * each[name] for s, name in zip(signs, names, strict=True)) for each in outcomes}):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return {tuple(sign * value for sign, value in zip(signs, point, strict=True)) for point in front}


@cache
def every_outcome(job):
    """The figures of the plans that keep the job's hard limits, each set of values once."""
    distinct = {tuple(figures(job, bars).values()) for bars in every_plan(job)}
    outcomes = [dict(zip(NAMES, values, strict=True)) for values in distinct]
    return [outcome for outcome in outcomes if _keeps_limits(job, outcome)]


def every_plan(job):
    """Each sequence of bars that meets the demand from the stock. A bar is (stock, pieces of each item)."""
    most = [item.max_quantity or item.quantity for item in job.items]
    choices = [
        (stock, pieces)
        for stock in range(len(job.stock))
        for pieces in itertools.product(*(range(count + 1) for count in most))
        if 0 < sum(pieces) <= (job.max_pieces or sum(most))
        and _length(job, pieces) + job.kerf * (sum(pieces) - 1) <= job.stock[stock].length - job.end_trim
        and sum(map(bool, pieces)) <= (job.max_distinct or len(most))
        and _scrap_is_allowed(job, stock, pieces)
    ]
    bundle = job.bundle or 1

    def extend(bars, made):
        if all(count >= item.quantity for count, item in zip(made, job.items, strict=True)):
            yield bars
        for stock, pieces in choices:
            after = [count + bundle * more for count, more in zip(made, pieces, strict=True)]
            in_store = job.stock[stock].quantity is None or (
                sum(used == stock for used, _ in bars) + bundle <= job.stock[stock].quantity
            )
            if in_store and all(count <= limit for count, limit in zip(after, most, strict=True)):
                yield from extend(bars + ((stock, pieces),) * bundle, after)

    return extend((), [0] * len(most))


def figures(job, bars):
    """Every figure of a sequence of bars, straight from its definition."""
    length, trim, cost, last_trim, scrap, trim_bars = _material(job, tuple(sorted(bars[:-1])) + bars[-1:])
    spans = [[at for at, (_, pieces) in enumerate(bars) if pieces[item]] for item in range(len(job.items))]
    spans = [span for span in spans if span]
    misplaced = sum(
        count
        for number, (_, pieces) in enumerate(bars, 1)
        for count, item in zip(pieces, job.items, strict=True)
        if not (item.first_bar or 1) <= number <= (item.last_bar or number)
    )
    values = (
        len(bars),
        trim,
        max(sum(span[0] <= at < span[-1] for span in spans) for at in range(len(bars))),
        last_trim,
        cost,
        _percent(trim, length),
        scrap,
        trim_bars,
        len(set(bars)),
        1 + sum(one != other for one, other in itertools.pairwise(bars)),
        max(sum(span[0] <= at <= span[-1] for span in spans) for at in range(len(bars))),
        sum(later > earlier + 1 for span in spans for earlier, later in itertools.pairwise(span)),
        misplaced,
        length - trim - _length(job, [item.quantity for item in job.items]),
    )
    return dict(zip(NAMES, values, strict=True))


_materials = {}


def _material(job, bars):
    # Fractions are slow, and most sequences are other orders of the same bars.
    if _materials.get("job") is not job:
        _materials.clear()
        _materials["job"] = job
    if bars not in _materials:
        entries = [job.stock[stock] for stock, _ in bars]
        length = sum(entry.length for entry in entries)
        trim = length - sum(_length(job, pieces) for _, pieces in bars)
        offcuts = [
            max(0, entry.length - job.end_trim - _length(job, pieces) - job.kerf * sum(pieces))
            for entry, (_, pieces) in zip(entries, bars, strict=True)
        ]
        kept = sum(offcut for offcut in offcuts if job.min_offcut and offcut >= job.min_offcut)
        cost = sum(entry.length if entry.cost is None else entry.cost for entry in entries)
        values = (length, trim, cost, offcuts[-1], trim - kept, sum(offcut > 0 for offcut in offcuts))
        _materials[bars] = [int(value) if value == int(value) else value for value in values]
    return _materials[bars]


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
