"""The one definition of each figure of a plan, in the job's integer form."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from mocut.model.form import Form

Cuts = tuple[tuple[int, int], ...]


class Run(NamedTuple):
    """One pattern, cut several times in a row.

    Args:
        count: How many bars are cut.
        stock: Their index in the job's stock.
        cuts: Pairs of an index in the job's items and its pieces per bar.
    """

    count: int  # type: ignore[assignment]
    stock: int
    cuts: Cuts


class Tally(NamedTuple):
    """Every figure of a plan. Lengths count in the form's steps, and cost in its cost steps."""

    bars: int
    trim: int
    open_items: int
    last_trim: int
    cost: int
    scrap: int
    trim_bars: int
    patterns: int
    setups: int
    open_stacks: int
    interruptions: int
    misplaced: int
    surplus: int
    stock_length: int

    @property
    def trim_percent(self) -> Fraction:
        return Fraction(100 * self.trim, self.stock_length)


class Figure(NamedTuple):
    """How a figure is shown. `kind` is "count", "length", "cost" or "percent"."""

    title: str
    kind: str
    maximise: bool = False


FIGURES = {
    "bars": Figure("bars", "count"),
    "trim": Figure("trim", "length"),
    "open_items": Figure("open items", "count"),
    "last_trim": Figure("last trim", "length", maximise=True),
    "cost": Figure("cost", "cost"),
    "trim_percent": Figure("trim %", "percent"),
    "scrap": Figure("scrap", "length"),
    "trim_bars": Figure("bars with trim", "count"),
    "patterns": Figure("patterns", "count"),
    "setups": Figure("setups", "count"),
    "open_stacks": Figure("open stacks", "count"),
    "interruptions": Figure("interruptions", "count"),
    "misplaced": Figure("misplaced pieces", "count"),
    "surplus": Figure("surplus", "length"),
}


def load(form: Form, cuts: Cuts) -> int:
    """The summed sizes of one bar's pieces, a kerf each included."""
    return sum(form.sizes[item] * pieces for item, pieces in cuts)


def pieces_made(form: Form, runs: Sequence[Run]) -> list[int]:
    """How many pieces of each item the runs cut."""
    made = [0] * len(form.sizes)
    for count, _, cuts in runs:
        for item, pieces in cuts:
            made[item] += count * pieces
    return made


def work_in_progress(runs: Sequence[Run], made: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """For each run: the items in work during it, those left open after it, and those it takes up again."""
    left = list(made)
    last_seen = [0] * len(left)
    unfinished = 0
    for position, (count, _, cuts) in enumerate(runs, 1):
        finished = resumed = 0
        for item, pieces in cuts:
            if not last_seen[item]:
                unfinished += 1
            elif last_seen[item] < position - 1:
                resumed += 1
            last_seen[item] = position
            left[item] -= count * pieces
            finished += not left[item]
        yield unfinished, unfinished - finished, resumed
        unfinished -= finished


def tally(form: Form, runs: Sequence[Run], loads: Sequence[int], made: Sequence[int]) -> Tally:
    """The figures of runs in which no two neighbours share a pattern, given each one's load and the pieces made."""
    bars = stock_length = cost = kept = trim_bars = misplaced = offcut = 0
    open_items = open_stacks = interruptions = 0
    for run, used, (in_work, still_open, resumed) in zip(runs, loads, work_in_progress(runs, made), strict=True):
        count, stock, cuts = run
        if form.places:
            misplaced += _misplaced(form, cuts, bars + 1, bars + count)
        bars += count
        stock_length += count * form.stock_lengths[stock]
        cost += count * form.costs[stock]
        if offcut := form.offcut(stock, used):
            trim_bars += count
            kept += count * offcut * (offcut >= form.min_offcut)
        interruptions += resumed
        open_stacks = max(open_stacks, in_work)
        # Nothing is finished before the last bar of a run.
        open_items = max(open_items, in_work if count > 1 else still_open)
    length_made = sum(pieces * (size - form.kerf) for pieces, size in zip(made, form.sizes, strict=True))
    trim = stock_length - length_made
    return Tally(
        bars=bars,
        trim=trim,
        open_items=open_items,
        last_trim=offcut,
        cost=cost,
        scrap=trim - kept,
        trim_bars=trim_bars,
        patterns=len({run[1:] for run in runs}),
        setups=len(runs),
        open_stacks=open_stacks,
        interruptions=interruptions,
        misplaced=misplaced,
        surplus=length_made - form.ordered_length,
        stock_length=stock_length,
    )


def _misplaced(form: Form, cuts: Cuts, first_bar: int, last_bar: int) -> int:
    outside = 0
    for item, pieces in cuts:
        if place := form.places.get(item):
            inside = max(0, min(place[1], last_bar) - max(place[0], first_bar) + 1)
            outside += pieces * (last_bar - first_bar + 1 - inside)
    return outside
