"""Results made by hand, small enough to check by eye, for the tests of summaries, tables and plots."""

from dataclasses import replace

from mocut import Bound, Item, Job, Plan, Result, Stock
from mocut.model.bound import Floor
from mocut.model.numbers import Exact
from mocut.model.result import Snapshot

# Two of each length fill two bars exactly, but only with all three items open at once.
FRAMES = Job(100, [Item(50, 2, "post"), Item(30, 2, "rail"), Item(20, 2)], name="frames", unit="mm")
MIXED = Plan(FRAMES, [(2, 0, [(0, 1), (1, 1), (2, 1)])])
APART = Plan(FRAMES, [(1, 0, [(0, 2)]), (1, 0, [(1, 2)]), (1, 0, [(2, 2)])])
LONG_TAIL = Plan(FRAMES, [(1, 0, [(0, 2)]), (1, 0, [(1, 2), (2, 1)]), (1, 0, [(2, 1)])])

MARKUP = "=1+1 </script><img src=x onerror=alert(1)> <b>&amp;</b> $x$ %{y} {{ 7*7 }} \"é'"


def result_of(plans, objectives=("trim", "open_items", "last_trim"), bound=None, **fields):
    """The plans as a result, found one by one from the last to the first."""
    history = tuple(
        Snapshot(10**step, 0.1 * step, tuple(float(plan.figure(name)) for name in objectives))
        for step, plan in enumerate(reversed(plans), 1)
    )
    bound = bound or Bound(1.9, 2, Exact(200))
    result = Result(plans[0].job, "by hand", 1, tuple(objectives), 5000, 0.5, "done", bound, tuple(plans))
    return replace(result, **{"history": history, **fields})


FRONT = result_of([MIXED.marked(proven=True), APART, LONG_TAIL])


def priced_front():
    """Two stock lengths with prices, a kerf, an end trim and an offcut worth keeping."""
    stock = [Stock(100, cost=8.5), Stock(60, 1, cost=2, label="remnant")]
    job = Job(stock, {40: 3, 25: 2}, kerf=2, end_trim=4, min_offcut=30, name="priced", unit="cm")
    cheap = Plan(job, [(1, 0, [(0, 1), (1, 2)]), (1, 0, [(0, 2)])])
    tidy = Plan(job, [(1, 1, [(0, 1)]), (1, 0, [(0, 2)]), (1, 0, [(1, 2)])])
    return result_of([cheap, tidy], ("cost", "last_trim"), Bound(15.25, 2, Exact(16)))


def own_front():
    """A front over trim and a maximised objective of the user's own."""
    plans = [MIXED.marked(extra={"smooth_cuts": 1.5}), APART.marked(extra={"smooth_cuts": 4.0})]
    return result_of(plans, ("trim", "smooth_cuts"), maximised=frozenset({"smooth_cuts"}))


def marked_up_front():
    """FRONT, with markup in every text that a user can set."""
    items = [replace(FRAMES.items[0], label=MARKUP), *FRAMES.items[1:]]
    job = Job(Stock(100, label=MARKUP), items, name=MARKUP, unit="<i>m</i>", note=MARKUP)
    return result_of([Plan(job, plan.runs) for plan in FRONT.plans], method=MARKUP)


def stepped_front():
    """FRONT after 201 more bars, so that one bar is under 1%, and with a floor of its own for up to 1 open item."""
    job = Job(100, [*FRAMES.items, *(Item(100, 1, f"plank {n}") for n in range(201))], name="steps")
    whole = [(1, 0, [(item, 1)]) for item in range(3, 204)]
    plans = [Plan(job, [*whole, *plan.runs]) for plan in FRONT.plans]
    floors = (Floor(1, 203.5, 204, Exact(20400)),)
    return result_of(plans, bound=Bound(202.5, 203, Exact(20300), by_open=floors))
